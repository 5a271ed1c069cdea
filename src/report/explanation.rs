//! A verdict explained, as data that the terminal, CI and the editor all show.

use super::notion::{self, Standing};
use super::table::Table;
use super::timeline::{Blocked, Evidence, LastCover, LeftOut, Moment, Timeline};
use super::words::counted;
use super::{knowledge, obstacle, run, slots};
use crate::model::{Check, Model, Notion, Obstacle, SecretKind, Verdict, Witness};

/// Sentences have no capital, no full stop and no control character. Whatever comes from the
/// model stands between backticks in them, and holds none. The places in the source are
/// apart, in [`super::culprits`], so that an explanation outlives an edit that only moves text.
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
    pub(crate) is_of_a_product: bool,
    /// What the table is made of.
    pub(crate) timeline: Option<Timeline>,
    /// In a product, why the last cover fails: in a sentence, and as data.
    pub(crate) cover: Option<String>,
    pub(crate) last_cover: Option<LastCover>,
    pub(crate) notes: Vec<String>,
    /// For "unknown": what to try beside a higher limit, to follow "or".
    pub(crate) advice: Option<&'static str>,
    /// What a check that holds does not promise.
    pub(crate) caveat: Option<String>,
}

impl Explanation {
    /// A leak is not complete before [`Explanation::add_leak`].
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
            advice: None,
            caveat: None,
            timeline: None,
            is_of_a_product: slots::count(model) > 1,
            cover: None,
            last_cover: None,
        };
        match verdict {
            Verdict::Opaque { .. } | Verdict::Leak(_) => {}
            Verdict::Unknown { safe_below, .. } => {
                explanation.finding = match safe_below {
                    0 => "the check ended before it had ruled out any leak".into(),
                    _ => format!(
                        "no observation shorter than {} leaks, but a longer one may",
                        counted(*safe_below, "event")
                    ),
                };
            }
        }
        explanation
    }

    /// What stops the last cover, if an automaton does.
    pub(crate) fn blocked(&self) -> Option<&Blocked> {
        self.last_cover.as_ref()?.blocked.as_ref()
    }

    /// Lets an "unknown" say what was too large.
    pub(crate) fn add_obstacle(&mut self, check: &Check, obstacle: Obstacle) {
        self.finding = match obstacle {
            Obstacle::Proof => obstacle::cause(obstacle),
            _ => format!("{}; {}", obstacle::cause(obstacle), self.finding),
        };
        self.advice = Some(obstacle::advice(check, obstacle));
    }

    pub(crate) fn add_leak(
        &mut self,
        model: &Model,
        check: &Check,
        witness: &Witness,
        evidence: Result<Evidence, LeftOut>,
    ) {
        let evidence = evidence.inspect_err(|reason| {
            self.notes
                .extend((!model.automata.is_empty()).then(|| reason.note()));
        });
        let evidence = evidence.ok().filter(|_| !model.automata.is_empty());
        self.run = run::in_words(model, check, witness);
        self.finding = knowledge::sentence(model, check, witness, evidence.as_ref());
        if !witness.shortest {
            let note = "a shorter observation may leak too; `desc check --shortest` looks further";
            self.notes.insert(0, note.into());
        }
        let Some(Evidence {
            timeline,
            last_cover,
            ..
        }) = evidence
        else {
            return;
        };
        // Only the states that the notion judges are starred.
        let starred = match (check.notion.secret_kind(), check.notion) {
            (SecretKind::Pairs | SecretKind::Language, _) => [false, false],
            (SecretKind::States, Notion::Iso) => [check.strong, true],
            (SecretKind::States, _) => [true, true],
        };
        let seen = (model.view_of(check.intruder), &witness.observation[..]);
        let revealed = |moment: &Moment| (moment.at == witness.secret_at).then_some("revealed");
        self.table = Some(Table::new(model, seen, &timeline, starred, revealed));
        self.cover =
            (last_cover.as_ref()).map(|it| knowledge::last_cover(model, seen, &timeline.slots, it));
        (self.timeline, self.last_cover) = (Some(timeline), last_cover);
    }
}
