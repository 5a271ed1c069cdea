//! The slow part of an analysis: `observe` statements, checks, their proofs, and the remedies.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use super::Analysis;
use super::analysis::{Progress, Repair, Review, Update};
use super::estimates::Trace;
use crate::api::{self, Checker, Error, Found, Limits, Options, Remedy};
use crate::automata::Budget;
use crate::model::{CheckError, Limit, Verdict};
use crate::remedy::hiding::RepairOptions;
use crate::report::Standing;

/// Checks take turns that grow longer, so that a hard one holds up no easier one. A search cannot
/// be resumed, so they grow fast and little work is lost.
const FIRST_TURN: Duration = Duration::from_millis(20);
const TURN_GROWTH: u32 = 8;
const HIDING_TIME: Duration = Duration::from_millis(500);
/// A supervisor that takes longer to find is seldom small enough to put into a text.
const SUPERVISOR_TIME: Duration = Duration::from_secs(3);

impl Analysis {
    /// Reports each result as it is found, and returns when all are or the work is cancelled.
    pub(crate) fn work(&self, limits: &Limits, mut report: impl FnMut(Update)) {
        let model = self.model();
        for (index, observe) in model.observations.iter().enumerate() {
            if self.traces.get(index).is_some_and(Option::is_none) {
                let trace = Trace::new(model, observe, &limits.budget());
                if limits.cancel.is_cancelled() {
                    return;
                }
                report(Update::Trace(index, Arc::new(trace)));
            }
        }
        let checker = Options::default().threads(spare_cores()).checker(model);
        let Some(checks) = self.run_checks(&checker, limits, &mut report) else {
            return;
        };
        for (index, progress) in checks.iter().enumerate() {
            let verdict = progress.answer().map(|it| &it.verdict);
            if let (Some(&Verdict::Opaque { vacuous }), None) = (verdict, &self.reviews[index]) {
                let review = self.review(&checker, index, vacuous, limits);
                if limits.cancel.is_cancelled() {
                    return;
                }
                report(match review {
                    Ok(review) => Update::Review(index, review),
                    Err(error) => Update::Check(index, Progress::Failed(error.to_string())),
                });
            }
        }
        // The remedies come last, so that they delay no verdict.
        let Some(leak) = (checks.iter()).position(|it| it.standing() == Some(Standing::Leak))
        else {
            return;
        };
        // Hiding can take long, so the supervisor has its turn before the second attempt.
        let mut wants_repair = self.repair.is_none();
        if wants_repair
            && let Some(repair) = self.find_repair(&briefly(limits, HIDING_TIME))
            && repair.is_minimum
        {
            wants_repair = false;
            report(Update::Repair(repair));
        }
        if self.supervisor.is_none()
            && let Some(found) = self.find_supervisor(leak, &briefly(limits, SUPERVISOR_TIME))
        {
            report(Update::Supervisor(Arc::new(found)));
        }
        if wants_repair && let Some(repair) = self.find_repair(&limits.budget()) {
            report(Update::Repair(repair));
        }
    }

    fn review(
        &self,
        checker: &Checker,
        index: usize,
        is_vacuous: bool,
        limits: &Limits,
    ) -> Result<Review, CheckError> {
        let (model, check) = (self.model(), &self.model().checks[index]);
        let caveat = (!is_vacuous).then(|| api::caveat(model, check, &limits.budget()));
        let proof = checker.prove(check, &limits.budget())?;
        Ok(Review {
            caveat: caveat.flatten(),
            proof: proof.map(|it| api::why_opaque(model, check, &it, &limits.budget())),
        })
    }

    /// For all the checks that should hold or, where their intruders differ, for the one that leaks.
    fn find_supervisor(&self, leak: usize, budget: &Budget) -> Option<Found> {
        let found = match Remedy::supervisor().search(self.model(), budget) {
            Err(Error::Refused(_)) => Remedy::supervisor()
                .check(leak)
                .search(self.model(), budget),
            found => found,
        };
        found.ok().filter(|it| it.acts() == Some(true))
    }

    fn find_repair(&self, budget: &Budget) -> Option<Repair> {
        let options = RepairOptions::default();
        let found = crate::remedy::hiding::repair(self.model(), &options, budget).ok()?;
        Some(Repair {
            is_minimum: found.limit.is_none(),
            hide: found.sets.into_iter().next()?,
        })
    }

    /// Gives every check's progress, or `None` if cancelled.
    fn run_checks(
        &self,
        checker: &Checker,
        limits: &Limits,
        report: &mut impl FnMut(Update),
    ) -> Option<Vec<Progress>> {
        let (model, mut checks) = (self.model(), self.checks.clone());
        let hasty = checker.clone().hasty();
        let open = (0..checks.len()).filter(|&at| may_improve(&checks[at]));
        let mut queue: VecDeque<_> = open.map(|index| (index, FIRST_TURN)).collect();
        while let Some((index, turn)) = queue.pop_front() {
            let (check, has_leak) = (&model.checks[index], !checks[index].is_running());
            let is_last_turn = limits.timeout.is_some_and(|limit| limit / 2 <= turn)
                || (queue.is_empty() && turn > FIRST_TURN);
            let budget = match is_last_turn {
                true => limits.budget(),
                false => limits.budget().with_timeout(Some(turn)),
            };
            // A leak is often found long before its shortest witness, and is shown meanwhile.
            let is_hasty = turn > FIRST_TURN && !has_leak;
            let checker = if is_hasty { &hasty } else { checker };
            let outcome = checker.check(check, &budget);
            let obstacle = outcome.as_ref().ok().and_then(|it| it.obstacle);
            let outcome = outcome.map(|it| it.verdict);
            let has_next_turn =
                !is_last_turn || (is_hasty && matches!(outcome, Ok(Verdict::Leak(_))));
            let goes_on = has_next_turn && outcome.as_ref().is_ok_and(was_cut_short);
            if goes_on {
                queue.push_back((index, turn.saturating_mul(TURN_GROWTH)));
            }
            checks[index] = match outcome {
                Ok(Verdict::Unknown { .. }) if goes_on || has_leak => continue,
                Ok(verdict) => Progress::done(model, check, (verdict, obstacle), &limits.budget()),
                Err(CheckError::Cancelled) => return None,
                Err(error) => Progress::Failed(error.to_string()),
            };
            if limits.cancel.is_cancelled() {
                return None;
            }
            report(Update::Check(index, checks[index].clone()));
        }
        Some(checks)
    }
}

fn briefly(limits: &Limits, most: Duration) -> Budget {
    let time = limits.timeout.map_or(most, |limit| limit.min(most));
    limits.budget().with_timeout(Some(time))
}

fn may_improve(progress: &Progress) -> bool {
    match progress.answer().map(|answer| &answer.verdict) {
        Some(leak @ Verdict::Leak(_)) => was_cut_short(leak),
        _ => progress.is_running(),
    }
}

/// Whether more time could give another answer, as `desc check` then would.
fn was_cut_short(verdict: &Verdict) -> bool {
    match verdict {
        Verdict::Opaque { .. } => false,
        Verdict::Leak(witness) => !witness.shortest,
        Verdict::Unknown { limit, .. } => *limit == Limit::Time,
    }
}

/// One core is left to the editor.
fn spare_cores() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    cores.max(2) - 1
}
