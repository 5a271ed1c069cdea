//! Tries sets of events by size.

use fixedbitset::FixedBitSet;

use super::attempt::{Attempts, Failure, hide};
use super::constraint::Constraint;
use crate::automata::{Budget, EventId};
use crate::model::{CheckError, Limit, Model, Witness};
use crate::remedy::Stop;

/// Trying this many sets of one size costs about as much as a greedy guess.
const SETS_BEFORE_GUESSING: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct RepairOptions {
    /// Indices of the checks to make hold; by default those that expect `opaque`.
    pub(crate) checks: Option<Vec<usize>>,
    /// Events that must stay as they are.
    pub(crate) keep: Vec<EventId>,
    /// Every minimal set, and not just one of the smallest.
    pub(crate) all: bool,
    /// The one intruder to hide them from, who makes all the checks; by default all intruders.
    pub(crate) from: Option<usize>,
    /// In place of [`SETS_BEFORE_GUESSING`].
    pub(crate) sets_before_guessing: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Repair {
    /// Smallest first, each sorted. One empty set means that the checks hold as they are.
    pub(crate) sets: Vec<Vec<EventId>>,
    /// Where a limit ended the search, there may be smaller sets, or more.
    pub(crate) limit: Option<Limit>,
    /// Why no choice helps.
    pub(crate) obstacle: Option<Obstacle>,
}

impl Repair {
    /// The model with the first set hidden.
    pub(crate) fn applied(&self, original: &Model, options: &RepairOptions) -> Option<Model> {
        let hidden = self.sets.first()?.iter().map(|event| event.index());
        let mut model = original.clone();
        hide(&mut model, original, &hidden.collect(), options.from);
        Some(model)
    }
}

/// A leak that remains when all is hidden that may be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Obstacle {
    pub(crate) check: usize,
    pub(crate) kind: ObstacleKind,
    pub(crate) witness: Witness,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ObstacleKind {
    /// The system has a secret run and no cover of any observation.
    NoCoverAtAll,
    /// Hiding the kept events as well would help.
    KeptEvents,
}

pub(crate) fn repair(
    model: &Model,
    options: &RepairOptions,
    budget: &Budget,
) -> Result<Repair, CheckError> {
    let checks = options.checks.clone();
    let checks = checks.unwrap_or_else(|| model.checks_expecting_opaque());
    let mut seen = FixedBitSet::with_capacity(model.events.len());
    for &check in &checks {
        let shown = &model.view_of(model.checks[check].intruder).shown;
        seen.extend((0..shown.len()).filter(|&event| shown[event].is_some()));
    }
    let mut candidates = seen.clone();
    for event in &options.keep {
        candidates.remove(event.index());
    }
    let attempts = Attempts::new(model, checks, budget);
    let mut search = Search {
        attempts,
        budget,
        candidates,
        constraints: Vec::new(),
        found: Vec::new(),
        spare: None,
    };
    let (obstacle, limit) = match search.run(options, &seen) {
        Ok(obstacle) => (obstacle, None),
        Err(Stop::Limit(limit)) => (None, Some(limit)),
        Err(Stop::Error(error)) => return Err(error),
    };
    let spare = search.spare.filter(|_| search.found.is_empty());
    let events = |set: &FixedBitSet| set.ones().map(EventId::new).collect();
    let mut sets: Vec<Vec<EventId>> = search.found.iter().chain(&spare).map(events).collect();
    sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(Repair {
        sets,
        limit,
        obstacle,
    })
}

struct Search<'s> {
    attempts: Attempts<'s>,
    budget: &'s Budget,
    candidates: FixedBitSet,
    constraints: Vec<Constraint>,
    /// Minimal repairs, by size.
    found: Vec<FixedBitSet>,
    /// A repair that need not be minimal.
    spare: Option<FixedBitSet>,
}

