//! Verdicts as diagnostics and as a status.

use super::Analysis;
use super::analysis::{Answer, Progress};
use super::statement::{Statement, statements};
use crate::compile::Diagnostic;
use crate::model::{Limit, Verdict};
use crate::report::{Palette, Standing, blamed, notion, text, vacuous_check};
use crate::syntax::{Hint, Span};

impl Progress {
    /// `running`, `stopped` or the verdict.
    pub(super) fn word(&self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Stopped => "stopped",
            Self::Failed(_) => "unknown",
            Self::Done(answer) => notion::verdict_word(&answer.verdict),
        }
    }
}

/// Of the warnings that are only notes: they fail no `desc check`.
pub(crate) const NOTE_CODES: [&str; 2] = ["skipped", "caveat"];

/// The faults in the text, then what the results so far add.
pub(crate) fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    let compilation = analysis.compilation();
    let mut all = compilation.diagnostics.clone();
    let skipped = compilation.notes.iter();
    all.extend(skipped.map(|note| Diagnostic::warning("skipped", note.location, &note.message)));
    for statement in statements(analysis) {
        all.extend(caveat(&statement));
        all.extend((statement.groups().iter()).filter_map(|group| on_checks(analysis, group)));
        all.extend(first_of(&statement, |index| {
            vacuous_check(compilation, index, analysis.verdict(index)?)
        }));
    }
    let mut impossible = Vec::from_iter((analysis.traces.iter().enumerate()).filter_map(
        |(index, trace)| {
            let impossible = trace.as_ref()?.observed.impossibility.as_ref()?;
            Some(impossible.warning(compilation, index))
        },
    ));
    impossible.sort_by_key(|found| found.location);
    impossible.dedup_by_key(|found| found.location);
    all.extend(impossible);
    all
}

pub(super) fn caveat(statement: &Statement) -> Option<Diagnostic> {
    let analysis = statement.analysis;
    first_of(statement, |index| {
        let place = analysis.compilation().map.checks[index].statement;
        let caveat = analysis.reviews[index].as_ref()?.caveat.as_ref()?;
        Some(Diagnostic::warning("caveat", place, caveat))
    })
}

fn first_of(
    statement: &Statement,
    find: impl Fn(usize) -> Option<Diagnostic>,
) -> Option<Diagnostic> {
    let mut found = (statement.checks.iter()).filter_map(|&index| Some((index, find(index)?)));
    let (index, first) = found.next()?;
    let checks = Vec::from_iter(std::iter::once(index).chain(found.map(|it| it.0)));
    Some(in_rounds(statement.analysis, &checks, first))
}

/// The first check's diagnostic stands for those of the others.
fn in_rounds(analysis: &Analysis, checks: &[usize], mut found: Diagnostic) -> Diagnostic {
    if let Some(round) = analysis
        .round(checks[0])
        .filter(|it| !found.message.contains(it))
    {
        found.message = format!("for `{round}`, {}", found.message);
    }
    let also = || Hint::new(format!("likewise for {}", analysis.rounds(&checks[1..])));
    found.with_hint((checks.len() > 1).then(also))
}

/// For checks that fare alike. `None` unless their verdict needs attention.
pub(super) fn on_checks(analysis: &Analysis, checks: &[usize]) -> Option<Diagnostic> {
    let (compilation, index) = (analysis.compilation(), checks[0]);
    let place = compilation.map.checks[index].statement;
    if let Progress::Failed(why) = &analysis.checks[index] {
        return Some(in_rounds(
            analysis,
            checks,
            Diagnostic::error("internal", place, why),
        ));
    }
    let answer = analysis.checks[index].answer()?;
    let (explanation, standing) = (&answer.explanation, answer.explanation.standing);
    let (code, headline) = (standing.code(), &explanation.headline);
    let message = format!("{headline}: {}", explanation.finding);
    let mut found = match standing {
        Standing::Opaque | Standing::ExpectedLeak => return None,
        Standing::Leak => Diagnostic::error(code, place, message),
        Standing::MissingLeak => Diagnostic::error(code, place, headline),
        Standing::Unknown => Diagnostic::warning(code, place, message),
    };
    found.labels = blamed(compilation, index, &answer.verdict, explanation);
    // An editor shows the related places under the message, and a hover only under those.
    let table = explanation
        .table
        .as_ref()
        .map(|it| text::table_rows(it, Palette::default()));
    let found = found.with_hint(table.map(|rows| Hint::new(rows.trim_end())));
    Some(in_rounds(analysis, checks, found).with_hint(advice(answer).map(Hint::new)))
}

/// The editor's way past a limit.
pub(super) fn advice(answer: &Answer) -> Option<String> {
    let Verdict::Unknown { limit, .. } = answer.verdict else {
        return None;
    };
    let more = match limit {
        Limit::Time => "allow more time with the setting `desc.timeout`",
        Limit::Memory => "allow more memory with the setting `desc.memory`",
    };
    let otherwise = answer.explanation.advice.unwrap_or("run `desc check`");
    Some(format!("{more}, or {otherwise}"))
}

#[derive(Debug)]
pub(crate) struct CheckState {
    pub(crate) span: Span,
    pub(crate) label: String,
    pub(crate) verdict: &'static str,
    pub(crate) expected: bool,
    pub(crate) proved: bool,
}

pub(crate) fn check_states(analysis: &Analysis) -> impl Iterator<Item = CheckState> {
    let places = analysis.compilation().map.checks.iter();
    (places.zip(&analysis.checks).enumerate()).map(|(index, (place, progress))| CheckState {
        span: place.statement.span,
        label: analysis.label(index),
        verdict: progress.word(),
        proved: analysis.is_proved(index),
        expected: matches!(
            progress.standing(),
            Some(Standing::Opaque | Standing::ExpectedLeak)
        ),
    })
}

/// The file in a word. `leak` is any verdict against its expectation, and `opaque` is none.
pub(crate) fn overall_state(analysis: &Analysis) -> &'static str {
    let state = |progress: &Progress| match progress.standing() {
        Some(Standing::Leak | Standing::MissingLeak) => "leak",
        Some(Standing::ExpectedLeak) => "opaque",
        _ => progress.word(),
    };
    let is_there = |word: &&str| analysis.checks.iter().any(|it| state(it) == *word);
    let by_urgency = ["running", "leak", "unknown", "stopped", "opaque"];
    let without_checks = if analysis.is_sound() { "none" } else { "error" };
    by_urgency
        .into_iter()
        .find(is_there)
        .unwrap_or(without_checks)
}
