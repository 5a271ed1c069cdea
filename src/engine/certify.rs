//! Turns the evidence for "opaque" into a proof that has been checked.

use rustc_hash::FxHashMap;

use crate::automata::inclusion::{Answer, Inclusion, Question};
use crate::automata::{ABSENT, Budget, Invariant};
use crate::model::{Check, CheckError, Limit, Model};
use crate::proof::{self, Fault, Proof, Sides};

/// An invariant speaks of the automata as `proof` builds them, so the kernel searches those.
pub(super) fn completed(
    model: &Model,
    check: &Check,
    mut proof: Proof,
    question: Question,
    budget: &Budget,
) -> Result<Result<Proof, Limit>, CheckError> {
    let prover = &mut |sides: &Sides| invariant(sides, question, budget);
    match proof::complete(model, check, &mut proof, prover, &mut budget.meter()) {
        Ok(()) => Ok(Ok(proof)),
        Err(Fault::Interrupted(interrupt)) => Limit::of(interrupt).map(Err),
        Err(Fault::Step(_)) => Err(CheckError::Unproved),
    }
}

fn invariant(
    sides: &Sides,
    question: Question,
    budget: &Budget,
) -> Result<Option<Box<Invariant>>, Fault> {
    let [left, right] = &sides.places;
    let numbers: FxHashMap<_, u32> = right.iter().zip(0..).collect();
    let twins: Vec<u32> = left
        .iter()
        .map(|place| numbers.get(place).copied().unwrap_or(ABSENT))
        .collect();
    let inclusion = Inclusion::new(
        sides.automata.clone(),
        &twins,
        sides.alphabet,
        &mut budget.meter(),
    )?;
    let question = Question {
        window: sides.window,
        wants_invariant: true,
        effort: None,
        ..question
    };
    match inclusion.decide(&question, budget).answer {
        Answer::Included(invariant) => Ok(invariant),
        Answer::Undecided {
            interrupt: Some(interrupt),
            ..
        } => Err(interrupt.into()),
        Answer::Counterexample { .. } | Answer::Undecided { .. } => Ok(None),
    }
}
