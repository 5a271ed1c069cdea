//! Every notion as one question: is each observation of a secret run also one of a cover?
//! Each side is an automaton over what the intruder sees, given by rules on the system's states.

mod language;
mod pairs;
mod states;

pub(super) use language::LanguageRules;
pub(super) use pairs::PairRules;
pub(super) use states::{Runs, StateRules};

use crate::model::{Check, Notion};

/// The two automata of a check. Checks of one shape differ at most in their window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// The secret runs, and the covers.
    States(Runs, Runs),
    Pairs,
    Language,
}

impl Shape {
    pub(super) const CURRENT: Self = Self::States(Runs::Ending, Runs::Ending);
    pub(super) const DELAYED: Self = Self::States(Runs::MarkedAt, Runs::MarkedAt);
    pub(super) const NEVER: Self = Self::States(Runs::Visiting, Runs::Avoiding);

    pub(super) fn has_mark(self) -> bool {
        matches!(self, Self::States(Runs::MarkedAt, _))
    }
}

/// What a check asks of the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub(super) shape: Shape,
    /// The most observations after the mark.
    pub(super) window: Option<u64>,
    pub(super) intruder: Option<usize>,
    pub(super) secret: Option<usize>,
}

impl Goal {
    pub(super) fn of(check: &Check) -> Self {
        let strong = |secret: Runs| Shape::States(secret, Runs::Avoiding);
        let (shape, window) = match (check.notion, check.strong) {
            (Notion::Ifo, _) => (Shape::Pairs, None),
            (Notion::Lbo, _) => (Shape::Language, None),
            (Notion::Cso | Notion::Kso(0), false) => (Shape::CURRENT, None),
            (Notion::Iso, false) => (Shape::States(Runs::Starting, Runs::Starting), None),
            (Notion::Kso(k), false) => (Shape::DELAYED, Some(k)),
            (Notion::Inso | Notion::KsoMax, false) => (Shape::DELAYED, None),
            (Notion::Cso, true) => (strong(Runs::Ending), None),
            (Notion::Iso, true) => (strong(Runs::Starting), None),
            // Take the last moment from which no run avoids the secret: some run visits it there.
            // So the mark may stand at a visit, and a cover need only avoid the secret from it on.
            (Notion::Kso(k), true) => (
                Shape::States(Runs::MarkedAt, Runs::AvoidingFromMark),
                Some(k),
            ),
            (Notion::Inso | Notion::KsoMax, true) => (Shape::NEVER, None),
        };
        Self {
            shape,
            window,
            intruder: check.intruder,
            secret: check.secret,
        }
    }

    /// Whether `other` is opaque wherever this is, and has a secret run wherever this has.
    pub(super) fn implies(self, other: Self) -> bool {
        let is_wider = self.window.unwrap_or(u64::MAX) >= other.window.unwrap_or(u64::MAX);
        let follows = match (self.shape, other.shape) {
            (own, others) if own == others => is_wider,
            (Shape::DELAYED, Shape::CURRENT) => true,
            (Shape::NEVER, Shape::States(secret, _)) => secret != Runs::Starting,
            _ => false,
        };
        follows && (self.intruder, self.secret) == (other.intruder, other.secret)
    }
}
