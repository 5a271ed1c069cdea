//! The grammar of one statement.

mod expressions;
mod statements;
mod tokens;

pub(super) use expressions::{STATE_WORDS, textbook_unions};
pub(super) use statements::{Mismatch, statement};
