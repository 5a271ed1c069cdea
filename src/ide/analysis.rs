//! A compiled text, with what has been found out about it so far.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::estimates::{Explored, Trace};
use crate::api::{Found, explain};
use crate::automata::{Budget, EventId, Observer};
use crate::compile::Compilation;
use crate::model::{Check, Expect, Limit, Model, Obstacle, Verdict};
use crate::report::{Explanation, Standing, notion};

#[derive(Clone, Debug)]
pub(crate) enum Progress {
    Running,
    Stopped,
    /// By a bug, which this describes.
    Failed(String),
    Done(Arc<Answer>),
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub(super) verdict: Verdict,
    pub(super) explanation: Explanation,
}

impl Progress {
    pub(super) fn done(
        model: &Model,
        check: &Check,
        (verdict, obstacle): (Verdict, Option<Obstacle>),
        budget: &Budget,
    ) -> Self {
        let mut explanation = match verdict {
            Verdict::Leak(_) => explain(model, check, &verdict, budget),
            // What more there is to say comes later, as a `Review`.
            _ => Explanation::new(model, check, &verdict),
        };
        obstacle.inspect(|&it| explanation.add_obstacle(check, it));
        Self::Done(Arc::new(Answer {
            verdict,
            explanation,
        }))
    }

    pub(super) fn answer(&self) -> Option<&Answer> {
        match self {
            Self::Done(answer) => Some(answer),
            _ => None,
        }
    }

    pub(super) fn standing(&self) -> Option<Standing> {
        Some(self.answer()?.explanation.standing)
    }

    pub(super) fn is_running(&self) -> bool {
        matches!(self, Self::Running)
    }

    /// It ended without a yes or a no.
    pub(super) fn is_unsettled(&self) -> bool {
        !self.is_running() && self.standing().is_none_or(|it| it == Standing::Unknown)
    }
}

/// A second look at a check that holds, taken once all verdicts are shown.
#[derive(Debug)]
pub(crate) struct Review {
    pub(super) caveat: Option<String>,
    /// Why it holds, by a proof that has been checked; or the limit that came first.
    pub(super) proof: Result<String, Limit>,
}

/// Events whose hiding makes every check hold that should.
#[derive(Clone, Debug)]
pub(crate) struct Repair {
    pub(super) hide: Vec<EventId>,
    pub(super) is_minimum: bool,
}

/// One result of [`Analysis::work`], for [`Analysis::record`].
#[derive(Debug)]
pub(crate) enum Update {
    Check(usize, Progress),
    Review(usize, Review),
    Trace(usize, Arc<Trace>),
    Repair(Repair),
    Supervisor(Arc<Found>),
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Analysis {
    compilation: Arc<Compilation>,
    /// Shared by the texts that describe one system.
    pub(super) explored: Arc<Explored>,
    /// One for each check and each `observe` statement; none in a text with errors.
    pub(super) checks: Vec<Progress>,
    pub(super) reviews: Vec<Option<Arc<Review>>>,
    pub(super) traces: Vec<Option<Arc<Trace>>>,
    pub(super) repair: Option<Repair>,
    pub(super) supervisor: Option<Arc<Found>>,
    /// The values that the settings put in place of those in the text.
    defines: Arc<[(String, i64)]>,
    /// Whether [`Analysis::work`] has anything to add.
    has_work: bool,
    means_as_before: bool,
}

impl Analysis {
    /// Takes over what was found about an `earlier` text without errors, as far as it still holds.
    pub(crate) fn new(compilation: Compilation, earlier: Option<&Self>) -> Self {
        let compilation = Arc::new(compilation);
        let (model, is_sound) = (&compilation.model, !compilation.has_errors());
        let mut analysis = Self {
            compilation: Arc::clone(&compilation),
            explored: Arc::default(),
            checks: Vec::new(),
            reviews: Vec::new(),
            traces: Vec::new(),
            repair: None,
            supervisor: None,
            defines: Arc::default(),
            has_work: is_sound,
            means_as_before: false,
        };
        if !is_sound {
            return analysis;
        }
        analysis.checks = vec![Progress::Running; model.checks.len()];
        analysis.reviews = vec![None; model.checks.len()];
        analysis.traces = vec![None; model.observations.len()];
        let Some(earlier) = earlier.filter(|it| is_same_system(it.model(), model)) else {
            return analysis;
        };
        let old = earlier.model();
        if (&old.checks, &old.observations) == (&model.checks, &model.observations) {
            return Self {
                compilation,
                means_as_before: true,
                ..earlier.clone()
            };
        }
        analysis.inherit(earlier);
        analysis
    }

    /// Records what the text was compiled with.
    pub(crate) fn with_defines(mut self, defines: Vec<(String, i64)>) -> Self {
        self.defines = defines.into();
        self
    }

    /// The value that the settings give a constant, which they do only at the top level.
    pub(super) fn define(&self, index: usize) -> Option<i64> {
        let constant = &self.compilation.map.scopes.constants[index];
        let (name, value) = self.defines.iter().rfind(|it| it.0 == constant.name)?;
        let is_set = self.compilation.parameters.contains(name) && !constant.is_loop;
        (is_set && constant.values == Some((*value, *value))).then_some(*value)
    }

