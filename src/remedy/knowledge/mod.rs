//! The intruder as a deterministic machine, built as far as it is walked.

mod nodes;
mod sets;
mod tags;

pub(super) use nodes::{Knowledge, Node};
