//! Imported files: an open buffer wins over the disk, and a change to either is noticed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};
use std::time::SystemTime;

use super::threads::lock;
use crate::compile::{Loaded, Loader};
use crate::ide::FolderEntry;

/// Reads imported files that are not open in the editor.
pub(super) type Disk = Arc<dyn Loader + Send + Sync>;

/// A file that a revision asked for, whether or not it was there.
#[derive(Clone, Debug)]
pub(super) struct Dependency {
    path: PathBuf,
    pub(super) identity: PathBuf,
    stamp: Stamp,
}

#[derive(Clone, Debug)]
enum Stamp {
    Open(Weak<String>),
    OnDisk(Option<FileStamp>),
}

type FileStamp = (Option<SystemTime>, u64, std::fs::Permissions);

fn file_stamp(path: &Path) -> Option<FileStamp> {
    let file = std::fs::metadata(path).ok()?;
    Some((file.modified().ok(), file.len(), file.permissions()))
}

impl Dependency {
    pub(super) fn has_changed(&self, buffer: Option<Arc<String>>) -> bool {
        match (&self.stamp, buffer) {
            (Stamp::Open(then), Some(now)) => then.as_ptr() != Arc::as_ptr(&now),
            (Stamp::OnDisk(then), None) => *then != file_stamp(&self.path),
            _ => true,
        }
    }
}

/// The loader for one revision.
pub(super) struct Imports<'a> {
    pub(super) disk: &'a Disk,
    /// The text of an open file, by its identity.
    pub(super) buffer: &'a dyn Fn(&Path) -> Option<Arc<String>>,
    pub(super) dependencies: &'a Mutex<Vec<Dependency>>,
}

impl Loader for Imports<'_> {
    fn load(&self, path: &Path) -> Result<String, String> {
        Ok(self.load_decoded(path)?.text)
    }

    fn load_decoded(&self, path: &Path) -> Result<Loaded, String> {
        let identity = self.identify(path);
        let buffer = (self.buffer)(&identity);
        // Stamped before it is read, so that a change in between is noticed.
        let stamp = match &buffer {
            Some(text) => Stamp::Open(Arc::downgrade(text)),
            None => Stamp::OnDisk(file_stamp(path)),
        };
        lock(self.dependencies).push(Dependency {
            path: path.to_owned(),
            identity,
            stamp,
        });
        match buffer {
            Some(text) => Ok(Loaded {
                text: String::clone(&text),
                guessed: Vec::new(),
            }),
            None => self.disk.load_decoded(path),
        }
    }

    fn identify(&self, path: &Path) -> PathBuf {
        self.disk.identify(path)
    }
}

/// Nothing for a relative path, which is that of a buffer with no folder.
pub(super) fn list_folder(folder: &Path) -> Vec<FolderEntry> {
    let entries = folder.read_dir().ok().filter(|_| folder.is_absolute());
    let entry = |entry: std::fs::DirEntry| {
        Some(FolderEntry {
            name: entry.file_name().into_string().ok()?,
            is_folder: entry.path().is_dir(),
        })
    };
    let entries = entries.into_iter().flatten().flatten();
    entries.filter_map(entry).collect()
}
