//! Editor features, on byte offsets. Offsets and spans are in the root file of a compilation.

mod actions;
mod analysis;
mod completion;
mod cursor;
mod estimates;
#[cfg(any(test, fuzzing))]
mod exercise;
pub(crate) mod explorer;
mod exposure;
mod format;
mod glossary;
mod highlight;
mod hover;
mod inlays;
mod navigation;
mod outline;
mod page;
mod paths;
mod rename;
mod statement;
mod symbols;
#[cfg(test)]
mod tests;
mod verdicts;
mod work;

#[cfg(any(test, fuzzing))]
use crate::api::Limits as Allowance;
use crate::engine::excerpt::secrecy;
pub(crate) use actions::{Action, Effect, actions, awaits_repair, transformed};
pub(crate) use analysis::{Analysis, Update};
pub(crate) use completion::{Completion, complete};
use estimates::moment;
#[cfg(any(test, fuzzing))]
pub(crate) use exercise::exercise;
pub(crate) use format::format;
pub(crate) use highlight::{Highlight, Kind, highlights};
pub(crate) use hover::{hover, leak_page};
pub(crate) use inlays::{Hint, Lens, Offer, hints, lenses};
pub(crate) use navigation::{definition, links, references, symbol};
pub(crate) use outline::{Fold, Item, folds, outline};
pub(crate) use paths::FolderEntry;
pub(crate) use rename::{NO_NAME, renamable, rename};
pub(crate) use verdicts::{NOTE_CODES, check_states, diagnostics, overall_state};
