//! The protocol's methods, each handed to the code that answers it. A handler reads or changes the
//! documents before it first waits: see `transport`.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::capabilities::Editor;
use super::document::Event;
use super::imports::Disk;
use super::requests::{self, blocking, refusal};
use super::snapshot::Snapshot;
use super::wire::Outbox;
use super::workspace::Workspace;
use super::{actions, explorer, navigation, offer, progress, settings, tokens, worker};
use crate::automata::Budget;
use crate::ide;

pub(super) struct Server(Arc<Workspace>);

pub(super) fn service(outbox: Outbox, disk: Disk) -> (LspService<Server>, ClientSocket) {
    LspService::build(|client| Server(Arc::new(Workspace::new(client, outbox, disk))))
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .custom_method("desc/explore", Server::explore)
        .finish()
}

impl Server {
    async fn explore(&self, params: explorer::Params) -> Result<Option<explorer::Exploration>> {
        let uri = params.uri.clone();
        // It bounds its own memory, and must work while a hard check fills the process.
        let explore = |snapshot: &Snapshot, budget: Budget| {
            explorer::explore(snapshot, params, &budget.with_memory(None))
        };
        self.0.answer_slowly(&uri, explore).await
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some(uri) = progress::document_of(&params.token) {
            self.0.tell(&[uri], || Event::Stop);
        }
    }

    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        answer: fn(&Snapshot, Position) -> Option<T>,
    ) -> Result<Option<T>> {
        let answer = move |snapshot: &Snapshot| answer(snapshot, place.position);
        self.0.answer(&place.text_document.uri, answer).await
    }

    async fn of<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        answer: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.0.answer(&document.uri, |now| Some(answer(now))).await
    }

    async fn pull_settings(&self) {
        if self.0.editor().configuration {
            let section = ConfigurationItem {
                scope_uri: None,
                section: Some(settings::SECTION.into()),
            };
            let given = self.0.client.configuration(vec![section]).await;
            given.iter().flatten().for_each(|it| self.0.configure(it));
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // As the client sent them: see `transport::untyped`.
        let params = params.initialization_options.unwrap_or_default();
        let editor = Editor::new(&params["capabilities"]);
        self.0.greet(editor);
        self.0.configure(&params["initializationOptions"]);
        Ok(InitializeResult {
            capabilities: offer::offer(editor),
            server_info: Some(ServerInfo {
                name: "desc".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.pull_settings().await;
        if self.0.editor().registers_configuration {
            let registration = Registration {
                id: settings::SECTION.into(),
                method: "workspace/didChangeConfiguration".into(),
                register_options: Some(serde_json::json!({"section": settings::SECTION})),
            };
            let _ = self.0.client.register_capability(vec![registration]).await;
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.documents().iter().for_each(|open| open.close());
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.configure(&params.settings);
        self.pull_settings().await;
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        worker::open(&self.0, params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.0.look_at_imports();
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = params.text_document_position_params;
        self.at(place, requests::hover).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let complete = |now: &Snapshot, at| Some(requests::completion(now, at).into());
        self.at(params.text_document_position, complete).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let found = self.at(params.text_document_position_params, navigation::definition);
        Ok(found.await?.map(Into::into))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.0.references(params).await.map(Some)
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let place = params.text_document_position_params;
        self.at(place, navigation::highlights).await
    }

    async fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let name = self.at(place, |now, at| {
            let span = ide::renamable(now.compilation(), now.offset(at));
            Some(span.map(|span| PrepareRenameResponse::Range(now.range(span))))
        });
        name.await?.transpose().map_err(refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.0.rename(params).await.map(Some)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.of(params.text_document, navigation::outline).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.0.symbols(params.query).await.map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.of(params.text_document, navigation::folds).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.of(params.text_document, navigation::links).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let tokens = |now: &Snapshot| tokens::tokens(now, None).into();
        self.of(params.text_document, tokens).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let tokens = move |now: &Snapshot| tokens::tokens(now, Some(params.range)).into();
        self.of(params.text_document, tokens).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let hints = move |now: &Snapshot| requests::inlay_hints(now, params.range);
        self.of(params.text_document, hints).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.of(params.text_document, actions::lenses).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.0.code_actions(params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.0.execute(params).await.map(|()| None)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let Some((_, revision)) = self.0.model(&params.text_document.uri) else {
            return Ok(None);
        };
        let encoding = self.0.editor().encoding;
        blocking(move || requests::formatting(&revision.text, encoding)).await
    }
}
