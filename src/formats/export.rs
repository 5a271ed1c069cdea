//! A model in another tool's format, with a sentence on each thing that the format cannot hold.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::builder::UniqueNames;
use super::{faudes, fsm, supremica};
use crate::automata::{Automaton, Budget, EventId, Interrupt, Names, StateId, Transition};
use crate::model::{Model, Selection};
use crate::syntax::show_name;

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Fsm,
    Gen,
    Xml,
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    /// What is lost or changed.
    pub(crate) notes: Vec<String>,
}

/// `name` is for an automaton that has none of its own. Only a product polls the budget.
pub(crate) fn write(
    target: Target,
    model: &Model,
    name: &str,
    budget: &Budget,
) -> Result<Written, Interrupt> {
    let mut export = Export {
        model,
        name,
        notes: Vec::new(),
        renamed: Vec::new(),
    };
    let count = model.automata.len();
    let automata = if count == 1 || (count > 1 && target == Target::Xml) {
        Cow::Borrowed(&model.automata)
    } else {
        Cow::Owned(vec![flatten(model, budget)?])
    };
    if count > automata.len() {
        export.say(format!(
            "the format holds one automaton, so this is the product of the {count}; `xml` keeps them apart"
        ));
    }
    export.list_losses(&automata);
    let text = match target {
        Target::Fsm => fsm::write(&mut export, &automata[0]),
        Target::Gen => faudes::write(&mut export, &automata[0]),
        Target::Xml => supremica::write(&mut export, &automata),
    };
    if let Some(examples) = some_of(export.renamed.iter().cloned()) {
        export.say(format!("the format cannot hold some names: {examples}"));
    }
    let notes = export.notes;
    Ok(Written { text, notes })
}

/// What the writers share.
pub(super) struct Export<'m> {
    pub(super) model: &'m Model,
    pub(super) name: &'m str,
    notes: Vec<String>,
    renamed: Vec<String>,
}

impl<'m> Export<'m> {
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

    fn list_losses(&mut self, automata: &[Automaton]) {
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

/// The reachable part of the product. A state's name joins those of the parts with `|`.
fn flatten(model: &Model, budget: &Budget) -> Result<Automaton, Interrupt> {
    let (mut product, mut meter) = (model.product(), budget.meter());
    let order = product.reachable(&mut meter)?;
    let numbers: FxHashMap<StateId, StateId> =
        order.iter().copied().zip((0..).map(StateId)).collect();
    let mut flat = Automaton::default();
    let mut taken = UniqueNames::default();
    for &state in &order {
        let source = numbers[&state];
        let parts = || model.automata.iter().zip(product.tuple(state));
        let names: Vec<&str> = parts()
            .map(|(part, own)| &part.states[own.index()])
            .collect();
        let name = if names.is_empty() {
            "anything".to_owned()
        } else {
            names.join("|")
        };
        meter.tick(name.len())?;
        flat.states.push(&taken.claim(&name));
        if parts().all(|(part, own)| part.initial.binary_search(own).is_ok()) {
            flat.initial.push(source);
        }
        if parts().all(|(part, own)| part.marked.binary_search(own).is_ok()) {
            flat.marked.push(source);
        }
        let moves = product.moves(state, &mut meter)?.iter();
        flat.transitions.extend(moves.map(|step| Transition {
            source,
            event: step.event,
            target: numbers[&step.target],
        }));
    }
    let shared = model.automata.iter().flat_map(|part| &part.alphabet);
    let own = flat.transitions.iter().map(|step| &step.event);
    let alphabet: BTreeSet<EventId> = shared.chain(own).copied().collect();
    flat.alphabet = alphabet.into_iter().collect();
    Ok(flat)
}
