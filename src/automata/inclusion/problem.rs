//! Two automata, and the questions about their inclusion.

use super::forms::Forms;
use super::portfolio::line_up;
use super::question::{Decision, Question};
use super::race::race;
use super::sides::Sides;
use crate::automata::{Alphabet, Budget, Interrupt, Meter, Nfa};

/// Questions about it share its reductions.
#[derive(Debug)]
pub(crate) struct Inclusion(Forms);

impl Inclusion {
    /// `twins` names, for each left state, a right one that may well do the same. It helps, and is
    /// never relied on.
    pub(crate) fn new(
        [left, right]: [Nfa; 2],
        twins: &[u32],
        alphabet: Alphabet,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        Ok(Self(Forms::new(
            Sides::trimmed(left, right, twins, meter)?,
            alphabet,
        )))
    }

    /// Of the larger automaton.
    pub(crate) fn states(&self) -> usize {
        self.0.plain.left.len().max(self.0.plain.right.len())
    }

    pub(crate) fn size(&self) -> usize {
        self.0.plain.size()
    }

    /// Whether the left automaton accepts no word at all.
    pub(crate) fn is_vacuous(&self) -> bool {
        self.0.plain.left.initial.is_empty()
    }

    pub(crate) fn decide(&self, question: &Question, budget: &Budget) -> Decision {
        race(
            &self.0,
            question,
            &line_up(question, self.0.alphabet),
            budget,
        )
    }
}
