//! The search for a word that the left automaton accepts and the right one does not.
//!
//! A node stands for one word: the set of all right states that it reaches, and those left states
//! that it reaches for which no other word is at least as promising.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use multiversion::multiversion;

use super::antichain::Antichain;
use super::buckets::Buckets;
use super::question::Question;
use super::sets::{Set, SetId};
use super::sides::Sides;
use super::strategy::{Direction, Method, Order, Progress, Strategy};
use super::subsets::Subsets;
use super::visited::Visited;
use crate::automata::bitmap::{self, Word};
use crate::automata::nfa::{ABSENT, SILENT};
use crate::automata::rows::Rows;
use crate::automata::{Alphabet, Interrupt, Invariant, Meter, Pair};

#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    label: u32,
    length: u32,
    set: SetId,
    /// Zero where no window is open; else one more than the symbols read in it.
    clock: u32,
}

#[derive(Debug)]
enum Kept {
    Minimal(Antichain),
    All(Visited),
}

#[derive(Debug)]
pub(super) struct Search {
    sides: Arc<Sides>,
    strategy: Strategy,
    alphabet: Alphabet,
    /// The most that a clock may show, where there is a window.
    last_tick: Option<u32>,
    longest: usize,
    subsets: Subsets,
    right_accepting: Vec<Word>,
    nodes: Vec<Node>,
    left_states: Rows<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    kept: Kept,
    pairs: u64,
    /// Each node with its left states that were of use, where an invariant is wanted.
    admitted: Option<Vec<(u32, Vec<u32>)>>,
    /// No shorter word is a counterexample.
    cleared: usize,
    is_cut_short: bool,
    batch: Vec<u32>,
    outgoing: Buckets,
    /// For each left state, the last node that was made for it.
    stamps: Vec<u32>,
}

impl Search {
    pub(super) fn new(
        sides: Arc<Sides>,
        strategy: Strategy,
        alphabet: Alphabet,
        question: &Question,
    ) -> Self {
        let mut right_accepting = vec![0; bitmap::words_for(sides.right.len())];
        for state in sides.right.accepting.ones() {
            bitmap::insert(&mut right_accepting, state as u32);
        }
        // No search holds a word of 2^32 symbols, so a wider window never closes.
        let window = question.window.filter(|_| alphabet.has_mark);
        let last_tick = window.and_then(|window| u32::try_from(window.saturating_add(1)).ok());
        Self {
            strategy,
            alphabet,
            last_tick,
            longest: question.longest_word(alphabet),
            subsets: Subsets::new(&sides.right, alphabet.labels()),
            right_accepting,
            nodes: Vec::new(),
            left_states: Rows::default(),
            queue: BinaryHeap::new(),
            kept: match strategy.method {
                Method::Antichain => Kept::Minimal(Antichain::new(
                    sides.left.len(),
                    sides.right.len(),
                    question.tuning.leaf_size,
                )),
                Method::Subsets | Method::Unary => Kept::All(Visited::new(sides.left.len())),
            },
            pairs: 0,
            admitted: question.wants_invariant.then(Vec::new),
            cleared: 0,
            is_cut_short: false,
            batch: Vec::new(),
            outgoing: Buckets::new(alphabet.labels()),
            stamps: vec![ABSENT; sides.left.len()],
            sides,
        }
    }

    pub(super) fn cleared(&self) -> usize {
        self.cleared
    }

    pub(super) fn counts(&self) -> Vec<(&'static str, u64)> {
        vec![
            ("left states", self.sides.left.len() as u64),
            ("right states", self.sides.right.len() as u64),
            ("sets", self.subsets.sets.len() as u64),
            ("pairs", self.pairs),
        ]
    }

    pub(super) fn invariant(&self) -> Option<Invariant> {
        let pair = |(id, states): &(u32, Vec<u32>)| {
            let mut set = Vec::with_capacity(self.set_of(*id).len());
            self.set_of(*id).for_each(|member| set.push(member));
            Pair {
                states: states.clone(),
                set,
                clock: self.nodes[*id as usize].clock,
            }
        };
        Some(Invariant {
            backward: self.strategy.direction == Direction::Backward,
            pairs: self.admitted.as_ref()?.iter().map(pair).collect(),
            ..self.sides.reductions()
        })
    }

