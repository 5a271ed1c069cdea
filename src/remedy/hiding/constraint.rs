//! What one leak says of other choices of events.
//!
//! Hiding one more event usually keeps every cover of a given run. So if the run has no cover with
//! many events hidden, it has none with fewer. The events for which that fails are *pinned*: the
//! constraint speaks only of choices that treat them as the failed one did.

use fixedbitset::FixedBitSet;

use super::attempt::{Attempts, Failure, observation_of};
use crate::automata::{EventId, Interrupt, View};

/// Whoever hides all of `given` must also hide one of `wanted`.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    given: FixedBitSet,
    pub(super) wanted: FixedBitSet,
}

impl Constraint {
    pub(super) fn against_supersets(given: FixedBitSet) -> Self {
        Self {
            wanted: FixedBitSet::with_capacity(given.len()),
            given,
        }
    }

    pub(super) fn rules_out(&self, hidden: &FixedBitSet) -> bool {
        self.given.is_subset(hidden) && self.wanted.is_disjoint(hidden)
    }

    pub(super) fn from_leak(
        attempts: &Attempts,
        failure: &Failure,
        hidden: &FixedBitSet,
        candidates: &FixedBitSet,
    ) -> Result<Self, Interrupt> {
        let view = attempts.original.view_of(failure.check.intruder);
        let pinned = pinned(failure, view, hidden);
        let mut free: Vec<usize> = candidates.difference(&(hidden | &pinned)).collect();
        // The run's own events are the likeliest to matter, so the others are tried first.
        let own = events_of(&failure.witness.run.events, hidden.len());
        free.sort_by_key(|&event| own.contains(event));
        let (foreign, own) = free.split_at(free.partition_point(|&event| !own.contains(event)));
        let (mut useless, mut pending) = (hidden.clone(), vec![own, foreign]);
        while let Some(events) = pending.pop() {
            let mut trial = useless.clone();
            trial.extend(events.iter().copied());
            if events.is_empty() || attempts.still_leaks(failure, &trial)? {
                useless = trial;
            } else if events.len() > 1 {
                let (first, second) = events.split_at(events.len() / 2);
                pending.extend([second, first]);
            }
        }
        let mut wanted = candidates.clone();
        wanted.difference_with(&useless);
        Ok(Self {
            given: &pinned & hidden,
            wanted,
        })
    }
}

fn events_of(run: &[EventId], count: usize) -> FixedBitSet {
    let mut events = FixedBitSet::with_capacity(count);
    events.extend(run.iter().map(|event| event.index()));
    events
}

fn pinned(failure: &Failure, view: &View, hidden: &FixedBitSet) -> FixedBitSet {
    let Failure { check, witness, .. } = failure;
    let (run, count) = (&witness.run.events, hidden.len());
    let later = &run[witness.secret_step..];
    let delay = observation_of(later, view).len() as u64;
    let mut pinned = match check.notion.window() {
        // The window of a strong check reaches further back, and a cover must stay clean in it.
        Some(_) if check.strong => events_of(run, count),
        // Seeing these again could push the secret out of the window.
        Some(k) if delay > k => &events_of(later, count) & hidden,
        Some(_) | None => FixedBitSet::with_capacity(count),
    };
    // Hiding one of two events that look alike can take a cover away.
    let mut look_alikes = vec![Vec::new(); view.symbols.len()];
    for (event, symbol) in view.shown.iter().enumerate() {
        symbol.inspect(|symbol| look_alikes[symbol.index()].push(event));
    }
    for symbol in observation_of(run, view) {
        if look_alikes[symbol.index()].len() > 1 {
            pinned.extend(look_alikes[symbol.index()].drain(..));
        }
    }
    pinned
}