impl Search<'_> {
    fn run(
        &mut self,
        options: &RepairOptions,
        seen: &FixedBitSet,
    ) -> Result<Option<Obstacle>, Stop> {
        let (all, patience) = (options.all, options.sets_before_guessing);
        let mut patience = patience.unwrap_or(SETS_BEFORE_GUESSING);
        let mut sets_of_size = 1;
        for size in 0.. {
            if size == 1
                && let Some(obstacle) = self.hide_everything(seen)?
            {
                return Ok(Some(obstacle));
            }
            if sets_of_size > patience {
                patience = usize::MAX;
                let guess = self.greedy()?;
                self.spare = guess.or(self.spare.take());
            }
            if !all && (self.spare.as_ref()).is_some_and(|set| set.count_ones(..) <= size) {
                break;
            }
            let mut hidden = FixedBitSet::with_capacity(seen.len());
            let is_cut_off = self.extend(&mut hidden, self.candidates.clone(), size, all)?;
            if !is_cut_off || !(all || self.found.is_empty()) {
                break;
            }
            let choices = self.candidates.count_ones(..).saturating_sub(size);
            sets_of_size = choices.saturating_mul(sets_of_size) / (size + 1);
        }
        if self.spare.is_some() || !self.found.is_empty() {
            return Ok(None);
        }
        if let Some(leak) = self.attempts.leak_with(seen)? {
            return Ok(Some(leak.into_obstacle(ObstacleKind::NoCoverAtAll)));
        }
        let leak = self.attempts.leak_with(&self.candidates)?;
        let leak = leak.ok_or(CheckError::Unconfirmed)?;
        Ok(Some(leak.into_obstacle(ObstacleKind::KeptEvents)))
    }

    /// Gives a first answer to fall back on, or shows that there is none.
    fn hide_everything(&mut self, seen: &FixedBitSet) -> Result<Option<Obstacle>, Stop> {
        let everything = self.candidates.clone();
        if self.wanted_beside(&everything, true)?.is_none() {
            self.spare = Some(everything);
            return Ok(None);
        }
        let leak = self.attempts.leak_with(seen)?;
        Ok(leak.map(|leak| leak.into_obstacle(ObstacleKind::NoCoverAtAll)))
    }

    /// Hides whatever most constraints ask for until the checks hold, to have a better answer
    /// should a limit end the search.
    fn greedy(&mut self) -> Result<Option<FixedBitSet>, Stop> {
        let mut hidden = FixedBitSet::with_capacity(self.candidates.len());
        while let Some(wanted) = self.wanted_beside(&hidden, true)? {
            let wants = self.constraints.iter().map(|constraint| &constraint.wanted);
            let asking = |&event: &usize| wants.clone().filter(|set| set.contains(event)).count();
            let Some(event) = wanted.ones().rev().max_by_key(asking) else {
                return Ok(None);
            };
            hidden.insert(event);
        }
        Ok(Some(hidden))
    }

    /// Tries every way to add `more` of the `allowed` events. Tells whether more might have helped.
    fn extend(
        &mut self,
        hidden: &mut FixedBitSet,
        mut allowed: FixedBitSet,
        more: usize,
        all: bool,
    ) -> Result<bool, Stop> {
        self.budget.poll()?;
        // A constraint costs about as much as trying every two events, so it pays only further up.
        let Some(wanted) = self.wanted_beside(hidden, more > 2)? else {
            self.found.push(hidden.clone());
            self.constraints
                .push(Constraint::against_supersets(hidden.clone()));
            return Ok(false);
        };
        let choices: Vec<usize> = wanted.intersection(&allowed).collect();
        if more == 0 {
            return Ok(!choices.is_empty());
        }
        let mut is_cut_off = false;
        for event in choices {
            // Sets with this event are all tried here, so the later choices go without it.
            allowed.remove(event);
            hidden.insert(event);
            is_cut_off |= self.extend(hidden, allowed.clone(), more - 1, all)?;
            hidden.remove(event);
            if !all && !self.found.is_empty() {
                break;
            }
        }
        Ok(is_cut_off)
    }

    /// `None` if hiding these events is a repair; else events of which a larger repair holds one.
    fn wanted_beside(
        &mut self,
        hidden: &FixedBitSet,
        learns: bool,
    ) -> Result<Option<FixedBitSet>, Stop> {
        let applying = self.constraints.iter().filter(|it| it.rules_out(hidden));
        if let Some(tightest) = applying.min_by_key(|it| it.wanted.count_ones(..)) {
            return Ok(Some(tightest.wanted.clone()));
        }
        let Some(leak) = self.attempts.any_leak_with(hidden)? else {
            return Ok(None);
        };
        if !learns {
            return Ok(Some(&self.candidates ^ hidden));
        }
        let constraint = Constraint::from_leak(&self.attempts, &leak, hidden, &self.candidates)?;
        let wanted = constraint.wanted.clone();
        self.constraints.push(constraint);
        Ok(Some(wanted))
    }
}

impl Failure {
    fn into_obstacle(self, kind: ObstacleKind) -> Obstacle {
        Obstacle {
            check: self.index,
            kind,
            witness: self.witness,
        }
    }
}
