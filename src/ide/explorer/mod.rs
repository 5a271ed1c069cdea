//! What the leak explorer shows at one position: the run, the automata and the estimates.
//!
//! It keeps nothing between requests, so it cannot fall behind an edit.

mod automaton;
mod chart;
mod excerpt;
mod observer;
mod places;
mod request;
mod scene;
mod story;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use request::{Position, explore};
pub(crate) use scene::Scene;
