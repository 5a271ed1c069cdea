//! The strategies for products that are too large to list. docs/architecture.md argues their rules.

mod diagrams;
mod earliest;
mod lockstep;
mod neighbourhoods;
mod order;
mod projection;
mod run;
mod simplified;
mod starts;
mod subject;
mod suspect;

pub(super) use diagrams::DiagramSearch;
pub(super) use lockstep::Twins;
pub(super) use neighbourhoods::Neighbourhoods;
pub(crate) use projection::{Projected, Projection};
pub(super) use simplified::Simplified;
pub(super) use subject::Subject;
