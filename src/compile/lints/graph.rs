//! Unused events, unreachable states, repeated transitions and automata without states.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::outgoing::Outgoing;
use super::spelling;
use crate::automata::{Interrupt, StateId, Transition};
use crate::compile::context::Context;
use crate::compile::unit::{Part, Unit};
use crate::compile::{Diagnostic, Location, Sources, TransitionPlace};
use crate::syntax::{Hint, limits, show_name, stem_of};

pub(in crate::compile) fn check(context: &mut Context, unit: &Unit) -> Result<(), Interrupt> {
    let mut used = FixedBitSet::with_capacity(unit.events.len());
    let mut unreachable = Families::default();
    for part in unit.automata.items.iter().chain(&unit.languages.items) {
        let transitions = &part.automaton.transitions;
        used.extend(
            transitions
                .iter()
                .map(|transition| transition.event.index()),
        );
        let files = part.place.transitions.iter().map(|entry| entry.0);
        let mut files = files.chain(part.place.states.last().map(|last| last.file));
        if files.any(|file| context.sources.is_own(file)) {
            let outgoing = Outgoing::new(transitions, part.states.len());
            context.meter.tick(2 * transitions.len())?;
            repeated_transitions(context, part, &outgoing);
            for state in unreached(part, &outgoing)
                .filter(|&it| context.sources.is_own(part.place.states[it].file))
            {
                unreachable.add(
                    part.place.block.statement,
                    &part.states.names[state],
                    (part, state),
                );
            }
            spelling::check(context, part, &outgoing);
        }
    }
    for ((part, state), shown) in unreachable.shown() {
        context
            .faults
            .warning(|| unreachable_state(context.sources, part, state, &shown));
    }
    // Without an automaton the system can do anything, so every event has a use.
    let mut unused = Families::default();
    for event in used
        .zeroes()
        .filter(|&it| !unit.events[it].imported && !unit.automata.items.is_empty())
    {
        unused.add(Location::default(), &unit.event_names.names[event], event);
    }
    for (event, shown) in unused.shown() {
        context.faults.warning(|| {
            let masked = unit.behind_mask(&unit.event_names.names[event]);
            Diagnostic::warning(
                "unused-event",
                unit.events[event].declared,
                format!("no transition uses the event {shown}"),
            )
            .with_hint(masked.map(|masked| {
                let masked = show_name(masked);
                Hint::new(format!(
                    "a mask has this name; for that, name the events behind it, such as {masked}"
                ))
            }))
        });
    }
    if let Some(empty) = unit
        .automata
        .items
        .iter()
        .find(|part| part.states.len() == 0)
    {
        let block = empty.place.block;
        let message =
            "this automaton has no states, so the system has no run and no check means anything";
        context.warn_anywhere(Diagnostic::warning(
            "empty-automaton",
            block.name.unwrap_or(block.statement),
            message,
        ));
    }
    Ok(())
}

/// The first name of each stem in each block, with what goes with it and how many there are.
struct Families<'n, T> {
    places: FxHashMap<(Location, &'n str), usize>,
    found: Vec<(&'n str, T, usize)>,
}

impl<T> Default for Families<'_, T> {
    fn default() -> Self {
        Self {
            places: FxHashMap::default(),
            found: Vec::new(),
        }
    }
}

impl<'n, T> Families<'n, T> {
    fn add(&mut self, block: Location, name: &'n str, first: T) {
        let at = *self
            .places
            .entry((block, stem_of(name)))
            .or_insert(self.found.len());
        match self.found.get_mut(at) {
            Some(family) => family.2 += 1,
            None => self.found.push((name, first, 1)),
        }
    }

    fn shown(self) -> impl Iterator<Item = (T, String)> {
        self.found
            .into_iter()
            .map(|(name, first, count)| match count {
                1 => (first, show_name(name)),
                _ => (first, format!("{} and {} more", show_name(name), count - 1)),
            })
    }
}

