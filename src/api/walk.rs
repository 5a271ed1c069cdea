//! Plain walks over a system, for what is shown beside a verdict.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicU64;

use crate::automata::{Budget, Estimate, Interrupt, Meter, Observer, StateId, SymbolId};
use crate::model::Roles;
use crate::report::LeftOut;

/// Effort is counted in work and not in time, so that a report is the same on every run.
pub(super) fn at_most<T>(
    most_work: u64,
    budget: &Budget,
    work: impl FnOnce(&mut Meter) -> Result<T, Interrupt>,
) -> Result<T, LeftOut> {
    let ceiling = AtomicU64::new(most_work);
    let mut meter = budget.meter().racing(0, &ceiling);
    // A product that passes its limit of states reports a lack of memory.
    work(&mut meter).map_err(|interrupt| {
        match meter.work() > most_work || interrupt == Interrupt::Memory {
            true => LeftOut::TooLarge,
            false => interrupt.into(),
        }
    })
}

/// Where one move that shows `symbol` leads.
pub(super) fn targets(
    observer: &mut Observer,
    sources: &[StateId],
    symbol: Option<SymbolId>,
    meter: &mut Meter,
) -> Result<Vec<StateId>, Interrupt> {
    let mut targets = Vec::new();
    for &source in sources {
        let moves = observer.product.moves(source, meter)?.iter();
        let showing = moves.filter(|step| observer.view.symbol(step.event) == symbol);
        targets.extend(showing.map(|step| step.target));
    }
    Ok(targets)
}

/// Where silent moves lead from `states` without meeting a secret state.
pub(super) fn avoiding(
    observer: &mut Observer,
    roles: &Roles,
    mut states: Vec<StateId>,
    meter: &mut Meter,
) -> Result<Estimate, Interrupt> {
    let mut reached = BTreeSet::new();
    while let Some(state) = states.pop() {
        if !roles.of(observer.product.tuple(state)).secret && reached.insert(state) {
            states.extend(targets(observer, &[state], None, meter)?);
        }
    }
    Ok(reached.into_iter().collect())
}
