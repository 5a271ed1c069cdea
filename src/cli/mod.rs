//! Arguments, files and the exit status; a file for each command.

mod check;
mod commands;
mod completions;
mod convert;
mod draw;
mod files;
mod fmt;
mod folders;
mod input;
mod jobs;
mod limits;
mod lsp;
mod observe;
mod output;
mod progress;
mod repair;
mod signals;
mod status;
mod transform;
mod verify;

pub use commands::{run, run_arguments};
use status::{Failure, Outcome, Status};
