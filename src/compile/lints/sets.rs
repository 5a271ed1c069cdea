//! Whether sets of states meet.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::automata::Term;
use crate::model::{Model, Predicate};
use crate::syntax::show_name;

/// Of a variable with more values, nothing is decided.
const MOST_VALUES: usize = 1 << 12;

/// For some slots of a tuple, what is left to choose from.
pub(super) type Sets = BTreeMap<usize, FixedBitSet>;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Meeting {
    Found(Sets),
    Empty,
    /// The question is NP-complete, and no diagnostic is worth a long search.
    GaveUp,
}

pub(super) fn initial_states(model: &Model) -> Predicate {
    let set = |size: usize, members: &mut dyn Iterator<Item = usize>| {
        let mut set = FixedBitSet::with_capacity(size);
        set.extend(members);
        set
    };
    let automata = model.automata.iter().enumerate().map(|(part, it)| {
        Predicate::In(
            part,
            set(
                it.states.len(),
                &mut it.initial.iter().map(|state| state.index()),
            ),
        )
    });
    let variables = (model.automata.len()..)
        .zip(&model.variables)
        .filter(|it| it.1.len() <= MOST_VALUES);
    let variables = variables.map(|(slot, it)| {
        Predicate::In(
            slot,
            set(
                it.len(),
                &mut it
                    .initial
                    .iter()
                    .cloned()
                    .flatten()
                    .map(|value| it.slot(value).index()),
            ),
        )
    });
    Predicate::All(automata.chain(variables).collect())
}

/// Looks for a state of the system that satisfies all of `goals`, and takes its work from `work`.
pub(super) fn meet(model: &Model, goals: &[&Predicate], work: &mut usize) -> Meeting {
    let mut branches = vec![(goals.to_vec(), Sets::new())];
    'branches: while let Some((mut goals, mut sets)) = branches.pop() {
        while let Some(goal) = goals.pop() {
            let mut can_afford = |ways: usize, goals: usize, sets: &Sets| {
                let size: usize = sets.values().map(|set| 1 + set.len() / 64).sum();
                *work = work.saturating_sub(ways * (1 + goals + size));
                *work > 0
            };
            match goal {
                Predicate::In(part, set) => {
                    let left = sets.entry(*part).or_insert_with(|| set.clone());
                    left.intersect_with(set);
                    if left.is_clear() {
                        continue 'branches;
                    }
                }
                Predicate::All(terms) => goals.extend(terms),
                Predicate::Any(terms) if can_afford(terms.len(), goals.len(), &sets) => {
                    branches.extend(
                        terms
                            .iter()
                            .rev()
                            .map(|term| ([&goals[..], &[term]].concat(), sets.clone())),
                    );
                    continue 'branches;
                }
                Predicate::Any(_) => return Meeting::GaveUp,
                Predicate::Compare(comparison, sides) => {
                    let is_open =
                        |slot: &usize| sets.get(slot).is_none_or(|set| set.count_ones(..) > 1);
                    let Some(slot) = sides.iter().flat_map(Term::variables).find(is_open) else {
                        let value = |slot: usize| sets[&slot].minimum().unwrap_or(0) as i64;
                        match comparison.holds(sides[0].value(&value), sides[1].value(&value)) {
                            true => continue,
                            false => continue 'branches,
                        }
                    };
                    let size = model.variables[slot - model.automata.len()].len();
                    if size > MOST_VALUES || !can_afford(size, goals.len() + size / 64, &sets) {
                        return Meeting::GaveUp;
                    }
                    goals.push(goal);
                    for value in (0..size)
                        .rev()
                        .filter(|&it| sets.get(&slot).is_none_or(|set| set.contains(it)))
                    {
                        let (mut sets, mut only) = (sets.clone(), FixedBitSet::with_capacity(size));
                        only.insert(value);
                        sets.insert(slot, only);
                        branches.push((goals.clone(), sets));
                    }
                    continue 'branches;
                }
            }
        }
        return Meeting::Found(sets);
    }
    Meeting::Empty
}

/// One of the states that were found, in words.
pub(super) fn example(model: &Model, sets: &Sets) -> String {
    let names = sets.iter().filter_map(|(&slot, set)| {
        let first = set.minimum()?;
        let Some(automaton) = model.automata.get(slot) else {
            let variable = &model.variables[slot - model.automata.len()];
            return Some(format!(
                "{} at {}",
                show_name(&variable.name),
                variable.low + first as i64
            ));
        };
        let state = show_name(&automaton.states[first]);
        Some(match model.automata.len() {
            1 => state,
            _ => format!("{state} in {}", show_name(&automaton.name)),
        })
    });
    match names.take(8).collect::<Vec<String>>().join(" with ") {
        names if names.is_empty() => "every state".into(),
        names => names,
    }
}
