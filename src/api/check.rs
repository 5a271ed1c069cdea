//! Deciding checks.

use std::num::NonZeroUsize;

use super::{Error, Limits, Model, Outcome};
pub(crate) use crate::engine::Checker;
use crate::model::{self, Check};

/// The algorithms that decide a check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub(crate) enum Engine {
    /// The fastest for the model at hand.
    #[default]
    Auto,
    /// The paper's, as they stand: much slower, and a second opinion.
    Textbook,
}

/// How checks are decided. The verdicts do not depend on it.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub(crate) struct Options {
    engine: Engine,
    threads: Option<NonZeroUsize>,
}

impl Options {
    /// Picks the algorithms.
    pub(crate) fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// The threads that one check may use. The default, 0, means one for each core.
    pub(crate) fn threads(mut self, threads: usize) -> Self {
        self.threads = NonZeroUsize::new(threads);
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
        let model = &self.compilation.model;
        let checker = Options::default().checker(model);
        let decide = |check: &Check| {
            let found = checker.check(check, &limits.budget())?;
            Ok(Outcome::new(model, check, found.verdict))
        };
        model.checks.iter().map(decide).collect()
    }
}
