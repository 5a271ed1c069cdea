//! Finding, reading and replacing files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Failure;
use crate::api::disk::reason;
use crate::formats::TextEncoding;

/// `-` stands for standard input or output.
pub(super) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The name under which a file appears in reports.
pub(super) fn shown(path: &Path) -> &Path {
    if is_dash(path) {
        Path::new("<stdin>")
    } else {
        path
    }
}

pub(super) fn failure(verb: &str, path: &Path, error: &io::Error) -> Failure {
    let path = shown(path).display();
    Failure(format!("cannot {verb} `{path}`: {}", reason(error)))
}

/// A file that a path on the command line stands for.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) path: PathBuf,
    /// It was named itself, and not found in a folder.
    pub(super) named: bool,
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
            walk(path).for_each(&mut add);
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

fn walk(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = ignore::WalkBuilder::new(folder)
        .hidden(false)
        .ignore(false)
        .filter_entry(|entry| entry.file_name() != ".git")
        .sort_by_file_name(Ord::cmp)
        .build();
    entries.filter_map(|entry| match entry {
        Ok(entry) => (is_des(entry.path()) && entry.path().is_file())
            .then(|| without_dot(entry.path()).to_owned()),
        Err(error) => unlisted(error),
    })
}

fn unlisted(error: ignore::Error) -> Option<PathBuf> {
    match error {
        ignore::Error::WithPath { path, err } if err.is_io() => Some(path),
        ignore::Error::WithDepth { err, .. } => unlisted(*err),
        _ => None,
    }
}

/// Replaces a file's text atomically, in the encoding that it had.
pub(super) fn replace(path: &Path, text: &str, encoding: TextEncoding) -> Result<(), Failure> {
    let bytes = encoding.encode(text).map_err(|character| {
        let (path, encoding) = (path.display(), encoding.name());
        Failure(format!(
            "cannot write `{path}`: its encoding, {encoding}, has no `{character}`"
        ))
    })?;
    write(path, &bytes)
}

/// An existing file is replaced atomically, through any link, and keeps its permissions.
pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written = match fs::metadata(path) {
        Ok(old) if old.is_file() => swap_in(path, bytes, old.permissions()),
        _ => fs::write(path, bytes),
    };
    written.map_err(|error| failure("write", path, &error))
}

fn swap_in(path: &Path, bytes: &[u8], permissions: fs::Permissions) -> io::Result<()> {
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let path = fs::canonicalize(path)?;
    let mut fresh = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    fresh.write_all(bytes)?;
    fresh.as_file().set_permissions(permissions)?;
    fresh.as_file().sync_all()?;
    fresh.persist(path)?;
    Ok(())
}
