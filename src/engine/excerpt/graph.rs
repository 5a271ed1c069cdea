//! Which nodes and edges to show. A graph that fits is shown whole and numbered the same whatever
//! the focus; of a larger one, the focus and what follows it most closely.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::automata::{Estimate, EventId, Interrupt, Meter, Observer, Product, StateId, SymbolId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph<Key, Label> {
    pub(crate) nodes: Vec<Node<Key>>,
    /// Sorted, and one for each pair of nodes: parallel moves are merged.
    pub(crate) edges: Vec<Edge<Label>>,
    /// False where this is only a part.
    pub(crate) complete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node<Key> {
    /// A state of the product, or an estimate.
    pub(crate) key: Key,
    pub(crate) initial: bool,
    /// It has a move to a node that is not shown.
    pub(crate) cut: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edge<Label> {
    /// An index into [`Graph::nodes`].
    pub(crate) source: usize,
    pub(crate) target: usize,
    /// Sorted.
    pub(crate) labels: Vec<Label>,
}

/// What a graph may hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent<'f, Key> {
    /// What matters most comes first. With none, the start is the focus.
    pub(crate) focus: &'f [Key],
    pub(crate) most_nodes: usize,
    pub(crate) most_edges: usize,
}

pub(crate) fn system(
    product: &mut Product,
    extent: Extent<StateId>,
    meter: &mut Meter,
) -> Result<Graph<StateId, EventId>, Interrupt> {
    // Variables can give a system more initial states than can be listed.
    let mut probe = (product.clone()).with_state_limit(product.len() + extent.most_nodes);
    let initial = match probe.initial(meter) {
        Err(Interrupt::Memory) => {
            let found = (product.len()..probe.len()).map(|at| probe.tuple(StateId::new(at)));
            let found = found.map(|tuple| product.state(tuple));
            found.collect::<Result<_, _>>()?
        }
        _ => product.initial(meter)?,
    };
    select(&initial, &[], extent, |&state| {
        let moves = product.moves(state, meter)?.iter();
        Ok(moves.map(|step| (step.event, step.target)).collect())
    })
}

/// The system without its silent moves: an edge stands for one symbol with any of them around it.
pub(crate) fn projected(
    observer: &mut Observer,
    extent: Extent<StateId>,
    meter: &mut Meter,
) -> Result<Graph<StateId, SymbolId>, Interrupt> {
    let initial = observer.start(meter)?;
    select(&initial, &[], extent, |&state| {
        let closure = observer.close(vec![state], meter)?;
        let mut moves = Vec::new();
        for symbol in observer.next_symbols(&closure, meter)? {
            let targets = observer.after(&closure, symbol, meter)?;
            moves.extend(targets.into_iter().map(|target| (symbol, target)));
        }
        Ok(moves)
    })
}

/// The estimates, and the symbols that lead from one to another.
pub(crate) fn observer(
    observer: &mut Observer,
    extent: Extent<Estimate>,
    meter: &mut Meter,
) -> Result<Graph<Estimate, SymbolId>, Interrupt> {
    let initial = [observer.start(meter)?];
    select(&initial, &[], extent, |estimate| {
        let symbols = observer.next_symbols(estimate, meter)?.into_iter();
        let step = |symbol| Ok((symbol, observer.after(estimate, symbol, meter)?));
        symbols.map(step).collect()
    })
}

/// The part to show of any graph that `moves` spans. `others` are shown even if nothing leads there.
pub(crate) fn select<Key: Clone + Eq + Hash, Label: Ord>(
    initial: &[Key],
    others: &[Key],
    Extent {
        focus,
        most_nodes,
        most_edges,
    }: Extent<Key>,
    mut moves: impl FnMut(&Key) -> Result<Vec<(Label, Key)>, Interrupt>,
) -> Result<Graph<Key, Label>, Interrupt> {
    let mut graph = spread(initial.iter().chain(others), most_nodes, &mut moves)?;
    graph.thin(1, most_edges);
    if !graph.complete && !focus.is_empty() {
        graph = spread(focus.iter(), most_nodes, &mut moves)?;
        let focused = graph
            .nodes
            .iter()
            .take_while(|node| focus.contains(&node.key));
        graph.thin(focused.count(), most_edges);
        graph.complete = false;
    }
    for node in &mut graph.nodes {
        node.initial = initial.contains(&node.key);
    }
    Ok(graph)
}

/// Breadth first from `seeds`, up to `most` nodes.
fn spread<'k, Key: Clone + Eq + Hash + 'k, Label: Ord>(
    seeds: impl Iterator<Item = &'k Key>,
    most: usize,
    moves: &mut impl FnMut(&Key) -> Result<Vec<(Label, Key)>, Interrupt>,
) -> Result<Graph<Key, Label>, Interrupt> {
    let mut numbers = FxHashMap::<Key, usize>::default();
    let mut complete = true;
    let mut number = |key: &Key, nodes: &mut Vec<Node<Key>>| {
        if !numbers.contains_key(key) && nodes.len() < most {
            numbers.insert(key.clone(), nodes.len());
            nodes.push(Node {
                key: key.clone(),
                initial: false,
                cut: false,
            });
        }
        let found = numbers.get(key).copied();
        complete &= found.is_some();
        found
    };
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for seed in seeds {
        number(seed, &mut nodes);
    }
    let mut source = 0;
    while source < nodes.len() {
        let mut merged = BTreeMap::<usize, Vec<Label>>::new();
        for (label, key) in moves(&nodes[source].key)? {
            match number(&key, &mut nodes) {
                Some(target) => merged.entry(target).or_default().push(label),
                None => nodes[source].cut = true,
            }
        }
        edges.extend(merged.into_iter().map(|(target, labels)| Edge {
            source,
            target,
            labels,
        }));
        source += 1;
    }
    Ok(Graph {
        nodes,
        edges,
        complete,
    })
}

impl<Key, Label> Graph<Key, Label> {
    /// Drops the last nodes until at most `most_edges` are left, but keeps `least_nodes`.
    fn thin(&mut self, least_nodes: usize, most_edges: usize) {
        let later_end = |edge: &Edge<Label>| edge.source.max(edge.target);
        let mut ends: Vec<usize> = self.edges.iter().map(later_end).collect();
        ends.sort_unstable();
        let kept = ends.get(most_edges).map(|&first| first.max(least_nodes));
        let Some(kept) = kept.filter(|&kept| kept < self.nodes.len()) else {
            return;
        };
        for edge in self.edges.iter().filter(|edge| edge.target >= kept) {
            self.nodes[edge.source].cut = true;
        }
        self.edges.retain(|edge| later_end(edge) < kept);
        self.nodes.truncate(kept);
        self.complete = false;
    }
}
