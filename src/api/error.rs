//! Why the library has no answer.

use std::fmt;

use crate::automata::Interrupt;
use crate::compile::{Compilation, Diagnostic, Severity};
use crate::model::{CheckError, Limit};
use crate::report::notion::limit_word;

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
    /// A file could not be read, or holds no text.
    #[error("{0}")]
    Unreadable(String),
    /// A file is the binary of a program whose format desc does not read.
    #[error("{0}")]
    OtherFormat(String),
    /// What was asked for does not exist in this model, or cannot be made of it.
    #[error("{0}")]
    Refused(String),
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
        let fault = |diagnostic: &Diagnostic| {
            let location = diagnostic.location;
            let start = compilation.sources[location.file].position(location.span.start);
            Fault {
                code: diagnostic.code,
                message: diagnostic.message.clone(),
                line: start.line,
                column: start.column,
            }
        };
        let diagnostics = compilation.diagnostics.iter();
        let errors = diagnostics.filter(|found| found.severity == Severity::Error);
        Self::Invalid(errors.map(fault).collect())
    }
}

/// One error in a model.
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
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}: {}", self.line, self.column, self.message)
    }
}
