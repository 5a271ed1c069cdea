//! The words that start statements.

use super::{Token, is_transition};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Keyword {
    Events,
    Observable,
    Unobservable,
    Uncontrollable,
    Alphabet,
    States,
    Initial,
    Marked,
    Automaton,
    Language,
    Intruder,
    Import,
    Secret,
    Nonsecret,
    Check,
    Observe,
    Const,
    Var,
    For,
    If,
    Else,
}

impl Keyword {
    /// In the order of the variants.
    pub(crate) const ALL: [(Self, &'static str); 21] = [
        (Self::Events, "events"),
        (Self::Observable, "observable"),
        (Self::Unobservable, "unobservable"),
        (Self::Uncontrollable, "uncontrollable"),
        (Self::Alphabet, "alphabet"),
        (Self::States, "states"),
        (Self::Initial, "initial"),
        (Self::Marked, "marked"),
        (Self::Automaton, "automaton"),
        (Self::Language, "language"),
        (Self::Intruder, "intruder"),
        (Self::Import, "import"),
        (Self::Secret, "secret"),
        (Self::Nonsecret, "nonsecret"),
        (Self::Check, "check"),
        (Self::Observe, "observe"),
        (Self::Const, "const"),
        (Self::Var, "var"),
        (Self::For, "for"),
        (Self::If, "if"),
        (Self::Else, "else"),
    ];

    pub(crate) fn from_word(word: &str) -> Option<Self> {
        let found = Self::ALL.iter().find(|entry| entry.1 == word);
        found.map(|entry| entry.0)
    }

    pub(crate) fn word(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Whether its block repeats or picks statements, and so holds what the block around it may.
    pub(crate) fn is_control(self) -> bool {
        matches!(self, Self::For | Self::If | Self::Else)
    }

    pub(crate) fn opens_block(self) -> bool {
        self.is_control() || matches!(self, Self::Automaton | Self::Language | Self::Intruder)
    }
}

/// The keyword of a statement, unless it is a transition.
pub(crate) fn keyword_of(text: &str, tokens: &[Token]) -> Option<Keyword> {
    Keyword::from_word(tokens.first()?.span.of(text)).filter(|_| !is_transition(tokens))
}
