//! Compiles files and decides their checks, in parallel, with the results in order.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock, RwLock};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::args::{Args, Format};
use crate::api::{self, Checker, Error, Limits, Source, disk};
use crate::automata::CancelToken;
use crate::cli::folders::Found;
use crate::cli::progress::Progress;
use crate::cli::{files, input, jobs, limits};
use crate::compile::{Compilation, Diagnostic};
use crate::model::{CheckError, Limit, Verdict};
use crate::report::{self, Checked, Item, Standing, Unread, notion, text, words};

/// The code of a file that a limit kept from being compiled.
pub(super) const LIMIT_CODE: &str = "limit";

/// Asking takes several system calls, which a run of one check does not need.
static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));

/// For each file: `Skipped` or `Unread`, or else `Compiled`, its items and `Finished`.
pub(super) enum Event {
    Skipped(String),
    Unread(PathBuf, Unread),
    Compiled(Arc<Compilation>),
    Found(Arc<Compilation>, Item),
    Finished(Arc<Compilation>),
}

pub(super) struct Runner<'a> {
    args: &'a Args,
    files: &'a [Found],
    /// The files that some file of the run imports, found when first needed.
    imported: OnceLock<FxHashSet<PathBuf>>,
    limits: Limits,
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
    pub(super) fn new(args: &'a Args, files: &'a [Found], cancel: CancelToken) -> Self {
        let mut limits = args.limits.start();
        limits.cancel = cancel;
        Self {
            args,
            files,
            imported: OnceLock::new(),
            limits,
            progress: Progress::new(),
            memory: RwLock::default(),
        }
    }

    pub(super) fn run(&self, receive: &mut dyn FnMut(Event)) {
        let work = |file: &Found, send: &mut dyn FnMut(Event)| self.run_file(file, send);
        jobs::in_order(
            self.files,
            self.jobs_for(self.files.len(), 1),
            work,
            receive,
        );
    }

    /// The threads for `tasks` tasks, where `sharers` such groups run at once.
    fn jobs_for(&self, tasks: usize, sharers: usize) -> usize {
        if tasks <= 1 {
            return 1;
        }
        let jobs = self.args.jobs.map_or_else(|| *CORES, NonZeroUsize::get);
        (jobs / sharers).clamp(1, tasks)
    }

    fn run_file(&self, file: &Found, send: &mut dyn FnMut(Event)) {
        let (started, path) = (Instant::now(), files::shown(&file.path));
        let load = || {
            input::load(
                &file.path,
                &self.args.extra,
                &self.limits.budget_after(Duration::ZERO),
            )
        };
        let loaded = match files::is_dash(&file.path) {
            true => load(),
            false => (self.progress).during(|| format!("reading {}", words::path(path)), load),
        };
        let compilation = match loaded {
            Ok(loaded) => loaded.compilation,
            Err(error) => {
                return send(match file.skip_note(&error) {
                    Some(note) => Event::Skipped(note),
                    None => Event::Unread(path.to_owned(), unread(file, error)),
                });
            }
        };
        let compile_time = started.elapsed();
        send(Event::Compiled(Arc::clone(&compilation)));
        let mut found = |item: Item| send(Event::Found(Arc::clone(&compilation), item));
        let faults = compilation.diagnostics.iter().cloned();
        faults.map(Item::Fault).for_each(&mut found);
        // With several files, another may have the constant.
        let lacks_constant = || {
            self.args
                .extra
                .refuse_unknown(&compilation.parameters)
                .is_err()
        };
        if !(compilation.has_errors() || self.files.len() == 1 && lacks_constant()) {
            self.run_checks(&compilation, file.named, compile_time, &mut found);
            if !self.args.check.is_given() {
                self.run_observations(&compilation, &mut found);
            }
            let unchecked = report::unchecked_secret(&compilation);
            // A file that is named alone fails for its lack of a check.
            let is_overlooked = |_: &Diagnostic| {
                (self.files.len() > 1 || !file.named) && !self.is_imported(&file.path)
            };
            unchecked
                .filter(is_overlooked)
                .map(Item::Fault)
                .into_iter()
                .for_each(found);
        }
        send(Event::Finished(Arc::clone(&compilation)));
        self.release(compilation);
    }

    fn is_imported(&self, path: &Path) -> bool {
        let imports_of = |file: &Found| {
            let budget = self.limits.budget_after(Duration::ZERO);
            let read = file
                .path
                .is_file()
                .then(|| disk::read(&file.path, &budget).ok())??;
            // Most large files import nothing, and are not compiled a second time.
            let may_import = read.text.contains("import") || read.text.contains("from");
            let source = may_import.then(|| Source::decoded(read).at(&file.path))?;
            let model = self.args.extra.add_to(source).compile(&budget).ok()?;
            let imports = model.compilation.imports.iter();
            Some(
                imports
                    .filter_map(|it| it.path.canonicalize().ok())
                    .collect::<Vec<_>>(),
            )
        };
        let imported = (self.imported)
            .get_or_init(|| self.files.iter().filter_map(imports_of).flatten().collect());
        path.canonicalize()
            .is_ok_and(|path| imported.contains(&path))
    }

    /// The end of the process frees a large model much faster than dropping it does.
    fn release<T>(&self, large: T) {
        if self.files.len() == 1 && !self.args.watch {
            std::mem::forget(large);
        }
    }

    fn run_checks(
        &self,
        compilation: &Compilation,
        named: bool,
        compile_time: Duration,
        found: &mut dyn FnMut(Item),
    ) {
        let indices: Vec<usize> = match self.args.check.given(compilation) {
            Ok(Some(only)) => vec![only],
            Ok(None) => (0..compilation.model.checks.len()).collect(),
            Err(_) => Vec::new(),
        };
        let files_at_once = self.jobs_for(self.files.len(), 1);
        let checks_at_once = self.jobs_for(indices.len(), files_at_once);
        let at_once = files_at_once * checks_at_once;
        let threads = self
            .args
            .jobs
            .map_or(0, |jobs| (jobs.get() / at_once).max(1));
        let options = self.args.options().threads(threads);
        let subject = Subject {
            compilation,
            checker: options.checker(&compilation.model),
            named,
            compile_time,
            crowded: at_once > 1,
        };
        let work = |&index: &usize, send: &mut dyn FnMut(Item)| {
            let what = || describe(compilation, index);
            let items = self
                .progress
                .during(what, || self.run_check(&subject, index));
            items.into_iter().for_each(send);
        };
        jobs::in_order(&indices, checks_at_once, work, found);
        self.release(subject);
    }

    fn run_check(&self, subject: &Subject, index: usize) -> Vec<Item> {
        let compilation = subject.compilation;
        let (checked, elapsed) = self.decide(subject, index);
        let mut checked = match checked {
            Ok(checked) => checked,
            Err(CheckError::Cancelled) => return Vec::new(),
            Err(error) => {
                let location = compilation.map.checks[index].statement;
                let fault = Diagnostic::error("internal", location, error.to_string());
                return vec![Item::Fault(fault)];
            }
        };
        let verdict = &checked.outcome.verdict;
        let (model, check) = (&compilation.model, &compilation.model.checks[index]);
        let explained = match (self.args.format(), checked.standing) {
            (Format::Json, _) | (_, Standing::Opaque | Standing::Unknown) => false,
            (format, Standing::ExpectedLeak) => format == Format::Text && subject.named,
            _ => true,
        };
        if explained {
            // A leak that took all the time still gets a tenth of it for its explanation.
            let most = self
                .limits
                .timeout
                .map_or(Duration::MAX, |all| all - all / 10);
            let budget = self
                .limits
                .budget_after(most.min(subject.compile_time + elapsed));
            checked.explanation = Some(api::explain(model, check, verdict, &budget));
        }
        if self.args.format() == Format::Text && *verdict == (Verdict::Opaque { vacuous: false }) {
            let budget = self.limits.budget_after(subject.compile_time + elapsed);
            checked.why =
                (checked.proof.as_ref()).map(|it| api::why_opaque(model, check, it, &budget));
        }
        checked.elapsed = self.args.stats.then_some(elapsed);
        let warning = report::vacuous_check(compilation, index, verdict).map(Item::Fault);
        [Item::Checked(Box::new(checked))]
            .into_iter()
            .chain(warning)
            .collect()
    }

    /// The outcome, and the time that went into it. A check that runs out of memory beside others
    /// runs again alone, so that its verdict does not depend on `--jobs`.
    fn decide(&self, subject: &Subject, index: usize) -> (Result<Checked, CheckError>, Duration) {
        let model = &subject.compilation.model;
        let attempt = |spent: Duration| {
            let (started, budget) = (
                Instant::now(),
                self.limits.budget_after(subject.compile_time + spent),
            );
            let outcome = self
                .args
                .options()
                .decide(&subject.checker, (model, index), &budget);
            (outcome, spent + started.elapsed())
        };
        let shared = self.memory.read();
        let (outcome, spent) = attempt(Duration::ZERO);
        drop(shared);
        let out_of_memory = |checked: &Checked| matches!(checked.outcome.verdict, Verdict::Unknown { limit, .. } if limit == Limit::Memory);
        if !(subject.crowded && outcome.as_ref().is_ok_and(out_of_memory)) {
            return (outcome, spent);
        }
        let _alone = self.memory.write();
        attempt(spent)
    }

    fn run_observations(&self, compilation: &Compilation, found: &mut dyn FnMut(Item)) {
        let model = &compilation.model;
        for (index, observe) in model.observations.iter().enumerate() {
            let observed = api::observed(model, observe, &self.limits.budget_after(Duration::ZERO));
            if let Some(impossible) = &observed.impossibility {
                found(Item::Fault(impossible.warning(compilation, index)));
            }
            found(Item::Observed(index, Box::new(observed)));
        }
    }
}

fn describe(compilation: &Compilation, index: usize) -> String {
    let location = compilation.map.checks[index].statement;
    let place = text::file_and_line(&compilation.sources, location);
    let check = notion::statement(&compilation.model, &compilation.model.checks[index]);
    format!("{place}  check {check}")
}

fn unread(file: &Found, error: Error) -> Unread {
    let (path, why) = (
        words::path(files::shown(&file.path)),
        limits::describe(&error),
    );
    let (code, message) = match error {
        Error::Limit(_) | Error::Cancelled => {
            (LIMIT_CODE, format!("cannot finish reading `{path}`: {why}"))
        }
        _ => ("unreadable", why),
    };
    Unread { code, message }
}
