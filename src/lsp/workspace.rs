//! The open documents, and all that they share.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, mpsc::Sender};
use std::time::Duration;

use dashmap::DashMap;
use serde_json::Value;
use tokio::runtime::Handle;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::ShowMessage;
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, MessageType, ShowMessageParams, TextDocumentItem, Url,
};

use super::capabilities::Editor;
use super::document::{Document, Event, Revision, file_path, normal};
use super::imports::{Dependency, Disk, Imports};
use super::publish::Publisher;
use super::settings::Settings;
use super::snapshot::{File, Snapshot};
use super::text;
use super::threads::lock;
use super::wire::Outbox;
use crate::automata::{Budget, Interrupt};
use crate::compile::{FileId, Input, Loader, NoFiles, compile};
use crate::ide::Analysis;

/// Few clients watch files outside their folder, and some watch none, so the server looks itself.
const DISK_POLL_INTERVAL: Duration = Duration::from_millis(500);

pub(super) struct Workspace {
    /// For requests to the client. Notifications go through `outbox`, which keeps their order.
    pub(super) client: Client,
    pub(super) outbox: Outbox,
    pub(super) runtime: Handle,
    disk: Disk,
    pub(super) publisher: Publisher,
    /// Signalled when lenses and hints are out of date, and when colours are.
    pub(super) stale_verdicts: Notify,
    pub(super) stale_tokens: Notify,
    editor: OnceLock<Editor>,
    settings: Mutex<Settings>,
    documents: DashMap<Url, Arc<Document>>,
}

impl Workspace {
    pub(super) fn new(client: Client, outbox: Outbox, disk: Disk) -> Self {
        Self {
            client,
            publisher: Publisher::new(outbox.clone()),
            outbox,
            runtime: Handle::current(),
            disk,
            stale_verdicts: Notify::new(),
            stale_tokens: Notify::new(),
            editor: OnceLock::new(),
            settings: Mutex::default(),
            documents: DashMap::new(),
        }
    }

