//! The warnings that only a result can give.

use super::timeline::Timeline;
use super::words;
use crate::automata::{Budget, SymbolId};
use crate::compile::{Compilation, Diagnostic};
use crate::model::{Model, Notion, Observe, Verdict};
use crate::syntax::Hint;

/// For the model's `index`-th check, if it holds only because no secret run exists.
pub(crate) fn vacuous_check(
    compilation: &Compilation,
    index: usize,
    verdict: &Verdict,
) -> Option<Diagnostic> {
    if *verdict != (Verdict::Opaque { vacuous: true }) {
        return None;
    }
    let what = match compilation.model.checks[index].notion {
        Notion::Iso => "starts in a secret state",
        Notion::Ifo => "starts and ends in a secret pair",
        Notion::Lbo => "spells a string of the secret language",
        _ => "reaches a secret state",
    };
    let message = format!("this check holds only because no run {what}");
    let location = compilation.map.checks[index].statement;
    let hint = Hint::new("there is nothing to hide, so check that the secret is the one you meant");
    Some(Diagnostic::warning("vacuous-check", location, message).with_hint(hint))
}

/// The first symbol of an observation that no run shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Impossibility {
    at: usize,
    pub(crate) message: String,
    /// What could be seen in its place.
    pub(crate) hint: Option<String>,
}

impl Impossibility {
    /// `None` too where the estimates are too large to tell.
    pub(crate) fn of_statement(model: &Model, observe: &Observe, budget: &Budget) -> Option<Self> {
        let timeline = Timeline::cheap(model, observe.intruder, &observe.observation, budget);
        Self::along(&mut timeline.ok()?, budget)
    }

    pub(crate) fn along(timeline: &mut Timeline, budget: &Budget) -> Option<Self> {
        let (at, view) = (timeline.estimates.impossible_at?, timeline.observer.view);
        let name = |symbol: SymbolId| words::symbol_name(view, symbol);
        let place = match &timeline.observation[..at] {
            [] => "first".into(),
            before => format!("after `{}`", words::observation(view, before)),
        };
        let message = format!("no run shows `{}` {place}", name(timeline.observation[at]));
        let estimate = &timeline.estimates.current[at];
        let next = timeline
            .observer
            .next_symbols(estimate, &mut budget.meter());
        let hint = next.ok().map(|next| {
            let names = next.iter().map(|&symbol| format!("`{}`", name(symbol)));
            match next.len() {
                0 => "nothing more can be seen there".into(),
                _ => format!("what can be seen there: {}", words::list(names, 60)),
            }
        });
        Some(Self { at, message, hint })
    }

    /// On the model's `index`-th `observe` statement.
    pub(crate) fn warning(&self, compilation: &Compilation, index: usize) -> Diagnostic {
        let location = compilation.map.observations[index].events[self.at];
        Diagnostic::warning("impossible-observation", location, &self.message)
            .with_hint(self.hint.as_ref().map(Hint::new))
    }
}
