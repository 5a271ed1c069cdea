//! The runs of `ifo`: a copy of the system for each class of initial states.

use crate::automata::inclusion::{Place, Rules};
use crate::automata::{Interrupt, Meter};
use crate::model::Pairs;
use crate::model::Side;
use crate::model::{System, label};

#[derive(Debug)]
pub(in crate::engine) struct PairRules<'m> {
    pub(in crate::engine) system: System<'m>,
    pub(in crate::engine) side: Side,
    pub(in crate::engine) pairs: Pairs,
}

impl Rules for PairRules<'_> {
    fn initial(&mut self, meter: &mut Meter) -> Result<Vec<Place>, Interrupt> {
        let mut places = Vec::new();
        for state in self.system.product.initial(meter)? {
            let tag = self
                .pairs
                .class_of(self.system.product.tuple(state), meter)?;
            if self.pairs.may_serve(tag, self.side) {
                places.push(Place { state, tag });
            }
        }
        Ok(places)
    }

    fn expand(
        &mut self,
        Place { state, tag }: Place,
        mut edge: impl FnMut(u32, Place),
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let System { product, view, .. } = &mut self.system;
        for step in product.moves(state, meter)? {
            edge(
                label(view, step.event),
                Place {
                    state: step.target,
                    tag,
                },
            );
        }
        Ok(self.pairs.role(tag, product.tuple(state)).serves(self.side))
    }
}
