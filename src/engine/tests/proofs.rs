//! The checker of proofs can fail: it accepts no proof, however damaged, for a model that leaks.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use super::products::{any_product, checks_on_states};
use super::{random, seeds, tuned};
use crate::automata::inclusion::Strategy;
use crate::automata::{Automaton, Budget, EventId, StateId, SymbolId, Transition, View};
use crate::engine::checker::Method;
use crate::model::{Check, Model, Notion, StateExpr, Verdict};
use crate::proof::{Argument, Fault, Proof, ProofFile, verify};

const METHODS: [&[Method]; 4] = [
    &[Method::Listing],
    &[Method::Neighbourhoods],
    &[Method::Lockstep],
    &[Method::Diagrams],
];

/// Proofs of every kind, each with its model and check.
fn proofs(count: u64) -> impl Iterator<Item = (Model, Check, Proof)> {
    seeds(count).flat_map(|seed| {
        let (rng, is_flat) = (&mut Rng::with_seed(seed), seed % 5 == 0);
        let model = if is_flat {
            random::flat_or_doubled(seed)
        } else {
            with_a_twin_state(any_product(seed / 5))
        };
        let checks: Vec<Check> = if is_flat {
            model.checks.clone()
        } else {
            checks_on_states(&model).copied().collect()
        };
        let proved = checks.into_iter().filter_map(|check| {
            let mut checker = tuned(&model).hasty();
            checker.methods = METHODS[(seed as usize % 5).saturating_sub(1)];
            checker.question.only = rng.choice(Strategy::all());
            let verdict = checker.check(&check, &Budget::default()).unwrap().verdict;
            let proof = (verdict == Verdict::Opaque { vacuous: false })
                .then(|| checker.prove(&check, &Budget::default()))?;
            Some((model.clone(), check, proof.unwrap().unwrap()))
        });
        proved.take(3).collect::<Vec<_>>()
    })
}

/// So that there are states to merge.
fn with_a_twin_state(mut model: Model) -> Model {
    let last = model
        .automata
        .last_mut()
        .filter(|it| it.clauses.is_empty() && !it.initial.is_empty());
    if let Some(Automaton {
        states,
        initial,
        transitions,
        ..
    }) = last
    {
        let source = StateId::new(states.len());
        *states = states.iter().chain(["twin"]).collect();
        let own = transitions.iter().filter(|it| it.source == initial[0]);
        transitions.extend(Vec::from_iter(own.map(|&it| Transition { source, ..it })));
        initial.push(source);
    }
    model
}

fn fault(model: &Model, check: &Check, proof: &Proof) -> Option<String> {
    match verify(
        model,
        check,
        &mut proof.clone(),
        &mut Budget::default().meter(),
    ) {
        Ok(()) => None,
        Err(Fault::Step(step)) => Some(step),
        Err(other) => panic!("{other}"),
    }
}

fn leaks(model: &Model, check: &Check) -> bool {
    let mut checker = tuned(model).hasty();
    checker.methods = &[Method::Listing];
    matches!(
        checker.check(check, &Budget::default()).unwrap().verdict,
        Verdict::Leak(_)
    )
}

/// The model with one transition, or the look of one event, changed.
fn changed(rng: &mut Rng, model: &Model) -> Model {
    let mut model = model.clone();
    let part = rng.usize(..model.automata.len());
    let Automaton {
        transitions,
        states,
        ..
    } = &mut model.automata[part];
    match (rng.choice(transitions.iter_mut()), rng.u8(..4)) {
        (Some(step), 0 | 1) => step.target = StateId::new(rng.usize(..states.len())),
        (Some(step), 2) => step.source = StateId::new(rng.usize(..states.len())),
        _ => {
            *rng.choice(model.view.shown.iter_mut()).unwrap() =
                Some(SymbolId::new(rng.usize(..model.view.symbols.len())))
        }
    }
    model
}

/// Changes one number or flag, or drops or repeats one item.
fn damage(rng: &mut Rng, value: &mut Value) {
    match value {
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            *value = rng
                .choice([0, 1, number.as_u64().unwrap() + 1, 1 << 31])
                .unwrap()
                .into()
        }
        Value::Array(items) if !items.is_empty() => match (rng.usize(..items.len()), rng.u8(..6)) {
            (at, 0) => drop(items.remove(at)),
            (at, 1) => items.push(items[at].clone()),
            (at, _) => damage(rng, &mut items[at]),
        },
        Value::Object(fields) => {
            let at = rng.usize(..fields.len());
            damage(rng, fields.values_mut().nth(at).unwrap());
        }
        _ => {}
    }
}

fn damaged(rng: &mut Rng, proof: &Proof) -> Proof {
    let mut value = serde_json::to_value(proof).unwrap();
    damage(rng, &mut value);
    serde_json::from_value(value).unwrap_or_else(|_| proof.clone())
}

