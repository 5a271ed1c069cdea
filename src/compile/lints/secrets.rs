//! Pairs that start in no initial state, and states that are both secret and non-secret.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::automata::{Automaton, Interrupt};
use crate::compile::context::Context;
use crate::compile::unit::{Content, SecretStatement};
use crate::compile::{Diagnostic, Location};
use crate::model::{Model, Predicate, StateExpr};
use crate::syntax::{Hint, show_name};

pub(in crate::compile) fn check(
    context: &mut Context,
    statements: &[SecretStatement],
    model: &Model,
) -> Result<(), Interrupt> {
    let automata = &model.automata;
    let work = automata
        .iter()
        .map(|automaton| 1 + automaton.states.len() / 64)
        .sum();
    let mut initial = None;
    let mut secret = None;
    // A name that did not resolve stands for no state, which would be blamed here again.
    let is_sound = context.faults.error_count() == 0;
    for statement in statements {
        match (&statement.content, &model.secret.states) {
            (Content::Pairs(pairs), _) if is_sound => {
                for (location, first, _) in pairs {
                    let holds_one = match first {
                        StateExpr::In(part, state) => {
                            automata[*part].initial.binary_search(state).is_ok()
                        }
                        _ => {
                            context.meter.tick(work)?;
                            let initial: &Predicate =
                                initial.get_or_insert_with(|| initial_states(automata));
                            search(&[&model.predicate(first), initial]) != Search::Empty
                        }
                    };
                    if !holds_one {
                        context.faults.error(|| not_initial(*location));
                    }
                }
            }
            (Content::States(terms), Some(states))
                if !statement.secret && context.sources.is_own(statement.location.file) =>
            {
                context.meter.tick(work)?;
                let secret: &Predicate = secret.get_or_insert_with(|| model.predicate(states));
                let nonsecret = model.predicate(&StateExpr::Or(terms.clone()));
                if let Search::Found(sets) = search(&[secret, &nonsecret]) {
                    context
                        .faults
                        .warning(|| overlap(statement.location, &sets, automata));
                }
            }
            _ => {}
        }
    }
    Ok(())
}

fn initial_states(automata: &[Automaton]) -> Predicate {
    let sets = automata.iter().enumerate().map(|(part, automaton)| {
        let mut set = FixedBitSet::with_capacity(automaton.states.len());
        set.extend(automaton.initial.iter().map(|state| state.index()));
        Predicate::In(part, set)
    });
    Predicate::All(sets.collect())
}

fn not_initial(location: Location) -> Diagnostic {
    let hint = Hint::new("a pair is `(initial, final)`: where a run starts, and where it ends");
    Diagnostic::error(
        "pair-not-initial",
        location,
        "the first side of this pair holds no initial state",
    )
    .with_hint(hint)
}

fn overlap(location: Location, sets: &Sets, automata: &[Automaton]) -> Diagnostic {
    let names = sets.iter().filter_map(|(&part, set)| {
        let state = show_name(&automata[part].states[set.minimum()?]);
        Some(match automata.len() {
            1 => state,
            _ => format!("{state} in {}", show_name(&automata[part].name)),
        })
    });
    let example = match names.take(8).collect::<Vec<String>>().join(" with ") {
        names if names.is_empty() => "every state".into(),
        names => names,
    };
    let hint = Hint::new("such a state is its own cover, so it can never be revealed");
    Diagnostic::warning(
        "secret-and-nonsecret",
        location,
        format!("{example} is both secret and non-secret"),
    )
    .with_hint(hint)
}

/// For some automata, the states that are left to choose from.
type Sets = BTreeMap<usize, FixedBitSet>;

#[derive(Debug, PartialEq, Eq)]
enum Search {
    Found(Sets),
    Empty,
    /// The question is NP-complete, and no diagnostic is worth a long search.
    GaveUp,
}

/// Looks for a state of the system that satisfies all of `goals`.
fn search(goals: &[&Predicate]) -> Search {
    const MOST_WORK: usize = 1 << 20;
    let mut work = 0;
    let mut branches = vec![(goals.to_vec(), Sets::new())];
    'branches: while let Some((mut goals, mut sets)) = branches.pop() {
        while let Some(goal) = goals.pop() {
            match goal {
                Predicate::In(part, set) => {
                    let left = sets.entry(*part).or_insert_with(|| set.clone());
                    left.intersect_with(set);
                    if left.is_clear() {
                        continue 'branches;
                    }
                }
                Predicate::Compare(..) => return Search::GaveUp,
                Predicate::All(terms) => goals.extend(terms),
                Predicate::Any(terms) => {
                    let size: usize = sets.values().map(|set| 1 + set.len() / 64).sum();
                    work += terms.len() * (1 + goals.len() + size);
                    if work > MOST_WORK {
                        return Search::GaveUp;
                    }
                    branches.extend(
                        terms
                            .iter()
                            .rev()
                            .map(|term| ([&goals[..], &[term]].concat(), sets.clone())),
                    );
                    continue 'branches;
                }
            }
        }
        return Search::Found(sets);
    }
    Search::Empty
}
