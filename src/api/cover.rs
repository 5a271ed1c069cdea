//! Why the last run that could cover for a secret fails.

use std::cmp::Reverse;

use super::tracker::Tracker;
use crate::automata::{Estimate, EventId, Interrupt, Meter, StateId};
use crate::engine::Estimates;
use crate::model::{Check, Model, Notion, StateExpr, Witness};
use crate::report::{Blocked, Column, LastCover, slots};

/// Of the last covers, so many of the most like the secret run are looked at.
const MOST_COVERS: usize = 32;

/// `None` where there never was a cover.
pub(super) fn last_fails(
    tracker: &mut Tracker,
    (check, witness): (&Check, &Witness),
    column: Option<Column>,
    meter: &mut Meter,
) -> Result<Option<LastCover>, Interrupt> {
    let Some((at, mut covers)) = last_covers(tracker, check, witness, column, meter)? else {
        return Ok(None);
    };
    let seen = &tracker.observation[..=at];
    let can_go_on = Estimates::along(&mut tracker.observer, seen, meter)?
        .hindsight
        .swap_remove(at);
    let (model, view, run) = (tracker.model, tracker.observer.view, &witness.run);
    let mut seen = (0..run.events.len()).filter(|&step| view.symbol(run.events[step]).is_some());
    let Some(step) = seen.nth(at) else {
        return Ok(None);
    };
    let secret_slots = tracker.roles.secret.parts();
    // Among those most like the secret run, the lowest values read best, and the state that was
    // found last has come the furthest.
    let rank = |&state: &StateId| {
        let tuple = tracker.tuple(state);
        let differences = tuple
            .iter()
            .zip(run.state(step))
            .filter(|(cover, secret)| cover != secret);
        let variables = secret_slots
            .iter()
            .filter(|&&slot| slot >= model.automata.len());
        let values = Vec::from_iter(variables.map(|&slot| tuple[slot]));
        (differences.count(), values, Reverse(state))
    };
    covers.sort_by_cached_key(rank);
    let last_cover = |tuple: &[StateId], blocked| LastCover {
        at,
        tuple: tuple.to_vec(),
        blocked,
    };
    let (stuck, going_on): (Estimate, Estimate) = covers
        .iter()
        .partition(|state| can_go_on.binary_search(state).is_err());
    let looks_alike = |event: &EventId| view.symbol(*event) == Some(tracker.observation[at]);
    let others = (0..model.events.len())
        .map(EventId::new)
        .filter(looks_alike);
    let events: Vec<EventId> = [run.events[step]].into_iter().chain(others).collect();

    let mut nearest: Option<(usize, LastCover)> = None;
    for &cover in stuck.iter().take(MOST_COVERS) {
        let tuple = tracker.tuple(cover);
        for &event in &events {
            let mut refusals = Vec::new();
            for (automaton, definition) in model.automata.iter().enumerate() {
                meter.tick(1)?;
                if definition.alphabet.binary_search(&event).is_ok() {
                    meter.tick(definition.transitions.len())?;
                    let guard = refusal(model, automaton, tuple, event, &secret_slots);
                    refusals.extend(guard.map(|guard| (automaton, guard)));
                }
            }
            let count = refusals.len();
            if let Some((automaton, guard)) = refusals.into_iter().next()
                && nearest.as_ref().is_none_or(|(fewest, _)| count < *fewest)
            {
                let state = tuple[automaton];
                let blocked = Blocked {
                    event,
                    automaton,
                    state,
                    guard,
                };
                nearest = Some((count, last_cover(tuple, Some(blocked))));
            }
        }
        if let Some((1, _)) = nearest {
            break;
        }
    }
    let cornered = going_on
        .first()
        .map(|&state| last_cover(tracker.tuple(state), None));
    Ok(nearest.map(|(_, cover)| cover).or(cornered))
}

/// The last moment at which there is a cover, and where the covers are then.
fn last_covers(
    tracker: &mut Tracker,
    check: &Check,
    witness: &Witness,
    column: Option<Column>,
    meter: &mut Meter,
) -> Result<Option<(usize, Estimate)>, Interrupt> {
    let Some(last) = tracker.steps().checked_sub(1) else {
        return Ok(None);
    };
    let (first, covers) = match column {
        Some(Column::Avoiding(first)) => (first, tracker.avoiding_secrets(first, meter)?),
        _ => {
            let (first, mut start) = match (check.notion, witness.secret_at.min(last)) {
                (Notion::Iso, _) => (0, tracker.observer.product.initial(meter)?),
                (_, at) => (at, tracker.estimates.current[at].clone()),
            };
            start.retain(|&state| tracker.roles.of(tracker.tuple(state)).nonsecret);
            // Where the secret is the present one, a cover must be non-secret to the last.
            let mut covers = vec![match column {
                Some(_) => tracker.observer.close(start, meter)?,
                None => start,
            }];
            for &symbol in &tracker.observation[first..last] {
                covers.push(
                    tracker
                        .observer
                        .after(&covers[covers.len() - 1], symbol, meter)?,
                );
            }
            (first, covers)
        }
    };
    let moments = (first..=last).zip(covers);
    Ok(moments.filter(|(_, covers)| !covers.is_empty()).last())
}

/// `None` if the automaton can take part in the event. Else what [`Blocked::guard`] holds.
fn refusal(
    model: &Model,
    automaton: usize,
    tuple: &[StateId],
    event: EventId,
    secret_slots: &[usize],
) -> Option<Option<(usize, StateExpr)>> {
    let definition = &model.automata[automaton];
    let transitions = definition.transitions.iter().enumerate();
    let mut failures = Vec::new();
    for (index, _) in
        transitions.filter(|(_, it)| (it.source, it.event) == (tuple[automaton], event))
    {
        let mut failing = conjuncts(&definition.clause(index)?.guard);
        failing.retain(|term| !model.predicate(term).holds(tuple));
        // That a cover lacks the secret is no news.
        let is_about_secret = slots::read_by(model, failing.iter().copied())
            .iter()
            .any(|slot| secret_slots.contains(slot));
        failures.push(((is_about_secret, failing.len()), index, *failing.first()?));
    }
    let nearest = failures.into_iter().min_by_key(|failure| failure.0);
    Some(nearest.map(|(_, index, term)| (index, term.clone())))
}

fn conjuncts(guard: &StateExpr) -> Vec<&StateExpr> {
    match guard {
        StateExpr::And(terms) => terms.iter().flat_map(conjuncts).collect(),
        _ => vec![guard],
    }
}
