//! Replays a leak of a product that is too large to list: the run on the model as it is written,
//! and the lack of a cover on the parts that give it away.

use super::beliefs::Beliefs;
use super::judges::{Judge, VISITED};
use super::replay::Claim;
use crate::automata::{Diagrams, Interrupt, Meter, Steps};
use crate::model::{Goal, Network, Roles, Run, Side, Witness};

/// The witness, if `run` is a secret run with the claim's observation, and the slots in `scope`
/// have no cover for it even where the others allow anything. Their order only affects the speed.
pub(crate) fn confirm_run(
    claim: Claim,
    run: Run,
    scope: &[usize],
    meter: &mut Meter,
) -> Result<Option<Witness>, Interrupt> {
    let Some(visit) = secret_visit(claim, &run, meter)?.filter(|_| claim.is_in_window()) else {
        return Ok(None);
    };
    if Diagrams::with_stack(scope.len(), || may_have_cover(claim, scope, meter))? {
        return Ok(None);
    }
    let mut scope = scope.to_vec();
    scope.sort_unstable();
    Ok(Some(Witness {
        scope,
        ..claim.with_run(run, visit)
    }))
}

/// If it is a secret run with the observation, the number of its steps before a visit counted.
fn secret_visit(claim: Claim, run: &Run, meter: &mut Meter) -> Result<Option<usize>, Interrupt> {
    let Claim {
        model,
        check,
        observation,
        ..
    } = claim;
    let steps = Steps::new(&model.automata, &model.variables, model.events.len());
    let (view, roles) = (
        model.view_of(check.intruder),
        Roles::new(model, check.secret),
    );
    let shown = run.events.iter().filter_map(|&event| view.symbol(event));
    if !shown.eq(observation.iter().copied()) || !steps.is_initial(run.state(0)) {
        return Ok(None);
    }
    let mut judge = Judge::new(claim.test(Side::Secret, meter)?, Side::Secret, &roles);
    let (mut tags, mut moment, mut visit) = (judge.start(run.state(0), meter)?, 0, 0);
    for (at, &event) in run.events.iter().enumerate() {
        let (Some(tag), target) = (tags.pop(), run.state(at + 1)) else {
            return Ok(None);
        };
        if !steps.allows([run.state(at), target], event, meter)? {
            return Ok(None);
        }
        visit += usize::from(tag != VISITED);
        moment += usize::from(view.symbol(event).is_some());
        judge.step(tag, event, target, moment, &mut tags);
    }
    let end = run.state(run.events.len());
    Ok(tags
        .iter()
        .any(|&tag| judge.accepts(tag, end))
        .then_some(visit))
}

fn may_have_cover(claim: Claim, scope: &[usize], meter: &mut Meter) -> Result<bool, Interrupt> {
    let Some(whole) = Network::of(claim.model, Goal::of(claim.check), meter)? else {
        return Ok(true);
    };
    let network = whole.ordered(scope);
    let mut labels: Vec<u32> = claim.observation.iter().map(|symbol| symbol.0).collect();
    if network.shape.has_mark() {
        labels.insert(
            if claim.check.strong {
                claim.window_start()
            } else {
                claim.secret_at
            },
            network.letters,
        );
    }
    let mut beliefs = Beliefs::new(&network, meter)?;
    let first = beliefs.first(Side::Cover, meter)?;
    let last = labels.into_iter().try_fold(first, |belief, label| {
        beliefs.after(Side::Cover, belief, label, meter)
    })?;
    beliefs.accepts(Side::Cover, last, meter)
}
