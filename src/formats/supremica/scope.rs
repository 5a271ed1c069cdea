//! What names mean at one place of a module, and the values of expressions there.

use rustc_hash::FxHashMap;

use super::network::Network;
use super::value::{self, Value, Worked, calculate, compare, junction, negation};
use super::xml::Element;
use crate::automata::{Comparison, Operator, StateExpr, Term};
use crate::formats::Span;
use crate::formats::builder::{Builder, Reading};
use crate::syntax::limits::NESTING;
use crate::syntax::{normalize, show_name};

/// Arrays repeat names, and constants can be used many times, so a name's length is bounded.
const LONGEST_INDEXED_NAME: usize = 200;
/// `\ite` repeats a part of its term, so nesting it would double the size each time.
const MOST_READS: usize = 1000;
/// A body of this many bytes counts as one item, each time that it is read again.
pub(super) const BYTES_PER_ITEM: usize = 64;

pub(super) type Loops<'x> = Vec<(&'x str, Value)>;

pub(super) struct Scope<'x, 'n> {
    /// What an instance puts before its names: `R[1].`.
    pub(super) prefix: String,
    /// A constant that cannot be worked out is an error only where it is used.
    pub(super) constants: FxHashMap<&'x str, Option<Value>>,
    pub(super) loops: Loops<'x>,
    /// The values that primed variables are given.
    pub(super) next: Vec<(usize, i64)>,
    pub(super) network: &'n mut Network,
}

