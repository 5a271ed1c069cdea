//! What an intruder knows along one observation.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Estimate, Interrupt, Meter, Observer, StateId, SymbolId};

/// Entry `i` of each list is for the moment after `i` symbols. The states are those of the
/// observer's product. Where no run shows the whole observation, the lists stop before its first
/// impossible symbol, and hindsight is from there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Estimates {
    /// Where the system may be, judged by what has been seen so far.
    pub(crate) current: Vec<Estimate>,
    /// Where it may have been, judged by the whole observation.
    pub(crate) hindsight: Vec<Estimate>,
    /// Where it may have started, judged by the whole observation.
    pub(crate) initial: Estimate,
    /// The index of the first symbol that no run shows.
    pub(crate) impossible_at: Option<usize>,
}

impl Estimates {
    pub(crate) fn along(
        observer: &mut Observer,
        observation: &[SymbolId],
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let mut current = vec![observer.start(meter)?];
        let mut impossible_at = None;
        for (at, &symbol) in observation.iter().enumerate() {
            let next = observer.after(&current[at], symbol, meter)?;
            if next.is_empty() {
                impossible_at = Some(at);
                break;
            }
            current.push(next);
        }
        let mut hindsight = current.clone();
        for at in (0..current.len() - 1).rev() {
            let later = &hindsight[at + 1];
            hindsight[at] = leading_to(observer, &current[at], observation[at], later, meter)?;
        }
        let mut initial = observer.product.initial(meter)?;
        initial.retain(|state| hindsight[0].binary_search(state).is_ok());
        initial.sort_unstable();
        Ok(Self {
            current,
            hindsight,
            initial,
            impossible_at,
        })
    }
}

/// The states of `estimate` from which silent moves and then `symbol` lead into `later`.
fn leading_to(
    observer: &mut Observer,
    estimate: &[StateId],
    symbol: SymbolId,
    later: &[StateId],
    meter: &mut Meter,
) -> Result<Estimate, Interrupt> {
    let mut silent_sources = FxHashMap::<StateId, Vec<StateId>>::default();
    let mut pending = Vec::new();
    for &state in estimate {
        for step in observer.product.moves(state, meter)? {
            match observer.view.symbol(step.event) {
                None => silent_sources.entry(step.target).or_default().push(state),
                Some(seen) if seen == symbol && later.binary_search(&step.target).is_ok() => {
                    pending.push(state);
                }
                Some(_) => {}
            }
        }
    }
    let mut kept = FxHashSet::default();
    while let Some(state) = pending.pop() {
        if kept.insert(state) {
            pending.extend(silent_sources.get(&state).into_iter().flatten());
        }
    }
    let states = estimate.iter().copied();
    Ok(states.filter(|state| kept.contains(state)).collect())
}
