//! Races strategies on threads. The winner is the one that ends at the least counted work, so a
//! counterexample depends neither on the number of threads nor on how they are scheduled.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

use super::forms::Forms;
use super::portfolio::Entry;
use super::question::{Answer, Decision, Question};
use super::runner::Runner;
use super::strategy::Progress;
use crate::automata::{Budget, Interrupt};

/// A slice grows with the time of the race, so that a long one seldom changes runners.
const MOST_SLICE: u64 = 4_000_000;
const SLICES_PER_DOUBLING: u64 = 8;

struct Race<'r> {
    forms: &'r Forms,
    question: &'r Question,
    budget: &'r Budget,
    /// For each lane, the work past which it cannot win any more.
    ceilings: Vec<AtomicU64>,
    /// Each lane at its start, to turn a time into its work.
    lanes: Vec<Runner>,
    field: Mutex<Field>,
}

#[derive(Default)]
struct Field {
    resting: Vec<Runner>,
    /// No one who ends later can win.
    deadline: u64,
    /// With its time and lane.
    winner: Option<((u64, usize), Decision)>,
    cleared: usize,
    interrupt: Option<Interrupt>,
}

pub(super) fn race(
    forms: &Forms,
    question: &Question,
    entries: &[Entry],
    budget: &Budget,
) -> Decision {
    let line_up = || -> Vec<Runner> {
        let lanes = entries.iter().enumerate();
        lanes
            .map(|(lane, &entry)| Runner::new(lane, entry, forms, question))
            .collect()
    };
    let (lanes, deadline) = (line_up(), question.effort.unwrap_or(u64::MAX));
    let race = Race {
        forms,
        question,
        budget,
        ceilings: lanes
            .iter()
            .map(|runner| AtomicU64::new(runner.work_by(deadline)))
            .collect(),
        lanes,
        field: Mutex::new(Field {
            resting: line_up(),
            deadline,
            ..Field::default()
        }),
    };
    thread::scope(|scope| race.work(Some(scope)));
    let field = race
        .field
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    field
        .winner
        .map(|(_, decision)| decision)
        .unwrap_or_else(|| {
            let cleared = field
                .cleared
                .saturating_sub(usize::from(forms.alphabet.has_mark));
            Decision::undecided(cleared, field.interrupt)
        })
}

impl<'r> Race<'r> {
    fn field(&self) -> MutexGuard<'_, Field> {
        self.field.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives slices to whoever is furthest behind. The first thread starts the others.
    fn work<'s>(&'s self, mut scope: Option<&'s Scope<'s, '_>>) {
        while let Some(mut runner) = self.furthest_behind() {
            let is_past_first_pass =
                runner.entry.delay > 0 && runner.time() >= self.question.tuning.time_before_threads;
            if let Some(scope) = scope.take_if(|_| is_past_first_pass) {
                for _ in 1..self.question.threads().min(self.lanes.len()) {
                    // Without a thread the race is only slower.
                    drop(thread::Builder::new().spawn_scoped(scope, || self.work(None)));
                }
            }
            let slice = (runner.time() / SLICES_PER_DOUBLING / runner.entry.handicap)
                .clamp(self.question.tuning.least_slice, MOST_SLICE);
            let ceiling = &self.ceilings[runner.lane];
            let progress = runner.advance((self.forms, self.question), slice, self.budget, ceiling);
            self.judge(runner, progress);
        }
    }

    fn furthest_behind(&self) -> Option<Runner> {
        let mut field = self.field();
        let resting = field.resting.iter().enumerate();
        let (at, runner) = resting.min_by_key(|(_, runner)| (runner.time(), runner.lane))?;
        (runner.time() <= field.deadline && field.deadline > 0)
            .then(|| field.resting.swap_remove(at))
    }

    fn judge(&self, runner: Runner, progress: Result<Progress, Interrupt>) {
        let mut field = self.field();
        field.cleared = field.cleared.max(runner.cleared());
        let decision = |answer: Answer| Decision {
            answer,
            strategy: Some(runner.entry.strategy),
            counts: runner.counts(),
        };
        let is_shortest = runner.entry.strategy.finds_shortest();
        let answer = match progress {
            Err(Interrupt::Cancelled) if self.budget.poll() != Err(Interrupt::Cancelled) => return,
            // Its memory is freed, and the others may yet end in what that leaves.
            Err(Interrupt::Memory) => {
                return field.interrupt = field.interrupt.or(Some(Interrupt::Memory));
            }
            Err(interrupt) => {
                field.interrupt = Some(interrupt);
                return self.end_by(&mut field, 0);
            }
            Ok(Progress::Inapplicable) => return,
            Ok(Progress::Running) => return field.resting.push(runner),
            Ok(Progress::Found(word)) => Answer::Counterexample { word, is_shortest },
            Ok(Progress::Exhausted) => Answer::Included(runner.invariant()),
            Ok(Progress::NoneShortEnough) => {
                let cleared = self.question.longest.map_or(0, |longest| longest + 1);
                Answer::Undecided {
                    cleared,
                    interrupt: None,
                }
            }
        };
        let rank = (runner.time(), runner.lane);
        if rank.0 <= field.deadline && field.winner.as_ref().is_none_or(|(best, _)| rank < *best) {
            // Whoever else proved inclusion would say the same, so no one need catch up.
            let is_final = matches!(answer, Answer::Included(_)) && self.question.longest.is_none();
            field.winner = Some((rank, decision(answer)));
            self.end_by(&mut field, if is_final { 0 } else { rank.0 });
        }
    }

    fn end_by(&self, field: &mut Field, deadline: u64) {
        field.deadline = deadline;
        for (lane, ceiling) in self.lanes.iter().zip(&self.ceilings) {
            ceiling.store(lane.work_by(deadline), Ordering::Relaxed);
        }
    }
}
