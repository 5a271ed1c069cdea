//! The two languages of an `lbo` check, as automata for strings that the system can spell.

use rustc_hash::FxHashMap;

use super::nfa::{Nfa, Numbering, closure, sorted};
use super::problem::{Des, Languages, NEUTRAL, NONSECRET, SECRET, State};
use super::work::{Limits, Work};
use super::{Built, Exception};
use crate::automata::{EventId, StateId};
use crate::model::{Model, Regex, Role};

pub(super) fn languages_of(model: &Model, system: &Des, work: &mut Work) -> Built<Languages> {
    let limits = &mut work.limits;
    let regex = model.secret.language.as_ref().unwrap_or(&Regex::None);
    let secret = automaton_of(model, regex, SECRET, limits)?;
    let nonsecret = match &model.nonsecret.language {
        Some(regex) => {
            let nonsecret = automaton_of(model, regex, NONSECRET, limits)?;
            intersection(system, &nonsecret, limits)?
        }
        None => {
            work.exceptions.push(Exception::Complement);
            difference(system, &secret, limits)?
        }
    };
    let secret = intersection(system, &secret, limits)?;
    if !model.automata.is_empty() {
        let effect = "Each runs in step with the system, whose state comes first in a name.";
        work.record("Languages", effect);
    }
    Ok(Languages::trimmed(&secret, &nonsecret))
}

/// The system that can do anything has one state with no name.
fn joined(system: &State, language: &str, role: Role) -> State {
    if system.is_new && system.name.is_empty() {
        State::new(language, role)
    } else {
        system.derived(language, role)
    }
}

fn intersection(system: &Des, language: &Des, limits: &mut Limits) -> Built<Des> {
    limits.admit(system.initial.len().saturating_mul(language.initial.len()))?;
    let starts = system.initial.iter();
    let starts = starts.flat_map(|&p| language.initial.iter().map(move |&q| (p, q)));
    let product = Nfa::explore(starts, limits, |&(p, q), limits| {
        limits.tick(system.moves_from(p).len())?;
        let moves = system.moves_from(p).iter().flat_map(|step| {
            let targets = language.targets(q, step.event);
            targets.map(move |target| (step.event, (step.target, target)))
        });
        Ok(moves.collect())
    })?;
    Ok(product.map(|(p, q)| joined(&system[p], &language[q].name, language[q].role)))
}

/// The system's strings that are not secret, by the subset construction.
fn difference(system: &Des, secret: &Des, limits: &mut Limits) -> Built<Des> {
    let mut subsets = Numbering::default();
    let first = subsets.number(sorted(secret.initial.iter().copied()));
    let starts = system.initial.iter().map(|&p| (p, first));
    let product = Nfa::explore(starts, limits, |&(p, subset), limits| {
        let moves = system.moves_from(p).iter().map(|step| {
            let members = &subsets.items[subset.index()];
            limits.tick(members.len())?;
            let next = sorted(members.iter().flat_map(|&q| secret.targets(q, step.event)));
            Ok((step.event, (step.target, subsets.number(next))))
        });
        moves.collect()
    })?;
    Ok(product.map(|(p, subset)| {
        let mut members = subsets.items[subset.index()].iter();
        let is_secret = members.any(|&q| secret[q].role.secret);
        let role = if is_secret { NEUTRAL } else { NONSECRET };
        joined(&system[p], &format!("c{}", subset.index()), role)
    }))
}

/// An automaton without empty moves, whose accepting states have the given role. Each of its states
/// is all that the wiring can do next, so a deterministic `language` block stays deterministic.
fn automaton_of(model: &Model, regex: &Regex, role: Role, limits: &mut Limits) -> Built<Des> {
    let mut wiring = Wiring {
        model,
        nfa: Nfa::default(),
        size: 0,
    };
    let end = wiring.nfa.add_state(None);
    wiring.wire_alternatives(regex, end, limits)?;
    let wired = wiring.nfa;
    let mut names = FxHashMap::<Vec<StateId>, &str>::default();
    let mut options = |state: StateId, limits: &mut Limits| -> Built<Vec<StateId>> {
        let mut next = closure(&wired.moves, vec![state], |event| event == EMPTY);
        limits.tick(next.iter().map(|&q| wired.moves_from(q).len() + 1).sum())?;
        next.retain(|&q| q == end || wired.moves_from(q).iter().any(|step| step.event != EMPTY));
        if let Some(name) = wired[state] {
            names.entry(next.clone()).or_insert(name);
        }
        Ok(next)
    };
    let starts = wired.initial.iter().map(|&state| options(state, limits));
    let starts = sorted(starts.collect::<Built<Vec<_>>>()?);
    let automaton = Nfa::explore(starts, limits, |members, limits| {
        let moves = members.iter().flat_map(|&state| wired.moves_from(state));
        let moves = moves.filter(|step| step.event != EMPTY);
        moves
            .map(|step| Ok((step.event, options(step.target, limits)?)))
            .collect()
    })?;
    let mut unnamed = 0;
    Ok(automaton.map(|members| {
        let role = if members.contains(&end) {
            role
        } else {
            NEUTRAL
        };
        match names.get(&members) {
            Some(&name) => State::new(name, role),
            None => {
                unnamed += 1;
                State::new(format!("r{}", unnamed - 1), role)
            }
        }
    }))
}

