//! A check that is cut short says so, and claims nothing false.

use std::time::Duration;

use super::{Expected, assert_verdict, expected, random, seeds, tuned, verdict};
use crate::automata::inclusion::Strategy;
use crate::automata::{Budget, CancelToken, Interrupt};
use crate::model::{Check, CheckError, Limit, Notion, Verdict};

#[test]
fn wherever_a_search_stops_no_shorter_observation_leaks() {
    let (mut tight_bounds, mut rng) = (0, fastrand::Rng::with_seed(0));
    let strategies = Strategy::all();
    for seed in seeds(120) {
        let model = random::flat_or_doubled(6000 + seed);
        for check in model.checks.iter().filter(|it| it.notion != Notion::KsoMax) {
            let expected = expected(&model, check);
            for effort in [1, 25, 75, 250, 750, 3000] {
                let mut checker = tuned(&model);
                if seed % 2 == 1 {
                    // The automata are kept, so that all effort goes into the search.
                    checker.check(check, &Budget::default()).unwrap();
                    checker.memory().solved.clear();
                }
                checker.question.effort = Some(effort);
                checker.question.only = rng.choice(&strategies).copied().filter(|_| rng.bool());
                checker.tuning.eager_states.take_if(|_| seed % 2 == 0);
                match (verdict(&checker, check), &expected) {
                    (Verdict::Unknown { safe_below, .. }, &Expected::Leak { length, .. }) => {
                        assert!(safe_below <= length, "seed {seed}: {check:?}");
                        tight_bounds += usize::from(safe_below == length && length > 1);
                    }
                    (Verdict::Unknown { .. }, Expected::Opaque { .. }) => {}
                    (found, _) => {
                        assert_verdict(&model, check, &found, &expected, &format!("seed {seed}"));
                    }
                }
            }
        }
    }
    assert!(tight_bounds > 10, "{tight_bounds}");
}

#[test]
fn whenever_time_runs_out_all_that_is_claimed_is_true() {
    let (mut bounds, mut unproved) = (0, 0);
    for seed in seeds(150) {
        let model = match seed % 3 {
            0 => random::flat_or_doubled(seed),
            _ => random::composed(seed),
        };
        let is_on_states = |check: &&Check| !matches!(check.notion, Notion::Ifo | Notion::Lbo);
        for check in model
            .checks
            .iter()
            .filter(is_on_states)
            .skip(seed as usize % 3)
            .step_by(3)
        {
            let fresh = || tuned(&model);
            let (whole, context) = (verdict(&fresh(), check), format!("seed {seed}: {check:?}"));
            let any_k = match check.notion {
                Notion::KsoMax => verdict(&fresh(), &Check::new(Notion::Inso)),
                _ => whole.clone(),
            };
            let hasty = verdict(&fresh().hasty(), check);
            let polls = std::iter::successors(Some(1), |polls| Some(polls + 1 + polls / 4));
            let hurried = polls.map(|polls| {
                let found = fresh().check(check, &Budget::default().with_polls(polls));
                found.unwrap().verdict
            });
            for found in hurried.take_while(|found| *found != whole).chain([hasty]) {
                match (&found, &any_k) {
                    (&Verdict::Unknown { safe_below, .. }, Verdict::Leak(shortest)) => {
                        assert!(safe_below <= shortest.observation.len(), "{context}");
                        bounds += usize::from(safe_below > 0);
                    }
                    // That no run is secret may be left unproved: it only decides a warning.
                    (Verdict::Opaque { vacuous: false }, Verdict::Opaque { .. })
                    | (Verdict::Unknown { .. }, _) => {}
                    (Verdict::Leak(witness), Verdict::Leak(_)) if !witness.shortest => {
                        unproved += 1
                    }
                    _ => assert_eq!(Expected::from(&found), Expected::from(&whole), "{context}"),
                }
            }
        }
    }
    assert!(
        bounds > 20 && unproved > 20,
        "{bounds} bounds, {unproved} unproved"
    );
}

#[test]
fn a_spent_budget_gives_no_verdict_and_is_not_remembered() {
    let cancel = CancelToken::default();
    cancel.cancel();
    let cancelled = Budget::default().with_cancel(cancel);
    let late = Budget::default().with_timeout(Some(Duration::ZERO));
    let (limit, safe_below) = (Limit::Time, 0);
    for model in (0..5).flat_map(|seed| [random::flat_or_doubled(seed), random::composed(seed)]) {
        for check in &model.checks {
            let checker = tuned(&model);
            let within = |budget| checker.check(check, budget).map(|it| it.verdict);
            assert_eq!(within(&cancelled), Err(CheckError::Cancelled));
            assert_eq!(within(&late), Ok(Verdict::Unknown { limit, safe_below }));
            assert!(!matches!(verdict(&checker, check), Verdict::Unknown { .. }));
        }
    }
}

#[test]
fn the_memory_limit_counts_the_process_and_what_is_asked_for() {
    let within = |bytes: usize| Budget::default().with_memory(Some(bytes));
    assert_eq!(within(1 << 10).reserve(0), Err(Interrupt::Memory));
    assert_eq!(within(usize::MAX / 2).reserve(1 << 20), Ok(()));
    let huge = within(usize::MAX / 2).meter().reserve(usize::MAX / 2);
    assert_eq!(huge, Err(Interrupt::Memory));
}

#[test]
fn a_huge_window_is_no_window() {
    for seed in seeds(30) {
        let model = random::flat_or_doubled(7000 + seed);
        for check in model.checks.iter().filter(|it| it.notion == Notion::Inso) {
            let expected = expected(&model, check);
            for k in [(1 << 32) - 2, (1 << 32) - 1, 1 << 32, (1 << 63) - 1] {
                let notion = Notion::Kso(k);
                let checker = tuned(&model);
                let found = verdict(&checker, &Check { notion, ..*check });
                assert_eq!(Expected::from(&found), expected, "seed {seed}, K = {k}");
            }
        }
    }
}
