//! A product as one intruder sees it, with the roles of its states.

use super::{Goal, Model, Role, Roles};
use crate::automata::{EventId, Product, SILENT, StateId, View};

#[derive(Clone, Debug)]
pub(crate) struct System<'m> {
    pub(crate) product: Product,
    pub(crate) view: &'m View,
    pub(crate) roles: Roles,
}

impl Model {
    pub(crate) fn system(&self, goal: Goal) -> System<'_> {
        System {
            product: self.product(),
            view: self.view_of(goal.intruder),
            roles: Roles::new(self, goal.secret),
        }
    }
}

impl System<'_> {
    #[inline]
    pub(crate) fn role(&self, state: StateId) -> Role {
        self.roles.of(self.product.tuple(state))
    }
}

/// What the kernel reads for an event.
#[inline]
pub(crate) fn label(view: &View, event: EventId) -> u32 {
    view.symbol(event).map_or(SILENT, |symbol| symbol.0)
}
