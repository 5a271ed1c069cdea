//! The textbook engine against the reference, the default engine and the paper's example.

use std::time::Duration;

use crate::automata::{Budget, CancelToken};
use crate::engine::Checker;
use crate::engine::tests::{Expected, assert_verdict, expected, seeds};
use crate::model::{Check, CheckError, Limit, Model, Notion, Outcome, Verdict};
use crate::transform::tests::examples::{C_HIDDEN, C_SEEN, G3};
use crate::transform::tests::{compiled, varied};

fn textbook(model: &Model, check: &Check) -> Outcome {
    super::check(model, check, &Budget::default()).unwrap()
}

fn count(outcome: &Outcome, label: &str) -> u64 {
    let mut counts = outcome.stats.counts.iter();
    counts.find(|count| count.0 == label).unwrap().1
}

#[test]
fn both_engines_agree_with_the_reference() {
    let (mut opaque, mut deep_leaks) = (0, 0);
    for seed in seeds(100) {
        let model = varied(seed);
        let checker = Checker::new(&model);
        for check in &model.checks {
            let (expected, context) = (expected(&model, check), format!("seed {seed}"));
            let verdict = textbook(&model, check).verdict;
            assert_verdict(&model, check, &verdict, &expected, &context);
            let default = checker.check(check, &Budget::default()).unwrap().verdict;
            assert_eq!(Expected::from(&default), expected, "{context}: {check:?}");
            opaque += usize::from(expected == Expected::Opaque { vacuous: false });
            deep_leaks += usize::from(matches!(expected, Expected::Leak { length: 3.., .. }));
        }
    }
    assert!(opaque >= 100 && deep_leaks >= 20, "{opaque}, {deep_leaks}");
}

#[test]
fn inso_is_kso_with_two_to_the_n_minus_two() {
    let mut late_leaks = 0;
    for model in seeds(300).map(varied) {
        let [automaton] = &model.automata[..] else {
            continue;
        };
        let with = |notion| Check {
            notion,
            ..model.checks[0]
        };
        let holds = |verdict| matches!(verdict, Verdict::Opaque { .. });
        let inso = holds(textbook(&model, &with(Notion::Inso)).verdict);
        let kso = with(Notion::Kso((1 << automaton.states.len()) - 2));
        assert_eq!(holds(textbook(&model, &kso).verdict), inso);
        let default = Checker::new(&model).check(&kso, &Budget::default());
        assert_eq!(holds(default.unwrap().verdict), inso);
        late_leaks += usize::from(!inso && holds(textbook(&model, &with(Notion::Cso)).verdict));
    }
    assert!(late_leaks >= 10, "{late_leaks}");
}

#[test]
fn a_huge_k_is_never_counted_to() {
    for seed in seeds(40) {
        let model = varied(seed);
        for check in model
            .checks
            .iter()
            .filter(|check| check.notion == Notion::Inso)
        {
            let huge = Check {
                notion: Notion::Kso(i64::MAX as u64),
                ..*check
            };
            let [huge, inso] = [&huge, check].map(|check| textbook(&model, check));
            assert_eq!(Expected::from(&huge.verdict), Expected::from(&inso.verdict));
            assert_eq!(huge.stats.counts, inso.stats.counts);
        }
    }
}

#[test]
fn g3_leaks_by_a_b_where_c_is_seen() {
    let model = compiled(&format!("{C_SEEN}; {G3}; check inso; check cso"));
    let outcome = textbook(&model, &model.checks[0]);
    // C is (2, {4}) and (3, ∅).
    assert_eq!(count(&outcome, "product states"), 2);
    let Verdict::Leak(witness) = outcome.verdict else {
        panic!("{outcome:?}");
    };
    let names = witness.observation.iter();
    let names: Vec<_> = names
        .map(|seen| &model.view.symbols[seen.index()])
        .collect();
    assert_eq!((names, witness.secret_at), (vec!["a", "b"], 1));
    let cso = textbook(&model, &model.checks[1]).verdict;
    assert_eq!(cso, Verdict::Opaque { vacuous: false });
}

#[test]
fn g3_is_opaque_as_its_cover_moves_on_silently() {
    let model = compiled(&format!("{C_HIDDEN}; {G3}; check inso; check kso 2"));
    for check in &model.checks {
        let outcome = textbook(&model, check);
        assert_eq!(outcome.verdict, Verdict::Opaque { vacuous: false });
        // {1}, {2, 4, 5} and {3, 5}.
        assert_eq!(count(&outcome, "observer states"), 3);
    }
}

#[test]
fn iso_with_one_event_builds_no_observer() {
    // Rings of prime lengths: the observer would have 9,699,690 states.
    let mut text = "events a; secret r2_0; check iso\n".to_owned();
    for prime in [2, 3, 5, 7, 11, 13, 17, 19] {
        text += &format!("initial r{prime}_0\n");
        for at in 0..prime {
            text += &format!("r{prime}_{at} -a-> r{prime}_{}\n", (at + 1) % prime);
        }
    }
    let model = compiled(&text);
    let outcome = textbook(&model, &model.checks[0]);
    assert_eq!(outcome.verdict, Verdict::Opaque { vacuous: false });
    assert_eq!(count(&outcome, "lengths tried"), 78);
}

#[test]
fn a_limit_gives_unknown_and_cancelling_no_verdict() {
    let (model, cancel) = (varied(0), CancelToken::default());
    cancel.cancel();
    for check in &model.checks {
        let spent = Budget::default().with_timeout(Some(Duration::ZERO));
        let unknown = Verdict::Unknown {
            limit: Limit::Time,
            safe_below: 0,
        };
        assert_eq!(
            super::check(&model, check, &spent).unwrap().verdict,
            unknown
        );
        let cancelled = Budget::default().with_cancel(cancel.clone());
        assert_eq!(
            super::check(&model, check, &cancelled),
            Err(CheckError::Cancelled)
        );
    }
}
