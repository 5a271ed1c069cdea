//! What every way to decide a goal has in common.

use crate::automata::inclusion::{self, Question};
use crate::automata::{Budget, Interrupt, SymbolId};
use crate::model::{CheckError, Obstacle, Stats, Verdict, Witness};
use crate::proof::Argument;

/// Sizes and bounds on counted work, on which no verdict depends. A unit is a few nanoseconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    pub(super) kernel: inclusion::Tuning,
    /// The states that are unfolded before the first search, beyond a few copies of the model's.
    /// More come from a product or a complement, and may be too many to build before searching.
    pub(super) eager_states: Option<usize>,
    /// What each strategy may spend in the first round.
    pub(super) first_effort: u64,
    /// A shorter turn is not worth a thread.
    pub(super) effort_for_a_thread: u64,
    /// A product with no more tuples than this is most likely best listed.
    pub(super) small_product: f64,
    /// A neighbourhood tries to do without most initial states of a part that has so many.
    pub(super) many_starts: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            kernel: inclusion::Tuning::default(),
            eager_states: Some(4096),
            first_effort: 500_000,
            effort_for_a_thread: 1_000_000,
            small_product: 1e6,
            many_starts: 12,
        }
    }
}

/// One turn of a strategy.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn<'b> {
    pub(super) budget: &'b Budget,
    /// Its effort is for this turn. With `longest`, a leak is known and a shortest one is wanted.
    pub(super) question: Question,
}

pub(super) trait Strategy: Send {
    /// "Unknown" for time asks for another turn with more effort, and for memory, for none. A leak
    /// is yet to be replayed.
    fn attempt(&mut self, turn: Turn) -> Result<Attempt, CheckError>;
}

#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) verdict: Verdict,
    pub(super) stats: Stats,
    pub(super) obstacle: Option<Obstacle>,
    /// For "opaque". Without any, the kernel finds an invariant of the model when one is wanted.
    pub(super) evidence: Option<Evidence>,
}

#[derive(Clone, Debug)]
pub(super) enum Evidence {
    /// This search of the model ends, and can be asked for its invariant.
    Search(inclusion::Strategy),
    /// Of the simplified network.
    Argument(Argument),
}

impl Attempt {
    pub(super) fn new(verdict: Verdict, strategy: &str) -> Self {
        let stats = Stats {
            strategy: strategy.to_owned(),
            ..Stats::default()
        };
        Self {
            verdict,
            stats,
            obstacle: None,
            evidence: None,
        }
    }

    pub(super) fn interrupted(interrupt: Interrupt, safe_below: usize) -> Result<Self, CheckError> {
        Ok(Self::new(Verdict::unknown(interrupt, safe_below)?, "none"))
    }

    /// The strategy has nothing to say, however long it is given.
    pub(super) fn declined() -> Result<Self, CheckError> {
        Self::interrupted(Interrupt::Memory, 0)
    }

    /// Whether a secret run exists is settled later.
    pub(super) fn proved(argument: Argument, strategy: &str) -> Self {
        let evidence = Some(Evidence::Argument(argument));
        Self {
            evidence,
            ..Self::new(Verdict::Opaque { vacuous: false }, strategy)
        }
    }
}

/// The leak that a word of labels stands for.
pub(super) fn leak_of_word(mut word: Vec<u32>, mark: Option<u32>, is_shortest: bool) -> Witness {
    let marked_at = word.iter().position(|&label| Some(label) == mark);
    marked_at.map(|at| word.remove(at));
    let secret_at = marked_at.unwrap_or(word.len());
    let is_shortest = is_shortest || word.is_empty();
    Witness::claimed(
        word.into_iter().map(SymbolId).collect(),
        secret_at,
        is_shortest,
    )
}
