//! Standard output, standard error and `-o`.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};

use super::{Failure, Outcome, Status, files};
use crate::api::Document;
use crate::compile::Compilation;
use crate::report::Palette;
use crate::report::words::printable;

/// What a shell reports for a process whose pipe was closed. It must not read as success.
const CLOSED_PIPE_STATUS: i32 = 141;

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct Output {
    /// Write the result to FILE, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// `None` for standard output.
    pub(super) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !files::is_dash(path))
    }

    /// Fails if `-o` names one of the files that are read, which the result would destroy.
    pub(super) fn refuse_among<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<(), Failure> {
        (self.path()).map_or(Ok(()), |target| {
            files::refuse_overwriting(("-o", target), inputs)
        })
    }

    /// The same for a model's imports, those that could not be read included.
    pub(super) fn refuse_imports(&self, compilation: &Compilation) -> Result<(), Failure> {
        self.refuse_among(compilation.imports.iter().map(|import| &*import.path))
    }

    /// Writes a whole result. A file is replaced atomically.
    pub(super) fn write(&self, result: impl AsRef<[u8]>) -> Result<(), Failure> {
        match self.path() {
            Some(path) => files::write(path, result.as_ref()),
            None => print(result),
        }
    }

    /// Its notes go to standard error.
    pub(super) fn write_document(&self, document: Document) -> Outcome {
        self.write(document.text)?;
        document.notes.iter().for_each(note);
        Ok(Status::Success)
    }

    /// In lower case.
    pub(super) fn extension(&self) -> Option<String> {
        Some(self.path()?.extension()?.to_str()?.to_ascii_lowercase())
    }

    /// The failure of a write. Where the reader has gone, the process ends quietly.
    pub(super) fn failure(&self, error: io::Error) -> Failure {
        if error.kind() == io::ErrorKind::BrokenPipe {
            std::process::exit(CLOSED_PIPE_STATUS);
        }
        match self.path() {
            Some(path) => files::failure("write", path, &error),
            None => Failure(format!("cannot write to standard output: {error}")),
        }
    }

    pub(super) fn palette(&self) -> Palette {
        match self.path() {
            Some(_) => Palette::new(ColorChoice::global() == ColorChoice::Always),
            None => palette_of(AutoStream::auto(io::stdout()).current_choice()),
        }
    }
}

/// Making an `AutoStream` also switches a Windows console to ANSI codes; one that cannot gets none.
fn palette_of(choice: ColorChoice) -> Palette {
    Palette::new(choice == ColorChoice::AlwaysAnsi)
}

pub(super) fn stderr_palette() -> Palette {
    palette_of(AutoStream::auto(io::stderr()).current_choice())
}

/// Writes to standard output, as it is.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_ref());
    written
        .and_then(|()| stdout.flush())
        .map_err(|error| Output::default().failure(error))
}

/// Writes text that `report` made to standard error. If that fails, there is nobody left to tell.
pub(super) fn eprint(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// `note: …` on standard error.
pub(super) fn note(message: impl Display) {
    tell(stderr_palette().note("note"), message);
}

/// `error: …` on standard error.
pub(super) fn error(message: impl Display) {
    tell(stderr_palette().error("error"), message);
}

fn tell(kind: String, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(printable).collect();
    eprint(&format!("{kind}: {}\n", lines.join("\n  ")));
}
