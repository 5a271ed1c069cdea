//! How a request gets its snapshot and a thread, and the answers that read one document.

use std::sync::Arc;

use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, Hover, HoverContents, InlayHint,
    InsertTextFormat, MarkupContent, MarkupKind, Position, Range, TextEdit, Url,
};

use super::document::{Document, Revision};
use super::imports::list_folder;
use super::snapshot::Snapshot;
use super::text::{Encoding, Lines};
use super::transport::bug;
use super::worker::SMALL_TEXT;
use super::workspace::Workspace;
use crate::automata::{Budget, CancelToken};
use crate::ide::{self, Kind};

/// The protocol's `RequestFailed`, whose message the editor shows.
pub(super) fn refusal(message: String) -> Error {
    Error {
        message: message.into(),
        ..Error::new(ErrorCode::ServerError(-32803))
    }
}

/// Runs work off the request path.
pub(super) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| bug())
}

/// Cancels work when its request is dropped, which is what `$/cancelRequest` does.
#[derive(Default)]
struct CancelOnDrop(CancelToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Workspace {
    /// The document as it is now. Call it before any wait, or an edit may come between.
    pub(super) fn model(&self, uri: &Url) -> Option<(Arc<Document>, Arc<Revision>)> {
        let document = self.document(uri).filter(|open| open.is_model())?;
        let revision = document.revision();
        Some((document, revision))
    }

    /// Waits for the compiler, never for a check.
    pub(super) async fn snapshot(
        self: &Arc<Self>,
        document: Arc<Document>,
        revision: Arc<Revision>,
    ) -> Result<Snapshot> {
        let mut snapshots = revision.snapshots.clone();
        let compiled = snapshots.wait_for(Option::is_some).await.ok();
        if let Some(snapshot) = compiled.and_then(|snapshot| snapshot.clone()) {
            return Ok(snapshot);
        }
        if !revision.superseded.is_cancelled() {
            return Err(refusal("desc could not read this file.".into()));
        }
        if revision.text.len() > SMALL_TEXT {
            return Err(Error::content_modified());
        }
        // The worker skipped this text for a newer, but a completion is still wanted after a key.
        let (workspace, guard) = (Arc::clone(self), CancelOnDrop::default());
        let budget = self.settings().compiling(&guard.0);
        let compile = move || workspace.compile(&document, &revision, None, &budget);
        let compiled = blocking(compile).await?;
        compiled.map_err(|_| Error::content_modified())
    }

    /// Answers from a snapshot; `None` for a document that is not open.
    pub(super) async fn answer<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some((document, revision)) = self.model(uri) else {
            return Ok(None);
        };
        let snapshot = self.snapshot(document, revision).await?;
        blocking(move || answer(&snapshot)).await
    }

    /// The same for long work, under the limits of the settings. An edit cancels it.
    pub(super) async fn answer_slowly<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        work: impl FnOnce(&Snapshot, Budget) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let Some((document, revision)) = self.model(uri) else {
            return Ok(None);
        };
        let mut later = revision.snapshots.clone();
        let snapshot = self.snapshot(document, revision).await?;
        let guard = CancelOnDrop::default();
        let budget = self.settings().limits(&guard.0).budget();
        tokio::select! {
            done = blocking(move || work(&snapshot, budget)) => done.map(Some),
            () = async { while later.changed().await.is_ok() {} } => Err(Error::content_modified()),
        }
    }
}

pub(super) fn hover(snapshot: &Snapshot, position: Position) -> Option<Hover> {
    let (span, page) = ide::hover(&snapshot.analysis, snapshot.offset(position))?;
    let (kind, value) = match snapshot.editor.markdown_hover {
        true => (MarkupKind::Markdown, page.markdown()),
        false => (MarkupKind::PlainText, page.plain()),
    };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(snapshot.range(span)),
    })
}

pub(super) fn completion(snapshot: &Snapshot, position: Position) -> CompletionList {
    let found = ide::complete(&snapshot.analysis, snapshot.offset(position), &list_folder);
    let range = snapshot.range(found.span);
    let item = |(rank, item): (usize, ide::Completion)| {
        let snippet = item.snippet.filter(|_| snapshot.editor.snippets);
        let text = snippet.clone().unwrap_or_else(|| item.text.clone());
        CompletionItem {
            label: item.text,
            kind: Some(match item.kind {
                Kind::State => CompletionItemKind::VARIABLE,
                Kind::Event | Kind::Mask => CompletionItemKind::FUNCTION,
                Kind::Automaton => CompletionItemKind::MODULE,
                Kind::Language => CompletionItemKind::CLASS,
                Kind::Intruder => CompletionItemKind::INTERFACE,
                Kind::Variable => CompletionItemKind::PROPERTY,
                Kind::Constant => CompletionItemKind::VALUE,
                Kind::Path => CompletionItemKind::FILE,
                _ => CompletionItemKind::KEYWORD,
            }),
            detail: Some(item.detail),
            sort_text: Some(format!("{rank:04}")),
            insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, text).into()),
            ..Default::default()
        }
    };
    CompletionList {
        is_incomplete: found.partial,
        items: found.items.into_iter().enumerate().map(item).collect(),
    }
}

pub(super) fn inlay_hints(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
    let hints = ide::hints(&snapshot.analysis, snapshot.span(range));
    let hint = |hint: ide::Hint| InlayHint {
        position: snapshot.range(hint.after).end,
        label: hint.text.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    hints.into_iter().map(hint).collect()
}

/// It reads the text alone, so that saving waits for no import, compiler or check.
pub(super) fn formatting(text: &str, encoding: Encoding) -> Option<Vec<TextEdit>> {
    let lines = Lines::new(text, encoding);
    let edits = ide::format(text)?.into_iter();
    let edits = edits.map(|edit| TextEdit::new(lines.range(edit.span.range()), edit.text));
    Some(edits.collect())
}
