//! An open file, and its revisions.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, mpsc};

use tokio::sync::watch;
use tower_lsp::lsp_types::Url;

use super::imports::Dependency;
use super::snapshot::Snapshot;
use super::threads::lock;
use crate::automata::CancelToken;
use crate::formats::Format;
use crate::ide::Update;

/// What a document's worker is told.
#[derive(Debug)]
pub(super) enum Event {
    Revised(Arc<Revision>, watch::Sender<Option<Snapshot>>),
    /// From the job with that number.
    Found(u64, Update),
    Finished(u64),
    Stop,
    Run,
    NewLimits,
    Closed,
}

/// A text, with its imports as they then were. A change to either makes a new one.
#[derive(Debug)]
pub(super) struct Revision {
    pub(super) version: i32,
    pub(super) text: Arc<String>,
    /// Cancelled by the next revision, and by closing.
    pub(super) superseded: CancelToken,
    /// Filled as the compiler asks for them.
    pub(super) dependencies: Mutex<Vec<Dependency>>,
    /// `None` until it is compiled. The worker hangs up when it moves on.
    pub(super) snapshots: watch::Receiver<Option<Snapshot>>,
}

#[derive(Debug)]
pub(super) struct Document {
    /// As the client spelt it.
    pub(super) uri: Url,
    /// `None` for a buffer that is no file.
    pub(super) path: Option<PathBuf>,
    /// The same for every path to the file.
    pub(super) identity: Option<PathBuf>,
    revision: Mutex<Arc<Revision>>,
    worker: mpsc::Sender<Event>,
}

impl Document {
    pub(super) fn new(
        uri: Url,
        paths: Option<(PathBuf, PathBuf)>,
        version: i32,
        text: String,
        worker: mpsc::Sender<Event>,
    ) -> Self {
        let (path, identity) = paths.unzip();
        Self {
            uri,
            path,
            identity,
            revision: Mutex::new(submit(&worker, version, Arc::new(text))),
            worker,
        }
    }

    /// Another tool's file is only held, for the models that import it.
    pub(super) fn is_model(&self) -> bool {
        self.path.as_deref().and_then(Format::of_path).is_none()
    }

    pub(super) fn revision(&self) -> Arc<Revision> {
        Arc::clone(&lock(&self.revision))
    }

    pub(super) fn edit(&self, version: i32, text: String) {
        self.revise(|_| (version, Arc::new(text)));
    }

    /// For when an import has changed.
    pub(super) fn recompile(&self) {
        self.revise(|old| (old.version, Arc::clone(&old.text)));
    }

    fn revise(&self, next: impl FnOnce(&Revision) -> (i32, Arc<String>)) {
        let mut revision = lock(&self.revision);
        // Only closing leaves the newest revision superseded.
        if !revision.superseded.is_cancelled() {
            revision.superseded.cancel();
            let (version, text) = next(&revision);
            *revision = submit(&self.worker, version, text);
        }
    }

    pub(super) fn close(&self) {
        lock(&self.revision).superseded.cancel();
        self.tell(Event::Closed);
    }

    pub(super) fn tell(&self, event: Event) {
        // A closed document, like another tool's, has no worker.
        let _ = self.worker.send(event);
    }
}

fn submit(worker: &mpsc::Sender<Event>, version: i32, text: Arc<String>) -> Arc<Revision> {
    let (sender, snapshots) = watch::channel(None);
    let revision = Arc::new(Revision {
        version,
        text,
        superseded: CancelToken::default(),
        dependencies: Mutex::default(),
        snapshots,
    });
    let _ = worker.send(Event::Revised(Arc::clone(&revision), sender));
    revision
}

pub(super) fn file_path(uri: &Url) -> Option<PathBuf> {
    (uri.scheme() == "file").then(|| uri.to_file_path().ok())?
}

/// One spelling for a file's URI: clients differ in what they escape, and in a drive's case.
pub(super) fn normal(uri: &Url) -> Url {
    let respelt = file_path(uri).and_then(|path| Url::from_file_path(path).ok());
    let Some(mut respelt) = respelt else {
        return uri.clone();
    };
    let mut path = respelt.path().to_owned();
    if let [b'/', _, b':', ..] = path.as_bytes() {
        path[1..2].make_ascii_lowercase();
    }
    // This resolves `..` too.
    respelt.set_path(&path);
    respelt
}
