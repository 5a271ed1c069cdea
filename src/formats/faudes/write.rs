//! Writes the token form, which every version of libFAUDES reads.

use std::fmt::Display;

use crate::automata::{Automaton, Names, StateId};
use crate::formats::export::{Export, Writing, distinct_transitions};

pub(in crate::formats) fn write(export: &mut Export, automaton: &Automaton) -> Writing {
    let model = export.model;
    let events = symbols(export, &model.events);
    let states = symbols(export, &automaton.states);
    let name = escape(export.name_of(automaton), |c| !c.is_control());
    export.line(format_args!("<Generator>\n\"{name}\""))?;

    let alphabet = automaton.alphabet.iter().map(|&event| {
        let flags = match (export.is_controllable(event), export.is_observable(event)) {
            (true, true) => " +C+",
            (true, false) => " +Co+",
            (false, true) => "",
            (false, false) => " +o+",
        };
        format!("{}{flags}", events[event.index()])
    });
    let alphabet: Vec<String> = alphabet.collect();
    let state = |state: &StateId| &states[state.index()];
    let transitions = distinct_transitions(automaton).into_iter().map(|step| {
        let event = &events[step.event.index()];
        format!("{} {event} {}", state(&step.source), state(&step.target))
    });
    section(export, "Alphabet", alphabet.iter())?;
    section(export, "States", states.iter())?;
    section(export, "TransRel", transitions)?;
    section(export, "InitStates", automaton.initial.iter().map(state))?;
    section(export, "MarkedStates", automaton.marked.iter().map(state))?;
    export.line(format_args!("\n</Generator>"))
}

fn section(export: &mut Export, tag: &str, mut lines: impl Iterator<Item: Display>) -> Writing {
    export.line(format_args!("\n<{tag}>"))?;
    lines.try_for_each(|line| export.line(format_args!("{line}")))?;
    export.line(format_args!("</{tag}>"))
}

/// The names, quoted. libFAUDES allows only visible ASCII in them, without `"` and `#`.
fn symbols(export: &mut Export, names: &Names) -> Vec<String> {
    let allowed = |c: char| c.is_ascii_graphic() && c != '"' && c != '#';
    let quoted = names.iter().map(|name| {
        let symbol = escape(name, allowed);
        if name.is_empty() || !name.chars().all(allowed) {
            export.record_renaming(name, &symbol);
        }
        format!("\"{symbol}\"")
    });
    quoted.collect()
}

/// libFAUDES keeps an entity that it does not know as part of the name, so `&u20;` for a space
/// makes a name that it accepts and that our reader restores.
fn escape(name: &str, allowed: fn(char) -> bool) -> String {
    if name.is_empty() {
        return "&u;".to_owned();
    }
    let mut escaped = String::new();
    for c in name.chars() {
        match c {
            _ if !allowed(c) => escaped += &format!("&u{:x};", u32::from(c)),
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ => escaped.push(c),
        }
    }
    escaped
}
