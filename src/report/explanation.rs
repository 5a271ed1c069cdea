//! A verdict explained, as data that the terminal, CI and the editor all show.

use super::notion::{self, Standing};
use super::table::Table;
use super::timeline::{LeftOut, Timeline};
use super::words::counted;
use super::{blame, knowledge};
use crate::automata::Budget;
use crate::model::{Check, Model, Verdict, Witness};

/// Sentences have no capital, no full stop and no control character. Whatever comes from the
/// model stands between backticks in them, and holds none. The places in the source are
/// apart, in [`super::blamed`], so that an explanation outlives an edit that only moves text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Explanation {
    pub(crate) standing: Standing,
    /// "the system is not infinite-step opaque"
    pub(crate) headline: String,
    /// What the check asks for.
    pub(crate) definition: String,
    /// For a leak, what the intruder saw and then knows. Otherwise, what has been shown.
    pub(crate) finding: String,
    pub(crate) table: Option<Table>,
    /// The secret run, in pieces to be joined by spaces. Unseen events stand in parentheses.
    pub(crate) run: Vec<String>,
    pub(crate) notes: Vec<String>,
}

/// It is quick on any model: where the estimates are too many, or the budget ends, they are left
/// out and a note says so.
pub(crate) fn explain(
    model: &Model,
    check: &Check,
    verdict: &Verdict,
    budget: &Budget,
) -> Explanation {
    let definition = notion::definition(model, check);
    let mut explanation = Explanation {
        standing: Standing::of(check, verdict),
        headline: notion::headline(model, check, verdict),
        finding: definition.clone(),
        definition,
        table: None,
        run: Vec::new(),
        notes: Vec::new(),
    };
    match verdict {
        Verdict::Opaque { .. } => {}
        Verdict::Leak(witness) => explanation.add_leak(model, check, witness, budget),
        Verdict::Unknown { safe_below, .. } => {
            explanation.finding = match safe_below {
                0 => "the check ended before it had ruled out any leak".into(),
                _ => format!(
                    "no observation shorter than {} leaks; a longer one may",
                    counted(*safe_below, "event")
                ),
            };
        }
    }
    explanation
}

impl Explanation {
    fn add_leak(&mut self, model: &Model, check: &Check, witness: &Witness, budget: &Budget) {
        self.run = blame::run_in_words(model, check, witness);
        self.finding = knowledge::sentence(model, check, witness, None);
        if !witness.shortest {
            let note = "a limit ended the search, so a shorter observation may leak too";
            self.notes.push(note.into());
        }
        if model.automata.is_empty() {
            return;
        }
        let tabulate = |mut timeline: Timeline| -> Result<(String, Table), LeftOut> {
            let table = timeline.leak_table(check, witness, &mut budget.meter())?;
            let finding = knowledge::sentence(model, check, witness, Some(&timeline));
            Ok((finding, table))
        };
        match Timeline::cheap(model, check.intruder, &witness.observation, budget)
            .and_then(tabulate)
        {
            Ok((finding, table)) => (self.finding, self.table) = (finding, Some(table)),
            Err(reason) => self.notes.push(left_out(reason)),
        }
    }
}

pub(super) fn left_out(reason: LeftOut) -> String {
    format!("the estimates are left out: {reason}")
}
