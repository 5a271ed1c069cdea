//! The picture of the system.

use super::excerpt;
use super::places::Places;
use super::scene::{Graph, State, SystemNode, Taken};
use super::walk::{OnRun, Walk};
use crate::automata::{Budget, EventId, Interrupt, Meter, StateId};
use crate::engine::excerpt::graph::Node;

/// Of each estimate in the window, the states that a large model's picture holds.
const STATES_ON_RUN: usize = 2;
const STATES_AS_INTRUDER: usize = 6;

pub(super) fn graph(
    walk: &mut Walk,
    places: &Places,
    budget: &Budget,
) -> Result<Graph<SystemNode>, Interrupt> {
    let focus = focus(walk)?;
    let product = &mut walk.observer.product;
    // Only with estimates are the initial states known to be few enough to list.
    let has_starts = !walk.estimates.is_empty();
    let starts = match has_starts {
        true => product.initial(&mut budget.meter())?,
        false => focus.clone(),
    };
    let moves = |&state: &StateId, meter: &mut Meter| {
        let moves = product.moves(state, meter)?.iter();
        Ok(moves.map(|step| (step.event, step.target)).collect())
    };
    let part = excerpt::select(&starts, &focus, moves, budget)?;

    let walk = &*walk;
    let mut shown = Vec::new();
    let mut edges = excerpt::labelled(
        &part,
        |&source, event, &target| taken(walk, source, event, target),
        |&source, event, &target| {
            shown.push((walk.tuple(source), event, walk.tuple(target)));
            walk.label(event)
        },
    );
    let labels = edges.iter_mut().flat_map(|edge| &mut edge.labels);
    for (label, sources) in labels.zip(places.of_moves(&shown)) {
        label.sources = sources;
    }
    let nodes = part.nodes.iter().map(|shown| node(walk, shown, places));
    Ok(Graph {
        nodes: nodes.collect(),
        edges,
        complete: part.complete && has_starts,
    })
}

fn focus(walk: &mut Walk) -> Result<Vec<StateId>, Interrupt> {
    let mut nodes = Vec::new();
    if let Some(OnRun { run, window, .. }) = &walk.run {
        for step in window.clone() {
            nodes.push(walk.observer.product.state(run.state(step))?);
        }
    }
    let most = match walk.run {
        Some(_) => STATES_ON_RUN,
        None => STATES_AS_INTRUDER,
    };
    let estimates = walk.estimates.get(walk.window.clone()).unwrap_or_default();
    for estimate in estimates.iter().rev() {
        nodes.extend(Walk::few(estimate, most, |state| walk.is_secret(state)));
    }
    Ok(nodes)
}

fn node(walk: &Walk, shown: &Node<StateId>, places: &Places) -> SystemNode {
    let state = shown.key;
    let tuple = walk.tuple(state);
    let is_in = |states: &[StateId]| states.binary_search(&state).is_ok();
    let mut parts = walk.model.automata.iter().zip(tuple);
    SystemNode {
        state: State {
            sources: places.of_state(tuple),
            ..walk.state(tuple)
        },
        initial: parts.all(|(automaton, own)| automaton.initial.binary_search(own).is_ok()),
        cut: shown.cut,
        possible: walk.estimates.get(walk.now).is_some_and(|now| is_in(now)),
        current: (walk.run.as_ref()).is_some_and(|at| at.run.state(at.step) == tuple),
        exposed: walk.is_secret(state) && walk.revealed().is_some_and(|(_, among)| is_in(among)),
    }
}

/// On a run, its own moves. To the intruder, every move that may have shown the last symbol.
fn taken(walk: &Walk, source: StateId, event: EventId, target: StateId) -> Option<Taken> {
    let Some(OnRun { run, step, .. }) = walk.run else {
        let before = walk.now.checked_sub(1)?;
        let fits = walk.observer.view.symbol(event) == Some(walk.observation[before])
            && walk.estimates[before].binary_search(&source).is_ok();
        return fits.then_some(Taken::Now);
    };
    let ends = (walk.tuple(source), walk.tuple(target));
    let is_move =
        |&at: &usize| run.events[at] == event && (run.state(at), run.state(at + 1)) == ends;
    Taken::latest(step, is_move)
}
