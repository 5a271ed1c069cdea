//! Why the library has no answer.

use std::fmt;
use std::path::PathBuf;

use crate::automata::Interrupt;
use crate::compile::{Compilation, Diagnostic, Severity, Sources};
use crate::model::{CheckError, Limit};
use crate::report::notion::limit_word;
use crate::report::words;

/// Why a call has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model has errors: at least one, in the order of the text.
    #[error("{}", .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
    Invalid(Vec<Fault>),
    /// A bug in desc, such as a leak that its replay does not confirm.
    #[error("{0}")]
    Internal(String),
    /// A file could not be read, or holds no text, or no proof.
    #[error("{0}")]
    Unreadable(String),
    /// A file is the binary of a program whose format desc does not read.
    #[error("{0}")]
    OtherFormat(String),
    /// What was asked for does not exist in this model, or cannot be made of it.
    #[error("{0}")]
    Refused(String),
    /// A proof does not show that a check is opaque. This names the check and the step that fails.
    #[error("{0}")]
    Unproved(String),
    /// A limit ended the work. A check that it ends has the verdict `Unknown` instead.
    #[error("the {} limit was reached", limit_word(*.0))]
    Limit(Limit),
    /// The work was cancelled.
    #[error("cancelled")]
    Cancelled,
}

impl From<Interrupt> for Error {
    fn from(interrupt: Interrupt) -> Self {
        Limit::of(interrupt).map_or(Self::Cancelled, Self::Limit)
    }
}

impl From<CheckError> for Error {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::Cancelled => Self::Cancelled,
            bug => Self::Internal(bug.to_string()),
        }
    }
}

impl Error {
    pub(super) fn of(compilation: &Compilation) -> Self {
        Self::Invalid(Fault::all(compilation, Severity::Error))
    }
}

/// One error in a model, or one warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// Its kind, as `desc check` prints it: `undeclared-event`.
    pub code: &'static str,
    /// A sentence for people.
    pub message: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// The file, or `<-e>` for added statements. `None` in a model that has no path.
    pub path: Option<PathBuf>,
    /// What to do about it, a sentence each.
    pub help: Vec<String>,
}

impl Fault {
    pub(super) fn new(sources: &Sources, diagnostic: &Diagnostic) -> Self {
        let source = &sources[diagnostic.location.file];
        let start = source.position(diagnostic.location.span.start);
        Self {
            code: diagnostic.code,
            message: diagnostic.message.clone(),
            line: start.line,
            column: start.column,
            path: (!sources.root().path.as_os_str().is_empty()).then(|| source.path.clone()),
            help: Vec::from_iter(diagnostic.hints.iter().map(|hint| hint.message.clone())),
        }
    }

    pub(super) fn all(compilation: &Compilation, severity: Severity) -> Vec<Self> {
        let found = compilation
            .diagnostics
            .iter()
            .filter(|it| it.severity == severity);
        Vec::from_iter(found.map(|it| Self::new(&compilation.sources, it)))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(out, "{}:", words::path(path))?;
        }
        write!(out, "{}:{}: {}", self.line, self.column, self.message)
    }
}
