//! `desc fmt`.

use std::path::PathBuf;

use super::folders::{self, Found};
use super::{Failure, Outcome, Status, files, input, limits, output};
use crate::api::Source;
use crate::automata::Budget;
use crate::formats::{Decoded, Format};
use crate::report::words;
use crate::syntax;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// .des files, folders of them, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(args: Args) -> Outcome {
    let found = folders::expand(&args.paths);
    if found.is_empty() {
        output::note("there is no .des file to format");
    }
    let mut status = Status::Success;
    for file in found {
        match format_file(&file, args.check) {
            Ok(true) if args.check && status == Status::Success => status = Status::Unexpected,
            Ok(_) => {}
            Err(Failure(message)) => {
                output::error(message);
                status = Status::Error;
            }
        }
    }
    Ok(status)
}

/// Says whether the formatted text differs from the file's.
fn format_file(file: &Found, check: bool) -> Result<bool, Failure> {
    let path = &*file.path;
    let shown = words::path(files::shown(path));
    if Format::of_path(path).is_some() {
        return Err(Failure(format!(
            "`{shown}` is another tool's file; only .des files are formatted"
        )));
    }
    let budget = Budget::default();
    let Decoded { text, encoding } = match input::read(path, &budget) {
        Ok(decoded) => decoded,
        Err(error) => {
            output::note(
                file.skip_note(&error)
                    .ok_or_else(|| limits::failure(error))?,
            );
            return Ok(false);
        }
    };
    let Some(formatted) = syntax::format(&text) else {
        if let Ok(model) = Source::text(text).at(files::shown(path)).compile(&budget) {
            input::print_diagnostics(&model.compilation);
        }
        return Err(Failure(format!(
            "`{shown}` has syntax errors, so it is left as it is"
        )));
    };
    let differs = formatted != text;
    match (check, files::is_dash(path)) {
        (true, _) if differs => output::print(format!("{shown} is not formatted\n"))?,
        (false, true) => output::print(formatted)?,
        (false, false) if differs => files::replace(path, &formatted, encoding)?,
        _ => {}
    }
    Ok(differs)
}
