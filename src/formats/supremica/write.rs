//! Writes Supremica's plain automata.

use std::fmt::Write;

use crate::automata::{Automaton, Names, StateId};
use crate::formats::export::{Export, Writing, distinct_transitions};

pub(in crate::formats) fn write(export: &mut Export, automata: &[Automaton]) -> Writing {
    let model = export.model;
    let events = export.rename(&model.events, fit);
    let names: Names = automata.iter().map(|part| export.name_of(part)).collect();
    let names = export.rename(&names, fit);

    export.line(format_args!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>"))?;
    let title = escape(&fit(export.name));
    export.line(format_args!(
        r#"<Automata name="{title}" major="0" minor="9">"#
    ))?;
    for (automaton, name) in automata.iter().zip(names) {
        export.line(format_args!(
            r#"<Automaton name="{}" type="Plant">"#,
            escape(&name)
        ))?;
        export.line(format_args!("\t<Events>"))?;
        for &event in &automaton.alphabet {
            let (id, label) = (event.index(), escape(&events[event.index()]));
            let controllable = when(!export.is_controllable(event), r#" controllable="false""#);
            let observable = when(!export.is_observable(event), r#" observable="false""#);
            export.line(format_args!(
                "\t\t<Event id=\"{id}\" label=\"{label}\"{controllable}{observable}/>"
            ))?;
        }
        export.line(format_args!("\t</Events>\n\t<States>"))?;
        for (id, name) in export.rename(&automaton.states, fit).iter().enumerate() {
            let among = |states: &[StateId]| states.binary_search(&StateId::new(id)).is_ok();
            let initial = when(among(&automaton.initial), r#" initial="true""#);
            let marked = when(among(&automaton.marked), r#" accepting="true""#);
            let name = escape(name);
            export.line(format_args!(
                "\t\t<State id=\"{id}\" name=\"{name}\"{initial}{marked}/>"
            ))?;
        }
        export.line(format_args!("\t</States>\n\t<Transitions>"))?;
        for step in distinct_transitions(automaton) {
            let (source, event, target) = (step.source.0, step.event.0, step.target.0);
            export.line(format_args!(
                "\t\t<Transition source=\"{source}\" dest=\"{target}\" event=\"{event}\"/>"
            ))?;
        }
        export.line(format_args!("\t</Transitions>\n</Automaton>"))?;
    }
    export.line(format_args!("</Automata>"))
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
