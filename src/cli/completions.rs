//! `desc completions`.

use clap_complete::Shell;

use super::{Outcome, Status, output};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The shell that will read them
    shell: Shell,
}

pub(super) fn run(args: Args, mut command: clap::Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "desc", &mut script);
    output::print(script)?;
    Ok(Status::Success)
}