#[test]
fn no_proof_holds_for_a_model_that_leaks() {
    let (rng, mut leaking) = (&mut Rng::with_seed(0), 0);
    for (model, check, proof) in proofs(250) {
        for other in (0..6).map(|_| changed(rng, &model)).collect::<Vec<_>>() {
            if leaks(&other, &check) {
                leaking += 1;
                assert!(
                    fault(&other, &check, &proof).is_some(),
                    "{check:?} {proof:?}\n{other:?}"
                );
                assert!(
                    (0..5).all(|_| fault(&other, &check, &damaged(rng, &proof)).is_some()),
                    "{other:?}"
                );
            }
        }
        for other in model.checks.iter().filter(|other| leaks(&model, other)) {
            assert!(
                fault(&model, other, &proof).is_some(),
                "{other:?} {proof:?}\n{model:?}"
            );
        }
    }
    assert!(leaking > 80, "{leaking}");
}

#[test]
fn each_kind_of_step_fails_when_it_is_damaged() {
    let (rng, mut faults) = (&mut Rng::with_seed(0), BTreeSet::new());
    for (model, check, proof) in proofs(300) {
        assert_eq!(fault(&model, &check, &proof), None);
        faults.extend((0..30).filter_map(|_| fault(&model, &check, &damaged(rng, &proof))));
    }
    for words in [
        "does not imply",
        "does not hold at the start",
        "a secret run and no cover",
        "a step leads out",
        "does not behave as its class",
        "is not simulated",
        "may not be changed",
        "can block",
        "merged states",
        "does not have",
        "overlaps",
        "none holds",
        "does not list each part",
        "is not listed",
        "has no twin",
        "told apart",
        "cannot follow",
        "may be no cover",
    ] {
        assert!(
            faults.iter().any(|fault| fault.contains(words)),
            "{words}: {faults:#?}"
        );
    }
}

#[test]
fn a_start_that_is_secret_cannot_be_dropped() {
    let text =
        "events a; var who in 0..3 = 0..3; initial p; p -a-> p if who < 3; check cso of who == 1";
    let (model, budget) = (crate::transform::tests::compiled(text), &Budget::default());
    let (check, mut checker) = (&model.checks[0], tuned(&model));
    checker.methods = &[Method::Neighbourhoods];
    let mut proof = checker.prove(check, budget).unwrap().unwrap();
    let Argument::Neighbourhoods(all) = &mut proof.argument else {
        panic!("{proof:?}");
    };
    all[0].dropped[0].states = vec![1];
    assert!(
        fault(&model, check, &proof)
            .unwrap()
            .contains("may need one")
    );
}

/// A search once took such an event for a cover. Here it is misled into doing so again.
#[test]
fn an_event_in_no_alphabet_is_no_cover_for_one_that_looks_like_it() {
    let automaton = |name: &str, target: u32, event: u32| Automaton {
        name: name.to_owned(),
        states: ["start", "secret"].into_iter().collect(),
        initial: vec![StateId(0)],
        alphabet: vec![EventId(event)],
        transitions: vec![Transition {
            source: StateId(0),
            event: EventId(event),
            target: StateId(target),
        }],
        ..Automaton::default()
    };
    let (noise, beep) = (Some(SymbolId(0)), Some(SymbolId(1)));
    let mut real = Model {
        events: ["enter", "idle", "beep"].into_iter().collect(),
        view: View {
            symbols: ["noise", "beep"].into_iter().collect(),
            shown: vec![noise, noise, beep],
        },
        automata: vec![automaton("user", 1, 0), automaton("bell", 1, 2)],
        ..Model::default()
    };
    real.secret.states = Some(StateExpr::In(0, StateId(1)));
    let (mut mistaken, check) = (real.clone(), Check::new(Notion::Cso));
    mistaken.automata[0].alphabet.push(EventId(1));
    mistaken.automata[0]
        .transitions
        .extend(automaton("", 0, 1).transitions);
    assert!(leaks(&real, &check));
    for methods in METHODS {
        let mut checker = tuned(&mistaken);
        checker.methods = methods;
        let proof = checker.prove(&check, &Budget::default()).unwrap().unwrap();
        assert!(fault(&real, &check, &proof).is_some(), "{methods:?}");
    }
}

#[test]
fn a_file_reads_back_and_any_other_is_refused() {
    let file = ProofFile::new(proofs(20).map(|it| (0, it.2)).collect());
    let text = serde_json::to_vec(&file).unwrap();
    let read = |text: &[u8]| ProofFile::read(text, &Budget::default()).unwrap();
    assert_eq!(read(&text), Ok(file));
    assert!(ProofFile::read(&text, &Budget::default().with_polls(0)).is_err());
    let refusal = |text: &[u8]| read(text).unwrap_err();
    assert!(refusal(&text[..text.len() / 2]).contains("cut off"));
    assert!(refusal(b"check cso").contains("no proof"));
    assert!(refusal(br#"{"version": 1, "files": []}"#).contains("no proof"));
    assert!(refusal(br#"{"format": "desc-proof", "version": 2}"#).contains("version 2"));
    assert!(refusal(&[b'['; 100_000]).contains("no proof"));
}
