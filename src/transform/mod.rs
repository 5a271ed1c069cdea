//! Restates a check under another notion of opacity, with the same verdict.
//!
//! The steps are those of Balun and Masopust, "Comparing the Notions of Opacity for Discrete-Event
//! Systems" (arXiv:2102.02889), and those of Wu and Lafortune on which it builds. Each leaves out
//! the states that it cannot reach.

pub(crate) mod compose;
mod delays;
mod encoding;
mod error;
pub(crate) mod flatten;
mod header;
pub(crate) mod languages;
pub(crate) mod nfa;
mod output;
pub(crate) mod problem;
mod regex;
mod route;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod work;

pub(crate) use error::{Built, Exception, TransformError};
pub(crate) use header::Transformed;
pub(crate) use route::{Goal, transform};
