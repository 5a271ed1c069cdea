//! What the intruder saw, and what it then knows.

use super::notion::{may_be_neutral, secret_visit, window};
use super::slots;
use super::timeline::{Blocked, Candidate, Evidence, LastCover, Timeline};
use super::words::{self, counted};
use crate::automata::{StateId, SymbolId, View};
use crate::model::{Check, Model, Notion, SecretKind, StateExpr, Witness};

const MOST_NAMED: usize = 3;

/// ``after `door badge` ``, to stand before the intruder.
pub(super) fn after_seeing(view: &View, observation: &[SymbolId]) -> String {
    match observation {
        [] => "before seeing any event,".into(),
        _ => format!("after `{}`", words::observation(view, observation)),
    }
}

/// The leak in one sentence. With evidence it names the states.
pub(super) fn sentence(
    model: &Model,
    check: &Check,
    witness: &Witness,
    evidence: Option<&Evidence>,
) -> String {
    let after = after_seeing(model.view_of(check.intruder), &witness.observation);
    let who = words::intruder(model, check.intruder);
    let knowledge = match (check.notion.secret_kind(), may_be_neutral(model, check)) {
        (SecretKind::Language, true) => "can rule out every non-secret string".into(),
        (SecretKind::Language, false) => "knows that the events so far are a secret string".into(),
        (SecretKind::Pairs, true) => {
            "can rule out every non-secret pair of first and current state".into()
        }
        (SecretKind::Pairs, false) => known_pair(model, evidence.map(|it| &it.timeline)),
        (SecretKind::States, _) if check.strong => known_visit(model, check, evidence),
        (SecretKind::States, _) => known_state(model, check, witness, evidence),
    };
    format!("{after} {who} {knowledge}")
}

fn known_pair(model: &Model, timeline: Option<&Timeline>) -> String {
    let only_pair = timeline.and_then(|timeline| {
        let ([first], [last]) = (&timeline.initial[..], &timeline.end().current[..]) else {
            return None;
        };
        let [first, last] =
            [first, last].map(|it| words::state_on(model, &timeline.slots, &it.values));
        let subject = match timeline.slots[..] {
            [only] if only < model.automata.len() && slots::count(model) > 1 => {
                words::subject(model, only)
            }
            _ => "the system".into(),
        };
        Some(format!(
            "knows that {subject} started in `{first}` and is in `{last}`, a secret pair"
        ))
    });
    only_pair.unwrap_or("knows that the system's first and current states are a secret pair".into())
}

/// The verbs for an automaton, which a state follows, and for a condition.
#[derive(Clone, Copy)]
struct Tense(&'static str, &'static str);

fn known_visit(model: &Model, check: &Check, evidence: Option<&Evidence>) -> String {
    let (tense, when) = match check.notion.window() {
        Some(k @ 1..) => (Tense("was in", " held"), format!(" {}", window(k))),
        Some(0) => (Tense("has been in", " has held"), format!(" {}", window(0))),
        None => (Tense("has been in", " has held"), String::new()),
    };
    let visit = match secret_in_words(model, check, evidence, tense) {
        Some(secret) => secret + &when,
        None => format!("the system {}", secret_visit(check.notion)),
    };
    format!("knows that {visit}, even if it cannot tell when")
}

fn known_state(
    model: &Model,
    check: &Check,
    witness: &Witness,
    evidence: Option<&Evidence>,
) -> String {
    let (that, tense) = match (check.notion, witness.observation.len() - witness.secret_at) {
        (Notion::Iso, _) => ("that".into(), Tense("started in", " held at the start")),
        (_, 0) => ("that".into(), Tense("is in", "")),
        (_, delay) => (
            format!("that, {} earlier,", counted(delay, "step")),
            Tense("was in", " held"),
        ),
    };
    let system = format!("{that} the system {}", tense.0);
    let revealed = evidence.and_then(|Evidence { timeline, .. }| {
        let moment = timeline
            .moments
            .iter()
            .find(|moment| moment.at == witness.secret_at)?;
        Some((&timeline.slots[..], moment.sharpest()))
    });
    let name = |slots: &[usize], state: &Candidate| words::state_on(model, slots, &state.values);
    let names = |slots: &[usize], states: &[Candidate]| {
        words::series(states.iter().map(|it| name(slots, it)), "or")
    };
    let read = slots::read_by(model, evidence.and_then(|it| it.secret.as_ref()));
    let shows_the_secret = |shown: &[usize]| read.iter().all(|slot| shown.contains(slot));
    match revealed {
        None if may_be_neutral(model, check) => format!("can rule out {system} a non-secret state"),
        Some((_, states)) if !states.iter().all(|state| state.role.secret) => {
            format!("can rule out {system} a non-secret state: only secret and neutral ones fit")
        }
        Some((slots, states)) if slots::count(model) == 1 => match states.len() {
            1 => format!("knows {system} the secret state {}", names(slots, states)),
            ..=MOST_NAMED => format!("knows {system} a secret state: {}", names(slots, states)),
            count => format!("knows {system} one of {count} secret states"),
        },
        Some((slots, [only])) if slots.len() <= MOST_NAMED && shows_the_secret(slots) => {
            let facts = slots
                .iter()
                .zip(&only.values)
                .map(|(&slot, &value)| fact(model, slot, &[value], tense));
            format!("knows {that} {}", Vec::from_iter(facts).join(" and "))
        }
        Some((&[slot], states)) if states.len() <= MOST_NAMED && shows_the_secret(&[slot]) => {
            let values = Vec::from_iter(states.iter().map(|state| state.values[0]));
            format!("knows {that} {}", fact(model, slot, &values, tense))
        }
        _ => match secret_in_words(model, check, evidence, tense) {
            Some(secret) => format!("knows {that} {secret}"),
            None => format!("knows {system} a secret state"),
        },
    }
}