    /// Goes on until the meter shows `until`, or the search ends.
    pub(super) fn advance(&mut self, until: u64, meter: &mut Meter) -> Result<Progress, Interrupt> {
        advance(self, until, meter)
    }

    pub(super) fn start(&mut self) -> Option<Vec<u32>> {
        let in_window = self.last_tick.is_some() && self.strategy.direction == Direction::Backward;
        let set = self.subsets.initial(&self.sides);
        let root = Node {
            parent: ABSENT,
            label: 0,
            length: 0,
            set,
            clock: u32::from(in_window),
        };
        self.batch.clone_from(&self.sides.left.initial);
        self.add(root)
    }

    /// Takes the next node off the queue, and gives it with its left states that are still of use.
    #[inline(always)]
    pub(super) fn admit_next(
        &mut self,
        meter: &mut Meter,
    ) -> Result<Option<(u32, &[u32])>, Interrupt> {
        let Some(Reverse((_, id))) = self.queue.pop() else {
            return Ok(None);
        };
        meter.tick(32)?;
        self.admit(id, meter)?;
        Ok(Some((id, &self.batch)))
    }

    #[inline(always)]
    pub(super) fn expand_from(
        &mut self,
        id: u32,
        states: &[u32],
        meter: &mut Meter,
    ) -> Result<Option<Vec<u32>>, Interrupt> {
        self.batch.clear();
        self.batch.extend(states);
        self.expand(id, meter)
    }

