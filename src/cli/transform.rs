//! `desc transform`.

use super::input::{CheckChoice, ModelFile};
use super::limits::{Limits, give_up};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status};
use crate::formats::print_des;
use crate::model::Notion;
use crate::transform::{Goal, TransformError, transform};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// The notion of the result
    #[arg(long, value_name = "NOTION", ignore_case = true)]
    to: Target,
    /// The K of `--to kso`
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..1 << 63))]
    k: Option<u64>,
    /// Skip the binary encoding: easier to read, but with up to two more observable events
    #[arg(long)]
    keep_events: bool,
    #[command(flatten)]
    check: CheckChoice,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Target {
    /// Current-state opacity
    Cso,
    /// Initial-state opacity
    Iso,
    /// Initial-and-final-state opacity
    Ifo,
    /// Language-based opacity
    Lbo,
    /// K-step opacity, with `--k N`
    Kso,
    /// Infinite-step opacity
    Inso,
}

pub(super) fn run(args: Args) -> Outcome {
    let goal = Goal {
        notion: notion(args.to, args.k)?,
        keep_events: args.keep_events,
    };
    args.output.refuse_among([&*args.model.file])?;
    let budget = args.limits.budget();
    let compilation = args.model.load(&budget)?.compilation;
    let model = &compilation.model;
    let check = &model.checks[args.check.pick(&compilation)?];
    let restate = || transform(model, check, goal, &budget);
    let result = match Progress::new().during(|| "transforming".into(), restate) {
        Ok(result) => result,
        Err(TransformError::Interrupted(interrupt)) => give_up(interrupt),
        Err(refusal) => return Err(Failure(refusal.to_string())),
    };
    args.output
        .write(print_des(&result.model, &result.header()))?;
    result.exceptions.iter().for_each(output::note);
    Ok(Status::Success)
}

fn notion(target: Target, k: Option<u64>) -> Result<Notion, Failure> {
    match (target, k) {
        (Target::Kso, Some(k)) => Ok(Notion::Kso(k)),
        (Target::Kso, None) => Err(Failure("`--to kso` needs its K, such as `--k 2`".into())),
        (_, Some(_)) => Err(Failure("`--k` goes with `--to kso` only".into())),
        (Target::Cso, None) => Ok(Notion::Cso),
        (Target::Iso, None) => Ok(Notion::Iso),
        (Target::Ifo, None) => Ok(Notion::Ifo),
        (Target::Lbo, None) => Ok(Notion::Lbo),
        (Target::Inso, None) => Ok(Notion::Inso),
    }
}
