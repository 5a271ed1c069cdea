//! Picks the reader of a file.

use std::path::Path;

use super::builder::Builder;
use super::encoding::guessed_name;
use super::{Foreign, Remark, Setting, faudes, fsm, supremica};
use crate::automata::{Budget, Interrupt};

/// A format of another tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    /// UMDES, DESUMA, DESops and VEiP.
    Fsm,
    /// libFAUDES, in its token form or as XML.
    Gen,
    /// A module of Supremica or Waters.
    Wmod,
    /// Supremica's plain automata.
    Xml,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Fsm, Self::Gen, Self::Wmod, Self::Xml];

    /// By the extension, in any letter case. `None` for `.des`, as for an unknown one.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let mut formats = Self::ALL.into_iter();
        formats.find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Fsm => "fsm",
            Self::Gen => "gen",
            Self::Wmod => "wmod",
            Self::Xml => "xml",
        }
    }
}

/// Reads decoded text. A broken file gives at least one error, in the order of the text.
pub(crate) fn open(
    format: Format,
    text: &str,
    setting: &mut Setting,
    budget: &Budget,
) -> Result<Result<Foreign, Vec<Remark>>, Interrupt> {
    let mut builder = Builder::new(text, budget);
    let read = match format {
        Format::Fsm => fsm::read(text, &mut builder),
        Format::Gen => faudes::read(text, &mut builder),
        Format::Wmod | Format::Xml => supremica::read(text, setting, &mut builder),
    };
    if let Some(interrupt) = builder.interrupt() {
        return Err(interrupt);
    }
    Ok(read.map_err(Vec::from).and_then(|()| {
        let mut file = builder.finish()?;
        let doubt = guessed_name(text, setting.guessed, file.name_spans());
        file.warnings.extend(doubt);
        Ok(file)
    }))
}
