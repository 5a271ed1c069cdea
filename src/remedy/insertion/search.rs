//! Tries the games from the cheapest on, and has the winner confirmed.

use std::collections::BTreeSet;

use super::game::{Defeat, Game};
use crate::automata::{Budget, Interrupt, SymbolId, View};
use crate::model::{CheckError, Model};
use crate::remedy::confirm::{Senders, Smaller, confirm, confirm_inclusion, first_leak, joinable};
use crate::remedy::knowledge::Knowledge;
use crate::remedy::{Machine, Reaction, Stop};

/// The whole game gives the shortest insertions, so it comes first while it is this small.
const POSITIONS_AT_FIRST: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct InsertionOptions {
    /// The symbols that may be made up; by default all.
    pub(crate) symbols: Option<Vec<SymbolId>>,
    /// How many, before one real symbol.
    pub(crate) most: Option<usize>,
    /// In place of [`POSITIONS_AT_FIRST`].
    pub(crate) positions_at_first: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub(crate) machine: Machine,
    /// An observation that leaks without it. `None` where there is none, and it inserts nothing.
    pub(crate) leak: Option<Vec<SymbolId>>,
    /// The model, held to the observations that the device may show.
    pub(crate) shown: Model,
}

impl Device {
    /// What it makes of an observation of the system: each symbol, and whether it is real.
    pub(crate) fn output(&self, observation: &[SymbolId]) -> Vec<(SymbolId, bool)> {
        let (mut output, mut state) = (Vec::new(), Some(0));
        for &symbol in observation {
            let reaction = state.and_then(|state| self.machine.reaction(state, symbol));
            output.extend(
                reaction
                    .iter()
                    .flat_map(|it| &it.inserts)
                    .map(|&inserted| (inserted, false)),
            );
            output.push((symbol, true));
            state = reaction.and_then(|it| it.to);
        }
        output
    }
}

/// The checks must all be by one intruder.
pub(crate) fn insert(
    model: &Model,
    checks: &[usize],
    options: &InsertionOptions,
    budget: &Budget,
) -> Result<Result<Device, Defeat>, Stop> {
    let view = model.view_of(model.checks[checks[0]].intruder);
    let senders = Senders::new(model, view);
    let Some((_, witness)) = first_leak(model, checks, budget)? else {
        let machine = Machine::idle(senders.symbols());
        return Ok(Ok(Device {
            machine,
            leak: None,
            shown: model.clone(),
        }));
    };
    let known = &mut Knowledge::new(model, checks, budget)?;
    let exact = match play(known, view, options)? {
        Ok(machine) => machine.minimal(&mut known.meter)?,
        Err(defeat) => return Ok(Err(defeat)),
    };

    // It copes with all that the system shows, shows only what the system could, and never leaks.
    let silent = |it: &Reaction| Reaction {
        inserts: Vec::new(),
        ..it.clone()
    };
    let inputs = Machine(
        exact
            .0
            .iter()
            .map(|row| row.iter().map(silent).collect())
            .collect(),
    );
    let inputs = senders.outputs(&inputs.minimal(&mut known.meter)?);
    confirm_inclusion(model, view, inputs, Smaller::System, budget)?;
    confirm_inclusion(model, view, senders.outputs(&exact), Smaller::Other, budget)?;
    let mut shown = joinable(model);
    shown.automata.push(senders.outputs(&exact));
    confirm(&shown, checks, budget)?;

    let machine = exact.clone().merged(&mut known.meter)?;
    if !machine.extends(&exact) {
        return Err(CheckError::Unconfirmed.into());
    }
    Ok(Ok(Device {
        machine,
        leak: Some(witness.observation),
        shown,
    }))
}

fn play(
    known: &mut Knowledge,
    view: &View,
    options: &InsertionOptions,
) -> Result<Result<Machine, Defeat>, Interrupt> {
    if known.leak(Knowledge::START).is_some() {
        return Ok(Err(Defeat::default()));
    }
    let mut is_insertable = vec![options.symbols.is_none(); view.symbols.len()];
    for symbol in options.symbols.iter().flatten() {
        is_insertable[symbol.index()] = true;
    }
    let most = options.most.unwrap_or(usize::MAX);
    let solve = |known: &mut Knowledge, any_of: Option<&[SymbolId]>, positions: usize| {
        Game::new(known, &is_insertable, most, any_of).solve(positions)
    };
    if let Some(result) = solve(
        known,
        None,
        options.positions_at_first.unwrap_or(POSITIONS_AT_FIRST),
    )? {
        return Ok(result);
    }
    let mut possible = BTreeSet::new();
    for state in known.product.reachable(&mut known.meter)? {
        let moves = known.product.moves(state, &mut known.meter)?;
        possible.extend(moves.iter().filter_map(|step| view.symbol(step.event)));
    }
    if let Some(Ok(machine)) = solve(known, Some(&Vec::from_iter(possible)), usize::MAX)? {
        return Ok(Ok(machine));
    }
    solve(known, None, usize::MAX)?.ok_or(Interrupt::Memory)
}
