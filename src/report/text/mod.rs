//! Reports for a terminal.

mod excerpt;
mod layout;
mod stream;
mod verified;

use excerpt::{Paint, excerpt};
pub(crate) use layout::table_rows;
pub(super) use layout::{entry, items, words};
pub(crate) use stream::Text;
pub(crate) use verified::Verified;

use super::blame::culprits;
use super::reporter::severity_word;
use super::words::{path, printable, turn};
use super::{Explanation, Observed, Palette, Standing};
use crate::compile::{Compilation, Diagnostic, Label, Location, Severity, Sources};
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
pub(super) fn help(verdict: &Verdict, explanation: &Explanation) -> Option<String> {
    Some(match (verdict, explanation.standing) {
        (_, Standing::Leak) => {
            "`desc repair` looks for events to hide; `expect leak` on the check accepts the leak"
                .into()
        }
        (_, Standing::MissingLeak) => "if the leak was meant to go, remove `expect leak`".into(),
        (&Verdict::Unknown { limit, .. }, _) => match explanation.advice {
            Some(advice) => format!("{}; or {advice}", limit_help(limit)),
            None => limit_help(limit).into(),
        },
        _ => return None,
    })
}

pub(crate) fn limit_help(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "allow more time with `--timeout SECONDS`",
        Limit::Memory => "allow more memory with `--memory SIZE`",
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
    if let Some(help) = help(verdict, explanation) {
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
