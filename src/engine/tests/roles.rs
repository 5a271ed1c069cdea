//! A compiled expression of states against the plain reading of it.

use fastrand::Rng;

use super::{random, seeds};
use crate::automata::{Automaton, StateId};
use crate::model::{Predicate, StateExpr};

fn expression(rng: &mut Rng, automata: &[Automaton], depth: usize) -> StateExpr {
    let part = rng.usize(..automata.len());
    let terms = |rng: &mut Rng| {
        (0..rng.usize(..4))
            .map(|_| expression(rng, automata, depth - 1))
            .collect()
    };
    match rng.u8(if depth == 0 { 0..8 } else { 6..14 }) {
        0 => StateExpr::All,
        1 => StateExpr::None,
        2 => StateExpr::Marked(rng.bool().then_some(part)),
        3..8 => StateExpr::In(part, StateId::new(rng.usize(..automata[part].states.len()))),
        8..10 => StateExpr::Not(Box::new(expression(rng, automata, depth - 1))),
        10..12 => StateExpr::And(terms(rng)),
        _ => StateExpr::Or(terms(rng)),
    }
}

fn holds(states: &StateExpr, automata: &[Automaton], tuple: &[StateId]) -> bool {
    let is_marked = |part: usize| automata[part].marked.contains(&tuple[part]);
    match states {
        StateExpr::All => true,
        StateExpr::None => false,
        StateExpr::Marked(Some(part)) => is_marked(*part),
        StateExpr::Marked(None) => (0..automata.len()).all(is_marked),
        StateExpr::In(part, state) => tuple[*part] == *state,
        StateExpr::Compare(..) => unreachable!("the reference covers comparisons"),
        StateExpr::Not(inner) => !holds(inner, automata, tuple),
        StateExpr::And(terms) => terms.iter().all(|term| holds(term, automata, tuple)),
        StateExpr::Or(terms) => terms.iter().any(|term| holds(term, automata, tuple)),
    }
}

#[test]
fn nested_expressions_keep_their_meaning() {
    for seed in seeds(500) {
        let (automata, rng) = (random::composed(seed).automata, &mut Rng::with_seed(seed));
        let states = expression(rng, &automata, 4);
        let predicate = Predicate::new(&states, &automata, &[]);
        for _ in 0..10 {
            let any_state = |part: &Automaton| StateId::new(rng.usize(..part.states.len()));
            let tuple: Vec<StateId> = automata.iter().map(any_state).collect();
            assert_eq!(
                predicate.holds(&tuple),
                holds(&states, &automata, &tuple),
                "{states:?}"
            );
        }
    }
}
