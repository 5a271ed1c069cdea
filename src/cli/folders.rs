//! The files that the paths on a command line stand for.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Once;

use rustc_hash::FxHashSet;

use super::files::is_dash;
use super::output;
use crate::api::Error;
use crate::report::words;

/// A file that a path on the command line stands for.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) path: PathBuf,
    /// It was named itself, and not found in a folder.
    pub(super) named: bool,
}

impl Found {
    /// Another tool's `.DES` file is no fault of its folder. This says so, if that is the error.
    pub(super) fn skip_note(&self, error: &Error) -> Option<String> {
        let is_skipped = !self.named && matches!(error, Error::OtherFormat(_));
        is_skipped.then(|| format!("skipped a file: {error}"))
    }
}

/// Replaces each folder by the `.des` files under it that git would not ignore, sorted, and drops
/// repeats. What cannot be listed stays in, so that reading it reports the fault.
pub(super) fn expand(paths: &[PathBuf]) -> Vec<Found> {
    let named: FxHashSet<&Path> = paths.iter().map(|path| without_dot(path)).collect();
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut add = |path: PathBuf| {
        if seen.insert(without_dot(&path).to_owned()) {
            let named = named.contains(without_dot(&path));
            found.push(Found { path, named });
        }
    };
    for path in paths {
        if !is_dash(path) && path.is_dir() {
            walk(path).into_iter().for_each(&mut add);
        } else {
            add(path.clone());
        }
    }
    found
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

pub(super) fn is_des(path: &Path) -> bool {
    let extension = path.extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("des"))
}

fn walk(folder: &Path) -> Vec<PathBuf> {
    let entries = ignore::WalkBuilder::new(folder)
        .hidden(false)
        .ignore(false)
        .filter_entry(|entry| entry.file_name() != ".git")
        .build();
    let is_model = |path: &PathBuf| is_des(path) && path.is_file();
    let mut found = Vec::new();
    for entry in entries {
        let (is_top, path) = match entry {
            Ok(entry) => (entry.depth() == 0, entry.into_path()),
            Err(error) => {
                found.extend(unlisted(error));
                continue;
            }
        };
        if is_repository(&path) || is_top && is_in_a_repository(&path) {
            found.extend(tracked(&path).into_iter().filter(is_model));
        }
        found.extend(Some(path).filter(is_model));
    }
    found.sort_unstable();
    found.iter().map(|path| without_dot(path).into()).collect()
}

fn is_repository(folder: &Path) -> bool {
    let git = folder.join(".git");
    git.is_file() || git.join("index").is_file()
}

fn is_in_a_repository(folder: &Path) -> bool {
    (folder.canonicalize()).is_ok_and(|folder| folder.ancestors().any(is_repository))
}

/// The `.des` files in git's index, which no `.gitignore` applies to.
fn tracked(folder: &Path) -> Vec<PathBuf> {
    let mut git = Command::new("git");
    // A repository's settings could otherwise name a program for git to run.
    git.args([
        "-c",
        "core.fsmonitor=false",
        "ls-files",
        "-z",
        "--recurse-submodules",
    ]);
    // In a hook these point to the repository of the commit, which may not be the folder's.
    for variable in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
        git.env_remove(variable);
    }
    let listed = git
        .arg(":(icase)*.des")
        .current_dir(folder)
        .stdin(Stdio::null())
        .output();
    let Some(listed) = listed.ok().filter(|listed| listed.status.success()) else {
        static NOTE: Once = Once::new();
        NOTE.call_once(|| output::note(format_args!(
            "`git ls-files` fails in `{}`, so a file that matches `.gitignore` is skipped even if it is tracked",
            words::path(folder)
        )));
        return Vec::new();
    };
    let names = listed.stdout.split(|&byte| byte == 0);
    names.map(|name| folder.join(path_of(name))).collect()
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).split('/').collect()
}

fn unlisted(error: ignore::Error) -> Option<PathBuf> {
    match error {
        ignore::Error::WithPath { path, err } if err.is_io() => Some(path),
        ignore::Error::WithDepth { err, .. } => unlisted(*err),
        _ => None,
    }
}
