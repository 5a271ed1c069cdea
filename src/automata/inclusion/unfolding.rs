//! Turns an automaton that is given by rules into tables, one depth at a time, so that a short
//! counterexample is found without the rest of a huge product.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::automata::nfa::{ABSENT, Edge, Nfa};
use crate::automata::rows::Rows;
use crate::automata::{Interrupt, Meter, StateId};

/// A state of the system, and what the rules remember of the run that led there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) state: StateId,
    pub(crate) tag: u32,
}

pub(crate) trait Rules {
    fn initial(&mut self, meter: &mut Meter) -> Result<Vec<Place>, Interrupt>;

    /// Reports the label and target of each edge out of `place`, and tells whether it accepts.
    fn expand(
        &mut self,
        place: Place,
        edge: impl FnMut(u32, Place),
        meter: &mut Meter,
    ) -> Result<bool, Interrupt>;
}

#[derive(Debug)]
pub(super) struct Unfolding<R> {
    rules: R,
    /// Only labels below this add to the depth.
    symbols: u32,
    numbers: Numbering,
    initial: Vec<u32>,
    edges: Vec<Edge>,
    rows: Vec<Range<usize>>,
    expanded: FixedBitSet,
    accepting: FixedBitSet,
    /// The states of the depth in hand, and how many of them are done.
    level: (Vec<u32>, usize),
    frontier: Vec<u32>,
    depth: usize,
}

impl<R: Rules> Unfolding<R> {
    pub(crate) fn new(rules: R, symbols: u32) -> Self {
        Self {
            rules,
            symbols,
            numbers: Numbering::default(),
            initial: Vec::new(),
            edges: Vec::new(),
            rows: Vec::new(),
            expanded: FixedBitSet::new(),
            accepting: FixedBitSet::new(),
            level: (Vec::new(), 0),
            frontier: Vec::new(),
            depth: 0,
        }
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.level.0.is_empty()
    }

    /// The tables are right for every word with fewer symbols than this.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.places.len()
    }

    /// Expands the places that `depth` symbols reach. After an interrupt it goes on where it was.
    pub(crate) fn deepen(&mut self, meter: &mut Meter) -> Result<(), Interrupt> {
        if self.depth == 0 && self.initial.is_empty() {
            let places = self.rules.initial(meter)?.into_iter();
            self.initial = places.map(|place| self.numbers.number(place)).collect();
            self.level.0.clone_from(&self.initial);
        }
        while let Some(&state) = self.level.0.get(self.level.1) {
            if !self.expanded.contains(state as usize) {
                self.expand(state as usize, meter)?;
                let edges = &self.edges[self.rows[state as usize].clone()];
                for edge in edges
                    .iter()
                    .filter(|it| !self.expanded.contains(it.target as usize))
                {
                    match edge.label < self.symbols {
                        true => self.frontier.push(edge.target),
                        false => self.level.0.push(edge.target),
                    }
                }
                meter.tick(4 + 2 * edges.len())?;
            }
            self.level.1 += 1;
        }
        self.level = (std::mem::take(&mut self.frontier), 0);
        self.depth += 1;
        Ok(())
    }

    fn expand(&mut self, state: usize, meter: &mut Meter) -> Result<(), Interrupt> {
        let (start, place) = (self.edges.len(), self.numbers.places[state]);
        let add = |label: u32, target: Place| {
            let target = self.numbers.number(target);
            self.edges.push(Edge { label, target });
        };
        if self.rules.expand(place, add, meter)? {
            self.accepting.grow_and_insert(state);
        }
        self.expanded.grow_and_insert(state);
        self.rows.resize(self.len(), 0..0);
        self.rows[state] = start..self.edges.len();
        Ok(())
    }

    pub(super) fn tables(&self, meter: &mut Meter) -> Result<Nfa, Interrupt> {
        meter.reserve((self.edges.len() + self.len()) * size_of::<Edge>())?;
        let mut rows = Rows::with_capacity(self.len(), self.edges.len());
        for state in 0..self.len() {
            let row = self.rows.get(state).cloned().unwrap_or_default();
            meter.tick(1 + row.len())?;
            rows.push(self.edges[row].iter().copied());
        }
        let mut accepting = self.accepting.clone();
        accepting.grow(self.len());
        Ok(Nfa::from_rows(rows, self.initial.clone(), accepting))
    }

    /// For each state here, the state of `other` at the same place.
    pub(super) fn twins_in(&self, other: &Self) -> Vec<u32> {
        let places = self.numbers.places.iter();
        places.map(|&place| other.numbers.get(place)).collect()
    }
}

/// Most rules use a few tags, or one state of the system: those places need no hashing.
#[derive(Debug, Default)]
struct Numbering {
    places: Vec<Place>,
    tables: [Vec<u32>; DENSE_TAGS + 1],
    others: FxHashMap<Place, u32>,
}

const DENSE_TAGS: usize = 4;

impl Numbering {
    fn slot(place: Place) -> Option<(usize, usize)> {
        match (place.state.index(), place.tag as usize) {
            (state, tag @ ..DENSE_TAGS) => Some((tag, state)),
            (0, tag) => Some((DENSE_TAGS, tag)),
            _ => None,
        }
    }

    #[inline]
    fn number(&mut self, place: Place) -> u32 {
        let number = match Self::slot(place) {
            Some((table, at)) => {
                let table = &mut self.tables[table];
                if at >= table.len() {
                    table.resize(at + 64, ABSENT);
                }
                &mut table[at]
            }
            None => self.others.entry(place).or_insert(ABSENT),
        };
        if *number == ABSENT {
            *number = self.places.len() as u32;
            self.places.push(place);
        }
        *number
    }

    fn get(&self, place: Place) -> u32 {
        let number = match Self::slot(place) {
            Some((table, at)) => self.tables[table].get(at),
            None => self.others.get(&place),
        };
        number.copied().unwrap_or(ABSENT)
    }
}
