//! Text to tokens. Every character belongs to a token or is a space, so lexing cannot fail.

use logos::{Filter, Lexer, Logos};

use super::Span;
use super::name::{continues_word, starts_word};

/// No word is reserved, so keywords are [`TokenKind::Word`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\x0B\x0C]+")]
pub(crate) enum TokenKind {
    #[regex(r"[A-Za-z0-9_]", finish_word)]
    #[regex(r"[^\x00-\x7F]", beyond_ascii)]
    Word,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#)]
    Quoted,
    /// A quoted name that its line does not close.
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*"#)]
    OpenQuote,
    #[regex(r"(//|#)[^\r\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"\r\n|\r|\n")]
    Newline,
    #[token("-")]
    Dash,
    #[token("->")]
    Arrow,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token(".")]
    Dot,
    #[token("|")]
    Bar,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("?")]
    Question,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("..")]
    Dots,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("=")]
    Equals,
    #[token(":=")]
    Assign,
    #[regex("[=!]=|[<>]=?")]
    Comparison,
    /// One character that has no place in the language.
    Unknown,
}

fn finish_word(lexer: &mut Lexer<TokenKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !continues_word(c)).unwrap_or(rest.len()));
}

/// Unicode's classes stay out of the lexer's tables, which they would make very large.
fn beyond_ascii(lexer: &mut Lexer<TokenKind>) -> Filter<TokenKind> {
    if lexer.slice().starts_with(starts_word) {
        finish_word(lexer);
        Filter::Emit(TokenKind::Word)
    } else if lexer.slice().starts_with(is_space) {
        Filter::Skip
    } else {
        Filter::Emit(TokenKind::Unknown)
    }
}

/// A byte-order mark counts too: joining two files leaves one in the middle.
pub(super) fn is_space(c: char) -> bool {
    (c.is_whitespace() && c != '\n' && c != '\r') || c == '\u{feff}'
}

impl TokenKind {
    pub(crate) fn is_name(self) -> bool {
        matches!(self, Self::Word | Self::Quoted)
    }
}

/// The tokens after the first name and its index, if that index is closed.
pub(crate) fn after_name(tokens: &[Token]) -> &[Token] {
    let rest = tokens.get(1..).unwrap_or_default();
    let mut depth = 0;
    for (at, token) in rest.iter().enumerate() {
        match token.kind {
            TokenKind::OpenBracket => depth += 1,
            TokenKind::CloseBracket if depth == 1 => return &rest[at + 1..],
            _ if depth == 0 => break,
            TokenKind::CloseBracket => depth -= 1,
            _ => {}
        }
    }
    rest
}

/// Whether a statement is a transition: a dash follows its first name and that name's index.
pub(crate) fn is_transition(tokens: &[Token]) -> bool {
    matches!(after_name(tokens), [next, ..] if next.kind == TokenKind::Dash)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
}

/// The tokens of a text, comments and line ends included.
#[derive(Clone, Debug)]
pub(crate) struct Tokens<'s>(Lexer<'s, TokenKind>);

pub(crate) fn lex(text: &str) -> Tokens<'_> {
    lex_from(text, 0)
}

/// Starts at `offset`, which must not be inside a token: the start of a line never is.
pub(crate) fn lex_from(text: &str, offset: usize) -> Tokens<'_> {
    let mut lexer = TokenKind::lexer(text);
    lexer.bump(offset);
    Tokens(lexer)
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let kind = self.0.next()?.unwrap_or(TokenKind::Unknown);
        let span = self.0.span().into();
        Some(Token { kind, span })
    }
}
