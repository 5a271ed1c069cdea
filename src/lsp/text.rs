//! Byte offsets to and from the protocol's lines and columns.

use std::ops::Range as Bytes;

use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range, TextDocumentContentChangeEvent};

use crate::compile::line_starts;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the client offers, which is the one that it prefers.
    pub(super) fn negotiate<'a>(mut offered: impl Iterator<Item = &'a str>) -> Self {
        let known = [Self::Utf8, Self::Utf16, Self::Utf32];
        let find = |kind| known.into_iter().find(|ours| ours.kind().as_str() == kind);
        offered.find_map(find).unwrap_or_default()
    }

    pub(super) fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The lines of one text. They end at LF, CRLF or CR, as the protocol says.
#[derive(Debug)]
pub(super) struct Lines {
    encoding: Encoding,
    starts: Vec<u32>,
    /// The end of each character with more bytes than columns, and the excess up to there. With
    /// it, a position on a very long line needs no walk along that line.
    excess: Vec<(usize, usize)>,
}

impl Lines {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        let (mut excess, mut total) = (Vec::new(), 0);
        if encoding != Encoding::Utf8 && !text.is_ascii() {
            for (at, wide) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                total += wide.len_utf8() - encoding.width(wide);
                excess.push((at + wide.len_utf8(), total));
            }
        }
        Self {
            encoding,
            starts: line_starts(text),
            excess,
        }
    }

    fn columns_before(&self, offset: usize) -> usize {
        let passed = self.excess.partition_point(|&(end, _)| end <= offset);
        offset - self.excess[..passed].last().map_or(0, |&(_, total)| total)
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let line = self
            .starts
            .partition_point(|&start| start as usize <= offset)
            - 1;
        let column = self.columns_before(offset) - self.columns_before(self.starts[line] as usize);
        Position::new(line as u32, column as u32)
    }

    pub(super) fn range(&self, bytes: Bytes<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of a line or of the text means that end, and one inside a
    /// character means its start.
    pub(super) fn offset(&self, text: &str, position: Position) -> usize {
        let Some(start) = self
            .starts
            .get(position.line as usize)
            .map(|&it| it as usize)
        else {
            return text.len();
        };
        let mut columns = 0;
        let stop = text[start..].find(|character: char| {
            columns += self.encoding.width(character);
            columns > position.character as usize || matches!(character, '\n' | '\r')
        });
        stop.map_or(text.len(), |length| start + length)
    }

    pub(super) fn bytes(&self, text: &str, range: Range) -> Bytes<usize> {
        let (start, end) = (self.offset(text, range.start), self.offset(text, range.end));
        start.min(end)..start.max(end)
    }
}

/// Applies changes, each of which speaks of the text that the one before it left.
pub(super) fn apply(
    text: &mut String,
    changes: Vec<TextDocumentContentChangeEvent>,
    encoding: Encoding,
) {
    let mut lines = Lines::new("", encoding);
    // Editors send many changes from the bottom up, and the lines above a change stay put.
    let mut valid_lines = 0;
    for change in changes {
        let Some(range) = change.range else {
            (*text, valid_lines) = (change.text, 0);
            continue;
        };
        if range.start.line.max(range.end.line) >= valid_lines {
            lines = Lines::new(text, encoding);
        }
        let bytes = lines.bytes(text, range);
        valid_lines = lines.position(bytes.start).line;
        text.replace_range(bytes, &change.text);
    }
}
