//! The role of one automaton's state or one variable's value, whatever the rest is doing.

use crate::automata::StateId;
use crate::model::{Check, Model, Predicate, Roles};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Secrecy {
    Secret,
    NonSecret,
    Neutral,
    Both,
    /// It takes the other automata or variables to tell.
    Depends,
}

#[derive(Debug)]
pub(crate) struct Secrets(Roles);

impl Secrets {
    /// By the file's secret, and by that of each check which has its own.
    pub(crate) fn new(model: &Model) -> Self {
        let mut roles = Roles::new(model, None);
        let own = model.own_secrets.iter().map(|it| model.predicate(it));
        roles.secret = Predicate::Any(own.chain([roles.secret]).collect());
        Self(roles)
    }

    pub(crate) fn of_check(model: &Model, check: &Check) -> Self {
        Self(Roles::new(model, check.secret))
    }

    pub(crate) fn always_secret(&self, part: usize, state: StateId) -> bool {
        holds(&self.0.secret, part, state) == Some(true)
    }

    pub(crate) fn of(&self, part: usize, state: StateId) -> Secrecy {
        let secret = holds(&self.0.secret, part, state);
        let nonsecret = match &self.0.nonsecret {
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

/// `None` where it rests on another slot.
fn holds(predicate: &Predicate, part: usize, state: StateId) -> Option<bool> {
    let (terms, deciding) = match predicate {
        Predicate::In(owner, set) => return (*owner == part).then(|| set.contains(state.index())),
        Predicate::Compare(..) => {
            let is_alone = predicate.parts().iter().all(|&slot| slot == part);
            return is_alone.then(|| predicate.holds(&vec![state; part + 1]));
        }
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
