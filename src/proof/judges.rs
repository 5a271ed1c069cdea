//! Whether a run is a secret one, or a cover, by the definition of each notion. A judge follows a
//! run step by step and sums up what it has seen in a tag.

use std::ops::RangeInclusive;

use crate::automata::{EventId, Interner, Interrupt, Meter, Nfa, StateId};
use crate::model::{Model, Pairs, Roles, Side, pattern};

pub(super) const VISITED: u32 = 1;

/// A *moment* is the number of observations made so far.
#[derive(Debug)]
pub(super) enum Test {
    EndsInRole,
    StartsInRole,
    InRoleAtSome(RangeInclusive<usize>),
    InRoleFrom(usize),
    StartsAndEnds(Pairs),
    Spells(Nfa),
    DoesNotSpell(Nfa, Interner<u32>),
}

impl Test {
    pub(super) fn on_pairs(model: &Model, meter: &mut Meter) -> Result<Self, Interrupt> {
        Pairs::new(model, meter).map(Self::StartsAndEnds)
    }

    pub(super) fn on_language(
        model: &Model,
        side: Side,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let (regex, is_complement) = model.language_of(side);
        let pattern = pattern::compile(regex, model, meter)?;
        Ok(match is_complement {
            true => Self::DoesNotSpell(pattern, Interner::default()),
            false => Self::Spells(pattern),
        })
    }
}

#[derive(Debug)]
pub(super) struct Judge<'r> {
    test: Test,
    side: Side,
    roles: &'r Roles,
}

impl<'r> Judge<'r> {
    pub(super) fn new(test: Test, side: Side, roles: &'r Roles) -> Self {
        Self { test, side, roles }
    }

    /// The tags of a run that starts here; none if it has failed already.
    pub(super) fn start(
        &mut self,
        tuple: &[StateId],
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Interrupt> {
        let in_role = self.roles.of(tuple).serves(self.side);
        Ok(match &mut self.test {
            Test::StartsInRole | Test::InRoleFrom(0) if !in_role => Vec::new(),
            Test::InRoleAtSome(moments) if in_role && moments.contains(&0) => vec![VISITED],
            Test::StartsAndEnds(pairs) => vec![pairs.class_of(tuple, meter)?],
            Test::Spells(pattern) => pattern::closed(pattern, pattern.initial.clone()),
            Test::DoesNotSpell(pattern, subsets) => vec![
                subsets
                    .intern(&pattern::closed(pattern, pattern.initial.clone()))
                    .0,
            ],
            _ => vec![0],
        })
    }

    /// Adds the tags of the run after `event` has led it to `tuple`.
    #[inline]
    pub(super) fn step(
        &mut self,
        tag: u32,
        event: EventId,
        tuple: &[StateId],
        moment: usize,
        tags: &mut Vec<u32>,
    ) {
        let in_role = || self.roles.of(tuple).serves(self.side);
        match &mut self.test {
            Test::InRoleFrom(first) if moment >= *first && !in_role() => {}
            Test::InRoleAtSome(moments) if moments.contains(&moment) && in_role() => {
                tags.push(VISITED)
            }
            Test::Spells(pattern) => tags.extend(pattern::after(pattern, &[tag], event)),
            Test::DoesNotSpell(pattern, subsets) => {
                let states = pattern::after(pattern, &subsets[tag as usize], event);
                tags.push(subsets.intern(&states).0);
            }
            _ => tags.push(tag),
        }
    }

    pub(super) fn accepts(&self, tag: u32, tuple: &[StateId]) -> bool {
        match &self.test {
            Test::EndsInRole => self.roles.of(tuple).serves(self.side),
            Test::StartsInRole | Test::InRoleFrom(_) => true,
            Test::InRoleAtSome(_) => tag == VISITED,
            Test::StartsAndEnds(pairs) => pairs.role(tag, tuple).serves(self.side),
            Test::Spells(pattern) => pattern.accepts_in(tag),
            Test::DoesNotSpell(pattern, subsets) => !subsets[tag as usize]
                .iter()
                .any(|&state| pattern.accepts_in(state)),
        }
    }
}
