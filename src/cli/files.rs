//! Naming files, and writing them so that nothing is lost.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::{Failure, progress, signals};
use crate::api::disk::reason;
use crate::formats::TextEncoding;
use crate::report::words;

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
    let path = words::path(shown(path));
    Failure(format!("cannot {verb} `{path}`: {}", reason(error)))
}

/// Replaces a file's text atomically, in the encoding that it had.
pub(super) fn replace(path: &Path, text: &str, encoding: TextEncoding) -> Result<(), Failure> {
    let bytes = encoding.encode(text).map_err(|character| {
        let (path, encoding) = (words::path(path), encoding.name());
        Failure(format!(
            "cannot write `{path}`: its encoding, {encoding}, has no `{character}`"
        ))
    })?;
    write(path, &bytes)
}

/// Fails if the target that a flag names is one of the inputs.
pub(super) fn refuse_overwriting<'a>(
    (flag, target): (&str, &Path),
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let Some(target) = identity(target) else {
        return Ok(());
    };
    let is_target = |input: &&Path| identity(input).is_some_and(|input| input == target);
    match inputs
        .into_iter()
        .find(is_target)
        .map(shown)
        .map(words::path)
    {
        Some(input) => Err(Failure(format!(
            "`{flag}` would overwrite the model `{input}`"
        ))),
        None => Ok(()),
    }
}

/// The same for every name and link of one regular file, and for `-` where it is standard input.
fn identity(path: &Path) -> Option<Handle> {
    match is_dash(path) {
        true => Handle::stdin().ok(),
        // Opening a pipe could wait for ever.
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    }
}

/// A file appears whole or not at all. One that exists is replaced through any symbolic link, and
/// keeps its owner and permissions.
pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written = match is_special(path) {
        true => fs::write(path, bytes),
        false => undisturbed(|| Replacement::of(path)?.finish(bytes)),
    };
    written.map_err(|error| failure("write", path, &error))
}

/// Fails as [`write`] would at once, and changes nothing.
pub(super) fn try_out(path: &Path) -> Result<(), Failure> {
    let tried = match is_special(path) {
        true if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        true => Ok(()),
        false => undisturbed(|| Replacement::of(path).map(drop)),
    };
    tried.map_err(|error| failure("write", path, &error))
}

/// A pipe, a device or a folder.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// So that no signal leaves a temporary file behind. The handler of Ctrl-C waits for the line.
fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    signals::held_back(|| progress::out_of_the_way(work))
}

struct Replacement {
    target: PathBuf,
    old: Option<File>,
    fresh: NamedTempFile,
}

impl Replacement {
    fn of(path: &Path) -> io::Result<Self> {
        const MOST_LINKS: usize = 40;
        // Renaming needs no right to the file itself, so opening it asks for that right.
        let old = match File::options().write(true).open(path) {
            Ok(old) if old.metadata()?.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
        let links = std::iter::successors(Some(std::path::absolute(path)?), follow);
        let target = links.take(MOST_LINKS).last().unwrap_or_default();
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        if old.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let fresh = builder.tempfile_in(target.parent().unwrap_or(&target))?;
        Ok(Self { target, old, fresh })
    }

    fn finish(self, bytes: &[u8]) -> io::Result<()> {
        let mut fresh = self.fresh.as_file();
        if let Some(old) = &self.old {
            let before = old.metadata()?;
            if take_owner(fresh, &before).is_err() {
                return overwrite(old, before.len(), bytes);
            }
            fresh.set_permissions(before.permissions())?;
        }
        fresh.write_all(bytes)?;
        fresh.sync_all()?;
        self.fresh.persist(self.target)?;
        Ok(())
    }
}

#[cfg(unix)]
fn take_owner(file: &File, of: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let (now, owner) = (file.metadata()?, (of.uid(), of.gid()));
    match (now.uid(), now.gid()) == owner {
        true => Ok(()),
        false => fchown(file, Some(owner.0), Some(owner.1)),
    }
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// For another user's file, which only stays theirs in place. It grows first, so that a full disk
/// leaves it as it was.
fn overwrite(mut file: &File, length: u64, bytes: &[u8]) -> io::Result<()> {
    let (head, tail) = bytes.split_at(length.min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::End(0))?;
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        return file.set_len(length).and(Err(error));
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
