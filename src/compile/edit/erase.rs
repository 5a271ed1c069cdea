//! Removes statements and items of lists from a text, and keeps its comments and its layout.

use crate::syntax::{Span, TextEdit, Token, TokenKind, lex_from};

#[derive(Debug)]
pub(super) struct Eraser<'t> {
    text: &'t str,
    erased: Vec<Span>,
    changes: Vec<TextEdit>,
}

impl<'t> Eraser<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            erased: Vec::new(),
            changes: Vec::new(),
        }
    }

    /// An edit that touches nothing erased.
    pub(super) fn change(&mut self, edit: TextEdit) {
        self.changes.push(edit);
    }

    /// The tokens that start in a span, without comments and line ends.
    pub(super) fn tokens(&self, span: Span) -> impl Iterator<Item = Token> + use<'t> {
        let tokens = lex_from(self.text, span.start as usize)
            .take_while(move |token| token.span.start < span.end);
        tokens.filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Newline))
    }

    fn erase(&mut self, span: Span) {
        self.erased
            .extend(self.tokens(span).map(|token| token.span));
    }

    /// Erases the items of a statement's list that are not kept, or the statement if none is.
    pub(super) fn erase_items(&mut self, statement: Span, items: &[(Span, bool)]) {
        let kept = || items.iter().filter(|item| item.1).map(|item| item.0);
        let (Some(first), Some(last)) = (kept().next(), kept().next_back()) else {
            let next = lex_from(self.text, statement.end as usize).next();
            let semicolon = next.filter(|next| next.kind == TokenKind::Semicolon);
            return self.erase(statement.to(semicolon.map_or(statement, |it| it.span)));
        };
        for pair in items
            .windows(2)
            .filter(|pair| !pair[0].1 && pair[0].0 < last)
        {
            self.erase(pair[0].0.to(Span::at(pair[1].0.start)));
        }
        let (list_start, list_end) = (items[0].0.start, items[items.len() - 1].0.end);
        self.erase(Span {
            start: last.end,
            end: list_end,
        });
        // A statement goes on across lines only after a comma, so its ends follow the kept items.
        let (head, tail) = (
            statement.to(Span::at(list_start)),
            Span::at(list_end).to(statement),
        );
        if self.has_line_end(statement.to(first)) {
            self.erase(head);
            self.change(TextEdit::new(Span::at(first.start), head.of(self.text)));
        }
        if tail.start < tail.end && self.has_line_end(last.to(statement)) {
            self.erase(tail);
            self.change(TextEdit::new(Span::at(last.end), tail.of(self.text)));
        }
    }

    fn has_line_end(&self, span: Span) -> bool {
        span.of(self.text).contains(['\n', '\r'])
    }

    /// Edits in order, none of which overlap.
    pub(super) fn finish(mut self) -> Vec<TextEdit> {
        self.erased.sort_unstable();
        self.erased.dedup_by(|next, run| {
            let joins = Span::at(run.end)
                .to(Span::at(next.start))
                .of(self.text)
                .chars()
                .all(is_space);
            if joins {
                run.end = next.end;
            }
            joins
        });
        let erasures = self
            .erased
            .iter()
            .map(|&span| TextEdit::new(with_idle_space(self.text, span), ""));
        let mut edits: Vec<TextEdit> = self.changes.into_iter().chain(erasures).collect();
        edits.sort_by_key(|edit| edit.span);
        // Editors differ on edits that meet, so those become one.
        edits.dedup_by(|next, run| {
            let meets = next.span.start <= run.span.end;
            if meets {
                run.span.end = run.span.end.max(next.span.end);
                run.text.push_str(&next.text);
            }
            meets
        });
        edits
    }
}

pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\n' && c != '\r'
}

/// The length of the line end that a text starts with.
pub(super) fn line_end_length(text: &str) -> usize {
    let found = ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|end| text.starts_with(end));
    found.map_or(0, str::len)
}

/// Widens an erasure by the spaces, or the line, that it would leave with no purpose.
fn with_idle_space(text: &str, span: Span) -> Span {
    let Span { start, end } = span;
    let before = text[..start as usize].trim_end_matches(is_space);
    let after = text[end as usize..].trim_start_matches(is_space);
    let (left, right) = (before.len(), text.len() - after.len());
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    match after.is_empty() || line_end_length(after) > 0 {
        true if starts_line => Span::new(left, right + line_end_length(after)),
        true => Span::new(left, right),
        false if starts_line || left < start as usize => Span::new(start as usize, right),
        false => span,
    }
}
