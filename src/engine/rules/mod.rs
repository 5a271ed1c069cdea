//! The two sides of a goal, each an automaton over what the intruder sees, given by rules on the
//! system's states.

mod language;
mod pairs;
mod states;

pub(super) use language::LanguageRules;
pub(super) use pairs::PairRules;
pub(super) use states::StateRules;
