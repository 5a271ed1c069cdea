//! Checks of one model share their work, and no more than is right.

use super::{Expected, random, seeds, tuned, verdict};
use crate::automata::{Budget, SymbolId, View};
use crate::engine::Checker;
use crate::model::{Check, Intruder, Notion};

#[test]
fn what_one_intruder_cannot_tell_another_may() {
    let mut differences = 0;
    for seed in seeds(40) {
        let mut model = random::flat_or_doubled(9000 + seed);
        let view = View {
            symbols: ["noise"].into_iter().collect(),
            shown: vec![Some(SymbolId(0)); model.events.len()],
        };
        let name = "microphone".to_owned();
        model.intruders.push(Intruder { name, view });
        let shared = tuned(&model);
        for check in &model.checks {
            let [first, second] = [Some(0), None].map(|intruder| {
                let check = Check { intruder, ..*check };
                let alone = verdict(&tuned(&model), &check);
                assert_eq!(verdict(&shared, &check), alone, "seed {seed}: {check:?}");
                Expected::from(&alone)
            });
            differences += usize::from(first != second);
        }
    }
    assert!(differences > 50, "{differences}");
}

#[test]
fn a_check_that_another_implies_is_not_searched() {
    let weak = Check::new;
    let strong = |notion| Check {
        strong: true,
        ..Check::new(notion)
    };
    let holds = |model: &_| {
        let found = verdict(&Checker::new(model), &strong(Notion::Inso));
        Expected::from(&found) == Expected::Opaque { vacuous: false }
    };
    let models = (0..).map(random::flat);
    let model = models
        .filter(|it| it.nonsecret.states.is_none())
        .find(holds)
        .unwrap();
    for (first, second, follows) in [
        (weak(Notion::Inso), weak(Notion::Kso(3)), true),
        (weak(Notion::Kso(3)), weak(Notion::Kso(2)), true),
        (weak(Notion::Kso(3)), weak(Notion::Cso), true),
        (strong(Notion::Inso), weak(Notion::Inso), true),
        (weak(Notion::Kso(3)), weak(Notion::Kso(4)), false),
        (weak(Notion::Inso), strong(Notion::Inso), false),
        (weak(Notion::Cso), weak(Notion::Kso(1)), false),
        (strong(Notion::Inso), weak(Notion::Iso), false),
    ] {
        let checker = Checker::new(&model);
        verdict(&checker, &first);
        let strategy = checker
            .check(&second, &Budget::default())
            .unwrap()
            .stats
            .strategy;
        assert_eq!(
            strategy.starts_with("follows"),
            follows,
            "{first:?}, {second:?}"
        );
    }
}
