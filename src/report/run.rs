//! A witness's run: the transitions that it takes, and its steps in words.

use rustc_hash::FxHashMap;

use super::slots;
use super::words::{self, counted};
use crate::automata::{Clause, StateId, Transition};
use crate::model::{Check, Model, Roles, Run, SecretKind, Witness};

/// A longer stretch of unseen events is folded.
const LONGEST_SILENCE: usize = 4;
/// The run of such an observation shows every event of it.
const SHORT_OBSERVATION: usize = 4;
const MOST_MOVES: usize = 3;

/// One automaton's part in the run's `step`-th event, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Taken {
    pub(super) step: usize,
    pub(super) automaton: usize,
    /// An index into its transitions.
    pub(super) transition: usize,
}

/// The transitions behind some steps, by step and then by automaton.
pub(super) fn taken(model: &Model, run: &Run, steps: &[usize]) -> Vec<Taken> {
    let mut taken = Vec::new();
    for (automaton, definition) in model.automata.iter().enumerate() {
        let mut wanted = FxHashMap::<Transition, Vec<usize>>::default();
        for &step in steps {
            let [source, target] = [step, step + 1].map(|at| run.state(at)[automaton]);
            let event = run.events[step];
            if definition.alphabet.binary_search(&event).is_ok() {
                wanted
                    .entry(Transition {
                        source,
                        event,
                        target,
                    })
                    .or_default()
                    .push(step);
            }
        }
        let transitions = definition.transitions.iter().enumerate();
        for (transition, key) in transitions.take(if wanted.is_empty() { 0 } else { usize::MAX }) {
            let Some(steps) = wanted.get_mut(key) else {
                continue;
            };
            let fits = |step: &mut usize| {
                definition
                    .clause(transition)
                    .is_none_or(|it| allows(model, it, run, *step))
            };
            taken.extend(steps.extract_if(.., fits).map(|step| Taken {
                step,
                automaton,
                transition,
            }));
        }
    }
    taken.sort_unstable();
    taken
}

fn allows(model: &Model, clause: &Clause, run: &Run, step: usize) -> bool {
    let value = |at: usize, index: usize| {
        model.variables[index].value(run.state(at)[model.automata.len() + index])
    };
    let before = |index: usize| value(step, index);
    model.predicate(&clause.guard).holds(run.state(step))
        && (clause.assignments.iter()).all(|it| {
            (it.low.value(&before)..=it.high.value(&before)).contains(&value(step + 1, it.variable))
        })
}

/// Where the run enters the stretch of secret states that holds the one given away.
pub(super) fn entry_into_secret(model: &Model, check: &Check, witness: &Witness) -> usize {
    if check.notion.secret_kind() != SecretKind::States {
        return witness.secret_step;
    }
    let roles = Roles::new(model, check.secret);
    let is_open = |&step: &usize| !roles.of(witness.run.state(step)).secret;
    (0..witness.secret_step)
        .rfind(is_open)
        .map_or(0, |step| step + 1)
}

/// `hall`, `-door-> vault`, …: pieces between which a line may break. Events that the intruder
/// does not see stand in parentheses. Of a product, each piece names only what has moved.
pub(super) fn in_words(model: &Model, check: &Check, witness: &Witness) -> Vec<String> {
    let (run, view) = (&witness.run, model.view_of(check.intruder));
    let telling = slots::telling(model, check, &[run.state(witness.secret_step)]);
    let shown = worth_showing(model, check, witness, &telling);
    let (mut pieces, mut next) = (Vec::new(), 0);
    for &at in &shown {
        let left_out = &run.events[next.max(1) - 1..at.max(1) - 1];
        if !left_out.is_empty() {
            let is_silent = left_out.iter().all(|&event| view.symbol(event).is_none());
            let noun = if is_silent {
                "unseen event"
            } else {
                "more event"
            };
            pieces.push(format!("… {} …", counted(left_out.len(), noun)));
        }
        next = at + 1;
        let event = at.checked_sub(1).map(|step| {
            let event = run.events[step];
            let name = &model.events[event.index()];
            match view.symbol(event) {
                None => format!("({})", words::name(name)),
                Some(symbol) if view.symbols[symbol.index()] == *name => words::name(name),
                Some(symbol) => format!(
                    "{} as {}",
                    words::name(name),
                    words::symbol_name(view, symbol)
                ),
            }
        });
        let state = match (slots::count(model), at) {
            (..=1, _) => words::state_name(model, run.state(at)),
            (_, 0) => values(
                model,
                &starting_slots(model, run, &telling, &shown),
                run.state(0),
                2 * MOST_MOVES,
            ),
            _ => {
                let mut moved = moved(run, at);
                moved.sort_by_key(|slot| !telling.contains(slot));
                values(model, &moved, run.state(at), MOST_MOVES)
            }
        };
        pieces.extend(match event {
            _ if model.automata.is_empty() => event,
            Some(event) if state.is_empty() => Some(format!("-{event}-> no change")),
            Some(event) => Some(format!("-{event}-> {state}")),
            None => Some(state),
        });
    }
    pieces
}

