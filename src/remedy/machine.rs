//! A deterministic machine that reacts to the symbols which the system shows.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Edge, Interner, Interrupt, Meter, Nfa, SymbolId, bisimulation, bits};

/// Merging states may take this much counted work. What is merged by then stays so.
const MERGING_WORK: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reaction {
    pub(crate) sees: SymbolId,
    /// The false symbols that go before it.
    pub(crate) inserts: Vec<SymbolId>,
    /// `None` where the symbol is forbidden.
    pub(crate) to: Option<usize>,
}

/// It starts in state 0. Each state's reactions are sorted, and a symbol that has none cannot come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Machine(pub(crate) Vec<Vec<Reaction>>);

impl Machine {
    /// The one that lets these symbols pass.
    pub(super) fn idle(symbols: impl IntoIterator<Item = SymbolId>) -> Self {
        let pass = |sees: SymbolId| Reaction {
            sees,
            inserts: Vec::new(),
            to: Some(0),
        };
        Self(vec![symbols.into_iter().map(pass).collect()])
    }

    /// The states that can be reached from `start`, numbered breadth first.
    pub(super) fn reached(start: usize, mut reactions: impl FnMut(usize) -> Vec<Reaction>) -> Self {
        let (mut order, mut numbers) = (vec![start], FxHashMap::from_iter([(start, 0)]));
        let mut rows = Vec::new();
        while let Some(&state) = order.get(rows.len()) {
            let mut row = reactions(state);
            for target in row.iter_mut().filter_map(|reaction| reaction.to.as_mut()) {
                *target = *numbers.entry(*target).or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            rows.push(row);
        }
        Self(rows)
    }

    pub(crate) fn reaction(&self, state: usize, symbol: SymbolId) -> Option<&Reaction> {
        let found = self.0[state].binary_search_by_key(&symbol, |reaction| reaction.sees);
        found.ok().map(|at| &self.0[state][at])
    }

    /// With its state.
    pub(crate) fn reactions(&self) -> impl Iterator<Item = (usize, &Reaction)> + Clone {
        let rows = self.0.iter().enumerate();
        rows.flat_map(|(state, row)| row.iter().map(move |reaction| (state, reaction)))
    }

    /// The usual minimisation: it lets the same observations pass, with the same insertions.
    pub(super) fn minimal(&self, meter: &mut Meter) -> Result<Self, Interrupt> {
        let mut labels = Interner::default();
        let edges = self.reactions().filter_map(|(state, reaction)| {
            let label = labels
                .intern(&[&reaction.inserts[..], &[reaction.sees]].concat())
                .0;
            Some((
                state,
                Edge {
                    label,
                    target: reaction.to? as u32,
                },
            ))
        });
        let edges: Vec<(usize, Edge)> = edges.collect();
        let nfa = Nfa::new(edges.into_iter(), vec![0], bits(self.0.len(), []));
        let classes = bisimulation([&nfa, &Nfa::default()], meter)?;
        let mut rows = vec![Vec::new(); self.0.len()];
        for (state, reaction) in self.reactions() {
            let to = reaction.to.map(|target| classes[target] as usize);
            rows[classes[state] as usize].push(Reaction {
                to,
                ..reaction.clone()
            });
        }
        Ok(Self::reached(classes[0] as usize, |class| {
            let mut row = std::mem::take(&mut rows[class]);
            row.sort_by_key(|reaction| reaction.sees);
            row.dedup();
            row
        }))
    }

    /// Merges states that never react differently to a symbol which can come in both, greedily,
    /// as in Su and Wonham's reduction of supervisors. On the system, the machine does the same.
    pub(super) fn merged(self, meter: &mut Meter) -> Result<Self, Interrupt> {
        let mut classes = Classes {
            leaders: (0..self.0.len()).collect(),
            rows: self.0,
        };
        let (mut kept, end) = (vec![0], meter.work() + MERGING_WORK);
        for state in 1..classes.rows.len() {
            for &earlier in &kept {
                if meter.work() > end
                    || classes.leader(state) != state
                    || classes.merge(earlier, state, meter)?
                {
                    break;
                }
            }
            kept.extend((classes.leader(state) == state).then_some(state));
        }
        Ok(Self::reached(0, |state| {
            let mut row = classes.rows[state].clone();
            row.iter_mut()
                .for_each(|it| it.to = it.to.map(|target| classes.leader(target)));
            row
        }))
    }

    /// Whether it reacts as `other` does, wherever that has a reaction.
    pub(super) fn extends(&self, other: &Self) -> bool {
        let (mut pending, mut found) = (vec![(0, 0)], FxHashSet::default());
        while let Some((own, theirs)) = pending.pop() {
            for wanted in &other.0[theirs] {
                let Some(given) = self
                    .reaction(own, wanted.sees)
                    .filter(|it| it.agrees(wanted))
                else {
                    return false;
                };
                pending.extend(given.to.zip(wanted.to).filter(|&pair| found.insert(pair)));
            }
        }
        true
    }
}

impl Reaction {
    fn agrees(&self, other: &Self) -> bool {
        self.inserts == other.inserts && self.to.is_some() == other.to.is_some()
    }
}

/// A class is led by its first state, whose row holds the reactions of all.
struct Classes {
    leaders: Vec<usize>,
    rows: Vec<Vec<Reaction>>,
}

impl Classes {
    fn leader(&self, mut state: usize) -> usize {
        while self.leaders[state] != state {
            state = self.leaders[state];
        }
        state
    }

    /// Merges two classes, and so their successors; or, where that cannot be, nothing.
    fn merge(&mut self, first: usize, second: usize, meter: &mut Meter) -> Result<bool, Interrupt> {
        let (mut pending, mut done) = (vec![(first, second)], Vec::new());
        while let Some((first, second)) = pending.pop() {
            let (first, second) = (self.leader(first), self.leader(second));
            let (first, second) = (first.min(second), first.max(second));
            if first == second {
                continue;
            }
            let mut row = [&self.rows[first][..], &self.rows[second]].concat();
            meter.tick(16 + 8 * row.len())?;
            row.sort_by_key(|reaction| reaction.sees);
            let mut shared = row.windows(2).filter(|pair| pair[0].sees == pair[1].sees);
            pending.extend(shared.clone().filter_map(|pair| pair[0].to.zip(pair[1].to)));
            if !shared.all(|pair| pair[0].agrees(&pair[1])) {
                for (first, second, row) in done.into_iter().rev() {
                    (self.leaders[second], self.rows[first]) = (second, row);
                }
                return Ok(false);
            }
            row.dedup_by_key(|reaction| reaction.sees);
            self.leaders[second] = first;
            done.push((first, second, std::mem::replace(&mut self.rows[first], row)));
        }
        Ok(true)
    }
}
