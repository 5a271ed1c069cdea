//! The names that a module declares: constants, events, arrays of events, and aliases.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::automata::EventId;
use crate::formats::builder::{Builder, Reading};
use crate::formats::{Remark, Span};
use crate::syntax::limits::NESTING;
use crate::syntax::show_name;

/// Arrays repeat names, and constants can be used many times, so a name's length is bounded.
const LONGEST_INDEXED_NAME: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Event(EventId),
    /// The proposition `:accepting`.
    Accepting,
    OtherProposition,
}

#[derive(Clone)]
enum Constant<'x> {
    Integer(i64),
    Atom(&'x str),
    Range(i64, i64),
    /// An `<EnumSetExpression>`.
    Atoms(Element<'x>),
}

#[derive(Default)]
pub(super) struct Scope<'x> {
    /// A constant that cannot be worked out is an error only where it is used.
    constants: FxHashMap<&'x str, Option<Constant<'x>>>,
    /// An array or an alias stands for several labels.
    labels: FxHashMap<String, Vec<Label>>,
}

impl<'x> Scope<'x> {
    pub(super) fn read(module: Element<'x>, builder: &mut Builder) -> Reading<Self> {
        let mut scope = Self::default();
        for alias in module.items("ConstantAliasList") {
            let expression = alias.items("ConstantAliasExpression").next();
            let value = expression.and_then(|expression| scope.evaluate(expression, 0).ok());
            scope.constants.insert(alias.text_of("Name"), value);
        }
        for declaration in module.items("EventDeclList") {
            declaration.expect("EventDecl")?;
            scope.declare_event(declaration, builder)?;
        }
        for alias in module.items("EventAliasList") {
            alias.expect("EventAlias")?;
            let (name, span) = scope.declared_name(alias)?;
            let list = alias
                .children()
                .last()
                .filter(|list| list.tag().contains("EventList"));
            let list = list.ok_or_else(|| alias.error("this alias has no list of events"))?;
            let labels = scope.labels(list, builder)?;
            let labels = labels.into_iter().map(|(label, _)| label).collect();
            scope.declare(name, labels, span)?;
        }
        Ok(scope)
    }

    fn declare(&mut self, name: String, labels: Vec<Label>, span: Span) -> Reading {
        // Scripts that write modules often declare an event once for each automaton.
        if self.labels.get(&name).is_some_and(|known| *known != labels) {
            return Err(Remark::new(
                span,
                format!("{} is declared twice", show_name(&name)),
            ));
        }
        self.labels.insert(name, labels);
        Ok(())
    }

    fn declare_event(&mut self, declaration: Element<'x>, builder: &mut Builder) -> Reading {
        let (name, span) = self.declared_name(declaration)?;
        let observable = declaration.flag("Observable", true)?;
        let controllable = match declaration.required("Kind")? {
            ("CONTROLLABLE", _) => Some(true),
            ("UNCONTROLLABLE", _) => Some(false),
            ("PROPOSITION", _) => None,
            (_, span) => {
                let message = "expected `CONTROLLABLE`, `UNCONTROLLABLE` or `PROPOSITION`";
                return Err(Remark::new(span, message));
            }
        };
        // `e`, then all of `e[i]`, then all of `e[i][j]`: the last are events, the others arrays.
        let mut levels = vec![vec![name]];
        for range in declaration.items("RangeList") {
            let (indices, arrays) = (self.members(range, builder)?, &levels[levels.len() - 1]);
            let items = arrays.len().saturating_mul(indices.len());
            builder.expand(items.saturating_mul(levels.len() + 1), &span)?;
            let indexed = |array| {
                indices
                    .iter()
                    .map(move |index| indexed(array, index, range))
            };
            let next = arrays.iter().map(String::as_str).flat_map(indexed);
            levels.push(next.collect::<Reading<_>>()?);
        }
        let mut labels = Vec::new();
        for name in &levels[levels.len() - 1] {
            builder.tick()?;
            labels.push(match controllable {
                None if name == ACCEPTING => Label::Accepting,
                None => Label::OtherProposition,
                Some(controllable) => {
                    let event = builder.event(name, span.clone());
                    builder.set_observable(event, observable, span.clone());
                    builder.set_controllable(event, controllable, span.clone());
                    Label::Event(event)
                }
            });
        }
        for names in levels {
            let each = labels.len() / names.len().max(1);
            for (position, name) in names.into_iter().enumerate() {
                builder.tick()?;
                self.declare(
                    name,
                    labels[position * each..][..each].to_vec(),
                    span.clone(),
                )?;
            }
        }
        Ok(())
    }