/// `` `User` is in `clinic` ``, or `` `payer == 1` ``.
fn fact(model: &Model, slot: usize, values: &[StateId], tense: Tense) -> String {
    let values = values
        .iter()
        .map(|&value| words::slot_value(model, slot, value));
    if slot < model.automata.len() {
        return format!(
            "{} {} {}",
            words::subject(model, slot),
            tense.0,
            words::series(values, "or")
        );
    }
    let name = words::slot_name(model, slot);
    words::series(values.map(|value| format!("{name} == {value}")), "or") + tense.1
}

/// For a product, where that is short.
fn secret_in_words(
    model: &Model,
    check: &Check,
    evidence: Option<&Evidence>,
    tense: Tense,
) -> Option<String> {
    let known = evidence.and_then(|evidence| evidence.secret.as_ref());
    let mut secret = known.unwrap_or(model.secret_states(check.secret));
    while let StateExpr::Or(terms) | StateExpr::And(terms) = secret
        && let [only] = &terms[..]
    {
        secret = only;
    }
    match secret {
        _ if slots::count(model) <= 1 => None,
        StateExpr::All | StateExpr::None => None,
        StateExpr::In(slot, state) => Some(fact(model, *slot, &[*state], tense)),
        _ => {
            let text = Some(words::condition(model, secret)).filter(|text| !text.ends_with('…'))?;
            let is_a_clause = matches!(secret, StateExpr::Compare(..));
            let verb = if tense.1.is_empty() && !is_a_clause {
                " holds"
            } else {
                tense.1
            };
            Some(format!("`{text}`{verb}"))
        }
    }
}

/// What keeps an automaton from following.
pub(super) fn refusal(model: &Model, blocked: &Blocked) -> String {
    let (slot, event) = (
        blocked.automaton,
        words::name(&model.events[blocked.event.index()]),
    );
    let (who, state) = (
        words::subject(model, slot),
        words::slot_value(model, slot, blocked.state),
    );
    match &blocked.guard {
        None => format!("{who} has no `{event}` in `{state}`"),
        Some((_, guard)) => format!(
            "for `{event}` in `{state}`, {who} needs `{}`",
            words::condition(model, guard)
        ),
    }
}

/// Where the last cover is, and why it goes no further.
pub(super) fn last_cover(
    model: &Model,
    (view, observation): (&View, &[SymbolId]),
    shown: &[usize],
    cover: &LastCover,
) -> String {
    const MOST_SLOTS: usize = 6;
    let mut slots = shown[..shown.len().min(MOST_NAMED)].to_vec();
    let guard = cover.blocked.iter().flat_map(|it| &it.guard);
    let read = slots::read_by(model, guard.map(|(_, guard)| guard));
    slots.extend(read.into_iter().filter(|slot| !shown.contains(slot)));
    let values = slots
        .iter()
        .take(MOST_SLOTS)
        .map(|&slot| words::slot_with_value(model, slot, cover.tuple[slot]));
    let when = match cover.at {
        0 => "at the start".into(),
        at => format!("after {}", counted(at, "step")),
    };
    let symbol = words::symbol_name(view, observation[cover.at]);
    let why = match &cover.blocked {
        Some(blocked) => format!("show `{symbol}`: {}", refusal(model, blocked)),
        None => format!("stay non-secret while it shows `{symbol}`"),
    };
    format!(
        "the last run that could pass for non-secret has `{}` {when}, and cannot {why}",
        Vec::from_iter(values).join(", "),
    )
}
