//! Says why a check is opaque, from its proof: which slots matter, and one cover as an example.

use rustc_hash::FxHashMap;

use crate::automata::{Budget, EventId, Interrupt, Meter, Move, StateId};
use crate::model::{Alibi, Check, Ground, Model, Network, Reason, Runs, Side, System};
use crate::proof::{Argument, Exposure, Fault, Lockstep, Proof, drop_starts};

/// An example is worth a few milliseconds, beyond reading the model.
const MOST_WORK: u64 = 3_000_000;

/// The example's secret run goes on for so many steps, so that its cover is one that lasts.
const LATER_STEPS: usize = 12;

/// `proof` has been checked.
pub(crate) fn reason(model: &Model, check: &Check, proof: &Proof, budget: &Budget) -> Reason {
    let ground = match &proof.argument {
        Argument::Inclusion(_) => Ground::Estimates,
        Argument::Neighbourhoods(_) => Ground::Neighbourhoods,
        Argument::Lockstep(_) => Ground::Lockstep,
    };
    let all_slots = (0..model.automata.len() + model.variables.len()).collect();
    let mut reason = Reason {
        ground,
        slots: all_slots,
        alibi: None,
    };
    let effort = proof.network.is_none().then_some(MOST_WORK);
    let Ok(network) = proof.network(model, check, &mut budget.meter().up_to(effort)) else {
        return reason;
    };
    let (mut parts, meter) = (
        Vec::from_iter(0..network.parts.len()),
        &mut budget.meter().up_to(Some(MOST_WORK)),
    );
    let alibi = match &proof.argument {
        Argument::Inclusion(_) => example(&network, meter).map_err(Fault::from),
        Argument::Lockstep(lockstep) => Ok(twin(&network, lockstep)),
        Argument::Neighbourhoods(all) => {
            parts = all.iter().flat_map(|it| it.parts.clone()).collect();
            // Out of its context, the example might be no run of the system.
            all.iter()
                .find(|it| !it.in_context)
                .map_or(Ok(None), |first| {
                    let exposure =
                        Exposure::new(&network, &first.parts, &network.actions_by_part(), meter)?;
                    let mut local = exposure.network(&first.terms, false);
                    drop_starts(&mut local, &first.dropped)?;
                    Ok(example(&local, meter)?)
                })
        }
    };
    reason.slots = parts.iter().map(|&part| network.parts[part].slot).collect();
    reason.slots.sort_unstable();
    Reason {
        alibi: alibi.ok().flatten(),
        ..reason
    }
}

/// What the twin does where a run enters the secret, or else where it starts.
fn twin(network: &Network, Lockstep { twins, states }: &Lockstep) -> Option<Alibi> {
    let part = *network.secret.parts().first()?;
    let secret = network.secret.widened(&|it| (it == part).then_some(0));
    let differs = |&&(own, twin): &&(u32, u32)| own != twin && secret.holds(&[StateId(own)]);
    let swap = network
        .actions
        .iter()
        .zip(twins)
        .find_map(|(action, twin)| {
            let touch = action.touches.iter().find(|it| it.part == part)?;
            let moves = network.effect(*touch).moves();
            let parts_ways = states[part]
                .iter()
                .filter(differs)
                .any(|pair| moves.iter().any(|it| it.1 == pair.0));
            match twin
                .map(|twin| network.actions[twin].event)
                .filter(|_| parts_ways)
            {
                None => parts_ways.then_some(Alibi::Without(action.event)),
                Some(cover) => (cover != action.event).then_some(Alibi::Instead {
                    secret: action.event,
                    cover,
                }),
            }
        });
    let elsewhere = states[part]
        .iter()
        .find(differs)
        .map(|pair| state_of(network, part, StateId(pair.1)));
    swap.or(elsewhere)
}

fn state_of(network: &Network, part: usize, state: StateId) -> Alibi {
    let part = &network.parts[part];
    Alibi::Elsewhere {
        slot: part.slot,
        state: part.states[state.index()],
    }
}

/// A run, as its first state and its moves. The state that gives it its role is `at` moves in.
struct Path {
    start: StateId,
    moves: Vec<Move>,
    at: usize,
}

impl Path {
    fn state(&self, steps: usize) -> StateId {
        steps
            .checked_sub(1)
            .map_or(self.start, |step| self.moves[step].target)
    }
}

