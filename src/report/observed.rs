//! What an intruder knows after an observation that the user chose.

use super::explanation::left_out;
use super::table::{Marks, Table};
use super::timeline::{LeftOut, Timeline};
use super::{knowledge, words};
use crate::automata::{Budget, Interrupt};
use crate::model::{Model, Observe};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Observed {
    pub(crate) headline: String,
    pub(crate) table: Option<Table>,
    /// The current and the initial estimate at the end, or why there are none.
    pub(crate) conclusions: Vec<(&'static str, String)>,
}

impl Observed {
    /// With every moment of the observation, and long lists of states.
    pub(crate) fn in_full(
        timeline: &mut Timeline,
        intruder: Option<usize>,
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        Self::new(timeline, intruder, true, budget)
    }

    /// An `observe` statement, as far as that is cheap.
    pub(crate) fn of_statement(model: &Model, observe: &Observe, budget: &Budget) -> Self {
        let observed = Timeline::cheap(model, observe.intruder, &observe.observation, budget)
            .and_then(|mut timeline| {
                Self::new(&mut timeline, observe.intruder, false, budget).map_err(LeftOut::from)
            });
        observed.unwrap_or_else(|reason| Self {
            headline: left_out(reason),
            table: None,
            conclusions: vec![("help", "`desc observe` tries harder".into())],
        })
    }

    fn new(
        timeline: &mut Timeline,
        intruder: Option<usize>,
        in_full: bool,
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        let (model, steps) = (timeline.model, timeline.steps());
        let after = knowledge::after_seeing(timeline.observer.view, &timeline.observation[..steps]);
        let who = words::intruder(model, intruder);
        let mut observed = Self {
            headline: format!("what {who} knows {}", after.trim_end_matches(',')),
            table: None,
            conclusions: vec![(
                "note",
                "the model has no automaton and so no states to tell apart".into(),
            )],
        };
        if !model.automata.is_empty() {
            observed.table = Some(timeline.observation_table(in_full, &mut budget.meter())?);
            let width = if in_full { 10_000 } else { 60 };
            let list = |states| timeline.state_list(states, Some(&mut Marks::default()), width);
            let estimates = &timeline.estimates;
            observed.conclusions = vec![
                ("may now be in", list(&estimates.current[steps])),
                ("may have started in", list(&estimates.initial)),
            ];
        }
        Ok(observed)
    }
}
