//! The pairs of a left state and a set that a search has kept. A new pair is of no use where a
//! kept one has the same state, a subset, and no more time on its clock.
//!
//! The sets of one state hang in a tree whose forks each ask about one right state. A query skips
//! the branch of sets that hold a state which it lacks, and compares signatures in the leaves.

use multiversion::multiversion;

use super::sets::{Set, SetId, Sets};
use crate::automata::bitmap::{self, BLOCK, Block, Word};
use crate::automata::nfa::ABSENT;

/// A fork must take this share of a leaf aside, or a tree would be a list.
const LEAST_SHARE: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Kept {
    set: SetId,
    clock: u32,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    signature: Block,
    kept: Kept,
}

#[derive(Debug)]
enum Branch {
    Leaf(Vec<Entry>),
    /// The sets without the state are under `first_child`, and those with it under the next node.
    Fork {
        state: u32,
        first_child: u32,
    },
}

#[derive(Debug)]
struct Node {
    /// What the signatures of all sets below have in common.
    common: Block,
    branch: Branch,
}

impl Node {
    fn leaf(entries: Vec<Entry>) -> Self {
        let mut common = [Word::MAX; BLOCK];
        for entry in &entries {
            bitmap::intersect_with(&mut common, &entry.signature);
        }
        Self {
            common,
            branch: Branch::Leaf(entries),
        }
    }
}

/// In a large, easy model most states get one set, which needs no tree.
#[derive(Clone, Copy, Debug)]
struct Root {
    first: Kept,
    tree: u32,
}

#[derive(Debug)]
pub(super) struct Antichain {
    leaf_size: usize,
    roots: Vec<Root>,
    nodes: Vec<Node>,
    query: Entry,
    query_words: Vec<Word>,
    pending: Vec<u32>,
    /// How many sets of a leaf hold each state; all zero between splits.
    tally: Vec<u32>,
}

impl Antichain {
    pub(super) fn new(left_states: usize, right_states: usize, leaf_size: usize) -> Self {
        let kept = Kept {
            set: ABSENT,
            clock: 0,
        };
        Self {
            leaf_size,
            roots: vec![
                Root {
                    first: kept,
                    tree: ABSENT
                };
                left_states
            ],
            nodes: Vec::new(),
            query: Entry {
                signature: [0; BLOCK],
                kept,
            },
            query_words: vec![0; bitmap::words_for(right_states)],
            pending: Vec::new(),
            tally: vec![0; right_states],
        }
    }

    /// Chooses the set and the clock of the pairs that are offered next.
    #[inline(always)]
    pub(super) fn focus(&mut self, sets: &Sets, set: SetId, clock: u32) {
        let words = &mut self.query_words;
        match Some(self.query.kept.set)
            .filter(|&last| last != ABSENT)
            .map(|last| sets.get(last))
        {
            Some(Set::Sparse(members)) => bitmap::clear_members(words, members),
            Some(Set::Dense(_)) | None => words.fill(0),
        }
        match sets.get(set) {
            Set::Sparse(members) => members.iter().for_each(|&state| {
                bitmap::insert(words, state);
            }),
            Set::Dense(dense) => words.copy_from_slice(dense),
        }
        self.query = Entry {
            signature: sets.get(set).signature(),
            kept: Kept { set, clock },
        };
    }

    /// Keeps the pair of `state` and the set in focus, unless it is of no use.
    #[inline(always)]
    pub(super) fn offer(&mut self, sets: &Sets, state: u32, work: &mut usize) -> bool {
        let Root { first, mut tree } = self.roots[state as usize];
        *work += 4;
        if first.set == ABSENT {
            self.roots[state as usize].first = self.query.kept;
            return true;
        }
        if self.subsumes(sets, first) || (tree != ABSENT && tree_subsumes(self, sets, tree, work)) {
            return false;
        }
        if tree == ABSENT {
            tree = self.nodes.len() as u32;
            self.nodes.push(Node::leaf(Vec::new()));
            self.roots[state as usize].tree = tree;
        }
        self.insert(sets, tree as usize, work);
        true
    }

    #[inline(always)]
    fn subsumes(&self, sets: &Sets, kept: Kept) -> bool {
        let query = self.query.kept;
        kept.clock <= query.clock
            && (kept.set == query.set || sets.get(kept.set).is_subset(&self.query_words))
    }

    fn insert(&mut self, sets: &Sets, mut at: usize, work: &mut usize) {
        loop {
            let node = &mut self.nodes[at];
            *work += 6;
            bitmap::intersect_with(&mut node.common, &self.query.signature);
            match &mut node.branch {
                Branch::Fork { state, first_child } => {
                    at = *first_child as usize
                        + usize::from(bitmap::contains(&self.query_words, *state));
                }
                Branch::Leaf(entries) => {
                    entries.push(self.query);
                    // A leaf that would not split well is tried again at twice the size.
                    let leaves = entries.len() / self.leaf_size;
                    if entries.len().is_multiple_of(self.leaf_size) && leaves.is_power_of_two() {
                        self.split(sets, at, work);
                    }
                    return;
                }
            }
        }
    }

    fn split(&mut self, sets: &Sets, at: usize, work: &mut usize) {
        let Branch::Leaf(entries) = &self.nodes[at].branch else {
            return;
        };
        let (tally, states) = (&mut self.tally, &mut self.pending);
        states.clear();
        for entry in entries {
            sets.get(entry.kept.set).for_each(|state| {
                if tally[state as usize] == 0 {
                    states.push(state);
                }
                tally[state as usize] += 1;
                *work += 1;
            });
        }
        let smaller_part = |&state: &u32| {
            let holders = std::mem::take(&mut tally[state as usize]) as usize;
            (holders.min(entries.len() - holders), state)
        };
        let best = states.iter().map(smaller_part).max();
        let Some((_, state)) = best.filter(|(part, _)| part * LEAST_SHARE >= entries.len()) else {
            return;
        };
        let (with, without) = entries
            .iter()
            .partition(|entry| sets.get(entry.kept.set).contains(state));
        let first_child = self.nodes.len() as u32;
        self.nodes[at].branch = Branch::Fork { state, first_child };
        self.nodes.extend([Node::leaf(without), Node::leaf(with)]);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn tree_subsumes(antichain: &mut Antichain, sets: &Sets, root: u32, work: &mut usize) -> bool {
    let signature = antichain.query.signature;
    antichain.pending.clear();
    antichain.pending.push(root);
    while let Some(at) = antichain.pending.pop() {
        let node = &antichain.nodes[at as usize];
        *work += 6;
        if !bitmap::block_is_subset(&node.common, &signature) {
            continue;
        }
        match &node.branch {
            &Branch::Fork { state, first_child } => {
                antichain.pending.push(first_child);
                if bitmap::contains(&antichain.query_words, state) {
                    antichain.pending.push(first_child + 1);
                }
            }
            Branch::Leaf(entries) => {
                *work += 8 + entries.len() / 2;
                for entry in entries {
                    if bitmap::block_is_subset(&entry.signature, &signature) {
                        *work += 4;
                        if antichain.subsumes(sets, entry.kept) {
                            return true;
                        }
                    }
                }
            }
        }
    }
    false
}
