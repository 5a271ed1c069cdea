//! The intruder's estimates along one observation, as a report is handed them.

use smallvec::SmallVec;

use crate::automata::{Interrupt, StateId, SymbolId};
use crate::model::Role;

/// Why there are no estimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LeftOut {
    #[error("the observation is too long")]
    TooLong,
    #[error("they are too large")]
    TooLarge,
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
}

impl LeftOut {
    pub(super) fn note(self) -> String {
        format!("the estimates are left out: {self}")
    }
}

/// A state that fits what was seen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    pub(crate) tuple: SmallVec<[StateId; 4]>,
    pub(crate) role: Role,
}

/// What stands beside the current estimate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    Hindsight,
    Starts,
    /// The runs that met no secret, from a moment on.
    Avoiding(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    /// The number of symbols seen.
    pub(crate) at: usize,
    pub(crate) current: Vec<Candidate>,
    pub(crate) beside: Option<Vec<Candidate>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Timeline {
    pub(crate) column: Option<Column>,
    /// Those worth showing, in order. The last ends what some run shows of the observation.
    pub(crate) moments: Vec<Moment>,
    /// Where the system may have started, judged by all that was seen.
    pub(crate) initial: Vec<Candidate>,
    /// Where no run shows the next symbol: those that some run does.
    pub(crate) instead: Option<Vec<SymbolId>>,
}

impl Timeline {
    pub(super) fn end(&self) -> &Moment {
        &self.moments[self.moments.len() - 1]
    }
}
