//! Writes Supremica's plain automata.

use std::fmt::Write;

use crate::automata::{Automaton, Names, StateId};
use crate::formats::export::{Export, distinct_transitions};

pub(in crate::formats) fn write(export: &mut Export, automata: &[Automaton]) -> String {
    let model = export.model;
    let events = export.rename(&model.events, fit);
    let names: Names = automata.iter().map(|part| export.name_of(part)).collect();
    let names = export.rename(&names, fit);

    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    let title = escape(&fit(export.name));
    let _ = writeln!(text, r#"<Automata name="{title}" major="0" minor="9">"#);
    for (automaton, name) in automata.iter().zip(names) {
        let _ = writeln!(text, r#"<Automaton name="{}" type="Plant">"#, escape(&name));
        text.push_str("\t<Events>\n");
        for &event in &automaton.alphabet {
            let (id, label) = (event.index(), escape(&events[event.index()]));
            let controllable = when(!export.is_controllable(event), r#" controllable="false""#);
            let observable = when(!export.is_observable(event), r#" observable="false""#);
            let _ = writeln!(
                text,
                "\t\t<Event id=\"{id}\" label=\"{label}\"{controllable}{observable}/>"
            );
        }
        text.push_str("\t</Events>\n\t<States>\n");
        for (id, name) in export.rename(&automaton.states, fit).iter().enumerate() {
            let among = |states: &[StateId]| states.binary_search(&StateId::new(id)).is_ok();
            let initial = when(among(&automaton.initial), r#" initial="true""#);
            let marked = when(among(&automaton.marked), r#" accepting="true""#);
            let name = escape(name);
            let _ = writeln!(
                text,
                "\t\t<State id=\"{id}\" name=\"{name}\"{initial}{marked}/>"
            );
        }
        text.push_str("\t</States>\n\t<Transitions>\n");
        for step in distinct_transitions(automaton) {
            let (source, event, target) = (step.source.0, step.event.0, step.target.0);
            let _ = writeln!(
                text,
                "\t\t<Transition source=\"{source}\" dest=\"{target}\" event=\"{event}\"/>"
            );
        }
        text.push_str("\t</Transitions>\n</Automaton>\n");
    }
    text + "</Automata>\n"
}

fn when(condition: bool, attribute: &str) -> &str {
    if condition { attribute } else { "" }
}

/// XML has no way to write most control characters.
fn fit(name: &str) -> String {
    let forbidden = |c: char| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    name.replace(forbidden, "_")
}

fn escape(name: &str) -> String {
    let mut escaped = String::new();
    for c in name.chars() {
        if matches!(c, '&' | '<' | '>' | '"') || c.is_control() {
            let _ = write!(escaped, "&#{};", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
