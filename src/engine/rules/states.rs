//! The runs of the notions whose secret is a set of states.

use crate::automata::inclusion::{Place, Rules};
use crate::automata::{Interrupt, Meter, Move, SILENT, StateId};
use crate::model::{Runs, Side};
use crate::model::{System, label};

const BEFORE: u32 = 0;
const AFTER: u32 = 1;
/// Just after an observation, with no silent move made yet: only the mark can follow.
const FRESH: u32 = 2;

#[derive(Debug)]
pub(in crate::engine) struct StateRules<'m> {
    system: System<'m>,
    side: Side,
    runs: Runs,
    moves: Vec<Move>,
}

impl<'m> StateRules<'m> {
    pub(in crate::engine) fn new(system: System<'m>, side: Side, runs: Runs) -> Self {
        Self {
            system,
            side,
            runs,
            moves: Vec::new(),
        }
    }

    fn is_chosen(&self, state: StateId) -> bool {
        self.system.role(state).serves(self.side)
    }
}

impl Rules for StateRules<'_> {
    fn initial(&mut self, meter: &mut Meter) -> Result<Vec<Place>, Interrupt> {
        let mut places = Vec::new();
        for state in self.system.product.initial(meter)? {
            let tags: &[u32] = match (self.runs, self.is_chosen(state)) {
                (Runs::Starting | Runs::Avoiding, true) => &[AFTER],
                (Runs::Starting | Runs::Avoiding, false) => &[],
                (Runs::AvoidingFromMark, true) => &[BEFORE, FRESH],
                _ => &[BEFORE],
            };
            places.extend(tags.iter().map(|&tag| Place { state, tag }));
        }
        Ok(places)
    }

    #[inline]
    fn expand(
        &mut self,
        Place { state, tag }: Place,
        mut edge: impl FnMut(u32, Place),
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let (mark, later) = (
            self.system.view.symbols.len() as u32,
            Place { state, tag: AFTER },
        );
        if tag == FRESH {
            edge(mark, later);
            return Ok(false);
        }
        self.moves.clear();
        self.moves.extend(self.system.product.moves(state, meter)?);
        let is_avoiding =
            tag == AFTER && matches!(self.runs, Runs::Avoiding | Runs::AvoidingFromMark);
        let awaits_mark = tag == BEFORE && self.runs == Runs::AvoidingFromMark;
        for &Move { event, target } in &self.moves {
            let label = label(self.system.view, event);
            if !is_avoiding || self.is_chosen(target) {
                edge(label, Place { state: target, tag });
            }
            if awaits_mark && label != SILENT && self.is_chosen(target) {
                edge(
                    label,
                    Place {
                        state: target,
                        tag: FRESH,
                    },
                );
            }
        }
        if tag == BEFORE && self.is_chosen(state) {
            match self.runs {
                Runs::Ending => return Ok(true),
                Runs::Visiting => edge(SILENT, later),
                Runs::MarkedAt => edge(mark, later),
                Runs::Starting | Runs::Avoiding | Runs::AvoidingFromMark => {}
            }
        }
        Ok(tag == AFTER)
    }
}
