//! Decides a check.

mod certify;
mod checker;
mod estimates;
pub(crate) mod excerpt;
mod listing;
mod portfolio;
mod product;
mod reason;
mod rules;
mod strategy;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod textbook;

pub(crate) use checker::Checker;
pub(crate) use estimates::Estimates;
pub(crate) use product::{Projected, Projection};
pub(crate) use reason::reason;
