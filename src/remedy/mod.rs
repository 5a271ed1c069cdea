//! Ways to make a leaking system opaque.

pub(crate) mod hiding;
mod stop;

pub(crate) use stop::Stop;
