//! Gives strategies turns of counted work, which grow until one of them answers. The first in a
//! fixed order wins a round, so the answer depends neither on threads nor on timing.

use super::strategy::{Attempt, Strategy, Tuning, Turn};
use crate::automata::inclusion::Question;
use crate::automata::{Budget, CancelToken, Interrupt};
use crate::model::{CheckError, Limit, Obstacle, Verdict, Witness};

const GROWTH: u64 = 3;

/// From this effort on, a strategy gets another turn at shortening a leak only if it has ruled out
/// longer observations in its last, and by now a third of the leak's length.
const EFFORT_ON_TRUST: u64 = 20_000_000;

pub(super) struct Entry<'s> {
    strategy: Box<dyn Strategy + 's>,
    /// After the first, its turns at deciding are this many times as long.
    share: u64,
    /// That factor, for the round in hand.
    factor: u64,
    /// It can look for a shortest leak.
    shortens: bool,
    safe_below: usize,
}

impl<'s> Entry<'s> {
    pub(super) fn new(strategy: Box<dyn Strategy + 's>, share: u64, shortens: bool) -> Self {
        Self {
            strategy,
            share,
            factor: 1,
            shortens,
            safe_below: 0,
        }
    }
}

pub(super) struct Portfolio<'s> {
    pub(super) entries: Vec<Entry<'s>>,
    pub(super) question: Question,
    pub(super) tuning: Tuning,
}

