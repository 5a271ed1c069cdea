//! The transformations, on the paper's examples and on seeded random models.

pub(crate) mod examples;
mod names;
mod properties;

use super::{Goal, Transformed, transform};
use crate::automata::{Budget, View};
use crate::compile::{Input, NoFiles, compile};
use crate::engine::Checker;
use crate::engine::tests::random;
use crate::model::{Check, Intruder, Model, Notion, StateExpr, Verdict};

pub(crate) fn compiled(text: &str) -> Model {
    let compilation = compile(Input::new("test.des", text), &NoFiles, &Budget::default()).unwrap();
    assert!(
        !compilation.has_errors(),
        "{:?}\n{text}",
        compilation.diagnostics
    );
    compilation.model
}

fn is_opaque(model: &Model) -> bool {
    let outcome = Checker::new(model).check(&model.checks[0], &Budget::default());
    match outcome.unwrap().verdict {
        Verdict::Opaque { .. } => true,
        Verdict::Leak(_) => false,
        Verdict::Unknown { .. } => panic!("undecided"),
    }
}

fn restate(model: &Model, check: &Check, notion: Notion, keep_events: bool) -> Transformed {
    let goal = Goal {
        notion,
        keep_events,
    };
    transform(model, check, goal, &Budget::default()).unwrap()
}

/// The random models of the engine's tests, and some corners that they leave out.
pub(crate) fn varied(seed: u64) -> Model {
    let mut model = match seed % 16 {
        7 => random::composed(seed),
        11 | 13 if seed % 23 > 5 => random::guarded(seed),
        _ => random::flat(seed),
    };
    if seed.is_multiple_of(3) {
        for automaton in model.automata.iter_mut().chain(&mut model.languages) {
            let transitions = &mut automaton.transitions;
            transitions.sort_by_key(|step| (step.source, step.event));
            transitions.dedup_by_key(|step| (step.source, step.event));
        }
    }
    match seed % 23 {
        1 | 2 => {
            let view = View {
                shown: vec![None; model.events.len()],
                ..View::default()
            };
            let name = "blind".into();
            model.intruders.push(Intruder { name, view });
            for check in &mut model.checks {
                check.intruder = Some(0);
            }
        }
        3 => model.automata[0].initial.clear(),
        4 | 5 => {
            model.automata.clear();
            model.secret.states = Some(StateExpr::All);
            model.checks.retain(|check| check.notion == Notion::Lbo);
            (model.nonsecret.states, model.nonsecret.pairs) = (None, None);
            model.secret.pairs = None;
        }
        _ => {}
    }
    model
}
