//! What a check answers.

use crate::automata::{EventId, Interrupt, StateId, SymbolId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    pub(crate) stats: Stats,
    /// For "unknown", where the engine can tell.
    pub(crate) obstacle: Option<Obstacle>,
}

/// What was too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The system has this many states or fewer, but the intruder's estimates of it are too many.
    Estimates { states: usize },
    /// The product has more states than this, and no rule for products applies: the secret is a
    /// language or pairs, or guards tie too many values together.
    Unsplit { states: usize },
    /// So many automata and variables matter, and the largest neighbourhood that was tried, of
    /// this many, did not settle it.
    Entangled { parts: usize, neighbourhood: usize },
    /// The search found no leak, and the limit came before its proof had been checked.
    Proof,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Opaque {
        /// It holds only because no secret run exists.
        vacuous: bool,
    },
    Leak(Witness),
    Unknown {
        limit: Limit,
        /// No shorter observation leaks.
        safe_below: usize,
    },
}

/// What ended a check before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// It took too long.
    Time,
    /// The process grew too large.
    Memory,
}

impl Limit {
    /// Cancelling is no limit: a cancelled check has no verdict.
    pub(crate) fn of(interrupt: Interrupt) -> Result<Self, CheckError> {
        match interrupt {
            Interrupt::Cancelled => Err(CheckError::Cancelled),
            Interrupt::Time => Ok(Self::Time),
            Interrupt::Memory => Ok(Self::Memory),
        }
    }
}

impl Verdict {
    /// The verdict of a check that was interrupted.
    pub(crate) fn unknown(interrupt: Interrupt, safe_below: usize) -> Result<Self, CheckError> {
        Limit::of(interrupt).map(|limit| Self::Unknown { limit, safe_below })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Witness {
    pub(crate) observation: Vec<SymbolId>,
    /// For weak `kso` and `inso`, the observations before the secret state; elsewhere all of them.
    pub(crate) secret_at: usize,
    /// False only where a limit, or a bound on work, ended the search for a shorter one.
    pub(crate) shortest: bool,
    /// For `kso max`, the least K that leaks; the witness is a shortest one for that K.
    pub(crate) leaks_from_k: Option<u64>,
    pub(crate) run: Run,
    /// The index in `run` of the state that makes the run secret: the first for `iso`, the last for
    /// `cso`, `ifo` and `lbo`, and the secret state that is given away for the others.
    pub(crate) secret_step: usize,
    /// Sorted slots that leave no cover even if all others allow anything. Empty where the product
    /// was listed, so that it is not known which matter.
    pub(crate) scope: Vec<usize>,
}

impl Witness {
    /// What a search says, before its replay has found the run.
    pub(crate) fn claimed(observation: Vec<SymbolId>, secret_at: usize, shortest: bool) -> Self {
        Self {
            observation,
            secret_at,
            shortest,
            ..Self::default()
        }
    }

    /// The observations after the secret moment.
    pub(crate) fn delay(&self) -> u64 {
        (self.observation.len() - self.secret_at) as u64
    }
}

/// A run of the system, silent events included.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) events: Vec<EventId>,
    /// One state for each automaton, before the first event and after each.
    pub(crate) tuples: Vec<StateId>,
}

impl Run {
    /// The state of each automaton after `step` events.
    pub(crate) fn state(&self, step: usize) -> &[StateId] {
        let width = self.tuples.len() / (self.events.len() + 1);
        &self.tuples[step * width..][..width]
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = &[StateId]> {
        (0..=self.events.len()).map(|step| self.state(step))
    }
}

/// Why a check is opaque, as its proof has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub(crate) ground: Ground,
    /// The automata and variables that the proof needs, sorted.
    pub(crate) slots: Vec<usize>,
    /// How the cover of one secret run differs from it, where a short search finds one.
    pub(crate) alibi: Option<Alibi>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    /// Every estimate was gone through.
    Estimates,
    /// The slots keep the secret, even if all that they share with the others is seen.
    Neighbourhoods,
    /// Every run has a twin that looks the same, step by step.
    Lockstep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alibi {
    /// The cover takes one event where the secret run takes another.
    Instead { secret: EventId, cover: EventId },
    /// It does without this event of the secret run.
    Without(EventId),
    /// It has this state, or value, in a slot of the secret.
    Elsewhere { slot: usize, state: StateId },
}

/// How the answer was found, for `--stats`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stats {
    pub(crate) strategy: String,
    /// What was built or explored, and how much of it: `("pairs", 12)`.
    pub(crate) counts: Vec<(&'static str, u64)>,
    /// The slots from which a rule for products decided, sorted.
    pub(crate) slots: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum CheckError {
    #[error("the check was cancelled")]
    Cancelled,
    #[error("the search found a leak that its replay does not confirm, which is a bug in desc")]
    Unconfirmed,
    #[error("the search found no leak, but its proof fails to check, which is a bug in desc")]
    Unproved,
}
