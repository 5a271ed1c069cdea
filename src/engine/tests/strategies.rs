//! Small models end in the first pass, so each strategy is also tried alone.

use super::reference::Reference;
use super::{Expected, Tally, assert_verdict, certify, expected, random, seeds, tuned, verdict};
use crate::automata::inclusion::Strategy;
use crate::automata::{Budget, SymbolId};
use crate::engine::checker::{Checker, Method};
use crate::model::{Check, Model, Notion, Verdict};
use crate::proof::leak_of;

#[test]
fn the_portfolio_agrees_with_the_reference() {
    let mut tally = Tally::default();
    for seed in seeds(250) {
        let model = random::flat_or_doubled(seed);
        let checker = Checker::new(&model).with_threads(1);
        // In another order other checks come to share their work.
        let mut checks = model.checks.clone();
        fastrand::Rng::with_seed(seed).shuffle(&mut checks);
        for check in &checks {
            let expected = expected(&model, check);
            tally.add(&expected);
            assert_verdict(
                &model,
                check,
                &verdict(&checker, check),
                &expected,
                &format!("seed {seed}"),
            );
        }
    }
    tally.assert_at_least(100);
}

/// The verdict, unless the strategy does not suit the check and the portfolio has stepped in.
fn alone(strategy: Strategy, model: &Model, check: &Check) -> Option<Verdict> {
    let mut checker = tuned(model).hasty();
    checker.question.only = Some(strategy);
    checker.methods = &[Method::Listing];
    let outcome = checker.check(check, &Budget::default()).unwrap();
    certify(&checker, check, &outcome.verdict);
    (outcome.stats.strategy == strategy.to_string()).then_some(outcome.verdict)
}

#[test]
fn each_strategy_alone_agrees_with_the_reference() {
    let strategies = Strategy::all();
    let mut tallies: Vec<Tally> = strategies.iter().map(|_| Tally::default()).collect();
    for seed in seeds(60) {
        let model = random::flat_or_doubled(1000 + seed);
        for check in model.checks.iter().filter(|it| it.notion != Notion::KsoMax) {
            let expected = expected(&model, check);
            for (&strategy, tally) in strategies.iter().zip(&mut tallies) {
                let context = format!("seed {seed}, {strategy}");
                match alone(strategy, &model, check) {
                    None => continue,
                    Some(Verdict::Leak(witness)) if !strategy.finds_shortest() => {
                        let fault = Reference::new(&model, check).fault(&witness);
                        assert_eq!(fault, None, "{context}");
                    }
                    Some(verdict) => assert_verdict(&model, check, &verdict, &expected, &context),
                }
                tally.add(&expected);
            }
        }
    }
    tallies.iter().for_each(|tally| tally.assert_at_least(1));
}

#[test]
fn each_strategy_alone_closes_the_window_at_exactly_k() {
    for (seed, (length, secret_at)) in (0..).zip([(4, 0), (6, 0), (6, 1), (6, 2), (7, 5), (8, 1)]) {
        let (model, delay) = (
            random::fork(seed, length, secret_at),
            length + 1 - secret_at,
        );
        for (k, strong) in [delay - 1, delay]
            .into_iter()
            .flat_map(|k| [(k, false), (k, true)])
        {
            let check = Check {
                strong,
                ..Check::new(Notion::Kso(k as u64))
            };
            for strategy in Strategy::all() {
                let leaks =
                    alone(strategy, &model, &check).map(|it| matches!(it, Verdict::Leak(_)));
                assert_ne!(leaks, Some(k < delay), "seed {seed}, {strategy}: {check:?}");
            }
        }
    }
}

