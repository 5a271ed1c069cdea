//! Verdicts as diagnostics, hints, lenses and a status.

use super::Analysis;
use super::analysis::{Answer, Progress};
use crate::compile::{Diagnostic, FileId, Location};
use crate::model::{Limit, Verdict};
use crate::report::{Standing, blamed, notion, vacuous_check, words};
use crate::syntax::{self, Span};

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

/// Each check's index, statement and progress.
pub(super) fn checks(analysis: &Analysis) -> impl Iterator<Item = (usize, Span, &Progress)> {
    let places = analysis.compilation().map.checks.iter();
    let checks = places.zip(&analysis.checks).enumerate();
    checks.map(|(index, (place, progress))| (index, place.statement.span, progress))
}

/// The faults in the text, then what the results so far add.
pub(crate) fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    let compilation = analysis.compilation();
    let mut all = compilation.diagnostics.clone();
    all.extend((0..analysis.checks.len()).flat_map(|index| on_check(analysis, index)));
    all.extend(
        (0..analysis.checks.len())
            .filter_map(|index| vacuous_check(compilation, index, analysis.verdict(index)?)),
    );
    all.extend(
        (analysis.traces.iter().enumerate()).filter_map(|(index, trace)| {
            let impossible = trace.as_ref()?.observed.impossibility.as_ref()?;
            Some(impossible.warning(compilation, index))
        }),
    );
    all
}

/// `None` unless the verdict needs attention.
pub(super) fn on_check(analysis: &Analysis, index: usize) -> Option<Diagnostic> {
    let compilation = analysis.compilation();
    let place: Location = compilation.map.checks[index].statement;
    if let Progress::Failed(why) = &analysis.checks[index] {
        return Some(Diagnostic::error("internal", place, why));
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
    Some(found.with_hint(advice(answer).map(syntax::Hint::new)))
}

/// The editor's way past a limit.
pub(super) fn advice(answer: &Answer) -> Option<&'static str> {
    let Verdict::Unknown { limit, .. } = answer.verdict else {
        return None;
    };
    Some(match limit {
        Limit::Time => "allow more time with the setting `desc.timeout`, or run `desc check`",
        Limit::Memory => "allow more memory with the setting `desc.memory`, or run `desc check`",
    })
}

#[derive(Debug)]
pub(crate) struct CheckState {
    pub(crate) span: Span,
    pub(crate) label: String,
    pub(crate) verdict: &'static str,
    pub(crate) expected: bool,
}

pub(crate) fn check_states(analysis: &Analysis) -> impl Iterator<Item = CheckState> {
    let model = analysis.model();
    checks(analysis).map(|(index, span, progress)| CheckState {
        span,
        label: notion::statement(model, &model.checks[index]),
        verdict: progress.word(),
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

#[derive(Debug)]
pub(crate) struct Hint {
    pub(crate) after: Span,
    pub(crate) text: String,
}

/// The verdict beside each check, and the estimate after each event of an `observe` statement.
pub(crate) fn hints(analysis: &Analysis, range: Span) -> Vec<Hint> {
    let verdicts = checks(analysis).map(|(index, after, progress)| Hint {
        after,
        text: verdict_hint(analysis, index, progress),
    });
    let mut hints: Vec<Hint> = verdicts.collect();
    let places = &analysis.compilation().map.observations;
    for (place, trace) in places.iter().zip(&analysis.traces) {
        let steps = trace.iter().flat_map(|trace| &trace.steps);
        let events = place.events.iter().filter(|it| it.file == FileId::ROOT);
        hints.extend(events.zip(steps).map(|(event, step)| Hint {
            after: event.span,
            text: step.brief.clone(),
        }));
    }
    hints.retain(|hint| range.touches(hint.after.end));
    hints.sort_by_key(|hint| hint.after);
    hints
}

fn verdict_hint(analysis: &Analysis, index: usize, progress: &Progress) -> String {
    let Some(answer) = progress.answer() else {
        let more = if progress.is_running() { "…" } else { "" };
        return format!("{}{more}", progress.word());
    };
    let verdict = match &answer.verdict {
        Verdict::Opaque { .. } => "opaque".into(),
        Verdict::Unknown { limit, .. } => format!("unknown: {} limit", notion::limit_word(*limit)),
        Verdict::Leak(witness) => {
            let model = analysis.model();
            let view = model.view_of(model.checks[index].intruder);
            let from = witness.leaks_from_k.map(|k| format!(" from K = {k},"));
            let when = match &witness.observation[..] {
                [] => "at the start".into(),
                seen => format!("after {}", words::observation(view, seen)),
            };
            format!("leak{} {when}", from.unwrap_or_default())
        }
    };
    let sign = match answer.explanation.standing {
        Standing::Opaque | Standing::ExpectedLeak => '✓',
        Standing::Leak | Standing::MissingLeak => '✗',
        Standing::Unknown => '?',
    };
    format!("{sign} {verdict}")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offer {
    ShowLeak(usize),
    Stop,
    Retry,
}

#[derive(Debug)]
pub(crate) struct Lens {
    pub(crate) span: Span,
    pub(crate) offer: Offer,
}

pub(crate) fn lenses(analysis: &Analysis) -> impl Iterator<Item = Lens> {
    checks(analysis).filter_map(|(index, span, progress)| {
        let offer = match analysis.verdict(index) {
            Some(Verdict::Leak(_)) => Offer::ShowLeak(index),
            _ if progress.is_running() => Offer::Stop,
            _ if progress.is_unsettled() => Offer::Retry,
            _ => return None,
        };
        Some(Lens { span, offer })
    })
}