    /// What the identifiers in a list stand for, each with its place.
    pub(super) fn labels(
        &self,
        list: Element<'x>,
        builder: &mut Builder,
    ) -> Reading<Vec<(Label, Span)>> {
        let mut all = Vec::new();
        for identifier in list.children().filter(|child| !child.is_decoration()) {
            let name = self.identifier(identifier, 0)?;
            let span = identifier
                .attribute("Name")
                .map_or(identifier.span(), |name| name.1);
            let labels = match (self.labels.get(&name), name.as_str()) {
                (Some(labels), _) => &labels[..],
                (None, ACCEPTING) => &[Label::Accepting],
                (None, ":forbidden") => &[Label::OtherProposition],
                (None, _) => {
                    let message = format!("the event {} is not declared", show_name(&name));
                    return Err(Remark::new(span, message));
                }
            };
            builder.expand(labels.len(), &span)?;
            all.extend(labels.iter().map(|&label| (label, span.clone())));
        }
        Ok(all)
    }

    /// The `Name` of a declaration, or the identifier that it holds in place of one.
    pub(super) fn declared_name(&self, element: Element<'x>) -> Reading<(String, Span)> {
        let mut children = element.children();
        let identifier = children.find(|child| child.tag().ends_with("Identifier"));
        match (element.required("Name"), identifier) {
            (Err(_), Some(identifier)) => Ok((self.identifier(identifier, 0)?, identifier.span())),
            (name, _) => name.map(|(name, span)| (name.to_owned(), span)),
        }
    }

    fn identifier(&self, element: Element<'x>, depth: usize) -> Reading<String> {
        match element.tag() {
            "SimpleIdentifier" => Ok(element.required("Name")?.0.to_owned()),
            "IndexedIdentifier" => {
                let array = element.required("Name")?.0.to_owned();
                element.children().try_fold(array, |array, index| {
                    match self.evaluate(index, depth + 1)? {
                        Constant::Integer(value) => indexed(&array, &value.to_string(), index),
                        Constant::Atom(atom) => indexed(&array, atom, index),
                        _ => Err(index.error("expected one value as an index")),
                    }
                })
            }
            "QualifiedIdentifier" if depth < NESTING => {
                let parts = element
                    .children()
                    .map(|part| self.identifier(part, depth + 1));
                Ok(parts.collect::<Reading<Vec<String>>>()?.join("."))
            }
            _ => Err(element.unexpected()),
        }
    }

    fn members(&self, range: Element<'x>, builder: &mut Builder) -> Reading<Vec<String>> {
        match self.evaluate(range, 0)? {
            Constant::Range(first, last) => {
                let count = usize::try_from(last.saturating_sub(first).max(0));
                builder.expand(count.unwrap_or(usize::MAX), &range.span())?;
                Ok((first..=last).map(|index| index.to_string()).collect())
            }
            Constant::Atoms(set) => {
                let atoms = set.children().map(|atom| self.identifier(atom, 0));
                let atoms = atoms.collect::<Reading<Vec<String>>>()?;
                builder.expand(atoms.iter().map(String::len).sum(), &range.span())?;
                Ok(atoms)
            }
            _ => Err(range.error("expected a range such as `1..3`")),
        }
    }

    fn evaluate(&self, expression: Element<'x>, depth: usize) -> Reading<Constant<'x>> {
        let value = match expression.tag() {
            _ if depth > NESTING => None,
            "IntConstant" => expression
                .text_of("Value")
                .parse()
                .ok()
                .map(Constant::Integer),
            "EnumSetExpression" => Some(Constant::Atoms(expression)),
            "SimpleIdentifier" => {
                let name = expression.text_of("Name");
                self.constants
                    .get(name)
                    .cloned()
                    .unwrap_or(Some(Constant::Atom(name)))
            }
            "UnaryExpression" | "BinaryExpression" => {
                let operands = expression
                    .children()
                    .map(|operand| self.evaluate(operand, depth + 1));
                apply(
                    expression.text_of("Operator"),
                    &operands.collect::<Reading<Vec<_>>>()?,
                )
            }
            _ => None,
        };
        value.ok_or_else(|| expression.error("desc cannot work out the value of this expression"))
    }
}

const ACCEPTING: &str = ":accepting";

fn indexed(array: &str, index: &str, place: Element) -> Reading<String> {
    if array.len() + index.len() > LONGEST_INDEXED_NAME {
        return Err(place.error(format!(
            "an indexed name may have {LONGEST_INDEXED_NAME} bytes"
        )));
    }
    Ok(format!("{array}[{index}]"))
}

fn apply<'x>(operator: &str, operands: &[Constant]) -> Option<Constant<'x>> {
    let value = match (operator, operands) {
        ("-", [Constant::Integer(a)]) => a.checked_neg(),
        (_, &[Constant::Integer(a), Constant::Integer(b)]) => match operator {
            ".." => return Some(Constant::Range(a, b)),
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            // Tools differ on how these round below zero.
            "/" if a >= 0 && b > 0 => Some(a / b),
            "%" if a >= 0 && b > 0 => Some(a % b),
            _ => None,
        },
        _ => None,
    };
    value.map(Constant::Integer)
}
