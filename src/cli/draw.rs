//! `desc draw`.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::time::Duration;

use super::input::{CheckChoice, ModelFile, no_check};
use super::limits::{Limits, failure, give_up};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status};
use crate::api::Drawing;
use crate::automata::Budget;
use crate::compile::Compilation;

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
    /// Draw one automaton as it is written, with its guards; the only one needs no name
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = "", conflicts_with_all = ["projected", "observer"])]
    automaton: Option<String>,
    /// Draw for one of the model's named intruders
    #[arg(long, value_name = "INTRUDER")]
    by: Option<String>,
    /// Mark the witness of the first check that leaks, or of --check
    #[arg(long)]
    leak: bool,
    #[command(flatten)]
    choice: CheckChoice,
    /// The most states or estimates to draw; of more, only a part is drawn [default: 40; 900 of a grid]
    #[arg(long, value_name = "N")]
    nodes: Option<NonZeroU16>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    fn drawing(&self, compilation: &Compilation) -> Result<Drawing, Failure> {
        let mut drawing = match (&self.automaton, self.projected, self.observer) {
            (Some(name), ..) => Drawing::default().automaton(name),
            (_, true, _) => Drawing::default().projected(),
            (.., true) => Drawing::default().observer(),
            _ => Drawing::default(),
        };
        if self.choice.is_given() {
            drawing = drawing.check(self.choice.pick(compilation)?);
        }
        if self.leak {
            if compilation.model.checks.is_empty() {
                return Err(no_check(&compilation.sources.root().path));
            }
            drawing = drawing.leak();
        }
        drawing = self.by.iter().fold(drawing, |it, name| it.by(name));
        Ok((self.nodes.iter()).fold(drawing, |it, most| it.nodes(most.get().into())))
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let limits = args.limits.start();
    let model = args.model.load_for(&args.output, &limits.budget())?;
    let (drawing, progress) = (args.drawing(&model.compilation)?, Progress::new());
    let drawn = progress.during(|| "drawing".into(), || model.draw(&drawing, &limits));
    let drawn = drawn.map_err(failure)?;
    drawn.notes.iter().for_each(output::note);
    write_drawing(drawn.text, &args.output, &limits.budget())?;
    Ok(Status::Success)
}

/// Whether `-o` names an image or a DOT file.
pub(super) fn is_drawing(output: &Output) -> bool {
    (IMAGE_FORMATS.iter().chain(&["dot", "gv"]))
        .any(|&format| output.extension().as_deref() == Some(format))
}

/// As the extension of `-o` asks.
pub(super) fn write_drawing(dot: String, output: &Output, budget: &Budget) -> Result<(), Failure> {
    let extension = output.extension().unwrap_or_default();
    if IMAGE_FORMATS.contains(&&*extension) {
        let render = || render(&dot, &extension, budget);
        let image = Progress::new().during(|| "running Graphviz".into(), render);
        return output.write(image.map_err(graphviz_failure)?);
    }
    if !extension.is_empty() && !is_drawing(output) {
        output::note("the file holds DOT text; for an image, name a .svg, .png or .pdf file");
    }
    output.write(dot)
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
