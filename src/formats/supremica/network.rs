//! The automata and variables of a module and of all its instances.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::value::{Value, Worked};
use crate::automata::{EventId, StateExpr, StateId, Term, Variable};
use crate::formats::builder::{Builder, Draft, Reading};
use crate::formats::{ForeignVariable, Remark, Span};
use crate::syntax::show_name;

pub(super) type Values = Vec<RangeInclusive<i64>>;

#[derive(Default)]
pub(super) struct Network {
    pub(super) drafts: Vec<Draft>,
    /// For each draft, its states by name.
    pub(super) states: Vec<FxHashMap<String, StateId>>,
    pub(super) variables: Vec<Variable>,
    /// For each variable, the values that it may take. Those of names need not be adjacent.
    pub(super) domains: Vec<Values>,
    pub(super) variable_spans: Vec<Span>,
    /// Automata and variables, by their qualified names.
    pub(super) components: FxHashMap<String, Value>,
    /// Variables compare with each other, so a name has one number in all of them.
    atoms: FxHashMap<String, i64>,
}

impl Network {
    pub(super) fn add_variable(
        &mut self,
        name: String,
        range: Value,
        span: Span,
    ) -> Reading<usize> {
        let error = |message: String| Remark::new(span.clone(), message);
        let mut labels = BTreeMap::new();
        let domain = match range {
            Value::Range(low, high) => Vec::from_iter((low <= high).then_some(low..=high)),
            Value::Set(members) => {
                let mut numbers = BTreeSet::new();
                for member in members.iter() {
                    match member {
                        Value::Number(Term::Number(number)) => drop(numbers.insert(*number)),
                        Value::Atom(atom) => {
                            let next = self.atoms.len() as i64;
                            labels.insert(
                                *self.atoms.entry(atom.clone()).or_insert(next),
                                atom.clone(),
                            );
                        }
                        other => return Err(error(other.is_not("a name"))),
                    }
                }
                if !numbers.is_empty() && !labels.is_empty() {
                    return Err(error(
                        "desc does not read a range of both numbers and names".into(),
                    ));
                }
                joined(
                    numbers
                        .iter()
                        .chain(labels.keys())
                        .map(|&value| value..=value),
                )
            }
            other => return Err(error(other.is_not("a range such as `1..3`"))),
        };
        let (index, shown) = (self.variables.len(), show_name(&name));
        let (Some(first), Some(last)) = (domain.first(), domain.last()) else {
            return Err(error(format!("the range of {shown} is empty")));
        };
        let (low, high) = (*first.start(), *last.end());
        if high.saturating_sub(low) >= Variable::MOST_VALUES {
            return Err(error(format!("{shown} has more than 2^31 values")));
        }
        let value = match labels.is_empty() {
            true => Value::Number(Term::Variable(index)),
            false => Value::Named(Term::Variable(index)),
        };
        if self.components.insert(name.clone(), value).is_some() {
            return Err(error(format!("{shown} is declared twice")));
        }
        self.variables.push(Variable {
            name,
            low,
            high,
            labels,
            ..Variable::default()
        });
        self.domains.push(domain);
        self.variable_spans.push(span);
        Ok(index)
    }

    /// A name, or a variable that ranges over names, as a number.
    pub(super) fn named(&self, value: Value) -> Worked<Term> {
        match value {
            Value::Named(term) => Ok(term),
            Value::Atom(name) => self
                .atoms
                .get(&name)
                .map(|&it| Term::Number(it))
                .ok_or_else(|| {
                    format!(
                        "{} is no variable or constant, and in no variable's range",
                        show_name(&name)
                    )
                }),
            other => Err(other.is_not("a name")),
        }
    }

    pub(super) fn is_atom(&self, name: &str) -> bool {
        self.atoms.contains_key(name)
    }

