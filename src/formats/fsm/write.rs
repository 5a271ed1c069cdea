//! Writes the four columns that DESops asks for.

use std::fmt::Write;

use super::line::name_in;
use crate::automata::{Automaton, EventId, StateId};
use crate::formats::export::{Export, blocked_events, distinct_transitions};

pub(in crate::formats) fn write(export: &mut Export, automaton: &Automaton) -> String {
    let model = export.model;
    let events = export.rename(&model.events, fit);
    let states = export.rename(&automaton.states, fit);
    let mut text = states.len().to_string();
    if automaton.initial.len() != states.len().min(1) {
        let _ = write!(text, "\t{}", automaton.initial.len());
        export.say(
            "the first line counts the initial states too, as in VEiP; DESops does not read that",
        );
    }
    text.push('\n');
    let flags = |event: EventId| {
        let controllable = if export.is_controllable(event) {
            "c"
        } else {
            "uc"
        };
        let observable = if export.is_observable(event) {
            "o"
        } else {
            "uo"
        };
        format!("{controllable}\t{observable}")
    };

    let transitions = distinct_transitions(automaton);
    let all = (0..states.len()).map(StateId::new);
    let others = all.filter(|state| automaton.initial.binary_search(state).is_err());
    for state in automaton.initial.iter().copied().chain(others) {
        let rest = &transitions[transitions.partition_point(|step| step.source < state)..];
        let own = &rest[..rest.partition_point(|step| step.source == state)];
        let marked = u8::from(automaton.marked.binary_search(&state).is_ok());
        let _ = writeln!(text, "\n{}\t{marked}\t{}", states[state.index()], own.len());
        for step in own {
            let (event, target) = (&events[step.event.index()], &states[step.target.index()]);
            let _ = writeln!(text, "{event}\t{target}\t{}", flags(step.event));
        }
    }
    let blocked = blocked_events(automaton);
    if !blocked.is_empty() {
        text.push_str("\nEVENTS\n");
    }
    for event in blocked {
        let _ = writeln!(text, "{}\t{}", events[event.index()], flags(event));
    }
    text
}

/// A column cannot be empty, hold a tab or a line end, or have a space at either end. A name
/// starts its line, where a CI log takes `::` for a command.
fn fit(name: &str) -> String {
    match name_in(&name.replace(char::is_control, "_")).trim() {
        name if name.is_empty() || name.starts_with("::") => format!("_{name}"),
        name => name.to_owned(),
    }
}
