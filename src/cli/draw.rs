//! `desc draw`.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::time::Duration;

use super::input::{CheckChoice, ModelFile, no_check};
use super::limits::{Limits, give_up};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status};
use crate::automata::{Budget, Interrupt};
use crate::engine::Checker;
use crate::engine::excerpt::{Request, Subject};
use crate::model::{Check, Limit, Model, Notion, Verdict, Witness};
use crate::report::dot;

/// The extensions of `-o` for which Graphviz is run.
const IMAGE_FORMATS: [&str; 3] = ["svg", "png", "pdf"];

#[derive(Debug, clap::Args)]
#[command(
    after_help = "The result is DOT. With `-o` and a .svg, .png or .pdf file, Graphviz's `dot` renders it."
)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// Draw the system as the intruder sees it, without silent moves
    #[arg(long, conflicts_with = "observer")]
    projected: bool,
    /// Draw the intruder's estimates
    #[arg(long)]
    observer: bool,
    /// Mark the witness of the first check that leaks, or of --check
    #[arg(long)]
    leak: bool,
    #[command(flatten)]
    choice: CheckChoice,
    /// The most states or estimates to draw; of more, only a part is drawn
    #[arg(long, value_name = "N", default_value = "40")]
    nodes: NonZeroU16,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(args: Args) -> Outcome {
    args.output.refuse_among([&*args.model.file])?;
    let budget = args.limits.budget();
    let compilation = args.model.load(&budget)?.compilation;
    let model = &compilation.model;
    let chosen = args
        .choice
        .is_given()
        .then(|| args.choice.pick(&compilation));
    let chosen = chosen.transpose()?.map(|index| &model.checks[index]);

    let progress = Progress::new();
    let mut leak = None;
    if args.leak {
        let checks = chosen.map_or(&model.checks[..], std::slice::from_ref);
        if checks.is_empty() {
            return Err(no_check(&compilation.sources.root().path));
        }
        leak = progress.during(
            || "looking for a leak".into(),
            || first_leak(model, checks, &budget),
        )?;
        if leak.is_none() {
            output::note("there is no leak to mark");
        }
    }
    let check = leak.as_ref().map(|leak| leak.0).or(chosen);
    let request = Request {
        subject: match (args.projected, args.observer) {
            (true, _) => Subject::Projected,
            (_, true) => Subject::Observer,
            _ => Subject::System,
        },
        check: check.copied().unwrap_or(Check::new(Notion::Cso)),
        leak: leak.as_ref().map(|leak| &leak.1),
        most_nodes: args.nodes.get().into(),
    };
    let excerpt = progress.during(
        || "drawing".into(),
        || request.excerpt(model, &mut budget.meter()),
    );
    let drawing = dot::draw(model, request, excerpt.unwrap_or_else(|it| give_up(it)));
    if let Some(part) = &drawing.part {
        output::note(format_args!("{part}; `--nodes N` draws more"));
    }

    let extension = args
        .output
        .path()
        .and_then(|path| path.extension())
        .unwrap_or_default();
    match IMAGE_FORMATS
        .iter()
        .find(|format| extension.eq_ignore_ascii_case(format))
    {
        Some(format) => {
            let image = progress.during(
                || "running Graphviz".into(),
                || render(&drawing.dot, format, &budget),
            );
            args.output.write(image.map_err(graphviz_failure)?)?;
        }
        None => {
            if !["", "dot", "gv"]
                .iter()
                .any(|dot| extension.eq_ignore_ascii_case(dot))
            {
                output::note(
                    "the file holds DOT text; for an image, name a .svg, .png or .pdf file",
                );
            }
            args.output.write(drawing.dot)?;
        }
    }
    Ok(Status::Success)
}

fn first_leak<'c>(
    model: &Model,
    checks: &'c [Check],
    budget: &Budget,
) -> Result<Option<(&'c Check, Witness)>, Failure> {
    let checker = Checker::new(model);
    for check in checks {
        match checker.check(check, budget)?.verdict {
            Verdict::Opaque { .. } => {}
            Verdict::Leak(witness) => return Ok(Some((check, witness))),
            Verdict::Unknown { limit, .. } => give_up(match limit {
                Limit::Time => Interrupt::Time,
                Limit::Memory => Interrupt::Memory,
            }),
        }
    }
    Ok(None)
}

/// Files stand in for pipes, so that this thread is free to watch the clock.
fn render(dot: &str, format: &str, budget: &Budget) -> io::Result<Vec<u8>> {
    const POLL_INTERVAL: Duration = Duration::from_millis(10);
    let (mut input, image, errors) = (
        tempfile::tempfile()?,
        tempfile::tempfile()?,
        tempfile::tempfile()?,
    );
    input.write_all(dot.as_bytes())?;
    input.rewind()?;
    let mut graphviz = Command::new("dot")
        .arg(format!("-T{format}"))
        .stdin(input)
        .stdout(image.try_clone()?)
        .stderr(errors.try_clone()?)
        .spawn()?;
    let status = loop {
        if let Some(status) = graphviz.try_wait()? {
            break status;
        }
        if let Err(interrupt) = budget.poll() {
            graphviz.kill()?;
            give_up(interrupt);
        }
        std::thread::sleep(POLL_INTERVAL);
    };
    if status.success() {
        return contents(image);
    }
    let complaint = String::from_utf8_lossy(&contents(errors)?).into_owned();
    Err(io::Error::other(format!("{status}\n{complaint}")))
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn graphviz_failure(error: io::Error) -> Failure {
    Failure(match error.kind() {
        io::ErrorKind::NotFound => "an image needs Graphviz, and its `dot` is not on the PATH; install it, or write DOT with `-o FILE.dot`".into(),
        _ => format!("Graphviz's `dot` failed: {error}"),
    })
}
