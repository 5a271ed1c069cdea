//! A verdict explained, as data that the terminal, CI and the editor all show.

use super::notion::{self, Standing};
use super::table::Table;
use super::timeline::{LeftOut, Timeline};
use super::words::counted;
use super::{blame, knowledge};
use crate::model::{Check, Model, Notion, Verdict, Witness};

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
    /// What a check that holds does not promise.
    pub(crate) caveat: Option<String>,
}

impl Explanation {
    /// A leak is not complete before [`Explanation::with_leak`].
    pub(crate) fn new(model: &Model, check: &Check, verdict: &Verdict) -> Self {
        let definition = notion::definition(model, check);
        let mut explanation = Explanation {
            standing: Standing::of(check, verdict),
            headline: notion::headline(model, check, verdict),
            finding: definition.clone(),
            definition,
            table: None,
            run: Vec::new(),
            notes: Vec::new(),
            caveat: None,
        };
        match verdict {
            Verdict::Opaque { .. } | Verdict::Leak(_) => {}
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

    pub(crate) fn with_leak(
        mut self,
        model: &Model,
        check: &Check,
        witness: &Witness,
        timeline: Result<Timeline, LeftOut>,
    ) -> Self {
        self.run = blame::run_in_words(model, check, witness);
        self.finding = knowledge::sentence(model, check, witness, None);
        if !witness.shortest {
            let note = "a limit ended the search, so a shorter observation may leak too";
            self.notes.push(note.into());
        }
        match timeline {
            _ if model.automata.is_empty() => {}
            Err(reason) => self.notes.push(reason.note()),
            Ok(timeline) => {
                // Only the states that the notion judges are marked as secret.
                let marked = match check.notion {
                    Notion::Ifo | Notion::Lbo => [false, false],
                    Notion::Iso => [check.strong, true],
                    _ => [true, true],
                };
                let seen = (model.view_of(check.intruder), &witness.observation[..]);
                self.table = Some(Table::new(
                    model,
                    seen,
                    &timeline,
                    marked,
                    Some(witness.secret_at),
                ));
                self.finding = knowledge::sentence(model, check, witness, Some(&timeline));
            }
        }
        self
    }
}
