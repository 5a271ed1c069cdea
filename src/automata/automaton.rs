//! A nondeterministic automaton as its author wrote it.

use super::{Comparison, EventId, Names, StateId, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition {
    pub(crate) source: StateId,
    pub(crate) event: EventId,
    pub(crate) target: StateId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Automaton {
    /// Empty for the automaton that stands at the top level of a file.
    pub(crate) name: String,
    pub(crate) states: Names,
    /// Sorted, without repeats.
    pub(crate) initial: Vec<StateId>,
    /// Sorted, without repeats.
    pub(crate) marked: Vec<StateId>,
    /// Sorted, without repeats. It holds the event of every transition, and may hold more.
    pub(crate) alphabet: Vec<EventId>,
    /// In any order, and repeats are harmless.
    pub(crate) transitions: Vec<Transition>,
    /// For the transitions that have one, by their index, sorted.
    pub(crate) clauses: Vec<(usize, Clause)>,
}

impl Automaton {
    /// The guard and assignments of a transition, by its index.
    pub(crate) fn clause(&self, transition: usize) -> Option<&Clause> {
        let at = self
            .clauses
            .binary_search_by_key(&transition, |entry| entry.0);
        Some(&self.clauses[at.ok()?].1)
    }
}

/// When a transition may be taken, and what it does to variables. Both read the state before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Clause {
    pub(crate) guard: StateExpr,
    pub(crate) assignments: Vec<Assignment>,
}

/// The variable takes any value that is in its own range and in each that a step assigns to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Assignment {
    pub(crate) variable: usize,
    pub(crate) low: Term,
    pub(crate) high: Term,
}

/// A set of states of the system, as a secret or as a guard. An automaton is named by its index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StateExpr {
    All,
    None,
    /// That automaton is in a marked state, or with `None`, all are.
    Marked(Option<usize>),
    In(usize, StateId),
    Compare(Comparison, Box<[Term; 2]>),
    Not(Box<StateExpr>),
    And(Vec<StateExpr>),
    Or(Vec<StateExpr>),
}
