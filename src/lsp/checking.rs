//! The thread that runs a document's checks.
//!
//! It is one thread for all revisions. So a cancelled search frees its memory before the next one
//! starts, and the allocator, which keeps a heap for each thread, does not grow with the edits.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use super::document::Event;
use super::threads::spawn_thread;
use crate::api::Limits;
use crate::ide::Analysis;

pub(super) struct Task {
    /// Marks the events that it causes.
    pub(super) number: u64,
    pub(super) analysis: Analysis,
    pub(super) limits: Limits,
}

/// The thread ends with the sender. If it cannot start, sending fails.
pub(super) fn start(events: mpsc::Sender<Event>) -> mpsc::Sender<Task> {
    let (tasks, queue) = mpsc::channel::<Task>();
    let _ = spawn_thread(move || queue.into_iter().for_each(|task| task.run(&events)));
    tasks
}

impl Task {
    fn run(self, events: &mpsc::Sender<Event>) {
        if self.limits.cancel.is_cancelled() {
            return;
        }
        let report = |update| drop(events.send(Event::Found(self.number, update)));
        let work = || self.analysis.work(&self.limits, report);
        // After a panic, the checks that it cut short are shown as failed.
        let _ = catch_unwind(AssertUnwindSafe(work));
        let _ = events.send(Event::Finished(self.number));
    }
}
