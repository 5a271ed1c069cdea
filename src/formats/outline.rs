//! A system by names alone, to compare two that number their states and events differently.

use std::collections::BTreeSet;

use crate::automata::{Automaton, EventId, StateId};
use crate::model::Model;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    /// Each event, what is seen of it, and whether it is controllable.
    pub(super) events: BTreeSet<(String, Option<String>, bool)>,
    pub(super) automata: Vec<AutomatonOutline>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct AutomatonOutline {
    pub(super) states: BTreeSet<String>,
    pub(super) initial: BTreeSet<String>,
    pub(super) marked: BTreeSet<String>,
    pub(super) alphabet: BTreeSet<String>,
    pub(super) transitions: BTreeSet<[String; 3]>,
}

impl Outline {
    pub(crate) fn of_model(model: &Model) -> Self {
        let events = model.events.iter().enumerate().map(|(index, name)| {
            let event = EventId::new(index);
            let symbol = model.view.symbol(event);
            let seen = symbol.map(|symbol| model.view.symbols[symbol.index()].to_owned());
            let controllable = model.uncontrollable.binary_search(&event).is_err();
            (name.to_owned(), seen, controllable)
        });
        let automata = model.automata.iter().chain(&model.languages);
        Self {
            events: events.collect(),
            automata: automata
                .map(|automaton| AutomatonOutline::of(automaton, model))
                .collect(),
        }
    }
}

impl AutomatonOutline {
    fn of(automaton: &Automaton, model: &Model) -> Self {
        let state = |state: &StateId| automaton.states[state.index()].to_owned();
        let event = |event: &EventId| model.events[event.index()].to_owned();
        let transitions = automaton.transitions.iter();
        Self {
            states: automaton.states.iter().map(str::to_owned).collect(),
            initial: automaton.initial.iter().map(state).collect(),
            marked: automaton.marked.iter().map(state).collect(),
            alphabet: automaton.alphabet.iter().map(event).collect(),
            transitions: transitions
                .map(|step| [state(&step.source), event(&step.event), state(&step.target)])
                .collect(),
        }
    }
}
