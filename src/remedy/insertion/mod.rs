//! A device that puts false symbols before each real one, so that all it shows is a safe
//! observation which the system could show (Wu and Lafortune, Automatica 2014).

mod game;
mod search;

pub(crate) use game::Defeat;
pub(crate) use search::{Device, InsertionOptions, insert};