/// Each repeat's index, with that of the transition that it repeats.
fn find_repeats(part: &Part, outgoing: &Outgoing) -> Vec<(u32, u32)> {
    const FEW: usize = 8;
    let key = |index: u32| {
        let transition: Transition = part.automaton.transitions[index as usize];
        u64::from(transition.event.0) << 32 | u64::from(transition.target.0)
    };
    let (mut repeats, mut sorted) = (Vec::new(), Vec::new());
    for row in (0..part.states.len()).map(|state| outgoing.of(state)) {
        sorted.clear();
        sorted.extend(row.iter().map(|&index| (key(index), index)));
        let is_new = |at: usize| sorted[..at].iter().all(|earlier| earlier.0 != sorted[at].0);
        if row.len() <= FEW && (1..row.len()).all(is_new) {
            continue;
        }
        sorted.sort_unstable();
        for same in sorted
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|same| same.len() > 1)
        {
            let mut firsts = FxHashMap::default();
            for &(_, index) in same {
                let first = *firsts
                    .entry(part.automaton.clause(index as usize))
                    .or_insert(index);
                repeats.extend((first != index).then_some((index, first)));
            }
        }
    }
    repeats.sort_unstable();
    repeats
}

fn repeated_transitions(context: &mut Context, part: &Part, outgoing: &Outgoing) {
    let (sources, repeats) = (context.sources, find_repeats(part, outgoing));
    if repeats.is_empty() {
        return;
    }
    let whole = |place: &TransitionPlace| {
        let [source, event, target] = [place.source.span, place.event.span, place.target.span];
        place.source.file.at(source
            .min(event)
            .min(target)
            .to(source.max(event).max(target)))
    };
    let (mut repeats, mut shown) = (repeats.into_iter().peekable(), Vec::new());
    for (index, place) in (0..).zip(part.place.transitions(sources)) {
        if let Some((_, first)) = repeats.next_if(|repeat| repeat.0 == index)
            && sources.is_own(place.source.file)
            && context.blamed.insert(whole(&place))
        {
            shown.push((place, first));
        }
    }
    let mut firsts: FxHashMap<u32, Location> = shown
        .iter()
        .take(limits::DIAGNOSTICS)
        .map(|it| (it.1, Location::default()))
        .collect();
    for (index, place) in (0..).zip(part.place.transitions(sources)) {
        firsts.entry(index).and_modify(|slot| *slot = whole(&place));
    }
    for (repeat, first) in shown {
        let warning = Diagnostic::warning(
            "repeated-transition",
            whole(&repeat),
            "this transition is there already",
        );
        let warning = match firsts.get(&first).filter(|&&first| first != whole(&repeat)) {
            Some(&first) => warning.with_label(first, "it is first written here"),
            None => warning,
        };
        let warning = context.in_round(repeat.round, warning);
        context.faults.warning(|| warning);
    }
}

fn unreached(part: &Part, outgoing: &Outgoing) -> impl Iterator<Item = usize> + use<> {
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
    reached.toggle_range(..);
    reached.into_ones()
}

fn unreachable_state(sources: &Sources, part: &Part, state: usize, shown: &str) -> Diagnostic {
    let early = part
        .early_mentions
        .iter()
        .filter(|entry| entry.0 == StateId::new(state));
    let (declared, name) = (part.place.states[state], &part.states.names[state]);
    let first_mention = early.map(|entry| entry.1).min().unwrap_or(declared);
    let hint: Option<Hint> = spelling::near(name, part.states.names.iter())
        .map(|other| spelling::suggestion(sources, declared, name, other));
    let message = format!("the state {shown} cannot be reached from an initial state");
    // A fix belongs to the file of its warning.
    let hint = hint.filter(|_| declared.file == first_mention.file);
    Diagnostic::warning("unreachable-state", first_mention, message).with_hint(hint)
}
