//! The lexer, parser, syntax tree and formatter of `.des` files.

mod explain;
mod format;
mod grammar;
mod habits;
mod lexer;
pub(crate) mod limits;
mod name;
mod parser;
mod span;
mod split;
mod steps;
mod suggest;
pub(crate) mod tree;

pub(crate) use format::format;
pub(crate) use lexer::{Token, TokenKind, lex, lex_from};
#[allow(unused_imports)]
pub(crate) use name::{normalize, quote, read_name, show_name, split_indexed, unquote, write_name};
pub(crate) use parser::parse;
pub(crate) use span::{Span, TextEdit, apply_edits, line_end_of};
pub(crate) use suggest::closest;
pub(crate) use tree::{Hint, Keyword, Tree};

#[cfg(test)]
mod tests;
