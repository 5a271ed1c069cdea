//! Compiles files and decides their checks, in parallel, with the results in order.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, RwLock};
use std::time::{Duration, Instant};

use super::{Args, Engine, Format};
use crate::automata::{Budget, CancelToken};
use crate::cli::files::{self, Found};
use crate::cli::input::{self, LoadError};
use crate::cli::progress::Progress;
use crate::cli::{Failure, jobs, limits};
use crate::compile::{Compilation, Diagnostic};
use crate::engine::{Checker, textbook};
use crate::model::{CheckError, Limit, Outcome, Verdict};
use crate::report::{
    self, Checked, Finding, Impossibility, Observed, Standing, Unread, notion, text, words,
};

/// The code of a file that a limit kept from being compiled.
pub(super) const LIMIT_CODE: &str = "limit";

/// Asking takes several system calls, which a run of one check does not need.
static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));

/// For each file: `Unread`, or else `Compiled`, its findings and `Finished`.
pub(super) enum Event {
    Unread(PathBuf, Unread),
    Compiled(Arc<Compilation>),
    Found(Arc<Compilation>, Finding),
    Finished(Arc<Compilation>),
}

pub(super) struct Runner<'a> {
    args: &'a Args,
    file_count: usize,
    cancel: CancelToken,
    progress: Progress,
    /// Shared by the checks that run side by side, and held alone by one that needs all memory.
    memory: RwLock<()>,
}

/// A file whose checks are being decided.
struct Subject<'a> {
    compilation: &'a Compilation,
    checker: Checker<'a>,
    named: bool,
    /// It counts towards each check's `--timeout`.
    compile_time: Duration,
    /// Whether other checks may be running at the same time.
    crowded: bool,
}

impl<'a> Runner<'a> {
    pub(super) fn new(args: &'a Args, file_count: usize, cancel: CancelToken) -> Self {
        Self {
            args,
            file_count,
            cancel,
            progress: Progress::new(),
            memory: RwLock::default(),
        }
    }

    pub(super) fn run(&self, files: &[Found], receive: &mut dyn FnMut(Event)) {
        let work = |file: &Found, send: &mut dyn FnMut(Event)| self.run_file(file, send);
        jobs::in_order(files, self.jobs_for(files.len(), 1), work, receive);
    }

    /// The threads for `tasks` tasks, where `sharers` such groups run at once.
    fn jobs_for(&self, tasks: usize, sharers: usize) -> usize {
        if tasks <= 1 {
            return 1;
        }
        let jobs = self.args.jobs.map_or_else(|| *CORES, NonZeroUsize::get);
        (jobs / sharers).clamp(1, tasks)
    }

    fn budget_after(&self, spent: Duration) -> Budget {
        let budget = self.args.limits.budget_after(spent);
        budget.with_cancel(self.cancel.clone())
    }

    fn run_file(&self, file: &Found, send: &mut dyn FnMut(Event)) {
        let (started, path) = (Instant::now(), files::shown(&file.path));
        let load = || {
            input::load(
                &file.path,
                &self.args.extra,
                &self.budget_after(Duration::ZERO),
            )
        };
        let loaded = match files::is_dash(&file.path) {
            true => load(),
            false => (self.progress).during(|| format!("reading {}", words::path(path)), load),
        };
        let compilation = match loaded {
            Ok(loaded) => Arc::new(loaded.compilation),
            Err(error) => return send(Event::Unread(path.to_owned(), unread(file, error))),
        };
        let compile_time = started.elapsed();
        send(Event::Compiled(Arc::clone(&compilation)));
        let mut found = |finding: Finding| send(Event::Found(Arc::clone(&compilation), finding));
        let faults = compilation.diagnostics.iter().cloned();
        faults.map(Finding::Fault).for_each(&mut found);
        if !compilation.has_errors() {
            self.run_checks(&compilation, file.named, compile_time, &mut found);
            self.run_observations(&compilation, &mut found);
        }
        send(Event::Finished(Arc::clone(&compilation)));
        self.release(compilation);
    }

    /// The end of the process frees a large model much faster than dropping it does.
    fn release<T>(&self, large: T) {
        if self.file_count == 1 && !self.args.watch {
            std::mem::forget(large);
        }
    }

