//! What the pictures of automata and of the observer share.

use super::scene::{Edge, Label, Taken};
use crate::engine::excerpt::graph::{self, Graph};

/// Past this, a picture beside the text is hard to read.
pub(super) const MOST_NODES: usize = 32;
const MOST_LABELS: usize = 4;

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
