//! Automata, their product, and language inclusion. Nothing here knows of secrets.

mod automaton;
mod bitmap;
mod budget;
mod deepening;
mod ids;
mod inclusion;
mod interner;
mod names;
mod nfa;
mod observer;
mod predicate;
mod product;
mod reduce;
mod rows;
mod steps;
mod term;
mod unfolding;

pub(crate) use automaton::{Assignment, Automaton, Clause, StateExpr, Transition};
pub(crate) use budget::{Budget, CancelToken, Interrupt, Meter};
pub(crate) use deepening::{Unfolded, unfold};
pub(crate) use ids::{EventId, StateId, SymbolId};
#[cfg(test)]
pub(crate) use inclusion::Strategy;
pub(crate) use inclusion::{Alphabet, Answer, Finding, Inclusion, Question};
pub(crate) use interner::Interner;
pub(crate) use names::Names;
pub(crate) use nfa::{Edge, Nfa, SILENT, bits};
pub(crate) use observer::{Estimate, Observer, ObserverGraph, View};
pub(crate) use predicate::Predicate;
pub(crate) use product::{Move, Product, moves_on};
pub(crate) use term::{Comparison, Operator, Term, Variable};
pub(crate) use unfolding::{Place, Rules};
