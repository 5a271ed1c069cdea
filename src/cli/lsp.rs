//! `desc lsp`.

use std::io::IsTerminal;

use super::{Failure, Outcome, Status, output};
use crate::api::disk::Disk;
use crate::lsp::{self, Ending};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// Accepted because many editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

pub(super) fn run(_: Args) -> Outcome {
    if std::io::stdin().is_terminal() {
        output::note("an editor starts this command; to check a file here, use `desc check FILE`");
    }
    match lsp::serve(Disk::default()) {
        Ok(Ending::Orderly) => Ok(Status::Success),
        Ok(Ending::Abandoned) => Ok(Status::Unexpected),
        Ok(Ending::Unreadable(why)) => Err(Failure(format!("cannot read the editor: {why}"))),
        Err(why) => Err(Failure(format!("cannot start the server: {why}"))),
    }
}
