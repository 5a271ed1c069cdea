//! Variables, the terms that read them, and the guards and assignments of transitions.

use super::builder::{Builder, NAME_WORK};
use super::faults::did_you_mean;
use super::scopes::{NoValue, apply};
use super::unit::PartId;
use super::{Diagnostic, FileId, Location, Symbol};
use crate::automata::{
    Assignment, Clause, Comparison, Interrupt, Operator, StateExpr, Term, Variable,
};
use crate::syntax::tree::{self, Expr, ExprKind, Name, StatementKind};
use crate::syntax::{Hint, limits, read_name, show_name};

impl Builder<'_, '_> {
    pub(super) fn declare_variables(&mut self, written: &tree::Variable) -> Result<(), Interrupt> {
        let mut variable = self.ranges_of(written);
        if variable.is_none() {
            self.context
                .excuses
                .add(&read_name(self.text(self.at(written.name.stem))));
        }
        self.each_name(&written.name, |this, mention| {
            if let Some(variable) = &mut variable {
                variable.name = mention.name.to_string();
                let index = this.add_variable(variable.clone(), mention.location, mention.location);
                this.note(mention, Symbol::Variable(index));
            }
            Ok(())
        })
    }

    /// A variable without its name. `None` after an error.
    fn ranges_of(&mut self, written: &tree::Variable) -> Option<Variable> {
        let context = &mut *self.context;
        let [values, initial] =
            [&written.values, &written.initial].map(|it| context.scopes.range(context.site, it));
        let (values, initial) = context.known(values).zip(context.known(initial))?;
        let (low, high) = (*values.start(), *values.end());
        let (range, message) = if values.is_empty() {
            (&written.values, format!("the range {low}..{high} is empty"))
        } else if high
            .checked_sub(low)
            .is_none_or(|more| more >= Variable::MOST_VALUES)
        {
            (
                &written.values,
                format!("a variable has at most {} values", Variable::MOST_VALUES),
            )
        } else if initial.is_empty() {
            (
                &written.initial,
                "this range is empty, so the variable has no first value".into(),
            )
        } else if let Some(outside) = [initial.start(), initial.end()]
            .into_iter()
            .find(|it| !values.contains(it))
        {
            (
                &written.initial,
                format!("the first value {outside} is outside the range {low}..{high}"),
            )
        } else {
            return Some(Variable {
                low,
                high,
                initial: vec![initial],
                ..Variable::default()
            });
        };
        let location = self.at(range.span());
        self.error(|| Diagnostic::error("range", location, message));
        None
    }

    /// `blame` is the text that brings the variable in.
    pub(super) fn add_variable(
        &mut self,
        variable: Variable,
        declared: Location,
        blame: Location,
    ) -> usize {
        let (variables, name) = (&mut self.unit.variables, variable.name.clone());
        let Some(earlier) = variables.find(&name) else {
            return variables.push(&name, (variable, declared));
        };
        self.context.error_once(blame, || {
            let message = format!("there is already a variable called {}", show_name(&name));
            Diagnostic::error("duplicate-name", blame, message)
                .with_label(variables.items[earlier].1, "the first is here")
        });
        earlier
    }

    /// A variable is known everywhere, so no constant of `files` may have its name.
    pub(super) fn refuse_hidden_variables(&mut self, files: &[FileId]) {
        let constants = self.context.scopes.constants.iter();
        for constant in constants.filter(|it| files.contains(&it.declared.file)) {
            if let Some(index) = self.unit.variables.find(&constant.name) {
                self.context.faults.error(|| {
                    let message = format!(
                        "there is already a variable called {}",
                        show_name(&constant.name)
                    );
                    Diagnostic::error("duplicate-name", constant.declared, message)
                        .with_label(self.unit.variables.items[index].1, "it is declared here")
                });
            }
        }
    }

    pub(super) fn read_clauses(&mut self) -> Result<(), Interrupt> {
        for (id, transitions, placed) in std::mem::take(&mut self.guarded) {
            self.context.site = placed.site;
            let StatementKind::Transition(transition) = placed.kind() else {
                continue;
            };
            let Some(written) = &transition.clause else {
                continue;
            };
            let PartId::Automaton(owner) = id else {
                let location = self.at(written.span);
                self.error(|| {
                    Diagnostic::error(
                        "misplaced",
                        location,
                        "a language has no guard or assignment",
                    )
                });
                continue;
            };
            let clause = self.clause(written, owner)?;
            if clause.guard != StateExpr::All || !clause.assignments.is_empty() {
                self.context.meter.tick(NAME_WORK * transitions.len())?;
                let clauses = &mut self.unit.part_mut(id).automaton.clauses;
                clauses.extend(transitions.map(|transition| (transition, clause.clone())));
            }
        }
        Ok(())
    }

    fn clause(&mut self, written: &tree::Clause, owner: usize) -> Result<Clause, Interrupt> {
        let guard = written
            .guard
            .as_ref()
            .map(|guard| self.condition(guard, Some(owner)));
        let (guard, mut assignments) = (guard.unwrap_or(Ok(StateExpr::All))?, Vec::new());
        // A step that can never be taken assigns nothing, and may name what does not exist.
        for (name, values) in written
            .assignments
            .iter()
            .filter(|_| guard != StateExpr::None)
        {
            let (variable, low) = (self.variable(name)?, self.bounded(&values.low)?);
            let high = values
                .high
                .as_ref()
                .map_or(Ok(low.clone()), |high| self.bounded(high))?;
            if let (Some(variable), Some(low), Some(high)) = (variable, low, high) {
                assignments.push(Assignment {
                    variable,
                    low,
                    high,
                });
            }
        }
        Ok(Clause { guard, assignments })
    }

