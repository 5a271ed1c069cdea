//! The rules for products, together and each alone, on shared silent events, masks, strong notions and neutral states.

use super::reference::Reference;
use super::{Expected, Tally, assert_verdict, expected, random, seeds, tuned, verdict};
use crate::automata::Budget;
use crate::engine::checker::Method;
use crate::model::{Check, Model, Notion, SecretKind, Verdict};

/// The reference builds whole observers, so it gets the smaller products.
fn small_product(seed: u64) -> Model {
    let states = |model: &Model| {
        model
            .automata
            .iter()
            .map(|automaton| automaton.states.len())
            .product::<usize>()
    };
    (0..)
        .map(|attempt| random::composed(seed * 100 + attempt))
        .find(|model| states(model) <= 12)
        .unwrap()
}

#[test]
fn products_agree_with_the_reference() {
    let mut tally = Tally::default();
    for seed in seeds(40) {
        let model = small_product(seed);
        let checker = tuned(&model);
        for check in model
            .checks
            .iter()
            .filter(|check| check.notion != Notion::Lbo || seed % 4 == 0)
        {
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
    tally.assert_at_least(10);
}

#[test]
fn variables_agree_with_the_reference() {
    let mut tally = Tally::default();
    for seed in seeds(80) {
        let model = random::guarded(seed);
        let checker = tuned(&model);
        for check in model.checks.iter().filter(|it| it.notion != Notion::Lbo) {
            let (expected, found) = (expected(&model, check), verdict(&checker, check));
            tally.add(&expected);
            assert_verdict(&model, check, &found, &expected, &format!("seed {seed}"));
        }
    }
    tally.assert_at_least(5);
}

pub(super) fn any_product(seed: u64) -> Model {
    match seed % 4 {
        0 => random::guarded(seed),
        1 => random::composed(seed),
        _ => random::chained(seed),
    }
}

pub(super) fn checks_on_states(model: &Model) -> impl Iterator<Item = &Check> {
    let checks = model.checks.iter();
    checks.filter(|it| it.notion.secret_kind() == SecretKind::States && it.notion != Notion::KsoMax)
}

/// Holds one method against the listed product. Gives how often it said "opaque" and "leak".
fn alone(method: &'static [Method], count: u64) -> [usize; 2] {
    let mut answers = [0, 0];
    for seed in seeds(count) {
        let model = any_product(seed);
        for check in checks_on_states(&model) {
            let (mut checker, mut whole) = (tuned(&model), tuned(&model).hasty());
            (checker.methods, whole.methods) = (method, &[Method::Listing]);
            checker.question.effort = Some(1_000_000);
            let (found, context) = (
                verdict(&checker.hasty(), check),
                format!("seed {seed}: {check:?}"),
            );
            match (&found, verdict(&whole, check)) {
                (Verdict::Unknown { .. }, _) => {}
                (Verdict::Leak(witness), Verdict::Leak(_)) => {
                    assert_eq!(
                        Reference::new(&model, check).fault(witness),
                        None,
                        "{context}"
                    );
                    answers[1] += 1;
                }
                (_, expected) => {
                    assert_eq!(found, expected, "{context}");
                    answers[0] += usize::from(found == Verdict::Opaque { vacuous: false });
                }
            }
        }
    }
    answers
}

#[test]
fn neighbourhoods_alone_agree_with_the_listed_product() {
    let answers = alone(&[Method::Neighbourhoods], 120);
    assert!(answers > [150, 0] && answers[1] > 150, "{answers:?}");
}

#[test]
fn lockstep_alone_agrees_with_the_listed_product() {
    let [opaque, leaks] = alone(&[Method::Lockstep], 120);
    assert!(opaque > 60 && leaks == 0, "{opaque}");
}

#[test]
fn diagrams_alone_agree_with_the_listed_product() {
    let answers = alone(&[Method::Diagrams], 100);
    assert!(answers > [150, 0] && answers[1] > 150, "{answers:?}");
}

#[test]
fn diagrams_alone_find_a_shortest_leak() {
    let mut tally = Tally::default();
    for seed in seeds(40) {
        let model = if seed % 2 == 0 {
            small_product(seed)
        } else {
            random::guarded(seed)
        };
        for check in checks_on_states(&model) {
            let (mut checker, expected) = (tuned(&model), expected(&model, check));
            checker.methods = &[Method::Diagrams];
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
    tally.assert_at_least(3);
}

#[test]
fn a_leak_that_neighbourhoods_call_shortest_is_so() {
    let mut answers = [0, 0];
    for (seed, model) in seeds(80).map(|seed| (seed, any_product(seed))) {
        for check in checks_on_states(&model) {
            let [found, listed] = [&[Method::Neighbourhoods], &[Method::Listing]].map(|methods| {
                let mut checker = tuned(&model);
                (checker.methods, checker.question.effort) = (methods, Some(1_000_000));
                checker.check(check, &Budget::default()).unwrap().verdict
            });
            if let (Verdict::Leak(found), Verdict::Leak(listed)) = (found, listed) {
                let is_shortest = found.observation.len() == listed.observation.len();
                assert!(is_shortest || !found.shortest, "seed {seed}: {check:?}");
                answers[usize::from(found.shortest)] += usize::from(!found.observation.is_empty());
            }
        }
    }
    assert!(answers[0] > 0 && answers[1] > 20, "{answers:?}");
}

#[test]
fn the_portfolio_gives_one_answer_on_any_threads() {
    for seed in seeds(40) {
        let model = any_product(500 + seed);
        for check in checks_on_states(&model) {
            let mut whole = tuned(&model);
            whole.methods = &[Method::Listing];
            let [one, two] = [1, 2].map(|threads| {
                let mut checker = tuned(&model).with_threads(threads);
                checker.tuning.effort_for_a_thread = 0;
                verdict(&checker, check)
            });
            assert_eq!(one, two, "seed {seed}: {check:?}");
            assert_eq!(
                Expected::from(&one),
                Expected::from(&verdict(&whole, check)),
                "seed {seed}: {check:?}"
            );
        }
    }
}
