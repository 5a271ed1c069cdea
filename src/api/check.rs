//! Deciding checks.

use std::num::NonZeroUsize;

use super::{Error, Limits, Model, Outcome, caveat};
use crate::automata::Budget;
pub(crate) use crate::engine::Checker;
use crate::model::{self, CheckError, Obstacle, Verdict};
use crate::report::{Checked, Explanation, Standing};

/// The algorithms that decide a check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest for the model at hand.
    #[default]
    Auto,
    /// The paper's, as they stand: much slower, and a second opinion.
    Textbook,
}

/// How checks are decided. The verdicts do not depend on it.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Options {
    engine: Engine,
    threads: Option<NonZeroUsize>,
    only: Option<usize>,
    shortest: bool,
    certify: bool,
}

impl Options {
    /// Picks the algorithms.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// The threads that one check may use. The default, 0, means one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = NonZeroUsize::new(threads);
        self
    }

    /// Decides one check alone, by its index in [`Model::checks`].
    pub fn only(mut self, index: usize) -> Self {
        self.only = Some(index);
        self
    }

    /// Lifts the bound on the work that goes into a shorter leak once one is known.
    pub fn shortest(mut self, shortest: bool) -> Self {
        self.shortest = shortest;
        self
    }

    /// Answers "opaque" only once a proof of it has been checked, by code that shares nothing with
    /// the search. [`proof_file`](super::proof_file) writes the proofs down.
    pub fn certify(mut self, certify: bool) -> Self {
        self.certify = certify;
        self
    }

    /// The checks that are made through it share their work.
    pub(crate) fn checker(self, model: &model::Model) -> Checker<'_> {
        let checker = Checker::new(model).with_threads(self.threads.map_or(0, NonZeroUsize::get));
        match self.engine {
            Engine::Auto if self.shortest => checker.shortest(),
            Engine::Auto => checker,
            Engine::Textbook => checker.by_textbook(),
        }
    }

    /// The model's `index`-th check, explained only where it is unknown. `checker` is that model's.
    pub(crate) fn decide(
        self,
        checker: &Checker,
        (model, index): (&model::Model, usize),
        budget: &Budget,
    ) -> Result<Checked, CheckError> {
        let check = &model.checks[index];
        let (mut outcome, mut proof) = (checker.check(check, budget)?, None);
        if self.certify && matches!(outcome.verdict, Verdict::Opaque { .. }) {
            match checker.prove(check, budget)? {
                Ok(checked) => proof = Some(checked),
                Err(limit) => {
                    let safe_below = 0;
                    outcome.verdict = Verdict::Unknown { limit, safe_below };
                    outcome.obstacle = Some(Obstacle::Proof);
                }
            }
        }
        let holds = outcome.verdict == Verdict::Opaque { vacuous: false };
        let explanation = matches!(outcome.verdict, Verdict::Unknown { .. }).then(|| {
            let mut explanation = Explanation::new(model, check, &outcome.verdict);
            (outcome.obstacle.iter()).for_each(|&it| explanation.add_obstacle(check, it));
            explanation
        });
        Ok(Checked {
            index,
            standing: Standing::of(check, &outcome.verdict),
            outcome,
            proof,
            why: None,
            explanation,
            caveat: holds.then(|| caveat(model, check, budget)).flatten(),
            elapsed: None,
        })
    }
}

impl Model {
    /// Decides the model's checks in their order, on all cores.
    pub fn check(&self, limits: &Limits) -> Result<Vec<Outcome>, Error> {
        self.check_with(Options::default(), limits)
    }

    /// The same, with other options.
    pub fn check_with(&self, options: Options, limits: &Limits) -> Result<Vec<Outcome>, Error> {
        let model = &self.compilation.model;
        let indices = match options.only {
            Some(index) => self.check_index(index)?..index + 1,
            None => 0..model.checks.len(),
        };
        let checker = options.checker(model);
        let decide = |index: usize| {
            let checked = options.decide(&checker, (model, index), &limits.budget())?;
            Ok(Outcome::new(&self.compilation, checked))
        };
        indices.map(decide).collect()
    }
}
