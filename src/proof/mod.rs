//! Confirms a verdict from the model and the definitions, with no search and no reduction: a leak
//! by its replay, and "opaque" by its proof. docs/architecture.md argues each step.

mod beliefs;
mod format;
mod invariant;
mod judges;
mod lockstep;
mod neighbourhood;
mod replay;
mod run;
mod sides;
mod simplify;
mod verify;

pub(crate) use beliefs::{Belief, Beliefs, Position};
pub(crate) use format::{
    Argument, Certificate, Diagram, Fault, Lockstep, Neighbourhood, Proof, ProofFile,
    Simplification, Starts,
};
pub(crate) use neighbourhood::{Exposure, drop_starts, needless_starts};
pub(crate) use replay::{Claim, confirm_leak, leak_of};
pub(crate) use run::confirm_run;
pub(crate) use sides::Sides;
pub(crate) use simplify::Simplifier;
pub(crate) use verify::{complete, verify};
