//! What the compiler is handed.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::formats::Foreign;

#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    /// Its extension picks the format (`.des` unless it is another tool's), and imports are
    /// relative to its folder.
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// A system that was built in code, in place of what `text` holds.
    pub(crate) built: Option<Foreign>,
    /// The text of each `-e`.
    pub(crate) extra: Vec<String>,
    /// What `-D` puts in place of the values of top-level constants. The last of a name counts.
    pub(crate) defines: Vec<(String, i64)>,
    /// As [`Loaded::guessed`], for `text`.
    pub(crate) guessed: Vec<Range<usize>>,
    /// Whether to fill [`super::SourceMap::occurrences`], which only an editor needs.
    pub(crate) index_names: bool,
}

impl Input {
    pub(crate) fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            text: text.into(),
            ..Self::default()
        }
    }
}

/// An imported file's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) text: String,
    /// The bytes of `text`, in order, that were no UTF-8 and were taken for Windows-1252.
    pub(crate) guessed: Vec<Range<usize>>,
}

/// Reads imported files.
pub(crate) trait Loader {
    /// The decoded text of a regular file of at most [`crate::syntax::limits::FILE_BYTES`], or
    /// why there is none, in words that can follow "cannot read `x`: ".
    fn load(&self, path: &Path) -> Result<String, String>;

    /// The same, from a loader that decodes bytes and so may have guessed.
    fn load_decoded(&self, path: &Path) -> Result<Loaded, String> {
        let (text, guessed) = (self.load(path)?, Vec::new());
        Ok(Loaded { text, guessed })
    }

    /// One path for all the ways to spell a file's: on a disk, the canonical one.
    fn identify(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// The loader for a text that has no folder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoFiles;

impl Loader for NoFiles {
    fn load(&self, _: &Path) -> Result<String, String> {
        Err("this model is not in a folder".into())
    }
}
