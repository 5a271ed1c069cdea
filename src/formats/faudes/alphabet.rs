//! A generator's events and their flags.

use std::collections::BTreeMap;

use super::skip::skip;
use super::tokens::{Kind, Node, Value, hexadecimal};
use crate::automata::EventId;
use crate::formats::builder::{Builder, Draft, Reading};
use crate::formats::{Remark, Span};
use crate::syntax::show_name;

const CONTROLLABLE_BIT: u64 = 1;
const OBSERVABLE_BIT: u64 = 2;

struct Flags {
    observable: bool,
    controllable: bool,
    /// Whether a token such as `+Co+` has been read for it.
    has_token: bool,
    span: Span,
}

#[derive(Default)]
pub(super) struct Alphabet {
    events: BTreeMap<EventId, Flags>,
    /// Whether a section lists the events. If none does, the transitions bring them.
    listed: bool,
    /// Whether any event has flags. A plain generator has none, and says nothing of sensors.
    flagged: bool,
}

impl Alphabet {
    pub(super) fn read(&mut self, section: Node, builder: &mut Builder) -> Reading {
        let mut last = None;
        for node in section.children() {
            builder.tick()?;
            if matches!(node.kind(), Kind::Name | Kind::Integer) {
                last = Some(self.insert(&node.value(), builder));
            } else if node.tag() == "Event" {
                let event = self.insert(&node.required("name")?, builder);
                for flag in node.children() {
                    self.flag(event, flag, builder)?;
                }
                last = Some(event);
            } else {
                let event = last.ok_or_else(|| node.error("expected an event here"))?;
                self.flag(event, node, builder)?;
            }
        }
        self.listed = !self.events.is_empty();
        Ok(())
    }

    /// As in libFAUDES, an event that is listed again starts afresh.
    fn insert(&mut self, name: &Value, builder: &mut Builder) -> EventId {
        let event = builder.event(&name.text, name.span.clone());
        let flags = Flags {
            observable: true,
            controllable: false,
            has_token: false,
            span: name.span.clone(),
        };
        if self.events.insert(event, flags).is_some() {
            let shown = show_name(&name.text);
            let message = format!("{shown} is listed twice; only the flags given here count");
            builder.note("event twice", name.span.clone(), message);
        }
        event
    }

    fn flag(&mut self, event: EventId, node: Node, builder: &mut Builder) -> Reading {
        let Some(flags) = self.events.get_mut(&event) else {
            return Ok(());
        };
        if node.kind() == Kind::Flags && std::mem::replace(&mut flags.has_token, true) {
            let name = builder.show_event(event);
            let message = format!(
                "{name} has flags already, so these are skipped, as in libFAUDES; write all in one token, such as `+Co+`"
            );
            builder.note("flags twice", node.span(), message);
            return Ok(());
        }
        match (node.kind(), node.tag()) {
            (_, "Controllable") => flags.controllable = node.truth()?,
            (_, "Observable") => flags.observable = node.truth()?,
            (_, "Forcible" | "HighLevel" | "LowLevel") => {}
            (Kind::Flags, _) if node.value().text.starts_with('+') => {
                let letters = node.value().text;
                let value = |set: char, clear: char, before: bool| {
                    !letters.contains(clear) && (before || letters.contains(set))
                };
                flags.controllable = value('C', 'c', flags.controllable);
                flags.observable = value('O', 'o', flags.observable);
            }
            (Kind::Flags, _) | (_, "Flags") => {
                let value = match node.kind() {
                    Kind::Flags => node.value(),
                    _ => node.required("value")?,
                };
                let bits = hexadecimal(&value.text).or_else(|| value.text.parse().ok());
                let bits = bits.ok_or_else(|| node.error("expected a number such as `0x3`"))?;
                flags.controllable = bits & CONTROLLABLE_BIT != 0;
                flags.observable = bits & OBSERVABLE_BIT != 0;
                if !flags.observable {
                    let name = builder.show_event(event);
                    let message = format!("{name} is unobservable, since its flags lack 0x2");
                    builder.note("bits", node.span(), message);
                }
            }
            (Kind::Element, _) => return skip(node, builder),
            _ => return Err(node.error("expected flags such as `+Co+` here")),
        }
        self.flagged = true;
        Ok(())
    }

    /// The event that a transition names.
    pub(super) fn event(&mut self, name: &Value, builder: &mut Builder) -> Reading<EventId> {
        match self.find(name, builder) {
            Err(_) if !self.listed => Ok(self.insert(name, builder)),
            found => found,
        }
    }

    fn find(&self, name: &Value, builder: &Builder) -> Reading<EventId> {
        let event = builder.find_event(&name.text);
        event
            .filter(|event| self.events.contains_key(event))
            .ok_or_else(|| {
                let message = format!("{} is not in the alphabet", show_name(&name.text));
                Remark::new(name.span.clone(), message)
            })
    }

    /// The `<Observable>` or `<Controllable>` of an old file, which lists all events that are.
    pub(super) fn read_list(&mut self, list: Node, builder: &mut Builder) -> Reading {
        let names = list
            .children()
            .map(|node| self.find(&node.value(), builder));
        let mut members = names.collect::<Reading<Vec<EventId>>>()?;
        members.sort_unstable();
        builder.expand(self.events.len(), &list.span())?;
        for (event, flags) in &mut self.events {
            let flag = match list.tag() {
                "Observable" => &mut flags.observable,
                _ => &mut flags.controllable,
            };
            *flag = members.binary_search(event).is_ok();
        }
        if list.tag() == "Observable" && members.is_empty() {
            builder.note(
                "blind",
                list.span(),
                "this list is empty, so no event is observable",
            );
        }
        self.flagged = true;
        Ok(())
    }

    pub(super) fn finish(self, draft: &mut Draft, builder: &mut Builder) {
        for (event, flags) in self.events {
            draft.add_to_alphabet(event);
            if self.flagged {
                builder.set_observable(event, flags.observable, flags.span.clone());
                builder.set_controllable(event, flags.controllable, flags.span);
            } else {
                builder.assume_uncontrollable(event);
            }
        }
    }
}
