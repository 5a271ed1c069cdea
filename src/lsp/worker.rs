//! A document's own thread. It compiles each revision, has its checks run, and alone publishes
//! what is found, so that nothing on an older text can follow something on a newer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use tokio::sync::watch;
use tower_lsp::lsp_types::{MessageType, TextDocumentItem};

use super::checking::{self, Task};
use super::document::{Document, Event, Revision};
use super::progress::Progress;
use super::snapshot::Snapshot;
use super::threads::spawn_thread;
use super::workspace::Workspace;
use crate::automata::{CancelToken, Interrupt};
use crate::ide::Analysis;

/// Up to this size a text compiles so quickly that running checks can wait to hear whether the
/// edit changed their question. Past it, they are cancelled first.
pub(super) const SMALL_TEXT: usize = 256 << 10;
/// Quicker checks show no progress bar.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

/// The checks of one model, under way in `checking`. Dropping it cancels them.
struct Job {
    number: u64,
    cancel: CancelToken,
    progress_due: Option<Instant>,
    progress: Option<Progress>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

struct Current {
    revision: Arc<Revision>,
    snapshot: Snapshot,
    readers: watch::Sender<Option<Snapshot>>,
}

struct Worker {
    workspace: Arc<Workspace>,
    document: Arc<Document>,
    tasks: mpsc::Sender<Task>,
    current: Option<Current>,
    /// Of the last text without errors. Its verdicts come back if that meaning does.
    sound: Option<Analysis>,
    job: Option<Job>,
    jobs_started: u64,
    has_news: bool,
}

pub(super) fn open(workspace: &Arc<Workspace>, item: TextDocumentItem) {
    let (events, queue) = mpsc::channel();
    let (document, shared) = (workspace.open(item, events.clone()), Arc::clone(workspace));
    if document.is_model()
        && let Err(error) = spawn_thread(|| run(shared, document, events, queue))
    {
        workspace.show(MessageType::ERROR, format!("desc cannot start: {error}."));
    }
}

fn run(
    workspace: Arc<Workspace>,
    document: Arc<Document>,
    events: mpsc::Sender<Event>,
    queue: mpsc::Receiver<Event>,
) {
    let mut worker = Worker {
        workspace,
        document,
        tasks: checking::start(events),
        current: None,
        sound: None,
        job: None,
        jobs_started: 0,
        has_news: false,
    };
    loop {
        // Whatever is queued is taken in first, so that a burst of verdicts is one message.
        let event = queue.try_recv().ok().or_else(|| {
            worker.guarded(Worker::publish);
            match worker.job.as_ref().and_then(|job| job.progress_due) {
                Some(due) => queue.recv_timeout(due - Instant::now()).ok(),
                None => queue.recv().ok(),
            }
        });
        match event {
            Some(Event::Closed) => return,
            Some(event) => worker.guarded(|worker| worker.handle(event)),
            None => worker.guarded(Worker::show_progress),
        }
    }
}

impl Worker {
    fn guarded(&mut self, step: impl FnOnce(&mut Self)) {
        if catch_unwind(AssertUnwindSafe(|| step(self))).is_err() {
            let message = "desc failed on this text, which is a bug; the server's log has more";
            self.give_up(&self.document.revision(), message);
        }
    }

    fn give_up(&mut self, revision: &Revision, why: &str) {
        (self.job, self.current, self.sound) = (None, None, None);
        let (publisher, editor) = (&self.workspace.publisher, self.workspace.editor());
        publisher.failure(&self.document, revision, why, editor);
    }

