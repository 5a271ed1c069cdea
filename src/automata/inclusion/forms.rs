//! The reversed and reduced forms of an inclusion, each made once and shared by all searches.

use std::sync::{Arc, Mutex, PoisonError};

use super::sides::Sides;
use super::strategy::{Direction, Reduction};
use crate::automata::{Alphabet, Interrupt, Meter};

#[derive(Clone, Debug)]
struct Made {
    sides: Option<Arc<Sides>>,
    work: u64,
}

#[derive(Debug)]
pub(super) struct Forms {
    pub(super) alphabet: Alphabet,
    pub(super) plain: Arc<Sides>,
    made: [[Mutex<Option<Made>>; 3]; 2],
}

impl Forms {
    pub(super) fn new(plain: Sides, alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            plain: Arc::new(plain),
            made: Default::default(),
        }
    }

    /// `None` where the automata are too large for the reduction. The meter is charged alike
    /// whether or not the form is there already, so that no race depends on who came first.
    pub(super) fn get(
        &self,
        direction: Direction,
        reduction: Reduction,
        meter: &mut Meter,
    ) -> Result<Option<Arc<Sides>>, Interrupt> {
        let base = match (direction, reduction) {
            (Direction::Forward, Reduction::None) => return Ok(Some(Arc::clone(&self.plain))),
            (Direction::Backward, Reduction::None) => Some(Arc::clone(&self.plain)),
            (_, Reduction::Bisimulation) => self.get(direction, Reduction::None, meter)?,
            (_, Reduction::Simulation) => self.get(direction, Reduction::Bisimulation, meter)?,
        };
        let Some(base) = base else {
            return Ok(None);
        };
        let slot = &self.made[direction as usize][reduction as usize];
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(made) = &*slot {
            meter.tick(made.work as usize)?;
            return Ok(made.sides.clone());
        }
        let before = meter.work();
        let sides = match reduction {
            Reduction::None => Some(base.reversed(meter)?),
            Reduction::Bisimulation => Some(base.quotient(meter)?),
            Reduction::Simulation => base.with_simulation(meter)?,
        };
        let made = Made {
            sides: sides.map(Arc::new),
            work: meter.work() - before,
        };
        Ok(slot.insert(made).sides.clone())
    }
}
