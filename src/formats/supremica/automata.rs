//! Supremica's plain automata, whose transitions refer to states and events by `id`.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::automata::{EventId, StateId};
use crate::formats::builder::{Builder, Draft, Reading, UniqueNames};
use crate::formats::{Remark, Span};
use crate::syntax::{normalize, show_name};

/// For each event, how many automata have it, and where one says that it does not synchronise.
type Sharing = FxHashMap<EventId, (usize, Option<Span>)>;

pub(super) fn read(root: Element, builder: &mut Builder) -> Reading {
    let mut sharing = Sharing::default();
    for element in root.children().filter(|child| child.tag() == "Automaton") {
        builder.tick()?;
        let name = element.text_of("name");
        if element.text_of("type").eq_ignore_ascii_case("property") {
            element.skip_property(name, builder);
            continue;
        }
        element.allow_only(&["Events", "States", "Transitions"])?;
        let mut draft = Draft::new(name, element.span());
        let events = events(element, &mut draft, &mut sharing, builder)?;
        let states = states(element, &mut draft, builder)?;
        for transition in element.items("Transitions") {
            builder.tick()?;
            transition.expect("Transition")?;
            draft.transition(
                states.find(transition, "source")?,
                events.find(transition, "event")?,
                states.find(transition, "dest")?,
            );
        }
        builder.add(draft);
    }
    Ok(())
}

struct Ids<'x, T>(FxHashMap<&'x str, T>);

impl<'x, T: Copy> Ids<'x, T> {
    fn insert(&mut self, element: Element<'x>, item: T) -> Reading {
        let (id, span) = element.required("id")?;
        match self.0.insert(id, item) {
            Some(_) => Err(Remark::new(
                span,
                format!("the id {} is used twice", show_name(id)),
            )),
            None => Ok(()),
        }
    }

    fn find(&self, transition: Element, attribute: &str) -> Reading<(T, Span)> {
        let (id, span) = transition.required(attribute)?;
        let Some(&item) = self.0.get(id) else {
            let what = if attribute == "event" {
                "event"
            } else {
                "state"
            };
            let message = format!("no {what} of this automaton has the id {}", show_name(id));
            return Err(Remark::new(span, message));
        };
        Ok((item, span))
    }
}

fn events<'x>(
    automaton: Element<'x>,
    draft: &mut Draft,
    sharing: &mut Sharing,
    builder: &mut Builder,
) -> Reading<Ids<'x, EventId>> {
    let mut ids = Ids(FxHashMap::default());
    for element in automaton.items("Events") {
        builder.tick()?;
        element.expect("Event")?;
        let (label, span) = element
            .required("label")
            .or_else(|_| element.required("id"))?;
        let event = builder.event(label, span.clone());
        ids.insert(element, event)?;
        draft.add_to_alphabet(event);

        let epsilon = element.flag("epsilon", false)?;
        let observable = element.flag("observable", true)? && !epsilon;
        builder.set_observable(event, observable, span.clone());
        builder.set_controllable(event, element.flag("controllable", true)?, span.clone());

        let (owners, alone) = sharing.entry(event).or_default();
        *owners += 1;
        if epsilon || !element.flag("prioritized", true)? {
            alone.get_or_insert(span.clone());
        }
        let (span, why) = match alone {
            Some(span) if *owners > 1 => (
                span.clone(),
                "is shared, but is `epsilon` or not `prioritized`",
            ),
            _ if element.flag("immediate", false)? => (span, "is `immediate`"),
            _ => continue,
        };
        let message = format!("{} {why}, which desc cannot represent", show_name(label));
        let help = "synchronise the automata in Supremica's analyser, and export the result";
        return Err(Remark::new(span, message).with_help(help));
    }
    Ok(ids)
}

fn states<'x>(
    automaton: Element<'x>,
    draft: &mut Draft,
    builder: &mut Builder,
) -> Reading<Ids<'x, StateId>> {
    let mut ids = Ids(FxHashMap::default());
    let mut taken = UniqueNames::default();
    for element in automaton.items("States") {
        builder.tick()?;
        element.expect("State")?;
        let (wanted, span) = element
            .required("name")
            .or_else(|_| element.required("id"))?;
        let wanted = normalize(wanted);
        let name = taken.claim(&wanted);
        if name != wanted {
            let (wanted, name) = (show_name(&wanted), show_name(&name));
            let message = format!("another state is called {wanted}, so this one is {name}");
            builder.note("same name", span.clone(), message);
        }
        let state = draft.state(&name, span.clone());
        ids.insert(element, state)?;
        if element.flag("initial", false)? {
            draft.set_initial(state);
        }
        if element.flag("accepting", false)? {
            draft.set_marked(state);
        }
        if element.flag("forbidden", false)? {
            let message = format!(
                "{} is forbidden; here it is a state like any other",
                show_name(&name)
            );
            builder.note("forbidden", span, message);
        }
    }
    Ok(ids)
}
