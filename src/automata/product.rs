//! The synchronous product of automata, explored one state at a time.

use std::ops::Range;
use std::sync::Arc;

use super::interner::Interner;
use super::rows::Rows;
use super::steps::Steps;
use super::{Automaton, EventId, Interrupt, Meter, StateId, Variable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Move {
    pub(crate) event: EventId,
    pub(crate) target: StateId,
}

/// What clones of a product share.
#[derive(Debug)]
enum Parts {
    /// One automaton with no variable or guard is its own product. A state is its own tuple.
    Single {
        moves: Rows<Move>,
        initial: Vec<StateId>,
        states: Vec<StateId>,
    },
    Many(Steps),
}

/// States are numbered as they are found, except that a product of one plain automaton keeps that
/// automaton's numbers. The product of none has one state, which can do anything.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    parts: Arc<Parts>,
    tuples: Interner<StateId>,
    expanded: Vec<Option<Range<usize>>>,
    moves: Vec<Move>,
    state_limit: usize,
}

impl Product {
    pub(crate) fn new(automata: &[Automaton], variables: &[Variable], events: usize) -> Self {
        let parts = match automata {
            [only] if variables.is_empty() && only.clauses.is_empty() => Parts::Single {
                moves: index_moves(only),
                initial: only.initial.clone(),
                states: (0..only.states.len()).map(StateId::new).collect(),
            },
            _ => Parts::Many(Steps::new(automata, variables, events)),
        };
        Self {
            parts: Arc::new(parts),
            tuples: Interner::default(),
            expanded: Vec::new(),
            moves: Vec::new(),
            state_limit: u32::MAX as usize / 4,
        }
    }

    /// Finding more than `state_limit` tuples fails as [`Interrupt::Memory`], on every run alike.
    pub(crate) fn with_state_limit(self, state_limit: usize) -> Self {
        Self {
            state_limit,
            ..self
        }
    }

    /// The number of states found so far.
    pub(crate) fn len(&self) -> usize {
        match &*self.parts {
            Parts::Single { states, .. } => states.len(),
            Parts::Many(_) => self.tuples.len(),
        }
    }

    /// The state of each automaton, and then the slot of each variable.
    #[inline]
    pub(crate) fn tuple(&self, state: StateId) -> &[StateId] {
        match &*self.parts {
            Parts::Single { states, .. } => std::slice::from_ref(&states[state.index()]),
            Parts::Many(_) => &self.tuples[state.index()],
        }
    }

    /// The state with this tuple.
    pub(crate) fn state(&mut self, tuple: &[StateId]) -> Result<StateId, Interrupt> {
        if let Parts::Single { .. } = *self.parts {
            return Ok(tuple[0]);
        }
        let (id, new) = self.tuples.intern(tuple);
        if new {
            self.expanded.push(None);
        }
        if id as usize >= self.state_limit {
            return Err(Interrupt::Memory);
        }
        Ok(StateId(id))
    }

    pub(crate) fn initial(&mut self, meter: &mut Meter) -> Result<Vec<StateId>, Interrupt> {
        let mut states = Vec::new();
        match &*Arc::clone(&self.parts) {
            Parts::Single { initial, .. } => {
                meter.tick(2 * initial.len())?;
                states.clone_from(initial);
            }
            Parts::Many(steps) => steps.for_each_initial(meter, |tuple| {
                states.push(self.state(tuple)?);
                Ok(())
            })?,
        }
        Ok(states)
    }

    /// The moves out of a state, sorted and without repeats.
    #[inline]
    pub(crate) fn moves(
        &mut self,
        state: StateId,
        meter: &mut Meter,
    ) -> Result<&[Move], Interrupt> {
        if self
            .expanded
            .get(state.index())
            .is_some_and(Option::is_none)
        {
            self.expand(state, meter)?;
        }
        let moves = match &*self.parts {
            Parts::Single { moves, .. } => &moves[state.index()],
            Parts::Many(_) => &self.moves[self.expanded[state.index()].clone().unwrap_or_default()],
        };
        meter.tick(moves.len() + 1)?;
        Ok(moves)
    }

    /// The states that can be reached, nearest first.
    pub(crate) fn reachable(&mut self, meter: &mut Meter) -> Result<Vec<StateId>, Interrupt> {
        let mut order = self.initial(meter)?;
        let mut found = fixedbitset::FixedBitSet::new();
        order
            .iter()
            .for_each(|state| found.grow_and_insert(state.index()));
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            for step in self.moves(state, meter)? {
                if !found.contains(step.target.index()) {
                    found.grow_and_insert(step.target.index());
                    order.push(step.target);
                }
            }
            next += 1;
        }
        Ok(order)
    }

    fn expand(&mut self, state: StateId, meter: &mut Meter) -> Result<(), Interrupt> {
        let Parts::Many(steps) = &*Arc::clone(&self.parts) else {
            return Ok(());
        };
        let (source, mut found) = (self.tuple(state).to_vec(), Vec::new());
        steps.for_each_step(&source, meter, |event, target| {
            let target = self.state(target)?;
            found.push(Move { event, target });
            Ok(())
        })?;
        found.sort_unstable();
        found.dedup();
        self.expanded[state.index()] = Some(self.moves.len()..self.moves.len() + found.len());
        self.moves.extend(found);
        Ok(())
    }
}

fn index_moves(automaton: &Automaton) -> Rows<Move> {
    let moves = automaton.transitions.iter().map(|transition| {
        let (event, target) = (transition.event, transition.target);
        (transition.source.index(), Move { event, target })
    });
    Rows::group(automaton.states.len(), moves).normalised()
}

/// The part of a sorted list of moves that is on one event.
pub(crate) fn moves_on(moves: &[Move], event: EventId) -> &[Move] {
    let rest = &moves[moves.partition_point(|step| step.event < event)..];
    &rest[..rest.partition_point(|step| step.event == event)]
}
