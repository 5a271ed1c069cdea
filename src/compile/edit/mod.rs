//! Edits to the source, for fixes and for repairs. They keep its comments and its layout.

mod erase;
mod hide;
mod insert;
mod listing;

pub(crate) use hide::{hide_events, hide_events_from};
pub(super) use insert::{add_to_list, insert_statement};
