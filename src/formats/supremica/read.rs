//! Tells Supremica's formats apart, and finds the events that its compiler has split.

use std::collections::BTreeMap;

use super::xml::{self, Element};
use super::{automata, module};
use crate::automata::EventId;
use crate::formats::builder::{Builder, Reading};
use crate::formats::{Remark, Setting, Warning, faudes, recognise};
use crate::syntax::{show_name, write_name};

/// Goes by the root element, since each of these is also found under the other's extension.
pub(in crate::formats) fn read(
    text: &str,
    setting: &mut Setting,
    builder: &mut Builder,
) -> Reading {
    let document = xml::parse(text, builder)?;
    let root = Element(document.root_element());
    match root.tag() {
        "Module" => module::read(root, setting, builder)?,
        "Automata" | "SupremicaProject" => automata::read(root, builder)?,
        "Generator" | "cGenerator" | "GeneratorVector" => faudes::read(text, builder)?,
        other => return Err(recognise::xml(other, root.span().start)),
    }
    warn_of_split_events(builder);
    Ok(())
}

/// To export guarded edges, Supremica makes an event for each case: `tau.{x==3}`. An intruder who
/// told those apart would see the variables.
fn warn_of_split_events(builder: &mut Builder) {
    let events = builder.events();
    let mut families = BTreeMap::<&str, Vec<EventId>>::new();
    for (index, event) in events.iter().enumerate() {
        let split = event
            .name
            .split_once(".{")
            .filter(|_| event.name.ends_with('}'));
        if let Some((stem, _)) = split.filter(|_| event.observable) {
            families.entry(stem).or_default().push(EventId::new(index));
        }
    }
    families.retain(|stem, cases| cases.len() > 1 || builder.find_event(stem).is_some());
    let warnings = families.into_iter().map(|(stem, cases)| {
        let (first, shown) = (&events[cases[0].index()], show_name(stem));
        let message = format!(
            "Supremica split {shown} by its guards, and the intruder sees which case happens, such as {}",
            show_name(&first.name)
        );
        let mask = |case: &EventId| {
            format!("{} as {}", write_name(&events[case.index()].name), write_name(stem))
        };
        let masks: Vec<String> = cases.iter().map(mask).collect();
        let help = format!(
            "check the `.wmod` itself, or make them look alike: `observable {}`",
            masks.join(", ")
        );
        Warning {
            code: "split-event",
            remark: Remark::new(first.span.clone(), message).with_help(help),
            settled_by: cases,
        }
    });
    let warnings: Vec<Warning> = warnings.collect();
    builder.warnings.extend(warnings);
}
