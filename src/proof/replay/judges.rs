//! Whether a run is a secret one, or a cover, by the definition of each notion. A judge follows a
//! run step by step and sums up what it has seen in a tag.

use std::ops::RangeInclusive;

use super::Claim;
use crate::automata::{EventId, Interner, Interrupt, Meter, Nfa, StateId};
use crate::model::Pairs;
use crate::model::Side;
use crate::model::{Notion, Roles, pattern};

pub(super) const VISITED: u32 = 1;

/// A *moment* is the number of observations made so far.
#[derive(Debug)]
enum Test {
    EndsInRole,
    StartsInRole,
    InRoleAtSome(RangeInclusive<usize>),
    InRoleFrom(usize),
    StartsAndEnds(Pairs),
    Spells(Nfa),
    DoesNotSpell(Nfa, Interner<u32>),
}

#[derive(Debug)]
pub(super) struct Judge<'r> {
    test: Test,
    side: Side,
    roles: &'r Roles,
}

impl<'r> Judge<'r> {
    pub(super) fn new(
        claim: Claim,
        side: Side,
        roles: &'r Roles,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let (check, end) = (claim.check, claim.observation.len());
        let window_start = match check.notion {
            Notion::Kso(k) => (end as u64).saturating_sub(k) as usize,
            _ => 0,
        };
        let test = match check.notion {
            _ if check.strong && side == Side::Cover => Test::InRoleFrom(window_start),
            Notion::Cso => Test::EndsInRole,
            Notion::Iso => Test::StartsInRole,
            Notion::Ifo => Test::StartsAndEnds(Pairs::new(claim.model, meter)?),
            Notion::Lbo => {
                let (regex, is_complement) = claim.model.language_of(side);
                let pattern = pattern::compile(regex, claim.model, meter)?;
                if is_complement {
                    Test::DoesNotSpell(pattern, Interner::default())
                } else {
                    Test::Spells(pattern)
                }
            }
            _ if check.strong => Test::InRoleAtSome(window_start..=end),
            _ => Test::InRoleAtSome(claim.secret_at..=claim.secret_at),
        };
        Ok(Self { test, side, roles })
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
