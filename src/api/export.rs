//! A model written out: in another format, or under another notion.

use super::{Error, Limits, Model};
use crate::automata::Budget;
use crate::formats::{self, Target, Written};
use crate::model::{self, Notion};
use crate::transform::{Goal, TransformError, transform};

/// A file format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// desc's own language.
    Des,
    /// UMDES, DESUMA, DESops and VEiP.
    Fsm,
    /// libFAUDES.
    Gen,
    /// Supremica's plain automata.
    Xml,
}

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// All of it.
    pub text: String,
    /// What it leaves out or changes, a sentence each.
    pub notes: Vec<String>,
}

impl Model {
    /// The model in a file format. The notes say what that format cannot hold.
    pub fn convert(&self, to: Format, limits: &Limits) -> Result<Document, Error> {
        let stem = self.compilation.sources.root().path.file_stem();
        let stem = stem.filter(|stem| *stem != "<stdin>");
        let name = stem.map_or("system".into(), |stem| stem.to_string_lossy());
        let model = &self.compilation.model;
        let target = match to {
            Format::Des => Target::Des,
            Format::Fsm => Target::Fsm,
            Format::Gen => Target::Gen,
            Format::Xml => Target::Xml,
        };
        let Written { text, notes } = formats::write(target, model, &name, &limits.budget())?;
        Ok(Document { text, notes })
    }

    /// The problem of one of [`Model::checks`] under another notion, as `.des` text with the same
    /// verdict. `keep_events` skips the binary encoding: the result is easier to read, but may have
    /// up to two more observable events.
    pub fn transform(
        &self,
        check: usize,
        to: Notion,
        keep_events: bool,
        limits: &Limits,
    ) -> Result<Document, Error> {
        let (model, check) = (&self.compilation.model, self.check_index(check)?);
        let to = match to {
            Notion::KsoMax => Notion::Inso,
            Notion::Kso(k) if k >= 1 << 63 => {
                return Err(Error::Refused("K must be below 2^63".into()));
            }
            to => to,
        };
        transformed(model, check, to, keep_events, &limits.budget())
    }
}

/// A `.des` text as `desc fmt` lays it out, with every comment kept. `None` if it has a syntax error.
pub fn format(text: &str) -> Option<String> {
    crate::syntax::format(text)
}

/// The problem of the model's `index`-th check under another notion, as `.des` text.
pub(crate) fn transformed(
    model: &model::Model,
    index: usize,
    notion: Notion,
    keep_events: bool,
    budget: &Budget,
) -> Result<Document, Error> {
    let goal = Goal {
        notion,
        keep_events,
    };
    let result = match transform(model, &model.checks[index], goal, budget) {
        Ok(result) => result,
        Err(TransformError::Interrupted(interrupt)) => return Err(interrupt.into()),
        Err(refusal) => return Err(Error::Refused(refusal.to_string())),
    };
    let Written { text, mut notes } = formats::write_des(&result.model, &result.header(), budget)?;
    notes.extend(result.exceptions.iter().map(ToString::to_string));
    Ok(Document { text, notes })
}
