//! What is known of one revision at one moment, and the way to the client's positions.

use std::sync::{Arc, OnceLock};

use tower_lsp::lsp_types::{self as lsp, Position, Range, Url};

use super::capabilities::Editor;
use super::text::Lines;
use crate::compile::{Compilation, FileId, Location};
use crate::ide::Analysis;
use crate::syntax::{Span, TextEdit};

/// Cheap to clone, and never changed by a later edit.
#[derive(Clone, Debug)]
pub(super) struct Snapshot {
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) analysis: Analysis,
    pub(super) editor: Editor,
    /// One for each source.
    pub(super) files: Arc<[File]>,
}

#[derive(Debug)]
pub(super) struct File {
    pub(super) uri: Option<Url>,
    pub(super) lines: OnceLock<Lines>,
}

impl Snapshot {
    pub(super) fn compilation(&self) -> &Compilation {
        self.analysis.compilation()
    }

    fn lines(&self, file: FileId) -> &Lines {
        let text = &self.compilation().sources[file].text;
        let lines = &self.files[file.0 as usize].lines;
        lines.get_or_init(|| Lines::new(text, self.editor.encoding))
    }

    pub(super) fn uri_of(&self, file: FileId) -> Option<&Url> {
        self.files[file.0 as usize].uri.as_ref()
    }

    pub(super) fn file_at(&self, uri: &Url) -> Option<FileId> {
        let mut files = self.compilation().sources.iter().map(|(file, _)| file);
        files.find(|&file| self.uri_of(file) == Some(uri))
    }

    pub(super) fn location(&self, location: Location) -> Option<lsp::Location> {
        let range = self.lines(location.file).range(location.span.range());
        let uri = self.uri_of(location.file)?;
        Some(lsp::Location::new(uri.clone(), range))
    }

    /// Of a span of the document itself.
    pub(super) fn range(&self, span: Span) -> Range {
        self.lines(FileId::ROOT).range(span.range())
    }

    pub(super) fn offset_in(&self, file: FileId, position: Position) -> u32 {
        let text = &self.compilation().sources[file].text;
        self.lines(file).offset(text, position) as u32
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        self.offset_in(FileId::ROOT, position)
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let text = &self.compilation().sources.root().text;
        self.lines(FileId::ROOT).bytes(text, range).into()
    }

    pub(super) fn edit(&self, edit: TextEdit) -> lsp::TextEdit {
        lsp::TextEdit::new(self.range(edit.span), edit.text)
    }
}
