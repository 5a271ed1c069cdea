//! A short walk through the system's states. Its work is counted, so it ends alike everywhere.

use std::sync::atomic::AtomicU64;

use fixedbitset::FixedBitSet;

use crate::automata::{Budget, Interrupt, Meter, Move, StateId};
use crate::model::Model;

/// About a millisecond.
const MOST_WORK: u64 = 100_000;
/// Merely to index more would cost more than the walk.
const MOST_TRANSITIONS: usize = 10_000;

pub(super) fn transition_count(model: &Model) -> usize {
    model
        .automata
        .iter()
        .map(|part| part.transitions.len())
        .sum()
}

/// `None` where the work runs out, or the model is too large to begin.
pub(super) fn briefly<T>(
    model: &Model,
    budget: &Budget,
    work: impl FnOnce(&mut Meter) -> Result<T, Interrupt>,
) -> Option<T> {
    let ceiling = AtomicU64::new(MOST_WORK);
    let is_small = transition_count(model) <= MOST_TRANSITIONS;
    is_small.then(|| work(&mut budget.meter().racing(0, &ceiling)).ok())?
}

/// Visits reachable tuples with their moves until `visit` has seen enough. Returns whether it
/// came to that or to the last tuple.
pub(super) fn survey(
    model: &Model,
    budget: &Budget,
    mut visit: impl FnMut(&[StateId], &[Move], &mut Meter) -> Result<bool, Interrupt>,
) -> bool {
    let walked = briefly(model, budget, |meter| {
        let (mut product, mut seen, mut moves) = (model.product(), FixedBitSet::new(), Vec::new());
        let mut pending = std::collections::VecDeque::from(product.initial(meter)?);
        while let Some(state) = pending.pop_front() {
            seen.grow(product.len());
            if !seen.put(state.index()) {
                product.moves(state, meter)?.clone_into(&mut moves);
                meter.tick(16 + moves.len())?;
                if visit(product.tuple(state), &moves, meter)? {
                    break;
                }
                pending.extend(moves.iter().map(|step| step.target));
            }
        }
        Ok(())
    });
    walked.is_some()
}