impl<'x> Scope<'x, '_> {
    /// Visits the items of a list, and those of each `foreach` in it once for each value.
    pub(super) fn for_each<'b>(
        &mut self,
        list: Element<'x>,
        builder: &mut Builder<'b>,
        visit: &mut impl FnMut(&mut Self, Element<'x>, &mut Builder<'b>) -> Reading,
    ) -> Reading {
        for item in list.children().filter(|child| !child.is_decoration()) {
            builder.tick()?;
            if !item.tag().starts_with("Foreach") {
                visit(self, item, builder)?;
                continue;
            }
            let (range, filter, body) = match item.parts()[..] {
                _ if self.loops.len() >= NESTING => {
                    return Err(item.error("this `foreach` is nested too deep"));
                }
                [range, body] if body.tag().ends_with("List") => (range, None, body),
                [range, filter, body] if body.tag().ends_with("List") => {
                    (range, Some(filter), body)
                }
                _ => return Err(item.error("expected a range and a list in this `foreach`")),
            };
            for value in self.members(range, builder)? {
                builder.expand(1 + item.0.range().len() / BYTES_PER_ITEM, &item.span())?;
                self.loops.push((item.required("Name")?.0, value));
                match filter.map_or(Ok(StateExpr::All), |filter| self.truth(filter))? {
                    StateExpr::All => self.for_each(body, builder, visit)?,
                    StateExpr::None => {}
                    _ => return Err(item.error("the condition of a `foreach` must be constant")),
                }
                self.loops.pop();
            }
        }
        Ok(())
    }

    /// The `Name` of a declaration, or the identifier that it holds in place of one.
    pub(super) fn declared_name(&self, element: Element<'x>) -> Reading<(String, Span)> {
        let identifier = element.children().find(|child| child.is_identifier());
        match (element.required("Name"), identifier) {
            (Err(_), Some(identifier)) => Ok((self.name(identifier)?, identifier.span())),
            (name, _) => name.map(|(name, span)| (name.to_owned(), span)),
        }
    }

    pub(super) fn qualified(&self, name: &str) -> String {
        normalize(&format!("{}{name}", self.prefix)).into_owned()
    }

    pub(super) fn name(&self, identifier: Element<'x>) -> Reading<String> {
        self.name_at(identifier, 0)
    }

    fn name_at(&self, element: Element<'x>, depth: usize) -> Reading<String> {
        match element.tag() {
            "SimpleIdentifier" => Ok(element.required("Name")?.0.to_owned()),
            "IndexedIdentifier" => {
                let array = element.required("Name")?.0.to_owned();
                element.children().try_fold(array, |array, index| {
                    let spelt = match self.value_at(index, depth + 1)? {
                        Value::Automaton(_) => Some(self.name_at(index, depth + 1)?),
                        value => value.spelt(),
                    };
                    let spelt = spelt
                        .ok_or_else(|| index.error("expected one constant value as an index"))?;
                    indexed(&array, &spelt, index)
                })
            }
            "QualifiedIdentifier" if depth < NESTING => {
                let parts = element.children().map(|part| self.name_at(part, depth + 1));
                Ok(parts.collect::<Reading<Vec<String>>>()?.join("."))
            }
            _ => Err(element.unexpected()),
        }
    }

    pub(super) fn members(&self, range: Element<'x>, builder: &mut Builder) -> Reading<Vec<Value>> {
        match self.value(range)? {
            Value::Range(first, last) => {
                let count = usize::try_from(last.saturating_sub(first).max(0));
                builder.expand(count.unwrap_or(usize::MAX), &range.span())?;
                Ok((first..=last).map(Value::integer).collect())
            }
            Value::Set(members) => {
                let names = members.iter().filter_map(Value::spelt);
                builder.expand(names.map(|name| name.len()).sum(), &range.span())?;
                Ok(members.to_vec())
            }
            _ => Err(range.error("expected a range such as `1..3`")),
        }
    }

    pub(super) fn truth(&self, expression: Element<'x>) -> Reading<StateExpr> {
        self.value(expression)?
            .truth()
            .map_err(|why| expression.error(why))
    }

    pub(super) fn variable(&self, identifier: Element<'x>) -> Reading<usize> {
        match self.value(identifier)? {
            Value::Number(Term::Variable(index)) | Value::Named(Term::Variable(index))
                if identifier.is_identifier() =>
            {
                Ok(index)
            }
            _ => Err(identifier.error("expected a variable of this module here")),
        }
    }

    pub(super) fn value(&self, expression: Element<'x>) -> Reading<Value> {
        self.value_at(expression, 0)
    }

    fn value_at(&self, expression: Element<'x>, depth: usize) -> Reading<Value> {
        let inner = |operand: Element<'x>| self.value_at(operand, depth + 1);
        let worked = match (expression.tag(), expression.operator()) {
            _ if depth > NESTING => Err(format!(
                "this expression is nested more than {NESTING} deep"
            )),
            ("IntConstant", _) => {
                let number = expression.text_of("Value").parse().map(Value::integer);
                number.map_err(|_| "expected a whole number".to_owned())
            }
            ("EnumSetExpression", _) => {
                let member = |it: Element<'x>| match it.is_identifier() {
                    true => self.name_at(it, depth + 1).map(Value::Atom),
                    false => inner(it),
                };
                Ok(Value::Set(
                    expression.children().map(member).collect::<Reading<_>>()?,
                ))
            }
            _ if expression.is_identifier() => self.look_up(self.name_at(expression, depth)?),
            ("BinaryExpression", sign @ ("&" | "|")) => {
                let operands = expression.chain(sign).into_iter();
                let truth = |it: Element<'x>| inner(it)?.truth().map_err(|why| it.error(why));
                Ok(Value::Truth(junction(
                    sign == "&",
                    operands.map(truth).collect::<Reading<_>>()?,
                )))
            }
            ("UnaryExpression" | "BinaryExpression" | "FunctionCallExpression", operator) => {
                let operands = expression.parts();
                let mut values: Vec<Value> = operands
                    .iter()
                    .map(|&it| inner(it))
                    .collect::<Reading<_>>()?;
                // Beside an automaton a name is one of its states, whatever else it may be.
                if let Some(at) = values
                    .iter()
                    .position(|it| matches!(it, Value::Automaton(_)))
                    && let [_, _] = operands[..]
                    && operands[1 - at].is_identifier()
                    && let name = self.name_at(operands[1 - at], depth + 1)?
                    && !self.loops.iter().any(|(bound, _)| *bound == name)
                    && !self.constants.contains_key(&*name)
                {
                    values[1 - at] = Value::Atom(name);
                }
                self.apply(operator, values)
            }
            _ => return Err(expression.unexpected()),
        };
        worked.map_err(|why| expression.error(why))
    }

    fn look_up(&self, name: String) -> Worked<Value> {
        if let Some((_, value)) = self.loops.iter().rfind(|(bound, _)| *bound == name) {
            return Ok(value.clone());
        }
        if let Some(value) = self.constants.get(&*name) {
            let unknown = || format!("desc cannot work out the value of {}", show_name(&name));
            return value.clone().ok_or_else(unknown);
        }
        Ok(match self.network.components.get(&self.qualified(&name)) {
            Some(component) => component.clone(),
            None if matches!(&*name, "true" | "false") && !self.network.is_atom(&name) => {
                Value::integer((name == "true").into())
            }
            None => Value::Atom(name),
        })
    }

    fn apply(&self, operator: &str, operands: Vec<Value>) -> Worked<Value> {
        let variables = &self.network.variables;
        let number = |value: &Value| value.clone().number(variables);
        let fold = |operator: Operator, first: &Value, rest: &[Value]| {
            let step = |all: Term, next: &Value| calculate(operator, all, number(next)?, variables);
            rest.iter()
                .try_fold(number(first)?, step)
                .map(Value::Number)
        };
        let next = |index: &usize| {
            let given = self.next.iter().find(|(variable, _)| variable == index);
            given
                .map(|it| Term::Number(it.1))
                .ok_or("a primed variable can stand only on an edge")
        };
        match (operator, &operands[..]) {
            ("!", [only]) => Ok(Value::Truth(negation(only.clone().truth()?))),
            ("-", [_]) => fold(Operator::Subtract, &Value::integer(0), &operands),
            ("'", [Value::Number(Term::Variable(index))]) => Ok(Value::Number(next(index)?)),
            ("'", [Value::Named(Term::Variable(index))]) => Ok(Value::Named(next(index)?)),
            (
                "..",
                [
                    Value::Number(Term::Number(low)),
                    Value::Number(Term::Number(high)),
                ],
            ) => Ok(Value::Range(*low, *high)),
            ("..", _) => Err("the ends of a range must be constant numbers".into()),
            ("+", [first, _]) => fold(Operator::Add, first, &operands[1..]),
            ("-", [first, _]) => fold(Operator::Subtract, first, &operands[1..]),
            ("*", [first, _]) => fold(Operator::Multiply, first, &operands[1..]),
            ("/", [first, _]) => fold(Operator::Divide, first, &operands[1..]),
            ("%", [first, _]) => fold(Operator::Remainder, first, &operands[1..]),
            ("\\min", [first, rest @ ..]) if rest.len() < NESTING => {
                fold(Operator::Min, first, rest)
            }
            ("\\max", [first, rest @ ..]) if rest.len() < NESTING => {
                fold(Operator::Max, first, rest)
            }
            ("\\ite", [condition, then, otherwise]) => match condition.clone().truth()? {
                StateExpr::All => Ok(then.clone()),
                StateExpr::None => Ok(otherwise.clone()),
                _ if number(otherwise)?.variables().len() > MOST_READS => {
                    Err("this `\\ite` is too large".into())
                }
                truth => {
                    let gain = fold(Operator::Subtract, then, &operands[2..])?;
                    let gain = fold(Operator::Multiply, &Value::Truth(truth), &[gain])?;
                    fold(Operator::Add, otherwise, &[gain])
                }
            },
            (sign, [left, right]) if let Some(comparison) = value::comparison(sign) => self
                .compared(comparison, left.clone(), right.clone())
                .map(Value::Truth),
            _ => Err(format!(
                "desc does not read the operator {} in this place",
                show_name(operator)
            )),
        }
    }

    fn compared(&self, comparison: Comparison, left: Value, right: Value) -> Worked<StateExpr> {
        let (network, variables) = (&self.network, &self.network.variables);
        let equal = match (left, right) {
            (Value::Automaton(part), state) | (state, Value::Automaton(part)) => {
                let name = state
                    .spelt()
                    .ok_or_else(|| state.is_not("the name of a state"))?;
                let unknown = || format!("this automaton has no state {}", show_name(&name));
                StateExpr::In(
                    part,
                    *network.states[part]
                        .get(&*normalize(&name))
                        .ok_or_else(unknown)?,
                )
            }
            // Else a misspelt variable would be a name that equals no other.
            (Value::Atom(left), Value::Atom(right))
                if self.is_given(&left) && self.is_given(&right) =>
            {
                value::constant(left == right)
            }
            (
                left @ (Value::Named(_) | Value::Atom(_)),
                right @ (Value::Named(_) | Value::Atom(_)),
            ) => compare(
                Comparison::Equal,
                network.named(left)?,
                network.named(right)?,
            ),
            (left, right) => {
                return Ok(compare(
                    comparison,
                    left.number(variables)?,
                    right.number(variables)?,
                ));
            }
        };
        match comparison {
            Comparison::Equal => Ok(equal),
            Comparison::Unequal => Ok(negation(equal)),
            _ => Err("desc compares names only by `==` and `!=`".into()),
        }
    }

    /// Whether a loop or a constant has this name for a value, or may have.
    fn is_given(&self, atom: &str) -> bool {
        let is_it = |value: &Value| matches!(value, Value::Atom(name) if name == atom);
        let in_loop = self
            .loops
            .iter()
            .any(|(_, value)| matches!(value, Value::Atom(_)));
        in_loop
            || self.constants.values().flatten().any(|value| match value {
                Value::Set(members) => members.iter().any(is_it),
                value => is_it(value),
            })
    }
}

pub(super) fn indexed(array: &str, index: &str, place: Element) -> Reading<String> {
    if array.len() + index.len() > LONGEST_INDEXED_NAME {
        return Err(place.error(format!(
            "an indexed name may have {LONGEST_INDEXED_NAME} bytes"
        )));
    }
    Ok(format!("{array}[{index}]"))
}
