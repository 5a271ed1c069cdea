//! An automaton without names, in flat tables: what the inclusion kernel works on.

use fixedbitset::FixedBitSet;

use super::rows::Rows;
use super::{Interrupt, Meter};

/// The label of a move that reads nothing. It sorts last.
pub(crate) const SILENT: u32 = u32::MAX;

/// Stands for a state that is not there.
pub(crate) const ABSENT: u32 = u32::MAX;

/// The labels are the symbols, numbered from zero, and then the mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alphabet {
    pub(crate) symbols: u32,
    /// Only the symbols below this are steps of the window that follows the mark.
    pub(crate) counted: u32,
    /// Whether every word holds the mark once. It adds nothing to a length.
    pub(crate) has_mark: bool,
}

impl Alphabet {
    pub(crate) fn mark(self) -> Option<u32> {
        self.has_mark.then_some(self.symbols)
    }

    pub(crate) fn labels(self) -> usize {
        self.symbols as usize + usize::from(self.has_mark)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) label: u32,
    pub(crate) target: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    /// Each row is sorted, without repeats.
    edges: Rows<Edge>,
    pub(crate) initial: Vec<u32>,
    pub(crate) accepting: FixedBitSet,
}

impl Nfa {
    /// `accepting` has a bit for each state.
    pub(crate) fn new(
        edges: impl Iterator<Item = (usize, Edge)> + Clone,
        initial: Vec<u32>,
        accepting: FixedBitSet,
    ) -> Self {
        Self::from_rows(Rows::group(accepting.len(), edges), initial, accepting)
    }

    pub(super) fn from_rows(
        edges: Rows<Edge>,
        mut initial: Vec<u32>,
        accepting: FixedBitSet,
    ) -> Self {
        initial.sort_unstable();
        initial.dedup();
        Self {
            edges: edges.normalised(),
            initial,
            accepting,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.edges.len()
    }

    /// States and edges together.
    pub(super) fn size(&self) -> usize {
        self.len() + self.edges.items().len()
    }

    #[inline]
    pub(crate) fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[state as usize]
    }

    #[inline]
    pub(crate) fn silent_targets(&self, state: u32) -> impl Iterator<Item = u32> {
        let edges = self.edges(state).iter().rev();
        edges
            .take_while(|edge| edge.label == SILENT)
            .map(|edge| edge.target)
    }

    /// Every edge, with its source.
    pub(super) fn all_edges(&self) -> impl Iterator<Item = (usize, Edge)> + Clone {
        let rows = self.edges.iter().enumerate();
        rows.flat_map(|(source, row)| row.iter().map(move |&edge| (source, edge)))
    }

    pub(super) fn has_silent_edges(&self) -> bool {
        self.edges.items().iter().any(|edge| edge.label == SILENT)
    }

    #[inline]
    pub(crate) fn accepts_in(&self, state: u32) -> bool {
        self.accepting.contains(state as usize)
    }

    /// Pays for a pass that builds an automaton of this size.
    pub(super) fn charge_copy(&self, meter: &mut Meter) -> Result<(), Interrupt> {
        meter.reserve(self.size() * size_of::<Edge>())?;
        meter.tick(self.size() * 2)
    }

    /// The automaton of the same words, read from the end.
    pub(crate) fn reversed(&self, meter: &mut Meter) -> Result<Self, Interrupt> {
        self.charge_copy(meter)?;
        let edges = self.all_edges().map(|(source, edge)| {
            let target = source as u32;
            (edge.target as usize, Edge { target, ..edge })
        });
        let initial = self.accepting.ones().map(|state| state as u32).collect();
        Ok(Self::new(
            edges,
            initial,
            bits(self.len(), self.initial.iter().copied()),
        ))
    }

    /// The states from which edges that pass `follows` lead into `goals`.
    pub(super) fn reaching(
        &self,
        mut goals: FixedBitSet,
        follows: impl Fn(Edge) -> bool + Copy,
        meter: &mut Meter,
    ) -> Result<FixedBitSet, Interrupt> {
        if goals.is_full() || goals.is_clear() {
            return Ok(goals);
        }
        self.charge_copy(meter)?;
        let edges = self.all_edges().filter(move |&(_, edge)| follows(edge));
        let edges = edges.map(|(source, edge)| (edge.target as usize, source as u32));
        let sources = Rows::group(self.len(), edges);
        let mut found: Vec<u32> = goals.ones().map(|state| state as u32).collect();
        let mut next = 0;
        while let Some(&state) = found.get(next) {
            let unseen = |&&source: &&u32| !goals.put(source as usize);
            found.extend(sources[state as usize].iter().filter(unseen));
            next += 1;
        }
        Ok(goals)
    }

    /// Drops the states that lead to no accepting one. Also gives each state's new number.
    pub(crate) fn trimmed(self, meter: &mut Meter) -> Result<(Self, Vec<u32>), Interrupt> {
        let useful = self.reaching(self.accepting.clone(), |_| true, meter)?;
        let mut numbers = vec![ABSENT; self.len()];
        for (number, state) in useful.ones().enumerate() {
            numbers[state] = number as u32;
        }
        if useful.is_full() {
            return Ok((self, numbers));
        }
        Ok((
            self.renumbered(&numbers, useful.count_ones(..), meter)?,
            numbers,
        ))
    }

    /// States that get one number are merged, and those that get [`ABSENT`] are dropped.
    pub(crate) fn renumbered(
        &self,
        numbers: &[u32],
        count: usize,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        self.charge_copy(meter)?;
        let kept = |state: usize| Some(numbers[state]).filter(|&number| number != ABSENT);
        let edges = self.all_edges().filter_map(|(source, edge)| {
            let target = kept(edge.target as usize)?;
            Some((kept(source)? as usize, Edge { target, ..edge }))
        });
        let initial = self
            .initial
            .iter()
            .filter_map(|&state| kept(state as usize));
        let accepting = bits(count, self.accepting.ones().filter_map(kept));
        Ok(Self::new(edges, initial.collect(), accepting))
    }
}

pub(crate) fn bits(len: usize, members: impl IntoIterator<Item = u32>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(len);
    members
        .into_iter()
        .for_each(|member| set.insert(member as usize));
    set
}
