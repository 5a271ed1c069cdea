//! The fewest events to hide from every intruder so that some checks hold.
//!
//! Sets are tried by size. The witness of each failed attempt refutes many others, by a replay or
//! by a constraint drawn from it. Only the ordinary engine ever accepts a set.

mod attempt;
mod constraint;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use search::{Obstacle, ObstacleKind, Repair, RepairOptions, repair};
