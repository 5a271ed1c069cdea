//! Writes the four columns that DESops asks for.

use super::line::name_in;
use crate::automata::{Automaton, EventId, StateId};
use crate::formats::export::{Export, Writing, blocked_events, distinct_transitions, some_of};
use crate::syntax::show_name;

pub(in crate::formats) fn write(export: &mut Export, automaton: &Automaton) -> Writing {
    let model = export.model;
    let events = export.rename(&model.events, fit);
    let states = export.rename(&automaton.states, fit);
    let flags = (0..events.len()).map(EventId::new).map(|event| {
        match (export.is_controllable(event), export.is_observable(event)) {
            (true, true) => "c\to",
            (true, false) => "c\tuo",
            (false, true) => "uc\to",
            (false, false) => "uc\tuo",
        }
    });
    let flags: Vec<&str> = flags.collect();
    let (count, initial) = (states.len(), automaton.initial.len());
    if initial == count.min(1) {
        export.line(format_args!("{count}"))?;
    } else {
        export.line(format_args!("{count}\t{initial}"))?;
        export.say(
            "the first line counts the initial states too, as in VEiP; DESops does not read that",
        );
    }
    let tuples = states.iter().filter(|name| name.starts_with('('));
    if let Some(names) = some_of(tuples.map(|name| show_name(name))) {
        export.say(format!(
            "DESops does not read a state whose name starts with `(`; for it, rename {names}"
        ));
    }

    let transitions = distinct_transitions(automaton);
    let all = (0..count).map(StateId::new);
    let others = all.filter(|state| automaton.initial.binary_search(state).is_err());
    for state in automaton.initial.iter().copied().chain(others) {
        let rest = &transitions[transitions.partition_point(|step| step.source < state)..];
        let own = &rest[..rest.partition_point(|step| step.source == state)];
        let marked = u8::from(automaton.marked.binary_search(&state).is_ok());
        let name = &states[state.index()];
        export.line(format_args!("\n{name}\t{marked}\t{}", own.len()))?;
        for step in own {
            let (event, target) = (step.event.index(), &states[step.target.index()]);
            export.line(format_args!(
                "{}\t{target}\t{}",
                events[event], flags[event]
            ))?;
        }
    }
    let blocked = blocked_events(automaton);
    if let Some(names) = some_of(
        blocked
            .iter()
            .map(|event| show_name(&events[event.index()])),
    ) {
        export.line(format_args!("\nEVENTS"))?;
        export.say(format!(
            "the last section, `EVENTS`, keeps in the alphabet what has no transition ({names}); DESops does not read it, so delete it for DESops"
        ));
    }
    for event in blocked.into_iter().map(EventId::index) {
        export.line(format_args!("{}\t{}", events[event], flags[event]))?;
    }
    Ok(())
}

/// A column cannot be empty, hold a tab or a line end, or have a space at either end. A name
/// starts its line, where a CI log takes `::` for a command.
fn fit(name: &str) -> String {
    match name_in(&name.replace(char::is_control, "_")).trim() {
        name if name.is_empty() || name.starts_with("::") => format!("_{name}"),
        name => name.to_owned(),
    }
}
