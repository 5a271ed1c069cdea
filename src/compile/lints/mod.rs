//! Faults that show only once names are resolved. Each takes time linear in the model, or gives up
//! after a fixed amount of work.

pub(super) mod dead;
pub(super) mod graph;
pub(super) mod lost;
mod outgoing;
pub(super) mod quoting;
pub(super) mod secrets;
mod sets;
mod spelling;
mod survey;
