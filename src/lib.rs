//! Opacity checking for discrete-event systems.
//!
//! A system is *opaque* when an intruder, who knows its model and sees some of its events, can
//! never be sure of a secret. Build a [`Model`] in code or compile one from `.des` text, check it,
//! and read the [`Witness`] of each leak.
//!
//! ```
//! use desc_lang::{Limits, Model, Notion, Verdict};
//!
//! let model = Model::builder()
//!     .observable(["door", "badge"])
//!     .initial(["hall"])
//!     .transition("hall", "door", "vault")
//!     .transition("hall", "door", "store")
//!     .transition("vault", "badge", "exit")
//!     .secret(["vault"])
//!     .check(Notion::Cso)
//!     .check(Notion::Inso)
//!     .build()?;
//! let outcomes = model.check(&Limits::default())?;
//!
//! // After `door`, the visitor may as well be in the store.
//! assert_eq!(outcomes[0].verdict, Verdict::Opaque);
//!
//! // But only the vault has a badge reader.
//! let Verdict::Leak(witness) = &outcomes[1].verdict else { panic!("no leak") };
//! assert_eq!(witness.observation, ["door", "badge"]);
//! assert_eq!(witness.secret_at, 1);
//! assert_eq!(witness.states, [["hall"], ["vault"], ["exit"]]);
//! # Ok::<(), desc_lang::Error>(())
//! ```
//!
//! | to do what this does | call |
//! |---|---|
//! | read a file of any format, with `-e` and `-D` | [`Source`] |
//! | build a product in code, or read its automata | [`Builder::automaton`], [`Model::automata`], [`Model::events`] |
//! | `desc check` | [`Model::check`], [`Model::check_with`], [`Model::warnings`], [`Outcome::explain`] |
//! | `--certify`, `--proof`, `desc verify` | [`Options::certify`], [`proof_file`], [`Model::verify`] |
//! | `desc observe` | [`Model::observe`] |
//! | `desc repair` | [`Model::repair`], [`Remedy`] |
//! | `desc transform`, `convert`, `draw`, `fmt` | [`Model::transform`], [`Model::convert`], [`Model::draw`], [`format()`] |
//! | `--timeout`, `--memory`, Ctrl-C | [`Limits`], [`Cancel`] |
//!
//! The default feature, `cli`, is the command and its language server. A program that only uses the
//! library turns it off with `default-features = false`.

// What clippy.toml lists is for `cli`, `lsp` and `api::disk` alone.
#![cfg_attr(
    not(test),
    warn(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::print_stdout,
        clippy::print_stderr
    )
)]
// What only the command and the editor call is idle without them. The default build finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod automata;
#[cfg(feature = "cli")]
#[allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    clippy::print_stderr
)]
mod cli;
mod compile;
mod engine;
mod formats;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "cli")]
mod ide;
#[cfg(feature = "cli")]
#[allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    clippy::print_stderr
)]
mod lsp;
mod model;
mod proof;
mod remedy;
mod report;
mod syntax;
mod transform;

pub use api::{
    Automaton, Ban, Builder, Cancel, Document, Drawing, Engine, Error, Estimate, Event,
    Explanation, Fault, Format, Insertion, Knowledge, Limits, Model, Options, Outcome, Remedy,
    Repair, Source, Verdict, Witness, format, proof_file,
};
pub use model::{Limit, Notion};

/// The entry points of the `desc` binary and of the wheel's `desc`; not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{run as run_command_line, run_arguments};
