//! Reports for a terminal.

mod excerpt;
mod layout;
mod verified;

use std::io::{self, Write};
use std::path::Path;

use excerpt::{Paint, excerpt};
pub(crate) use layout::table_rows;
pub(super) use layout::{entry, items, words};
pub(crate) use verified::Verified;

use super::blame::culprits;
use super::notion::{headline, verdict_word};
use super::reporter::{Checked, Item, Reporter, Tally, Unread, severity_word};
use super::words::{counted, path, printable};
use super::{Explanation, Observed, Palette, Standing};
use crate::compile::{Compilation, Diagnostic, Label, Location, LoopValues, Severity, Sources};
use crate::model::{Limit, Verdict};

const ERROR: Paint = |palette, text| palette.error(text);
const WARNING: Paint = |palette, text| palette.warning(text);
const NOTE: Paint = |palette, text| palette.note(text);

fn heading(kind: &str, message: &str, palette: Palette, paint: Paint) -> String {
    let message = palette.bold(printable(message));
    format!("{}: {message}\n", paint(palette, kind))
}

pub(crate) fn file_and_line(sources: &Sources, location: Location) -> String {
    let source = &sources[location.file];
    format!(
        "{}:{}",
        path(&source.path),
        source.line(location.span.start)
    )
}

/// A fault in the text, with its lines.
pub(crate) fn diagnostic(sources: &Sources, fault: &Diagnostic, palette: Palette) -> String {
    let paint = match fault.severity {
        Severity::Error => ERROR,
        Severity::Warning => WARNING,
    };
    let kind = format!("{}[{}]", severity_word(fault.severity), fault.code);
    let main = Label {
        location: fault.location,
        message: if fault.labels.is_empty() { "" } else { "here" }.into(),
    };
    let mut text = heading(&kind, &fault.message, palette, paint);
    text += &excerpt(sources, &main, &fault.labels, palette, paint);
    for hint in &fault.hints {
        text += &entry("help", words(&printable(&hint.message)), palette);
    }
    text
}

/// What to do about a verdict that is not the expected one.
pub(super) fn help(verdict: &Verdict, standing: Standing) -> Option<String> {
    let help = match (verdict, standing) {
        (_, Standing::Leak) => {
            "`desc repair` looks for events to hide; `expect leak` on the check accepts the leak"
        }
        (_, Standing::MissingLeak) => "if the leak was meant to go, remove `expect leak`",
        (Verdict::Unknown { limit, .. }, _) => limit_help(*limit),
        _ => return None,
    };
    Some(help.into())
}

pub(crate) fn limit_help(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "allow more time with `--timeout SECONDS`",
        Limit::Memory => "allow more memory with `--memory SIZE`",
    }
}

/// ` (i = 2)` for a statement in a loop.
fn turn(values: &LoopValues) -> String {
    match values.0.is_empty() {
        true => String::new(),
        false => format!(" ({values})"),
    }
}

fn verdict_heading(
    compilation: &Compilation,
    index: usize,
    explanation: &Explanation,
    palette: Palette,
) -> (String, Paint) {
    let (level, paint) = match explanation.standing {
        Standing::Leak | Standing::MissingLeak => ("error", ERROR),
        Standing::Unknown => ("warning", WARNING),
        Standing::Opaque | Standing::ExpectedLeak => ("note", NOTE),
    };
    let kind = format!("{level}[{}]", explanation.standing.code());
    let headline = explanation.headline.clone() + &turn(&compilation.map.checks[index].loop_values);
    (heading(&kind, &headline, palette, paint), paint)
}

/// A verdict at length.
pub(crate) fn explanation(
    compilation: &Compilation,
    index: usize,
    explanation: &Explanation,
    verdict: &Verdict,
    palette: Palette,
) -> String {
    let (mut text, paint) = verdict_heading(compilation, index, explanation, palette);
    let main = Label {
        location: compilation.map.checks[index].statement,
        message: explanation.finding.clone(),
    };
    let culprits = culprits(compilation, index, verdict, explanation);
    text += &excerpt(&compilation.sources, &main, &culprits, palette, paint);
    text += &evidence(explanation, palette);
    if let Some(help) = help(verdict, explanation.standing) {
        text += &entry("help", words(&help), palette);
    }
    text
}

/// The table, the run and the notes, as indented lines.
pub(crate) fn evidence(explanation: &Explanation, palette: Palette) -> String {
    let mut text = String::new();
    if let Some(table) = &explanation.table {
        text += &(layout::table(table, palette) + "\n");
    }
    match &explanation.run[..] {
        [] => {}
        run if explanation.is_of_a_product => text += &layout::entry_in_lines("run", run, palette),
        run => text += &entry("run", run.iter().map(String::as_str), palette),
    }
    text.extend((explanation.cover.iter()).map(|cover| entry("why", words(cover), palette)));
    for note in &explanation.notes {
        text += &entry("note", words(note), palette);
    }
    text
}

/// The estimates along an observation.
pub(crate) fn observed(observed: &Observed, palette: Palette) -> String {
    let mut text = format!("{}\n", palette.bold(&observed.headline));
    if let Some(table) = &observed.table {
        text += &format!("\n{}\n", layout::table(table, palette));
    }
    for (what, states) in &observed.conclusions {
        text += &entry(what, items(states), palette);
    }
    text
}

