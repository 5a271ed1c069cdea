//! Where a part may start in many states, as a variable for "who it was" does, a few of them are
//! most often all that the covers need.

use rustc_hash::FxHashSet;

use crate::model::Network;
use crate::proof::{Starts, needless_starts};

/// The initial states to drop from the neighbourhood's network `local`: of those from which no run
/// is secret, all but one of each kind that the actions within the neighbourhood tell apart.
/// `parts` are those of `whole` that it has.
pub(super) fn spare_starts(
    whole: &Network,
    parts: &[usize],
    local: &Network,
    least: usize,
) -> Vec<Starts> {
    let is_inside = |part: usize| parts.binary_search(&part).is_ok();
    let crowded = (0..parts.len()).filter(|&at| local.parts[at].initial.len() >= least);
    let spare = crowded.map(|at| {
        let within = whole
            .actions
            .iter()
            .filter(|action| action.touches.iter().all(|it| is_inside(it.part)));
        let touches = Vec::from_iter(
            within
                .flat_map(|it| &it.touches)
                .filter(|it| it.part == parts[at]),
        );
        let (mut kinds, mut states) = (FxHashSet::default(), needless_starts(local, at));
        states.retain(|&state| {
            let kind = touches
                .iter()
                .map(|&&touch| whole.effect(touch).targets(state).next().is_some());
            !kinds.insert(Vec::from_iter(kind))
        });
        Starts { part: at, states }
    });
    spare.filter(|it| !it.states.is_empty()).collect()
}
