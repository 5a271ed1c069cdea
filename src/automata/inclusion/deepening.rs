//! Inclusion between automata that are given by rules. They are unfolded a few symbols deeper at a
//! time, and searched each time that they have doubled.

use super::problem::Inclusion;
use super::question::{Answer, Decision, Question};
use super::unfolding::{Rules, Unfolding};
use crate::automata::{Alphabet, Budget, Interrupt, Meter};

/// The effort on a partial unfolding, for each of its states and edges. Past it, going deeper is
/// the better bet: the reductions work best on the whole.
const PARTIAL_EFFORT: u64 = 64;

/// It can be taken up again after it has spent its effort.
#[derive(Debug)]
pub(crate) struct Deepening<R> {
    sides: [Unfolding<R>; 2],
    alphabet: Alphabet,
    /// The number of states at which the next part is searched.
    next_search: usize,
    /// No counterexample has fewer symbols.
    pub(crate) cleared: usize,
    /// No part was searched so far, so any question would have come this far.
    pub(crate) is_unsearched: bool,
}

impl<R: Rules> Deepening<R> {
    /// Up to `eager_states` states are unfolded before the first search.
    pub(crate) fn new(rules: [R; 2], alphabet: Alphabet, eager_states: usize) -> Self {
        Self {
            sides: rules.map(|rules| Unfolding::new(rules, alphabet.symbols)),
            alphabet,
            next_search: eager_states,
            cleared: 0,
            is_unsearched: true,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    /// The whole automata; or else a counterexample in a part of them, or why there is none yet.
    /// The question's effort is for the unfolding.
    pub(crate) fn advance(
        &mut self,
        question: &Question,
        budget: &Budget,
    ) -> Result<Inclusion, Decision> {
        let meter = &mut budget.meter().up_to(question.effort);
        self.deepen(question, meter).unwrap_or_else(|interrupt| {
            Err(Decision::undecided(
                self.cleared,
                Some(interrupt).filter(|_| !meter.is_spent()),
            ))
        })
    }

    fn deepen(
        &mut self,
        question: &Question,
        meter: &mut Meter,
    ) -> Result<Result<Inclusion, Decision>, Interrupt> {
        loop {
            let longest = self.sides[1].depth();
            for side in self.sides.iter_mut().filter(|side| side.depth() == longest) {
                side.deepen(meter)?;
            }
            let is_whole = self.sides.iter().all(Unfolding::is_complete);
            let is_deep_enough = question.longest.is_some_and(|most| most <= longest);
            if !is_whole && !is_deep_enough && self.len() < self.next_search {
                continue;
            }
            // Tables are in proportion to the work that went into them, so they are not held to the effort.
            let ([left, right], free) = (&self.sides, &mut meter.budget().meter());
            let tables = [left.tables(free)?, right.tables(free)?];
            let part = Inclusion::new(tables, &left.twins_in(right), self.alphabet, free)?;
            if is_whole || (left.is_complete() && part.is_vacuous()) {
                return Ok(Ok(part));
            }
            (self.next_search, self.is_unsearched) = (2 * self.len(), false);
            let (longest, effort) = match question.longest {
                Some(most) if is_deep_enough => (most, question.effort),
                _ => (longest, Some(PARTIAL_EFFORT * (part.size() as u64 + 1000))),
            };
            let decision = part.decide(
                &Question {
                    longest: Some(longest),
                    effort,
                    ..*question
                },
                meter.budget(),
            );
            // That a part has no counterexample says nothing of longer words.
            let (cleared, interrupt) = match decision.answer {
                Answer::Counterexample { .. } => return Ok(Err(decision)),
                Answer::Included(_) => (longest + 1, None),
                Answer::Undecided { cleared, interrupt } => (cleared, interrupt),
            };
            self.cleared = cleared.max(self.cleared);
            if is_deep_enough || interrupt.is_some() {
                return Ok(Err(Decision::undecided(self.cleared, interrupt)));
            }
        }
    }
}
