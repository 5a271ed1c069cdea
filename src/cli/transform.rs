//! `desc transform`.

use super::input::{CheckChoice, ModelFile};
use super::limits::{Limits, failure};
use super::output::Output;
use super::progress::Progress;
use super::{Failure, Outcome};
use crate::model::Notion;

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
    let notion = notion(args.to, args.k)?;
    let limits = args.limits.start();
    let model = args.model.load_for(&args.output, &limits.budget())?;
    let check = args.check.pick(&model.compilation)?;
    let restate = || model.transform(check, notion, args.keep_events, &limits);
    let document = Progress::new().during(|| "transforming".into(), restate);
    args.output.write_document(document.map_err(failure)?)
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
