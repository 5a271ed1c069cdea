//! From a file or a text to a model.

use std::path::PathBuf;
use std::sync::Arc;

use super::disk::{self, Disk};
use super::{Error, Limits, Model};
use crate::automata::Budget;
use crate::compile::{self, Input, NoFiles};
use crate::formats::{Decoded, Foreign, TextEncoding};
use crate::report::words;
use crate::syntax::{closest, normalize};

/// Where a model is read from, and what is added to it.
///
/// ```
/// use desc_lang::{Limits, Source};
///
/// let van = Source::file("samples/import/van.fsm").statements("secret bank; check inso");
/// let limits = Limits::default();
/// assert!(van.load(&limits)?.check(&limits)?[0].is_expected);
/// # Ok::<(), desc_lang::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Source {
    /// Empty for a text that is in no folder.
    path: PathBuf,
    /// `None` until the file is read.
    text: Option<Decoded>,
    built: Option<Foreign>,
    statements: Vec<String>,
    constants: Vec<(String, i64)>,
}

impl Source {
    /// A `.des` file, or by its extension another tool's: `.fsm`, `.gen`, `.wmod` or `.xml`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::default().at(path)
    }

    /// The text of a `.des` file. It cannot import, unless [`Source::at`] gives it a place.
    pub fn text(text: impl Into<String>) -> Self {
        let (text, encoding) = (text.into(), TextEncoding::default());
        Self::decoded(Decoded { text, encoding })
    }

    pub(super) fn built(system: Foreign) -> Self {
        Self {
            built: Some(system),
            ..Self::text("")
        }
    }

    pub(crate) fn decoded(text: Decoded) -> Self {
        Self {
            text: Some(text),
            ..Self::default()
        }
    }

    /// Takes a text for the file at `path`: the extension picks its format, and its imports are
    /// read from that folder.
    pub fn at(mut self, path: impl Into<PathBuf>) -> Self {
        self.path = path.into();
        self
    }

    /// Adds `.des` statements, as `desc check -e` does: `secret 2, 4; check cso`.
    pub fn statements(mut self, text: impl Into<String>) -> Self {
        self.statements.push(text.into());
        self
    }

    /// Replaces the value of a top-level constant, in imported files too, as `desc check -D` does.
    pub fn constant(mut self, name: &str, value: i64) -> Self {
        self.constants.push((normalize(name).into_owned(), value));
        self
    }

    /// Reads and compiles the model.
    pub fn load(self, limits: &Limits) -> Result<Model, Error> {
        let constants = self.constants.clone();
        let model = self.compile(&limits.budget())?;
        if model.compilation.has_errors() {
            return Err(Error::of(&model.compilation));
        }
        refuse_unknown_constants(&constants, &model.compilation.parameters)?;
        Ok(model)
    }

    /// Faults in the text are in the result.
    pub(crate) fn compile(self, budget: &Budget) -> Result<Model, Error> {
        let Decoded { text, encoding } = match self.text {
            Some(text) => text,
            None => disk::read(&self.path, budget)?,
        };
        let is_in_a_folder = !self.path.as_os_str().is_empty();
        let input = Input {
            built: self.built,
            extra: self.statements,
            defines: self.constants,
            guessed: encoding.guessed().to_vec(),
            ..Input::new(self.path, text)
        };
        let compilation = match is_in_a_folder {
            true => compile::compile(input, &Disk(Some(budget)), budget),
            false => compile::compile(input, &NoFiles, budget),
        };
        Ok(Model {
            compilation: Arc::new(compilation?),
            encoding,
        })
    }
}

/// A misspelt name would leave the model at its old size, and its verdicts would be trusted.
pub(crate) fn refuse_unknown_constants(
    given: &[(String, i64)],
    known: &[String],
) -> Result<(), Error> {
    let Some((name, _)) = given.iter().find(|(name, _)| !known.contains(name)) else {
        return Ok(());
    };
    let known = known.iter().map(String::as_str);
    let hint = match closest(name, known.clone()) {
        Some(meant) => format!("did you mean `{}`?", words::name(meant)),
        None if known.len() == 0 => "no `const` stands at top level".into(),
        None => format!(
            "those at top level are {}",
            words::list(known.map(words::name), words::LIST_WIDTH)
        ),
    };
    let name = words::name(name);
    Err(Error::Refused(format!(
        "there is no constant `{name}` to set; {hint}"
    )))
}

impl Model {
    /// Compiles the text of a `.des` file. It is in no folder, so it cannot import.
    ///
    /// ```
    /// use desc_lang::{Error, Limits, Model};
    ///
    /// let model = Model::compile("events a; initial 0; 0 -a-> 1, 2; secret 1; check kso 3")?;
    /// assert!(model.check(&Limits::default())?[0].is_expected);
    ///
    /// let typo = Model::compile("events open\ninitial 0\n0 -opne-> 1");
    /// let Err(Error::Invalid(faults)) = typo else { panic!("no error") };
    /// assert_eq!((faults[0].code, faults[0].line), ("undeclared-event", 3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn compile(text: &str) -> Result<Self, Error> {
        Source::text(text).load(&Limits::default())
    }
}
