//! Unused events, unreachable states and repeated transitions.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::automata::{Interrupt, StateId, Transition};
use crate::compile::context::Context;
use crate::compile::unit::{Part, Unit};
use crate::compile::{Diagnostic, Location, TransitionPlace};
use crate::syntax::{Hint, closest, limits, show_name};

pub(in crate::compile) fn check(context: &mut Context, unit: &Unit) -> Result<(), Interrupt> {
    let mut used = FixedBitSet::with_capacity(unit.events.len());
    for part in unit.automata.items.iter().chain(&unit.languages.items) {
        let transitions = &part.automaton.transitions;
        used.extend(
            transitions
                .iter()
                .map(|transition| transition.event.index()),
        );
        let mut files = part
            .place
            .transitions
            .iter()
            .map(|entry| entry.0)
            .chain(part.place.states.last().map(|last| last.file));
        if files.any(|file| context.sources.is_own(file)) {
            let outgoing = Outgoing::new(part);
            context.meter.tick(transitions.len())?;
            repeated_transitions(context, part, &outgoing);
            context.meter.tick(transitions.len())?;
            unreachable_states(context, part, &outgoing);
        }
    }
    // Without an automaton the system can do anything, so every event has a use.
    if !unit.automata.items.is_empty() {
        for event in used.zeroes().filter(|&event| !unit.events[event].imported) {
            context.faults.warning(|| {
                let message = format!(
                    "no transition uses the event {}",
                    show_name(&unit.event_names.names[event])
                );
                Diagnostic::warning("unused-event", unit.events[event].declared, message)
            });
        }
    }
    Ok(())
}

/// The indices of each state's transitions, in the order of the text.
struct Outgoing {
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Outgoing {
    fn new(part: &Part) -> Self {
        let transitions = &part.automaton.transitions;
        let mut starts = vec![0; part.states.len() + 1];
        transitions
            .iter()
            .for_each(|transition| starts[transition.source.index()] += 1);
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        let mut indices = vec![0; transitions.len()];
        for (index, transition) in transitions.iter().enumerate().rev() {
            let start = &mut starts[transition.source.index()];
            *start -= 1;
            indices[*start as usize] = index as u32;
        }
        Self { starts, indices }
    }

    fn of(&self, state: usize) -> &[u32] {
        &self.indices[self.starts[state] as usize..self.starts[state + 1] as usize]
    }
}

/// Each repeat's index, with that of the transition that it repeats.
fn find_repeats(transitions: &[Transition], states: usize, outgoing: &Outgoing) -> Vec<(u32, u32)> {
    const FEW: usize = 8;
    let key = |index: u32| {
        let transition = transitions[index as usize];
        u64::from(transition.event.0) << 32 | u64::from(transition.target.0)
    };
    let (mut repeats, mut sorted) = (Vec::new(), Vec::new());
    for row in (0..states).map(|state| outgoing.of(state)) {
        sorted.clear();
        sorted.extend(row.iter().map(|&index| (key(index), index)));
        let is_new = |at: usize| sorted[..at].iter().all(|earlier| earlier.0 != sorted[at].0);
        if row.len() <= FEW && (1..row.len()).all(is_new) {
            continue;
        }
        sorted.sort_unstable();
        for same in sorted.chunk_by(|a, b| a.0 == b.0) {
            repeats.extend(same[1..].iter().map(|repeat| (repeat.1, same[0].1)));
        }
    }
    repeats.sort_unstable();
    repeats
}

fn repeated_transitions(context: &mut Context, part: &Part, outgoing: &Outgoing) {
    let sources = context.sources;
    let mut repeats = find_repeats(&part.automaton.transitions, part.states.len(), outgoing);
    let clause = |index: u32| part.automaton.clause(index as usize);
    repeats.retain(|&(repeat, first)| clause(repeat) == clause(first));
    if repeats.is_empty() {
        return;
    }
    // An imported automaton's own transitions come first.
    let imported = part
        .place
        .transitions(sources)
        .take_while(|place| !sources.is_own(place.source.file))
        .count();
    repeats.retain(|repeat| repeat.0 as usize >= imported);
    let shown = repeats
        .iter()
        .take(limits::DIAGNOSTICS)
        .flat_map(|&(repeat, first)| [(repeat, None), (first, None)]);
    let mut places: FxHashMap<u32, Option<TransitionPlace>> = shown.collect();
    for (index, place) in (0..).zip(part.place.transitions(sources)) {
        places.entry(index).and_modify(|slot| *slot = Some(place));
    }
    let whole = |index: u32| {
        let place = places.get(&index).copied().flatten()?;
        let [source, event, target] = [place.source.span, place.event.span, place.target.span];
        Some(
            place.source.file.at(source
                .min(event)
                .min(target)
                .to(source.max(event).max(target))),
        )
    };
    for (repeat, first) in repeats {
        context.faults.warning(|| {
            let (repeat, first) = (
                whole(repeat).unwrap_or_default(),
                whole(first).unwrap_or_default(),
            );
            Diagnostic::warning(
                "repeated-transition",
                repeat,
                "this transition is there already",
            )
            .with_label(first, "it is first written here")
        });
    }
}

fn unreachable_states(context: &mut Context, part: &Part, outgoing: &Outgoing) {
    let mut reached = FixedBitSet::with_capacity(part.states.len());
    let mut pending = part.automaton.initial.clone();
    reached.extend(pending.iter().map(|state| state.index()));
    let mut next = 0;
    while let Some(&state) = pending.get(next) {
        let targets = outgoing
            .of(state.index())
            .iter()
            .map(|&index| part.automaton.transitions[index as usize].target);
        pending.extend(targets.filter(|target| !reached.put(target.index())));
        next += 1;
    }
    let sources = context.sources;
    let first_mention = |state: usize| -> Location {
        let early = part
            .early_mentions
            .iter()
            .filter(|entry| entry.0 == StateId::new(state));
        early
            .map(|entry| entry.1)
            .min()
            .unwrap_or(part.place.states[state])
    };
    for state in reached
        .zeroes()
        .filter(|&state| sources.is_own(part.place.states[state].file))
    {
        context.faults.warning(|| {
            let name = &part.states.names[state];
            let message = format!(
                "the state {} cannot be reached from an initial state",
                show_name(name)
            );
            // Numbered states are all alike, and finding that out would be slow.
            let alike = (!name.contains(|c: char| c.is_ascii_digit()))
                .then(|| closest(name, part.states.names.iter()));
            let hint = alike.flatten().map(|other| {
                Hint::new(format!(
                    "there is also a state {}: is one of them misspelt?",
                    show_name(other)
                ))
            });
            Diagnostic::warning("unreachable-state", first_mention(state), message).with_hint(hint)
        });
    }
}
