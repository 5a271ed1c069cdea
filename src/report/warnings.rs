//! The warnings that only a result can give.

use super::{knowledge, words};
use crate::automata::{SymbolId, View};
use crate::compile::{Compilation, Diagnostic};
use crate::model::{Check, Model, Notion, Verdict};
use crate::syntax::Hint;

/// For the model's `index`-th check, if it holds only because no secret run exists.
pub(crate) fn vacuous_check(
    compilation: &Compilation,
    index: usize,
    verdict: &Verdict,
) -> Option<Diagnostic> {
    // An automaton without states has its own warning, and the secret is not to blame.
    let has_no_run = compilation
        .model
        .automata
        .iter()
        .any(|it| it.states.is_empty());
    if has_no_run || !matches!(verdict, Verdict::Opaque { vacuous: true, .. }) {
        return None;
    }
    let what = match compilation.model.checks[index].notion {
        Notion::Iso => "starts in a secret state",
        Notion::Ifo => "starts and ends in a secret pair",
        Notion::Lbo => "spells a string of the secret language",
        Notion::Cso | Notion::Kso(_) | Notion::KsoMax | Notion::Inso => "reaches a secret state",
    };
    let message = format!("this check holds only because no run {what}");
    let location = compilation.map.checks[index].statement;
    let hint = Hint::new("there is nothing to hide, so check that the secret is the one you meant");
    Some(Diagnostic::warning("vacuous-check", location, message).with_hint(hint))
}

/// For a model that has a secret and no check. It does not apply to a file that another imports.
pub(crate) fn unchecked_secret(compilation: &Compilation) -> Option<Diagnostic> {
    let secrets = compilation.map.secrets.iter().filter(|place| place.secret);
    let secret = secrets.map(|place| place.statement).min()?;
    let imports = compilation.imports.iter().map(|import| import.location);
    let location = imports.fold(secret, |first, import| {
        if first.file > import.file {
            import
        } else {
            first
        }
    });
    let message = "this model has a secret, but no check, and no file imports it";
    let hint = Hint::new("nothing about it was checked; add a check, such as `check cso`");
    let is_unchecked = compilation.model.checks.is_empty();
    is_unchecked.then(|| Diagnostic::warning("unchecked-secret", location, message).with_hint(hint))
}

/// For a weak check that holds, where this observation leaks under `strong inso`.
pub(crate) fn caveat(model: &Model, check: &Check, observation: &[SymbolId]) -> String {
    let after = knowledge::after_seeing(model.view_of(check.intruder), observation);
    let who = words::intruder(model, check.intruder);
    format!(
        "{after} {who} knows that the system has been in a secret state, though it is sure of no \
         one moment; to keep that secret too, use `check strong inso`"
    )
}

/// The first symbol of an observation that no run shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Impossibility {
    at: usize,
    pub(crate) message: String,
    /// What could be seen in its place.
    pub(crate) hint: String,
}

impl Impossibility {
    pub(super) fn new(
        view: &View,
        observation: &[SymbolId],
        at: usize,
        instead: &[SymbolId],
    ) -> Self {
        let name = |&symbol: &SymbolId| format!("`{}`", words::symbol_name(view, symbol));
        let place = match &observation[..at] {
            [] => "first".into(),
            before => format!("after `{}`", words::observation(view, before)),
        };
        let message = format!("no run shows {} {place}", name(&observation[at]));
        let hint = match instead {
            [] => "nothing more can be seen there".into(),
            _ => format!(
                "what can be seen there: {}",
                words::list(instead.iter().map(name), 60)
            ),
        };
        Self { at, message, hint }
    }

    /// On the model's `index`-th `observe` statement.
    pub(crate) fn warning(&self, compilation: &Compilation, index: usize) -> Diagnostic {
        let location = compilation.map.observations[index].events[self.at];
        Diagnostic::warning("impossible-observation", location, &self.message)
            .with_hint(Hint::new(&self.hint))
    }
}
