//! The inclusion kernel: is every word of one automaton a word of another, and if not, which is one
//! that is not?

mod antichain;
mod buckets;
mod closure;
mod deepening;
mod forms;
mod meeting;
mod portfolio;
mod problem;
mod question;
mod race;
mod runner;
mod search;
mod sets;
mod sides;
mod strategy;
mod subsets;
mod unary;
mod unfolding;
mod visited;

pub(crate) use deepening::Deepening;
pub(crate) use problem::Inclusion;
pub(crate) use question::{Answer, Decision, Question, Tuning};
pub(crate) use strategy::Strategy;
pub(crate) use unfolding::{Place, Rules};
