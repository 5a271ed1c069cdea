//! The answers of `desc repair`.

mod drawing;
pub(crate) mod hiding;
pub(crate) mod insertion;
mod phrases;
pub(crate) mod supervisor;

pub(crate) use drawing::dot;
pub(crate) use phrases::{gave_up, json_without};
