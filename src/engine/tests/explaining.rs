//! What the engine hands to reports, beyond a verdict.

use std::collections::BTreeSet;

use super::products::any_product;
use super::{seeds, tuned};
use crate::automata::{Budget, StateId};
use crate::engine::{Checker, Estimates, Projected, Projection, reason};
use crate::model::{Alibi, Check, Goal, Ground, Notion, Roles, Verdict};

#[test]
fn projected_estimates_are_those_of_the_listed_product() {
    let (budget, mut moments) = (Budget::default(), 0);
    let (meter, check) = (&mut budget.meter(), Check::new(Notion::Inso));
    for (seed, model) in seeds(200).map(|seed| (seed, any_product(seed))) {
        let Verdict::Leak(leak) = tuned(&model).check(&check, &budget).unwrap().verdict else {
            continue;
        };
        let (mut observer, roles, word) = (
            model.observer(None),
            Roles::new(&model, None),
            &leak.observation,
        );
        let (slots, listed) = (
            Vec::from_iter(roles.secret.parts().first().copied()),
            Estimates::along(&mut observer, word, meter).unwrap(),
        );
        let project = |states: &[StateId]| -> Projected {
            let tuples = states.iter().map(|&state| observer.product.tuple(state));
            let values = |tuple: &[StateId]| Vec::from_iter(slots.iter().map(|&slot| tuple[slot]));
            let with_role = |own: Vec<StateId>| {
                let alike = tuples
                    .clone()
                    .filter(|it| values(it) == own)
                    .map(|it| roles.of(it));
                let role = alike.reduce(|mut all, one| {
                    (all.secret, all.nonsecret) =
                        (all.secret && one.secret, all.nonsecret || one.nonsecret);
                    all
                });
                (own, role.unwrap())
            };
            BTreeSet::from_iter(tuples.clone().map(values))
                .into_iter()
                .map(with_role)
                .collect()
        };
        let found = Projection::read(
            (&model, Goal::of(&check)),
            word,
            &slots,
            meter,
            |it, meter| {
                let moment = |at| Ok([it.current(at, meter)?, it.hindsight(at, meter)?]);
                let moments = (0..=word.len())
                    .map(moment)
                    .collect::<Result<Vec<_>, _>>()?;
                Ok((moments, it.starts(word.len(), meter)?))
            },
        );
        if let Some((found, starts)) = found.unwrap() {
            let expected = (0..=word.len())
                .map(|at| [project(&listed.current[at]), project(&listed.hindsight[at])]);
            moments += found.len();
            assert_eq!(
                (found, starts),
                (expected.collect(), project(&listed.initial)),
                "seed {seed}"
            );
        }
    }
    assert!(moments > 100, "{moments}");
}

/// The ground, the number of slots, and the example, for a line of places that hand a part on unseen.
fn reason_for(places: usize, check: &str) -> (Ground, usize, String) {
    let model = crate::transform::tests::compiled(&format!(
        "observable move[0, 0..1] as feed, move[{places}, 0..1] as ship
         unobservable move[1..{places} - 1, 0..1]
         for i in 1..{places} {{ automaton place[i] {{
           initial empty
           for kind in 0..1 {{ empty -move[i - 1, kind]-> holds[kind]; holds[kind] -move[i, kind]-> empty }}
         }} }}
         secret place[1].holds[1]; check {check}"
    ));
    let (check, budget) = (&model.checks[0], &Budget::default());
    let proof = Checker::new(&model).prove(check, budget).unwrap().unwrap();
    let reason = reason(&model, check, &proof, budget);
    let Some(Alibi::Instead { secret, cover }) = reason.alibi else {
        panic!("{reason:?}");
    };
    let swap = format!(
        "{} for {}",
        &model.events[cover.index()],
        &model.events[secret.index()]
    );
    (reason.ground, reason.slots.len(), swap)
}

#[test]
fn a_reason_names_the_event_that_could_have_happened_instead() {
    let swap = || "move[0,0] for move[0,1]".to_owned();
    assert_eq!(reason_for(2, "inso"), (Ground::Estimates, 2, swap()));
    assert_eq!(reason_for(40, "cso"), (Ground::Neighbourhoods, 1, swap()));
    assert_eq!(reason_for(40, "inso"), (Ground::Lockstep, 40, swap()));
}
