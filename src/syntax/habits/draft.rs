//! A statement that is being mended.

use crate::syntax::{Keyword, Span, TextEdit, Token, TokenKind, after_name, keyword_of, lex};

/// In tokens.
const LONGEST_NAME: usize = 64;

/// One statement's text, and its tokens without comments and line ends.
pub(super) struct Draft {
    pub(super) text: String,
    /// A name and its index are one token here.
    pub(super) tokens: Vec<Token>,
    pub(super) lexed: Vec<Token>,
}

impl Draft {
    pub(super) fn new(text: String) -> Self {
        let tokens =
            lex(&text).filter(|it| !matches!(it.kind, TokenKind::Comment | TokenKind::Newline));
        let lexed: Vec<Token> = tokens.collect();
        let (mut tokens, mut rest) = (Vec::new(), &lexed[..]);
        while let [first, others @ ..] = rest {
            let is_attached = others
                .first()
                .is_some_and(|next| next.span.start == first.span.end);
            let near = &rest[..rest.len().min(LONGEST_NAME)];
            let mut name = &near[..near.len() - after_name(near).len()];
            let is_guard = name
                .iter()
                .any(|it| matches!(it.kind, TokenKind::Comparison | TokenKind::Equals));
            if !first.kind.is_name() || !is_attached || is_guard {
                name = &rest[..1];
            }
            let span = first.span.to(name[name.len() - 1].span);
            tokens.push(Token { span, ..*first });
            rest = &rest[name.len()..];
        }
        Self {
            text,
            tokens,
            lexed,
        }
    }

    pub(super) fn word(&self, at: usize) -> &str {
        self.tokens
            .get(at)
            .map_or("", |token| token.span.of(&self.text))
    }

    pub(super) fn is_name(&self, at: usize) -> bool {
        self.tokens
            .get(at)
            .is_some_and(|token| token.kind.is_name())
    }

    /// Whether a token follows the one before it with no space between.
    pub(super) fn is_attached(&self, at: usize) -> bool {
        let pair = self.tokens.get(at.saturating_sub(1)..=at);
        matches!(pair, Some([before, token]) if before.span.end == token.span.start)
    }

    pub(super) fn keyword(&self) -> Option<Keyword> {
        keyword_of(&self.text, &self.tokens)
    }

    pub(super) fn is_secret(&self) -> bool {
        matches!(self.keyword(), Some(Keyword::Secret | Keyword::Nonsecret))
    }

    pub(super) fn is_regex(&self) -> bool {
        self.is_secret() && self.word(1) == "language"
    }

    /// The first token past a transition's arrow that is spelt as one of `words`.
    pub(super) fn after_arrow(&self, words: &[&str]) -> Option<usize> {
        let arrow = (0..self.tokens.len()).find(|&at| self.word(at) == "->")?;
        let is_target = |at: usize| matches!(self.word(at - 1), "->" | ",");
        (arrow + 1..self.tokens.len()).find(|&at| words.contains(&self.word(at)) && !is_target(at))
    }

    /// The tokens that are, or may be, a condition.
    pub(super) fn condition(&self) -> std::ops::Range<usize> {
        let (start, end) = match self.keyword() {
            Some(Keyword::If | Keyword::Else) => (Some(0), None),
            Some(Keyword::Check) => (
                (0..self.tokens.len()).find(|&at| self.word(at) == "of"),
                None,
            ),
            Some(_) if self.is_secret() && !self.is_regex() => (Some(0), None),
            Some(_) => (None, None),
            None => (self.after_arrow(&["if"]), self.after_arrow(&["do"])),
        };
        start.map_or(0..0, |start| start + 1..end.unwrap_or(self.tokens.len()))
    }

    /// Replaces each token for which `new` has a text.
    pub(super) fn replace(&self, new: impl Fn(usize) -> Option<&'static str>) -> Vec<TextEdit> {
        let tokens = self.tokens.iter().enumerate();
        tokens
            .filter_map(|(at, token)| Some(TextEdit::new(token.span, new(at)?)))
            .collect()
    }

    /// Replaces operators, with one space on each side.
    pub(super) fn replace_spaced(
        &self,
        new: impl Fn(usize) -> Option<&'static str>,
    ) -> Vec<TextEdit> {
        let edit = |at: usize| {
            let word = new(at)?;
            // `&&` is one operator.
            let doubled = |at: usize| {
                self.is_attached(at) && self.word(at) == self.word(at - 1) && word != "not"
            };
            if doubled(at) {
                return None;
            }
            let last = at + usize::from(doubled(at + 1));
            let before = if self.is_attached(at) && self.word(at - 1) != "(" {
                " "
            } else {
                ""
            };
            let after = if self.is_attached(last + 1) && !word.is_empty() {
                " "
            } else {
                ""
            };
            Some(TextEdit::new(
                self.tokens[at].span.to(self.tokens[last].span),
                [before, word, after].concat(),
            ))
        };
        (0..self.tokens.len()).filter_map(edit).collect()
    }

    pub(super) fn rewrite(&self, text: String) -> Vec<TextEdit> {
        let keeps_comments = !self.text.contains(['\n', '\r']);
        let edit = TextEdit::new(Span::new(0, self.text.len()), text);
        Vec::from_iter((keeps_comments && edit.text != self.text).then_some(edit))
    }
}
