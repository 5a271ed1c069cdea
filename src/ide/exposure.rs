//! For the hover on a state or a variable: the estimates that hold it, and whether one exposes it.

use super::Analysis;
use super::estimates::{spell, subject, subject_name};
use super::page::Page;
use super::secrecy::{Secrecy, Secrets};
use crate::api;
use crate::automata::StateId;
use crate::model::{Check, Notion, Roles, SecretKind, Verdict};
use crate::report::words::{self, counted};
use crate::report::{Candidate, slots};

const MOST_ESTIMATES_SHOWN: usize = 5;
const MOST_INTRUDERS_SHOWN: usize = 4;
const ESTIMATE_WIDTH: usize = 60;

/// An estimate that holds the state.
struct Holder {
    number: usize,
    states: Vec<Candidate>,
    /// The system may be in a secret state while the automaton is in this one.
    is_secret: bool,
    /// And no state of the estimate is non-secret.
    exposes: bool,
}

/// For each intruder that a check names. With no state, for all those of the slot.
pub(super) fn add_estimates(
    analysis: &Analysis,
    slot: usize,
    state: Option<StateId>,
    page: &mut Page,
) {
    let model = analysis.model();
    // Of an intruder's checks, one whose secret speaks of this is the one to judge by.
    let is_about = |check: &Check| match state {
        Some(state) => Secrets::of_check(model, check).of(slot, state) == Secrecy::Secret,
        None => slots::of_secret(model, check.secret).contains(&slot),
    };
    let mut checks = model.checks.clone();
    checks.sort_by_cached_key(|it| (it.intruder, it.secret.is_some() && !is_about(it)));
    checks.dedup_by_key(|check| check.intruder);
    checks.extend(checks.is_empty().then(|| Check::new(Notion::Cso)));
    for check in checks.iter().take(MOST_INTRUDERS_SHOWN) {
        add_holders(analysis, check, slot, state, page);
    }
    if !analysis.is_sound() {
        page.say("the file has errors, so this may change");
    }
}

fn add_holders(
    analysis: &Analysis,
    check: &Check,
    slot: usize,
    state: Option<StateId>,
    page: &mut Page,
) {
    let model = analysis.model();
    let (who, view) = (
        words::intruder(model, check.intruder),
        model.view_of(check.intruder),
    );
    let survey = analysis.explored.survey(model, check.intruder);
    let (graph, product) = (&survey.graph, &survey.product);
    if graph.estimates.is_empty() {
        page.say(&format!("the estimates of {who} are too large to list"));
        return add_leak(analysis, check.intruder, slot, page);
    }
    let (roles, slots) = (
        Roles::new(model, check.secret),
        subject(model, check.secret, Some(slot)),
    );
    let role = |&it: &StateId| roles.of(product.tuple(it));
    let is_it = |&&it: &&StateId| state.is_none_or(|state| product.tuple(it)[slot] == state);
    let holder = |(number, estimate): (usize, &Vec<StateId>)| {
        estimate.iter().find(is_it)?;
        let is_secret = estimate.iter().filter(is_it).any(|it| role(it).secret);
        Some(Holder {
            number,
            states: api::candidates(product, &roles, estimate, &slots),
            is_secret,
            exposes: is_secret && !estimate.iter().any(|it| role(it).nonsecret),
        })
    };
    let mut holders: Vec<Holder> = graph
        .estimates
        .iter()
        .enumerate()
        .filter_map(holder)
        .collect();
    // Estimates that look alike in these slots are listed once.
    let values = |holder: &Holder| Vec::from_iter(holder.states.iter().map(|it| it.values.clone()));
    holders.sort_by_cached_key(|it| (it.states.len(), values(it), it.exposes));
    holders.dedup_by_key(|it| (values(it), it.exposes));
    holders.sort_by_key(|it| (it.states.len(), it.number));

    let when = |number: usize| match &graph.observation(number)[..] {
        [] => "before anything is seen".to_owned(),
        seen => format!("after `{}`", words::observation(view, seen)),
    };
    let item = |holder: &Holder| {
        let states = spell(model, &slots, holder.states.clone(), ESTIMATE_WIDTH);
        let warning = if holder.exposes { ": exposed" } else { "" };
        format!("`{states}` {}{warning}", when(holder.number))
    };
    let mut items: Vec<String> = (holders.iter().take(MOST_ESTIMATES_SHOWN).map(item)).collect();
    if holders.len() > items.len() {
        items.push(format!("… {} more", holders.len() - items.len()));
    }
    if !items.is_empty() {
        let has_star = items.iter().any(|item| item.contains('*'));
        let legend = if has_star {
            " (`*` marks a secret state)"
        } else {
            ""
        };
        let of = subject_name(model, &slots).map_or(String::new(), |it| format!(", as to `{it}`"));
        let which = state.map_or("", |_| " that hold it");
        page.say(&format!("the estimates of {who}{which}{of}{legend}:"));
        page.items(items);
    }
    let exposing = holders.iter().filter(|it| it.exposes);
    let can_tell = graph.complete && analysis.is_sound() && state.is_some();
    match exposing.map(|it| it.number).min() {
        Some(first) => page.say(&format!(
            "{} is exposed {}: no non-secret state fits what was seen",
            state.map_or("the secret", |_| "it"),
            when(first)
        )),
        None if can_tell && holders.is_empty() => page.say("no run reaches it"),
        None if can_tell && holders.iter().any(|it| it.is_secret) => page.say(
            "none of these estimates exposes it. Whether later events do is what `check inso` asks",
        ),
        None => {}
    }
    if !graph.complete {
        let count = counted(graph.estimates.len(), "estimate");
        page.say(&format!(
            "this list is partial: it comes from the {count} nearest to the start"
        ));
        if !holders.iter().any(|it| it.exposes) {
            add_leak(analysis, check.intruder, slot, page);
        }
    }
}

/// A check may have found out what the estimates are too many to show.
fn add_leak(analysis: &Analysis, intruder: Option<usize>, slot: usize, page: &mut Page) {
    let model = analysis.model();
    let mut checks = model.checks.iter().zip(&analysis.checks).enumerate();
    let leak = checks.find_map(|(index, (check, progress))| {
        let answer = progress
            .answer()
            .filter(|it| matches!(it.verdict, Verdict::Leak(_)))?;
        let is_about = check.notion.secret_kind() == SecretKind::States
            && slots::of_secret(model, check.secret).contains(&slot);
        (check.intruder == intruder && is_about).then_some((index, &answer.explanation.finding))
    });
    if let Some((index, finding)) = leak {
        page.say(&format!(
            "`check {}` leaks: {finding}",
            analysis.label(index)
        ));
    }
}
