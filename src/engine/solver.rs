//! Puts a goal to the kernel, and reads its answer.

use super::parts::Scope;
use super::rules::{LanguageRules, PairRules, Shape, StateRules};
use crate::automata::{
    Alphabet, Answer, Budget, Finding, Inclusion, Interrupt, Question, SymbolId, Unfolded, unfold,
};
use crate::model::Pairs;
use crate::model::Side;
use crate::model::System;
use crate::model::{Model, Stats};

/// An observation that a search holds to reveal the secret, before its replay.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Leak {
    pub(super) observation: Vec<SymbolId>,
    /// The observations before the mark, or all of them.
    pub(super) marked_at: usize,
    pub(super) is_shortest: bool,
    /// The automata that give it away, where groups were searched one by one.
    pub(super) scope: Option<Scope>,
}

impl Leak {
    pub(super) fn delay(&self) -> u64 {
        (self.observation.len() - self.marked_at) as u64
    }

    /// The answer where a shorter leak has not been ruled out.
    pub(super) fn unproved(mut self) -> Solution {
        self.is_shortest = false;
        Solution::Leak(self)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Solution {
    Opaque {
        vacuous: bool,
    },
    Leak(Leak),
    /// Without an interrupt, the question's own bounds ended the search.
    Open {
        safe_below: usize,
        interrupt: Option<Interrupt>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Solved {
    pub(super) solution: Solution,
    pub(super) stats: Stats,
}

impl From<Interrupt> for Solved {
    fn from(interrupt: Interrupt) -> Self {
        let solution = Solution::Open {
            safe_below: 0,
            interrupt: Some(interrupt),
        };
        Self {
            solution,
            stats: Stats::default(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Solver<'s> {
    pub(super) model: &'s Model,
    pub(super) budget: &'s Budget,
    pub(super) question: Question,
    /// The states that are unfolded before the first search.
    pub(super) eager_states: usize,
}

impl Solver<'_> {
    /// Compares the secret runs of the first system with the covers of the second. Also gives the
    /// two automata, where other questions about them would have built the same.
    pub(super) fn solve(&self, shape: Shape, systems: [System; 2]) -> (Solved, Option<Inclusion>) {
        let alphabet = Alphabet {
            symbols: systems[0].view.symbols.len() as u32,
            has_mark: shape.has_mark(),
        };
        match self.unfold(shape, alphabet, systems) {
            Err(interrupt) => (interrupt.into(), None),
            Ok(Unfolded::Part(finding)) => (read(finding, alphabet, false), None),
            Ok(Unfolded::Whole { inclusion, at_once }) => {
                (self.decide(&inclusion), at_once.then_some(inclusion))
            }
        }
    }

    pub(super) fn decide(&self, inclusion: &Inclusion) -> Solved {
        let finding = inclusion.decide(&self.question, self.budget);
        read(finding, inclusion.alphabet(), inclusion.is_vacuous())
    }

    fn unfold(
        &self,
        shape: Shape,
        alphabet: Alphabet,
        [secret, cover]: [System; 2],
    ) -> Result<Unfolded, Interrupt> {
        let Self {
            model,
            budget,
            ref question,
            eager_states,
        } = *self;
        let meter = &mut budget.meter();
        Ok(match shape {
            Shape::States(secret_runs, covers) => {
                let rules = [
                    StateRules::new(secret, Side::Secret, secret_runs),
                    StateRules::new(cover, Side::Cover, covers),
                ];
                unfold(rules, alphabet, eager_states, question, budget)
            }
            Shape::Pairs => {
                let pairs = Pairs::new(model, meter)?;
                let rules = [
                    PairRules {
                        system: secret,
                        side: Side::Secret,
                        pairs: pairs.clone(),
                    },
                    PairRules {
                        system: cover,
                        side: Side::Cover,
                        pairs,
                    },
                ];
                unfold(rules, alphabet, eager_states, question, budget)
            }
            Shape::Language => {
                let rules = [
                    LanguageRules::new(secret, Side::Secret, model, meter)?,
                    LanguageRules::new(cover, Side::Cover, model, meter)?,
                ];
                unfold(rules, alphabet, eager_states, question, budget)
            }
        })
    }
}

fn read(finding: Finding, alphabet: Alphabet, vacuous: bool) -> Solved {
    let solution = match finding.answer {
        Answer::Included => Solution::Opaque { vacuous },
        Answer::Undecided { cleared, interrupt } => Solution::Open {
            safe_below: cleared,
            interrupt,
        },
        Answer::Counterexample {
            mut word,
            is_shortest,
        } => {
            let mark = word
                .iter()
                .position(|&label| Some(label) == alphabet.mark());
            mark.map(|at| word.remove(at));
            Solution::Leak(Leak {
                marked_at: mark.unwrap_or(word.len()),
                observation: word.into_iter().map(SymbolId).collect(),
                is_shortest,
                scope: None,
            })
        }
    };
    let strategy = finding
        .strategy
        .map_or_else(|| "none".to_owned(), |strategy| strategy.to_string());
    Solved {
        solution,
        stats: Stats {
            strategy,
            counts: finding.counts,
        },
    }
}