    #[inline(always)]
    pub(super) fn set_of(&self, id: u32) -> Set<'_> {
        self.subsets.sets.get(self.nodes[id as usize].set)
    }

    pub(super) fn word_of(&self, id: u32) -> Vec<u32> {
        self.word(self.nodes[id as usize])
    }

    /// Whether two nodes of opposite searches have few enough symbols after the mark between them.
    pub(super) fn fits_window_with(&self, id: u32, opposite: &Self, other: u32) -> bool {
        let ticks = u64::from(self.nodes[id as usize].clock)
            + u64::from(opposite.nodes[other as usize].clock);
        self.last_tick
            .is_none_or(|last| ticks <= u64::from(last) + 1)
    }

    /// Leaves in `batch` the node's left states, and those a silent move away, that are still of use.
    #[inline(always)]
    fn admit(&mut self, id: u32, meter: &mut Meter) -> Result<(), Interrupt> {
        let (node, sets) = (self.nodes[id as usize], &self.subsets.sets);
        let (sides, set) = (&*self.sides, sets.get(node.set));
        match &mut self.kept {
            Kept::Minimal(antichain) => antichain.focus(sets, node.set, node.clock),
            Kept::All(visited) => visited.focus(node.set, node.clock, meter)?,
        }
        self.batch.clear();
        self.batch.extend(&self.left_states[id as usize]);
        let (mut next, mut admitted) = (0, 0);
        while let Some(&state) = self.batch.get(next) {
            let mut work = 2;
            let is_kept = match &mut self.kept {
                Kept::Minimal(antichain) => antichain.offer(sets, state, &mut work),
                Kept::All(visited) => visited.offer(state, &mut work),
            };
            if is_kept {
                self.batch[admitted] = state;
                admitted += 1;
                let targets = sides.left.silent_targets(state);
                self.batch
                    .extend(targets.filter(|&target| !is_covered(sides, target, set)));
            }
            meter.tick(work)?;
            next += 1;
        }
        self.batch.truncate(admitted);
        self.pairs += admitted as u64;
        if let Some(nodes) = self.admitted.as_mut().filter(|_| admitted > 0) {
            nodes.push((id, self.batch.clone()));
        }
        Ok(())
    }

    /// Adds a node for each label that leaves `batch`.
    #[inline(always)]
    fn expand(&mut self, id: u32, meter: &mut Meter) -> Result<Option<Vec<u32>>, Interrupt> {
        let node = self.nodes[id as usize];
        self.outgoing.clear();
        for &state in &self.batch {
            for edge in self
                .sides
                .left
                .edges(state)
                .iter()
                .take_while(|edge| edge.label != SILENT)
            {
                self.outgoing.push(edge.label, edge.target);
            }
        }
        self.outgoing.labels.sort_unstable();
        for at in 0..self.outgoing.labels.len() {
            let label = self.outgoing.labels[at];
            meter.tick(16 + 3 * self.outgoing.get(label).len())?;
            let Some(clock) = self.clock_after(node.clock, label) else {
                continue;
            };
            let set = self
                .subsets
                .successor(&self.sides, node.set, label, meter)?;
            self.batch.clear();
            self.batch.extend(self.outgoing.get(label));
            let child = Node {
                parent: id,
                label,
                length: node.length + 1,
                set,
                clock,
            };
            if let Some(word) = self.add(child) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn clock_after(&self, clock: u32, label: u32) -> Option<u32> {
        let is_backward = self.strategy.direction == Direction::Backward;
        match self.last_tick {
            None => Some(0),
            Some(_) if Some(label) == self.alphabet.mark() => Some(u32::from(!is_backward)),
            Some(_) if clock == 0 || label >= self.alphabet.counted => Some(clock),
            Some(last) => (clock < last).then(|| clock + 1),
        }
    }

    /// Queues a node whose left states are in `batch`, or gives its word if that is a counterexample.
    #[inline(always)]
    fn add(&mut self, node: Node) -> Option<Vec<u32>> {
        let (id, set) = (self.nodes.len() as u32, self.subsets.sets.get(node.set));
        let (sides, stamps, mut accepts) = (&*self.sides, &mut self.stamps, false);
        self.batch.retain(|&state| {
            accepts |= sides.left_accepting.contains(state as usize);
            !is_covered(sides, state, set)
                && std::mem::replace(&mut stamps[state as usize], id) != id
        });
        if accepts && !set.intersects(&self.right_accepting) {
            return Some(self.word(node));
        }
        if self.batch.is_empty() {
            return None;
        }
        let size = set.len() as u32;
        let (major, minor) = match self.strategy.order {
            Order::Shortest | Order::TwoWay => (node.length, size),
            Order::Smallest => (size, node.length),
            Order::Soonest => (node.clock, size),
        };
        self.queue
            .push(Reverse((u64::from(major) << 32 | u64::from(minor), id)));
        self.nodes.push(node);
        self.left_states.push(self.batch.iter().copied());
        None
    }

    fn word(&self, last: Node) -> Vec<u32> {
        let parent = |node: &Node| self.nodes.get(node.parent as usize).copied();
        let path = std::iter::successors(Some(last), parent).take(last.length as usize);
        let mut word: Vec<u32> = path.map(|node| node.label).collect();
        if self.strategy.direction == Direction::Forward {
            word.reverse();
        }
        word
    }
}

/// Whether one member of the set is known to accept every word that the left state does.
#[inline(always)]
fn is_covered(sides: &Sides, state: u32, set: Set) -> bool {
    let twin = sides.proved_twins[state as usize];
    let simulators = sides
        .simulation
        .as_ref()
        .map(|simulation| simulation.above_left.row(state as usize));
    (twin != ABSENT && set.contains(twin))
        || simulators.is_some_and(|states| set.intersects(states))
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn advance(search: &mut Search, until: u64, meter: &mut Meter) -> Result<Progress, Interrupt> {
    if search.subsets.sets.len() == 0
        && let Some(word) = search.start()
    {
        return Ok(Progress::Found(word));
    }
    while let Some(Reverse((_, id))) = search.queue.pop() {
        let length = search.nodes[id as usize].length as usize;
        meter.tick(32)?;
        if search.strategy.order == Order::Shortest {
            search.cleared = length + 1;
        }
        if length >= search.longest {
            search.is_cut_short = true;
            continue;
        }
        search.admit(id, meter)?;
        if let Some(word) = search.expand(id, meter)? {
            return Ok(Progress::Found(word));
        }
        if meter.work() >= until {
            return Ok(Progress::Running);
        }
    }
    Ok(if search.is_cut_short {
        Progress::NoneShortEnough
    } else {
        Progress::Exhausted
    })
}
