//! Reading a model's files: all that the library does with a disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Error;
use crate::automata::{Budget, Interrupt};
use crate::compile::{Loaded, Loader};
use crate::formats::{self, Decoded, Undecodable};
use crate::report::words;
use crate::syntax::limits::FILE_BYTES;

/// The text of a file.
pub(crate) fn read(path: &Path, budget: &Budget) -> Result<Decoded, Error> {
    text_of(path, bytes(None::<File>, path, budget)?)
}

/// The bytes of a file, or of a stream that goes by its name.
pub(crate) fn bytes(
    stream: Option<impl Read>,
    path: &Path,
    budget: &Budget,
) -> Result<Vec<u8>, Error> {
    let bytes = match stream {
        Some(stream) => stream_bytes(stream, 0, budget),
        None => file_bytes(path, budget),
    };
    bytes.map_err(|error| match error.downcast::<Interrupt>() {
        Ok(interrupt) => interrupt.into(),
        Err(error) => Error::Unreadable(cannot_read(path, &reason(&error))),
    })
}

fn cannot_read(path: &Path, why: &str) -> String {
    format!("cannot read `{}`: {why}", words::path(path))
}

pub(crate) fn text_of(path: &Path, bytes: Vec<u8>) -> Result<Decoded, Error> {
    let cannot = |why: String| cannot_read(path, &why);
    formats::decode(bytes).map_err(|bytes| match bytes.is_other_format() {
        true => Error::OtherFormat(cannot(why_no_text(&bytes))),
        false => Error::Unreadable(cannot(why_no_text(&bytes))),
    })
}

fn file_bytes(path: &Path, budget: &Budget) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
    stream_bytes(file, size, budget)
}

/// An error may hold the [`Interrupt`] of the budget.
fn stream_bytes(mut stream: impl Read, size: usize, budget: &Budget) -> io::Result<Vec<u8>> {
    const CHUNK: u64 = 4 << 20;
    let fits = |size: usize| match size {
        ..=FILE_BYTES => Ok(()),
        _ => Err(io::Error::other(format!(
            "it is larger than {} MiB",
            FILE_BYTES >> 20
        ))),
    };
    let mut bytes = Vec::new();
    fits(size)?;
    bytes.try_reserve_exact(size + 1)?;
    while stream.by_ref().take(CHUNK).read_to_end(&mut bytes)? as u64 == CHUNK {
        fits(bytes.len())?;
        budget.poll().map_err(io::Error::other)?;
    }
    fits(bytes.len()).map(|()| bytes)
}

/// The system's words without its error number.
pub(crate) fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        io::ErrorKind::PermissionDenied => "permission is denied".into(),
        _ => error.to_string(),
    }
}

fn why_no_text(bytes: &Undecodable) -> String {
    let Undecodable { text, error } = bytes;
    let before = text.bytes().take(error.span.start);
    let place = match bytes.is_other_format() {
        true => String::new(),
        false => format!(
            "line {}: ",
            1 + before.filter(|&byte| byte == b'\n').count()
        ),
    };
    let help = error.help.iter().map(|help| format!("; {help}"));
    format!("{place}{}{}", error.message, help.collect::<String>())
}

/// Reads imports, within a budget if it has one. The default has none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Disk<'b>(pub(super) Option<&'b Budget>);

impl Loader for Disk<'_> {
    fn load(&self, path: &Path) -> Result<String, String> {
        Ok(self.load_decoded(path)?.text)
    }

    fn load_decoded(&self, path: &Path) -> Result<Loaded, String> {
        let reason = |error: io::Error| reason(&error);
        // Opening a pipe or a device could wait for ever.
        if !path.metadata().map_err(reason)?.is_file() {
            return Err("it is not a regular file".into());
        }
        let bytes = file_bytes(path, self.0.unwrap_or(&Budget::default()));
        let decoded = formats::decode(bytes.map_err(reason)?);
        let Decoded { text, encoding } = decoded.map_err(|bytes| why_no_text(&bytes))?;
        let guessed = encoding.guessed().to_vec();
        Ok(Loaded { text, guessed })
    }

    fn identify(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}