    /// The values of a variable that meet a condition on it alone.
    pub(super) fn solutions(
        &self,
        variable: usize,
        condition: &StateExpr,
        span: &Span,
        builder: &mut Builder,
    ) -> Reading<Values> {
        let mut comparisons = Vec::new();
        if !only_compares(variable, condition, &mut comparisons) {
            let message =
                "desc does not read an initial or a marking condition on another component";
            return Err(Remark::new(span.clone(), message));
        }
        // The truth can change only at these values, so a wide range is not walked.
        let mut cuts = Some(BTreeSet::new());
        for sides in &comparisons {
            match (sides, &mut cuts) {
                (
                    [Term::Variable(_), Term::Number(at)] | [Term::Number(at), Term::Variable(_)],
                    Some(cuts),
                ) => {
                    cuts.extend([*at, at.saturating_add(1)]);
                }
                _ => cuts = None,
            }
        }
        let mut found = Vec::new();
        for range in &self.domains[variable] {
            let (low, high) = (*range.start(), *range.end());
            let starts: Vec<i64> = match &cuts {
                Some(cuts) => [low]
                    .into_iter()
                    .chain(cuts.range(low..=high).copied().filter(|&cut| cut > low))
                    .collect(),
                None => {
                    builder.expand((high - low) as usize, span)?;
                    range.clone().collect()
                }
            };
            let ends = starts[1..].iter().map(|next| next - 1).chain([high]);
            for (&start, end) in starts.iter().zip(ends) {
                builder.tick()?;
                found.extend(holds(condition, start).then_some(start..=end));
            }
        }
        Ok(joined(found.into_iter()))
    }

    pub(super) fn finish(self, builder: &mut Builder) {
        self.note_kept_values(builder);
        self.drafts.into_iter().for_each(|draft| builder.add(draft));
        let variables = self.variables.into_iter().zip(self.variable_spans);
        builder
            .variables
            .extend(variables.map(|(variable, span)| ForeignVariable { variable, span }));
    }

    /// Tools disagree on a variable that only some steps on an event assign.
    fn note_kept_values(&self, builder: &mut Builder) {
        let (mut assigned, mut always) =
            (BTreeMap::<(EventId, usize), &Span>::new(), BTreeSet::new());
        for part in self.drafts.iter().map(Draft::part) {
            let (mut edges, mut assigning) = (
                FxHashMap::<EventId, usize>::default(),
                FxHashMap::<_, usize>::default(),
            );
            for step in &part.automaton.transitions {
                *edges.entry(step.event).or_default() += 1;
            }
            for (index, clause) in &part.automaton.clauses {
                for assignment in &clause.assignments {
                    let key = (
                        part.automaton.transitions[*index].event,
                        assignment.variable,
                    );
                    *assigning.entry(key).or_default() += 1;
                    assigned
                        .entry(key)
                        .or_insert(&part.transition_spans[*index].event);
                }
            }
            always.extend(
                assigning
                    .into_iter()
                    .filter(|(key, count)| edges[&key.0] == *count)
                    .map(|it| it.0),
            );
        }
        for ((event, variable), span) in assigned
            .into_iter()
            .filter(|(key, _)| !always.contains(key))
        {
            let (event, variable) = (
                builder.show_event(event),
                show_name(&self.variables[variable].name),
            );
            let message = format!(
                "only some edges on {event} assign {variable}; on the others it keeps its value"
            );
            builder.note("kept value", span.clone(), message);
        }
    }
}

/// Sorted ranges, with those that touch made one.
fn joined(ranges: impl Iterator<Item = RangeInclusive<i64>>) -> Values {
    let mut all = Values::new();
    for range in ranges {
        match all.last_mut() {
            Some(last) if last.end() + 1 == *range.start() => *last = *last.start()..=*range.end(),
            _ => all.push(range),
        }
    }
    all
}

fn only_compares<'e>(
    variable: usize,
    condition: &'e StateExpr,
    found: &mut Vec<&'e [Term; 2]>,
) -> bool {
    match condition {
        StateExpr::All | StateExpr::None => true,
        StateExpr::In(..) | StateExpr::Marked(_) => false,
        StateExpr::Not(inner) => only_compares(variable, inner, found),
        StateExpr::And(parts) | StateExpr::Or(parts) => parts
            .iter()
            .all(|part| only_compares(variable, part, found)),
        StateExpr::Compare(_, sides) => {
            found.push(sides);
            sides
                .iter()
                .flat_map(Term::variables)
                .all(|read| read == variable)
        }
    }
}

fn holds(condition: &StateExpr, value: i64) -> bool {
    match condition {
        StateExpr::All => true,
        StateExpr::None | StateExpr::In(..) | StateExpr::Marked(_) => false,
        StateExpr::Not(inner) => !holds(inner, value),
        StateExpr::And(parts) => parts.iter().all(|part| holds(part, value)),
        StateExpr::Or(parts) => parts.iter().any(|part| holds(part, value)),
        StateExpr::Compare(comparison, sides) => {
            comparison.holds(sides[0].value(&|_| value), sides[1].value(&|_| value))
        }
    }
}
