//! What `workspace/executeCommand` can do.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType, ShowDocumentParams, Url};

use super::document::Event;
use super::requests::{blocking, refusal};
use super::workspace::Workspace;
use crate::ide;

pub(super) const STOP_CHECKS: &str = "desc.server.stopChecks";
pub(super) const RUN_CHECKS: &str = "desc.server.runChecks";
pub(super) const SHOW_LEAK: &str = "desc.server.showLeak";
pub(super) const TRANSFORM: &str = "desc.server.transform";
/// For a client whose code actions can only be commands.
pub(super) const APPLY: &str = "desc.server.apply";
pub(super) const ALL: [&str; 5] = [STOP_CHECKS, RUN_CHECKS, SHOW_LEAK, TRANSFORM, APPLY];

enum OpenDocument {}

impl Notification for OpenDocument {
    type Params = Value;
    const METHOD: &'static str = "desc/openDocument";
}

fn arguments<T: DeserializeOwned>(params: &ExecuteCommandParams) -> Result<T> {
    let wrong = |error| Error::invalid_params(format!("arguments of {}: {error}", params.command));
    serde_json::from_value(params.arguments.clone().into()).map_err(wrong)
}

fn not_open() -> Error {
    refusal("The file is no longer open.".into())
}

impl Workspace {
    pub(super) async fn execute(self: &Arc<Self>, params: ExecuteCommandParams) -> Result<()> {
        match params.command.as_str() {
            STOP_CHECKS => self.tell(&arguments::<Vec<Url>>(&params)?, || Event::Stop),
            RUN_CHECKS => self.tell(&arguments::<Vec<Url>>(&params)?, || Event::Run),
            SHOW_LEAK => {
                let (uri, check): (Url, usize) = arguments(&params)?;
                let page = self.answer(&uri, move |now| ide::leak_page(&now.analysis, check));
                let gone = || refusal("That check shows no leak now.".into());
                let text = page.await?.ok_or_else(gone)?.plain();
                match self.editor().show_document {
                    true => self.open_copy("leak-", ".txt", text).await?,
                    false => self.show(MessageType::INFO, text),
                }
            }
            TRANSFORM => {
                let (uri, check, to): (Url, usize, String) = arguments(&params)?;
                let prefix = format!("as-{to}-");
                let text = self.answer_slowly(&uri, move |now, budget| {
                    ide::transformed(&now.analysis, check, &to, &budget)
                });
                let text = text.await?.ok_or_else(not_open)?.map_err(refusal)?;
                match self.editor().extension {
                    true => self.outbox.notify::<OpenDocument>(json!({"text": text})),
                    false => self.open_copy(&prefix, ".des", text).await?,
                }
            }
            APPLY => {
                let ((edit,), client) = (arguments(&params)?, self.client.clone());
                // tower-lsp panics on the reply to a request that was dropped, as ours may be.
                tokio::spawn(async move { client.apply_edit(edit).await });
            }
            other => return Err(Error::invalid_params(format!("no command `{other}`"))),
        }
        Ok(())
    }

    /// Tells the documents that are named, or all if none is.
    pub(super) fn tell(&self, uris: &[Url], event: impl Fn() -> Event) {
        let documents = match uris {
            [] => self.documents(),
            _ => uris.iter().filter_map(|uri| self.document(uri)).collect(),
        };
        for document in documents {
            document.tell(event());
        }
    }

    /// Saves a text in a temporary file, and has the editor open it or else says where it is.
    async fn open_copy(self: &Arc<Self>, prefix: &str, suffix: &str, text: String) -> Result<()> {
        let (prefix, suffix) = (prefix.to_owned(), suffix.to_owned());
        let saved = blocking(move || save(&prefix, &suffix, &text)).await?;
        let path = saved.map_err(|why| refusal(format!("Cannot save the result: {why}.")))?;
        let uri = Url::from_file_path(&path).ok();
        let params = uri.map(|uri| ShowDocumentParams {
            uri,
            external: None,
            take_focus: Some(true),
            selection: None,
        });
        let workspace = Arc::clone(self);
        tokio::spawn(async move {
            let shown = match params.filter(|_| workspace.editor().show_document) {
                Some(params) => workspace.client.show_document(params).await == Ok(true),
                None => false,
            };
            if !shown {
                let message = format!("The result is in {}", path.display());
                workspace.show(MessageType::INFO, message);
            }
        });
        Ok(())
    }
}

/// The file outlives the server, because its reader may have edited it.
fn save(prefix: &str, suffix: &str, text: &str) -> io::Result<PathBuf> {
    let mut builder = tempfile::Builder::new();
    let mut file = builder.prefix(prefix).suffix(suffix).tempfile()?;
    file.write_all(text.as_bytes())?;
    Ok(file.keep()?.1)
}
