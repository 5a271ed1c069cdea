//! One strategy at work on one question, a slice at a time.

use std::sync::atomic::AtomicU64;

use super::forms::Forms;
use super::meeting::Meeting;
use super::portfolio::Entry;
use super::question::Question;
use super::search::Search;
use super::strategy::{Method, Order, Progress, Reduction};
use super::unary::Walk;
use crate::automata::{Budget, Interrupt, Invariant, Meter};

#[derive(Debug)]
enum Stage {
    Waiting,
    Searching(Box<Search>),
    Meeting(Box<Meeting>),
    Walking(Box<Walk>),
}

#[derive(Debug)]
pub(super) struct Runner {
    /// Breaks ties, and names the runner's ceiling.
    pub(super) lane: usize,
    pub(super) entry: Entry,
    start: u64,
    pub(super) work: u64,
    stage: Stage,
}

impl Runner {
    pub(super) fn new(lane: usize, entry: Entry, forms: &Forms, question: &Question) -> Self {
        let pass = question.tuning.least_pass.max(forms.plain.size() as u64);
        // A simulation takes about a pass for each state, and cannot be paused.
        let is_simulation = entry.strategy.reduction == Reduction::Simulation;
        let delay = entry.delay
            + if is_simulation {
                forms.plain.right.len() as u64
            } else {
                0
            };
        Self {
            lane,
            entry,
            start: delay.saturating_mul(pass),
            work: 0,
            stage: Stage::Waiting,
        }
    }

    /// The race's time, which is counted work and so the same on every run.
    pub(super) fn time(&self) -> u64 {
        self.start + self.work * self.entry.handicap
    }

    /// The most work that it can have done by a time.
    pub(super) fn work_by(&self, time: u64) -> u64 {
        time.saturating_sub(self.start) / self.entry.handicap
    }

    /// No shorter word is a counterexample.
    pub(super) fn cleared(&self) -> usize {
        match &self.stage {
            Stage::Waiting => 0,
            Stage::Searching(search) => search.cleared(),
            Stage::Meeting(meeting) => meeting.cleared(),
            Stage::Walking(walk) => walk.cleared(),
        }
    }

    pub(super) fn counts(&self) -> Vec<(&'static str, u64)> {
        let mut counts = match &self.stage {
            Stage::Waiting => Vec::new(),
            Stage::Searching(search) => search.counts(),
            Stage::Meeting(meeting) => meeting.counts(),
            Stage::Walking(walk) => vec![("steps", walk.cleared() as u64)],
        };
        counts.push(("work", self.work));
        counts
    }

    /// Once it is exhausted, where the question wants it.
    pub(super) fn invariant(&self) -> Option<Box<Invariant>> {
        match &self.stage {
            Stage::Searching(search) => search.invariant().map(Box::new),
            Stage::Waiting | Stage::Meeting(_) | Stage::Walking(_) => None,
        }
    }

    pub(super) fn advance(
        &mut self,
        (forms, question): (&Forms, &Question),
        slice: u64,
        budget: &Budget,
        ceiling: &AtomicU64,
    ) -> Result<Progress, Interrupt> {
        let mut meter = budget.meter().racing(self.work, ceiling);
        let until = self.work + slice;
        let progress = match &mut self.stage {
            Stage::Waiting => self.prepare(forms, question, &mut meter),
            Stage::Searching(search) => search.advance(until, &mut meter),
            Stage::Meeting(meeting) => meeting.advance(until, &mut meter),
            Stage::Walking(walk) => walk.advance(until, &mut meter),
        };
        self.work = meter.work();
        progress
    }

    fn prepare(
        &mut self,
        forms: &Forms,
        question: &Question,
        meter: &mut Meter,
    ) -> Result<Progress, Interrupt> {
        let (strategy, alphabet) = (self.entry.strategy, forms.alphabet);
        let Some(sides) = forms.get(strategy.direction, strategy.reduction, meter)? else {
            return Ok(Progress::Inapplicable);
        };
        meter.reserve(16 * (sides.left.len() + sides.right.len()))?;
        self.stage = match strategy.method {
            Method::Unary => {
                Stage::Walking(Box::new(Walk::new(sides, question.longest_word(alphabet))))
            }
            _ if strategy.order == Order::TwoWay => Stage::Meeting(Box::new(Meeting::new(
                sides, strategy, alphabet, question, meter,
            )?)),
            Method::Antichain | Method::Subsets => {
                Stage::Searching(Box::new(Search::new(sides, strategy, alphabet, question)))
            }
        };
        Ok(Progress::Running)
    }
}