    /// From a text with the same system and other questions.
    fn inherit(&mut self, earlier: &Self) {
        let (old, new) = (earlier.model(), &self.compilation.model);
        let question = |check: &Check| Check {
            expect: Expect::Opaque,
            ..*check
        };
        let answers = table(old.checks.iter().map(question), &earlier.checks);
        for (check, progress) in new.checks.iter().zip(&mut self.checks) {
            let Some(known @ Progress::Done(answer)) = answers.get(&question(check)) else {
                continue;
            };
            *progress = match known.standing() == Some(Standing::of(check, &answer.verdict)) {
                true => Progress::clone(known),
                false => Progress::done(
                    new,
                    check,
                    (answer.verdict.clone(), None),
                    &Budget::default(),
                ),
            };
        }
        let reviews = table(old.checks.iter().map(question), &earlier.reviews);
        for (check, review) in new.checks.iter().zip(&mut self.reviews) {
            *review = reviews
                .get(&question(check))
                .and_then(|&known| known.clone());
        }
        let traces = table(&old.observations, &earlier.traces);
        for (observe, trace) in new.observations.iter().zip(&mut self.traces) {
            *trace = traces.get(observe).and_then(|&known| known.clone());
        }
        self.explored = Arc::clone(&earlier.explored);
    }

    pub(crate) fn compilation(&self) -> &Compilation {
        &self.compilation
    }

    pub(super) fn model(&self) -> &Model {
        &self.compilation.model
    }

    /// `None` until it is found, and in a text with errors.
    pub(crate) fn verdict(&self, check: usize) -> Option<&Verdict> {
        Some(&self.checks.get(check)?.answer()?.verdict)
    }

    pub(super) fn is_proved(&self, check: usize) -> bool {
        (self.reviews[check].as_ref()).is_some_and(|review| review.proof.is_ok())
    }

    pub(super) fn observer(&self, intruder: Option<usize>) -> Observer<'_> {
        self.explored.observer(self.model(), intruder)
    }

    pub(crate) fn is_sound(&self) -> bool {
        !self.compilation.has_errors()
    }

    /// Whether work on the earlier text is work on this one too.
    pub(crate) fn means_as_before(&self) -> bool {
        self.means_as_before
    }

    pub(crate) fn has_work(&self) -> bool {
        self.has_work
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.checks.iter().any(|it| matches!(it, Progress::Stopped))
    }

    pub(crate) fn source_bytes(&self) -> usize {
        let sources = self.compilation.sources.iter();
        sources.map(|(_, source)| source.text.len()).sum()
    }

    /// The first check that is still running, and how far the others are.
    pub(crate) fn activity(&self) -> Option<String> {
        let first = self.checks.iter().position(Progress::is_running)?;
        let label = notion::statement(self.model(), &self.model().checks[first]);
        let done = self.checks.iter().filter(|it| !it.is_running()).count();
        Some(format!("{label} ({done} of {} done)", self.checks.len()))
    }

    pub(crate) fn record(&mut self, update: Update) {
        match update {
            Update::Check(index, progress) => self.checks[index] = progress,
            Update::Review(index, review) => self.reviews[index] = Some(review.into()),
            Update::Trace(index, trace) => self.traces[index] = Some(trace),
            Update::Repair(repair) => self.repair = Some(repair),
            Update::Supervisor(found) => self.supervisor = Some(found),
        }
    }

    /// For when the work has ended by itself.
    pub(crate) fn conclude(&mut self) {
        let why = "the check failed, which is a bug in desc; the server's log has more";
        self.end_work(Progress::Failed(why.into()));
    }

    pub(crate) fn stop(&mut self) {
        self.end_work(Progress::Stopped);
    }

    fn end_work(&mut self, instead: Progress) {
        self.has_work = false;
        for progress in self.checks.iter_mut().filter(|it| it.is_running()) {
            *progress = instead.clone();
        }
    }

    /// Reopens every check that has no yes or no, and every proof that a limit ended.
    pub(crate) fn retry(&mut self) {
        self.has_work = true;
        for review in &mut self.reviews {
            review.take_if(|it| it.proof.is_err());
        }
        for progress in self.checks.iter_mut().filter(|it| it.is_unsettled()) {
            *progress = Progress::Running;
        }
    }
}

fn table<K: Hash + Eq, V>(keys: impl IntoIterator<Item = K>, values: &[V]) -> FxHashMap<K, &V> {
    keys.into_iter().zip(values).collect()
}

/// Whether the models differ only in what they ask.
fn is_same_system(old: &Model, new: &Model) -> bool {
    // No `..` here: a new field must be thought about, or a verdict could outlive its truth.
    let Model {
        events,
        uncontrollable,
        automata,
        variables,
        own_secrets,
        languages,
        view,
        intruders,
        secret,
        nonsecret,
        checks: _,
        observations: _,
    } = old;
    (events, uncontrollable, view) == (&new.events, &new.uncontrollable, &new.view)
        && (intruders, secret, nonsecret) == (&new.intruders, &new.secret, &new.nonsecret)
        && (variables, own_secrets) == (&new.variables, &new.own_secrets)
        && (languages, automata) == (&new.languages, &new.automata)
}