/// Where the cover of one short secret run differs from it.
fn example(network: &Network, meter: &mut Meter) -> Result<Option<Alibi>, Interrupt> {
    let view = network.view();
    let (system, runs) = (&mut network.system(&view), |side| network.shape.runs(side));
    let Some(mut secret) = path(system, (Side::Secret, runs(Side::Secret)), None, meter)? else {
        return Ok(None);
    };
    for _ in 0..LATER_STEPS {
        let (steps, must_stay) = (secret.moves.len(), runs(Side::Secret) == Some(Runs::Ending));
        let moves = system.product.moves(secret.state(steps), meter)?.to_vec();
        let is_new = |it: &&Move| (0..=steps).all(|step| secret.state(step) != it.target);
        let next = moves
            .iter()
            .filter(is_new)
            .find(|it| !must_stay || system.role(it.target).secret);
        secret.moves.extend(next);
        secret.at = if must_stay {
            secret.moves.len()
        } else {
            secret.at
        };
    }
    let Some(cover) = path(
        system,
        (Side::Cover, runs(Side::Cover)),
        Some(&secret),
        meter,
    )?
    else {
        return Ok(None);
    };
    // The actions of one path whose events it takes more often than the other.
    let surplus = |own: &Path, other: &Path| {
        let actions = |path: &Path| {
            Vec::from_iter(
                path.moves
                    .iter()
                    .map(|it| &network.actions[it.event.index()]),
            )
        };
        let count = |path: &Path, event: EventId| {
            actions(path).iter().filter(|it| it.event == event).count()
        };
        Vec::from_iter(
            actions(own)
                .into_iter()
                .filter(|it| count(own, it.event) > count(other, it.event)),
        )
    };
    let secret_parts = network.secret.parts();
    let left_out = surplus(&secret, &cover)
        .into_iter()
        .min_by_key(|it| {
            !it.touches
                .iter()
                .any(|touch| secret_parts.contains(&touch.part))
        })
        .filter(|_| secret.start == cover.start);
    let stand_in = surplus(&cover, &secret)
        .into_iter()
        .find(|it| Some(it.letter) == left_out.map(|it| it.letter));
    let [own, other] = [&secret, &cover].map(|it| system.product.tuple(it.state(it.at)));
    let part = secret_parts
        .into_iter()
        .find(|&part| own[part] != other[part]);
    Ok(
        match (left_out.map(|it| it.event), stand_in.map(|it| it.event)) {
            (Some(secret), Some(cover)) => Some(Alibi::Instead { secret, cover }),
            (Some(secret), None) => Some(Alibi::Without(secret)),
            (None, _) => part.map(|part| state_of(network, part, other[part])),
        },
    )
}

/// A shortest run of one side; with `like`, one that looks the same and has its role at that moment.
fn path(
    system: &mut System,
    (side, runs): (Side, Option<Runs>),
    like: Option<&Path>,
    meter: &mut Meter,
) -> Result<Option<Path>, Interrupt> {
    let view = system.view;
    let shown =
        |moves: &[Move]| Vec::from_iter(moves.iter().filter_map(|it| view.symbol(it.event)));
    let (word, moment) = like.map_or((Vec::new(), 0), |it| {
        (shown(&it.moves), shown(&it.moves[..it.at]).len())
    });
    // A node is a state, the symbols shown, and whether it has had its role.
    let (mut nodes, mut parents) = (Vec::new(), FxHashMap::default());
    let mut found: Vec<_> = Vec::from_iter(
        system
            .product
            .initial(meter)?
            .into_iter()
            .map(|it| ((it, 0, false), None)),
    );
    for next in 0.. {
        for ((state, seen, has_role), parent) in found.drain(..) {
            let serves = system.role(state).serves(side);
            let node = (state, seen, has_role || (serves && seen == moment));
            let is_allowed = match runs {
                Some(Runs::Starting) => has_role || serves,
                Some(Runs::Avoiding | Runs::AvoidingFromMark) => serves,
                _ => true,
            };
            let node = if runs == Some(Runs::Starting) {
                (state, seen, true)
            } else {
                node
            };
            if is_allowed && !parents.contains_key(&node) {
                parents.insert(node, parent);
                nodes.push(node);
            }
        }
        let Some(&node @ (state, seen, has_role)) = nodes.get(next) else {
            break;
        };
        if has_role && seen == word.len() {
            let mut trail = Vec::from_iter(std::iter::successors(Some(node), |it| {
                parents[it].map(|(before, _)| before)
            }));
            trail.reverse();
            let moves = trail
                .iter()
                .filter_map(|it| parents[it].map(|(_, step)| step))
                .collect();
            return Ok(Some(Path {
                start: trail[0].0,
                moves,
                at: trail.partition_point(|it| !it.2),
            }));
        }
        meter.tick(64)?;
        for &step in system.product.moves(state, meter)? {
            match view.symbol(step.event).filter(|_| like.is_some()) {
                None => found.push(((step.target, seen, has_role), Some((node, step)))),
                Some(symbol) if word.get(seen) == Some(&symbol) => {
                    found.push(((step.target, seen + 1, has_role), Some((node, step))))
                }
                Some(_) => {}
            }
        }
    }
    Ok(None)
}
