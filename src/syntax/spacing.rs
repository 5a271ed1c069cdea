//! Which tokens of a sound statement have a space between them. A dash, a star and a plus have two
//! meanings each, which the tokens before them tell apart.

use super::{Token, TokenKind};

/// The parts of a transition, in order. Any other statement is all `Source`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Part {
    #[default]
    Source,
    Events,
    Targets,
    Clause,
}

#[derive(Debug, Default)]
pub(super) struct Spacing {
    pub(super) previous: Option<TokenKind>,
    /// Of the last token.
    pub(super) part: Part,
    /// The tokens of this statement so far, less those inside an index.
    count: usize,
    brackets: usize,
    is_regex: bool,
    /// Whether the last token holds on to any next one, as an opening bracket does.
    clings: bool,
    after_function: bool,
    after_operand: bool,
}

impl Spacing {
    /// Takes the next token, and says whether a space stands before it.
    pub(super) fn precedes(&mut self, text: &str, token: Token) -> bool {
        use TokenKind::*;
        let (kind, word) = (token.kind, token.span.of(text));
        let outside = self.brackets == 0;
        let starts_events = kind == Dash && outside && self.count == 1;
        let is_spaced = !self.clings
            && match kind {
                Comma | Semicolon | CloseParen | Dot | Dots | Question | Arrow => false,
                OpenBracket | CloseBracket => false,
                Star | Plus => !(self.is_regex && outside),
                OpenParen => !self.after_function,
                CloseBrace => self.previous != Some(OpenBrace),
                _ => true,
            };
        self.part = match self.part {
            _ if starts_events => Part::Events,
            Part::Events if self.previous == Some(Arrow) => Part::Targets,
            Part::Targets if kind == Word && outside && self.previous != Some(Comma) => {
                Part::Clause
            }
            part => part,
        };
        self.is_regex |= self.count == 1 && word == "language";
        self.clings = match kind {
            Dash => starts_events || !self.after_operand,
            _ => matches!(kind, OpenParen | OpenBracket | Dot | Dots),
        };
        self.after_function = matches!(word, "min" | "max" | "abs") && !(self.is_regex && outside);
        let is_operator = matches!(word, "if" | "in" | "of" | "not" | "and" | "or");
        self.after_operand =
            matches!(kind, Word | Quoted | CloseParen | CloseBracket) && !is_operator;
        self.count += usize::from(outside && kind != OpenBracket);
        match kind {
            OpenBracket => self.brackets += 1,
            CloseBracket => self.brackets -= 1,
            Semicolon | OpenBrace | CloseBrace => *self = Self::default(),
            _ => {}
        }
        self.previous = Some(kind);
        is_spaced
    }
}
