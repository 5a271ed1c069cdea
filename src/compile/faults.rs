//! Collects diagnostics, up to the limit. A message past it is never put into words.

use super::{Diagnostic, Location, Severity};
use crate::syntax::{Hint, Span, TextEdit, closest, limits, show_name, write_name};

#[derive(Debug, Default)]
pub(super) struct Faults {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    omitted_errors: usize,
    omitted_warnings: usize,
}

impl Faults {
    pub(super) fn error(&mut self, describe: impl FnOnce() -> Diagnostic) {
        self.add_error(self.has_room().then(describe));
    }

    pub(super) fn errors_mut(&mut self) -> &mut Vec<Diagnostic> {
        &mut self.errors
    }

    pub(super) fn has_room(&self) -> bool {
        self.errors.len() < limits::DIAGNOSTICS
    }

    /// `None` for one that there was no room for.
    pub(super) fn add_error(&mut self, error: Option<Diagnostic>) {
        self.omitted_errors += usize::from(error.is_none());
        self.errors.extend(error);
    }

    pub(super) fn omit_errors(&mut self, count: usize) {
        self.omitted_errors += count;
    }

    pub(super) fn warning(&mut self, describe: impl FnOnce() -> Diagnostic) {
        if self.warnings.len() < limits::DIAGNOSTICS {
            self.warnings.push(describe());
        } else {
            self.omitted_warnings += 1;
        }
    }

    pub(super) fn error_count(&self) -> usize {
        self.errors.len() + self.omitted_errors
    }

    /// The errors, or else the warnings: beside an error, a warning is too often its echo.
    pub(super) fn finish(self) -> Vec<Diagnostic> {
        let (mut shown, omitted) = match self.errors.is_empty() {
            true => (self.warnings, self.omitted_warnings),
            false => (self.errors, self.omitted_errors),
        };
        shown.sort_by_key(|diagnostic| diagnostic.location);
        if let Some(last) = shown.last().filter(|_| omitted > 0) {
            let noun = if last.severity == Severity::Error {
                "error"
            } else {
                "warning"
            };
            let message = match omitted {
                1 => format!("1 more {noun} is not shown"),
                _ => format!("{omitted} more {noun}s are not shown"),
            };
            let rest = Diagnostic::error("limit", last.location, message);
            shown.push(Diagnostic {
                severity: last.severity,
                ..rest
            });
        }
        shown
    }
}

/// Offers the candidate that the name at `span` is a misspelling of.
pub(super) fn did_you_mean<'c>(
    name: &str,
    span: Span,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<Hint> {
    let meant = closest(name, candidates)?;
    let (shown, edit) = (show_name(meant), TextEdit::new(span, write_name(meant)));
    Some(Hint::new(format!("did you mean {shown}?")).with_fix(format!("Change to {shown}"), edit))
}

/// For a word such as `none`, where something of that name exists too.
pub(super) fn ambiguous_word(location: Location, word: &str, namesake: Location) -> Diagnostic {
    let message = format!("`{word}` has its own meaning here, and is not the name `{word}`");
    let quoted = format!("\"{word}\"");
    let hint = Hint::new(format!(
        "write the name as `{quoted}`, here if it is meant, and else where it is declared"
    ));
    Diagnostic::warning("ambiguous-word", location, message)
        .with_label(namesake, "the name is declared here")
        .with_hint(hint.with_fix(
            format!("Change to `{quoted}`"),
            TextEdit::new(location.span, quoted),
        ))
}
