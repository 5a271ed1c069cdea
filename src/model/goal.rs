//! Every notion as one question: is each observation of a secret run also one of a cover?

use serde::{Deserialize, Serialize};

use super::{Check, Notion, Side};
use crate::automata::{Alphabet, View};

/// A set of runs, by what they do in the *chosen* states: the secret ones on the secret side, and
/// the non-secret ones on the side of the cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Runs {
    Ending,
    Starting,
    Visiting,
    /// Visiting, with the mark read at that moment.
    MarkedAt,
    /// Never leaving them, and so avoiding the secret.
    Avoiding,
    /// The same, from the observation before the mark on.
    AvoidingFromMark,
}

/// The two automata of a check. Checks of one shape differ at most in their window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Shape {
    /// The secret runs, and the covers.
    States(Runs, Runs),
    Pairs,
    Language,
}

impl Shape {
    pub(crate) const CURRENT: Self = Self::States(Runs::Ending, Runs::Ending);
    pub(crate) const DELAYED: Self = Self::States(Runs::MarkedAt, Runs::MarkedAt);
    pub(crate) const NEVER: Self = Self::States(Runs::Visiting, Runs::Avoiding);

    /// `None` where the secret is not on states.
    pub(crate) fn runs(self, side: Side) -> Option<Runs> {
        match self {
            Self::States(secret, covers) => Some([secret, covers][side as usize]),
            Self::Pairs | Self::Language => None,
        }
    }

    pub(crate) fn has_mark(self) -> bool {
        matches!(self, Self::States(Runs::MarkedAt, _))
    }
}

/// What a check asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Goal {
    pub(crate) shape: Shape,
    /// The most observations after the mark.
    pub(crate) window: Option<u64>,
    pub(crate) intruder: Option<usize>,
    pub(crate) secret: Option<usize>,
}

impl Goal {
    pub(crate) fn of(check: &Check) -> Self {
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

    pub(crate) fn alphabet(self, view: &View) -> Alphabet {
        let symbols = view.symbols.len() as u32;
        Alphabet {
            symbols,
            counted: symbols,
            has_mark: self.shape.has_mark(),
        }
    }

    /// Whether `other` is opaque wherever this is, and has a secret run wherever this has.
    pub(crate) fn implies(self, other: Self) -> bool {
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
