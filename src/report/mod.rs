//! A result explained, and written as terminal text, JSON, SARIF, CI annotations or DOT.

mod annotation;
mod blame;
pub(crate) mod dot;
mod explanation;
mod github;
mod json;
mod knowledge;
pub(crate) mod notion;
mod observed;
mod obstacle;
mod palette;
pub(crate) mod reason;
pub(crate) mod remedy;
mod reporter;
mod run;
mod sarif;
pub(crate) mod slots;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod timeline;
mod warnings;
pub(crate) mod words;

pub(crate) use blame::blamed;
pub(crate) use explanation::Explanation;
pub(crate) use github::GitHub;
pub(crate) use json::{Json, write_json};
pub(crate) use notion::Standing;
pub(crate) use observed::Observed;
pub(crate) use palette::Palette;
pub(crate) use reporter::{Checked, Item, Reporter, Tally, Unread};
pub(crate) use sarif::Sarif;
pub(crate) use table::Table;
pub(crate) use timeline::{
    Blocked, Candidate, Column, Evidence, LastCover, LeftOut, Moment, Timeline, exposes,
};
pub(crate) use warnings::{Impossibility, caveat, unchecked_secret, vacuous_check};
