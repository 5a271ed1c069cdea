//! `desc verify`.

use std::path::PathBuf;

use super::input::{self, CheckChoice, ModelFile};
use super::limits::{Limits, failure};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status, files};
use crate::api;
use crate::report::text::Verified;
use crate::report::words;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// What `desc check --proof` wrote, or - for standard input
    proof: PathBuf,
    #[command(flatten)]
    check: CheckChoice,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(args: Args) -> Outcome {
    if files::is_dash(&args.model.file) && files::is_dash(&args.proof) {
        return Err(Failure(
            "only one of the model and the proof can be standard input".into(),
        ));
    }
    let (limits, progress) = (args.limits.start(), Progress::new());
    let compilation = args.model.load(&limits.budget())?.compilation;
    let model = &compilation.model;
    let indices = match args.check.given(&compilation)? {
        _ if model.checks.is_empty() => {
            return Err(input::no_check(files::shown(&args.model.file)));
        }
        Some(only) => vec![only],
        None => model.checks_expecting_opaque(),
    };
    let name = format!("`{}`", words::path(files::shown(&args.proof)));
    let bytes = input::bytes(&args.proof, &limits.budget()).map_err(failure)?;
    let mut file = api::read_proofs(&bytes, &name, &limits.budget()).map_err(failure)?;
    drop(bytes);

    let (mut verified, palette) = (Verified::default(), Output::default().palette());
    for index in indices {
        let verify = || api::verify((model, index), &mut file, &limits.budget());
        let result = progress.during(|| format!("verifying check {}", index + 1), verify);
        output::print(verified.add((&compilation, index), &result, palette))?;
    }
    output::print(verified.summary(&compilation, palette))?;
    Ok(match (verified.rejected, verified.unknown) {
        (1.., _) => Status::Unexpected,
        (0, 1..) => Status::Limit,
        (0, 0) => Status::Success,
    })
}
