//! What an intruder knows after an observation that the user chose.

use super::table::{Signs, Table, state_list};
use super::timeline::{Column, LeftOut, Moment, Timeline, exposes};
use super::{Impossibility, knowledge, words};
use crate::model::{Model, Observe};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Observed {
    pub(crate) headline: String,
    pub(crate) table: Option<Table>,
    /// The current and the initial estimate at the end, or why there are none.
    pub(crate) conclusions: Vec<(&'static str, String)>,
    pub(crate) impossibility: Option<Impossibility>,
}

impl Observed {
    pub(crate) fn left_out(reason: LeftOut) -> Self {
        Self {
            headline: reason.note(),
            table: None,
            conclusions: vec![("help", "`desc observe` tries harder".into())],
            impossibility: None,
        }
    }

    /// `width` is that of the conclusions.
    pub(crate) fn new(model: &Model, observe: &Observe, timeline: &Timeline, width: usize) -> Self {
        let (view, end) = (model.view_of(observe.intruder), timeline.end());
        let seen = &observe.observation[..end.at];
        let (who, after) = (
            words::intruder(model, observe.intruder),
            knowledge::after_seeing(view, seen),
        );
        let impossibility =
            |instead| Impossibility::new(view, &observe.observation, end.at, instead);
        let mut observed = Self {
            headline: format!("what {who} knows {}", after.trim_end_matches(',')),
            table: None,
            conclusions: vec![(
                "note",
                "the model has no automaton and so no states to tell apart".into(),
            )],
            impossibility: timeline.instead.as_deref().map(impossibility),
        };
        if !model.automata.is_empty() {
            let is_strong = matches!(timeline.column, Some(Column::Avoiding(_)));
            let revealed = |moment: &Moment| match exposes(&moment.current) {
                true => Some("revealed"),
                false if is_strong => {
                    let has_runs = !moment.current.is_empty();
                    (has_runs && moment.sharpest().is_empty()).then_some("revealed")
                }
                false => exposes(moment.sharpest()).then_some("revealed in hindsight"),
            };
            observed.table = Some(Table::new(
                model,
                (view, seen),
                timeline,
                [true; 2],
                revealed,
            ));
            let list = |states| {
                state_list(
                    model,
                    &timeline.slots,
                    states,
                    Some(&mut Signs::default()),
                    width,
                )
            };
            observed.conclusions = vec![
                ("may now be in", list(&end.current)),
                ("may have started in", list(&timeline.initial)),
            ];
        }
        observed
    }
}
