//! One pass over the files: its report and its status.

use std::io::{self, BufWriter, Write};

use super::args::{Args, Format};
use super::proofs::Proofs;
use super::runner::{self, Event, Runner};
use crate::automata::CancelToken;
use crate::cli::folders::{self, Found};
use crate::cli::{Failure, Outcome, Status, files, input, progress};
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
    let (files, output) = (folders::expand(&args.paths), &args.output);
    let mut reporter: Box<dyn Reporter> = match args.format() {
        Format::Text => Box::new(Text::new(output.palette())),
        Format::Json => Box::new(Json::default()),
        Format::Sarif => Box::new(Sarif::default()),
        Format::Github => Box::new(GitHub::default()),
    };
    if args.check.is_given() && files.len() > 1 {
        return Err(Failure("`--check N` needs a single file".into()));
    }
    output.refuse_among(files.iter().map(|file| &*file.path))?;
    output.path().map_or(Ok(()), files::try_out)?;
    let mut proofs = Proofs::asked_for(args, &files)?;
    // A file is written at the end: until then, it may turn out to be an import.
    let (mut for_file, mut stdout) = (Vec::new(), BufWriter::with_capacity(1 << 16, io::stdout()));
    let out: &mut dyn Write = match output.path() {
        Some(_) => &mut for_file,
        None => &mut stdout,
    };
    let mut tally = Tally {
        files: files.len(),
        ..Tally::default()
    };
    let (mut failure, mut constants, mut compiled_all) = (None, Vec::new(), !files.is_empty());
    let mut report = |event: Event| {
        let written = match event {
            Event::Compiled(compilation) => {
                input::print_notes(&compilation);
                constants.extend_from_slice(&compilation.parameters);
                compiled(&compilation);
                if !compilation.has_errors() {
                    args.check.given(&compilation)?;
                }
                proofs
                    .iter()
                    .try_for_each(|it| it.refuse_imports(&compilation))?;
                return output.refuse_imports(&compilation);
            }
            _ if cancel.is_cancelled() => Ok(()),
            Event::Found(compilation, item) => {
                tally.count(&item);
                proofs.iter_mut().for_each(|it| it.note(&item));
                reporter.item(out, &compilation, item)
            }
            Event::Finished(compilation) => reporter.end_file(out, &compilation),
            Event::Skipped(note) => {
                tally.files -= 1;
                crate::cli::output::note(note);
                Ok(())
            }
            Event::Unread(path, fault) => {
                compiled_all = false;
                match fault.code {
                    runner::LIMIT_CODE => tally.unknown += 1,
                    _ => tally.errors += 1,
                }
                reporter.unread(out, &path, &fault)
            }
        };
        written.map_err(|error| output.failure(error))
    };
    Runner::new(args, &files, cancel.clone()).run(&mut |event| {
        if let Err(error) = progress::out_of_the_way(|| report(event)) {
            failure = Some(error);
            cancel.cancel();
        }
    });
    if cancel.is_cancelled() {
        return failure.map_or(Ok(Status::Limit), Err);
    }
    let finished = reporter.finish(out, &tally).and_then(|()| out.flush());
    finished.map_err(|error| output.failure(error))?;
    output
        .path()
        .map_or(Ok(()), |path| files::write(path, &for_file))?;
    if tally.errors == 0 && compiled_all {
        constants.sort_unstable();
        constants.dedup();
        args.extra.refuse_unknown(&constants)?;
        // Where nothing was checked, older proofs stay.
        proofs
            .filter(|_| tally.checks() > 0)
            .map_or(Ok(()), Proofs::write)?;
    }
    status(args, &files, &tally)
}

fn status(args: &Args, files: &[Found], tally: &Tally) -> Outcome {
    if tally.errors > 0 {
        Ok(Status::Error)
    } else if tally.checks() == 0 {
        Err(match files {
            _ if tally.files == 0 => Failure("found no .des file to check".into()),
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
