//! `--proof OUT`.

use std::path::Path;

use super::args::Args;
use crate::api;
use crate::cli::folders::{Found, is_des};
use crate::cli::{Failure, files};
use crate::compile::Compilation;
use crate::proof::Proof;
use crate::report::{Item, words};

/// The proofs so far, and where they will go.
pub(super) struct Proofs<'a> {
    path: &'a Path,
    found: Vec<(usize, Proof)>,
}

impl<'a> Proofs<'a> {
    /// `None` without the flag. It fails at once where the proofs could not be written.
    pub(super) fn asked_for(args: &'a Args, models: &[Found]) -> Result<Option<Self>, Failure> {
        let Some(path) = args.proof.as_deref() else {
            return Ok(None);
        };
        let is_report =
            |report: &Path| std::path::absolute(report).ok() == std::path::absolute(path).ok();
        let refusal = match models {
            // In `--proof a.des b.des`, OUT was forgotten.
            _ if is_des(path) => format!(
                "would write to `{}`, which is named like a model",
                words::path(path)
            ),
            [_, _, ..] => "needs a single file; `--certify` takes many".into(),
            _ if files::is_dash(path) || args.output.path().is_some_and(is_report) => {
                "needs a file of its own, apart from the report".into()
            }
            _ => {
                files::refuse_overwriting(("--proof", path), models.iter().map(|it| &*it.path))?;
                let found = Vec::new();
                return files::try_out(path).map(|()| Some(Self { path, found }));
            }
        };
        Err(Failure(format!("`--proof` {refusal}")))
    }

    pub(super) fn refuse_imports(&self, compilation: &Compilation) -> Result<(), Failure> {
        let imports = compilation.imports.iter().map(|import| &*import.path);
        files::refuse_overwriting(("--proof", self.path), imports)
    }

    pub(super) fn note(&mut self, item: &Item) {
        if let Item::Checked(checked) = item {
            self.found
                .extend(checked.proof.clone().map(|proof| (checked.index, proof)));
        }
    }

    pub(super) fn write(self) -> Result<(), Failure> {
        files::write(self.path, api::written_proofs(self.found).as_bytes())
    }
}
