//! What the algorithms share while they build their automata.

use crate::automata::EventId;
use crate::transform::Built;
use crate::transform::nfa::Nfa;
use crate::transform::work::Work;

/// The paper's `@`, which marks the secret moment.
pub(super) const AT: EventId = EventId(u32::MAX);

/// A shortest observation that leaks, if there is one. For K-SO and INSO it holds [`AT`].
pub(super) type Counterexample = Built<Option<Vec<EventId>>>;

pub(super) const PROJECTED: [&str; 2] = ["projected states", "projected transitions"];
pub(super) const OBSERVER: [&str; 2] = ["observer states", "observer transitions"];
pub(super) const PRODUCT: [&str; 2] = ["product states", "product transitions"];

/// The automata of one check, as they are built.
pub(super) struct Construction<'b> {
    pub(super) work: Work<'b>,
    pub(super) method: &'static str,
    pub(super) sizes: Sizes,
    pub(super) has_secret_run: bool,
}

#[derive(Default)]
pub(super) struct Sizes(pub(super) Vec<(&'static str, u64)>);

impl Sizes {
    /// What is built a second time replaces the first.
    pub(super) fn count(&mut self, label: &'static str, count: usize) {
        self.0.retain(|(other, _)| *other != label);
        self.0.push((label, count as u64));
    }

    pub(super) fn of<T>(&mut self, [states, transitions]: [&'static str; 2], automaton: &Nfa<T>) {
        self.count(states, automaton.states.len());
        self.count(transitions, automaton.transition_count());
    }
}
