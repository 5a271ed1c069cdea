//! An automaton's transitions, by their sources.

use crate::automata::Transition;

/// The indices of each state's transitions, in the order of the text.
pub(super) struct Outgoing {
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Outgoing {
    pub(super) fn new(transitions: &[Transition], states: usize) -> Self {
        let mut starts = vec![0; states + 1];
        transitions
            .iter()
            .for_each(|transition| starts[transition.source.index()] += 1);
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        let mut indices = vec![0; transitions.len()];
        for (index, transition) in transitions.iter().enumerate().rev() {
            let start = &mut starts[transition.source.index()];
            *start -= 1;
            indices[*start as usize] = index as u32;
        }
        Self { starts, indices }
    }

    pub(super) fn of(&self, state: usize) -> &[u32] {
        &self.indices[self.starts[state] as usize..self.starts[state + 1] as usize]
    }
}
