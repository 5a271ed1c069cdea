//! The one way in, for the command, the editor and other programs. What is public speaks in names,
//! so that all below it is free to change.

mod automaton;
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
mod projected;
mod proof;
mod repair;
mod source;
mod tracker;
mod walk;

pub use automaton::Automaton;
pub use builder::Builder;
pub use check::{Engine, Options};
pub use draw::Drawing;
pub use error::{Error, Fault};
pub use export::{Document, Format, format};
pub use limits::{Cancel, Limits};
pub use model::{Event, Model};
pub use observe::{Estimate, Knowledge};
pub use outcome::{Explanation, Outcome, Verdict, Witness};
pub use proof::proof_file;
pub use repair::{Ban, Insertion, Remedy, Repair};
pub use source::Source;

pub(crate) use caveat::caveat;
pub(crate) use check::Checker;
pub(crate) use explain::{explain, observed, why_opaque};
pub(crate) use export::transformed;
pub(crate) use part::{Part, growing};
pub(crate) use proof::{read_proofs, verify, written_proofs};
pub(crate) use repair::{Answer, Found};
pub(crate) use source::refuse_unknown_constants;
pub(crate) use tracker::candidates;
