//! What the kernel is asked, and what it answers.

use std::num::NonZero;

use super::strategy::{Method, Order, Strategy};
use crate::automata::{Alphabet, Interrupt, Invariant};

/// Sizes and delays that change the speed alone. Tests shrink them, to reach all code with small
/// automata.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The work that a strategy does at least before another gets its turn.
    pub(crate) least_slice: u64,
    /// Starting a thread costs about as much as this.
    pub(crate) time_before_threads: u64,
    /// Small automata count as this large, so that they end in the first pass.
    pub(crate) least_pass: u64,
    /// The sets in a leaf of an antichain's tree.
    pub(crate) leaf_size: usize,
    /// The nodes that a two-way search compares with another at once: at most 256, a block's bits.
    pub(crate) nodes_at_once: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            least_slice: 20_000,
            time_before_threads: 300_000,
            least_pass: 1_000,
            leaf_size: 48,
            nodes_at_once: 256,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Question {
    /// Only words with at most this many counted symbols after the mark matter.
    pub(crate) window: Option<u64>,
    /// Longer words need not be looked at, and a counterexample is to be a shortest one.
    pub(crate) longest: Option<usize>,
    /// The counted work after which each strategy gives up.
    pub(crate) effort: Option<u64>,
    pub(crate) wants_invariant: bool,
    /// All cores by default. The answer does not depend on it.
    pub(crate) threads: Option<NonZero<usize>>,
    /// One strategy in place of the portfolio, where it suits the question.
    pub(crate) only: Option<Strategy>,
    pub(crate) tuning: Tuning,
}

impl Question {
    pub(super) fn longest_word(&self, alphabet: Alphabet) -> usize {
        let mark = usize::from(alphabet.has_mark);
        self.longest.map_or(usize::MAX, |symbols| symbols + mark)
    }

    pub(crate) fn threads(&self) -> usize {
        let threads = self
            .threads
            .or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZero::get)
    }

    pub(super) fn suits(&self, strategy: Strategy, alphabet: Alphabet) -> bool {
        let method_suits =
            strategy.method != Method::Unary || (alphabet.symbols == 1 && !alphabet.has_mark);
        // Out of the order of length, a word that is too long could subsume one that is not.
        let order_suits = match strategy.order {
            Order::Shortest | Order::TwoWay => true,
            Order::Smallest => self.longest.is_none(),
            Order::Soonest => self.longest.is_none() && self.window.is_some(),
        };
        method_suits && order_suits
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// With the invariant that shows it, where the question wants one.
    Included(Option<Box<Invariant>>),
    Counterexample {
        word: Vec<u32>,
        is_shortest: bool,
    },
    /// Without an interrupt, the question's own `longest` or `effort` ended the search.
    Undecided {
        /// No counterexample has fewer symbols.
        cleared: usize,
        interrupt: Option<Interrupt>,
    },
}

/// An answer, and how it was found.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub(crate) answer: Answer,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) counts: Vec<(&'static str, u64)>,
}

impl Decision {
    pub(crate) fn undecided(cleared: usize, interrupt: Option<Interrupt>) -> Self {
        Self {
            answer: Answer::Undecided { cleared, interrupt },
            strategy: None,
            counts: Vec::new(),
        }
    }
}
