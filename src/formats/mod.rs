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
mod supremica;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use encoding::{Decoded, TextEncoding, Undecodable, decode};
pub(crate) use foreign::{Foreign, ForeignAutomaton, ForeignEvent, Remark, Span, TransitionSpans};
#[cfg(any(test, fuzzing))]
pub(crate) use outline::Outline;
pub(crate) use print::print_des;
pub(crate) use read::{Format, read};
pub(crate) use write::{Target, Written, write};
