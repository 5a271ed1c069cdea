//! The one budget that every long loop polls: cancelled, time, bytes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Why work stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Interrupt {
    #[error("cancelled")]
    Cancelled,
    #[error("the time limit was reached")]
    Time,
    #[error("the memory limit was reached")]
    Memory,
}

/// Stops work from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub(crate) struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    pub(crate) fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Limits on a piece of work. The default has none, and the clock starts when it is made.
#[derive(Debug)]
pub(crate) struct Budget {
    cancels: Vec<CancelToken>,
    started: Instant,
    timeout: Option<Duration>,
    memory: Option<usize>,
    /// Microseconds after `started`. Asking the system for the memory in use costs a few.
    next_memory_probe: AtomicU64,
    /// A clock for tests, on which time runs out at the same place in every run.
    #[cfg(test)]
    polls_left: Option<Arc<std::sync::atomic::AtomicI64>>,
}

const MEMORY_PROBE_INTERVAL_MICROS: u64 = 1000;

impl Default for Budget {
    fn default() -> Self {
        Self {
            cancels: Vec::new(),
            started: Instant::now(),
            timeout: None,
            memory: None,
            next_memory_probe: AtomicU64::new(MEMORY_PROBE_INTERVAL_MICROS),
            #[cfg(test)]
            polls_left: None,
        }
    }
}

impl Budget {
    pub(crate) fn with_cancel(self, cancel: CancelToken) -> Self {
        Self {
            cancels: vec![cancel],
            ..self
        }
    }

    pub(crate) fn with_timeout(self, timeout: Option<Duration>) -> Self {
        Self { timeout, ..self }
    }

    /// Limits the resident memory of the whole process, in bytes.
    pub(crate) fn with_memory(self, memory: Option<usize>) -> Self {
        Self { memory, ..self }
    }

    #[cfg(test)]
    pub(crate) fn with_polls(self, polls: i64) -> Self {
        let polls_left = Some(Arc::new(polls.into()));
        Self { polls_left, ..self }
    }

    /// The same limits, for work that one more token can stop.
    pub(crate) fn also_stopped_by(&self, cancel: CancelToken) -> Self {
        let mut budget = self.extended(0);
        budget.cancels.push(cancel);
        budget
    }

    /// The same limits, with that much more time.
    pub(crate) fn extended(&self, percent: u32) -> Self {
        let longer =
            |timeout: Duration| timeout.saturating_add((timeout / 100).saturating_mul(percent));
        Self {
            cancels: self.cancels.clone(),
            timeout: self.timeout.map(longer),
            next_memory_probe: AtomicU64::new(self.next_memory_probe.load(Ordering::Relaxed)),
            #[cfg(test)]
            polls_left: None,
            ..*self
        }
    }

    /// Reads the clock, so a tight loop polls through a [`Meter`].
    pub(crate) fn poll(&self) -> Result<(), Interrupt> {
        if self.cancels.iter().any(CancelToken::is_cancelled) {
            return Err(Interrupt::Cancelled);
        }
        #[cfg(test)]
        if let Some(left) = &self.polls_left
            && left.fetch_sub(1, Ordering::Relaxed) <= 0
        {
            return Err(Interrupt::Time);
        }
        let elapsed = self.started.elapsed();
        if self.timeout.is_some_and(|timeout| elapsed >= timeout) {
            return Err(Interrupt::Time);
        }
        let now = elapsed.as_micros() as u64;
        if now >= self.next_memory_probe.load(Ordering::Relaxed) {
            self.reserve(0)?;
            let next = now + MEMORY_PROBE_INTERVAL_MICROS;
            self.next_memory_probe.store(next, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Fails unless the process can grow by `bytes`. Call it before one large allocation.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Interrupt> {
        let Some(limit) = self.memory else {
            return Ok(());
        };
        let resident = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
        if resident.saturating_add(bytes) > limit {
            return Err(Interrupt::Memory);
        }
        Ok(())
    }

    pub(crate) fn meter(&self) -> Meter<'_> {
        Meter {
            budget: self,
            work: 0,
            next_poll: 0,
            effort: u64::MAX,
            ceiling: None,
        }
    }
}

/// Counts one thread's work, and polls the budget now and then.
#[derive(Debug)]
pub(crate) struct Meter<'b> {
    budget: &'b Budget,
    work: u64,
    next_poll: u64,
    effort: u64,
    ceiling: Option<&'b AtomicU64>,
}

const WORK_BETWEEN_POLLS: u64 = 8192;

impl<'b> Meter<'b> {
    /// A unit of work is a few nanoseconds: one transition followed, or one word compared.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Interrupt> {
        self.work += work as u64;
        if self.work < self.next_poll {
            return Ok(());
        }
        self.poll()
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Interrupt> {
        self.next_poll = self.effort.min(self.work + WORK_BETWEEN_POLLS);
        if self.is_spent() {
            return Err(Interrupt::Time);
        }
        if self
            .ceiling
            .is_some_and(|most| self.work > most.load(Ordering::Relaxed))
        {
            return Err(Interrupt::Cancelled);
        }
        self.budget.poll()
    }

    /// Past this much counted work it fails as if time had run out, on every run alike.
    pub(crate) fn up_to(self, effort: Option<u64>) -> Self {
        Self {
            effort: effort.unwrap_or(u64::MAX),
            ..self
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.work > self.effort
    }

    /// Counts on from `work`, and is cancelled once past `ceiling`, which others may lower.
    pub(crate) fn racing(self, work: u64, ceiling: &'b AtomicU64) -> Self {
        let ceiling = Some(ceiling);
        Self {
            work,
            ceiling,
            ..self
        }
    }

    /// As [`Budget::reserve`], but free for a small amount, which the next poll will see.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Interrupt> {
        if bytes < 1 << 20 {
            return Ok(());
        }
        self.budget.reserve(bytes)
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn budget(&self) -> &'b Budget {
        self.budget
    }
}
