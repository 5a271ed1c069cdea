//! The intruder's estimates, for hover and hints.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::api;
use crate::automata::{Budget, Observer, ObserverGraph, Product, StateId};
use crate::engine::Estimates;
use crate::model::{Model, Observe, Roles};
use crate::report::{Observed, words};

/// Hover looks at this many estimates, those with the shortest observations.
const MOST_ESTIMATES: usize = 1000;
const HINT_WIDTH: usize = 30;
const HOVER_WIDTH: usize = 200;

/// For exploring while someone waits for the answer.
pub(super) fn moment() -> Budget {
    Budget::default().with_timeout(Some(std::time::Duration::from_millis(200)))
}

/// What has been explored of one system, each part on first use.
#[derive(Debug, Default)]
pub(super) struct Explored {
    product: OnceLock<Product>,
    surveys: Mutex<FxHashMap<Option<usize>, Arc<Survey>>>,
}

/// The start of one intruder's observer.
#[derive(Debug)]
pub(super) struct Survey {
    pub(super) graph: ObserverGraph,
    pub(super) product: Product,
    pub(super) roles: Roles,
}

impl Explored {
    pub(super) fn observer<'m>(&self, model: &'m Model, intruder: Option<usize>) -> Observer<'m> {
        Observer {
            product: self.product.get_or_init(|| model.product()).clone(),
            view: model.view_of(intruder),
        }
    }

    pub(super) fn survey(&self, model: &Model, intruder: Option<usize>) -> Arc<Survey> {
        let mut surveys = self.surveys.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(surveys.entry(intruder).or_insert_with(|| {
            let mut observer = self.observer(model, intruder);
            Arc::new(Survey {
                graph: observer.explore(MOST_ESTIMATES, &mut moment().meter()),
                product: observer.product,
                roles: Roles::new(model, None),
            })
        }))
    }
}

/// `{vault*, store}`: the secret states first, starred, and as many in all as fit the width.
pub(super) fn spell(
    model: &Model,
    (product, roles): (&Product, &Roles),
    estimate: &[StateId],
    width: usize,
) -> String {
    let role = |&state: &StateId| (!roles.of(product.tuple(state)).secret, state);
    let mut states: Vec<(bool, StateId)> = estimate.iter().map(role).collect();
    states.sort_unstable();
    let names = states.into_iter().map(|(is_open, state)| {
        words::state_name(model, product.tuple(state)) + if is_open { "" } else { "*" }
    });
    format!("{{{}}}", words::list(names, width))
}

/// The answer to an `observe` statement.
#[derive(Debug)]
pub(crate) struct Trace {
    pub(super) observed: Observed,
    /// After each event that some run shows; none where the estimates are too large.
    pub(super) steps: Vec<Step>,
}

#[derive(Debug)]
pub(super) struct Step {
    pub(super) brief: String,
    pub(super) current: String,
    /// Where the rest of the observation narrows it.
    pub(super) hindsight: Option<String>,
}

impl Trace {
    pub(super) fn new(model: &Model, observe: &Observe, budget: &Budget) -> Self {
        let observed = api::observed(model, observe, budget);
        let steps = observed.table.as_ref().and_then(|_| {
            let (mut observer, roles) = (model.observer(observe.intruder), Roles::new(model, None));
            let along = Estimates::along(&mut observer, &observe.observation, &mut budget.meter());
            let (along, system) = (along.ok()?, (&observer.product, &roles));
            let moments = along.current.iter().zip(&along.hindsight).skip(1);
            let steps = moments.map(|(current, hindsight)| Step {
                brief: spell(model, system, current, HINT_WIDTH),
                current: spell(model, system, current, HOVER_WIDTH),
                hindsight: (hindsight != current)
                    .then(|| spell(model, system, hindsight, HOVER_WIDTH)),
            });
            Some(steps.collect())
        });
        Self {
            observed,
            steps: steps.unwrap_or_default(),
        }
    }
}
