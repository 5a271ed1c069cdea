//! What a check that holds does not promise.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::walk;
use crate::automata::{Budget, Interrupt, Meter, SymbolId};
use crate::model::{Check, Model, Notion, Roles};
use crate::report;

const MOST_WORK: u64 = 50_000;
/// Indexing more would take longer than the search.
const MOST_TRANSITIONS: usize = 20_000;

/// For a check that holds. `inso` reads as "nobody learns that it ever happened", yet it holds where
/// each moment has its own cover. If a short search finds such a case, this is a sentence on it.
pub(crate) fn caveat(model: &Model, check: &Check, budget: &Budget) -> Option<String> {
    let transitions = model.automata.iter().map(|it| it.transitions.len());
    let applies = matches!(check.notion, Notion::Inso | Notion::KsoMax)
        && !check.strong
        && !model.checks.iter().any(|check| check.strong)
        && model.nonsecret.states.is_none()
        && transitions.sum::<usize>() <= MOST_TRANSITIONS;
    let search = || walk::at_most(MOST_WORK, budget, |meter| strong_leak(model, check, meter));
    let observation = applies.then(search)?.ok()??;
    Some(report::caveat(model, check, &observation))
}

/// A shortest observation that only runs through a secret state show.
fn strong_leak(
    model: &Model,
    check: &Check,
    meter: &mut Meter,
) -> Result<Option<Vec<SymbolId>>, Interrupt> {
    let (mut observer, roles) = (
        model.observer(check.intruder),
        Roles::new(model, check.secret),
    );
    let initial = observer.product.initial(meter)?;
    let start = (
        observer.start(meter)?,
        walk::avoiding(&mut observer, &roles, initial, meter)?,
    );
    let (mut pending, mut seen) = (VecDeque::from([(start, Vec::new())]), FxHashSet::default());
    while let Some(((all, open), observation)) = pending.pop_front() {
        if open.is_empty() {
            return Ok((!all.is_empty()).then_some(observation));
        }
        for symbol in observer.next_symbols(&all, meter)? {
            meter.tick(32 + observation.len())?;
            let moved = walk::targets(&mut observer, &open, Some(symbol), meter)?;
            let next = (
                observer.after(&all, symbol, meter)?,
                walk::avoiding(&mut observer, &roles, moved, meter)?,
            );
            if seen.insert(next.clone()) {
                pending.push_back((next, [&observation[..], &[symbol]].concat()));
            }
        }
    }
    Ok(None)
}
