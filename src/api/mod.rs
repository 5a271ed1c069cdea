//! The one way in, for the command, the editor and other programs. What is public speaks in names,
//! so that all below it is free to change.

mod builder;
mod caveat;
mod check;
mod cover;
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
pub(crate) mod disk;
mod draw;
mod error;
mod explain;
mod export;
mod limits;
mod model;
mod observe;
mod outcome;
mod part;
mod source;
mod tracker;
mod walk;

pub use builder::Builder;
pub(crate) use caveat::caveat;
pub(crate) use check::{Checker, Engine, Options};
pub(crate) use draw::Drawing;
pub use error::{Error, Fault};
pub(crate) use explain::{explain, observed};
pub(crate) use export::{Document, Format, transformed};
pub use limits::Limits;
pub use model::Model;
pub use outcome::{Outcome, Verdict, Witness};
pub(crate) use source::{Source, refuse_unknown_constants};