    pub(super) fn greet(self: &Arc<Self>, editor: Editor) {
        self.editor.get_or_init(|| editor);
        let workspace = Arc::clone(self);
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(DISK_POLL_INTERVAL);
                workspace.look_at_imports();
            }
        });
        tokio::spawn(Arc::clone(self).refresh_verdicts());
        tokio::spawn(Arc::clone(self).refresh_tokens());
    }

    /// One request at a time: signals that come meanwhile make one more.
    async fn refresh_verdicts(self: Arc<Self>) {
        loop {
            self.stale_verdicts.notified().await;
            if self.editor().refreshes_hints {
                let _ = self.client.inlay_hint_refresh().await;
            }
            if self.editor().refreshes_lenses {
                let _ = self.client.code_lens_refresh().await;
            }
        }
    }

    async fn refresh_tokens(self: Arc<Self>) {
        while self.editor().refreshes_tokens {
            self.stale_tokens.notified().await;
            let _ = self.client.semantic_tokens_refresh().await;
        }
    }

    pub(super) fn editor(&self) -> Editor {
        self.editor.get().copied().unwrap_or_default()
    }

    pub(super) fn settings(&self) -> Settings {
        lock(&self.settings).clone()
    }

    pub(super) fn configure(&self, given: &Value) {
        let old = self.settings();
        let complaints = lock(&self.settings).update(given);
        for complaint in complaints {
            self.show(MessageType::WARNING, complaint);
        }
        let new = self.settings();
        for document in self.documents() {
            if new.constants != old.constants {
                document.recompile();
            }
            if (new.timeout, new.memory) != (old.timeout, old.memory) {
                document.tell(Event::NewLimits);
            }
        }
    }

    pub(super) fn show(&self, typ: MessageType, message: String) {
        let params = ShowMessageParams { typ, message };
        self.outbox.notify::<ShowMessage>(params);
    }

    pub(super) fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        self.documents.get(&normal(uri)).as_deref().cloned()
    }

    /// In a fixed order.
    pub(super) fn documents(&self) -> Vec<Arc<Document>> {
        let entries = self.documents.iter();
        let mut all: Vec<Arc<Document>> = entries.map(|entry| Arc::clone(&entry)).collect();
        all.sort_unstable_by(|a, b| a.uri.cmp(&b.uri));
        all
    }

    fn open_at(&self, identity: &Path) -> Option<Arc<Document>> {
        let mut all = self.documents().into_iter();
        all.find(|document| document.identity.as_deref() == Some(identity))
    }

    fn buffer(&self, identity: &Path) -> Option<Arc<String>> {
        Some(Arc::clone(&self.open_at(identity)?.revision().text))
    }

    /// As the client spelt it, if the file is open.
    fn uri_of(&self, path: &Path) -> Option<Url> {
        match self.open_at(&self.disk.identify(path)) {
            Some(open) => Some(open.uri.clone()),
            None => Some(normal(&Url::from_file_path(path).ok()?)),
        }
    }

    /// Keeps whatever of `earlier` still holds.
    pub(super) fn compile(
        &self,
        document: &Document,
        revision: &Revision,
        earlier: Option<&Analysis>,
        budget: &Budget,
    ) -> Result<Snapshot, Interrupt> {
        let imports = Imports {
            disk: &self.disk,
            buffer: &|identity| self.buffer(identity),
            dependencies: &revision.dependencies,
        };
        let (path, loader): (_, &dyn Loader) = match &document.path {
            Some(path) => (path.clone(), &imports),
            None => ("untitled.des".into(), &NoFiles),
        };
        let defines = self.settings().constants;
        let input = Input {
            defines: defines.clone(),
            index_names: true,
            ..Input::new(path, revision.text.as_str())
        };
        let compilation = compile(input, loader, budget)?;
        let files = compilation.sources.iter().map(|(file, source)| File {
            uri: match file {
                FileId::ROOT => Some(document.uri.clone()),
                _ => self.uri_of(&source.path),
            },
            lines: OnceLock::new(),
        });
        Ok(Snapshot {
            uri: document.uri.clone(),
            version: revision.version,
            editor: self.editor(),
            files: files.collect(),
            analysis: Analysis::new(compilation, earlier).with_defines(defines),
        })
    }

    pub(super) fn open(&self, item: TextDocumentItem, worker: Sender<Event>) -> Arc<Document> {
        self.close(&item.uri);
        let paths = file_path(&item.uri).map(|path| (path.clone(), self.disk.identify(&path)));
        let key = normal(&item.uri);
        let document = Document::new(item.uri, paths, item.version, item.text, worker);
        let document = Arc::new(document);
        self.documents.insert(key, Arc::clone(&document));
        self.recompile_importers(&document);
        document
    }

    pub(super) fn change(&self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.document(&params.text_document.uri) else {
            return;
        };
        let mut text = String::clone(&document.revision().text);
        text::apply(&mut text, params.content_changes, self.editor().encoding);
        document.edit(params.text_document.version, text);
        self.recompile_importers(&document);
    }

    pub(super) fn close(&self, uri: &Url) {
        if let Some((_, document)) = self.documents.remove(&normal(uri)) {
            document.close();
            self.publisher.withdraw(&document, self.editor());
            self.recompile_importers(&document);
        }
    }

    fn recompile_importers(&self, of: &Document) {
        self.recompile_where(|import| Some(&import.identity) == of.identity.as_ref());
    }

    pub(super) fn look_at_imports(&self) {
        self.recompile_where(|import| import.has_changed(self.buffer(&import.identity)));
    }

    fn recompile_where(&self, is_stale: impl Fn(&Dependency) -> bool) {
        for document in self.documents() {
            let dependencies = lock(&document.revision().dependencies).clone();
            if dependencies.iter().any(&is_stale) {
                document.recompile();
            }
        }
    }
}
