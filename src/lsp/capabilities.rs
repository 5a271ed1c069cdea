//! What the client can take.

use serde_json::Value;

use super::text::Encoding;

/// The client's capabilities that change what we send. All are off for a client that names none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Editor {
    pub(super) encoding: Encoding,
    /// It is our own extension, and knows the `desc/` messages.
    pub(super) extension: bool,
    pub(super) markdown_hover: bool,
    pub(super) snippets: bool,
    pub(super) related_information: bool,
    pub(super) nested_symbols: bool,
    pub(super) prepare_rename: bool,
    pub(super) action_literals: bool,
    pub(super) preferred_actions: bool,
    pub(super) versioned_edits: bool,
    pub(super) show_document: bool,
    pub(super) progress: bool,
    pub(super) configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_tokens: bool,
    pub(super) most_folds: Option<usize>,
}

impl Editor {
    /// What it does not know, it ignores.
    pub(super) fn new(all: &Value) -> Self {
        let get = |path: &str| all.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| !matches!(get(path), Value::Null | Value::Bool(false));
        let list = |path: &str| {
            get(path)
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
        };
        let mut formats = list("/textDocument/hover/contentFormat");
        let most_folds = get("/textDocument/foldingRange/rangeLimit").as_u64();
        Self {
            encoding: Encoding::negotiate(list("/general/positionEncodings")),
            extension: has("/experimental/descExtension"),
            markdown_hover: formats.find(|it| ["markdown", "plaintext"].contains(it))
                == Some("markdown"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            show_document: has("/window/showDocument/support"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            most_folds: most_folds.map(|most| most as usize),
        }
    }
}
