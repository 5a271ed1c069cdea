//! An automaton with every state and move written out, as the paper treats them.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::work::Limits;
use super::{Built, TransformError};
use crate::automata::{EventId, Move, StateId};

/// Each state carries a `T`.
#[derive(Clone, Debug)]
pub(crate) struct Nfa<T> {
    pub(crate) states: Vec<T>,
    pub(crate) initial: Vec<StateId>,
    /// A row for each state. [`Nfa::explore`] and [`Nfa::arranged`] leave the rows sorted.
    pub(crate) moves: Vec<Vec<Move>>,
}

impl<T> Default for Nfa<T> {
    fn default() -> Self {
        Self {
            states: Vec::new(),
            initial: Vec::new(),
            moves: Vec::new(),
        }
    }
}

impl<T> Index<StateId> for Nfa<T> {
    type Output = T;

    fn index(&self, state: StateId) -> &T {
        &self.states[state.index()]
    }
}

impl<T> Nfa<T> {
    pub(crate) fn ids(&self) -> impl Iterator<Item = StateId> + use<T> {
        (0..self.states.len()).map(StateId::new)
    }

    pub(crate) fn transition_count(&self) -> usize {
        self.moves.iter().map(Vec::len).sum()
    }

    /// States and transitions together.
    pub(super) fn size(&self) -> usize {
        self.states.len() + self.transition_count()
    }

    pub(crate) fn moves_from(&self, state: StateId) -> &[Move] {
        &self.moves[state.index()]
    }

    /// Where one event leads. The row must be sorted.
    pub(crate) fn targets(&self, state: StateId, event: EventId) -> impl Iterator<Item = StateId> {
        let row = self.moves_from(state);
        let rest = row[row.partition_point(|step| step.event < event)..].iter();
        rest.map_while(move |step| (step.event == event).then_some(step.target))
    }

    /// As in the paper, there may be several initial states. The rows must be sorted.
    pub(super) fn is_deterministic(&self) -> bool {
        let mut neighbours = self.moves.iter().flat_map(|row| row.windows(2));
        neighbours.all(|pair| pair[0].event != pair[1].event)
    }

    pub(super) fn add_state(&mut self, state: T) -> StateId {
        self.states.push(state);
        self.moves.push(Vec::new());
        StateId::new(self.states.len() - 1)
    }

    pub(super) fn add_move(&mut self, source: StateId, event: EventId, target: StateId) {
        self.moves[source.index()].push(Move { event, target });
    }

    /// The disjoint union, and the number in it of each state of `other`.
    pub(super) fn append(&mut self, other: Self) -> impl Fn(StateId) -> StateId + use<T> {
        let offset = self.states.len();
        let shifted = move |state: StateId| StateId::new(offset + state.index());
        self.states.extend(other.states);
        self.initial.extend(other.initial.into_iter().map(shifted));
        for mut row in other.moves {
            row.iter_mut()
                .for_each(|step| step.target = shifted(step.target));
            self.moves.push(row);
        }
        shifted
    }

    pub(crate) fn map<U>(self, change: impl FnMut(T) -> U) -> Nfa<U> {
        Nfa {
            states: self.states.into_iter().map(change).collect(),
            initial: self.initial,
            moves: self.moves,
        }
    }

    /// For each state, its moves backwards.
    pub(super) fn reversed_moves(&self) -> Vec<Vec<Move>> {
        let mut reversed = vec![Vec::new(); self.states.len()];
        for target in self.ids() {
            for step in self.moves_from(target) {
                reversed[step.target.index()].push(Move { target, ..*step });
            }
        }
        reversed
    }
}

impl<T: Clone> Nfa<T> {
    /// Just these states, in this order.
    pub(super) fn arranged(&self, order: &[StateId]) -> Self {
        let mut renumbered: Vec<Option<StateId>> = vec![None; self.states.len()];
        for (at, state) in order.iter().enumerate() {
            renumbered[state.index()] = Some(StateId::new(at));
        }
        let row = |&state: &StateId| {
            sorted(self.moves_from(state).iter().filter_map(|step| {
                let target = renumbered[step.target.index()]?;
                Some(Move { target, ..*step })
            }))
        };
        let initial = self.initial.iter();
        Self {
            states: order.iter().map(|&state| self[state].clone()).collect(),
            initial: sorted(initial.filter_map(|state| renumbered[state.index()])),
            moves: order.iter().map(row).collect(),
        }
    }

    /// Without the states that no run reaches.
    pub(super) fn reachable(&self) -> Self {
        self.arranged(&closure(&self.moves, self.initial.clone(), |_| true))
    }

    /// Without the states that lie on no run to an accepting one: the paper's non-blocking form.
    pub(super) fn trimmed(&self, accepts: impl Fn(&T) -> bool) -> Self {
        let accepting = self.ids().filter(|&state| accepts(&self[state])).collect();
        let useful = closure(&self.reversed_moves(), accepting, |_| true);
        self.arranged(&useful).reachable()
    }
}

impl<T: Clone + Eq + Hash> Nfa<T> {
    /// All that can be reached from `roots`, breadth first. `initial` has an entry for each root.
    pub(crate) fn explore(
        roots: impl IntoIterator<Item = T>,
        limits: &mut Limits,
        mut successors: impl FnMut(&T, &mut Limits) -> Built<Vec<(EventId, T)>>,
    ) -> Built<Self> {
        let mut found = Numbering::default();
        let numbered = roots.into_iter().map(|root| {
            limits.tick(HASHING_WORK)?;
            Ok(found.number(root))
        });
        let initial = numbered.collect::<Result<_, TransformError>>()?;
        let (mut moves, mut transitions) = (Vec::new(), 0);
        while let Some(state) = found.items.get(moves.len()) {
            let row = sorted(successors(state, limits)?.into_iter().map(|(event, next)| {
                let target = found.number(next);
                Move { event, target }
            }));
            transitions += row.len();
            limits.tick(HASHING_WORK * (row.len() + 1))?;
            limits.admit(found.items.len() + transitions)?;
            moves.push(row);
        }
        Ok(Self {
            states: found.items,
            initial,
            moves,
        })
    }
}

/// What one look-up in a hash table counts for on a meter.
const HASHING_WORK: usize = 8;

/// Numbers distinct values in the order in which they first appear.
pub(super) struct Numbering<T> {
    pub(super) items: Vec<T>,
    /// Each number with its value's hash.
    table: HashTable<(StateId, u64)>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            table: HashTable::new(),
        }
    }
}

impl<T: Eq + Hash> Numbering<T> {
    pub(super) fn number(&mut self, item: T) -> StateId {
        let hash = FxBuildHasher.hash_one(&item);
        let same = |&(id, other): &(StateId, u64)| other == hash && self.items[id.index()] == item;
        if let Some(&(id, _)) = self.table.find(hash, same) {
            return id;
        }
        let id = StateId::new(self.items.len());
        self.items.push(item);
        self.table.insert_unique(hash, (id, hash), |entry| entry.1);
        id
    }
}

/// `states` and all that moves on the events to `follow` reach from them, sorted.
pub(crate) fn closure(
    moves: &[Vec<Move>],
    mut states: Vec<StateId>,
    follow: impl Fn(EventId) -> bool,
) -> Vec<StateId> {
    let mut found = FxHashSet::default();
    states.retain(|&state| found.insert(state));
    let mut next = 0;
    while let Some(state) = states.get(next) {
        for step in &moves[state.index()] {
            if follow(step.event) && found.insert(step.target) {
                states.push(step.target);
            }
        }
        next += 1;
    }
    states.sort_unstable();
    states
}

/// In order, without repeats.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}
