//! Which states of the system are secret, and which are non-secret.

use super::{Model, Side};
use crate::automata::{Predicate, StateExpr, StateId};

/// A state may be both, and a neutral one is neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) secret: bool,
    pub(crate) nonsecret: bool,
}

impl Role {
    pub(crate) fn serves(self, side: Side) -> bool {
        match side {
            Side::Secret => self.secret,
            Side::Cover => self.nonsecret,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Roles {
    pub(crate) secret: Predicate,
    pub(crate) nonsecret: Option<Predicate>,
}

impl Roles {
    /// By the secret of one check (see [`super::Check::secret`]), or with `None`, by the file's.
    pub(crate) fn new(model: &Model, secret: Option<usize>) -> Self {
        let compile = |states: &StateExpr| model.predicate(states);
        Self {
            secret: compile(model.secret_states(secret)),
            nonsecret: model.nonsecret.states.as_ref().map(compile),
        }
    }

    #[inline]
    pub(crate) fn of(&self, tuple: &[StateId]) -> Role {
        let secret = self.secret.holds(tuple);
        let nonsecret = self.nonsecret.as_ref();
        Role {
            secret,
            nonsecret: nonsecret.map_or(!secret, |states| states.holds(tuple)),
        }
    }
}
