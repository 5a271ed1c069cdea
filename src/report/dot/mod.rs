//! Drawings of a system, its projection and its observer, as Graphviz's DOT.
//!
//! [`graph`] picks the nodes and edges, `picture` words them, and `write` knows DOT.

pub(crate) mod graph;
mod picture;
#[cfg(test)]
mod tests;
mod trail;
mod write;

use crate::automata::{Budget, Interrupt};
use crate::model::{Check, Model, Witness};

/// What is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    System,
    Projected,
    Observer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request<'a> {
    pub(crate) subject: Subject,
    /// Whose view tells the silent moves; an index into [`Model::intruders`].
    pub(crate) intruder: Option<usize>,
    /// The leak to mark. Its check's intruder must be `intruder`.
    pub(crate) leak: Option<(&'a Check, &'a Witness)>,
    pub(crate) most_nodes: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) dot: String,
    /// What is drawn, where that is only a part. The caption says it too.
    pub(crate) part: Option<String>,
}

pub(crate) fn draw(model: &Model, request: Request, budget: &Budget) -> Result<Drawing, Interrupt> {
    let picture = picture::of(model, request, &mut budget.meter())?;
    Ok(Drawing {
        dot: write::dot(&picture),
        part: picture.part,
    })
}
