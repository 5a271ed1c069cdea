//! States with two indices, `cell[x,y]`, as places on a grid: x runs across and y down.

use std::collections::BTreeSet;

use crate::automata::Automaton;
use crate::syntax::split_indexed;

/// A grid needs no layout and stays legible, so far more of it is drawn than of another graph.
const MOST_CELLS: usize = 900;
const EDGES_PER_CELL: usize = 9;
/// Past this, edges hide the nodes and the layout takes long.
const EDGES_PER_NODE: usize = 2;
const LEAST_CELLS: usize = 4;

fn indices(name: &str) -> Option<(&str, [i64; 2])> {
    let (stem, indices) = split_indexed(name)?;
    Some((stem, indices.try_into().ok()?))
}

/// Whether most of its states have two indices.
pub(crate) fn is_grid(automaton: &Automaton) -> bool {
    let cells = automaton.states.iter().filter_map(indices).count();
    cells >= LEAST_CELLS && 2 * cells > automaton.states.len()
}

/// The most nodes and edges to draw.
pub(crate) fn room(is_grid: bool, asked: Option<usize>, usual: usize) -> (usize, usize) {
    let (nodes, edges) = match is_grid {
        true => (asked.unwrap_or(MOST_CELLS), EDGES_PER_CELL),
        false => (asked.unwrap_or(usual), EDGES_PER_NODE),
    };
    (nodes, nodes.saturating_mul(edges))
}

/// A column and a row for each name. Families stand side by side, and other states below them.
pub(crate) fn cells(names: &[&str]) -> Vec<[usize; 2]> {
    let placed: Vec<_> = names.iter().map(|name| indices(name)).collect();
    let all = || placed.iter().flatten();
    let columns = Vec::from_iter(BTreeSet::from_iter(all().map(|(stem, at)| (*stem, at[0]))));
    let rows = Vec::from_iter(BTreeSet::from_iter(all().map(|(_, at)| at[1])));
    let (width, mut others) = (columns.len().max(1), 0);
    let cell = |place: &Option<(&str, [i64; 2])>| match *place {
        Some((stem, [x, y])) => [
            columns.partition_point(|&column| column < (stem, x)),
            rows.partition_point(|&row| row < y),
        ],
        None => {
            others += 1;
            [(others - 1) % width, rows.len() + (others - 1) / width]
        }
    };
    placed.iter().map(cell).collect()
}
