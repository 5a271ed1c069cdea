//! The flags of `desc check`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::api::{self, Options};
use crate::cli::input::{CheckChoice, Extra};
use crate::cli::limits::Limits;
use crate::cli::output::Output;

#[derive(Debug, clap::Args)]
pub(in crate::cli) struct Args {
    /// Files, folders (every .des file that git would not ignore), or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) extra: Extra,
    #[command(flatten)]
    pub(super) check: CheckChoice,
    /// The form of the report [default: json or sarif where -o ends so, else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    pub(super) output: Output,
    /// Fail on a warning as on an error
    #[arg(long)]
    pub(super) deny_warnings: bool,
    /// Say "opaque" only once a proof of it has been checked
    #[arg(long)]
    certify: bool,
    /// Certify, and write the proofs to OUT for `desc verify`
    #[arg(long, value_name = "OUT")]
    pub(super) proof: Option<PathBuf>,
    /// Look for a shortest leak however much work that takes
    #[arg(long)]
    shortest: bool,
    /// Check again whenever a file or one of its imports changes
    #[arg(long)]
    pub(super) watch: bool,
    /// The threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub(super) jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(super) limits: Limits,
    /// Show each check's time, and how it was decided
    #[arg(long)]
    pub(super) stats: bool,
    /// How to decide the checks; `textbook` follows the paper, and is much slower
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
}

impl Args {
    pub(super) fn options(&self) -> Options {
        let engine = match self.engine {
            Engine::Auto => api::Engine::Auto,
            Engine::Textbook => api::Engine::Textbook,
        };
        let options = Options::default().engine(engine).shortest(self.shortest);
        options.certify(self.certify || self.proof.is_some())
    }

    pub(super) fn format(&self) -> Format {
        self.format
            .unwrap_or_else(|| match self.output.extension().as_deref() {
                Some("json") => Format::Json,
                Some("sarif") => Format::Sarif,
                _ => Format::Text,
            })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Sarif,
    Github,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Engine {
    #[default]
    Auto,
    Textbook,
}
