//! The secret and non-secret pairs of an initial and a final state, ready to evaluate.

use rustc_hash::FxHashMap;

use super::{Model, Predicate, StateExpr};
use super::{Role, Side};
use crate::automata::{Interner, Interrupt, Meter, StateId};

/// All pairs of one side that have the same first half.
#[derive(Clone, Debug)]
struct Family {
    side: Side,
    starts: Predicate,
    ends: Predicate,
}

/// Initial states that are in the same families form a class, and need not be told apart.
#[derive(Clone, Debug)]
pub(crate) struct Pairs {
    families: Vec<Family>,
    lists_nonsecret: bool,
    classes: Interner<u32>,
}

impl Pairs {
    pub(crate) fn new(model: &Model, meter: &mut Meter) -> Result<Self, Interrupt> {
        let mut families = Vec::new();
        for (side, selection) in [
            (Side::Secret, &model.secret),
            (Side::Cover, &model.nonsecret),
        ] {
            let mut by_start = FxHashMap::<&StateExpr, Vec<StateExpr>>::default();
            for (start, end) in selection.pairs.iter().flatten() {
                by_start.entry(start).or_default().push(end.clone());
            }
            for (start, ends) in by_start {
                meter.tick(1024)?;
                let starts = model.predicate(start);
                let ends = model.predicate(&StateExpr::Or(ends));
                families.push(Family { side, starts, ends });
            }
        }
        Ok(Self {
            families,
            lists_nonsecret: model.nonsecret.pairs.is_some(),
            classes: Interner::default(),
        })
    }

    pub(crate) fn class_of(
        &mut self,
        start: &[StateId],
        meter: &mut Meter,
    ) -> Result<u32, Interrupt> {
        meter.tick(self.families.len())?;
        let numbered = (0..).zip(&self.families);
        let members: Vec<u32> = numbered
            .filter(|(_, family)| family.starts.holds(start))
            .map(|(number, _)| number)
            .collect();
        Ok(self.classes.intern(&members).0)
    }

    fn listed(&self, class: u32, side: Side) -> impl Iterator<Item = &Family> {
        let families = self.classes[class as usize]
            .iter()
            .map(|&family| &self.families[family as usize]);
        families.filter(move |family| family.side == side)
    }

    /// False where no run from this class can be of that side.
    pub(crate) fn may_serve(&self, class: u32, side: Side) -> bool {
        (side == Side::Cover && !self.lists_nonsecret) || self.listed(class, side).next().is_some()
    }

    pub(crate) fn role(&self, class: u32, end: &[StateId]) -> Role {
        let is_listed = |side: Side| {
            self.listed(class, side)
                .any(|family| family.ends.holds(end))
        };
        let secret = is_listed(Side::Secret);
        Role {
            secret,
            nonsecret: if self.lists_nonsecret {
                is_listed(Side::Cover)
            } else {
                !secret
            },
        }
    }
}
