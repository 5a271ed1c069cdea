//! The events of a module: declared one by one or in arrays, bound by an instance, or aliases.

use rustc_hash::FxHashMap;

use super::scope::{Scope, indexed};
use super::value::Value;
use super::xml::Element;
use crate::automata::EventId;
use crate::formats::builder::{Builder, Reading};
use crate::formats::{Remark, Span};
use crate::syntax::show_name;

const ACCEPTING: &str = ":accepting";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Event(EventId),
    /// The proposition `:accepting`.
    Accepting,
    OtherProposition,
}

impl Label {
    pub(super) fn is_accepting(name: &str) -> bool {
        name == ACCEPTING
    }
}

/// What an instance passes for an event: the labels of the whole, under `""`, and for an array
/// those of each index, such as `"[1]"`.
pub(super) type Bound = FxHashMap<String, Vec<Label>>;

/// An array or an alias stands for several labels.
#[derive(Default)]
pub(super) struct Events(FxHashMap<String, Vec<Label>>);

impl Events {
    fn define(&mut self, name: String, labels: Vec<Label>, span: &Span) -> Reading {
        // Scripts that write modules often declare an event once for each automaton.
        if self.0.get(&name).is_some_and(|known| *known != labels) {
            let message = format!("{} is declared twice", show_name(&name));
            return Err(Remark::new(span.clone(), message));
        }
        self.0.insert(name, labels);
        Ok(())
    }

    pub(super) fn declare<'x>(
        &mut self,
        declaration: Element<'x>,
        bound: Option<Bound>,
        scope: &Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading {
        declaration.expect("EventDecl")?;
        let (stem, span) = scope.declared_name(declaration)?;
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
        let mut levels = vec![vec![stem.clone()]];
        for range in declaration.items("RangeList") {
            let members = scope.members(range, builder)?;
            let indices: Vec<String> = members.iter().filter_map(Value::spelt).collect();
            let arrays = &levels[levels.len() - 1];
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
        let mut leaves: Vec<Vec<Label>> = Vec::new();
        for name in &levels[levels.len() - 1] {
            builder.tick()?;
            leaves.push(match (&bound, controllable) {
                (Some(bound), _) => bound.get(&name[stem.len()..]).cloned().ok_or_else(|| {
                    let message = format!(
                        "what the instance passes has nothing for {}",
                        show_name(name)
                    );
                    Remark::new(span.clone(), message)
                })?,
                (None, None) if name == ACCEPTING => vec![Label::Accepting],
                (None, None) => vec![Label::OtherProposition],
                (None, Some(controllable)) => {
                    let event = builder.event(&scope.qualified(name), span.clone());
                    builder.set_observable(event, observable, span.clone());
                    builder.set_controllable(event, controllable, span.clone());
                    vec![Label::Event(event)]
                }
            });
        }
        for names in levels {
            let each = leaves.len() / names.len().max(1);
            for (position, name) in names.into_iter().enumerate() {
                builder.tick()?;
                self.define(name, leaves[position * each..][..each].concat(), &span)?;
            }
        }
        Ok(())
    }

    pub(super) fn alias<'x>(
        &mut self,
        alias: Element<'x>,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading {
        alias.expect("EventAlias")?;
        let (name, span) = scope.declared_name(alias)?;
        let list = alias
            .children()
            .last()
            .filter(|list| list.tag().contains("EventList"));
        let list = list.ok_or_else(|| alias.error("this alias has no list of events"))?;
        let labels = self.listed(list, scope, builder)?.into_iter();
        self.define(name, labels.map(|(label, _)| label).collect(), &span)
    }

    /// What the identifiers in a list stand for, each with its place.
    pub(super) fn listed<'x>(
        &self,
        list: Element<'x>,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading<Vec<(Label, Span)>> {
        let mut all = Vec::new();
        scope.for_each(list, builder, &mut |scope, identifier, builder| {
            let span = identifier
                .attribute("Name")
                .map_or(identifier.span(), |name| name.1);
            let labels = self.find(&scope.name(identifier)?, &span, scope, builder)?;
            all.extend(labels.into_iter().map(|label| (label, span.clone())));
            Ok(())
        })?;
        Ok(all)
    }

    fn find(
        &self,
        name: &str,
        span: &Span,
        scope: &Scope,
        builder: &mut Builder,
    ) -> Reading<Vec<Label>> {
        let of_instance = || {
            builder
                .find_event(&scope.qualified(name))
                .filter(|_| name.contains('.'))
        };
        let labels = match (self.0.get(name), name) {
            (Some(labels), _) => labels.clone(),
            (None, ACCEPTING) => vec![Label::Accepting],
            (None, ":forbidden") => vec![Label::OtherProposition],
            (None, _) => vec![Label::Event(of_instance().ok_or_else(|| {
                let message = format!("the event {} is not declared", show_name(name));
                Remark::new(span.clone(), message)
            })?)],
        };
        builder.expand(labels.len(), span)?;
        Ok(labels)
    }

    /// What an instance passes: an identifier, or a list of them.
    pub(super) fn bound<'x>(
        &self,
        passed: Element<'x>,
        is_array: bool,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading<Bound> {
        if passed.tag().contains("EventList") {
            let labels = self.listed(passed, scope, builder)?.into_iter();
            return Ok(Bound::from_iter([(
                String::new(),
                labels.map(|it| it.0).collect(),
            )]));
        }
        let (stem, span) = (scope.name(passed)?, passed.span());
        if !is_array {
            return Ok(Bound::from_iter([(
                String::new(),
                self.find(&stem, &span, scope, builder)?,
            )]));
        }
        builder.expand(self.0.len() / 64, &span)?;
        let members = self.0.iter().filter_map(|(name, labels)| {
            let indices = name
                .strip_prefix(&stem)
                .filter(|rest| rest.starts_with('['))?;
            Some((indices.to_owned(), labels.clone()))
        });
        Ok(members.collect())
    }
}