    fn handle(&mut self, event: Event) {
        let running = self.job.as_ref().map(|job| job.number);
        match event {
            Event::Revised(revision, readers) => self.revise(revision, readers),
            Event::Found(job, update) if Some(job) == running => {
                self.update(|analysis| analysis.record(update));
            }
            Event::Finished(job) if Some(job) == running => {
                self.job = None;
                self.update(Analysis::conclude);
            }
            Event::Found(..) | Event::Finished(_) | Event::Closed => {}
            Event::Stop => {
                self.job = None;
                self.update(Analysis::stop);
            }
            Event::NewLimits if self.current.is_none() => self.document.recompile(),
            Event::NewLimits if self.sound.as_ref().is_some_and(Analysis::is_stopped) => {}
            Event::NewLimits | Event::Run => {
                self.job = None;
                self.update(Analysis::retry);
                self.start_checks();
            }
        }
    }

    fn update(&mut self, change: impl FnOnce(&mut Analysis)) {
        let Some(sound) = &mut self.sound else { return };
        change(sound);
        if let Some(Current { snapshot, .. }) = &mut self.current
            && snapshot.analysis.is_sound()
        {
            snapshot.analysis = sound.clone();
            self.has_news = true;
        }
    }

    fn revise(&mut self, revision: Arc<Revision>, readers: watch::Sender<Option<Snapshot>>) {
        let old = self.current.take();
        if revision.superseded.is_cancelled() {
            return;
        }
        if old.as_ref().map(|old| old.revision.version) == Some(revision.version) {
            self.workspace.stale_tokens.notify_one();
        }
        let old_size = old.map_or(0, |old| old.snapshot.analysis.source_bytes());
        if old_size.max(revision.text.len()) > SMALL_TEXT {
            self.job = None;
            let (publisher, editor) = (&self.workspace.publisher, self.workspace.editor());
            publisher.compiling(&self.document, &revision, editor);
        }
        let budget = (self.workspace.settings()).compiling(&revision.superseded);
        let earlier = self.sound.as_ref();
        let compiled = (self.workspace).compile(&self.document, &revision, earlier, &budget);
        let snapshot = match compiled {
            Ok(snapshot) => snapshot,
            Err(Interrupt::Cancelled) => return self.job = None,
            Err(_) => {
                let message = "this model does not fit in the memory limit: raise `desc.memory`";
                return self.give_up(&revision, message);
            }
        };
        if !snapshot.analysis.means_as_before() {
            self.job = None;
        }
        if snapshot.analysis.is_sound() {
            self.sound = Some(snapshot.analysis.clone());
        }
        self.current = Some(Current {
            revision,
            snapshot,
            readers,
        });
        self.has_news = true;
        self.publish();
        self.start_checks();
    }

    fn start_checks(&mut self) {
        let current = self.current.as_ref().filter(|_| self.job.is_none());
        let analysis = current.map(|current| current.snapshot.analysis.clone());
        let Some(analysis) = analysis.filter(Analysis::has_work) else {
            return;
        };
        self.jobs_started += 1;
        let (number, cancel) = (self.jobs_started, CancelToken::default());
        self.job = Some(Job {
            number,
            cancel: cancel.clone(),
            progress_due: Some(Instant::now() + PROGRESS_DELAY),
            progress: None,
        });
        let task = Task {
            number,
            analysis,
            limits: self.workspace.settings().limits(&cancel),
        };
        if self.tasks.send(task).is_err() {
            self.handle(Event::Finished(number));
        }
    }

    fn publish(&mut self) {
        let has_news = std::mem::take(&mut self.has_news);
        let Some(current) = self.current.as_ref().filter(|_| has_news) else {
            return;
        };
        let snapshot = &current.snapshot;
        current.readers.send_replace(Some(snapshot.clone()));
        self.workspace.publisher.news(&current.revision, snapshot);
        self.workspace.stale_verdicts.notify_one();
        if let Some(job) = &mut self.job {
            let progress = job.progress.take();
            job.progress = progress.filter(|progress| progress.report(&snapshot.analysis));
        }
    }

    fn show_progress(&mut self) {
        let Some(job) = &mut self.job else { return };
        job.progress_due = None;
        if let Some(current) = &self.current {
            job.progress = Progress::begin(&self.workspace, &current.snapshot, job.number);
        }
    }
}
