//! `desc check --watch`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use rustc_hash::FxHashSet;

use super::args::{Args, Format};
use super::once::check_once;
use crate::automata::CancelToken;
use crate::cli::{Failure, Outcome, files, folders, output, signals};
use crate::report::words;

/// An editor saves a file in several steps.
const SETTLING_TIME: Duration = Duration::from_millis(50);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// What a run depends on, as absolute paths.
#[derive(Default)]
struct Inputs {
    files: FxHashSet<PathBuf>,
    folders: Vec<PathBuf>,
    /// Ends the run that a change has made out of date.
    cancel: CancelToken,
}

impl Inputs {
    fn include(&self, path: &Path) -> bool {
        let in_folder = || self.folders.iter().any(|folder| path.starts_with(folder));
        // A folder that comes or goes may hold files that matter.
        self.files.iter().any(|file| file.starts_with(path))
            || (folders::is_des(path) || path.is_dir()) && in_folder() && !is_ignored(self, path)
    }
}

/// Whether a path in a watched folder holds nothing that a run would find there.
fn is_ignored(inputs: &Inputs, path: &Path) -> bool {
    if path.is_dir() && folders::expand(&[path.to_owned()]).is_empty() {
        return true;
    }
    let found = folders::expand(&inputs.folders);
    !found.iter().any(|file| file.path.starts_with(path))
}

struct Watch {
    watcher: RecommendedWatcher,
    watched: FxHashSet<PathBuf>,
    inputs: Arc<Mutex<Inputs>>,
}

fn locked(inputs: &Mutex<Inputs>) -> MutexGuard<'_, Inputs> {
    inputs.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    fn new(changed: mpsc::Sender<()>) -> notify::Result<Self> {
        let inputs = Arc::<Mutex<Inputs>>::default();
        let shared = Arc::clone(&inputs);
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let inputs = locked(&shared);
            let matters = event.is_ok_and(|event| {
                event.need_rescan()
                    || !matches!(event.kind, EventKind::Access(_))
                        && event.paths.iter().any(|path| inputs.include(path))
            });
            if matters {
                inputs.cancel.cancel();
                let _ = changed.send(());
            }
        })?;
        Ok(Self {
            watcher,
            watched: FxHashSet::default(),
            inputs,
        })
    }

    fn add_folder(&mut self, folder: &Path) -> notify::Result<()> {
        let folder = folder.canonicalize()?;
        self.watcher.watch(&folder, RecursiveMode::Recursive)?;
        locked(&self.inputs).folders.push(folder);
        Ok(())
    }

    /// Watches the folder around the file, since editors replace files and an import may not
    /// exist yet. A link counts both as itself and as its target.
    fn add_file(&mut self, file: &Path) {
        let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
        for file in file.canonicalize().into_iter().chain([file]) {
            let existing = file.ancestors().skip(1).find_map(|folder| {
                let real = folder.canonicalize().ok()?;
                Some((real.join(file.strip_prefix(folder).ok()?), real))
            });
            let Some((file, folder)) = existing else {
                continue;
            };
            let mut inputs = locked(&self.inputs);
            inputs.files.insert(file);
            let covered = inputs.folders.iter().any(|root| folder.starts_with(root));
            drop(inputs);
            if !covered
                && self.watched.insert(folder.clone())
                && let Err(error) = self.watcher.watch(&folder, RecursiveMode::NonRecursive)
            {
                output::error(format_args!(
                    "cannot watch `{}`: {error}",
                    words::path(&folder)
                ));
            }
        }
    }
}

pub(super) fn run(args: &Args) -> Outcome {
    if args.paths.iter().any(|path| files::is_dash(path)) {
        return Err(Failure("`--watch` needs files, not standard input".into()));
    }
    let failure = |error: notify::Error| Failure(format!("cannot watch for changes: {error}"));
    let (changed, changes) = mpsc::channel();
    let mut watch = signals::held_back(|| Watch::new(changed)).map_err(failure)?;
    for folder in args.paths.iter().filter(|path| path.is_dir()) {
        watch.add_folder(folder).map_err(failure)?;
    }
    let on_screen = args.format() == Format::Text && args.output.path().is_none();
    loop {
        let cancel = CancelToken::default();
        locked(&watch.inputs).cancel = cancel.clone();
        for file in folders::expand(&args.paths) {
            watch.add_file(&file.path);
        }
        if on_screen && io::stdout().is_terminal() {
            output::print(CLEAR_SCREEN)?;
        }
        let outcome = check_once(args, cancel.clone(), &mut |compilation| {
            let imports = compilation.imports.iter();
            imports.for_each(|import| watch.add_file(&import.path));
        });
        if let Err(Failure(message)) = outcome {
            output::error(message);
        }
        if !cancel.is_cancelled() {
            output::note("waiting for changes; Ctrl-C ends it");
            let stopped = |_| Failure("the watch on the files has ended".into());
            changes.recv().map_err(stopped)?;
        }
        while changes.recv_timeout(SETTLING_TIME).is_ok() {}
    }
}
