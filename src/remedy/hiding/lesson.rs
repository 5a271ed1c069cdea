//! What one leak says of other choices of events.
//!
//! Hiding one more event usually keeps every cover of a given run. So if the run has no cover with
//! many events hidden, it has none with fewer. The events for which that fails are *pinned*: the
//! lesson speaks only of choices that treat them as the failed one did.

use fixedbitset::FixedBitSet;

use super::Failure;
use super::attempt::Attempts;
use crate::automata::{EventId, Interrupt, View};
use crate::model::Notion;

/// Whoever hides all of `given` must also hide one of `wanted`.
#[derive(Clone, Debug)]
pub(super) struct Lesson {
    given: FixedBitSet,
    pub(super) wanted: FixedBitSet,
}

impl Lesson {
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
        let mut free: Vec<usize> = candidates
            .difference(hidden)
            .filter(|&event| !pinned.contains(event))
            .collect();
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

fn pinned(
    Failure { check, witness, .. }: &Failure,
    view: &View,
    hidden: &FixedBitSet,
) -> FixedBitSet {
    let (run, count) = (&witness.run.events, hidden.len());
    let mut pinned = FixedBitSet::with_capacity(count);
    match check.notion {
        // The window of a strong check reaches further back, and a cover must stay clean in it.
        Notion::Kso(_) if check.strong => pinned = events_of(run, count),
        // Seeing these again could push the secret out of the window.
        Notion::Kso(k) => {
            let later = &run[witness.secret_step..];
            if later
                .iter()
                .filter(|&&event| view.symbol(event).is_some())
                .count() as u64
                > k
            {
                pinned = &events_of(later, count) & hidden;
            }
        }
        _ => {}
    }
    // Hiding one of two events that look alike can take a cover away.
    let (mut look_alikes, mut is_shown) =
        (vec![0; view.symbols.len()], vec![false; view.symbols.len()]);
    view.shown
        .iter()
        .flatten()
        .for_each(|symbol| look_alikes[symbol.index()] += 1);
    run.iter()
        .filter_map(|&event| view.symbol(event))
        .for_each(|symbol| is_shown[symbol.index()] = true);
    let is_masked = |&event: &usize| {
        view.shown[event]
            .is_some_and(|symbol| is_shown[symbol.index()] && look_alikes[symbol.index()] > 1)
    };
    pinned.extend((0..count).filter(is_masked));
    pinned
}
