//! One opacity problem in the form that the paper states it: one automaton, no masks.

use std::fmt::Display;
use std::rc::Rc;

use super::nfa::Nfa;
use crate::automata::StateId;
use crate::model::Role;

pub(super) const SECRET: Role = role(true, false);
pub(super) const NONSECRET: Role = role(false, true);
pub(super) const NEUTRAL: Role = role(false, false);

pub(crate) const fn role(secret: bool, nonsecret: bool) -> Role {
    Role { secret, nonsecret }
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// Only a wish, until the result is written and clashes are settled.
    pub(super) name: Rc<str>,
    /// Whether a step made the name up, so that it must yield to the user's.
    pub(super) is_new: bool,
    pub(crate) role: Role,
}

impl State {
    pub(super) fn new(name: impl Into<Rc<str>>, role: Role) -> Self {
        Self {
            name: name.into(),
            is_new: true,
            role,
        }
    }

    /// A new state that is named after this one.
    pub(super) fn derived(&self, suffix: impl Display, role: Role) -> Self {
        Self::new(format!("{}_{suffix}", self.name), role)
    }

    pub(super) fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }
}

/// A discrete-event system.
pub(crate) type Des = Nfa<State>;

/// Two non-blocking automata. The first accepts in its secret states and the second in its
/// non-secret ones; all other states are neutral.
#[derive(Clone, Debug)]
pub(crate) struct Languages {
    pub(crate) secret: Des,
    pub(crate) nonsecret: Des,
}

impl Languages {
    pub(super) fn trimmed(secret: &Des, nonsecret: &Des) -> Self {
        Self {
            secret: secret.trimmed(|state| state.role.secret),
            nonsecret: nonsecret.trimmed(|state| state.role.nonsecret),
        }
    }
}

/// Every pair of one of `starts` and one of `ends`. Both are sorted.
#[derive(Clone, Debug)]
pub(super) struct Pairs {
    pub(super) starts: Vec<StateId>,
    pub(super) ends: Vec<StateId>,
}

/// The roles of the system's states mean nothing here.
#[derive(Clone, Debug)]
pub(crate) struct PairedDes {
    pub(super) system: Des,
    pub(super) secret: Vec<Pairs>,
    pub(super) nonsecret: Vec<Pairs>,
}

/// Every state can be reached, and every row of moves is sorted.
#[derive(Clone, Debug)]
pub(crate) enum Problem {
    Cso(Des),
    Iso(Des),
    Ifo(PairedDes),
    Lbo(Languages),
    Kso(Des, u64),
    Inso(Des),
}

impl Problem {
    pub(super) fn automata(&mut self) -> Vec<&mut Des> {
        match self {
            Self::Cso(system) | Self::Iso(system) | Self::Kso(system, _) | Self::Inso(system) => {
                vec![system]
            }
            Self::Ifo(paired) => vec![&mut paired.system],
            Self::Lbo(languages) => vec![&mut languages.secret, &mut languages.nonsecret],
        }
    }
}