/// A verdict in one line.
fn verdict_line(compilation: &Compilation, checked: &Checked, palette: Palette) -> String {
    let (model, verdict) = (&compilation.model, &checked.outcome.verdict);
    let word = format!("{:7}", verdict_word(verdict));
    let word = match checked.standing {
        Standing::Opaque => palette.success(word),
        Standing::ExpectedLeak => palette.note(word),
        Standing::Unknown => palette.warning(word),
        Standing::Leak | Standing::MissingLeak => palette.error(word),
    };
    let place = &compilation.map.checks[checked.index];
    let place = file_and_line(&compilation.sources, place.statement) + &turn(&place.loop_values);
    let headline = headline(model, &model.checks[checked.index], verdict);
    let certified = checked.proof.as_ref().map_or("", |_| " (certified)");
    format!("{word} {place}  {headline}{certified}\n")
}

fn stats(checked: &Checked, palette: Palette) -> Option<String> {
    let stats = &checked.outcome.stats;
    let mut parts = vec![format!("{:.3} s", checked.elapsed?.as_secs_f64())];
    parts.extend((!stats.strategy.is_empty()).then(|| stats.strategy.clone()));
    parts.extend((stats.counts.iter()).map(|(what, count)| format!("{what}: {count}")));
    Some(entry("stats", words(&parts.join(", ")), palette))
}

/// `--format text`. Each result is flushed as it comes, so Ctrl-C loses none.
#[derive(Debug)]
pub(crate) struct Text {
    palette: Palette,
    /// Whether what was written last is a block; `None` before the first.
    after_block: Option<bool>,
    last_path: String,
    /// The checks of this file that were explained at length.
    explained: Vec<(Location, Explanation)>,
}

impl Text {
    pub(crate) fn new(palette: Palette) -> Self {
        Self {
            palette,
            after_block: None,
            last_path: String::new(),
            explained: Vec::new(),
        }
    }

    /// The text, and whether it is a block. A leak is explained once, and so is a check in a loop.
    fn verdict(&mut self, compilation: &Compilation, checked: &Checked) -> (String, bool) {
        let (palette, place) = (
            self.palette,
            compilation.map.checks[checked.index].statement,
        );
        let line = verdict_line(compilation, checked, palette);
        let Some(new) = &checked.explanation else {
            return (line, false);
        };
        for (earlier, old) in &self.explained {
            if !new.run.is_empty()
                && (&old.finding, &old.table, &old.run) == (&new.finding, &new.table, &new.run)
            {
                let same = format!(
                    "the same leak as at {}",
                    file_and_line(&compilation.sources, *earlier)
                );
                return (line + &entry("note", [&*same], palette), false);
            }
            if (*earlier, old.standing) == (place, new.standing) {
                let more = format!("{}; `--check {}` says more", new.finding, checked.index + 1);
                return (line + &entry("note", words(&more), palette), false);
            }
        }
        self.explained.push((place, new.clone()));
        (
            explanation(
                compilation,
                checked.index,
                new,
                &checked.outcome.verdict,
                palette,
            ),
            true,
        )
    }

    /// A block has an empty line on either side.
    fn write(&mut self, out: &mut dyn Write, text: &str, block: bool) -> io::Result<()> {
        if (self.after_block.replace(block)).is_some_and(|before| before || block) {
            writeln!(out)?;
        }
        out.write_all(text.as_bytes())?;
        out.flush()
    }
}

impl Reporter for Text {
    fn item(
        &mut self,
        out: &mut dyn Write,
        compilation: &Compilation,
        item: Item,
    ) -> io::Result<()> {
        let (sources, palette) = (&compilation.sources, self.palette);
        let (text, block) = match &item {
            Item::Fault(fault) => (diagnostic(sources, fault, palette), true),
            Item::Observed(index, estimates) => {
                let place = &compilation.map.observations[*index];
                let place = file_and_line(sources, place.statement) + &turn(&place.loop_values);
                let (word, estimates) = (palette.note("observe"), observed(estimates, palette));
                (format!("{word} {place}  {estimates}"), true)
            }
            Item::Checked(checked) => {
                let (mut text, block) = self.verdict(compilation, checked);
                text.extend(
                    (checked.caveat.iter()).map(|note| entry("note", words(note), palette)),
                );
                text.extend(stats(checked, palette));
                (text, block)
            }
        };
        self.write(out, &text, block)
    }

    fn end_file(&mut self, _: &mut dyn Write, compilation: &Compilation) -> io::Result<()> {
        self.explained.clear();
        self.last_path = path(&compilation.sources.root().path);
        Ok(())
    }

    fn unread(&mut self, out: &mut dyn Write, file: &Path, fault: &Unread) -> io::Result<()> {
        self.last_path = path(file);
        let kind = format!("error[{}]", fault.code);
        let text = heading(&kind, &fault.message, self.palette, ERROR);
        self.write(out, &text, true)
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let subject = match tally.files {
            1 => self.last_path.clone(),
            files => counted(files, "file"),
        };
        let line = self.palette.bold(format!("{subject}: {}", tally.summary()));
        self.write(out, &(line + "\n"), true)
    }
}
