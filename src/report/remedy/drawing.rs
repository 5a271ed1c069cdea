//! A supervisor or a device as Graphviz's DOT.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::automata::View;
use crate::remedy::Machine;
use crate::report::dot::quote;
use crate::report::words;

/// Graphviz takes minutes for many more, and no one could read them.
const MOST_STATES: usize = 40;

pub(crate) fn dot(view: &View, machine: &Machine) -> String {
    let (count, mut caption) = (machine.0.len(), vec![String::new()]);
    if machine.reactions().any(|(_, it)| !it.inserts.is_empty()) {
        caption.push("a / +b a: on seeing a, it shows a false b and then a".into());
    }
    if count > MOST_STATES {
        caption.push(format!("the first {MOST_STATES} of {count} states"));
    }
    let mut dot = format!(
        "digraph desc {{\n  graph [rankdir=LR, pad=0.2, fontname=Helvetica, fontsize=10, label={}];\n  \
         node [shape=ellipse, width=0.45, height=0.45, fontname=Helvetica, fontsize=12];\n  \
         edge [arrowsize=0.7, fontname=Helvetica, fontsize=11];\n  \
         start [shape=point, width=0.06];\n  start -> 0;\n",
        quote(&caption)
    );
    for (state, row) in machine.0.iter().enumerate().take(MOST_STATES) {
        let (mut lines, mut arrows) = (vec![state.to_string()], BTreeMap::<_, Vec<String>>::new());
        for reaction in row {
            let sees = words::symbol_name(view, reaction.sees);
            let inserted = reaction
                .inserts
                .iter()
                .map(|&it| format!("+{} ", words::symbol_name(view, it)));
            match (reaction.to, inserted.collect::<String>()) {
                (None, _) => lines.push(format!("forbids {sees}")),
                (Some(to), _) if to >= MOST_STATES => {}
                (Some(to), inserted) if inserted.is_empty() => {
                    arrows.entry(to).or_default().push(sees)
                }
                (Some(to), inserted) => arrows
                    .entry(to)
                    .or_default()
                    .push(format!("{sees} / {inserted}{sees}")),
            }
        }
        let style = |acts: bool| {
            if acts {
                ", color=\"#b91c1c\", fontcolor=\"#b91c1c\", penwidth=2.2"
            } else {
                ""
            }
        };
        let _ = writeln!(
            dot,
            "  {state} [label={}{}];",
            quote(&lines),
            style(lines.len() > 1)
        );
        for (to, lines) in arrows {
            let inserts = row
                .iter()
                .any(|it| it.to == Some(to) && !it.inserts.is_empty());
            let _ = writeln!(
                dot,
                "  {state} -> {to} [label={}{}];",
                quote(&lines),
                style(inserts)
            );
        }
    }
    dot + "}\n"
}
