//! What the intruder saw, and what it then knows.

use super::notion::{may_be_neutral, secret_visit};
use super::timeline::{Candidate, Timeline};
use super::words::{self, counted};
use crate::automata::{SymbolId, View};
use crate::model::{Check, Model, Notion, Witness};

const MOST_NAMED_STATES: usize = 3;

/// ``after `door badge` ``, to stand before the intruder.
pub(super) fn after_seeing(view: &View, observation: &[SymbolId]) -> String {
    match observation {
        [] => "before seeing any event,".into(),
        _ => format!("after `{}`", words::observation(view, observation)),
    }
}

/// The leak in one sentence. With a timeline it names the states.
pub(super) fn sentence(
    model: &Model,
    check: &Check,
    witness: &Witness,
    timeline: Option<&Timeline>,
) -> String {
    let after = after_seeing(model.view_of(check.intruder), &witness.observation);
    let who = words::intruder(model, check.intruder);
    let neutral = may_be_neutral(model, check);
    let knowledge = match check.notion {
        notion if check.strong => {
            let visit = secret_visit(notion);
            format!("knows that the system {visit}, even if it cannot tell when")
        }
        Notion::Lbo if neutral => "can rule out every non-secret string".into(),
        Notion::Lbo => "knows that the events so far are a secret string".into(),
        Notion::Ifo if neutral => {
            "can rule out every non-secret pair of first and current state".into()
        }
        Notion::Ifo => known_pair(model, timeline),
        _ => known_state(model, check, witness, neutral, timeline),
    };
    format!("{after} {who} {knowledge}")
}

fn known_pair(model: &Model, timeline: Option<&Timeline>) -> String {
    let only_pair =
        timeline.and_then(
            |timeline| match (&timeline.initial[..], &timeline.end().current[..]) {
                ([first], [last]) => {
                    Some([first, last].map(|state| words::state_name(model, &state.tuple)))
                }
                _ => None,
            },
        );
    match only_pair {
        Some([first, last]) => {
            format!("knows that the system started in `{first}` and is in `{last}`, a secret pair")
        }
        None => "knows that the system's first and current states are a secret pair".into(),
    }
}

fn known_state(
    model: &Model,
    check: &Check,
    witness: &Witness,
    may_be_neutral: bool,
    timeline: Option<&Timeline>,
) -> String {
    let delay = witness.observation.len() - witness.secret_at;
    let that = match (check.notion, delay) {
        (Notion::Iso, _) => "that the system started in".into(),
        (_, 0) => "that the system is in".into(),
        _ => format!(
            "that, {} earlier, the system was in",
            counted(delay, "step")
        ),
    };
    let ruled_out = format!("can rule out {that} a non-secret state");
    let mut moments = timeline.iter().flat_map(|timeline| &timeline.moments);
    let Some(revealed) = moments.find(|moment| moment.at == witness.secret_at) else {
        return match may_be_neutral {
            true => ruled_out,
            false => format!("knows {that} a secret state"),
        };
    };
    let states = revealed.beside.as_ref().unwrap_or(&revealed.current);
    if !states.iter().all(|state| state.role.secret) {
        return format!("{ruled_out}: only secret and neutral ones fit");
    }
    let name = |state: &Candidate| words::state_name(model, &state.tuple);
    let names = || words::series(states.iter().map(name), "or");
    match states.len() {
        1 => format!("knows {that} the secret state {}", names()),
        ..=MOST_NAMED_STATES => format!("knows {that} a secret state: {}", names()),
        count => format!("knows {that} one of {count} secret states"),
    }
}
