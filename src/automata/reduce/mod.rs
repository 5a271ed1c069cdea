//! Ways to make an automaton smaller or easier that keep the language of every state.

mod bisimulation;
mod silent;
mod simulation;
#[cfg(test)]
mod tests;

pub(crate) use bisimulation::bisimulation;
pub(super) use silent::without_silent_edges;
pub(super) use simulation::Simulation;
