//! What `desc check` finds, and the interface of the formats that write it.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use super::words::counted;
use super::{Explanation, Observed, Standing};
use crate::compile::{Compilation, Diagnostic, Severity};
use crate::model::Outcome;
use crate::proof::Proof;

/// One result in a file.
#[derive(Debug)]
pub(crate) enum Item {
    Fault(Diagnostic),
    Checked(Box<Checked>),
    /// By its index into the model's `observe` statements.
    Observed(usize, Box<Observed>),
}

#[derive(Debug)]
pub(crate) struct Checked {
    /// Into the model's checks.
    pub(crate) index: usize,
    pub(crate) standing: Standing,
    pub(crate) outcome: Outcome,
    /// Of "opaque", where one was asked for. It has been checked.
    pub(crate) proof: Option<Proof>,
    /// What that proof says, for the terminal.
    pub(crate) why: Option<String>,
    /// Absent for JSON, and for an expected leak that gets a single line.
    pub(crate) explanation: Option<Explanation>,
    /// What a check that holds does not promise.
    pub(crate) caveat: Option<String>,
    /// Present only with `--stats`.
    pub(crate) elapsed: Option<Duration>,
}

/// A file of which there is no text or model to point into.
#[derive(Clone, Debug)]
pub(crate) struct Unread {
    pub(crate) code: &'static str,
    pub(crate) message: String,
}

/// Gets each file's items in order, then `end_file`; or `unread` alone.
pub(crate) trait Reporter {
    fn item(
        &mut self,
        out: &mut dyn Write,
        compilation: &Compilation,
        item: Item,
    ) -> io::Result<()>;

    fn end_file(&mut self, _out: &mut dyn Write, _compilation: &Compilation) -> io::Result<()> {
        Ok(())
    }

    fn unread(&mut self, out: &mut dyn Write, path: &Path, fault: &Unread) -> io::Result<()>;

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()>;
}

/// How often each kind of result came up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) files: usize,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    pub(crate) opaque: usize,
    pub(crate) expected_leaks: usize,
    pub(crate) leaks: usize,
    pub(crate) missing_leaks: usize,
    pub(crate) unknown: usize,
}

impl Tally {
    pub(crate) fn count(&mut self, item: &Item) {
        *match item {
            Item::Fault(fault) if fault.severity == Severity::Error => &mut self.errors,
            Item::Fault(_) => &mut self.warnings,
            Item::Observed(..) => return,
            Item::Checked(checked) => match checked.standing {
                Standing::Opaque => &mut self.opaque,
                Standing::ExpectedLeak => &mut self.expected_leaks,
                Standing::Leak => &mut self.leaks,
                Standing::MissingLeak => &mut self.missing_leaks,
                Standing::Unknown => &mut self.unknown,
            },
        } += 1;
    }

    pub(crate) fn checks(&self) -> usize {
        self.opaque + self.expected_leaks + self.leaks + self.missing_leaks + self.unknown
    }

    /// `1 opaque, 2 leaks`.
    pub(super) fn summary(&self) -> String {
        let adjective = |count: usize, word: &str| (count > 0).then(|| format!("{count} {word}"));
        let noun = |count: usize, word: &str| (count > 0).then(|| counted(count, word));
        let parts = [
            adjective(self.opaque, "opaque"),
            noun(self.leaks, "leak"),
            noun(self.expected_leaks, "expected leak"),
            noun(self.missing_leaks, "missing leak"),
            adjective(self.unknown, "unknown"),
            noun(self.errors, "error"),
            noun(self.warnings, "warning"),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        match parts.is_empty() {
            true => "no checks".into(),
            false => parts.join(", "),
        }
    }
}

pub(super) fn severity_word(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}
