//! A `check` statement. In a loop it stands for many checks, and the editor sums them up.

use std::collections::BTreeMap;

use super::Analysis;
use super::analysis::Progress;
use crate::report::{Standing, notion, words};
use crate::syntax::Span;

pub(super) struct Statement<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) span: Span,
    /// The indices of its checks, in order.
    pub(super) checks: Vec<usize>,
}

/// In the order of the text; none where it has errors.
pub(super) fn statements(analysis: &Analysis) -> impl Iterator<Item = Statement<'_>> {
    let mut by_span = BTreeMap::<Span, Vec<usize>>::new();
    let places = analysis.compilation().map.checks.iter();
    for (index, place) in places.enumerate().take(analysis.checks.len()) {
        by_span.entry(place.statement.span).or_default().push(index);
    }
    (by_span.into_iter()).map(move |(span, checks)| Statement {
        analysis,
        span,
        checks,
    })
}

/// The lower, the sooner its reader should hear of it.
fn urgency(progress: &Progress) -> u8 {
    match (progress.standing(), progress) {
        (Some(Standing::Leak), _) => 0,
        (Some(Standing::MissingLeak), _) => 1,
        (None, Progress::Running) => 2,
        (None, Progress::Stopped) => 4,
        (Some(Standing::Unknown) | None, _) => 3,
        (Some(Standing::ExpectedLeak), _) => 5,
        (Some(Standing::Opaque), _) => 6,
    }
}

impl<'a> Statement<'a> {
    /// Its checks in groups that fare alike, the most urgent first.
    pub(super) fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = BTreeMap::<u8, Vec<usize>>::new();
        for &index in &self.checks {
            let group = groups.entry(urgency(&self.analysis.checks[index]));
            group.or_default().push(index);
        }
        groups.into_values().collect()
    }

    /// The check that speaks for all.
    pub(super) fn telling(&self) -> (usize, &'a Progress) {
        let index = self.groups()[0][0];
        (index, &self.analysis.checks[index])
    }
}

impl Analysis {
    /// `i = 2`, for a check in a loop.
    pub(super) fn round(&self, check: usize) -> Option<String> {
        let values = self.compilation().map.checks[check].loop_values.to_string();
        Some(values).filter(|it| !it.is_empty())
    }

    /// A check as it is written, without `check` and `expect`, and its round.
    pub(super) fn label(&self, check: usize) -> String {
        let statement = notion::statement(self.model(), &self.model().checks[check]);
        let round = self.round(check).map(|round| format!(", for {round}"));
        statement + &round.unwrap_or_default()
    }

    /// `` `i = 2`, `i = 3` ``, and a count of the rest.
    pub(super) fn rounds(&self, checks: &[usize]) -> String {
        let round = |&check: &usize| format!("`{}`", self.round(check).unwrap_or_default());
        words::list(checks.iter().map(round), 40)
    }
}
