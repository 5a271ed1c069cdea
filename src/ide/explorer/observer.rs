//! The picture of the observer.

use super::excerpt::{self, MOST_NODES};
use super::scene::{Graph, Label, ObserverNode, Taken};
use super::walk::{Walk, few};
use crate::automata::{Budget, Estimate, Interrupt, Meter, Observer, StateId, SymbolId};
use crate::engine::excerpt::graph::{self, Extent, Node};
use crate::model::Notion;
use crate::report::dot::grid;
use crate::report::words;

const MOST_STATES: usize = 6;
const MOST_WORK: u64 = 3_000_000;
const LONGEST_OBSERVATION: usize = 500;

pub(super) fn graph(walk: &mut Walk, budget: &Budget) -> Result<Graph<ObserverNode>, Interrupt> {
    let starts = walk.estimates.get(..1).unwrap_or_default();
    let focus = walk.estimates.get(walk.window.clone()).unwrap_or_default();
    let (most_nodes, most_edges) = grid::room(false, None, MOST_NODES);
    let (mut meter, mut given_up) = (budget.meter(), Vec::new());
    // An estimate whose moves are too many to find is drawn as cut off, and spoils no picture.
    let affordable_moves = |estimate: &Estimate| {
        if meter.work() <= MOST_WORK || focus.contains(estimate) {
            return moves(&mut walk.observer, estimate, &mut meter);
        }
        given_up.push(estimate.clone());
        Ok(Vec::new())
    };
    let extent = Extent {
        focus,
        most_nodes,
        most_edges,
    };
    let mut part = graph::select(starts, &[], extent, affordable_moves)?;
    part.complete &= given_up.is_empty();
    for node in &mut part.nodes {
        node.cut |= given_up.contains(&node.key);
    }

    let walk = &*walk;
    let edges = excerpt::labelled(
        &part,
        |source, symbol, _| {
            let is_move =
                |&at: &usize| walk.observation[at] == symbol && walk.estimates[at] == *source;
            let at = (walk.now.saturating_sub(Taken::MEMORY)..walk.now).rfind(is_move)?;
            Some(Taken::at(at, walk.now))
        },
        |_, symbol, _| Label {
            name: words::symbol_name(walk.observer.view, symbol),
            ..Label::default()
        },
    );
    let nodes = part.nodes.iter().zip(observations(walk, &part));
    let nodes = nodes.map(|(shown, observation)| node(walk, shown, observation));
    Ok(Graph {
        nodes: nodes.collect(),
        edges,
        complete: part.complete && !walk.estimates.is_empty(),
    })
}

fn moves(
    observer: &mut Observer,
    estimate: &[StateId],
    meter: &mut Meter,
) -> Result<Vec<(SymbolId, Estimate)>, Interrupt> {
    let symbols = observer.next_symbols(estimate, meter)?.into_iter();
    let follow = |symbol: SymbolId| Ok((symbol, observer.after(estimate, symbol, meter)?));
    symbols.map(follow).collect()
}

fn node(walk: &Walk, shown: &Node<Estimate>, observation: Option<Vec<SymbolId>>) -> ObserverNode {
    let estimate = &shown.key;
    let states = few(estimate.clone(), MOST_STATES, |&state| {
        walk.role(state).secret
    });
    let current = *estimate == walk.estimates[walk.now];
    ObserverNode {
        states: states
            .iter()
            .map(|&it| walk.state(&walk.subject, walk.tuple(it), walk.role(it)))
            .collect(),
        size: estimate.len(),
        initial: shown.initial,
        cut: shown.cut,
        current,
        exposed: (current && walk.leak.is_some()) || always_exposes(walk, estimate),
        observation: observation.map(|symbols| walk.spelt(&symbols)),
    }
}

/// Whether an estimate gives the secret away, whatever observation leads to it.
fn always_exposes(walk: &Walk, estimate: &[StateId]) -> bool {
    let roles = || estimate.iter().map(|&state| walk.role(state));
    walk.check.notion != Notion::Iso
        && roles().any(|role| role.secret)
        && !roles().any(|role| role.nonsecret)
}

/// An observation for each node: the walk's own where it passes, and from there along the edges,
/// which are in the order of a breadth-first search.
fn observations(
    walk: &Walk,
    part: &graph::Graph<Estimate, SymbolId>,
) -> Vec<Option<Vec<SymbolId>>> {
    let walked = |node: &Node<Estimate>| {
        let mut early = walk.estimates.iter().take(LONGEST_OBSERVATION);
        let moment = early.position(|estimate| *estimate == node.key)?;
        Some(walk.observation[..moment].to_vec())
    };
    let mut found: Vec<Option<Vec<SymbolId>>> = part.nodes.iter().map(walked).collect();
    for edge in &part.edges {
        if let (Some(before), None) = (&found[edge.source], &found[edge.target]) {
            found[edge.target] = Some([before, &edge.labels[..1]].concat());
        }
    }
    found
}
