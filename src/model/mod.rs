//! A system, its intruders, its secrets and the questions asked of it. It holds no source
//! positions, so two texts with the same meaning give equal models.

mod definition;
mod goal;
mod network;
mod notion;
mod pairs;
pub(crate) mod pattern;
mod roles;
mod system;
mod verdict;

pub(crate) use definition::{Check, Expect, Intruder, Model, Observe, Regex, Selection, Side};
pub(crate) use goal::{Goal, Runs, Shape};
pub(crate) use network::{Action, Network, Part, Touch};
pub use notion::Notion;
pub(crate) use notion::SecretKind;
pub(crate) use pairs::Pairs;
pub(crate) use roles::{Role, Roles};
pub(crate) use system::{System, label};
pub use verdict::Limit;
pub(crate) use verdict::{
    Alibi, CheckError, Ground, Obstacle, Outcome, Reason, Run, Stats, Verdict, Witness,
};

pub(crate) use crate::automata::{Predicate, StateExpr};
