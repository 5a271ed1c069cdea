//! What stands in the text without being part of it: inlay hints and lenses.

use super::Analysis;
use super::statement::{Statement, statements};
use crate::compile::FileId;
use crate::model::Verdict;
use crate::report::{Standing, notion, words};
use crate::syntax::Span;

#[derive(Debug)]
pub(crate) struct Hint {
    pub(crate) after: Span,
    pub(crate) text: String,
}

/// The verdict beside each check, the estimate after each event of an `observe` statement, and the
/// value of each constant that a setting replaces.
pub(crate) fn hints(analysis: &Analysis, range: Span) -> Vec<Hint> {
    let verdicts = statements(analysis).map(|statement| Hint {
        after: statement.span,
        text: summary(&statement),
    });
    let mut hints: Vec<Hint> = verdicts.collect();
    let map = &analysis.compilation().map;
    for (place, trace) in map.observations.iter().zip(&analysis.traces) {
        let steps = trace.iter().flat_map(|trace| &trace.steps);
        let events = place.events.iter().filter(|it| it.file == FileId::ROOT);
        hints.extend(events.zip(steps).map(|(event, step)| Hint {
            after: event.span,
            text: step.brief.clone(),
        }));
    }
    for (index, constant) in map.scopes.constants.iter().enumerate() {
        let value = analysis
            .define(index)
            .filter(|_| constant.declared.file == FileId::ROOT);
        hints.extend(value.map(|value| Hint {
            after: constant.declared.span,
            text: format!("(set to {value})"),
        }));
    }
    hints.retain(|hint| range.touches(hint.after.end));
    // Of an `observe` in a loop, the first round is shown.
    hints.sort_by_key(|hint| hint.after);
    hints.dedup_by_key(|hint| hint.after);
    hints
}

/// `✓ opaque, proved`, or in a loop, `✗ 1 of 3 leak: for i = 2, after door`.
fn summary(statement: &Statement) -> String {
    let (analysis, groups) = (statement.analysis, statement.groups());
    let (index, progress) = statement.telling();
    let share = match (groups[0].len(), statement.checks.len()) {
        (_, 1) => String::new(),
        (2, 2) => "both ".into(),
        (some, all) if some == all => format!("all {all} "),
        (some, all) => format!("{some} of {all} "),
    };
    let Some(answer) = progress.answer() else {
        let more = if progress.is_running() { "…" } else { "" };
        return format!("{share}{}{more}", progress.word());
    };
    let round = analysis.round(index);
    let round = round.map_or(String::new(), |round| format!(": for {round},"));
    let detail = match &answer.verdict {
        Verdict::Opaque { .. } if groups[0].iter().all(|&it| analysis.is_proved(it)) => {
            ", proved".into()
        }
        Verdict::Opaque { .. } => String::new(),
        Verdict::Unknown { limit, .. } => format!(": {} limit", notion::limit_word(*limit)),
        Verdict::Leak(witness) => {
            let model = analysis.model();
            let view = model.view_of(model.checks[index].intruder);
            let from = witness.leaks_from_k.map(|k| format!(" from K = {k},"));
            let when = match &witness.observation[..] {
                [] => "at the start".into(),
                seen => format!("after {}", words::observation(view, seen)),
            };
            format!("{round}{} {when}", from.unwrap_or_default())
        }
    };
    let sign = match answer.explanation.standing {
        Standing::Opaque | Standing::ExpectedLeak => '✓',
        Standing::Leak | Standing::MissingLeak => '✗',
        Standing::Unknown => '?',
    };
    let is_running = |&index: &usize| analysis.checks[index].is_running();
    let rest = match statement.checks.iter().any(is_running) {
        true => "; others running…",
        false => "",
    };
    format!("{sign} {share}{}{detail}{rest}", progress.word())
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
    statements(analysis).filter_map(|statement| {
        let offer = |index: usize| match (analysis.verdict(index), &analysis.checks[index]) {
            (Some(Verdict::Leak(_)), _) => Some(Offer::ShowLeak(index)),
            (_, progress) if progress.is_running() => Some(Offer::Stop),
            (_, progress) => progress.is_unsettled().then_some(Offer::Retry),
        };
        Some(Lens {
            span: statement.span,
            offer: statement
                .groups()
                .iter()
                .find_map(|group| offer(group[0]))?,
        })
    })
}
