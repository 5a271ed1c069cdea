//! The list of commands.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};

use super::{Failure, Status, output};
use super::{check, completions, convert, draw, fmt, lsp, observe, repair, transform, verify};

/// Opacity checking for discrete-event systems.
#[derive(Debug, Parser)]
#[command(name = "desc", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// When to use colours; `auto` honours NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value_t,
        display_order = 100
    )]
    color: ColorChoice,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run the checks of files and folders
    Check(check::Args),
    /// Confirm "opaque" from a proof file, without a search
    Verify(verify::Args),
    /// Show what the intruder knows along an observation
    Observe(observe::Args),
    /// Find the fewest events to hide so that the checks hold
    Repair(repair::Args),
    /// Draw the system, its projection or its observer
    Draw(draw::Args),
    /// Restate a check under another notion of opacity
    Transform(transform::Args),
    /// Write the model in another format
    Convert(convert::Args),
    /// Format files in place
    Fmt(fmt::Args),
    /// Run the language server on standard input and output
    Lsp(lsp::Args),
    /// Print completions for a shell
    Completions(completions::Args),
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    ExitCode::from(run_arguments(std::env::args_os().collect()))
}

/// Runs a command line, whose first word is the program, and gives its exit status. It may end the
/// process instead.
pub fn run_arguments(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    match cli.color {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
    let outcome = match cli.command {
        Command::Check(args) => check::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Observe(args) => observe::run(args),
        Command::Repair(args) => repair::run(args),
        Command::Draw(args) => draw::run(args),
        Command::Transform(args) => transform::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Fmt(args) => fmt::run(args),
        Command::Lsp(args) => lsp::run(args),
        Command::Completions(args) => completions::run(args, Cli::command()),
    };
    let status = outcome.unwrap_or_else(|Failure(message)| {
        output::error(message);
        Status::Error
    });
    status as u8
}
