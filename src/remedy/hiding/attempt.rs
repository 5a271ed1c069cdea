//! Checks a model with some of its events hidden.

use std::rc::Rc;
use std::sync::atomic::AtomicU64;

use fixedbitset::FixedBitSet;

use crate::automata::{Budget, EventId, Interrupt, Meter, Product, SymbolId, View};
use crate::engine::Checker;
use crate::model::{Check, Model, Notion, Roles, System, Verdict, Witness};
use crate::proof::Claim;
use crate::remedy::Stop;

/// Hiding much can make an estimate of a product huge, and a replay is only worth a little.
const REPLAY_STATES: usize = 5_000;
/// Nor may it take more than this many times the work of the witness's first replay.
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
    roles: Roles,
    /// The one that last refuted a set comes first.
    failures: Vec<Rc<Failure>>,
}

impl<'a> Attempts<'a> {
    pub(super) fn new(original: &'a Model, checks: Vec<usize>, budget: &'a Budget) -> Self {
        let (product, roles) = (original.product(), Roles::new(original, None));
        Self {
            original,
            model: original.clone(),
            checks,
            budget,
            product,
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
        self.model.view = without(&self.original.view, hidden);
        for (index, intruder) in self.model.intruders.iter_mut().enumerate() {
            intruder.view = without(self.original.view_of(Some(index)), hidden);
        }
        let checker = Checker::new(&self.model).hasty();
        for at in 0..self.checks.len() {
            let (index, mut check) = (self.checks[at], self.model.checks[self.checks[at]]);
            if check.notion == Notion::KsoMax {
                check.notion = Notion::Inso;
            }
            match checker.check(&check, self.budget)?.verdict {
                Verdict::Opaque { .. } => {}
                Verdict::Unknown { limit, .. } => return Err(Stop::Limit(limit)),
                Verdict::Leak(witness) => {
                    // The check that failed last is the likeliest to fail next.
                    self.checks[..=at].rotate_right(1);
                    let mut failure = Failure {
                        index,
                        check,
                        witness,
                        allowance: 0,
                    };
                    let meter = &mut self.budget.meter();
                    self.replay(&failure, hidden, meter)?;
                    failure.allowance = REPLAY_GROWTH * meter.work();
                    return Ok(Some(failure));
                }
            }
        }
        Ok(None)
    }

    /// True only if the run of a failure still has no cover with these events hidden.
    pub(super) fn still_leaks(
        &self,
        failure: &Failure,
        hidden: &FixedBitSet,
    ) -> Result<bool, Interrupt> {
        let ceiling = AtomicU64::new(failure.allowance);
        let meter = &mut self.budget.meter().racing(0, &ceiling);
        self.replay(failure, hidden, meter)
    }

    fn replay(
        &self,
        failure: &Failure,
        hidden: &FixedBitSet,
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let Failure { check, witness, .. } = failure;
        let view = without(self.original.view_of(check.intruder), hidden);
        let observation = observation_of(&witness.run.events, &view);
        let before = observation_of(&witness.run.events[..witness.secret_step], &view);
        if matches!(check.notion, Notion::Kso(k) if (observation.len() - before.len()) as u64 > k) {
            return Ok(false);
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
            roles: self.roles.clone(),
        };
        match claim.has_cover(&mut system, meter) {
            Ok(has_cover) => Ok(!has_cover),
            Err(_) => self.budget.poll().map(|()| false),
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
