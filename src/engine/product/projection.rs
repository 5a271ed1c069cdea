//! What the intruder knows of a few slots, where its estimates are too large to list.

use std::ops::Range;

use super::subject::Subject;
use crate::automata::{Diagrams, Interrupt, Meter, Predicate, Set, StateId, SymbolId, bits};
use crate::model::{Goal, Model, Network, Role};
use crate::proof::Beliefs;

/// The values that the slots may have together. Such states are secret if all are, and non-secret
/// if one is.
pub(crate) type Projected = Vec<(Vec<StateId>, Role)>;

/// Exact estimates along an observation that some run shows. A moment counts the symbols seen.
pub(crate) struct Projection<'p> {
    observation: &'p [SymbolId],
    beliefs: Beliefs,
    /// For each slot, each value with the states that have it.
    values: Vec<Vec<(StateId, Set)>>,
    not_secret: Set,
    /// For each moment, the states before any silent move.
    entries: Vec<Set>,
}

impl<'p> Projection<'p> {
    /// `None` unless the goal's secret speaks of all `slots`.
    pub(crate) fn read<T: Send>(
        (model, goal): (&Model, Goal),
        observation: &'p [SymbolId],
        slots: &[usize],
        meter: &mut Meter,
        read: impl FnOnce(&mut Self, &mut Meter) -> Result<T, Interrupt> + Send,
    ) -> Result<Option<T>, Interrupt> {
        let Some(subject) = Subject::of(model, goal, meter)? else {
            return Ok(None);
        };
        let network = subject.network.ordered(subject.order());
        let roles = network.role_parts();
        let part_of = |&slot: &usize| {
            roles
                .iter()
                .copied()
                .find(|&it| network.parts[it].slot == slot)
        };
        let Some(parts) = slots.iter().map(part_of).collect::<Option<Vec<usize>>>() else {
            return Ok(None);
        };
        Diagrams::with_stack(network.parts.len(), || {
            read(&mut Self::new(&network, observation, &parts, meter)?, meter).map(Some)
        })
    }

    fn new(
        network: &Network,
        observation: &'p [SymbolId],
        parts: &[usize],
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let (mut beliefs, sizes) = (Beliefs::new(network, meter)?, network.sizes());
        let mut values = vec![Vec::new(); parts.len()];
        for (&part, values) in parts.iter().zip(&mut values) {
            for (number, &state) in network.parts[part].states.iter().enumerate() {
                let has_it = Predicate::In(part, bits(sizes[part], [number as u32]));
                values.push((state, beliefs.diagrams.satisfying(&has_it, &sizes, meter)?));
            }
        }
        let not_secret = network.secret.clone().negated();
        let mut projection = Self {
            not_secret: beliefs.diagrams.satisfying(&not_secret, &sizes, meter)?,
            entries: vec![beliefs.sides[0].initial],
            observation,
            beliefs,
            values,
        };
        for at in 0..observation.len() {
            let entry = projection.follow(projection.entries[at], at..at + 1, Set::ALL, meter)?;
            projection.entries.push(entry);
        }
        Ok(projection)
    }

    pub(crate) fn current(&mut self, at: usize, meter: &mut Meter) -> Result<Projected, Interrupt> {
        let states = self.closed(self.entries[at], Set::ALL, meter)?;
        self.project(states, at..at, meter)
    }

    /// Judged by the whole observation.
    pub(crate) fn hindsight(
        &mut self,
        at: usize,
        meter: &mut Meter,
    ) -> Result<Projected, Interrupt> {
        let states = self.closed(self.entries[at], Set::ALL, meter)?;
        self.project(states, at..self.observation.len(), meter)
    }

    /// Where the system may have started.
    pub(crate) fn starts(&mut self, at: usize, meter: &mut Meter) -> Result<Projected, Interrupt> {
        self.project(self.entries[0], 0..at, meter)
    }

    /// Where the runs are that have met no secret since the moment `first`.
    pub(crate) fn avoiding(
        &mut self,
        first: usize,
        at: usize,
        meter: &mut Meter,
    ) -> Result<Projected, Interrupt> {
        let entry = self.follow(self.entries[first], first..at, self.not_secret, meter)?;
        let states = self.closed(entry, self.not_secret, meter)?;
        self.project(states, at..at, meter)
    }

    fn closed(&mut self, states: Set, within: Set, meter: &mut Meter) -> Result<Set, Interrupt> {
        let Beliefs {
            diagrams, sides, ..
        } = &mut self.beliefs;
        let inside = diagrams.intersection(states, within, meter)?;
        diagrams.closure(inside, sides[0].silent, within, meter)
    }

    fn follow(
        &mut self,
        states: Set,
        mut symbols: Range<usize>,
        within: Set,
        meter: &mut Meter,
    ) -> Result<Set, Interrupt> {
        symbols.try_fold(states, |states, at| {
            let closed = self.closed(states, within, meter)?;
            let letter = self.beliefs.sides[0].letters[self.observation[at].index()];
            self.beliefs.diagrams.image(closed, letter, meter)
        })
    }

    /// Those of `states` that can go on to show `symbols`.
    fn project(
        &mut self,
        states: Set,
        symbols: Range<usize>,
        meter: &mut Meter,
    ) -> Result<Projected, Interrupt> {
        let mut pieces = vec![(Vec::new(), states)];
        for values in &self.values {
            for (tuple, states) in std::mem::take(&mut pieces) {
                for &(value, holders) in values {
                    meter.tick(16)?;
                    let piece = self.beliefs.diagrams.intersection(states, holders, meter)?;
                    pieces.extend(
                        (piece != Set::EMPTY).then(|| ([&tuple[..], &[value]].concat(), piece)),
                    );
                }
            }
        }
        let mut projected = Vec::new();
        for (tuple, piece) in pieces {
            let filters = [Set::ALL, self.not_secret, self.beliefs.sides[1].chosen];
            let [any, not_secret, nonsecret] = filters.map(|filter| {
                let states = self.beliefs.diagrams.intersection(piece, filter, meter)?;
                Ok::<bool, Interrupt>(
                    self.follow(states, symbols.clone(), Set::ALL, meter)? != Set::EMPTY,
                )
            });
            let role = Role {
                secret: !not_secret?,
                nonsecret: nonsecret?,
            };
            projected.extend(any?.then_some((tuple, role)));
        }
        Ok(projected)
    }
}
