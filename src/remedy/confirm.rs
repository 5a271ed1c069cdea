//! Puts a machine beside the system, so that the ordinary engine can judge the two.

use super::{Machine, Stop};
use crate::automata::{Automaton, Budget, EventId, StateExpr, StateId, SymbolId, Transition, View};
use crate::engine::Checker;
use crate::model::{Check, CheckError, Model, Notion, Selection, Verdict, Witness};

/// A remedy has no use for the least K that leaks.
pub(super) fn as_decided(mut check: Check) -> Check {
    if check.notion == Notion::KsoMax {
        check.notion = Notion::Inso;
    }
    check
}

/// The first of some checks that leaks, with a witness.
pub(super) fn first_leak(
    model: &Model,
    checks: &[usize],
    budget: &Budget,
) -> Result<Option<(usize, Witness)>, Stop> {
    first_leak_by(Checker::new(model), model, checks, budget)
}

fn first_leak_by(
    checker: Checker,
    model: &Model,
    checks: &[usize],
    budget: &Budget,
) -> Result<Option<(usize, Witness)>, Stop> {
    let checker = checker.hasty();
    for &index in checks {
        match checker
            .check(&as_decided(model.checks[index]), budget)?
            .verdict
        {
            Verdict::Opaque { .. } => {}
            Verdict::Leak(witness) => return Ok(Some((index, witness))),
            Verdict::Unknown { limit, .. } => return Err(Stop::Limit(limit)),
        }
    }
    Ok(None)
}

/// The game has listed these states already, so the engine can too.
pub(super) fn confirm(model: &Model, checks: &[usize], budget: &Budget) -> Result<(), Stop> {
    match first_leak_by(Checker::new(model).by_listing(), model, checks, budget)? {
        Some(_) => Err(CheckError::Unconfirmed.into()),
        None => Ok(()),
    }
}

/// The events behind each symbol, less those that are in no alphabet and so never happen.
pub(super) struct Senders(Vec<Vec<EventId>>);

impl Senders {
    pub(super) fn new(model: &Model, view: &View) -> Self {
        let mut is_live = vec![model.automata.is_empty(); model.events.len()];
        for event in model.automata.iter().flat_map(|part| &part.alphabet) {
            is_live[event.index()] = true;
        }
        let mut senders = vec![Vec::new(); view.symbols.len()];
        for event in (0..is_live.len())
            .filter(|&event| is_live[event])
            .map(EventId::new)
        {
            view.symbol(event)
                .inspect(|symbol| senders[symbol.index()].push(event));
        }
        Self(senders)
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        (0..self.0.len())
            .filter(|&symbol| !self.0[symbol].is_empty())
            .map(SymbolId::new)
    }

    pub(super) fn of(&self, symbol: SymbolId) -> &[EventId] {
        &self.0[symbol.index()]
    }

    pub(super) fn link(
        &self,
        automaton: &mut Automaton,
        source: StateId,
        symbol: SymbolId,
        target: StateId,
    ) {
        let events = self.of(symbol).iter();
        automaton
            .transitions
            .extend(events.map(|&event| Transition {
                source,
                event,
                target,
            }));
    }

    /// An automaton that lets pass what a machine shows, and nothing else that is seen.
    pub(super) fn outputs(&self, machine: &Machine) -> Automaton {
        let mut automaton = Automaton {
            states: machine.0.iter().map(|_| "").collect(),
            initial: vec![StateId(0)],
            alphabet: self.0.concat(),
            ..Automaton::default()
        };
        for (state, reaction) in machine.reactions() {
            let Some(target) = reaction.to else { continue };
            let mut at = StateId::new(state);
            for &symbol in &reaction.inserts {
                let next = add_state(&mut automaton);
                self.link(&mut automaton, at, symbol, next);
                at = next;
            }
            self.link(&mut automaton, at, reaction.sees, StateId::new(target));
        }
        automaton.alphabet.sort_unstable();
        automaton.marked = (0..automaton.states.len()).map(StateId::new).collect();
        automaton
    }
}

fn add_state(automaton: &mut Automaton) -> StateId {
    StateId::new(automaton.states.push(""))
}

fn loop_on(automaton: &mut Automaton, source: StateId, events: &[EventId]) {
    let loops = events.iter().map(|&event| Transition {
        source,
        event,
        target: source,
    });
    automaton.transitions.extend(loops);
}

/// A copy in which the system that can do anything is an automaton, so that another can join it.
pub(super) fn joinable(model: &Model) -> Model {
    let mut model = model.clone();
    if model.automata.is_empty() {
        let alphabet: Vec<EventId> = (0..model.events.len()).map(EventId::new).collect();
        let mut free = Automaton {
            states: ["anything"].into_iter().collect(),
            initial: vec![StateId(0)],
            marked: vec![StateId(0)],
            ..Automaton::default()
        };
        loop_on(&mut free, StateId(0), &alphabet);
        model.automata.push(Automaton { alphabet, ..free });
    }
    model
}

/// Which of two has the fewer observations.
#[derive(Clone, Copy)]
pub(super) enum Smaller {
    System,
    Other,
}

/// Confirms an inclusion between the observations of the system and those of `other`, as a check:
/// a silent first step picks which of the two runs, and the intruder must never know it is the one.
pub(super) fn confirm_inclusion(
    model: &Model,
    view: &View,
    mut other: Automaton,
    smaller: Smaller,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut model = joinable(model);
    let [system_runs, other_runs] = ["", ""].map(|name| EventId::new(model.events.push(name)));
    model.view = View {
        symbols: view.symbols.clone(),
        shown: [&view.shown[..], &[None, None]].concat(),
    };
    let step = |source: StateId, event: EventId, target: StateId| Transition {
        source,
        event,
        target,
    };
    for part in &mut model.automata {
        let (free, mut seen) = (add_state(part), part.alphabet.clone());
        seen.retain(|&event| view.symbol(event).is_some());
        loop_on(part, free, &seen);
        part.transitions.extend(
            part.initial
                .iter()
                .map(|&state| step(state, other_runs, free)),
        );
        part.alphabet.push(other_runs);
    }
    let (start, free, seen) = (
        add_state(&mut other),
        add_state(&mut other),
        other.alphabet.clone(),
    );
    loop_on(&mut other, free, &seen);
    other.transitions.extend([
        step(start, system_runs, free),
        step(start, other_runs, StateId(0)),
    ]);
    other.alphabet.extend([system_runs, other_runs]);
    other.initial = vec![start];
    let is_system = StateExpr::In(model.automata.len(), free);
    let secret = match smaller {
        Smaller::System => is_system,
        Smaller::Other => StateExpr::Not(Box::new(is_system)),
    };
    model.automata.push(other);
    model.secret = Selection {
        states: Some(secret),
        ..Selection::default()
    };
    (model.nonsecret, model.intruders) = Default::default();
    model.checks = vec![Check::new(Notion::Cso)];
    confirm(&model, &[0], budget)
}