    pub(super) fn comparison(
        &mut self,
        comparison: Comparison,
        [left, right]: &[Expr; 2],
    ) -> Result<StateExpr, Interrupt> {
        let left = self.bounded(left)?;
        let right = match self.label(left.as_ref(), right) {
            Some(value) => Some(Term::Number(value)),
            None => self.bounded(right)?,
        };
        Ok(match left.zip(right) {
            Some((Term::Number(left), Term::Number(right))) if comparison.holds(left, right) => {
                StateExpr::All
            }
            Some((Term::Number(_), Term::Number(_))) | None => StateExpr::None,
            Some(sides) => StateExpr::Compare(comparison, Box::new(sides.into())),
        })
    }

    /// The value that another tool's file calls `written`, among those of a variable.
    fn label(&self, variable: Option<&Term>, written: &Expr) -> Option<i64> {
        let (Some(Term::Variable(index)), ExprKind::Name(Name { stem, index: None })) =
            (variable, &written.kind)
        else {
            return None;
        };
        let (name, labels) = (
            read_name(self.text(self.at(*stem))),
            &self.unit.variables.items[*index].0.labels,
        );
        let is_taken = self.context.scopes.mentions.contains_key(&self.at(*stem))
            || self.unit.variables.find(&name).is_some();
        labels
            .iter()
            .find(|label| !is_taken && *label.1 == name)
            .map(|label| *label.0)
    }

    /// A term that cannot overflow. `None` after an error.
    fn bounded(&mut self, written: &Expr) -> Result<Option<Term>, Interrupt> {
        let (location, mut operators) = (self.at(written.span), 0);
        let Some(term) = self.term(written, &mut operators)? else {
            if operators > limits::OPERATORS {
                let message = format!(
                    "this has more than {} operators on variables",
                    limits::OPERATORS
                );
                self.error(|| Diagnostic::error("limit", location, message));
            }
            return Ok(None);
        };
        // The term's own variables alone, since the unit keeps each beside its place.
        let read = term.variables();
        let ranges = read
            .iter()
            .map(|&index| &self.unit.variables.items[index].0);
        let ranges: Vec<Variable> = ranges
            .map(|&Variable { low, high, .. }| Variable {
                low,
                high,
                ..Variable::default()
            })
            .collect();
        let local = term.substituted(&|index| {
            Term::Variable(read.iter().position(|&it| it == index).unwrap_or(0))
        });
        if local.bounds(&ranges).is_some() {
            return Ok(Some(term));
        }
        self.error(|| {
            Diagnostic::error(
                "arithmetic",
                location,
                "for some values of its variables, this does not fit in 64 bits",
            )
        });
        Ok(None)
    }

    /// All that reads no variable is worked out.
    fn term(&mut self, written: &Expr, operators: &mut usize) -> Result<Option<Term>, Interrupt> {
        match self.context.scopes.number(self.context.site, written) {
            Err(NoValue::NotConstant(_)) => {}
            number => return Ok(self.context.known(number).map(Term::Number)),
        }
        let (first, rest) = match &written.kind {
            ExprKind::Number(number) => return Ok(number.map(Term::Number)),
            ExprKind::Name(name) => return Ok(self.variable(name)?.map(Term::Variable)),
            ExprKind::Negated(inner) => {
                return Ok(self
                    .term(inner, operators)?
                    .map(Box::new)
                    .map(Term::Negated));
            }
            ExprKind::Abs(inner) => {
                return Ok(self.term(inner, operators)?.map(Box::new).map(Term::Abs));
            }
            ExprKind::Chain(first, rest) => (first, rest),
        };
        let mut whole = self.term(first, operators)?;
        for (operator, operand) in rest {
            let span = first.span.to(operand.span);
            let right = match operator {
                Operator::Divide | Operator::Remainder => {
                    let divisor = self.context.scopes.number(self.context.site, operand);
                    let divisor = divisor.and_then(|it| apply(*operator, 0, it, span).map(|_| it));
                    self.context.known(divisor).map(Term::Number)
                }
                _ => self.term(operand, operators)?,
            };
            whole = match whole.zip(right) {
                Some((Term::Number(left), Term::Number(right))) => self
                    .context
                    .known(apply(*operator, left, right, span))
                    .map(Term::Number),
                Some((left, right)) => {
                    *operators += 1;
                    (*operators <= limits::OPERATORS).then(|| Term::binary(*operator, left, right))
                }
                None => None,
            };
        }
        Ok(whole)
    }

    fn variable(&mut self, written: &Name) -> Result<Option<usize>, Interrupt> {
        let Some(mention) = self.one_name(written)? else {
            return Ok(None);
        };
        let (location, found) = (mention.location, self.unit.variables.find(&mention.name));
        if let Some(index) = found {
            self.note(&mention, Symbol::Variable(index));
        } else if !self.context.blamed.contains(&location) && self.context.faults.has_room() {
            let constants = self.context.constants_at(location);
            let is_constant = constants.clone().any(|it| it == mention.name);
            let constant = did_you_mean(&mention.name, mention.stem, constants);
            self.unknown(&mention, |unit, _| {
                let advice = match &*mention.name {
                    _ if is_constant => Some("it is a constant, which cannot change"),
                    "true" | "false" => Some("a variable holds a number: write 1 or 0"),
                    _ => None,
                };
                let meant = || mention.did_you_mean(unit.variables.names()).or(constant);
                let hint = advice.map(Hint::new).or_else(meant).unwrap_or(Hint::new(
                    "declare it, as in `var tries in 0..3 = 0` or `const N = 3`",
                ));
                let message = format!("there is no variable {}", mention.shown());
                Diagnostic::error("unknown-variable", location, message).with_hint(hint)
            });
        }
        Ok(found)
    }
}
