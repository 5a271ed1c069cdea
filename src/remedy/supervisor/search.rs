//! From the solved game to a small automaton that the ordinary engine has confirmed.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::bans::Supervisor;
use super::game::{Game, Unavoidable};
use crate::automata::{Automaton, Budget, StateId};
use crate::model::{CheckError, Model};
use crate::remedy::confirm::{Senders, confirm, first_leak, joinable};
use crate::remedy::knowledge::Knowledge;
use crate::remedy::{Machine, Stop};

/// The checks must all be by one intruder.
pub(crate) fn supervise(
    model: &Model,
    checks: &[usize],
    is_nonblocking: bool,
    budget: &Budget,
) -> Result<Result<Supervisor, Unavoidable>, Stop> {
    let view = model.view_of(model.checks[checks[0]].intruder);
    let senders = Senders::new(model, view);
    let mut supervisor = Supervisor {
        machine: Machine::idle(senders.symbols()),
        supervised: model.clone(),
        bans: Vec::new(),
        ban_count: 0,
        recurring: Default::default(),
        always: Vec::new(),
        deadlock: None,
    };
    if !is_nonblocking && first_leak(model, checks, budget)?.is_none() {
        return Ok(Ok(supervisor));
    }
    let mut game = Game::solved(model, checks, is_nonblocking, budget)?;
    if !game.is_good(Knowledge::START) {
        return Ok(Err(game.unavoidable()));
    }
    let exact = game.describe(&mut supervisor)?;
    if supervisor.ban_count > 0 {
        let meter = &mut game.known.meter;
        supervisor.machine = exact.minimal(meter)?.merged(meter)?;
        if !supervisor.machine.extends(&exact) {
            return Err(CheckError::Unconfirmed.into());
        }
        supervisor.supervised = joinable(model);
        let automaton = automaton_of(&supervisor.machine, &senders, model);
        supervisor.supervised.automata.push(automaton);
    }
    confirm(&supervisor.supervised, checks, budget)?;
    Ok(Ok(supervisor))
}

/// Its alphabet holds only what it forbids or must follow. What cannot come is a loop, so an
/// event that a state lacks is one that it forbids.
fn automaton_of(machine: &Machine, senders: &Senders, model: &Model) -> Automaton {
    let matters = machine
        .reactions()
        .filter(|(state, reaction)| reaction.to != Some(*state));
    let symbols = BTreeSet::from_iter(matters.map(|(_, reaction)| reaction.sees));
    // A name that another automaton has too would make that name in a secret ambiguous.
    let parts = model.automata.iter().chain(&model.languages);
    let taken: FxHashSet<&str> = parts
        .flat_map(|part| part.states.iter().chain([&*part.name]))
        .collect();
    let unused = |mut name: String| {
        while taken.contains(&*name) {
            name.push('\'');
        }
        name
    };
    let states = || (0..machine.0.len()).map(StateId::new);
    let mut automaton = Automaton {
        name: unused("supervisor".into()),
        states: states()
            .map(|state| unused(format!("sup{}", state.0)))
            .collect(),
        initial: vec![StateId(0)],
        marked: states().collect(),
        alphabet: symbols
            .iter()
            .flat_map(|&symbol| senders.of(symbol))
            .copied()
            .collect(),
        ..Automaton::default()
    };
    automaton.alphabet.sort_unstable();
    for (source, &symbol) in
        states().flat_map(|state| symbols.iter().map(move |symbol| (state, symbol)))
    {
        let reaction = machine.reaction(source.index(), symbol);
        if let Some(target) = reaction.map_or(Some(source.index()), |it| it.to) {
            senders.link(&mut automaton, source, symbol, StateId::new(target));
        }
    }
    automaton
}
