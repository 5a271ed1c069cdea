//! From FILE and `-e` to a model, and `--check N`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::output::Output;
use super::{Failure, files, limits, output};
use crate::api::{self, Error, Model, Source, disk};
use crate::automata::Budget;
use crate::compile::{Compilation, Severity};
use crate::formats::Decoded;
use crate::report::words::{self, counted};
use crate::report::{notion, text};
use crate::syntax::normalize;

/// The model of a command that takes one.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct ModelFile {
    /// A .des file, another tool's file (.fsm, .gen, .wmod, .xml), or - for standard input
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) extra: Extra,
}

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct Extra {
    /// Add statements to the model, such as 'secret 2, 4; check cso'
    #[arg(short = 'e', value_name = "STATEMENTS")]
    statements: Vec<String>,
    /// Replace the value of a constant, such as N=50
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = parse_constant)]
    constants: Vec<(String, i64)>,
}

impl Extra {
    pub(super) fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.constants.is_empty()
    }

    pub(super) fn add_to(&self, source: Source) -> Source {
        let source = self.statements.iter().fold(source, Source::statements);
        (self.constants.iter()).fold(source, |source, (name, value)| {
            source.constant(name, *value)
        })
    }

    /// Fails if a `-D` names none of these.
    pub(super) fn refuse_unknown(&self, constants: &[String]) -> Result<(), Failure> {
        api::refuse_unknown_constants(&self.constants, constants).map_err(limits::failure)
    }
}

fn parse_constant(text: &str) -> Result<(String, i64), &'static str> {
    let parts = text.split_once('=').and_then(|(name, value)| {
        Some((
            normalize(name.trim()).into_owned(),
            value.trim().parse().ok()?,
        ))
    });
    parts.ok_or("expected a name, `=` and a whole number, such as N=50")
}

impl ModelFile {
    /// As [`ModelFile::load`], and fails if the result would go over the model or an import.
    pub(super) fn load_for(&self, output: &Output, budget: &Budget) -> Result<Model, Failure> {
        output.refuse_among([&*self.file])?;
        let model = self.load(budget)?;
        output.refuse_imports(&model.compilation).map(|()| model)
    }

    /// Prints the model's diagnostics on standard error, and fails if any is an error.
    pub(super) fn load(&self, budget: &Budget) -> Result<Model, Failure> {
        let loaded = load(&self.file, &self.extra, budget).map_err(limits::failure)?;
        print_diagnostics(&loaded.compilation);
        let diagnostics = loaded.compilation.diagnostics.iter();
        let errors = diagnostics.filter(|fault| fault.severity == Severity::Error);
        match errors.count() {
            0 => (self.extra.refuse_unknown(&loaded.compilation.parameters)).map(|()| loaded),
            errors => {
                let path = words::path(files::shown(&self.file));
                Err(Failure(format!(
                    "`{path}` has {}",
                    counted(errors, "error")
                )))
            }
        }
    }
}

/// Says on standard error what was skipped in other tools' files.
pub(super) fn print_notes(compilation: &Compilation) {
    for note in &compilation.notes {
        let place = text::file_and_line(&compilation.sources, note.location);
        output::note(format_args!("{place}: {}", words::printable(&note.message)));
    }
}

/// On standard error.
pub(super) fn print_diagnostics(compilation: &Compilation) {
    print_notes(compilation);
    let palette = output::stderr_palette();
    for fault in &compilation.diagnostics {
        output::eprint(&(text::diagnostic(&compilation.sources, fault, palette) + "\n"));
    }
}

/// The text of a file, or of standard input for `-`.
pub(super) fn read(path: &Path, budget: &Budget) -> Result<Decoded, Error> {
    disk::text_of(files::shown(path), bytes(path, budget)?)
}

pub(super) fn bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>, Error> {
    let stream = files::is_dash(path).then(std::io::stdin);
    disk::bytes(stream, files::shown(path), budget)
}

/// Reads and compiles a file, and prints nothing.
pub(super) fn load(path: &Path, extra: &Extra, budget: &Budget) -> Result<Model, Error> {
    let source = Source::decoded(read(path, budget)?);
    extra.add_to(source.at(files::shown(path))).compile(budget)
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub(super) struct CheckChoice {
    /// Use the N-th check of the model, counted from 1
    #[arg(long, value_name = "N", value_parser = parse_check)]
    check: Option<NonZeroUsize>,
}

fn parse_check(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().or(Err("checks are numbered from 1"))
}

impl CheckChoice {
    pub(super) fn is_given(self) -> bool {
        self.check.is_some()
    }

    /// The index of the check that `--check` names.
    pub(super) fn given(self, compilation: &Compilation) -> Result<Option<usize>, Failure> {
        self.is_given().then(|| self.pick(compilation)).transpose()
    }

    /// The index of the check that `--check` names, or of the only one.
    pub(super) fn pick(self, compilation: &Compilation) -> Result<usize, Failure> {
        const MOST_LISTED: usize = 20;
        let model = &compilation.model;
        let problem = match (self.check, model.checks.len()) {
            (_, 0) => return Err(no_check(&compilation.sources.root().path)),
            (None, 1) => return Ok(0),
            (Some(number), count) if number.get() <= count => return Ok(number.get() - 1),
            (Some(number), _) => format!("there is no check {number}"),
            (None, count) => format!("the model has {count} checks"),
        };
        let listed = (1..=MOST_LISTED).zip(&model.checks).map(|(number, check)| {
            format!("\n{number}: check {}", notion::statement(model, check))
        });
        let listed: String = listed.collect();
        Err(Failure(format!(
            "{problem}; pick one with `--check N`{listed}"
        )))
    }
}

pub(super) fn no_check(path: &Path) -> Failure {
    Failure(format!(
        "`{}` has no check; add one, such as `check cso`, to the file or with `-e`",
        words::path(path)
    ))
}
