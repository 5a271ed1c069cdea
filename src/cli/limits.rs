//! `--timeout` and `--memory`.

use std::time::Duration;

use super::{Failure, Status, output};
use crate::api::{self, Error};
use crate::automata::Budget;
use crate::report::text::limit_help;

#[derive(Clone, Copy, Debug, clap::Args)]
pub(super) struct Limits {
    /// Give up on a check, or on other long work, after this time [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The memory that the whole process may use, such as 500M or 16G [default: 4G, or half of `ulimit -v`]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<usize>,
}

/// Past the cap on its address space a process aborts, and a list that grows asks for twice its size.
fn default_memory() -> usize {
    const BYTES: u64 = 4 << 30;
    #[cfg(target_os = "linux")]
    let cap = nix::sys::resource::getrlimit(nix::sys::resource::Resource::RLIMIT_AS)
        .map_or(u64::MAX, |(soft, _)| soft);
    #[cfg(not(target_os = "linux"))]
    let cap = u64::MAX;
    usize::try_from(BYTES.min(cap / 2)).unwrap_or(usize::MAX)
}

impl Limits {
    /// Their clock starts now.
    pub(super) fn start(self) -> api::Limits {
        let limits = api::Limits::default()
            .memory(self.memory.unwrap_or_else(default_memory))
            .starting_now();
        self.timeout.into_iter().fold(limits, api::Limits::timeout)
    }

    pub(super) fn budget(self) -> Budget {
        self.start().budget()
    }
}

/// What went wrong, and for a limit, what to do about it.
pub(super) fn describe(error: &Error) -> String {
    match error {
        Error::Limit(limit) => format!("{error}; {}", limit_help(*limit)),
        _ => error.to_string(),
    }
}

/// A limit ends the process, without the time that freeing would take.
pub(super) fn failure(error: Error) -> Failure {
    match error {
        Error::Limit(_) => give_up(error),
        _ => Failure(error.to_string()),
    }
}

pub(super) fn give_up(error: impl Into<Error>) -> ! {
    output::error(describe(&error.into()));
    std::process::exit(Status::Limit as i32)
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .filter(|timeout| !timeout.is_zero())
        .ok_or("expected a number of seconds above zero, such as 30 or 0.5")
}

fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    const SMALLEST: u64 = 1 << 20;
    match parse_size::Config::new().with_binary().parse_size(text) {
        Ok(bytes) if bytes >= SMALLEST => Ok(usize::try_from(bytes).unwrap_or(usize::MAX)),
        _ => Err("expected a size of at least 1M, with its unit, such as 500M or 16G"),
    }
}
