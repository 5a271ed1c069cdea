//! The role of one automaton's state, whatever the other automata are doing.

use crate::automata::StateId;
use crate::model::{Model, Predicate, StateExpr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Secrecy {
    Secret,
    NonSecret,
    Neutral,
    Both,
    /// It takes the other automata's states to tell.
    Depends,
}

#[derive(Debug)]
pub(super) struct Secrets {
    secret: Predicate,
    nonsecret: Option<Predicate>,
}

impl Secrets {
    pub(super) fn new(model: &Model) -> Self {
        let compile = |states: &StateExpr| model.predicate(states);
        Self {
            secret: compile(model.secret.states.as_ref().unwrap_or(&StateExpr::None)),
            nonsecret: model.nonsecret.states.as_ref().map(compile),
        }
    }

    pub(super) fn always_secret(&self, part: usize, state: StateId) -> bool {
        holds(&self.secret, part, state) == Some(true)
    }

    pub(super) fn of(&self, part: usize, state: StateId) -> Secrecy {
        let secret = holds(&self.secret, part, state);
        let nonsecret = match &self.nonsecret {
            Some(states) => holds(states, part, state),
            None => secret.map(|secret| !secret),
        };
        match (secret, nonsecret) {
            (Some(true), Some(true)) => Secrecy::Both,
            (Some(true), _) => Secrecy::Secret,
            (Some(false), Some(true)) => Secrecy::NonSecret,
            (Some(false), Some(false)) => Secrecy::Neutral,
            _ => Secrecy::Depends,
        }
    }
}

/// `None` where it rests on another automaton.
fn holds(predicate: &Predicate, part: usize, state: StateId) -> Option<bool> {
    let (terms, deciding) = match predicate {
        Predicate::In(owner, set) => return (*owner == part).then(|| set.contains(state.index())),
        Predicate::Compare(..) => return None,
        Predicate::All(terms) => (terms, false),
        Predicate::Any(terms) => (terms, true),
    };
    let mut answer = Some(!deciding);
    for term in terms {
        match holds(term, part, state) {
            Some(value) if value == deciding => return Some(deciding),
            Some(_) => {}
            None => answer = None,
        }
    }
    answer
}
