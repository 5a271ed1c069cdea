//! Definitions, references, renaming, symbols, folds and links.

use std::collections::BTreeMap;
use std::sync::Arc;

use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    DocumentChanges, DocumentHighlight, DocumentHighlightKind, DocumentLink, DocumentSymbol,
    DocumentSymbolResponse, FoldingRange, FoldingRangeKind, Location, OneOf,
    OptionalVersionedTextDocumentIdentifier, Position, ReferenceParams, RenameParams,
    SymbolInformation, SymbolKind, TextDocumentEdit, TextDocumentPositionParams, TextEdit, Url,
    WorkspaceEdit,
};

use super::capabilities::Editor;
use super::requests::{blocking, refusal};
use super::snapshot::Snapshot;
use super::workspace::Workspace;
use crate::automata::CancelToken;
use crate::compile::{FileId, Symbol};
use crate::ide::{self, Item, Kind};

pub(super) fn definition(snapshot: &Snapshot, position: Position) -> Option<Location> {
    snapshot.location(ide::definition(
        snapshot.compilation(),
        snapshot.offset(position),
    )?)
}

pub(super) fn highlights(snapshot: &Snapshot, at: Position) -> Option<Vec<DocumentHighlight>> {
    let compilation = snapshot.compilation();
    let symbol = ide::symbol(compilation, FileId::ROOT, snapshot.offset(at))?;
    let here = ide::references(compilation, symbol).filter(|it| it.location.file == FileId::ROOT);
    let highlights = here.map(|found| DocumentHighlight {
        range: snapshot.range(found.location.span),
        kind: Some(match found.declares {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    });
    Some(highlights.collect())
}

impl Workspace {
    /// Those of the open models that can be read. All are taken as they are at the call.
    async fn snapshots(self: &Arc<Self>) -> Result<Vec<Snapshot>> {
        let documents = self.documents();
        let models: Vec<_> = (documents.iter().filter_map(|open| self.model(&open.uri))).collect();
        let mut snapshots = Vec::new();
        for (document, revision) in models {
            match self.snapshot(document, revision).await {
                Ok(snapshot) => snapshots.push(snapshot),
                Err(error) if error == Error::content_modified() => return Err(error),
                Err(_) => {}
            }
        }
        Ok(snapshots)
    }

    pub(super) async fn references(
        self: &Arc<Self>,
        params: ReferenceParams,
    ) -> Result<Vec<Location>> {
        let start = self.place(params.text_document_position);
        let snapshots = self.snapshots().await?;
        blocking(move || {
            let mut all = Vec::new();
            for (snapshot, symbol) in same_symbol(&snapshots, start) {
                let found = ide::references(snapshot.compilation(), symbol);
                let found = found.filter(|it| params.context.include_declaration || !it.declares);
                all.extend(found.filter_map(|it| snapshot.location(it.location)));
            }
            all.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
            all.dedup();
            all
        })
        .await
    }

    pub(super) async fn rename(self: &Arc<Self>, params: RenameParams) -> Result<WorkspaceEdit> {
        let start = self.place(params.text_document_position);
        let snapshots = self.snapshots().await?;
        let (editor, budget) = (
            self.editor(),
            self.settings().compiling(&CancelToken::default()),
        );
        let rename = move || {
            let mut edits = BTreeMap::<Url, Vec<TextEdit>>::new();
            for (snapshot, symbol) in same_symbol(&snapshots, start) {
                let renaming =
                    ide::rename(snapshot.compilation(), symbol, &params.new_name, &budget)
                        .map_err(refusal)?;
                let places = renaming.places.iter();
                for place in places.filter_map(|&place| snapshot.location(place)) {
                    let edit = TextEdit::new(place.range, renaming.text.clone());
                    edits.entry(place.uri).or_default().push(edit);
                }
            }
            if edits.is_empty() {
                return Err(refusal(ide::NO_NAME.into()));
            }
            for in_file in edits.values_mut() {
                in_file.sort_by_key(|edit| edit.range.start);
                in_file.dedup();
            }
            Ok(workspace_edit(editor, &snapshots, edits))
        };
        blocking(rename).await?
    }

    /// With the URI as the snapshots spell it.
    fn place(&self, params: TextDocumentPositionParams) -> (Url, Position) {
        let uri = params.text_document.uri;
        let open = self.document(&uri);
        (open.map_or(uri, |open| open.uri.clone()), params.position)
    }

    pub(super) async fn symbols(self: &Arc<Self>, query: String) -> Result<Vec<SymbolInformation>> {
        let snapshots = self.snapshots().await?;
        blocking(move || {
            let (mut all, query) = (Vec::new(), query.to_lowercase());
            for snapshot in &snapshots {
                let fits = |name: &str| name.to_lowercase().contains(&query);
                let items = ide::outline(snapshot.compilation(), fits);
                flatten(snapshot, items, None, &mut all);
            }
            all
        })
        .await
    }
}

/// What a name stands for in each open model that shares it: its own, and those joined to it by
/// imports. A mention in a shared file leads from one model to the next.
fn same_symbol(snapshots: &[Snapshot], start: (Url, Position)) -> Vec<(&Snapshot, Symbol)> {
    let mut found: Vec<(&Snapshot, Symbol)> = Vec::new();
    let mut places = vec![start];
    while let Some((uri, position)) = places.pop() {
        for snapshot in snapshots {
            let compilation = snapshot.compilation();
            let symbol_in =
                |file| ide::symbol(compilation, file, snapshot.offset_in(file, position));
            let Some(symbol) = snapshot.file_at(&uri).and_then(symbol_in) else {
                continue;
            };
            if found.iter().all(|(known, _)| known.uri != snapshot.uri) {
                found.push((snapshot, symbol));
                let mentions = ide::references(compilation, symbol).map(|it| it.location);
                let mut mentions: Vec<_> = mentions.collect();
                mentions.dedup_by_key(|mention| mention.file);
                let mentions = mentions.into_iter().filter_map(|it| snapshot.location(it));
                places.extend(mentions.map(|mention| (mention.uri, mention.range.start)));
            }
        }
    }
    found
}

/// With the versions of `snapshots` where the client takes them, so that it refuses a stale edit.
pub(super) fn workspace_edit(
    editor: Editor,
    snapshots: &[Snapshot],
    edits: BTreeMap<Url, Vec<TextEdit>>,
) -> WorkspaceEdit {
    if !editor.versioned_edits {
        return WorkspaceEdit::new(edits.into_iter().collect());
    }
    let in_file = |(uri, edits): (Url, Vec<TextEdit>)| {
        let open = snapshots.iter().find(|snapshot| snapshot.uri == uri);
        let version = open.map(|snapshot| snapshot.version);
        TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        }
    };
    let changes = DocumentChanges::Edits(edits.into_iter().map(in_file).collect());
    WorkspaceEdit {
        document_changes: Some(changes),
        ..Default::default()
    }
}

pub(super) fn outline(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let items = ide::outline(snapshot.compilation(), |_| true);
    if snapshot.editor.nested_symbols {
        return nest(snapshot, items).into();
    }
    let mut all = Vec::new();
    flatten(snapshot, items, None, &mut all);
    all.into()
}

#[expect(deprecated, reason = "the field must be given, though it is unused")]
fn nest(snapshot: &Snapshot, items: Vec<Item>) -> Vec<DocumentSymbol> {
    let symbol = |item: Item| DocumentSymbol {
        name: item.name,
        detail: None,
        kind: symbol_kind(item.kind),
        tags: None,
        deprecated: None,
        range: snapshot.range(item.span),
        selection_range: snapshot.range(item.focus),
        children: (!item.children.is_empty()).then(|| nest(snapshot, item.children)),
    };
    items.into_iter().map(symbol).collect()
}

#[expect(deprecated, reason = "the field must be given, though it is unused")]
fn flatten(
    snapshot: &Snapshot,
    items: Vec<Item>,
    container: Option<&str>,
    all: &mut Vec<SymbolInformation>,
) {
    for item in items {
        all.push(SymbolInformation {
            name: item.name.clone(),
            kind: symbol_kind(item.kind),
            tags: None,
            deprecated: None,
            location: Location::new(snapshot.uri.clone(), snapshot.range(item.span)),
            container_name: container.map(String::from),
        });
        flatten(snapshot, item.children, Some(&item.name), all);
    }
}

/// Only kinds that the first version of the protocol had, which every client knows.
fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::State => SymbolKind::VARIABLE,
        Kind::Event | Kind::Mask => SymbolKind::FUNCTION,
        Kind::Automaton => SymbolKind::MODULE,
        Kind::Language => SymbolKind::CLASS,
        Kind::Intruder => SymbolKind::INTERFACE,
        Kind::Variable => SymbolKind::PROPERTY,
        Kind::Constant => SymbolKind::CONSTANT,
        _ => SymbolKind::BOOLEAN,
    }
}

pub(super) fn folds(snapshot: &Snapshot) -> Vec<FoldingRange> {
    let folds = ide::folds(snapshot.compilation()).into_iter();
    let fold = |fold: ide::Fold| FoldingRange {
        start_line: fold.first as u32 - 1,
        end_line: fold.last as u32 - 1,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    let most = snapshot.editor.most_folds.unwrap_or(usize::MAX);
    folds.take(most).map(fold).collect()
}

pub(super) fn links(snapshot: &Snapshot) -> Vec<DocumentLink> {
    let link = |(span, file)| DocumentLink {
        range: snapshot.range(span),
        target: snapshot.uri_of(file).cloned(),
        tooltip: None,
        data: None,
    };
    ide::links(snapshot.compilation()).map(link).collect()
}
