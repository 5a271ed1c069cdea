//! What a check answers, in the model's own names.

use crate::automata::StateId;
use crate::model::{Check, Limit, Model};
use crate::report::{Standing, notion};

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
    /// False only where a limit ended the search for a shorter observation.
    pub shortest: bool,
    /// For `kso max`, the least K that leaks, unless a limit ended the search for it.
    pub leaks_from_k: Option<u64>,
    /// The run's events, unobservable ones included.
    pub events: Vec<String>,
    /// The run's states, before its first event and after each. A state has one name for each
    /// automaton.
    pub states: Vec<Vec<String>>,
}

impl Outcome {
    pub(super) fn new(model: &Model, check: &Check, verdict: crate::model::Verdict) -> Self {
        let standing = Standing::of(check, &verdict);
        Self {
            check: notion::statement(model, check),
            is_expected: matches!(standing, Standing::Opaque | Standing::ExpectedLeak),
            verdict: match verdict {
                crate::model::Verdict::Opaque { .. } => Verdict::Opaque,
                crate::model::Verdict::Leak(leak) => {
                    Verdict::Leak(Witness::new(model, check, &leak))
                }
                crate::model::Verdict::Unknown { limit, safe_below } => {
                    Verdict::Unknown { limit, safe_below }
                }
            },
        }
    }
}

impl Witness {
    fn new(model: &Model, check: &Check, leak: &crate::model::Witness) -> Self {
        let symbols = &model.view_of(check.intruder).symbols;
        let names = |tuple: &[StateId]| -> Vec<String> {
            let states = model.automata.iter().zip(tuple);
            states
                .map(|(automaton, state)| automaton.states[state.index()].to_owned())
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
        }
    }
}
