//! The rules for single tokens. Each says what it wants, so an error needs no second grammar.

use std::cell::RefCell;

use chumsky::prelude::{IterParser, Parser, any};
use chumsky::span::SimpleSpan;

use crate::syntax::{Span, Token, TokenKind, unquote};

pub(super) trait Rule<'a, O>: Parser<'a, &'a [Token], O> + Clone + 'a {}
impl<'a, O, P: Parser<'a, &'a [Token], O> + Clone + 'a> Rule<'a, O> for P {}

/// How a token is named where it is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Wanted {
    /// What could follow nearly anything, such as an operator or an index.
    Unsaid,
    Spelt(&'static str),
    Described(&'static str),
    /// Named only where nothing else is.
    LastResort(&'static str),
}

/// The last token that a rule refused, and all that was wanted in its place.
#[derive(Debug, Default)]
pub(super) struct Refusal {
    pub(super) offset: u32,
    pub(super) wanted: Vec<Wanted>,
}

pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Token],
    /// Kept only on the second reading of a statement that failed.
    pub(super) refusal: Option<RefCell<Refusal>>,
}

impl<'a> Reader<'a> {
    pub(super) fn spelling(&self, token: &Token) -> &'a str {
        token.span.of(self.text)
    }

    fn refuse(&self, token: &Token, wanted: Wanted) {
        let Some(mut refusal) = self.refusal.as_ref().map(RefCell::borrow_mut) else {
            return;
        };
        if token.span.start > refusal.offset {
            refusal.offset = token.span.start;
            refusal.wanted.clear();
        }
        if token.span.start == refusal.offset && !refusal.wanted.contains(&wanted) {
            refusal.wanted.push(wanted);
        }
    }

    /// A token of which `read` makes something.
    pub(super) fn select<O: 'a>(
        &'a self,
        wanted: Wanted,
        read: impl Fn(&Token) -> Option<O> + Clone + 'a,
    ) -> impl Rule<'a, O> {
        any().try_map(move |token: Token, _| {
            read(&token).ok_or_else(|| {
                self.refuse(&token, wanted);
                chumsky::error::EmptyErr::default()
            })
        })
    }

    pub(super) fn token(
        &'a self,
        wanted: Wanted,
        fits: impl Fn(&Token) -> bool + Clone + 'a,
    ) -> impl Rule<'a, Span> {
        self.select(wanted, move |token| fits(token).then_some(token.span))
    }

    /// A word or a sign.
    pub(super) fn word(&'a self, word: &'static str) -> impl Rule<'a, Span> {
        self.token(Wanted::Spelt(word), move |it| self.spelling(it) == word)
    }

    /// The same, where an error does not list it.
    pub(super) fn unsaid(&'a self, word: &'static str) -> impl Rule<'a, Span> {
        self.token(Wanted::Unsaid, move |it| self.spelling(it) == word)
    }

    /// A word or a quoted name, where the words in `taken` mean something else.
    pub(super) fn stem(
        &'a self,
        wanted: Wanted,
        taken: &'static [&'static str],
    ) -> impl Rule<'a, Span> {
        self.token(wanted, move |token| match token.kind {
            TokenKind::Word => !taken.contains(&self.spelling(token)),
            _ => self.is_readable_quote(token),
        })
    }

    pub(super) fn path(&'a self) -> impl Rule<'a, Span> {
        let wanted = Wanted::Described("a path in double quotes");
        self.token(wanted, move |token| self.is_readable_quote(token))
    }

    fn is_readable_quote(&self, token: &Token) -> bool {
        token.kind == TokenKind::Quoted && unquote(self.spelling(token)).is_some()
    }

    pub(super) fn list<O: 'a>(&'a self, item: impl Rule<'a, O>) -> impl Rule<'a, Vec<O>> {
        item.separated_by(self.word(",")).at_least(1).collect()
    }

    pub(super) fn parenthesised<O: 'a>(&'a self, inner: impl Rule<'a, O>) -> impl Rule<'a, O> {
        inner.delimited_by(self.unsaid("("), self.word(")"))
    }

    /// For a rule that takes at least one token.
    pub(super) fn spanned<O: 'a>(&'a self, rule: impl Rule<'a, O>) -> impl Rule<'a, (O, Span)> {
        rule.map_with(move |found, extra| {
            let range: SimpleSpan = extra.span();
            let span = self.tokens[range.start]
                .span
                .to(self.tokens[range.end - 1].span);
            (found, span)
        })
    }
}

/// A rule that is built only once it is reached, which lets it hold itself.
macro_rules! later {
    ($rule:expr) => {
        chumsky::prelude::custom(move |input| input.parse($rule))
    };
}
pub(super) use later;
