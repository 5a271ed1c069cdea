//! Decides a check.

mod checker;
mod estimates;
pub(crate) mod excerpt;
mod parts;
mod rules;
mod solver;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod textbook;

pub(crate) use checker::Checker;
pub(crate) use estimates::Estimates;
