//! Checks a model with some of its events hidden.

use std::rc::Rc;
use std::sync::atomic::AtomicU64;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::automata::{Budget, EventId, Interrupt, Product, SymbolId, View};
use crate::model::{Check, Model, Notion, Roles, System, Witness};
use crate::proof::Claim;
use crate::remedy::Stop;
use crate::remedy::confirm::{as_decided, first_leak};

/// Hiding much can make an estimate of a product huge, and a replay is only worth a little.
const REPLAY_STATES: usize = 5_000;
/// A witness whose first replay takes more work than this is not replayed again.
const REPLAY_WORK: u64 = 4_000_000;
/// A later replay may take this many times the work of the first.
const REPLAY_GROWTH: u64 = 4;

/// So many witnesses are tried on a set before the engine is.
const REMEMBERED: usize = 64;

/// A check that fails with some events hidden.
#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub(super) index: usize,
    pub(super) check: Check,
    pub(super) witness: Witness,
    /// The work that a replay of it may take.
    allowance: u64,
}

pub(super) struct Attempts<'a> {
    pub(super) original: &'a Model,
    /// A copy, whose views are those of the last attempt.
    model: Model,
    checks: Vec<usize>,
    budget: &'a Budget,
    product: Product,
    /// By the secret of each check.
    roles: FxHashMap<Option<usize>, Roles>,
    /// The one that last refuted a set comes first.
    failures: Vec<Rc<Failure>>,
}

impl<'a> Attempts<'a> {
    pub(super) fn new(original: &'a Model, checks: Vec<usize>, budget: &'a Budget) -> Self {
        let secrets = checks.iter().map(|&check| original.checks[check].secret);
        let roles = secrets.map(|it| (it, Roles::new(original, it))).collect();
        Self {
            original,
            model: original.clone(),
            checks,
            budget,
            product: original.product(),
            roles,
            failures: Vec::new(),
        }
    }

    /// As [`Self::leak_with`], but the run may be an earlier attempt's that still has no cover.
    pub(super) fn any_leak_with(
        &mut self,
        hidden: &FixedBitSet,
    ) -> Result<Option<Rc<Failure>>, Stop> {
        for at in 0..self.failures.len() {
            if self.still_leaks(&self.failures[at], hidden)? {
                self.failures[..=at].rotate_right(1);
                return Ok(Some(Rc::clone(&self.failures[0])));
            }
        }
        let failure = self.leak_with(hidden)?.map(Rc::new);
        self.failures.splice(..0, failure.clone());
        self.failures.truncate(REMEMBERED);
        Ok(failure)
    }

    pub(super) fn leak_with(&mut self, hidden: &FixedBitSet) -> Result<Option<Failure>, Stop> {
        hide(&mut self.model, self.original, hidden, None);
        let Some((index, witness)) = first_leak(&self.model, &self.checks, self.budget)? else {
            return Ok(None);
        };
        // The check that failed last is the likeliest to fail next.
        self.checks.sort_by_key(|&other| other != index);
        let mut failure = Failure {
            index,
            check: as_decided(self.model.checks[index]),
            witness,
            allowance: REPLAY_WORK,
        };
        let (leaks, work) = self.replay(&failure, hidden)?;
        failure.allowance = if leaks { REPLAY_GROWTH * work } else { 0 };
        Ok(Some(failure))
    }

    /// True only if the run of a failure still has no cover with these events hidden.
    pub(super) fn still_leaks(
        &self,
        failure: &Failure,
        hidden: &FixedBitSet,
    ) -> Result<bool, Interrupt> {
        Ok(failure.allowance > 0 && self.replay(failure, hidden)?.0)
    }

    /// Whether it leaks, and the work that this took.
    fn replay(&self, failure: &Failure, hidden: &FixedBitSet) -> Result<(bool, u64), Interrupt> {
        let Failure { check, witness, .. } = failure;
        let view = without(self.original.view_of(check.intruder), hidden);
        let observation = observation_of(&witness.run.events, &view);
        let before = observation_of(&witness.run.events[..witness.secret_step], &view);
        if matches!(check.notion, Notion::Kso(k) if (observation.len() - before.len()) as u64 > k) {
            return Ok((false, 0));
        }
        let claim = Claim {
            model: self.original,
            check,
            observation: &observation,
            secret_at: before.len(),
        };
        let product = self.product.clone().with_state_limit(REPLAY_STATES);
        let mut system = System {
            product,
            view: &view,
            roles: self.roles[&check.secret].clone(),
        };
        let ceiling = AtomicU64::new(failure.allowance);
        let meter = &mut self.budget.meter().racing(0, &ceiling);
        match claim.has_cover(&mut system, meter) {
            Ok(has_cover) => Ok((!has_cover, meter.work())),
            Err(_) => self.budget.poll().map(|()| (false, 0)),
        }
    }
}

/// Gives `model` the views of `original`, with some events hidden from one intruder or from all.
pub(super) fn hide(model: &mut Model, original: &Model, hidden: &FixedBitSet, from: Option<usize>) {
    if from.is_none() {
        model.view = without(&original.view, hidden);
    }
    for (index, intruder) in model.intruders.iter_mut().enumerate() {
        if from.is_none_or(|from| from == index) {
            intruder.view = without(original.view_of(Some(index)), hidden);
        }
    }
}

fn without(view: &View, hidden: &FixedBitSet) -> View {
    let mut view = view.clone();
    hidden.ones().for_each(|event| view.shown[event] = None);
    view
}

pub(super) fn observation_of(run: &[EventId], view: &View) -> Vec<SymbolId> {
    run.iter().filter_map(|&event| view.symbol(event)).collect()
}
