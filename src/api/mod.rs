//! The library's front. It speaks in names, so that all below it is free to change.

mod builder;
mod error;
mod outcome;

use std::time::Duration;

pub use builder::Builder;
pub use error::{Error, Fault};
pub use outcome::{Outcome, Verdict, Witness};

use crate::automata::Budget;
use crate::compile::{self, Input, NoFiles};
use crate::engine::Checker;
use crate::model::Check;

/// A system with its secrets and its checks, free of errors.
#[derive(Clone, Debug)]
pub struct Model(crate::model::Model);

impl Model {
    /// Starts a model that is built in code.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Compiles the text of a `.des` file. The library reads no file, so the text cannot import.
    ///
    /// ```
    /// use desc_lang::{Error, Limits, Model};
    ///
    /// let model = Model::compile("events a; initial 0; 0 -a-> 1, 2; secret 1; check kso 3")?;
    /// assert!(model.check(&Limits::default())?[0].is_expected);
    ///
    /// let typo = Model::compile("events open\ninitial 0\n0 -opne-> 1");
    /// let Err(Error::Invalid(faults)) = typo else { panic!("no error") };
    /// assert_eq!((faults[0].code, faults[0].line), ("undeclared-event", 3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn compile(text: &str) -> Result<Self, Error> {
        let compilation = compile::compile(Input::new("", text), &NoFiles, &Budget::default())
            .map_err(|interrupt| Error::Internal(interrupt.to_string()))?;
        if compilation.has_errors() {
            return Err(Error::of(&compilation));
        }
        Ok(Self(compilation.model))
    }

    /// Decides the model's checks in their order, on all cores.
    pub fn check(&self, limits: &Limits) -> Result<Vec<Outcome>, Error> {
        let checker = Checker::new(&self.0);
        let decide = |check: &Check| {
            let found = checker.check(check, &limits.budget());
            let found = found.map_err(|error| Error::Internal(error.to_string()))?;
            Ok(Outcome::new(&self.0, check, found.verdict))
        };
        self.0.checks.iter().map(decide).collect()
    }
}

/// When a check gives up. By default it never does, and the problem is exponential.
///
/// ```
/// use std::time::Duration;
/// use desc_lang::{Limit, Limits, Model, Verdict};
///
/// let model = Model::compile("events a; initial 0; 0 -a-> 1; secret 1; check cso")?;
/// let limits = Limits::default().timeout(Duration::ZERO).memory(1 << 30);
/// let verdict = &model.check(&limits)?[0].verdict;
/// assert!(matches!(verdict, Verdict::Unknown { limit: Limit::Time, .. }));
/// # Ok::<(), desc_lang::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Limits {
    timeout: Option<Duration>,
    memory: Option<usize>,
}

impl Limits {
    /// Limits the time of each check.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Limits the resident memory of the whole process, the caller's own included.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    fn budget(&self) -> Budget {
        Budget::default()
            .with_timeout(self.timeout)
            .with_memory(self.memory)
    }
}
