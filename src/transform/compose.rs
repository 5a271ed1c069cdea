//! The reachable part of a model's product, written out.

use super::nfa::Nfa;
use super::work::Limits;
use super::{Built, TransformError};
use crate::automata::{Interrupt, Product, StateId};
use crate::model::Model;

/// The graph's states are numbered breadth first, and each carries its number in the product.
pub(crate) fn compose(model: &Model, limits: &mut Limits) -> Built<(Nfa<StateId>, Product)> {
    let mut product = model.product().with_state_limit(limits.size_limit);
    match explore(&mut product, limits) {
        Err(TransformError::Interrupted(Interrupt::Memory))
            if product.len() > limits.size_limit =>
        {
            Err(TransformError::TooLarge)
        }
        explored => Ok((explored?, product)),
    }
}

fn explore(product: &mut Product, limits: &mut Limits) -> Built<Nfa<StateId>> {
    let initial = product.initial(&mut limits.meter)?;
    Nfa::explore(initial, limits, |&state, limits| {
        let moves = product.moves(state, &mut limits.meter)?;
        Ok(moves.iter().map(|step| (step.event, step.target)).collect())
    })
}

/// The names of a tuple's states and its values, joined.
pub(crate) fn joined_name(model: &Model, tuple: &[StateId], between: &str) -> String {
    let (states, slots) = tuple.split_at(model.automata.len());
    let states = model.automata.iter().zip(states);
    let states = states.map(|(part, own)| part.states[own.index()].to_owned());
    let values = model.variables.iter().zip(slots);
    let values = values.map(|(variable, &slot)| variable.show(variable.value(slot)));
    Vec::from_iter(states.chain(values)).join(between)
}
