use super::{ObstacleKind, Repair, RepairOptions, repair};
use crate::automata::{Budget, CancelToken, EventId, StateId, SymbolId, View};
use crate::engine::Checker;
use crate::engine::tests::{random, seeds};
use crate::model::{Check, CheckError, Intruder, Limit, Model, Notion, StateExpr, Verdict};

fn holds(model: &Model, checks: &[usize], hidden: &[EventId]) -> bool {
    let mut model = model.clone();
    for view in model
        .intruders
        .iter_mut()
        .map(|intruder| &mut intruder.view)
        .chain([&mut model.view])
    {
        hidden
            .iter()
            .for_each(|event| view.shown[event.index()] = None);
    }
    let checker = Checker::new(&model).with_threads(1);
    let verdict = |&check: &usize| {
        checker
            .check(&model.checks[check], &Budget::default())
            .unwrap()
            .verdict
    };
    checks
        .iter()
        .map(verdict)
        .all(|verdict| matches!(verdict, Verdict::Opaque { .. }))
}

/// Every minimal repair, in the order of [`Repair::sets`].
fn brute_force(model: &Model, checks: &[usize], keep: &[EventId]) -> Vec<Vec<EventId>> {
    let events: Vec<EventId> = (0..model.events.len())
        .map(EventId::new)
        .filter(|event| !keep.contains(event))
        .collect();
    let subset = |bits: u32| {
        (0..)
            .zip(&events)
            .filter(|(bit, _)| bits >> bit & 1 == 1)
            .map(|(_, &event)| event)
            .collect()
    };
    let mut subsets: Vec<Vec<EventId>> = (0..1 << events.len()).map(subset).collect();
    subsets.sort_by_key(|set| (set.len(), set.clone()));
    let mut minimal: Vec<Vec<EventId>> = Vec::new();
    for set in subsets {
        let has_smaller = minimal
            .iter()
            .any(|smaller| smaller.iter().all(|event| set.contains(event)));
        if !has_smaller && holds(model, checks, &set) {
            minimal.push(set);
        }
    }
    minimal
}

/// A random model, and a second intruder who sees most events, through masks.
fn case(seed: u64) -> (Model, RepairOptions) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut model = match seed % 8 {
        0 | 4 => random::composed(seed),
        1 => random::guarded(seed),
        _ => random::sparse(seed),
    };
    let shown = (0..model.events.len()).map(|_| (rng.u8(..6) > 0).then(|| SymbolId(rng.u32(..3))));
    let view = View {
        symbols: ["x", "y", "z"].into_iter().collect(),
        shown: shown.collect(),
    };
    model.intruders.push(Intruder {
        name: "mic".to_owned(),
        view,
    });
    model
        .checks
        .iter_mut()
        .for_each(|check| check.intruder = (rng.u8(..3) == 0).then_some(0));
    let checks = (0..rng.usize(1..=2))
        .map(|_| rng.usize(..model.checks.len()))
        .collect();
    let keep = (0..rng.usize(..=2))
        .map(|_| EventId::new(rng.usize(..model.events.len())))
        .collect();
    (
        model,
        RepairOptions {
            checks: Some(checks),
            keep,
            all: false,
            from: None,
            sets_before_guessing: (!seed.is_multiple_of(5)).then_some(8),
        },
    )
}

#[test]
fn repairs_agree_with_brute_force() {
    let (mut several, mut hopeless, mut harmful) = (0, 0, 0);
    for seed in seeds(400) {
        let (model, options) = case(seed);
        let checks = options.checks.as_deref().unwrap();
        let minimal = brute_force(&model, checks, &options.keep);
        let all = repair(
            &model,
            &RepairOptions {
                all: true,
                ..options.clone()
            },
            &Budget::default(),
        )
        .unwrap();
        assert_eq!((&all.sets, all.limit), (&minimal, None), "seed {seed}");
        let one = repair(&model, &options, &Budget::default()).unwrap();
        let every: Vec<EventId> = (0..model.events.len()).map(EventId::new).collect();
        let Some(smallest) = minimal.first() else {
            let obstacle = one.obstacle.unwrap();
            let is_hopeless = !holds(&model, checks, &every);
            assert_eq!(
                obstacle.kind == ObstacleKind::NoCoverAtAll,
                is_hopeless,
                "seed {seed}"
            );
            assert!(
                one.sets.is_empty() && checks.contains(&obstacle.check),
                "seed {seed}"
            );
            hopeless += 1;
            continue;
        };
        assert_eq!(
            (one.sets.len(), one.sets[0].len(), one.obstacle),
            (1, smallest.len(), None),
            "seed {seed}"
        );
        assert!(minimal.contains(&one.sets[0]), "seed {seed}");
        several += usize::from(smallest.len() > 1);
        harmful += usize::from(
            every
                .iter()
                .any(|&event| !holds(&model, checks, &[&smallest[..], &[event]].concat())),
        );
    }
    assert!(
        several > 20 && hopeless > 20 && harmful > 10,
        "{several} {hopeless} {harmful}"
    );
}

/// Hiding an event widens a window, so here it is usual that hiding more does harm.
#[test]
fn repairs_of_windows_agree_with_brute_force() {
    for seed in seeds(400) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut model = random::fork(seed, rng.usize(3..7), rng.usize(..3));
        let paths = &mut model.automata[0];
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..paths.transitions.len());
            paths.transitions[at].event = EventId(rng.u32(..5));
        }
        let other = StateExpr::In(0, StateId::new(rng.usize(..paths.states.len())));
        model.secret.states = model
            .secret
            .states
            .map(|first| StateExpr::Or(vec![first, other]));
        let check = Check::new(Notion::Kso(rng.u64(..4)));
        model.checks = vec![Check {
            strong: rng.bool(),
            ..check
        }];
        let options = RepairOptions {
            all: true,
            ..RepairOptions::default()
        };
        let found = repair(&model, &options, &Budget::default()).unwrap();
        assert_eq!(found.sets, brute_force(&model, &[0], &[]), "seed {seed}");
    }
}

#[test]
fn a_limit_is_reported_and_cancelling_is_an_error() {
    let (model, options) = case(1);
    let spent = Budget::default().with_timeout(Some(std::time::Duration::ZERO));
    assert_eq!(
        repair(&model, &options, &spent),
        Ok(Repair {
            limit: Some(Limit::Time),
            ..Repair::default()
        })
    );
    let cancel = CancelToken::default();
    cancel.cancel();
    assert_eq!(
        repair(&model, &options, &Budget::default().with_cancel(cancel)),
        Err(CheckError::Cancelled)
    );
}
