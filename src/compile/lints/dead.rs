//! Events that each automaton could take alone, and that the system never does.

use fixedbitset::FixedBitSet;

use super::outgoing::Outgoing;
use super::survey::{survey, transition_count};
use crate::automata::{Automaton, StateExpr};
use crate::compile::context::Context;
use crate::compile::{Diagnostic, SourceMap, TransitionPlace};
use crate::model::Model;
use crate::syntax::{Hint, show_name, stem_of};

const MOST_TRANSITIONS: usize = 50_000;
const MOST_NAMED: usize = 4;

pub(in crate::compile) fn check(context: &mut Context, model: &Model, map: &SourceMap) {
    let is_alone = model.automata.len() < 2 && model.is_plain();
    if is_alone
        || transition_count(model) > MOST_TRANSITIONS
        || model.automata.iter().any(|it| it.initial.is_empty())
    {
        return;
    }
    let outgoing: Vec<Outgoing> = model
        .automata
        .iter()
        .map(|it| Outgoing::new(&it.transitions, it.states.len()))
        .collect();
    // An event that an automaton lacks a way to is blocked on purpose, or has its own warning.
    let (mut dead, possible) = (
        offered(model, &outgoing, false),
        offered(model, &outgoing, true),
    );
    let mut unseen = possible.clone();
    dead.difference_with(&possible);
    let mut left = unseen.count_ones(..);
    let is_complete = survey(model, context.meter.budget(), |_, moves, _| {
        for step in moves {
            left -= usize::from(unseen.contains(step.event.index()));
            unseen.remove(step.event.index());
        }
        Ok(left == 0)
    });
    if is_complete {
        // A family lists its members by rule, so some that cannot happen are to be expected.
        let stem = |event: usize| stem_of(&model.events[event]);
        let live: rustc_hash::FxHashSet<&str> = possible.difference(&unseen).map(stem).collect();
        dead.extend(unseen.ones().filter(|&event| !live.contains(stem(event))));
    }
    let mut live = possible.difference(&dead);
    let is_silent = live.all(|event| model.view.shown[event].is_none());
    if !dead.is_clear() {
        report(context, model, map, &dead, is_silent);
    }
}

/// The events that all their automata offer in some state that they reach, guards aside. With
/// `wait`, an automaton moves only on such events; without, on any. It misses none that can happen.
fn offered(model: &Model, outgoing: &[Outgoing], wait: bool) -> FixedBitSet {
    let (automata, events) = (&model.automata, model.events.len());
    let mut lacking = vec![0_usize; events];
    automata
        .iter()
        .flat_map(|it| &it.alphabet)
        .for_each(|event| lacking[event.index()] += 1);
    let bits = |count: fn(&Automaton) -> usize| {
        Vec::from_iter(
            automata
                .iter()
                .map(|it| FixedBitSet::with_capacity(count(it))),
        )
    };
    let (mut reached, mut offers) = (bits(|it| it.states.len()), bits(|it| it.alphabet.len()));
    let (mut found, mut waiting) = (FixedBitSet::with_capacity(events), vec![Vec::new(); events]);
    let starts = automata
        .iter()
        .enumerate()
        .flat_map(|(part, it)| it.initial.iter().map(move |&state| (part, state)));
    let mut pending = Vec::from_iter(starts);
    while let Some((part, state)) = pending.pop() {
        if reached[part].put(state.index()) {
            continue;
        }
        let automaton = &automata[part];
        for index in outgoing[part]
            .of(state.index())
            .iter()
            .map(|&index| index as usize)
        {
            if automaton
                .clause(index)
                .is_some_and(|it| it.guard == StateExpr::None)
            {
                continue;
            }
            let transition = automaton.transitions[index];
            let (event, place) = (
                transition.event.index(),
                automaton
                    .alphabet
                    .partition_point(|&it| it < transition.event),
            );
            lacking[event] -= usize::from(!offers[part].put(place));
            found.set(event, lacking[event] == 0);
            waiting[event].push((part, transition.target));
            if found.contains(event) || !wait {
                pending.append(&mut waiting[event]);
            }
        }
    }
    found
}

/// One warning for all, since one wait causes others. A supervisor rules events out on purpose, so
/// one imported file, or another tool's, gets it only if the intruder is left with nothing to see.
fn report(
    context: &mut Context,
    model: &Model,
    map: &SourceMap,
    dead: &FixedBitSet,
    is_silent: bool,
) {
    let sources = context.sources;
    let mut firsts: Vec<(usize, usize, TransitionPlace)> = Vec::new();
    for (part, automaton) in model.automata.iter().enumerate() {
        let places = automaton
            .transitions
            .iter()
            .zip(map.automata[part].transitions(sources));
        firsts.extend(
            places
                .filter(|it| dead.contains(it.0.event.index()))
                .map(|(it, place)| (it.event.index(), part, place)),
        );
    }
    let own = firsts.iter().find(|it| sources.is_own(it.2.event.file));
    let across = || {
        firsts
            .iter()
            .find(|it| it.2.event.file != firsts[0].2.event.file)
    };
    let Some(&(event, part, place)) = own.or_else(across).or(firsts.first().filter(|_| is_silent))
    else {
        return;
    };
    let others = dead.ones().filter(|&other| other != event);
    let mut named: Vec<String> = [event]
        .into_iter()
        .chain(others)
        .take(MOST_NAMED)
        .map(|it| show_name(&model.events[it]))
        .collect();
    let more = dead.count_ones(..) - named.len();
    named.extend((more > 0).then(|| format!("{more} more")));
    let message = match &named[..] {
        [most @ .., last] if !most.is_empty() => {
            format!("the events {} and {last} can never happen", most.join(", "))
        }
        _ => format!("the event {} can never happen", named.concat()),
    };
    let mut warning = Diagnostic::warning("dead-event", place.event, message);
    let advice = match firsts.iter().find(|it| it.0 == event && it.1 != part) {
        Some(&(_, other, place)) => {
            let label = format!(
                "{} must take {} too",
                show_name(&model.automata[other].name),
                named[0]
            );
            warning = warning.with_label(place.event, label);
            "an event happens only when all the automata that have it are ready, and these never are at once"
        }
        None if model.is_plain() => "no run reaches a transition on it",
        None => "no run reaches a transition on it whose guard holds",
    };
    context.warn_anywhere(warning.with_hint(Hint::new(format!(
        "{advice}; what cannot happen cannot leak"
    ))));
}
