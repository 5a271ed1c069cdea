//! The compositional rules, on shared silent events, masks, strong notions and neutral states.

use super::{Tally, assert_verdict, expected, random, seeds, verdict};
use crate::automata::Budget;
use crate::engine::Checker;
use crate::model::{Model, Notion};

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
        let checker = Checker::new(&model).with_threads(1);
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
        let checker = Checker::new(&model).with_threads(1);
        for check in model.checks.iter().filter(|it| it.notion != Notion::Lbo) {
            let (expected, found) = (expected(&model, check), verdict(&checker, check));
            tally.add(&expected);
            assert_verdict(&model, check, &found, &expected, &format!("seed {seed}"));
        }
    }
    tally.assert_at_least(5);
}

#[test]
fn groups_agree_with_the_whole_product() {
    let (mut by_groups, mut searched, mut tally) = (0, 0, Tally::default());
    for seed in seeds(220) {
        let model = random::composed(seed);
        for check in model
            .checks
            .iter()
            .filter(|check| !matches!(check.notion, Notion::Ifo | Notion::Lbo))
        {
            let mut checker = Checker::new(&model).with_threads(1);
            checker.eager_states *= seed as usize % 2;
            let outcome = checker.check(check, &Budget::default()).unwrap();
            if outcome.stats.strategy != "group by group" {
                continue;
            }
            assert!(
                model.nonsecret.states.is_none(),
                "seed {seed}: neutral states rule it out"
            );
            by_groups += 1;
            searched += usize::from(
                outcome
                    .stats
                    .counts
                    .iter()
                    .any(|&(what, _)| what == "searches"),
            );
            let mut whole = Checker::new(&model).with_threads(1);
            whole.is_compositional = false;
            let expected = super::Expected::from(&verdict(&whole, check));
            tally.add(&expected);
            assert_verdict(
                &model,
                check,
                &outcome.verdict,
                &expected,
                &format!("seed {seed}"),
            );
        }
    }
    assert!(
        by_groups - searched > 100 && searched > 100,
        "{by_groups} by groups, {searched} searched"
    );
    tally.assert_at_least(30);
}
