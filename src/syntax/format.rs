//! The formatter. It changes spaces and blank lines, and never joins or splits a line.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::spacing::Spacing;
use super::{Token, TokenKind, is_transition, lex, limits, line_end_of, parse};
use crate::automata::{Budget, Interrupt, Meter};

const COLUMNS: usize = 4;
const INDENT: usize = 2;
/// A wider column is left out of the alignment, so one long name does not push all lines apart.
const WIDEST_COLUMN: usize = 32;
const WIDEST_BEFORE_COMMENT: usize = 72;

/// The formatted text, or `None` where it has syntax errors.
pub(crate) fn format(text: &str) -> Option<String> {
    format_within(text, &mut Budget::default().meter()).ok()?
}

/// As [`format()`], for as long as a budget lasts.
pub(crate) fn format_within(text: &str, meter: &mut Meter) -> Result<Option<String>, Interrupt> {
    if text.len() > limits::FILE_BYTES || !parse(text, meter)?.errors.is_empty() {
        return Ok(None);
    }
    let mut layout = Layout::default();
    let mut tokens = Vec::new();
    for token in lex(text) {
        meter.tick(8)?;
        if token.kind == TokenKind::Newline {
            layout.add_line(text, &mut tokens);
        } else {
            tokens.push(token);
        }
    }
    layout.add_line(text, &mut tokens);
    layout.align();
    Ok(Some(layout.write(text)))
}

#[derive(Debug, Default)]
struct Layout {
    lines: Vec<Line>,
    /// The code of every line, spaced but not aligned.
    code: String,
    depth: usize,
    spacing: Spacing,
}

#[derive(Debug, Default)]
struct Line {
    indent: u8,
    /// Where in the code the source, the arrow, the targets and the clause of a transition start,
    /// and where it ends. Any other line has all its code in the last column.
    cuts: [u32; COLUMNS + 1],
    /// The spaces to add after each column.
    padding: [u8; COLUMNS],
    /// In the original text.
    comment: Range<u32>,
}

impl Line {
    fn is_transition(&self) -> bool {
        self.cuts[0] < self.cuts[1]
    }

    fn has_code(&self) -> bool {
        self.cuts[0] < self.cuts[COLUMNS]
    }

    fn is_blank(&self) -> bool {
        !self.has_code() && self.comment.is_empty()
    }

    fn column<'c>(&self, code: &'c str, column: usize) -> &'c str {
        &code[self.cuts[column] as usize..self.cuts[column + 1] as usize]
    }

    fn width(&self, code: &str) -> usize {
        let padded =
            |column: usize| width(self.column(code, column)) + usize::from(self.padding[column]);
        usize::from(self.indent) + (0..COLUMNS).map(padded).sum::<usize>()
    }
}

fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

impl Layout {
    /// Takes the tokens of one line.
    fn add_line(&mut self, text: &str, tokens: &mut Vec<Token>) {
        let comment = tokens.pop_if(|last| last.kind == TokenKind::Comment);
        let comment = comment.map_or(0..0, |it| {
            it.span.start..it.span.start + it.span.of(text).trim_end().len() as u32
        });
        drop_idle_semicolons(tokens);
        let closes = tokens
            .first()
            .is_some_and(|first| first.kind == TokenKind::CloseBrace);
        let in_list = self.spacing.previous == Some(TokenKind::Comma);
        let indent = INDENT * (self.depth - usize::from(closes) + usize::from(in_list));
        let mut cuts = [self.code.len() as u32; COLUMNS + 1];
        let is_aligned = !in_list && is_one_transition(tokens);
        if !in_list {
            self.spacing = Spacing::default();
        }
        let mut column = 0;
        for (at, token) in tokens.drain(..).enumerate() {
            if self.spacing.precedes(text, token) && at > 0 {
                self.code.push(' ');
            }
            while is_aligned && column < self.spacing.part as usize {
                column += 1;
                cuts[column] = self.code.len() as u32;
            }
            self.depth += usize::from(token.kind == TokenKind::OpenBrace);
            self.depth -= usize::from(token.kind == TokenKind::CloseBrace);
            self.code.push_str(token.span.of(text));
        }
        let used = if is_aligned { column + 1 } else { COLUMNS };
        cuts[used..].fill(self.code.len() as u32);
        let line = Line {
            indent: indent as u8,
            cuts,
            padding: [0; COLUMNS],
            comment,
        };
        if !line.is_blank() || self.lines.last().is_some_and(|last| !last.is_blank()) {
            self.lines.push(line);
        }
    }

    fn align(&mut self) {
        self.lines.pop_if(|last| last.is_blank());
        let code = &self.code;
        // A comment between two transitions does not part them.
        for group in self
            .lines
            .split_mut(|line| line.is_blank() || (line.has_code() && !line.is_transition()))
        {
            for column in 0..COLUMNS - 1 {
                let cell = |line: &Line| {
                    (line.is_transition() && !line.column(code, column + 1).is_empty())
                        .then(|| width(line.column(code, column)))
                };
                pad(group, column, WIDEST_COLUMN, cell);
            }
        }
        for group in self
            .lines
            .split_mut(|line| !line.has_code() || line.comment.is_empty())
        {
            pad(group, COLUMNS - 1, WIDEST_BEFORE_COMMENT, |line| {
                Some(line.width(code))
            });
        }
    }

    fn write(&self, text: &str) -> String {
        let (mut written, line_end) = (String::with_capacity(text.len()), line_end_of(text));
        let spaces = |count: u8| std::iter::repeat_n(' ', count.into());
        for line in &self.lines {
            if !line.is_blank() {
                written.extend(spaces(line.indent));
            }
            for column in 0..COLUMNS {
                written.push_str(line.column(&self.code, column));
                written.extend(spaces(line.padding[column]));
            }
            if line.has_code() && !line.comment.is_empty() {
                written.push(' ');
            }
            written.push_str(&text[line.comment.start as usize..line.comment.end as usize]);
            written.push_str(line_end);
        }
        written
    }
}

/// Pads one column of some lines to its widest cell that is not too wide.
fn pad(lines: &mut [Line], column: usize, limit: usize, cell: impl Fn(&Line) -> Option<usize>) {
    let widths = lines.iter().filter_map(&cell);
    let widest = widths.filter(|&width| width <= limit).max().unwrap_or(0);
    for line in lines {
        line.padding[column] = cell(line).map_or(0, |width| widest.saturating_sub(width) as u8);
    }
}

/// Keeps a `;` only where it stands between two statements.
fn drop_idle_semicolons(tokens: &mut Vec<Token>) {
    use TokenKind::{CloseBrace, OpenBrace, Semicolon};
    let mut previous = Semicolon;
    tokens.retain(|token| {
        let idle = token.kind == Semicolon && matches!(previous, Semicolon | OpenBrace);
        previous = token.kind;
        !idle
    });
    tokens.dedup_by(|next, kept| {
        let idle = kept.kind == Semicolon && next.kind == CloseBrace;
        if idle {
            *kept = *next;
        }
        idle
    });
    tokens.pop_if(|last| last.kind == Semicolon);
}

fn is_one_transition(tokens: &[Token]) -> bool {
    let has = |kind: TokenKind| tokens.iter().any(|token| token.kind == kind);
    is_transition(tokens)
        && has(TokenKind::Arrow)
        && !has(TokenKind::Semicolon)
        && !has(TokenKind::CloseBrace)
}
