//! The picture of one automaton, with the current and the possible states lit.

use rustc_hash::FxHashMap;

use super::excerpt::{self, MOST_NODES};
use super::places::Places;
use super::scene::{Graph, Label, LitState, Picture, Taken};
use super::walk::{OnRun, Walk, few};
use crate::automata::{Interrupt, StateId};
use crate::engine::excerpt::graph::Extent;
use crate::formats::clause_text;
use crate::report::dot::grid;
use crate::report::words;

/// Of each estimate in the window, the states that a large automaton's picture holds.
const STATES_ON_RUN: usize = 2;
const STATES_AS_INTRUDER: usize = 6;

pub(super) fn picture(walk: &Walk, part: usize, places: &Places) -> Result<Picture, Interrupt> {
    let automaton = &walk.model.automata[part];
    let is_grid = grid::is_grid(automaton);
    let (most_nodes, most_edges) = grid::room(is_grid, None, MOST_NODES);
    let shown = walk.components[part].graph(Extent {
        focus: &focus(walk, part),
        most_nodes,
        most_edges,
    })?;

    let taken = taken(walk, part);
    let wanted = shown.edges.iter().flat_map(|edge| edge.labels.clone());
    let sources = places.of_transitions(part, &wanted.collect());
    let label = |_: &StateId, index: usize, _: &StateId| {
        let clause = automaton.clause(index);
        let clause = clause.map(|it| clause_text(walk.model, it));
        Label {
            clause: clause.map(|text| words::printable(&text).into_owned()),
            sources: sources.get(&index).into_iter().cloned().collect(),
            ..walk.label(automaton.transitions[index].event)
        }
    };
    let light = walk.lights(part);
    let nodes = shown.nodes.iter().map(|node| {
        let mut lit = LitState {
            initial: node.initial,
            cut: node.cut,
            ..light(node.key)
        };
        lit.state.sources = places.of_states([(part, node.key)].into_iter());
        lit
    });
    let names = (shown.nodes.iter()).map(|node| &automaton.states[node.key.index()]);
    Ok(Picture {
        name: walk.slot_name(part),
        cells: is_grid.then(|| grid::cells(&Vec::from_iter(names))),
        graph: Graph {
            nodes: nodes.collect(),
            edges: excerpt::labelled(&shown, |_, index, _| taken.get(&index).copied(), label),
            complete: shown.complete,
        },
    })
}

fn focus(walk: &Walk, part: usize) -> Vec<StateId> {
    let (mut states, most) = match &walk.run {
        Some(OnRun { run, window, .. }) => {
            let passed = window.clone().map(|step| run.state(step)[part]);
            (passed.collect(), STATES_ON_RUN)
        }
        None => (Vec::new(), STATES_AS_INTRUDER),
    };
    let estimates = walk.estimates.get(walk.window.clone()).unwrap_or_default();
    for estimate in estimates.iter().rev() {
        let is_secret = |&state: &StateId| walk.own_role(part, state).secret;
        states.extend(few(walk.values(estimate, part), most, is_secret));
    }
    states
}

/// On a run, its own transitions. To the intruder, every one that may have shown the last symbol.
pub(super) fn taken(walk: &Walk, part: usize) -> FxHashMap<usize, Taken> {
    let component = &walk.components[part];
    let Some(OnRun { run, step, .. }) = walk.run else {
        let moves = walk.last_moves.iter();
        let own = moves.filter_map(|&(source, event, target)| {
            component.taken(walk.tuple(source), event, walk.tuple(target))
        });
        return own.map(|index| (index, Taken::Now)).collect();
    };
    let own = (step.saturating_sub(Taken::MEMORY)..step).filter_map(|at| {
        let index = component.taken(run.state(at), run.events[at], run.state(at + 1))?;
        Some((index, Taken::at(at, step)))
    });
    own.collect()
}
