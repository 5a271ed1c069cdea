//! From a model to the paper's form of one of its checks.

use std::collections::BTreeMap;

use super::compose::{compose, joined_name};
use super::nfa::{Numbering, sorted};
use super::problem::{Des, PairedDes, Pairs, Problem, State};
use super::regex::languages_of;
use super::work::{Limits, Work, shown};
use super::{Built, Exception};
use crate::automata::{EventId, Move, Product, StateId, View};
use crate::model::{Check, Model, Notion, Roles, StateExpr};

/// Writes the product out and applies the masks. Symbol `i` of the intruder becomes event `i`.
/// A strong check gives the problem of the weak one.
pub(crate) fn flatten(model: &Model, check: &Check, work: &mut Work) -> Built<Problem> {
    let (system, tuples) = system_of(model, check, &mut work.limits)?;
    if model.automata.len() + model.variables.len() > 1 {
        let named = model.automata.iter().filter(|part| !part.name.is_empty());
        let parts = Vec::from_iter(named.map(|part| shown(&part.name))).join(", ");
        let values = Vec::from_iter(model.variables.iter().map(|it| shown(&it.name))).join(", ");
        let effect = match (&*parts, &*values) {
            (_, "") => format!("A state's name joins the states of {parts}."),
            ("", _) => format!("A state's name ends in the values of {values}."),
            _ => format!("A state's name joins the states of {parts} and the values of {values}."),
        };
        work.record("Product", effect);
    }
    let mut problem = match check.notion {
        Notion::Cso => Problem::Cso(system),
        Notion::Iso => Problem::Iso(system),
        Notion::Kso(k) => Problem::Kso(system, k),
        Notion::KsoMax | Notion::Inso => Problem::Inso(system),
        Notion::Ifo => Problem::Ifo(paired(model, system, &tuples, &mut work.limits)?),
        Notion::Lbo => Problem::Lbo(languages_of(model, &system, work)?),
    };
    if let Some(intruder) = check.intruder {
        let name = shown(&model.intruders[intruder].name);
        work.record("Intruder", format!("What {name} sees is observable."));
    }
    apply_view(model, model.view_of(check.intruder), &mut problem, work);
    Ok(problem)
}

/// The state of each automaton, for each state of the flat system.
struct Tuples {
    product: Product,
    states: Vec<StateId>,
}

impl Tuples {
    fn of(&self, state: StateId) -> &[StateId] {
        self.product.tuple(self.states[state.index()])
    }
}

fn system_of(model: &Model, check: &Check, limits: &mut Limits) -> Built<(Des, Tuples)> {
    let (explored, product) = compose(model, limits)?;
    limits.reserve(explored.states.len(), explored.transition_count())?;
    let mut as_written: Vec<StateId> = explored.ids().collect();
    as_written.sort_by_key(|&state| product.tuple(explored[state]));
    let arranged = explored.arranged(&as_written);
    let (states, roles) = (arranged.states.clone(), Roles::new(model, check.secret));
    let system = arranged.map(|state| {
        let tuple = product.tuple(state);
        State {
            name: joined_name(model, tuple, "_").into(),
            is_new: tuple.len() != 1,
            role: roles.of(tuple),
        }
    });
    Ok((system, Tuples { product, states }))
}

fn paired(model: &Model, system: Des, tuples: &Tuples, limits: &mut Limits) -> Built<PairedDes> {
    let mut select = |pairs: &[(StateExpr, StateExpr)], among: bool| {
        select_pairs(model, &system, tuples, pairs, among, limits)
    };
    let listed = model.secret.pairs.as_deref().unwrap_or_default();
    let secret = select(listed, true)?;
    let nonsecret = match &model.nonsecret.pairs {
        Some(pairs) => select(pairs, true)?,
        None => select(listed, false)?,
    };
    Ok(PairedDes {
        system,
        secret,
        nonsecret,
    })
}

/// The pairs that are `among` the listed ones, or those that are not. Initial states with the same
/// final states share an entry.
fn select_pairs(
    model: &Model,
    system: &Des,
    tuples: &Tuples,
    listed: &[(StateExpr, StateExpr)],
    among: bool,
    limits: &mut Limits,
) -> Built<Vec<Pairs>> {
    let mut partners: Vec<Vec<usize>> = vec![Vec::new(); system.initial.len()];
    for (index, (start, _)) in listed.iter().enumerate() {
        let start = model.predicate(start);
        limits.tick(system.initial.len() + system.states.len() / 64)?;
        for (own, &state) in partners.iter_mut().zip(&system.initial) {
            own.extend(start.holds(tuples.of(state)).then_some(index));
        }
    }
    let mut alike = BTreeMap::<Vec<usize>, Vec<StateId>>::new();
    for (own, &state) in partners.into_iter().zip(&system.initial) {
        alike.entry(own).or_default().push(state);
    }
    let (mut end_sets, mut selected) = (Numbering::default(), Vec::<Vec<StateId>>::new());
    let mut size = 0;
    for (own, starts) in alike {
        let ends = StateExpr::Or(own.iter().map(|&index| listed[index].1.clone()).collect());
        let ends = model.predicate(&ends);
        limits.tick(system.states.len() + own.len())?;
        let is_end = |&state: &StateId| ends.holds(tuples.of(state)) == among;
        let ends: Vec<StateId> = system.ids().filter(is_end).collect();
        let count = ends.len();
        match selected.get_mut(end_sets.number(ends).index()) {
            Some(known) => known.extend(starts),
            None => {
                size += count;
                limits.admit(size)?;
                selected.push(starts);
            }
        }
    }
    let entries = selected.into_iter().map(sorted).zip(end_sets.items);
    let entries = sorted(entries.filter(|(_, ends)| !ends.is_empty())).into_iter();
    Ok(entries
        .map(|(starts, ends)| Pairs { starts, ends })
        .collect())
}

/// Replaces each event by what the intruder sees of it.
fn apply_view(model: &Model, view: &View, problem: &mut Problem, work: &mut Work) {
    let events = &mut work.events;
    for symbol in view.symbols.iter() {
        events.taken.insert(symbol.to_owned());
        events.push(symbol.to_owned(), true);
    }
    let symbols = events.taken.clone();
    events.taken.extend(model.events.iter().map(str::to_owned));
    let mut is_masked = false;
    let seen_as = model.events.iter().zip(&view.shown);
    let seen_as = seen_as.map(|(name, symbol)| match symbol {
        Some(symbol) => {
            is_masked |= view.symbols[symbol.index()] != *name;
            EventId::new(symbol.index())
        }
        None if symbols.contains(name) => events.add_silent(name),
        None => events.push(name.to_owned(), false),
    });
    let seen_as: Vec<EventId> = seen_as.collect();
    let (mut was_deterministic, mut is_deterministic) = (true, true);
    for automaton in problem.automata() {
        was_deterministic &= automaton.is_deterministic();
        for row in &mut automaton.moves {
            *row = sorted(row.iter().map(|step| Move {
                event: seen_as[step.event.index()],
                ..*step
            }));
        }
        is_deterministic &= automaton.is_deterministic();
    }
    if is_masked {
        work.record("Masks", "Each event is replaced by what the intruder sees.");
    }
    if was_deterministic && !is_deterministic {
        work.exceptions.push(Exception::MaskMergesEvents);
    }
}
