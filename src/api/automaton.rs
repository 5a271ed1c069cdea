//! Automata as lists of names, into a model and out of one.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Error, Limits, Model, Part};
use crate::automata::{self, EventId, Names, StateId, Transition};
use crate::formats::{Foreign, ForeignAutomaton, ForeignEvent, unrolled};
use crate::model;
use crate::report::words;
use crate::syntax::{normalize, quote};

/// One automaton of a product, for [`Builder::automaton`](super::Builder::automaton) and from
/// [`Model::automata`]. Any string is a name. A state or an event exists once a list
/// other than `secret` names it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    /// It may be empty where there is no other automaton.
    pub name: String,
    /// These come first, in this order.
    pub states: Vec<String>,
    /// The states in which a run may start.
    pub initial: Vec<String>,
    /// The states that `marked` stands for.
    pub marked: Vec<String>,
    /// The states that make the system secret, whatever the other automata do.
    pub secret: Vec<String>,
    /// The events that cannot happen without it, beside those of its transitions.
    pub alphabet: Vec<String>,
    /// A source, an event and a target each.
    pub transitions: Vec<[String; 3]>,
}

fn owned(names: impl IntoIterator<Item: Into<String>>) -> impl Iterator<Item = String> {
    names.into_iter().map(Into::into)
}

impl Automaton {
    /// One without states.
    pub fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        Self {
            name,
            ..Self::default()
        }
    }

    /// Adds states in which a run may start.
    #[must_use]
    pub fn initial(mut self, states: impl IntoIterator<Item: Into<String>>) -> Self {
        self.initial.extend(owned(states));
        self
    }

    /// Adds secret states.
    #[must_use]
    pub fn secret(mut self, states: impl IntoIterator<Item: Into<String>>) -> Self {
        self.secret.extend(owned(states));
        self
    }

    /// Adds a transition.
    #[must_use]
    pub fn transition(mut self, source: &str, event: &str, target: &str) -> Self {
        self.transitions
            .push([source, event, target].map(String::from));
        self
    }

    /// What makes its secret states the system's; empty if it has none.
    pub(super) fn secret_statement(&self) -> String {
        let owner = match self.name.is_empty() {
            true => String::new(),
            false => quote(&self.name) + ".",
        };
        let states = Vec::from_iter(
            self.secret
                .iter()
                .map(|state| owner.clone() + &quote(state)),
        );
        match states.is_empty() {
            true => String::new(),
            false => format!("secret {}", states.join(", ")),
        }
    }
}

/// Numbers names in the order in which they come.
#[derive(Default)]
struct Numbering<'n> {
    numbers: FxHashMap<Cow<'n, str>, u32>,
    names: Names,
}

impl<'n> Numbering<'n> {
    fn of(&mut self, name: &'n str) -> u32 {
        let entry = self.numbers.entry(normalize(name));
        *entry.or_insert_with_key(|name| self.names.push(name) as u32)
    }

    fn set<T>(&mut self, names: &'n [String], id: fn(u32) -> T) -> Vec<T>
    where
        T: Ord,
    {
        sorted(names.iter().map(|name| id(self.of(name))).collect())
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// The automata as the compiler takes another tool's file, with every event observable.
pub(super) fn to_foreign(automata: &[Automaton]) -> Result<Foreign, Error> {
    let (mut foreign, mut events, mut names) = (
        Foreign::default(),
        Numbering::default(),
        FxHashSet::default(),
    );
    for given in automata {
        let name = normalize(&given.name).into_owned();
        if name.is_empty() && automata.len() > 1 {
            return Err(Error::Refused(
                "each of several automata needs a name".into(),
            ));
        }
        if !names.insert(name.clone()) {
            return Err(Error::Refused(format!(
                "two automata are named `{}`",
                words::name(&name)
            )));
        }
        let mut states = Numbering::default();
        states.set(&given.states, StateId);
        let initial = states.set(&given.initial, StateId);
        let transitions = Vec::from_iter(given.transitions.iter().map(
            |[source, event, target]| Transition {
                source: StateId(states.of(source)),
                event: EventId(events.of(event)),
                target: StateId(states.of(target)),
            },
        ));
        let mut alphabet = events.set(&given.alphabet, EventId);
        alphabet.extend(transitions.iter().map(|it| it.event));
        let marked = states.set(&given.marked, StateId);
        foreign.automata.push(ForeignAutomaton {
            span: 0..0,
            state_spans: vec![0..0; states.names.len()],
            transition_spans: vec![Default::default(); transitions.len()],
            automaton: automata::Automaton {
                name,
                states: states.names,
                initial,
                marked,
                alphabet: sorted(alphabet),
                transitions,
                ..Default::default()
            },
        });
    }
    foreign
        .events
        .extend(events.names.iter().map(|name| ForeignEvent {
            name: name.into(),
            span: 0..0,
            observable: true,
            controllable: true,
            dispute: None,
        }));
    Ok(foreign)
}

impl Model {
    /// The automata, as [`Builder::automaton`](super::Builder::automaton) takes them. A model with
    /// variables or guards is refused: [`Model::product`] has none.
    pub fn automata(&self) -> Result<Vec<Automaton>, Error> {
        let model = &self.compilation.model;
        if !model.is_plain() {
            let refusal = "the model has variables or guards, which a plain automaton cannot hold";
            return Err(Error::Refused(refusal.into()));
        }
        Ok(plain_automata(model))
    }

    /// The whole system as one automaton. Of several, or with variables, it is the reachable product,
    /// whose states are named as by [`Model::convert`].
    pub fn product(&self, limits: &Limits) -> Result<Automaton, Error> {
        let model = &self.compilation.model;
        let mut only = match model.is_plain() && model.automata.len() == 1 {
            true => plain_automata(model),
            false => plain_automata(&unrolled(model, &limits.budget())?),
        };
        Ok(only.swap_remove(0))
    }
}

fn plain_automata(model: &model::Model) -> Vec<Automaton> {
    let mut tuple = vec![StateId(0); model.automata.len()];
    let automata = model.automata.iter().enumerate().map(|(slot, it)| {
        let state = |state: &StateId| it.states[state.index()].to_owned();
        let event = |event: &EventId| model.events[event.index()].to_owned();
        let own = Part {
            model,
            inside: &[slot],
        }
        .decided(model.secret_states(None), false);
        let secret = model.predicate(&own);
        let is_secret = |&state: &StateId| {
            tuple[slot] = state;
            secret.holds(&tuple)
        };
        let secret = Vec::from_iter((0..it.states.len()).map(StateId::new).filter(is_secret));
        Automaton {
            name: it.name.clone(),
            states: owned(it.states.iter()).collect(),
            initial: it.initial.iter().map(state).collect(),
            marked: it.marked.iter().map(state).collect(),
            secret: secret.iter().map(state).collect(),
            alphabet: it.alphabet.iter().map(event).collect(),
            transitions: Vec::from_iter(
                it.transitions
                    .iter()
                    .map(|it| [state(&it.source), event(&it.event), state(&it.target)]),
            ),
        }
    });
    automata.collect()
}
