//! Confirms a verdict from the model and the definitions, with no search and no reduction.

mod replay;

pub(crate) use replay::{Claim, confirm_leak, leak_of};
