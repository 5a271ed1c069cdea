//! What the compiler hands back.

use super::{Diagnostic, Import, Label, Severity, SourceMap, Sources};
use crate::model::Model;

#[derive(Debug)]
pub(crate) struct Compilation {
    pub(crate) sources: Sources,
    /// Sorted by location. Warnings are looked for only where there is no error.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// With errors, what could be understood: its indices are all valid, but it must not be checked.
    pub(crate) model: Model,
    pub(crate) map: SourceMap,
    /// Those of imported files too.
    pub(crate) imports: Vec<Import>,
    /// The names that `-D` can set, in any of the files. A define of another name does nothing.
    pub(crate) parameters: Vec<String>,
    /// As they were given.
    pub(crate) defines: Vec<(String, i64)>,
    /// What was skipped in other tools' files. None of it changes a run or an observation.
    pub(crate) notes: Vec<Label>,
}

impl Compilation {
    pub(crate) fn has_errors(&self) -> bool {
        let mut severities = self.diagnostics.iter().map(|found| found.severity);
        severities.any(|severity| severity == Severity::Error)
    }
}
