//! The intruder's estimates along one observation, as a report is handed them.

use smallvec::SmallVec;

use crate::automata::{EventId, Interrupt, StateId, SymbolId};
use crate::model::{Role, StateExpr};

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
    pub(crate) fn note(self) -> String {
        format!("the estimates are left out: {self}")
    }
}

/// The states that fit what was seen and agree on [`Timeline::slots`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    /// One for each of those slots.
    pub(crate) values: SmallVec<[StateId; 4]>,
    /// Secret if they all are, and non-secret if one is.
    pub(crate) role: Role,
}

/// The last run that could cover for the secret, and why it does so no longer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LastCover {
    /// The number of symbols that it has shown.
    pub(crate) at: usize,
    /// Where it is then.
    pub(crate) tuple: Vec<StateId>,
    /// `None` where it can show the next symbol, but not without meeting the secret.
    pub(crate) blocked: Option<Blocked>,
}

/// What keeps a run from an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Blocked {
    pub(crate) event: EventId,
    /// One that cannot take part in the event, and its state.
    pub(crate) automaton: usize,
    pub(crate) state: StateId,
    /// Where that has transitions on the event: the index of one, and the part of its guard that fails.
    pub(crate) guard: Option<(usize, StateExpr)>,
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
    /// The automata and variables that are shown, sorted.
    pub(crate) slots: Vec<usize>,
    /// Where the system is too large: the slots that were followed, with the rest allowing anything.
    /// The estimates then hold all that the true ones do, and perhaps more.
    pub(crate) part: Option<Vec<usize>>,
    pub(crate) column: Option<Column>,
    /// Those worth showing, in order. The last ends what some run shows of the observation.
    pub(crate) moments: Vec<Moment>,
    /// Where the system may have started, judged by all that was seen.
    pub(crate) initial: Vec<Candidate>,
    /// Where no run shows the next symbol: those that some run does.
    pub(crate) instead: Option<Vec<SymbolId>>,
}

/// What explains a leak.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub(crate) timeline: Timeline,
    /// Of a product: as much of the secret as the leak gives away.
    pub(crate) secret: Option<StateExpr>,
    pub(crate) last_cover: Option<LastCover>,
}

impl Moment {
    /// The estimate that the last column shows.
    pub(crate) fn sharpest(&self) -> &[Candidate] {
        self.beside.as_ref().unwrap_or(&self.current)
    }
}

/// Whether an intruder with this estimate can rule out all that is non-secret.
pub(crate) fn exposes(estimate: &[Candidate]) -> bool {
    estimate.iter().any(|it| it.role.secret) && !estimate.iter().any(|it| it.role.nonsecret)
}

impl Timeline {
    pub(crate) fn end(&self) -> &Moment {
        &self.moments[self.moments.len() - 1]
    }
}
