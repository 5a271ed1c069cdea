//! One pass over the files: its report and its status.

use std::io::Write;

use super::args::{Args, Format};
use super::runner::{self, Event, Runner};
use crate::automata::CancelToken;
use crate::cli::files::{self, Found};
use crate::cli::{Failure, Outcome, Status, input, progress};
use crate::compile::Compilation;
use crate::report::text::Text;
use crate::report::words::counted;
use crate::report::{GitHub, Json, Reporter, Sarif, Tally};

/// Checks every file and writes the report. `compiled` hears of each model before its checks end.
pub(super) fn check_once(
    args: &Args,
    cancel: CancelToken,
    compiled: &mut dyn FnMut(&Compilation),
) -> Outcome {
    let files = files::expand(&args.paths);
    let mut reporter: Box<dyn Reporter> = match args.format {
        Format::Text => Box::new(Text::new(args.output.palette())),
        Format::Json => Box::new(Json::default()),
        Format::Sarif => Box::new(Sarif::default()),
        Format::Github => Box::new(GitHub),
    };
    args.output
        .refuse_among(files.iter().map(|file| &*file.path))?;
    let mut out = args.output.open()?;
    let mut tally = Tally {
        files: files.len(),
        ..Tally::default()
    };
    let (mut write_failure, mut constants) = (None, Vec::new());
    let mut compiled_all = !files.is_empty();
    Runner::new(args, files.len(), cancel.clone()).run(&files, &mut |event| {
        let written = progress::out_of_the_way(|| match event {
            Event::Compiled(compilation) => {
                input::print_notes(&compilation);
                constants.extend_from_slice(&compilation.parameters);
                compiled(&compilation);
                Ok(())
            }
            _ if cancel.is_cancelled() => Ok(()),
            Event::Found(compilation, item) => {
                tally.count(&item);
                reporter.item(&mut out, &compilation, item)
            }
            Event::Finished(compilation) => reporter.end_file(&mut out, &compilation),
            Event::Unread(path, fault) => {
                compiled_all = false;
                match fault.code {
                    runner::LIMIT_CODE => tally.unknown += 1,
                    _ => tally.errors += 1,
                }
                reporter.unread(&mut out, &path, &fault)
            }
        });
        if let Err(error) = written {
            write_failure = Some(args.output.failure(error));
            cancel.cancel();
        }
    });
    if cancel.is_cancelled() {
        return write_failure.map_or(Ok(Status::Limit), Err);
    }
    let finished = reporter.finish(&mut out, &tally).and_then(|()| out.flush());
    finished.map_err(|error| args.output.failure(error))?;
    if tally.errors == 0 && compiled_all {
        constants.sort_unstable();
        constants.dedup();
        args.extra.refuse_unknown(&constants)?;
    }
    status(args, &files, &tally)
}

fn status(args: &Args, files: &[Found], tally: &Tally) -> Outcome {
    if tally.errors > 0 {
        Ok(Status::Error)
    } else if tally.checks() == 0 {
        Err(match files {
            [] => Failure("found no .des file to check".into()),
            [only] => input::no_check(files::shown(&only.path)),
            _ => Failure("none of the files has a check".into()),
        })
    } else if args.deny_warnings && tally.warnings > 0 {
        let warnings = counted(tally.warnings, "warning");
        Err(Failure(format!("{warnings}, and `--deny-warnings` is on")))
    } else if tally.leaks + tally.missing_leaks > 0 {
        Ok(Status::Unexpected)
    } else if tally.unknown > 0 {
        Ok(Status::Limit)
    } else {
        Ok(Status::Success)
    }
}
