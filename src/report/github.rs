//! `--format github`: workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};
use std::path::Path;

use super::annotation::{Level, Written, in_a_file, with_slashes};
use super::reporter::{Item, Reporter, Tally, Unread};
use super::text::file_and_line;
use super::words::{counted, printable};
use crate::compile::Compilation;

#[derive(Debug, Default)]
pub(crate) struct GitHub(Written);

impl Reporter for GitHub {
    fn item(
        &mut self,
        out: &mut dyn Write,
        compilation: &Compilation,
        item: Item,
    ) -> io::Result<()> {
        let Some(annotation) = self.0.next(compilation, &item) else {
            return Ok(());
        };
        let sources = &compilation.sources;
        let (path, range) = in_a_file(sources, annotation.location);
        let level = match annotation.level {
            Level::Error => "error",
            Level::Warning => "warning",
            Level::Note => "notice",
        };
        write!(out, "::{level} file={}", property(&with_slashes(path)))?;
        if let Some([start, end]) = range {
            write!(out, ",line={},endLine={}", start.line, end.line)?;
            // GitHub takes columns on a single line only, and counts the last one in.
            if start.line == end.line {
                let last = start.column.max(end.column - 1);
                write!(out, ",col={},endColumn={last}", start.column)?;
            }
        }
        let mut lines = vec![annotation.title.to_owned()];
        lines.extend(annotation.details);
        lines.extend(annotation.related.iter().map(|label| {
            let place = file_and_line(sources, label.location);
            format!("{place}: {}", label.message)
        }));
        let lines: Vec<String> = lines.iter().map(|line| data(line)).collect();
        writeln!(out, ",title={}::{}", annotation.code, lines.join("%0A"))?;
        out.flush()
    }

    fn unread(&mut self, out: &mut dyn Write, path: &Path, fault: &Unread) -> io::Result<()> {
        let (file, message) = (property(&with_slashes(path)), data(&fault.message));
        writeln!(out, "::error file={file},title={}::{message}", fault.code)
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        writeln!(out, "{}: {}", counted(tally.files, "file"), tally.summary())
    }
}

fn data(line: &str) -> String {
    printable(line).replace('%', "%25")
}

fn property(value: &str) -> String {
    data(value).replace(':', "%3A").replace(',', "%2C")
}
