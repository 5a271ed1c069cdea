//! Which automata and variables a secret is about. Each has a *slot* in a state of the system.

use crate::automata::{Predicate, StateId};
use crate::model::{Check, Model, SecretKind, StateExpr};

pub(crate) fn count(model: &Model) -> usize {
    model.automata.len() + model.variables.len()
}

/// `101 automata`, of a product.
pub(super) fn counted(model: &Model) -> String {
    let variables = if model.variables.is_empty() {
        ""
    } else {
        " and variables"
    };
    format!("{} automata{variables}", count(model))
}

/// The name of an automaton or a variable, as it is declared.
pub(crate) fn name(model: &Model, slot: usize) -> &str {
    match slot.checked_sub(model.automata.len()) {
        None => &model.automata[slot].name,
        Some(index) => &model.variables[index].name,
    }
}

/// The slots that some conditions read, sorted.
pub(crate) fn read_by<'c>(
    model: &Model,
    conditions: impl IntoIterator<Item = &'c StateExpr>,
) -> Vec<usize> {
    let (mut slots, mut pending) = (Vec::new(), Vec::from_iter(conditions));
    while let Some(condition) = pending.pop() {
        match condition {
            StateExpr::All | StateExpr::None => {}
            StateExpr::In(automaton, _) | StateExpr::Marked(Some(automaton)) => {
                slots.push(*automaton)
            }
            StateExpr::Marked(None) => slots.extend(model.predicate(condition).parts()),
            StateExpr::Compare(_, sides) => {
                let variables = sides.iter().flat_map(|side| side.variables());
                slots.extend(variables.map(|index| model.automata.len() + index));
            }
            StateExpr::Not(inner) => pending.push(inner),
            StateExpr::And(terms) | StateExpr::Or(terms) => pending.extend(terms),
        }
    }
    slots.sort_unstable();
    slots.dedup();
    slots
}

/// Those that decide whether a state is secret, or non-secret. See [`Check::secret`].
pub(crate) fn of_secret(model: &Model, secret: Option<usize>) -> Vec<usize> {
    let nonsecret = model.nonsecret.states.iter();
    read_by(model, nonsecret.chain([model.secret_states(secret)]))
}

/// The slots to show of a leak that gives these states away. Of a secret with many alternatives,
/// they are those of a few that make each of the states secret.
pub(crate) fn telling(model: &Model, check: &Check, states: &[&[StateId]]) -> Vec<usize> {
    const SHOWN_WHOLE: usize = 3;
    let mut slots = match check.notion.secret_kind() {
        _ if count(model) <= 1 => Vec::new(),
        SecretKind::Language => Vec::new(),
        SecretKind::Pairs => {
            let pairs = [&model.secret.pairs, &model.nonsecret.pairs]
                .into_iter()
                .flatten()
                .flatten();
            read_by(model, pairs.flat_map(|(first, last)| [first, last]))
        }
        SecretKind::States => of_secret(model, check.secret),
    };
    if slots.len() > SHOWN_WHOLE && check.notion.secret_kind() == SecretKind::States {
        slots = fewest_alternatives(model.predicate(model.secret_states(check.secret)), states);
    }
    match slots.is_empty() {
        true => (0..count(model)).collect(),
        false => slots,
    }
}

fn fewest_alternatives(secret: Predicate, states: &[&[StateId]]) -> Vec<usize> {
    let terms = match secret {
        Predicate::Any(terms) => terms,
        whole => vec![whole],
    };
    let mut chosen =
        Vec::from_iter((terms.iter()).find(|term| states.iter().all(|state| term.holds(state))));
    for state in states {
        if !chosen.iter().any(|term| term.holds(state)) {
            chosen.extend(terms.iter().find(|term| term.holds(state)));
        }
    }
    let mut slots: Vec<usize> = chosen.into_iter().flat_map(Predicate::parts).collect();
    slots.sort_unstable();
    slots.dedup();
    slots
}