impl Portfolio<'_> {
    pub(super) fn decide(&mut self, budget: &Budget) -> Result<Attempt, CheckError> {
        let (mut effort, mut safe_below, mut obstacle) = (self.tuning.first_effort, 0, None);
        loop {
            let is_alone = self.entries.len() == 1;
            let question = Question {
                effort: if is_alone {
                    self.question.effort
                } else {
                    Some(effort)
                },
                ..self.question
            };
            let (mut stays, mut last_limit) = (Vec::new(), Interrupt::Memory);
            for attempt in self.round(question, budget) {
                let attempt = attempt?;
                let Verdict::Unknown {
                    limit,
                    safe_below: cleared,
                } = attempt.verdict
                else {
                    return Ok(attempt);
                };
                safe_below = cleared.max(safe_below);
                if !matches!(obstacle, Some(Obstacle::Entangled { .. }))
                    || matches!(attempt.obstacle, Some(Obstacle::Entangled { .. }))
                {
                    obstacle = attempt.obstacle.or(obstacle);
                }
                stays.push(limit == Limit::Time && !is_alone);
                last_limit = if limit == Limit::Time {
                    Interrupt::Time
                } else {
                    Interrupt::Memory
                };
            }
            let mut stays = stays.into_iter();
            self.entries.retain(|_| stays.next().unwrap_or(true));
            self.entries
                .iter_mut()
                .for_each(|entry| entry.factor = entry.share);
            let interrupt = match budget.poll() {
                Err(interrupt @ (Interrupt::Time | Interrupt::Cancelled)) => Some(interrupt),
                _ => self.entries.is_empty().then_some(last_limit),
            };
            if let Some(interrupt) = interrupt {
                return Ok(Attempt {
                    obstacle,
                    ..Attempt::interrupted(interrupt, safe_below)?
                });
            }
            effort = effort.saturating_mul(GROWTH);
        }
    }

    /// The attempts of the entries in their order, up to the first answer; or else one "opaque".
    fn round(&mut self, question: Question, budget: &Budget) -> Vec<Result<Attempt, CheckError>> {
        let is_long = question
            .effort
            .is_some_and(|effort| effort >= self.tuning.effort_for_a_thread);
        if !is_long || self.entries.len() < 2 || question.threads() < 2 {
            return in_turn(&mut self.entries, question, budget);
        }
        let (first, others) = self.entries.split_at_mut(1);
        let stop = CancelToken::default();
        let budget = &budget.also_stopped_by(stop.clone());
        let (mut early, late) = std::thread::scope(|scope| {
            let late = scope.spawn(|| {
                let attempts = in_turn(others, question, budget);
                // Whoever else says "opaque" says the same, but an earlier leak would be another.
                attempts
                    .last()
                    .filter(|it| is_all_clear(it, question))
                    .inspect(|_| stop.cancel());
                attempts
            });
            let early = in_turn(first, question, budget);
            early
                .last()
                .filter(|it| is_answer(it, question))
                .inspect(|_| stop.cancel());
            (
                early,
                late.join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            )
        });
        if late.last().is_some_and(|it| is_all_clear(it, question)) {
            early.clear();
        }
        early.extend(late);
        early
    }

    /// A shortest leak, or the best that `most` counted work for each strategy gives.
    pub(super) fn shorten(
        &mut self,
        leak: Witness,
        most: Option<u64>,
        budget: &Budget,
    ) -> Result<Witness, CheckError> {
        self.entries.retain(|entry| entry.shortens);
        self.entries.iter_mut().for_each(|entry| entry.factor = 1);
        let mut effort = self.tuning.first_effort;
        while !leak.shortest && !self.entries.is_empty() && budget.poll() != Err(Interrupt::Time) {
            let is_last = self.entries.len() == 1 && effort == self.tuning.first_effort;
            let bounded = most.map_or(effort, |most| most.min(effort));
            let question = Question {
                longest: Some(leak.observation.len() - 1),
                effort: if is_last { most } else { Some(bounded) },
                ..self.question
            };
            let mut stays = Vec::new();
            for (at, attempt) in self.round(question, budget).into_iter().enumerate() {
                match attempt?.verdict {
                    Verdict::Leak(shorter) => return Ok(shorter),
                    Verdict::Opaque { .. } => return Err(CheckError::Unconfirmed),
                    Verdict::Unknown { limit, safe_below } => {
                        if safe_below >= leak.observation.len() {
                            return Ok(Witness {
                                shortest: true,
                                ..leak
                            });
                        }
                        let gains = std::mem::replace(&mut self.entries[at].safe_below, safe_below)
                            < safe_below;
                        let has_hope = gains && 3 * safe_below >= leak.observation.len();
                        let is_worth_it = most.is_none_or(|most| {
                            effort < most && (has_hope || effort < EFFORT_ON_TRUST)
                        });
                        stays.push(limit == Limit::Time && !is_last && is_worth_it);
                    }
                }
            }
            let mut stays = stays.into_iter();
            self.entries.retain(|_| stays.next().unwrap_or(true));
            effort = effort.saturating_mul(GROWTH);
        }
        Ok(leak)
    }
}

fn in_turn(
    entries: &mut [Entry],
    question: Question,
    budget: &Budget,
) -> Vec<Result<Attempt, CheckError>> {
    let mut attempts = Vec::new();
    for entry in entries {
        let effort = question
            .effort
            .map(|effort| effort.saturating_mul(entry.factor));
        attempts.push(entry.strategy.attempt(Turn {
            budget,
            question: Question { effort, ..question },
        }));
        if attempts
            .last()
            .is_some_and(|it| it.is_err() || is_answer(it, question))
        {
            break;
        }
    }
    attempts
}

/// Whether there is no leak, or none as short as the question asks for.
fn is_all_clear(attempt: &Result<Attempt, CheckError>, question: Question) -> bool {
    attempt.as_ref().is_ok_and(|it| match it.verdict {
        Verdict::Opaque { .. } => true,
        Verdict::Leak(_) => false,
        Verdict::Unknown { safe_below, .. } => {
            question.longest.is_some_and(|most| most < safe_below)
        }
    })
}

fn is_answer(attempt: &Result<Attempt, CheckError>, question: Question) -> bool {
    is_all_clear(attempt, question)
        || attempt
            .as_ref()
            .is_ok_and(|it| matches!(it.verdict, Verdict::Leak(_)))
}
