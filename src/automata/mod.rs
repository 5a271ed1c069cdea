//! Automata, their product, and language inclusion. Nothing here knows of secrets.

mod automaton;
mod bitmap;
mod budget;
mod diagram;
mod effect;
mod ids;
pub(crate) mod inclusion;
mod interner;
mod invariant;
mod names;
mod nfa;
mod observer;
mod predicate;
mod product;
mod reduce;
mod rows;
mod steps;
mod term;

pub(crate) use automaton::{Assignment, Automaton, Clause, StateExpr, Transition};
pub(crate) use budget::{Budget, CancelToken, Interrupt, Meter};
pub(crate) use diagram::{Diagrams, Relation, Set};
pub(crate) use effect::Effect;
pub(crate) use ids::{EventId, StateId, SymbolId};
pub(crate) use interner::Interner;
pub(crate) use invariant::{Invariant, Pair};
pub(crate) use names::Names;
pub(crate) use nfa::{ABSENT, Alphabet, Edge, Nfa, SILENT, bits};
pub(crate) use observer::{Estimate, Observer, ObserverGraph, View};
pub(crate) use predicate::Predicate;
pub(crate) use product::{Move, Product, moves_on};
pub(crate) use reduce::bisimulation;
pub(crate) use steps::{Rule, Steps, for_each_choice};
pub(crate) use term::{Comparison, Operator, Term, Variable};
