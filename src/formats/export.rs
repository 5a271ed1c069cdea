//! What the writers share: names that a format can hold, and a sentence on each thing it cannot.

use std::fmt::{Arguments, Write};

use rustc_hash::FxHashSet;

use super::builder::UniqueNames;
use crate::automata::{Automaton, EventId, Interrupt, Meter, Names, Transition};
use crate::model::{Model, Selection};
use crate::syntax::show_name;

pub(super) struct Export<'m> {
    pub(super) model: &'m Model,
    pub(super) name: &'m str,
    pub(super) meter: Meter<'m>,
    pub(super) text: String,
    pub(super) notes: Vec<String>,
    pub(super) renamed: Vec<String>,
}

pub(super) type Writing = Result<(), Interrupt>;

impl<'m> Export<'m> {
    pub(super) fn line(&mut self, line: Arguments) -> Writing {
        let before = self.text.len();
        let _ = writeln!(self.text, "{line}");
        self.meter.tick(self.text.len() - before + 32)
    }

    pub(super) fn say(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub(super) fn is_observable(&self, event: EventId) -> bool {
        self.model.view.symbol(event).is_some()
    }

    pub(super) fn is_controllable(&self, event: EventId) -> bool {
        self.model.uncontrollable.binary_search(&event).is_err()
    }

    pub(super) fn name_of<'a>(&self, automaton: &'a Automaton) -> &'a str
    where
        'm: 'a,
    {
        match automaton.name.as_str() {
            "" => self.name,
            name => name,
        }
    }

    /// Distinct names that the format can hold. Those that `fit` leaves alone stay as they are.
    pub(super) fn rename(&mut self, names: &Names, fit: fn(&str) -> String) -> Vec<String> {
        let mut fitted: Vec<String> = names.iter().map(fit).collect();
        let mut taken = UniqueNames::default();
        let (kept, changed): (Vec<usize>, Vec<usize>) =
            (0..names.len()).partition(|&index| fitted[index] == names[index]);
        if !changed.is_empty() {
            for index in kept {
                taken.claim(&fitted[index]);
            }
        }
        for index in changed {
            fitted[index] = taken.claim(&fitted[index]);
            self.record_renaming(&names[index], &fitted[index]);
        }
        fitted
    }

    pub(super) fn record_renaming(&mut self, old: &str, new: &str) {
        let (old, new) = (show_name(old), show_name(new));
        self.renamed.push(format!("{old} is written {new}"));
    }

    pub(super) fn list_losses(&mut self, automata: &[Automaton]) {
        let model = self.model;
        let no_secret = Selection::default();
        let parts = [
            (
                model.secret != no_secret || model.nonsecret != no_secret,
                "secrets",
            ),
            (!model.languages.is_empty(), "`language` blocks"),
            (!model.intruders.is_empty(), "`intruder` blocks"),
            (!model.checks.is_empty(), "checks"),
            (!model.observations.is_empty(), "`observe` statements"),
        ];
        let lost: Vec<&str> = parts
            .iter()
            .filter(|part| part.0)
            .map(|part| part.1)
            .collect();
        if !lost.is_empty() {
            self.say(format!(
                "the format cannot hold the model's {}",
                lost.join(", ")
            ));
        }

        let named = || model.events.iter().zip(&model.view.shown);
        let masked = named().filter(|(name, symbol)| {
            symbol.is_some_and(|symbol| model.view.symbols[symbol.index()] != **name)
        });
        if let Some(names) = some_of(masked.map(|(name, _)| show_name(name))) {
            self.say(format!(
                "the format cannot hold masks, so these are seen by their own names, which can change a verdict: {names}"
            ));
        }

        let mut used = vec![false; model.events.len()];
        for event in automata.iter().flat_map(|automaton| &automaton.alphabet) {
            used[event.index()] = true;
        }
        let unused = model.events.iter().zip(used).filter(|(_, used)| !used);
        if let Some(names) = some_of(unused.map(|(name, _)| show_name(name))) {
            self.say(format!(
                "events in no automaton's alphabet are left out: {names}"
            ));
        }
    }
}

/// The first few items and a count of the rest, or `None` if there are none.
pub(super) fn some_of(mut items: impl Iterator<Item = String>) -> Option<String> {
    let shown: Vec<String> = items.by_ref().take(3).collect();
    match items.count() {
        0 if shown.is_empty() => None,
        0 => Some(shown.join(", ")),
        more => Some(format!("{} and {more} more", shown.join(", "))),
    }
}

/// Those without a clause, sorted and without repeats.
pub(super) fn distinct_transitions(automaton: &Automaton) -> Vec<Transition> {
    let numbered = automaton.transitions.iter().enumerate();
    let plain = numbered.filter(|(index, _)| automaton.clause(*index).is_none());
    let mut transitions: Vec<Transition> = plain.map(|(_, &step)| step).collect();
    transitions.sort_unstable();
    transitions.dedup();
    transitions
}

/// The events of the alphabet that no transition uses.
pub(super) fn blocked_events(automaton: &Automaton) -> Vec<EventId> {
    let used: FxHashSet<EventId> = automaton
        .transitions
        .iter()
        .map(|step| step.event)
        .collect();
    let alphabet = automaton.alphabet.iter().copied();
    alphabet.filter(|event| !used.contains(event)).collect()
}
