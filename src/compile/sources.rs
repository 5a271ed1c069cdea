//! The texts that a model was read from, and places in them.

use std::ops::Index;
use std::path::PathBuf;
use std::sync::OnceLock;

use crate::syntax::{Span, Tree};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(pub(crate) u32);

impl FileId {
    /// The file that was compiled.
    pub(crate) const ROOT: Self = Self(0);

    pub(crate) fn at(self, span: Span) -> Location {
        Location { file: self, span }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location {
    pub(crate) file: FileId,
    pub(crate) span: Span,
}

/// Counted from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SourceKind {
    Des,
    /// Another tool's file.
    Foreign,
    /// The text of one `-e`, whose path is `<-e>`.
    Extra,
}

#[derive(Debug)]
pub(crate) struct Source {
    /// The root's as it was given; an import's joined to its importer's folder.
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(crate) kind: SourceKind,
    /// Empty for another tool's file.
    pub(crate) tree: Tree,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub(super) fn new(path: PathBuf, text: String, kind: SourceKind, tree: Tree) -> Self {
        Self {
            path,
            text,
            kind,
            tree,
            line_starts: OnceLock::new(),
        }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| line_starts(&self.text))
    }

    /// The line that holds an offset, counted from 1.
    pub(crate) fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// A line, counted from 1, without its line end.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let start_of = |index: usize| {
            let start = self.line_starts().get(index);
            start.map_or(self.text.len(), |&start| start as usize)
        };
        let start = start_of(line.saturating_sub(1));
        let content = self.text[start..start_of(line)].trim_end_matches(['\n', '\r']);
        Span::new(start, start + content.len())
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let before = Span::at(self.line_starts()[line - 1]).to(Span::at(offset));
        let column = before.of(&self.text).chars().count() + 1;
        Position { line, column }
    }
}

/// Where each line starts. Lines end at LF, CRLF or CR.
pub(crate) fn line_starts(text: &str) -> Vec<u32> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    let ends = ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    std::iter::once(0)
        .chain(ends.map(|at| at as u32 + 1))
        .collect()
}

/// The root, then each `-e`, then the imported files.
#[derive(Debug, Default)]
pub(crate) struct Sources(pub(super) Vec<Source>);

impl Sources {
    pub(crate) fn root(&self) -> &Source {
        &self[FileId::ROOT]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        (0..).map(FileId).zip(&self.0)
    }

    /// Whether a file is the root's own `.des` text or a `-e`: only those get warnings.
    pub(super) fn is_own(&self, file: FileId) -> bool {
        match self[file].kind {
            SourceKind::Des => file == FileId::ROOT,
            SourceKind::Foreign => false,
            SourceKind::Extra => true,
        }
    }

    pub(crate) fn text(&self, location: Location) -> &str {
        location.span.of(&self[location.file].text)
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }
}
