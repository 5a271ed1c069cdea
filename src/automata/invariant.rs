//! Evidence that every word of one automaton, the *left*, is a word of another, the *right*.

use serde::{Deserialize, Serialize};

/// The fields apply in their order, each to the automata as the earlier ones left them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Invariant {
    /// Both automata are read from the end.
    pub(crate) backward: bool,
    /// Each state takes over the edges of those that it reaches silently.
    pub(crate) skips_silent: bool,
    /// For the states of each automaton, a new number. Those that share one are merged.
    pub(crate) classes: Option<[Vec<u32>; 2]>,
    /// For the first left states, right states that simulate each; sorted.
    pub(crate) left_simulators: Vec<Vec<u32>>,
    /// The same, for the first right states.
    pub(crate) right_simulators: Vec<Vec<u32>>,
    pub(crate) pairs: Vec<Pair>,
}

/// Each word of each of the left `states` is a word of one of the right states in `set`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pair {
    pub(crate) states: Vec<u32>,
    /// Sorted.
    pub(crate) set: Vec<u32>,
    /// Zero where no window is open; else one more than the steps taken in it.
    pub(crate) clock: u32,
}
