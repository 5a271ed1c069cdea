//! Where the states and the moves of the system are written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scene::Source;
use crate::automata::StateId;
use crate::compile::{Compilation, FileId, Location};

/// A state of a product has a place in each automaton, of which only so many are given.
const MOST_PLACES: usize = 8;

pub(super) struct Places<'a> {
    compilation: &'a Compilation,
    locate: &'a dyn Fn(Location) -> Option<Source>,
}

impl<'a> Places<'a> {
    pub(super) fn new(
        compilation: &'a Compilation,
        locate: &'a dyn Fn(Location) -> Option<Source>,
    ) -> Self {
        Self {
            compilation,
            locate,
        }
    }

    /// The root file's come first, because the editor goes to the first.
    fn sources(&self, mut locations: Vec<Location>) -> Vec<Source> {
        locations.sort_by_key(|location| location.file != FileId::ROOT);
        let first = locations.into_iter().take(MOST_PLACES);
        first.filter_map(self.locate).collect()
    }

    /// Of some slots' states.
    pub(super) fn of_states(&self, states: impl Iterator<Item = (usize, StateId)>) -> Vec<Source> {
        let place = |(slot, state): (usize, StateId)| {
            let automaton = self.compilation.map.automata.get(slot)?;
            automaton.states.get(state.index()).copied()
        };
        self.sources(states.filter_map(place).collect())
    }

    /// The `initial` statements that name some slots' states.
    pub(super) fn of_start(&self, slots: &[usize], tuple: &[StateId]) -> Vec<Source> {
        let place = |&slot: &usize| {
            let mut listed = self.compilation.map.automata.get(slot)?.initial.iter();
            listed.find_map(|&(state, place)| (state == tuple[slot]).then_some(place))
        };
        self.sources(slots.iter().filter_map(place).collect())
    }

    /// By their indices. It reads all the transitions of the automaton, so ask for many at once.
    pub(super) fn of_transitions(
        &self,
        part: usize,
        wanted: &FxHashSet<usize>,
    ) -> FxHashMap<usize, Source> {
        let all = self.compilation.map.automata[part].transitions(&self.compilation.sources);
        let found = all.enumerate().filter(|(index, _)| wanted.contains(index));
        let found = found.take(wanted.len());
        found
            .filter_map(|(index, place)| Some((index, (self.locate)(place.event)?)))
            .collect()
    }
}
