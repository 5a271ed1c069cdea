//! `--timeout` and `--memory`.

use std::time::Duration;

use super::{Status, output};
use crate::automata::{Budget, Interrupt};
use crate::model::Limit;
use crate::report::text::limit_help;

#[derive(Clone, Copy, Debug, clap::Args)]
pub(super) struct Limits {
    /// Give up on a check, or on other long work, after this time [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The memory that the whole process may use, such as 500M or 16G
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = parse_bytes)]
    memory: usize,
}

impl Limits {
    /// A budget whose clock starts now.
    pub(super) fn budget(&self) -> Budget {
        self.budget_after(Duration::ZERO)
    }

    /// The budget for work that has already taken some time.
    pub(super) fn budget_after(&self, spent: Duration) -> Budget {
        Budget::default()
            .with_timeout(self.timeout.map(|timeout| timeout.saturating_sub(spent)))
            .with_memory(Some(self.memory))
    }
}

/// Which limit was reached, and what to do about it.
pub(super) fn describe(interrupt: Interrupt) -> String {
    let limit = match interrupt {
        Interrupt::Memory => Limit::Memory,
        Interrupt::Time | Interrupt::Cancelled => Limit::Time,
    };
    format!("{interrupt}; {}", limit_help(limit))
}

/// Says that a limit was reached, and ends the process without the time that freeing would take.
pub(super) fn give_up(interrupt: Interrupt) -> ! {
    output::error(describe(interrupt));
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
