//! Follows one observation through a system, and keeps the estimates that a report shows.

use std::collections::BTreeMap;

use super::walk;
use crate::automata::{Estimate, Interrupt, Meter, Observer, Product, StateId, SymbolId};
use crate::engine::Estimates;
use crate::model::{Model, Role, Roles};
use crate::report::{Candidate, Column, Moment, Timeline};

pub(super) struct Tracker<'m> {
    /// The system, or a part of it.
    pub(super) model: &'m Model,
    pub(super) observation: &'m [SymbolId],
    pub(super) observer: Observer<'m>,
    pub(super) estimates: Estimates,
    pub(super) roles: Roles,
}

impl Tracker<'_> {
    /// The number of symbols that some run shows.
    pub(super) fn steps(&self) -> usize {
        self.estimates.current.len() - 1
    }

    pub(super) fn tuple(&self, state: StateId) -> &[StateId] {
        self.observer.product.tuple(state)
    }

    /// The estimates after these numbers of symbols, as far as `slots` tell their states apart.
    pub(super) fn timeline(
        &mut self,
        shown: Vec<usize>,
        column: Option<Column>,
        slots: Vec<usize>,
        meter: &mut Meter,
    ) -> Result<Timeline, Interrupt> {
        let avoiding = match column {
            Some(Column::Avoiding(first)) => self.avoiding_secrets(first, meter)?,
            _ => Vec::new(),
        };
        let mut moments = Vec::new();
        for at in shown {
            let beside = match column {
                None => None,
                Some(Column::Hindsight) => Some(self.estimates.hindsight[at].clone()),
                Some(Column::Starts) => Some(
                    Estimates::along(&mut self.observer, &self.observation[..at], meter)?.initial,
                ),
                Some(Column::Avoiding(first)) => {
                    at.checked_sub(first).map(|since| avoiding[since].clone())
                }
            };
            meter.tick(self.estimates.current[at].len() * 16)?;
            moments.push(Moment {
                at,
                current: self.candidates(&self.estimates.current[at], &slots),
                beside: beside.map(|states| self.candidates(&states, &slots)),
            });
        }
        let stuck = self
            .estimates
            .impossible_at
            .map(|at| &self.estimates.current[at]);
        let instead = stuck.map(|estimate| self.observer.next_symbols(estimate, meter));
        Ok(Timeline {
            column,
            moments,
            instead: instead.transpose()?,
            initial: self.candidates(&self.estimates.initial, &slots),
            slots,
            part: None,
        })
    }

    fn candidates(&self, states: &[StateId], slots: &[usize]) -> Vec<Candidate> {
        candidates(&self.observer.product, &self.roles, states, slots)
    }

    /// For each moment from `first` on, the states of the runs that have met no secret since.
    pub(super) fn avoiding_secrets(
        &mut self,
        first: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Estimate>, Interrupt> {
        let mut avoiding: Vec<Estimate> = Vec::new();
        for moment in first..=self.steps() {
            let entered = match moment.checked_sub(1) {
                None => self.observer.product.initial(meter)?,
                Some(before) => {
                    let sources = avoiding.last().unwrap_or(&self.estimates.current[before]);
                    walk::targets(
                        &mut self.observer,
                        sources,
                        Some(self.observation[before]),
                        meter,
                    )?
                }
            };
            avoiding.push(walk::avoiding(
                &mut self.observer,
                &self.roles,
                entered,
                meter,
            )?);
        }
        Ok(avoiding)
    }
}

/// Some states of a product, as far as `slots` tell them apart.
pub(crate) fn candidates(
    product: &Product,
    roles: &Roles,
    states: &[StateId],
    slots: &[usize],
) -> Vec<Candidate> {
    let mut merged = BTreeMap::<_, Role>::new();
    for tuple in states.iter().map(|&state| product.tuple(state)) {
        let (values, role) = (
            slots.iter().map(|&slot| tuple[slot]).collect(),
            roles.of(tuple),
        );
        let shared = merged.entry(values).or_insert(role);
        shared.secret &= role.secret;
        shared.nonsecret |= role.nonsecret;
    }
    Vec::from_iter(
        merged
            .into_iter()
            .map(|(values, role)| Candidate { values, role }),
    )
}
