//! When work gives up.

use std::time::{Duration, Instant};

use crate::automata::{Budget, CancelToken};

/// When work gives up. By default it never does, and the problem is exponential.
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
    pub(crate) timeout: Option<Duration>,
    pub(crate) memory: Option<usize>,
    pub(crate) cancel: CancelToken,
    /// Where several calls share one clock.
    pub(crate) started: Option<Instant>,
}

impl Limits {
    /// Limits the time of each check, or of the whole of another call.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Limits the resident memory of the whole process, the caller's own included.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Lets another thread end the work, with [`Error::Cancelled`](super::Error::Cancelled).
    pub fn cancelled_by(mut self, cancel: &Cancel) -> Self {
        self.cancel = cancel.0.clone();
        self
    }

    /// The timeout then counts from now, for all calls together.
    pub(crate) fn starting_now(mut self) -> Self {
        self.started = Some(Instant::now());
        self
    }

    pub(crate) fn budget(&self) -> Budget {
        self.budget_after(self.started.map(|at| at.elapsed()).unwrap_or_default())
    }

    /// For work that has already taken some time.
    pub(crate) fn budget_after(&self, spent: Duration) -> Budget {
        Budget::default()
            .with_cancel(self.cancel.clone())
            .with_timeout(self.timeout.map(|timeout| timeout.saturating_sub(spent)))
            .with_memory(self.memory)
    }
}

/// Ends work from another thread. Its clones share one flag, which stays set.
#[derive(Clone, Debug, Default)]
pub struct Cancel(CancelToken);

impl Cancel {
    /// Ends all work, now and later, whose limits are [`Limits::cancelled_by`] it.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}
