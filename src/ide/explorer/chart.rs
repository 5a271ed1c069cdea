//! The run as a sequence chart: a lane for each automaton or variable that matters, a row a step.

use std::ops::RangeInclusive;

use super::scene::{Run, Step};
use super::walk::{OnRun, Walk};
use crate::automata::{Clause, EventId};
use crate::report::{slots, words};

const MOST_LANES: usize = 8;
/// A long run is shown a page at a time, counted from its end, so that its lanes seldom change.
const STEPS_PER_PAGE: usize = 24;
const OTHERS_WIDTH: usize = 20;

fn page(&OnRun { run, step, .. }: &OnRun) -> RangeInclusive<usize> {
    let length = run.events.len();
    let last = length - (length - step.max(1).min(length)) / STEPS_PER_PAGE * STEPS_PER_PAGE;
    last.saturating_sub(STEPS_PER_PAGE)..=last
}

fn owners(walk: &Walk, event: EventId) -> impl Iterator<Item = usize> {
    let automata = &walk.model.automata;
    (0..automata.len()).filter(move |&part| automata[part].alphabet.binary_search(&event).is_ok())
}

/// The slots that a guard reads, or an assignment reads or writes.
fn touched(walk: &Walk, clause: &Clause) -> Vec<usize> {
    let assigned = clause.assignments.iter();
    let variables = assigned
        .flat_map(|it| [vec![it.variable], it.low.variables(), it.high.variables()].concat());
    let mut slots = slots::read_by(walk.model, [&clause.guard]);
    slots.extend(variables.map(|variable| walk.model.automata.len() + variable));
    slots
}

/// The automata that take the event which leads to a step, and then what their clauses touch.
fn taking_part(walk: &Walk, at: &OnRun, step: usize) -> Vec<usize> {
    let (before, event, after) = (
        at.run.state(step - 1),
        at.run.events[step - 1],
        at.run.state(step),
    );
    let clauses = owners(walk, event).filter_map(|part| {
        let component = &walk.components[part];
        component
            .automaton
            .clause(component.taken(before, event, after)?)
    });
    let touched = clauses.flat_map(|clause| touched(walk, clause));
    owners(walk, event).chain(touched).collect()
}

/// Those of the secret, the automaton that stops its last cover, and then those that take part:
/// the latest, if there are too many.
pub(super) fn lanes(walk: &Walk, blocker: Option<usize>) -> Vec<usize> {
    let mut wanted = walk.subject.clone();
    wanted.extend(blocker);
    match &walk.run {
        Some(at) => {
            let steps = (page(at).start() + 1..=*page(at).end()).rev();
            wanted.extend(steps.flat_map(|step| taking_part(walk, at, step)));
        }
        None => {
            let mut events = Vec::from_iter(walk.last_moves.iter().map(|it| it.1));
            events.sort_unstable();
            events.dedup();
            wanted.extend(events.into_iter().flat_map(|event| owners(walk, event)));
            match &walk.part {
                Some((followed, _)) => wanted.extend(followed),
                None => wanted.extend(0..walk.slots()),
            }
        }
    }
    // A leak of the start has no step, and still deserves a picture.
    if wanted.iter().all(|&slot| slot >= walk.model.automata.len()) {
        wanted.extend((0..walk.model.automata.len()).take(1));
    }
    let mut lanes = Vec::new();
    for slot in wanted {
        if lanes.len() < MOST_LANES && !lanes.contains(&slot) {
            lanes.push(slot);
        }
    }
    lanes[walk.subject.len()..].sort_unstable();
    lanes
}

pub(super) fn run(walk: &Walk, lanes: &[usize]) -> Option<Run> {
    let at = walk.run.as_ref()?;
    let first = *page(at).start();
    let row = |index: usize| {
        let tuple = at.run.state(index);
        let event = index.checked_sub(1).map(|before| at.run.events[before]);
        let active = event.map_or_else(Vec::new, |_| taking_part(walk, at, index));
        let state = |&slot: &usize| {
            let role = walk.own_role(slot, tuple[slot]);
            (index == first || active.contains(&slot))
                .then(|| walk.state(&[slot], &[tuple[slot]], role))
        };
        let others = event.into_iter().flat_map(|event| owners(walk, event));
        let others = others.filter(|part| !lanes.contains(part));
        let others: Vec<String> = others.map(|part| walk.slot_name(part)).collect();
        Step {
            index,
            event: event.map(|event| walk.label(event)),
            states: lanes.iter().map(state).collect(),
            others: words::list(others.into_iter(), OTHERS_WIDTH),
        }
    };
    Some(Run {
        step: at.step,
        length: at.run.events.len(),
        steps: page(at).map(row).collect(),
    })
}
