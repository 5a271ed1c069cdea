//! Other tools' files, in and out, and the text encodings of every file.

mod builder;
mod encoding;
mod export;
mod faudes;
mod foreign;
mod fsm;
#[cfg(any(test, fuzzing))]
mod outline;
mod print;
mod read;
mod recognise;
mod supremica;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use encoding::{Decoded, TextEncoding, Undecodable, decode, guessed_name};
pub(crate) use foreign::{
    Foreign, ForeignAutomaton, ForeignEvent, ForeignVariable, Remark, Setting, Span,
    TransitionSpans, Warning,
};
#[cfg(any(test, fuzzing))]
pub(crate) use outline::Outline;
pub(crate) use print::{blocks_text, clause_text, states_text};
pub(crate) use read::{Format, open};
pub(crate) use recognise::unlike_des;
#[cfg(any(test, fuzzing))]
pub(crate) use write::print_des;
pub(crate) use write::{Target, Written, unrolled, write, write_des};
