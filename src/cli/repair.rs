//! `desc repair`.

use std::path::Path;

use super::input::{self, CheckChoice, Loaded, ModelFile};
use super::limits::{Limits, give_up};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status, files};
use crate::automata::{Budget, EventId};
use crate::compile::{self, Compilation};
use crate::engine::Checker;
use crate::model::{Model, Verdict};
use crate::remedy::hiding::RepairOptions;
use crate::report::{Standing, remedy, text, words};
use crate::syntax::{apply_edits, read_name};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    #[command(flatten)]
    check: CheckChoice,
    /// Never hide these events, such as a,b
    #[arg(long, value_name = "EVENTS")]
    keep: Vec<String>,
    /// List every set from which no event can be dropped
    #[arg(long, conflicts_with = "apply")]
    all: bool,
    /// Hide the events by editing the file
    #[arg(long)]
    apply: bool,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub(super) fn run(args: Args) -> Outcome {
    let path = &*args.model.file;
    if args.apply && files::is_dash(path) {
        return Err(Failure("`--apply` needs a file, not standard input".into()));
    }
    args.output.refuse_among([path])?;
    let budget = args.limits.budget();
    let loaded = args.model.load(&budget)?;
    let (compilation, model) = (&loaded.compilation, &loaded.compilation.model);
    let checks = checks_to_repair(compilation, args.check)?;
    let options = RepairOptions {
        checks: Some(checks.clone()),
        keep: kept_events(model, &args.keep)?,
        all: args.all,
        ..RepairOptions::default()
    };
    let progress = Progress::new();
    let search = || crate::remedy::hiding::repair(model, &options, &budget);
    let repair = progress.during(|| "looking for events to hide".into(), search)?;
    args.output.write(match args.format {
        Format::Text => remedy::text(compilation, &repair, &options, args.output.palette()),
        Format::Json => {
            remedy::json(model, &repair, &options).map_err(|error| Failure(error.to_string()))?
        }
    })?;
    let best = repair.sets.first();
    match best {
        Some(events)
            if events.is_empty() && checks.len() < model.checks.len() && !args.check.is_given() =>
        {
            output::note("a check with `expect leak` is only repaired when `--check N` picks it");
        }
        Some(events) if args.apply && !events.is_empty() => {
            apply(&args, &loaded, &checks, events, &progress)?
        }
        _ => {}
    }
    Ok(match (repair.limit, best) {
        (Some(_), _) => Status::Limit,
        (None, Some(_)) => Status::Success,
        (None, None) => Status::Unexpected,
    })
}

fn checks_to_repair(compilation: &Compilation, choice: CheckChoice) -> Result<Vec<usize>, Failure> {
    if choice.is_given() || compilation.model.checks.is_empty() {
        return Ok(vec![choice.pick(compilation)?]);
    }
    Ok(compilation.model.checks_expecting_opaque())
}

/// An argument is one name, or else several with commas between them.
fn kept_events(model: &Model, arguments: &[String]) -> Result<Vec<EventId>, Failure> {
    let find = |name: &str| model.events.position(&read_name(name)).map(EventId::new);
    let names = arguments.iter().flat_map(|argument| match find(argument) {
        Some(_) => vec![argument.as_str()],
        None => argument.split(',').map(str::trim).collect(),
    });
    let event = |name: &str| {
        find(name).ok_or_else(|| {
            let known = words::list(model.events.iter().map(words::name), 80);
            let name = words::name(name);
            Failure(format!(
                "there is no event `{name}` to keep; the events are {known}"
            ))
        })
    };
    names.map(event).collect()
}

/// Writes nothing unless the edited text compiles and its checks hold.
fn apply(
    args: &Args,
    loaded: &Loaded,
    checks: &[usize],
    events: &[EventId],
    progress: &Progress,
) -> Result<(), Failure> {
    let (path, before) = (&*args.model.file, &loaded.compilation);
    let refusal = |reason: String| Failure(format!("`{}` is unchanged: {reason}", path.display()));
    let edits = compile::hide_events(before, events).map_err(refusal)?;
    let edited = apply_edits(&before.sources.root().text, &edits);
    let budget = args.limits.budget();
    let after = input::compile(path, edited, &args.model.extra, &budget)
        .unwrap_or_else(|interrupt| give_up(interrupt));
    if after.has_errors() || after.model.checks.len() != before.model.checks.len() {
        input::print_diagnostics(&after);
        return Err(refusal("the edited text would have errors".into()));
    }
    let checker = Checker::new(&after.model);
    let mut notes = vec![format!("edited `{}`, and checked it again", path.display())];
    for (index, check) in after.model.checks.iter().enumerate() {
        let place = text::file_and_line(&after.sources, after.map.checks[index].statement);
        let recheck = || checker.check(check, &args.limits.budget());
        let verdict = progress
            .during(|| format!("checking {place} again"), recheck)?
            .verdict;
        let concern = match (Standing::of(check, &verdict), verdict) {
            (_, Verdict::Leak(_)) if checks.contains(&index) => {
                return Err(refusal(format!("the check at {place} would still leak")));
            }
            (_, Verdict::Unknown { limit, .. }) if checks.contains(&index) => {
                let help = text::limit_help(limit);
                return Err(refusal(format!(
                    "a limit ended the check at {place}; {help}"
                )));
            }
            (Standing::MissingLeak, _) => "expects a leak that is gone; remove its `expect leak`",
            (Standing::Leak, _) => "was not to be repaired, and leaks",
            _ => continue,
        };
        notes.push(format!("the check at {place} {concern}"));
    }
    if !is_unchanged(path, &before.sources.root().text, &budget) {
        return Err(refusal("it was edited during the search".into()));
    }
    files::replace(path, &after.sources.root().text, loaded.encoding.clone())?;
    notes.iter().for_each(output::note);
    Ok(())
}

fn is_unchanged(path: &Path, text: &str, budget: &Budget) -> bool {
    input::read(path, budget).is_ok_and(|now| now.text == text)
}
