//! What one event does to one automaton.

use std::sync::Arc;

/// Pairs of a source and a target, sorted and without repeats. A clone is cheap.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Effect(Arc<[(u32, u32)]>);

impl Effect {
    pub(crate) fn moves(&self) -> &[(u32, u32)] {
        &self.0
    }

    #[inline]
    pub(crate) fn targets(&self, source: u32) -> impl Iterator<Item = u32> + Clone {
        let rest = self.0[self.0.partition_point(|step| step.0 < source)..].iter();
        rest.take_while(move |step| step.0 == source)
            .map(|step| step.1)
    }

    pub(crate) fn reversed(&self) -> Self {
        self.0.iter().map(|&(from, to)| (to, from)).collect()
    }
}

impl FromIterator<(u32, u32)> for Effect {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(moves: I) -> Self {
        let mut moves: Vec<(u32, u32)> = moves.into_iter().collect();
        moves.sort_unstable();
        moves.dedup();
        Self(moves.into())
    }
}
