//! The steps of a system from one tuple: automata synchronise, guards are read, variables assigned.

use super::predicate::on_slots;
use super::rows::Rows;
use super::{Automaton, EventId, Interrupt, Meter, Predicate, StateId, Term, Variable};

const NO_CLAUSE: u32 = u32::MAX;

/// A transition, less its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    event: EventId,
    target: StateId,
    clause: u32,
}

/// A clause whose terms read slots.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) guard: Predicate,
    /// A variable, and the ends of its range.
    pub(crate) assignments: Vec<(usize, [Term; 2])>,
}

impl Rule {
    pub(crate) fn new(
        clause: &super::Clause,
        automata: &[Automaton],
        variables: &[Variable],
    ) -> Self {
        let on_slots = |term: &Term| on_slots(term, automata.len(), variables);
        let assignments = clause.assignments.iter();
        Self {
            guard: Predicate::new(&clause.guard, automata, variables),
            assignments: assignments
                .map(|it| (it.variable, [on_slots(&it.low), on_slots(&it.high)]))
                .collect(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Steps {
    /// For each automaton and state, sorted.
    offers: Vec<Rows<Offer>>,
    rules: Vec<Rule>,
    initial: Vec<Vec<StateId>>,
    variables: Vec<Variable>,
    /// For each event, the automata whose alphabet holds it.
    owners: Rows<u32>,
}

impl Steps {
    pub(crate) fn new(automata: &[Automaton], variables: &[Variable], events: usize) -> Self {
        let owners = (0..).zip(automata).flat_map(|(part, automaton)| {
            let events = automaton.alphabet.iter();
            events.map(move |event| (event.index(), part))
        });
        let mut rules = Vec::new();
        let offers = automata.iter().map(|automaton| {
            let (first, clauses) = (rules.len(), &automaton.clauses);
            rules.extend(
                clauses
                    .iter()
                    .map(|it| Rule::new(&it.1, automata, variables)),
            );
            let offers = automaton.transitions.iter().enumerate().map(|(at, it)| {
                let clause = clauses.binary_search_by_key(&at, |entry| entry.0);
                let clause = clause.map_or(NO_CLAUSE, |at| (first + at) as u32);
                let (event, target) = (it.event, it.target);
                (
                    it.source.index(),
                    Offer {
                        event,
                        target,
                        clause,
                    },
                )
            });
            Rows::group(automaton.states.len(), offers).normalised()
        });
        Self {
            offers: offers.collect(),
            rules,
            initial: automata.iter().map(|part| part.initial.clone()).collect(),
            variables: variables.to_vec(),
            owners: Rows::group(events, owners),
        }
    }

    pub(crate) fn for_each_initial(
        &self,
        meter: &mut Meter,
        mut visit: impl FnMut(&[StateId]) -> Result<(), Interrupt>,
    ) -> Result<(), Interrupt> {
        let values = self.variables.iter();
        let values: Vec<&[_]> = values.map(|variable| &variable.initial[..]).collect();
        let counts = self.initial.iter().map(Vec::len);
        let counts: Vec<usize> = counts.chain(values.iter().map(|it| it.len())).collect();
        let mut tuple = vec![StateId(0); counts.len()];
        for_each_choice(&counts, |choice| {
            for ((slot, states), &at) in tuple.iter_mut().zip(&self.initial).zip(choice) {
                *slot = states[at];
            }
            let picked = values.iter().zip(&choice[self.initial.len()..]);
            let ranges = picked.map(|(ranges, &at)| ranges[at].clone().into_inner());
            let ranges: Vec<(usize, (i64, i64))> = ranges.enumerate().collect();
            self.for_each_value(&ranges, &mut tuple, meter, &mut visit)
        })
    }

    /// Visits each event that can happen in `source` with each tuple that it leads to. The system
    /// of no automata can do anything.
    pub(crate) fn for_each_step(
        &self,
        source: &[StateId],
        meter: &mut Meter,
        mut visit: impl FnMut(EventId, &[StateId]) -> Result<(), Interrupt>,
    ) -> Result<(), Interrupt> {
        if self.offers.is_empty() {
            return (0..self.owners.len()).try_for_each(|event| visit(EventId::new(event), source));
        }
        let mut scratch = Scratch::default();
        for (part, offers) in self.offers.iter().enumerate() {
            for alike in offers[source[part].index()].chunk_by(|a, b| a.event == b.event) {
                let event = alike[0].event;
                meter.tick(3)?;
                // The first owner speaks for all, so that a shared event is taken once.
                if self.owners[event.index()][0] as usize == part {
                    self.take((source, None), event, &mut scratch, meter, |target| {
                        visit(event, target)
                    })?;
                }
            }
        }
        Ok(())
    }

    fn take(
        &self,
        (source, wanted): (&[StateId], Option<&[StateId]>),
        event: EventId,
        Scratch {
            enabled,
            counts,
            target,
        }: &mut Scratch,
        meter: &mut Meter,
        mut visit: impl FnMut(&[StateId]) -> Result<(), Interrupt>,
    ) -> Result<(), Interrupt> {
        let owners = &self.owners[event.index()];
        let rule = |offer: &Offer| self.rules.get(offer.clause as usize);
        enabled.clear();
        counts.clear();
        for &owner in owners {
            let offers = &self.offers[owner as usize][source[owner as usize].index()];
            let offers = &offers[offers.partition_point(|offer| offer.event < event)..];
            let offers = offers.iter().take_while(|offer| offer.event == event);
            let holds = |offer: &&Offer| rule(offer).is_none_or(|it| it.guard.holds(source));
            let offers =
                offers.filter(|offer| wanted.is_none_or(|it| it[owner as usize] == offer.target));
            let row = enabled.push(offers.filter(holds).copied());
            if enabled[row].is_empty() {
                return Ok(());
            }
            counts.push(enabled[row].len());
        }
        for_each_choice(counts, |choice| {
            meter.tick(8)?;
            source.clone_into(target);
            let mut ranges: Vec<(usize, (i64, i64))> = Vec::new();
            for ((&owner, offers), &at) in owners.iter().zip(enabled.iter()).zip(choice) {
                target[owner as usize] = offers[at].target;
                let assignments = rule(&offers[at]).map_or(&[][..], |it| &it.assignments);
                for (variable, [low, high]) in assignments {
                    let Variable {
                        low: least,
                        high: most,
                        ..
                    } = self.variables[*variable];
                    let at = ranges.iter().position(|(other, _)| other == variable);
                    let (least, most) = at.map_or((least, most), |at| ranges.swap_remove(at).1);
                    let (low, high) = (low.value_in(source), high.value_in(source));
                    ranges.push((*variable, (least.max(low), most.min(high))));
                }
            }
            self.for_each_value(&ranges, target, meter, &mut visit)
        })
    }

    /// Visits `tuple` with each choice of values for some variables.
    fn for_each_value(
        &self,
        ranges: &[(usize, (i64, i64))],
        tuple: &mut [StateId],
        meter: &mut Meter,
        visit: &mut impl FnMut(&[StateId]) -> Result<(), Interrupt>,
    ) -> Result<(), Interrupt> {
        let count = |&(_, (low, high)): &(usize, (i64, i64))| match low <= high {
            true => (high - low) as usize + 1,
            false => 0,
        };
        for_each_choice(&ranges.iter().map(count).collect::<Vec<_>>(), |choice| {
            meter.tick(2 * tuple.len() + 1)?;
            for (&(variable, (low, _)), &at) in ranges.iter().zip(choice) {
                tuple[self.offers.len() + variable] =
                    self.variables[variable].slot(low + at as i64);
            }
            visit(tuple)
        })
    }

    pub(crate) fn is_initial(&self, tuple: &[StateId]) -> bool {
        let mut states = self.initial.iter().zip(tuple);
        let mut values = self.variables.iter().zip(&tuple[self.initial.len()..]);
        states.all(|(initial, state)| initial.contains(state))
            && values.all(|(it, &slot)| {
                it.initial
                    .iter()
                    .any(|range| range.contains(&it.value(slot)))
            })
    }

    /// Whether an event leads from one tuple to another, found without the event's other targets.
    pub(crate) fn allows(
        &self,
        [source, target]: [&[StateId]; 2],
        event: EventId,
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let mut is_found = false;
        self.take(
            (source, Some(target)),
            event,
            &mut Scratch::default(),
            meter,
            |tuple| {
                is_found |= tuple == target;
                Ok(())
            },
        )?;
        Ok(is_found && !self.owners[event.index()].is_empty())
    }
}

#[derive(Default)]
struct Scratch {
    /// For each owner of an event, its transitions whose guards hold.
    enabled: Rows<Offer>,
    counts: Vec<usize>,
    target: Vec<StateId>,
}

/// Visits every way to pick one index below each of `counts`.
pub(crate) fn for_each_choice(
    counts: &[usize],
    mut visit: impl FnMut(&[usize]) -> Result<(), Interrupt>,
) -> Result<(), Interrupt> {
    if counts.contains(&0) {
        return Ok(());
    }
    let mut choice = vec![0; counts.len()];
    loop {
        visit(&choice)?;
        let Some(at) = (0..counts.len()).rfind(|&at| choice[at] + 1 < counts[at]) else {
            return Ok(());
        };
        choice[at] += 1;
        choice[at + 1..].fill(0);
    }
}
