//! Making a leaking system opaque.

mod apply;
mod found;
mod outcome;
mod remedy;

pub(crate) use found::{Answer, Found};
pub use outcome::{Ban, Insertion, Repair};
pub use remedy::Remedy;
