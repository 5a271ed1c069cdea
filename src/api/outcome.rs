//! What a check answers, in the model's own names.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::{Fault, Limits, explain, why_opaque};
use crate::automata::StateId;
use crate::compile::Compilation;
use crate::model::{self, Check, Limit, Model};
use crate::report::{self, Checked, Palette, Standing, notion, text};

/// The result of one check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The check as it is written, without `check` and `expect`: `strong kso 2 by guard`.
    pub check: String,
    /// The answer.
    pub verdict: Verdict,
    /// Whether the verdict is the one that the check expects. [`Verdict::Unknown`] never is.
    pub is_expected: bool,
    /// Whether it is opaque by a proof that has been checked: see [`Options::certify`](super::Options::certify).
    pub is_certified: bool,
    /// For a check in a loop, the value of each loop name, the outermost first.
    pub loop_values: Vec<(String, i64)>,
    /// What the verdict casts doubt on, as `vacuous-check` does on a secret that no run reaches.
    pub warnings: Vec<Fault>,
    /// For an `inso` or `kso max` that holds: an observation that leaks under `strong inso`.
    pub note: Option<String>,
    origin: Origin,
}

/// What an outcome is explained from. It has no part in comparing or printing one.
#[derive(Clone)]
struct Origin {
    compilation: Arc<Compilation>,
    checked: Arc<Checked>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl fmt::Debug for Origin {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("..")
    }
}

/// An outcome in words. Names from the model stand as they are: escape them for HTML.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The verdict: `the system is not current-state opaque`.
    pub headline: String,
    /// For a leak, what the intruder saw and then knows. For a certified outcome, why it holds.
    /// Otherwise, what has been shown.
    pub finding: String,
    /// For a leak, the headings and then the rows of the table of estimates, unless it is too large.
    /// The last cell of a row marks what is revealed. A row of one cell counts the rows left out.
    pub table: Vec<Vec<String>>,
    /// The whole report, as `desc check` prints it.
    pub text: String,
}

/// Whether the secret is kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No observation reveals it.
    Opaque,
    /// This observation does.
    Leak(Witness),
    /// A limit ended the check.
    #[non_exhaustive]
    Unknown {
        /// Which one.
        limit: Limit,
        /// No shorter observation leaks.
        safe_below: usize,
    },
}

/// An observation that reveals the secret, and a secret run that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// What the intruder sees.
    pub observation: Vec<String>,
    /// For weak `kso` and `inso`, the number of events seen before the secret state. Elsewhere,
    /// the observation's length.
    pub secret_at: usize,
    /// False only where a limit, or the bound that [`Options::shortest`](super::Options::shortest) lifts,
    /// ended the search for a shorter observation.
    pub shortest: bool,
    /// For `kso max`, the least K that leaks, unless a limit ended the search for it.
    pub leaks_from_k: Option<u64>,
    /// The run's events, unobservable ones included.
    pub events: Vec<String>,
    /// The run's states, before its first event and after each. A state has one name for each
    /// automaton.
    pub states: Vec<Vec<String>>,
    /// The variables in each of those states. Empty for a model without variables.
    pub values: Vec<BTreeMap<String, i64>>,
}

impl Outcome {
    pub(super) fn new(compilation: &Arc<Compilation>, checked: Checked) -> Self {
        let (index, verdict) = (checked.index, &checked.outcome.verdict);
        let (model, check) = (&compilation.model, &compilation.model.checks[index]);
        let vacuity = report::vacuous_check(compilation, index, verdict);
        Self {
            check: notion::statement(model, check),
            is_expected: matches!(checked.standing, Standing::Opaque | Standing::ExpectedLeak),
            is_certified: checked.proof.is_some(),
            verdict: match *verdict {
                model::Verdict::Opaque { .. } => Verdict::Opaque,
                model::Verdict::Leak(ref leak) => Verdict::Leak(Witness::new(model, check, leak)),
                model::Verdict::Unknown { limit, safe_below } => {
                    Verdict::Unknown { limit, safe_below }
                }
            },
            loop_values: compilation.map.checks[index].loop_values.0.clone(),
            warnings: Vec::from_iter(vacuity.map(|it| Fault::new(&compilation.sources, &it))),
            note: checked.caveat.clone(),
            origin: Origin {
                compilation: Arc::clone(compilation),
                checked: Arc::new(checked),
            },
        }
    }

    pub(super) fn checked(&self) -> &Checked {
        &self.origin.checked
    }

    /// It is quick on any model. Estimates that are too large, or that a limit ends, are left out.
    pub fn explain(&self, limits: &Limits) -> Explanation {
        let Origin {
            compilation,
            checked,
        } = &self.origin;
        let (index, verdict) = (checked.index, &checked.outcome.verdict);
        let (model, check) = (&compilation.model, &compilation.model.checks[index]);
        let mut explained = (checked.explanation.clone())
            .unwrap_or_else(|| explain(model, check, verdict, &limits.budget()));
        if let Some(proof) = &checked.proof {
            explained.finding = why_opaque(model, check, proof, &limits.budget());
        }
        let mut table = Vec::new();
        if let Some(found) = &explained.table {
            table.push([&found.headings[..], &[String::new()]].concat());
            table.extend(found.rows.iter().map(|row| {
                let mark =
                    (row.cells.len() > 1).then(|| row.revealed.unwrap_or_default().to_owned());
                row.cells.iter().cloned().chain(mark).collect()
            }));
        }
        Explanation {
            text: text::explanation(compilation, index, &explained, verdict, Palette::default()),
            headline: explained.headline,
            finding: explained.finding,
            table,
        }
    }
}

impl Witness {
    fn new(model: &Model, check: &Check, leak: &model::Witness) -> Self {
        let symbols = &model.view_of(check.intruder).symbols;
        let names = |tuple: &[StateId]| -> Vec<String> {
            let states = model.automata.iter().zip(tuple);
            states
                .map(|(automaton, state)| automaton.states[state.index()].to_owned())
                .collect()
        };
        let values = |tuple: &[StateId]| {
            let slots = model.variables.iter().zip(&tuple[model.automata.len()..]);
            slots
                .map(|(variable, &slot)| (variable.name.clone(), variable.value(slot)))
                .collect()
        };
        let (observation, events) = (leak.observation.iter(), leak.run.events.iter());
        Self {
            observation: observation.map(|it| symbols[it.index()].into()).collect(),
            secret_at: leak.secret_at,
            shortest: leak.shortest,
            leaks_from_k: leak.leaks_from_k,
            events: events.map(|it| model.events[it.index()].into()).collect(),
            states: leak.run.states().map(names).collect(),
            values: (leak
                .run
                .states()
                .filter(|_| !model.variables.is_empty())
                .map(values))
            .collect(),
        }
    }
}
