//! Ways to make a leaking system opaque.

pub(crate) mod hiding;
