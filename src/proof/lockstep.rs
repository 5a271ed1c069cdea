//! Checks that every run has a twin which looks the same and covers it, step by step.

use rustc_hash::FxHashSet;

use super::format::{Fault, Lockstep, require};
use crate::automata::{Effect, Meter, Predicate};
use crate::model::{Network, Part};

pub(super) fn check(
    network: &Network,
    Lockstep { twins, states }: &Lockstep,
    meter: &mut Meter,
) -> Result<(), Fault> {
    let fits = |(pairs, part): (&Vec<(u32, u32)>, &Part)| {
        pairs
            .iter()
            .all(|&(own, twin)| (own.max(twin) as usize) < part.states.len())
    };
    require!(
        twins.len() == network.actions.len()
            && twins.iter().flatten().all(|&twin| twin < twins.len())
            && states.len() == network.parts.len()
            && states.iter().zip(&network.parts).all(fits),
        "lockstep: it is for other parts or actions"
    );
    let related: Vec<Effect> = states
        .iter()
        .map(|pairs| pairs.iter().copied().collect())
        .collect();
    for (number, (part, related)) in network.parts.iter().zip(&related).enumerate() {
        let has_twin = |&state: &u32| {
            related
                .targets(state)
                .any(|twin| part.initial.contains(&twin))
        };
        require!(
            part.initial.iter().all(has_twin),
            "lockstep: an initial state of part {number} has no twin"
        );
    }
    let mut done = FxHashSet::default();
    for (number, (action, twin)) in network.actions.iter().zip(twins).enumerate() {
        let twin = twin.map(|twin| &network.actions[twin]);
        let parts = action.touches.iter().map(|touch| touch.part);
        require!(
            action.letter == twin.and_then(|twin| twin.letter)
                && twin.is_none_or(|twin| twin.touches.iter().map(|it| it.part).eq(parts)),
            "lockstep: action {number} and its twin can be told apart"
        );
        for (at, &touch) in action.touches.iter().enumerate() {
            let (answer, related) = (twin.map(|twin| twin.touches[at]), &related[touch.part]);
            for &(from, to) in network
                .effect(touch)
                .moves()
                .iter()
                .filter(|_| !done.contains(&(touch, answer)))
            {
                let is_related = |twin: u32| related.moves().binary_search(&(to, twin)).is_ok();
                let follows = |twin: u32| {
                    answer.map_or(is_related(twin), |it| {
                        network.effect(it).targets(twin).any(is_related)
                    })
                };
                meter.tick(16 * related.targets(from).count() + 1)?;
                require!(
                    related.targets(from).all(follows),
                    "lockstep: part {} cannot follow action {number}",
                    touch.part
                );
            }
            done.insert((touch, answer));
        }
    }
    let is_covered = match network.weak_roles_of_one_part() {
        Some((part, secret, nonsecret)) => states[part]
            .iter()
            .all(|&(own, twin)| !secret[own as usize] || nonsecret[twin as usize]),
        None => holds_of_all_twins(&network.nonsecret, states),
    };
    require!(is_covered, "lockstep: a twin may be no cover");
    Ok(())
}

fn holds_of_all_twins(role: &Predicate, states: &[Vec<(u32, u32)>]) -> bool {
    match role {
        Predicate::In(part, members) => states[*part]
            .iter()
            .all(|&(_, twin)| members[twin as usize]),
        Predicate::Compare(..) => false,
        Predicate::All(terms) => terms.iter().all(|term| holds_of_all_twins(term, states)),
        Predicate::Any(terms) => terms.iter().any(|term| holds_of_all_twins(term, states)),
    }
}
