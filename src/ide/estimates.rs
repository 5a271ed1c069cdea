//! The intruder's estimates, for hover and hints.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::api;
use crate::automata::{Budget, Observer, ObserverGraph, Product, StateId};
use crate::engine::Estimates;
use crate::model::{Model, Observe, Roles};
use crate::report::{Candidate, Observed, slots, words};

/// Hover looks at this many estimates, those with the shortest observations.
const MOST_ESTIMATES: usize = 1000;
/// The states of a product times its slots.
const MOST_TUPLE_ENTRIES: usize = 2_000_000;
pub(super) const LARGEST_SUBJECT: usize = 3;
const HINT_WIDTH: usize = 30;
const HOVER_WIDTH: usize = 200;

/// For exploring while someone waits for the answer.
pub(super) fn moment() -> Budget {
    Budget::default().with_timeout(Some(std::time::Duration::from_millis(200)))
}

/// It gives up, and on every run alike, where a system is too large to list.
pub(super) fn bounded_product(model: &Model) -> Product {
    let most_states = MOST_TUPLE_ENTRIES / slots::count(model).max(10);
    model.product().with_state_limit(most_states)
}

/// The slots to tell an estimate in: `first`, and those of the secret, as far as they are few.
pub(super) fn subject(model: &Model, secret: Option<usize>, first: Option<usize>) -> Vec<usize> {
    let mut slots = slots::of_secret(model, secret);
    if slots.is_empty() || (slots.len() > LARGEST_SUBJECT && first.is_some()) {
        slots = first.map_or((0..slots::count(model)).collect(), |slot| vec![slot]);
    }
    slots.extend(first.filter(|slot| !slots.contains(slot)));
    slots.truncate(LARGEST_SUBJECT + usize::from(first.is_some()));
    slots.sort_unstable();
    slots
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
}

impl Explored {
    pub(super) fn observer<'m>(&self, model: &'m Model, intruder: Option<usize>) -> Observer<'m> {
        Observer {
            product: self.product.get_or_init(|| bounded_product(model)).clone(),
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
            })
        }))
    }
}

/// `{vault*, store}`: the secret states first, starred, and as many in all as fit the width.
pub(super) fn spell(
    model: &Model,
    slots: &[usize],
    mut states: Vec<Candidate>,
    width: usize,
) -> String {
    states.sort_by_key(|state| !state.role.secret);
    let names = states.iter().map(|state| {
        words::state_on(model, slots, &state.values) + if state.role.secret { "*" } else { "" }
    });
    format!("{{{}}}", words::list(names, width))
}

/// `Oven`, or `(Arm, Oven)`. `None` for a system of one automaton.
pub(super) fn subject_name(model: &Model, slots: &[usize]) -> Option<String> {
    let name = |&slot: &usize| match words::slot_name(model, slot) {
        name if name.is_empty() => "state".into(),
        name => name,
    };
    let names = Vec::from_iter(slots.iter().map(name)).join(", ");
    (slots::count(model) > 1).then(|| match slots.len() {
        1 => names,
        _ => format!("({names})"),
    })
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
            let mut observer = Observer {
                product: bounded_product(model),
                view: model.view_of(observe.intruder),
            };
            let along = Estimates::along(&mut observer, &observe.observation, &mut budget.meter());
            let (along, roles, slots) = (
                along.ok()?,
                Roles::new(model, None),
                subject(model, None, None),
            );
            let of = subject_name(model, &slots).map_or(String::new(), |name| name + " in ");
            let spell = |states: &[StateId], width: usize| {
                let states = api::candidates(&observer.product, &roles, states, &slots);
                of.clone() + &spell(model, &slots, states, width)
            };
            let moments = along.current.iter().zip(&along.hindsight).skip(1);
            let steps = moments.map(|(now, later)| {
                let [current, hindsight] = [now, later].map(|it| spell(it, HOVER_WIDTH));
                Step {
                    brief: spell(now, HINT_WIDTH),
                    hindsight: Some(hindsight).filter(|it| *it != current),
                    current,
                }
            });
            Some(steps.collect())
        });
        Self {
            observed,
            steps: steps.unwrap_or_default(),
        }
    }
}
