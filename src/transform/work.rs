//! What the steps of one transformation share: its events, its limits and its record.

use rustc_hash::FxHashSet;

use super::{Built, Exception, TransformError};
use crate::automata::{Budget, EventId, Meter};

#[derive(Debug)]
pub(crate) struct Work<'b> {
    pub(crate) events: Events,
    pub(crate) limits: Limits<'b>,
    pub(super) steps: Vec<Step>,
    pub(super) exceptions: Vec<Exception>,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) title: &'static str,
    /// What it did, and what its new names mean.
    pub(super) effect: String,
}

impl<'b> Work<'b> {
    /// States have 32-bit numbers. Short of that, only the budget limits what is built.
    pub(crate) const ANY_SIZE: usize = u32::MAX as usize / 4;

    /// No automaton may have more than `size_limit` states and transitions together.
    pub(crate) fn new(budget: &'b Budget, size_limit: usize) -> Self {
        Self {
            events: Events::default(),
            limits: Limits {
                meter: budget.meter(),
                size_limit,
            },
            steps: Vec::new(),
            exceptions: Vec::new(),
        }
    }

    pub(super) fn record(&mut self, title: &'static str, effect: impl Into<String>) {
        let effect = effect.into();
        self.steps.push(Step { title, effect });
    }
}

#[derive(Debug)]
pub(crate) struct Limits<'b> {
    pub(super) meter: Meter<'b>,
    pub(super) size_limit: usize,
}

impl Limits<'_> {
    pub(crate) fn tick(&mut self, work: usize) -> Built<()> {
        Ok(self.meter.tick(work)?)
    }

    /// Fails if an automaton of this size is too large.
    pub(super) fn admit(&self, size: usize) -> Built<()> {
        if size > self.size_limit {
            return Err(TransformError::TooLarge);
        }
        Ok(())
    }

    /// Call it before building so many states and transitions in one go.
    pub(super) fn reserve(&self, states: usize, transitions: usize) -> Built<()> {
        const STATE_BYTES: usize = 256;
        const TRANSITION_BYTES: usize = 24;
        self.admit(states.saturating_add(transitions))?;
        let budget = self.meter.budget();
        budget.poll()?;
        let bytes = states.saturating_mul(STATE_BYTES);
        Ok(budget.reserve(bytes.saturating_add(transitions.saturating_mul(TRANSITION_BYTES)))?)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Event {
    pub(super) name: String,
    pub(super) observable: bool,
}

/// The intruder sees each observable event by its own name: there are no masks here.
#[derive(Clone, Debug, Default)]
pub(crate) struct Events {
    pub(super) list: Vec<Event>,
    /// The names that a new event must avoid, among them all of the user's.
    pub(super) taken: FxHashSet<String>,
}

impl Events {
    pub(super) fn ids(&self) -> impl Iterator<Item = EventId> + use<> {
        (0..self.list.len()).map(EventId::new)
    }

    pub(crate) fn is_observable(&self, event: EventId) -> bool {
        self.list[event.index()].observable
    }

    pub(crate) fn observable(&self) -> Vec<EventId> {
        let ids = self.ids();
        ids.filter(|&event| self.is_observable(event)).collect()
    }

    pub(super) fn push(&mut self, name: String, observable: bool) -> EventId {
        self.list.push(Event { name, observable });
        EventId::new(self.list.len() - 1)
    }

    pub(super) fn add_observable(&mut self, wanted: &str) -> EventId {
        let name = unused_name(wanted, &mut self.taken);
        self.push(name, true)
    }

    pub(super) fn add_silent(&mut self, wanted: &str) -> EventId {
        let name = unused_name(wanted, &mut self.taken);
        self.push(name, false)
    }

    /// The name, for a comment.
    pub(super) fn shown(&self, event: EventId) -> String {
        shown(&self.list[event.index()].name)
    }
}

/// Takes `wanted`, with as many primes after it as it needs to be new.
pub(super) fn unused_name(wanted: &str, taken: &mut FxHashSet<String>) -> String {
    let mut name = wanted.to_owned();
    while !taken.insert(name.clone()) {
        name.push('\'');
    }
    name
}

/// A name as a comment can hold it: an odd one is quoted, with its line ends escaped.
pub(super) fn shown(name: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || letter == '_';
    let stem = name.trim_end_matches('\'');
    if !stem.is_empty() && stem.chars().all(is_plain) {
        name.to_owned()
    } else {
        format!("{name:?}")
    }
}