/// The slots that the event before the run's `at`-th state changes.
pub(super) fn moved(run: &Run, at: usize) -> Vec<usize> {
    let (before, after) = (run.state(at - 1), run.state(at));
    (0..after.len())
        .filter(|&slot| before[slot] != after[slot])
        .collect()
}

/// Places in the run: both ends, the secret's surroundings and the last event seen, after long silences are folded.
fn worth_showing(model: &Model, check: &Check, witness: &Witness, telling: &[usize]) -> Vec<usize> {
    let (run, view) = (&witness.run, model.view_of(check.intruder));
    let entry = entry_into_secret(model, check, witness);
    let is_silent = |at: usize| at > 0 && view.symbol(run.events[at - 1]).is_none();
    let places: Vec<usize> = (0..=run.events.len()).collect();
    let mut kept = Vec::new();
    for stretch in places.chunk_by(|&a, &b| is_silent(a) && is_silent(b)) {
        if stretch.len() <= LONGEST_SILENCE {
            kept.extend_from_slice(stretch);
            continue;
        }
        let tells = |&at: &usize| {
            telling
                .iter()
                .any(|&slot| run.state(at - 1)[slot] != run.state(at)[slot])
        };
        let last_telling = stretch
            .iter()
            .copied()
            .rev()
            .filter(tells)
            .take(LONGEST_SILENCE);
        let mut few: Vec<usize> = last_telling.chain([entry, witness.secret_step]).collect();
        few.retain(|at| (stretch[0]..=stretch[stretch.len() - 1]).contains(at));
        few.sort_unstable();
        few.dedup();
        kept.append(&mut few);
    }
    if kept.last() != places.last() {
        kept.extend(places.last());
    }
    let focus = kept.partition_point(|&at| at < witness.secret_step);
    let mut shown: Vec<usize> = words::leak_highlights(model, kept.len() - 1, focus)
        .into_iter()
        .map(|at| kept[at])
        .collect();
    let seen = places.iter().rev().filter(|&&at| at > 0 && !is_silent(at));
    let is_short = witness.observation.len() <= SHORT_OBSERVATION;
    shown.extend(
        seen.take(if is_short { SHORT_OBSERVATION } else { 1 })
            .chain([&entry]),
    );
    shown.sort_unstable();
    shown.dedup();
    shown
}

/// The slots of the secret, and those with a choice of start that the steps shown depend on.
fn starting_slots(model: &Model, run: &Run, telling: &[usize], shown: &[usize]) -> Vec<usize> {
    let steps = Vec::from_iter(shown.iter().filter_map(|at| at.checked_sub(1)));
    let has_choice = |&slot: &usize| match slot.checked_sub(model.automata.len()) {
        None => model.automata[slot].initial.len() > 1,
        Some(index) => {
            !matches!(&model.variables[index].initial[..], [only] if only.start() == only.end())
        }
    };
    let mut slots = telling.to_vec();
    for it in taken(model, run, &steps) {
        let guard = model.automata[it.automaton]
            .clause(it.transition)
            .map(|clause| &clause.guard);
        for slot in [it.automaton]
            .into_iter()
            .chain(slots::read_by(model, guard))
            .filter(has_choice)
        {
            if !slots.contains(&slot) {
                slots.push(slot);
            }
        }
    }
    slots
}

fn values(model: &Model, slots: &[usize], tuple: &[StateId], most: usize) -> String {
    let shown = if slots.len() > most + 1 {
        most
    } else {
        slots.len()
    };
    let mut names = Vec::from_iter(
        slots[..shown]
            .iter()
            .map(|&slot| words::slot_with_value(model, slot, tuple[slot])),
    );
    names.extend((shown < slots.len()).then(|| format!("… {} more", slots.len() - shown)));
    names.join(", ")
}
