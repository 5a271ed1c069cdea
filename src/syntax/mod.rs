//! The lexer, parser, syntax tree and formatter of `.des` files.

mod explain;
mod format;
mod grammar;
mod habits;
mod keyword;
mod lexer;
pub(crate) mod limits;
mod name;
mod names_in;
mod parser;
mod spacing;
mod span;
mod split;
mod steps;
mod suggest;
pub(crate) mod tree;

pub(crate) use format::{format, format_within};
pub(crate) use keyword::{Keyword, keyword_of};
pub(crate) use lexer::{Token, TokenKind, after_name, is_transition, lex, lex_from};
pub(crate) use name::{
    normalize, quote, read_name, show_name, show_path, split_indexed, stem_of, unquote, write_name,
};
pub(crate) use names_in::Role;
pub(crate) use parser::parse;
pub(crate) use span::{Span, TextEdit, apply_edits, line_end_of};
pub(crate) use suggest::closest;
pub(crate) use tree::{Hint, Tree};

#[cfg(test)]
mod tests;
