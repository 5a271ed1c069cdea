//! Checks an invariant: that every word of the left automaton is one of the right.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::format::{Fault, is_sorted_below, require};
use super::sides::Sides;
use crate::automata::{Edge, Interrupt, Invariant, Meter, Nfa, Pair, SILENT, bits};

pub(super) fn check(sides: &Sides, invariant: &Invariant, meter: &mut Meter) -> Result<(), Fault> {
    let mut automata = sides.automata.each_ref().map(Cow::Borrowed);
    for (side, nfa) in automata.iter_mut().enumerate() {
        if invariant.backward {
            *nfa = Cow::Owned(nfa.reversed(meter)?);
        }
        if invariant.skips_silent {
            *nfa = Cow::Owned(without_silent_edges(nfa, meter)?);
        }
        if let Some(classes) = &invariant.classes {
            *nfa = Cow::Owned(merged(nfa, &classes[side], meter)?);
        }
    }
    let [left, right] = &automata;
    check_simulation(left, right, &invariant.left_simulators, meter)?;
    check_simulation(right, right, &invariant.right_simulators, meter)?;
    let mut pairs = Pairs::new(left, right, invariant)?;
    let first_clock = u32::from(invariant.backward && sides.window.is_some());
    pairs.reach(right.initial.iter().copied(), meter)?;
    require!(
        pairs.hold(left.initial.iter().copied(), first_clock, meter)?,
        "invariant: it does not hold at the start"
    );
    for (number, Pair { states, set, clock }) in (1..).zip(&invariant.pairs) {
        let mut edges: Vec<Edge> = states
            .iter()
            .flat_map(|&state| left.edges(state))
            .copied()
            .collect();
        edges.sort_unstable();
        edges.dedup();
        meter.tick(4 * edges.len() + set.len())?;
        require!(
            !states.iter().any(|&state| left.accepts_in(state))
                || set.iter().any(|&state| right.accepts_in(state)),
            "invariant: pair {number} has a secret run and no cover"
        );
        for alike in edges.chunk_by(|a, b| a.label == b.label) {
            let label = alike[0].label;
            let clock = match sides.window {
                None => 0,
                Some(_) if Some(label) == sides.alphabet.mark() => u32::from(!invariant.backward),
                Some(_) if *clock == 0 || label >= sides.alphabet.counted => *clock,
                Some(k) if u64::from(*clock) > k => continue,
                Some(_) => clock.saturating_add(1),
            };
            match label {
                SILENT => pairs.reach(set.iter().copied(), meter)?,
                _ => pairs.reach(
                    set.iter().flat_map(|&state| targets(right, state, label)),
                    meter,
                )?,
            }
            require!(
                pairs.hold(alike.iter().map(|edge| edge.target), clock, meter)?,
                "invariant: a step leads out of it from pair {number}"
            );
        }
    }
    Ok(())
}

fn targets(nfa: &Nfa, state: u32, label: u32) -> impl Iterator<Item = u32> {
    let edges = nfa.edges(state);
    let rest = edges[edges.partition_point(|edge| edge.label < label)..].iter();
    rest.take_while(move |edge| edge.label == label)
        .map(|edge| edge.target)
}

fn without_silent_edges(nfa: &Nfa, meter: &mut Meter) -> Result<Nfa, Interrupt> {
    let (mut edges, mut accepting) = (Vec::new(), FixedBitSet::with_capacity(nfa.len()));
    let mut seen_from = vec![usize::MAX; nfa.len()];
    for source in 0..nfa.len() {
        let mut pending = vec![source as u32];
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut seen_from[state as usize], source) != source {
                meter.tick(4 + nfa.edges(state).len())?;
                pending.extend(nfa.silent_targets(state));
                edges.extend(
                    nfa.edges(state)
                        .iter()
                        .filter(|it| it.label != SILENT)
                        .map(|&edge| (source, edge)),
                );
                accepting.extend(nfa.accepts_in(state).then_some(source));
            }
        }
    }
    Ok(Nfa::new(edges.into_iter(), nfa.initial.clone(), accepting))
}

/// Each state must have all the edges of its class, so that merging adds no word.
fn merged(nfa: &Nfa, classes: &[u32], meter: &mut Meter) -> Result<Nfa, Fault> {
    let count = classes.iter().max().map_or(0, |&last| last as usize + 1);
    require!(
        classes.len() == nfa.len() && count <= nfa.len(),
        "invariant: its classes are for other states"
    );
    let (merged, mut edges) = (nfa.renumbered(classes, count, meter)?, Vec::new());
    for (state, &class) in (0..).zip(classes) {
        edges.clear();
        edges.extend(
            nfa.edges(state)
                .iter()
                .map(|edge| (edge.label, classes[edge.target as usize])),
        );
        edges.sort_unstable();
        edges.dedup();
        require!(
            edges.len() == merged.edges(class).len()
                && nfa.accepts_in(state) == merged.accepts_in(class),
            "invariant: state {state} does not behave as its class does"
        );
    }
    Ok(merged)
}

