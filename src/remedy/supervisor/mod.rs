//! The supervisor that allows most, among those that allow only safe observations.
//!
//! It acts on what the intruder sees, so an observation that it allows keeps all its runs, and
//! tells the intruder what it told before. The supervisor is thus a part of the intruder's
//! knowledge: the nodes from which the system cannot force its way into a leak.

mod bans;
mod game;
mod search;

pub(crate) use bans::{Ban, Supervisor};
pub(crate) use game::{Harm, Unavoidable};
pub(crate) use search::supervise;
