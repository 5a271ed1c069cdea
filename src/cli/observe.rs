//! `desc observe`.

use super::input::{CheckChoice, ModelFile};
use super::limits::{Limits, failure};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Outcome, Status};
use crate::report::{Impossibility, Observed, text};

const LIST_WIDTH: usize = 10_000;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// What the intruder sees, in order
    #[arg(value_name = "EVENT")]
    events: Vec<String>,
    /// Observe as one of the model's named intruders
    #[arg(long, value_name = "INTRUDER")]
    by: Option<String>,
    #[command(flatten)]
    check: CheckChoice,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(args: Args) -> Outcome {
    let limits = args.limits.start();
    let model = args.model.load_for(&args.output, &limits.budget())?;
    let check = args.check.given(&model.compilation)?;
    let follow = || model.follow(&args.events, (args.by.as_deref(), check), &limits);
    let followed = Progress::new().during(|| "following the observation".into(), follow);
    let (observe, timeline) = followed.map_err(failure)?;
    let observed = Observed::new(&model.compilation.model, &observe, &timeline, LIST_WIDTH);
    (args.output).write(text::observed(&observed, args.output.palette()))?;
    let Some(Impossibility { message, hint, .. }) = observed.impossibility else {
        return Ok(Status::Success);
    };
    output::error(format_args!("{message}\n{hint}"));
    Ok(Status::Unexpected)
}
