//! A line on standard error while work takes long, on a terminal only.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::signals;

const QUIET_PERIOD: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

/// There is one terminal, so there is one line.
static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Running = Mutex<Vec<(Instant, String)>>;

pub(super) struct Progress {
    /// Oldest first. `None` where nobody would see it.
    running: Option<Arc<Running>>,
}

impl Progress {
    pub(super) fn new() -> Self {
        let running = io::stderr().is_terminal().then(|| {
            let running = Arc::default();
            let watched = Arc::downgrade(&running);
            // Without the thread there is no line, and nothing else is lost.
            let _ = signals::held_back(|| thread::Builder::new().spawn(move || draw(&watched)));
            running
        });
        Self { running }
    }

    /// Runs `work`, and shows what it is if it takes long.
    pub(super) fn during<T>(&self, what: impl FnOnce() -> String, work: impl FnOnce() -> T) -> T {
        let Some(running) = &self.running else {
            return work();
        };
        let task = (Instant::now(), what());
        locked(running).push(task.clone());
        let result = work();
        locked(running).retain(|other| *other != task);
        out_of_the_way(|| result)
    }
}

/// Clears the line, and keeps it off the screen while `print` runs.
pub(super) fn out_of_the_way<T>(print: impl FnOnce() -> T) -> T {
    let mut line = locked(&LINE);
    if let Some(bar) = line.take() {
        bar.finish_and_clear();
    }
    print()
}

fn draw(running: &Weak<Running>) {
    loop {
        thread::sleep(REDRAW_INTERVAL);
        let Some(running) = running.upgrade() else {
            return;
        };
        let mut line = locked(&LINE);
        let tasks = locked(&running);
        let Some((started, what)) = tasks.first().filter(|task| task.0.elapsed() > QUIET_PERIOD)
        else {
            continue;
        };
        let others = match tasks.len() - 1 {
            0 => String::new(),
            count => format!(" (and {count} more)"),
        };
        let bar = line.get_or_insert_with(new_line);
        bar.set_message(format!("{} s  {what}{others}", started.elapsed().as_secs()));
        bar.tick();
    }
}

fn new_line() -> ProgressBar {
    // Until a line is shown, Ctrl-C needs no handler: it ends the process, and verdicts are
    // flushed as they come. Setting the handler a second time fails, harmlessly.
    let _ = ctrlc::set_handler(|| out_of_the_way(|| std::process::exit(INTERRUPTED_STATUS)));
    let style = ProgressStyle::with_template("{spinner} {wide_msg}");
    ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}
