//! Deciding checks.

use std::num::NonZeroUsize;

use super::{Error, Limits, Model, Outcome};
pub(crate) use crate::engine::Checker;
use crate::model;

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

    /// The checks that are made through it share their work.
    pub(crate) fn checker(self, model: &model::Model) -> Checker<'_> {
        let checker = Checker::new(model).with_threads(self.threads.map_or(0, NonZeroUsize::get));
        match self.engine {
            Engine::Auto => checker,
            Engine::Textbook => checker.by_textbook(),
        }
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
            let budget = limits.budget();
            let found = checker.check(&model.checks[index], &budget)?;
            Ok(Outcome::new(
                &self.compilation,
                index,
                found.verdict,
                &budget,
            ))
        };
        indices.map(decide).collect()
    }
}