/// The event of an empty move.
const EMPTY: EventId = EventId(u32::MAX);

/// Thompson's construction. A state of a `language` block carries its name.
struct Wiring<'m> {
    model: &'m Model,
    nfa: Nfa<Option<&'m str>>,
    size: usize,
}

impl Wiring<'_> {
    /// Each alternative gets initial states of its own: merging them could cost determinism.
    fn wire_alternatives(&mut self, regex: &Regex, end: StateId, limits: &mut Limits) -> Built<()> {
        match regex {
            Regex::Choice(options) => {
                for option in options {
                    self.wire_alternatives(option, end, limits)?;
                }
            }
            Regex::Language(index) => {
                let initial = self.wire_block(*index, end, limits)?;
                self.nfa.initial.extend(initial);
            }
            _ => {
                let start = self.nfa.add_state(None);
                self.nfa.initial.push(start);
                self.wire(regex, start, end, limits)?;
            }
        }
        Ok(())
    }

    /// Adds no move into `from` and none out of `to`, so alternatives can share both.
    fn wire(
        &mut self,
        regex: &Regex,
        from: StateId,
        to: StateId,
        limits: &mut Limits,
    ) -> Built<()> {
        match regex {
            Regex::None => {}
            Regex::Eps => self.nfa.add_move(from, EMPTY, to),
            Regex::Event(event) => self.nfa.add_move(from, *event, to),
            Regex::Any => {
                self.grow(self.model.events.len(), limits)?;
                for event in (0..self.model.events.len()).map(EventId::new) {
                    self.nfa.add_move(from, event, to);
                }
            }
            Regex::Language(index) => {
                for initial in self.wire_block(*index, to, limits)? {
                    self.nfa.add_move(from, EMPTY, initial);
                }
            }
            Regex::Sequence(parts) => {
                let mut at = from;
                for part in parts {
                    let next = self.nfa.add_state(None);
                    self.wire(part, at, next, limits)?;
                    at = next;
                }
                self.nfa.add_move(at, EMPTY, to);
            }
            Regex::Choice(options) => {
                for option in options {
                    self.wire(option, from, to, limits)?;
                }
            }
            Regex::Optional(inner) => {
                self.nfa.add_move(from, EMPTY, to);
                self.wire(inner, from, to, limits)?;
            }
            Regex::Star(inner) | Regex::Plus(inner) => {
                let (enter, leave) = (self.nfa.add_state(None), self.nfa.add_state(None));
                self.wire(inner, enter, leave, limits)?;
                for (source, target) in [(from, enter), (leave, enter), (leave, to)] {
                    self.nfa.add_move(source, EMPTY, target);
                }
                if matches!(regex, Regex::Star(_)) {
                    self.nfa.add_move(from, EMPTY, to);
                }
            }
        }
        Ok(())
    }

    /// Adds a copy of a block that accepts into `to`, and gives its initial states.
    fn wire_block(
        &mut self,
        index: usize,
        to: StateId,
        limits: &mut Limits,
    ) -> Built<Vec<StateId>> {
        let block = &self.model.languages[index];
        self.grow(block.states.len() + block.transitions.len(), limits)?;
        let copies = block.states.iter();
        let copies: Vec<StateId> = copies.map(|name| self.nfa.add_state(Some(name))).collect();
        let copy = |state: &StateId| copies[state.index()];
        for step in &block.transitions {
            self.nfa
                .add_move(copy(&step.source), step.event, copy(&step.target));
        }
        for state in &block.marked {
            self.nfa.add_move(copy(state), EMPTY, to);
        }
        Ok(block.initial.iter().map(copy).collect())
    }

    /// Counts what one word of the expression expands to.
    fn grow(&mut self, size: usize, limits: &mut Limits) -> Built<()> {
        self.size += size;
        limits.tick(size)?;
        limits.admit(self.size)
    }
}