    fn run_checks(
        &self,
        compilation: &Compilation,
        named: bool,
        compile_time: Duration,
        found: &mut dyn FnMut(Finding),
    ) {
        let indices: Vec<usize> = (0..compilation.model.checks.len()).collect();
        let files_at_once = self.jobs_for(self.file_count, 1);
        let checks_at_once = self.jobs_for(indices.len(), files_at_once);
        let at_once = files_at_once * checks_at_once;
        let mut checker = Checker::new(&compilation.model);
        if let Some(jobs) = self.args.jobs {
            checker = checker.with_threads((jobs.get() / at_once).max(1));
        }
        let subject = Subject {
            compilation,
            checker,
            named,
            compile_time,
            crowded: at_once > 1,
        };
        let work = |&index: &usize, send: &mut dyn FnMut(Finding)| {
            let what = || describe(compilation, index);
            let findings = self
                .progress
                .during(what, || self.run_check(&subject, index));
            findings.into_iter().for_each(send);
        };
        jobs::in_order(&indices, checks_at_once, work, found);
        self.release(subject);
    }

    fn run_check(&self, subject: &Subject, index: usize) -> Vec<Finding> {
        let compilation = subject.compilation;
        let (outcome, elapsed) = self.decide(subject, index);
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(CheckError::Cancelled) => return Vec::new(),
            Err(error) => {
                let location = compilation.map.checks[index].statement;
                let fault = Diagnostic::error("internal", location, error.to_string());
                return vec![Finding::Fault(fault)];
            }
        };
        let verdict = &outcome.verdict;
        let (model, check) = (&compilation.model, &compilation.model.checks[index]);
        let standing = Standing::of(check, verdict);
        let explained = match (self.args.format, standing) {
            (Format::Json, _) | (_, Standing::Opaque) => false,
            (format, Standing::ExpectedLeak) => format == Format::Text && subject.named,
            _ => true,
        };
        let explanation = explained.then(|| {
            let budget = self.budget_after(subject.compile_time + elapsed);
            report::explain(model, check, verdict, &budget)
        });
        let warning = report::vacuous_check(compilation, index, verdict).map(Finding::Fault);
        let checked = Finding::Checked(Box::new(Checked {
            index,
            standing,
            outcome,
            explanation,
            elapsed: self.args.stats.then_some(elapsed),
        }));
        [checked].into_iter().chain(warning).collect()
    }

    /// The outcome, and the time that went into it. A check that runs out of memory beside others
    /// runs again alone, so that its verdict does not depend on `--jobs`.
    fn decide(&self, subject: &Subject, index: usize) -> (Result<Outcome, CheckError>, Duration) {
        let model = &subject.compilation.model;
        let attempt = |spent: Duration| {
            let (started, budget) = (
                Instant::now(),
                self.budget_after(subject.compile_time + spent),
            );
            let outcome = match self.args.engine {
                Engine::Auto => subject.checker.check(&model.checks[index], &budget),
                Engine::Textbook => textbook::check(model, &model.checks[index], &budget),
            };
            (outcome, spent + started.elapsed())
        };
        let shared = self.memory.read();
        let (outcome, spent) = attempt(Duration::ZERO);
        drop(shared);
        let out_of_memory = |outcome: &Outcome| matches!(outcome.verdict, Verdict::Unknown { limit, .. } if limit == Limit::Memory);
        if !(subject.crowded && outcome.as_ref().is_ok_and(out_of_memory)) {
            return (outcome, spent);
        }
        let _alone = self.memory.write();
        attempt(spent)
    }

    fn run_observations(&self, compilation: &Compilation, found: &mut dyn FnMut(Finding)) {
        let model = &compilation.model;
        for (index, observe) in model.observations.iter().enumerate() {
            let budget = self.budget_after(Duration::ZERO);
            if let Some(impossible) = Impossibility::of_statement(model, observe, &budget) {
                found(Finding::Fault(impossible.warning(compilation, index)));
            }
            if self.args.format == Format::Text {
                let observed = Observed::of_statement(model, observe, &budget);
                found(Finding::Observed(
                    compilation.map.observations[index].statement,
                    observed,
                ));
            }
        }
    }
}

fn describe(compilation: &Compilation, index: usize) -> String {
    let location = compilation.map.checks[index].statement;
    let place = text::file_and_line(&compilation.sources, location);
    let check = notion::statement(&compilation.model, &compilation.model.checks[index]);
    format!("{place}  check {check}")
}

fn unread(file: &Found, error: LoadError) -> Unread {
    match error {
        LoadError::Unreadable(Failure(message)) => Unread {
            code: "unreadable",
            message,
        },
        LoadError::Interrupted(interrupt) => Unread {
            code: LIMIT_CODE,
            message: format!(
                "cannot finish reading `{}`: {}",
                files::shown(&file.path).display(),
                limits::describe(interrupt)
            ),
        },
    }
}