/// Sets are then bitmaps of several blocks, signatures collide, and successors come from tables.
#[test]
fn each_strategy_alone_agrees_on_hundreds_of_states() {
    let (strategies, mut tally) = (Strategy::all(), Tally::default());
    for seed in seeds(120) {
        let (small, mut rng) = (
            random::flat_or_doubled(8000 + seed),
            fastrand::Rng::with_seed(seed),
        );
        let large = random::inflated(&small, *rng.choice(&[5, 23, 70]).unwrap(), rng.bool());
        for check in small.checks.iter().filter(|it| it.notion != Notion::KsoMax) {
            let (expected, strategy) = (expected(&small, check), *rng.choice(&strategies).unwrap());
            if !expected.is_deep_leak() && rng.u8(..8) > 0 {
                continue;
            }
            let context = format!("seed {seed}, {strategy}: {check:?}");
            match alone(strategy, &large, check) {
                None => continue,
                Some(Verdict::Leak(_)) if !strategy.finds_shortest() => {
                    assert!(matches!(expected, Expected::Leak { .. }), "{context}");
                }
                Some(verdict) => assert_eq!(Expected::from(&verdict), expected, "{context}"),
            }
            tally.add(&expected);
        }
    }
    tally.assert_at_least(15);
}

#[test]
fn searching_at_every_depth_changes_no_verdict() {
    for seed in seeds(80) {
        let model = random::flat_or_doubled(2000 + seed);
        for check in &model.checks {
            let mut checker = tuned(&model);
            checker.tuning.eager_states = None;
            assert_verdict(
                &model,
                check,
                &verdict(&checker, check),
                &expected(&model, check),
                &format!("seed {seed}"),
            );
        }
    }
}

#[test]
fn a_system_without_automata_can_do_anything() {
    let mut tally = Tally::default();
    for seed in seeds(150) {
        let model = Model {
            automata: Vec::new(),
            ..random::flat(3000 + seed)
        };
        let model = Model {
            checks: model
                .checks
                .iter()
                .copied()
                .filter(|check| check.notion == Notion::Lbo)
                .collect(),
            ..model
        };
        let model = without_state_secrets(model);
        let (check, checker) = (&model.checks[0], tuned(&model));
        let expected = expected(&model, check);
        tally.add(&expected);
        assert_verdict(
            &model,
            check,
            &verdict(&checker, check),
            &expected,
            &format!("seed {seed}"),
        );
    }
    tally.assert_at_least(3);
}

fn without_state_secrets(mut model: Model) -> Model {
    for selection in [&mut model.secret, &mut model.nonsecret] {
        (selection.states, selection.pairs) = (None, None);
    }
    model
}

#[test]
fn the_witness_depends_neither_on_threads_nor_on_the_order_of_checks() {
    for seed in seeds(60) {
        let model = random::flat_or_doubled(4000 + seed);
        let shared = tuned(&model).with_threads(3);
        for check in model.checks.iter().rev() {
            let alone = verdict(&tuned(&model), check);
            assert_eq!(verdict(&shared, check), alone, "seed {seed}: {check:?}");
        }
    }
}

#[test]
fn the_replay_accepts_exactly_the_observations_that_reveal() {
    let (mut leaks, mut rng) = (0, fastrand::Rng::with_seed(0));
    for seed in seeds(120) {
        let model = random::flat(5000 + seed);
        for check in &model.checks {
            let observation: Vec<SymbolId> = (0..rng.usize(..5))
                .map(|_| SymbolId::new(rng.usize(..model.view.symbols.len())))
                .collect();
            let reference = Reference::new(&model, check);
            let latest = (0..=observation.len()).rfind(|&at| reference.reveals(&observation, at));
            let witness = leak_of(&model, check, &observation, &Budget::default()).unwrap();
            assert_eq!(
                witness.as_ref().map(|witness| witness.secret_at),
                latest,
                "seed {seed}: {check:?}"
            );
            if let Some(witness) = witness {
                assert_eq!(reference.fault(&witness), None, "seed {seed}: {check:?}");
                assert!(
                    !witness.shortest
                        && !matches!(expected(&model, check), Expected::Opaque { .. })
                );
                leaks += 1;
            }
        }
    }
    assert!(leaks > 100, "{leaks}");
}
