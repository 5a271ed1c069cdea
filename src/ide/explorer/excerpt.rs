//! The part of a graph that is drawn: all of a small one, or else what lies around the position.

use std::hash::Hash;

use super::scene::{Edge, Label, Taken};
use crate::automata::{Budget, Interrupt, Meter};
use crate::engine::excerpt::graph::{self, Extent, Graph};

/// Past this, a picture beside the text is hard to read.
const MOST_NODES: usize = 32;
const MOST_LABELS: usize = 4;
const MOST_WORK: u64 = 3_000_000;

pub(super) type Moves<Key, Letter> = Result<Vec<(Letter, Key)>, Interrupt>;

/// A node whose moves are too many to find is drawn as cut off, and does not spoil the picture.
pub(super) fn select<Key: Clone + Eq + Hash, Letter: Ord>(
    starts: &[Key],
    focus: &[Key],
    mut moves: impl FnMut(&Key, &mut Meter) -> Moves<Key, Letter>,
    budget: &Budget,
) -> Result<Graph<Key, Letter>, Interrupt> {
    let (mut meter, mut given_up) = (budget.meter(), Vec::new());
    let affordable_moves = |key: &Key| {
        if meter.work() <= MOST_WORK || focus.contains(key) {
            match moves(key, &mut meter) {
                Err(Interrupt::Memory) => {}
                other => return other,
            }
        }
        given_up.push(key.clone());
        Ok(Vec::new())
    };
    let most_nodes = MOST_NODES;
    let mut graph = graph::select(starts, &[], Extent { focus, most_nodes }, affordable_moves)?;
    graph.complete &= given_up.is_empty();
    for node in &mut graph.nodes {
        node.cut |= given_up.contains(&node.key);
    }
    Ok(graph)
}

/// The edges, each with its first few labels; the one just taken is always among them.
pub(super) fn labelled<Key, Letter: Copy + Ord>(
    graph: &Graph<Key, Letter>,
    taken: impl Fn(&Key, Letter, &Key) -> Option<Taken>,
    mut label: impl FnMut(&Key, Letter, &Key) -> Label,
) -> Vec<Edge> {
    let edge = |edge: &graph::Edge<Letter>| {
        let (from, to) = (&graph.nodes[edge.source].key, &graph.nodes[edge.target].key);
        let mut shown = edge.labels.clone();
        if shown.len() > MOST_LABELS {
            shown.sort_by_cached_key(|&letter| taken(from, letter, to) != Some(Taken::Now));
            shown.truncate(MOST_LABELS - 1);
            shown.sort_unstable();
        }
        let labels = shown.iter().map(|&letter| Label {
            taken: taken(from, letter, to),
            ..label(from, letter, to)
        });
        Edge {
            source: edge.source,
            target: edge.target,
            labels: labels.collect(),
            more: edge.labels.len() - shown.len(),
        }
    };
    graph.edges.iter().map(edge).collect()
}
