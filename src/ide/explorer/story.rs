//! The parts of a scene that are lists: the estimates, the values of variables, and what can be seen next.

use std::collections::BTreeMap;

use super::automaton::taken;
use super::places::Places;
use super::scene::{Candidate, Choice, Clear, Moment, Source, State, Taken, Variable};
use super::walk::{OnRun, Walk, few};
use crate::automata::{Budget, Interrupt, StateId, SymbolId};
use crate::report::{self, words};

const MOST_MOMENTS: usize = 40;
const MOST_STATES: usize = 12;
const MOST_CLEAR: usize = 4;

/// The latest moments, and the one that is revealed however long ago it was.
pub(super) fn moments(walk: &Walk, places: &Places) -> Vec<Moment> {
    let latest = (walk.now + 1).saturating_sub(MOST_MOMENTS)..=walk.now;
    let revealed = walk.revealed();
    let state = |it: &report::Candidate| State {
        sources: places.of_states(walk.subject.iter().copied().zip(it.values.clone())),
        ..walk.state(&walk.subject, &it.values, walk.judged(it.role))
    };
    let moment = |index: usize| {
        let ([all, later], revealed) = (walk.told(index)?, revealed == Some(index));
        let remains = |it: &report::Candidate| {
            later
                .binary_search_by_key(&&it.values, |it| &it.values)
                .is_ok()
        };
        let tells = |it: &report::Candidate| remains(it) && (revealed || it.role.secret);
        let candidate = |it: report::Candidate| Candidate {
            ruled_out: !remains(&it),
            state: state(&it),
        };
        let seen = index.checked_sub(1).map(|at| walk.observation[at]);
        let clear = walk.reported_at(index).filter(|_| walk.check.strong);
        Some(Moment {
            index,
            seen: seen.map(|symbol| words::symbol_name(walk.observer.view, symbol)),
            size: all.len(),
            all_secret: all.iter().all(|it| walk.judged(it.role).secret),
            states: Vec::from_iter(few(all, MOST_STATES, tells).into_iter().map(candidate)),
            clear: clear.and_then(|it| it.beside.as_ref()).map(|all| Clear {
                states: all.iter().take(MOST_CLEAR).map(state).collect(),
                size: all.len(),
            }),
            revealed,
        })
    };
    let earlier = revealed.filter(|index| index < latest.start());
    earlier
        .into_iter()
        .chain(latest)
        .filter_map(moment)
        .collect()
}

pub(super) fn variable(walk: &Walk, slot: usize) -> Variable {
    let count = walk.model.variables[slot - walk.model.automata.len()].len();
    let mut values: Vec<StateId> = match count {
        ..=MOST_STATES => (0..count).map(StateId::new).collect(),
        _ => walk.possible(slot),
    };
    let current = walk.current(slot);
    values.extend(current.filter(|it| !values.contains(it)));
    let (size, light) = (values.len(), walk.lights(slot));
    let tells = |&value: &StateId| Some(value) == current || walk.own_role(slot, value).secret;
    Variable {
        name: walk.slot_name(slot),
        values: few(values, MOST_STATES, tells)
            .into_iter()
            .map(light)
            .collect(),
        more: size.saturating_sub(MOST_STATES),
    }
}

pub(super) fn choices(walk: &mut Walk, budget: &Budget) -> Result<Vec<Choice>, Interrupt> {
    let Some(estimate) = walk.estimates.get(walk.now).filter(|_| walk.run.is_none()) else {
        return Ok(Vec::new());
    };
    let symbols = walk.observer.next_symbols(estimate, &mut budget.meter())?;
    let view = walk.observer.view;
    let choice = |symbol: SymbolId| Choice {
        symbol: view.symbols[symbol.index()].to_owned(),
        name: words::symbol_name(view, symbol),
    };
    Ok(symbols.into_iter().map(choice).collect())
}

/// The text of the moves just taken or, before the first, of the start.
pub(super) fn last_move(walk: &Walk, lanes: &[usize], places: &Places) -> Vec<Source> {
    if let Some(OnRun { run, step: 0, .. }) = walk.run {
        return places.of_start(lanes, run.state(0));
    }
    let parts = (lanes.iter()).filter(|&&slot| slot < walk.model.automata.len());
    let sources = parts.flat_map(|&part| {
        let now = taken(walk, part)
            .into_iter()
            .filter(|it| it.1 == Taken::Now);
        let found = places.of_transitions(part, &now.map(|it| it.0).collect());
        BTreeMap::from_iter(found).into_values()
    });
    sources.collect()
}
