//! Ways to make a leaking system opaque: hide events, forbid them, or insert false ones.

mod confirm;
pub(crate) mod hiding;
pub(crate) mod insertion;
mod knowledge;
mod machine;
mod stop;
pub(crate) mod supervisor;
#[cfg(test)]
mod tests;

pub(crate) use machine::{Machine, Reaction};
pub(crate) use stop::Stop;
