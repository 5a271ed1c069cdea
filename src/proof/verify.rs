//! Checks a proof, step by step.

use rustc_hash::FxHashMap;

use super::beliefs::Beliefs;
use super::format::{
    Argument, Certificate, Diagram, Fault, Neighbourhood, Proof, is_sorted_below, require,
};
use super::neighbourhood::{Exposure, drop_starts};
use super::sides::Sides;
use super::simplify::Simplifier;
use super::{invariant, lockstep};
use crate::automata::{Diagrams, Invariant, Meter};
use crate::model::{Check, Goal, Model, Network, Shape};

/// Finds the invariant that a proof lacks. Nothing rests on its being right.
type Prover<'p> = &'p mut dyn FnMut(&Sides) -> Result<Option<Box<Invariant>>, Fault>;

/// Succeeds only if the check is opaque.
pub(crate) fn verify(
    model: &Model,
    check: &Check,
    proof: &mut Proof,
    meter: &mut Meter,
) -> Result<(), Fault> {
    complete(model, check, proof, &mut |_| Ok(None), meter)
}

/// As [`verify`], for a proof whose invariants are yet to be found.
pub(crate) fn complete(
    model: &Model,
    check: &Check,
    proof: &mut Proof,
    prover: Prover,
    meter: &mut Meter,
) -> Result<(), Fault> {
    let (wanted, goal) = (Goal::of(check), proof.goal(check));
    // A strong notion implies others only where all that is not secret is a cover.
    let is_fair = goal.shape == wanted.shape
        || goal.shape != Shape::NEVER
        || model.nonsecret.states.is_none();
    let has_window = goal.window.is_none() || goal.shape.has_mark();
    require!(
        goal.implies(wanted) && is_fair && has_window,
        "notion: what is proved does not imply the check"
    );
    if proof.network.is_none() {
        let Argument::Inclusion(Certificate::Invariant(invariant)) = &mut proof.argument else {
            return Err(Fault::Step("network: the argument needs one".to_owned()));
        };
        return by_invariant(
            &Sides::of_model(model, goal, meter)?,
            invariant,
            prover,
            meter,
        );
    }
    let network = proof.network(model, check, meter)?;
    match &mut proof.argument {
        Argument::Inclusion(certificate) => inclusion(&network, certificate, prover, meter),
        Argument::Neighbourhoods(all) => neighbourhoods(&network, all, prover, meter),
        Argument::Lockstep(twins) => lockstep::check(&network, twins, meter),
    }
}

impl Proof {
    fn goal(&self, check: &Check) -> Goal {
        Goal {
            shape: self.runs,
            window: self.window,
            ..Goal::of(check)
        }
    }

    /// The model's network after the proof's simplifications.
    pub(crate) fn network(
        &self,
        model: &Model,
        check: &Check,
        meter: &mut Meter,
    ) -> Result<Network, Fault> {
        let Some(network) = Network::of(model, self.goal(check), meter)? else {
            return Err(Fault::Step("network: this check has none".to_owned()));
        };
        let mut simplifier = Simplifier::new(network);
        for step in self.network.iter().flatten() {
            simplifier.apply(step, meter)?;
        }
        Ok(simplifier.finish())
    }
}

fn neighbourhoods(
    network: &Network,
    all: &mut [Neighbourhood],
    prover: Prover,
    meter: &mut Meter,
) -> Result<(), Fault> {
    let (mut is_taken, mut is_covered) = (
        vec![false; network.parts.len()],
        vec![false; network.secret_terms().len()],
    );
    let by_part = network.actions_by_part();
    for (number, step) in (1..).zip(all) {
        let Neighbourhood { terms, parts, .. } = &*step;
        require!(
            is_sorted_below(parts, is_taken.len())
                && is_sorted_below(terms, is_covered.len())
                && !terms.is_empty(),
            "neighbourhood {number}: it names what the model does not have"
        );
        require!(
            parts
                .iter()
                .all(|&part| !std::mem::replace(&mut is_taken[part], true)),
            "neighbourhood {number}: it overlaps an earlier one"
        );
        require!(
            !network.has_neutral_states || terms.len() == is_covered.len(),
            "neighbourhood {number}: with `nonsecret`, one neighbourhood must hold the whole secret"
        );
        terms.iter().for_each(|&term| is_covered[term] = true);
        let mut local =
            Exposure::new(network, parts, &by_part, meter)?.network(terms, step.in_context);
        let checked = drop_starts(&mut local, &step.dropped)
            .and_then(|()| inclusion(&local, &mut step.inclusion, prover, meter));
        checked.map_err(|fault| match fault {
            Fault::Step(step) => Fault::Step(format!("neighbourhood {number}: {step}")),
            interrupted => interrupted,
        })?;
    }
    require!(
        is_covered.iter().all(|&is| is),
        "neighbourhoods: none holds one of the secret's terms"
    );
    Ok(())
}

fn inclusion(
    network: &Network,
    certificate: &mut Certificate,
    prover: Prover,
    meter: &mut Meter,
) -> Result<(), Fault> {
    match certificate {
        Certificate::Invariant(invariant) => by_invariant(
            &Sides::of_network(network, meter)?,
            invariant,
            prover,
            meter,
        ),
        Certificate::Diagram(diagram) => {
            let mut parts = diagram.order.clone();
            parts.sort_unstable();
            require!(
                parts.into_iter().eq(0..network.parts.len()),
                "diagram: its order does not list each part once"
            );
            Diagrams::with_stack(network.parts.len(), || {
                Ok(by_diagram(network, diagram, meter))
            })?
        }
    }
}

fn by_invariant(
    sides: &Sides,
    invariant: &mut Option<Box<Invariant>>,
    prover: Prover,
    meter: &mut Meter,
) -> Result<(), Fault> {
    if invariant.is_none() {
        *invariant = prover(sides)?;
    }
    match invariant {
        Some(invariant) => invariant::check(sides, invariant, meter),
        None => Err(Fault::Step("invariant: there is none".to_owned())),
    }
}

fn by_diagram(network: &Network, diagram: &Diagram, meter: &mut Meter) -> Result<(), Fault> {
    let network = network.ordered(&diagram.order);
    let mut beliefs = Beliefs::new(&network, meter)?;
    let (mut listed, labels) = (
        vec![beliefs.start(meter)?],
        network.alphabet().labels() as u32,
    );
    for (number, &(earlier, label)) in (1..).zip(&diagram.observations) {
        require!(
            earlier < number && label < labels,
            "diagram: observation {number} is malformed"
        );
        let position = beliefs.next(listed[earlier], label, meter)?;
        listed.push(position.unwrap_or(listed[earlier]));
    }
    let mut clocks = FxHashMap::default();
    for position in &listed {
        let least = clocks.entry(position.sides).or_insert(u64::MAX);
        *least = position.clock.min(*least);
    }
    for (number, &position) in listed.iter().enumerate() {
        require!(
            !beliefs.reveals(position, meter)?,
            "diagram: observation {number} has no cover"
        );
        for label in 0..labels {
            let next = beliefs.next(position, label, meter)?;
            require!(
                next.is_none_or(|next| clocks
                    .get(&next.sides)
                    .is_some_and(|&least| least <= next.clock)),
                "diagram: what follows observation {number} is not listed"
            );
        }
    }
    Ok(())
}
