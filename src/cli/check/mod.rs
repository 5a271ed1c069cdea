//! `desc check`.

mod args;
mod once;
mod proofs;
mod runner;
mod watch;

pub(super) use args::Args;

use super::Outcome;
use crate::automata::CancelToken;

pub(super) fn run(args: Args) -> Outcome {
    if args.watch {
        return watch::run(&args);
    }
    once::check_once(&args, CancelToken::default(), &mut |_| {})
}