fn check_simulation(
    lower: &Nfa,
    upper: &Nfa,
    simulators: &[Vec<u32>],
    meter: &mut Meter,
) -> Result<(), Fault> {
    require!(
        simulators.len() <= lower.len()
            && simulators
                .iter()
                .all(|row| is_sorted_below(row, upper.len() as u32)),
        "invariant: its simulation is for other states"
    );
    let mut is_above = FixedBitSet::with_capacity(upper.len());
    for (state, row) in (0..).zip(simulators).filter(|it| !it.1.is_empty()) {
        let mut holds =
            !lower.accepts_in(state) || row.iter().all(|&above| upper.accepts_in(above));
        for edge in lower.edges(state) {
            let later = simulators
                .get(edge.target as usize)
                .map_or(&[][..], Vec::as_slice);
            meter.tick(2 * later.len() + 4 * row.len())?;
            later
                .iter()
                .for_each(|&above| is_above.insert(above as usize));
            holds &= row
                .iter()
                .all(|&above| targets(upper, above, edge.label).any(|it| is_above[it as usize]));
            later
                .iter()
                .for_each(|&above| is_above.remove(above as usize));
        }
        require!(
            holds,
            "invariant: state {state} is not simulated as it says"
        );
    }
    Ok(())
}

/// The pairs of an invariant, held against one set of right states at a time.
struct Pairs<'i> {
    right: &'i Nfa,
    left_simulators: &'i [Vec<u32>],
    /// For each right state, those that it simulates.
    simulated: Vec<Vec<u32>>,
    by_state: Vec<Vec<&'i Pair>>,
    by_sum: FxHashMap<(u32, u64), &'i Pair>,
    members: Vec<u32>,
    is_member: FixedBitSet,
}

/// Equal sets have equal sums, in any order.
fn sum(set: &[u32]) -> u64 {
    let mixed = |&state: &u32| {
        (u64::from(state) + 1)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
            .wrapping_pow(3)
    };
    set.iter().map(mixed).fold(0, u64::wrapping_add)
}

impl<'i> Pairs<'i> {
    fn new(left: &Nfa, right: &'i Nfa, invariant: &'i Invariant) -> Result<Self, Fault> {
        let (mut by_state, mut by_sum) = (vec![Vec::new(); left.len()], FxHashMap::default());
        for (number, pair) in (1..).zip(&invariant.pairs) {
            require!(
                pair.states
                    .iter()
                    .all(|&state| (state as usize) < left.len())
                    && is_sorted_below(&pair.set, right.len() as u32),
                "invariant: pair {number} is for other states"
            );
            let sum = sum(&pair.set);
            for &state in &pair.states {
                by_state[state as usize].push(pair);
                by_sum.insert((state, sum), pair);
            }
        }
        let mut simulated = vec![Vec::new(); right.len()];
        for (state, row) in (0..).zip(&invariant.right_simulators) {
            row.iter()
                .for_each(|&above| simulated[above as usize].push(state));
        }
        let (left_simulators, is_member) = (&invariant.left_simulators[..], bits(right.len(), []));
        Ok(Self {
            right,
            left_simulators,
            simulated,
            by_state,
            by_sum,
            members: Vec::new(),
            is_member,
        })
    }

    /// Takes up `states`, with all that they reach silently or simulate: those add no word.
    fn reach(
        &mut self,
        states: impl Iterator<Item = u32>,
        meter: &mut Meter,
    ) -> Result<(), Interrupt> {
        let Self {
            members, is_member, ..
        } = self;
        members
            .drain(..)
            .for_each(|state| is_member.remove(state as usize));
        members.extend(states.filter(|&state| !is_member.put(state as usize)));
        let mut next = 0;
        while let Some(&state) = members.get(next) {
            members.extend(
                self.right
                    .silent_targets(state)
                    .filter(|&it| !is_member.put(it as usize)),
            );
            next += 1;
        }
        for at in 0..members.len() {
            let simulated = &self.simulated[members[at] as usize];
            meter.tick(8 + simulated.len())?;
            members.extend(simulated.iter().filter(|&&it| !is_member.put(it as usize)));
        }
        Ok(())
    }

    /// Whether the invariant says of each of the left `states` that the set in hand has its words.
    fn hold(
        &self,
        states: impl Iterator<Item = u32>,
        clock: u32,
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let (has, sum) = (
            |&state: &u32| self.is_member[state as usize],
            sum(&self.members),
        );
        // Many states share a pair, and only a set that nearly fits takes long to compare.
        const COMPARED_AFRESH: usize = 16;
        let mut fits = FxHashMap::default();
        let mut subsumes = |pair: &&Pair| {
            let (first, rest) = pair.set.split_at(pair.set.len().min(COMPARED_AFRESH));
            pair.clock <= clock
                && pair.set.len() <= self.members.len()
                && first.iter().all(has)
                && (rest.is_empty()
                    || *(fits.entry(std::ptr::from_ref(*pair)))
                        .or_insert_with(|| rest.iter().all(has)))
        };
        for state in states {
            let simulators = self
                .left_simulators
                .get(state as usize)
                .map_or(&[][..], Vec::as_slice);
            meter.tick(8 + simulators.len())?;
            if simulators.iter().any(has)
                || self.by_sum.get(&(state, sum)).is_some_and(&mut subsumes)
            {
                continue;
            }
            meter.tick(2 * self.by_state[state as usize].len())?;
            if !self.by_state[state as usize].iter().any(&mut subsumes) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
