//! The strategy that lists a system's states as far as it must, and asks the inclusion kernel.

use std::sync::{Arc, OnceLock};

use super::rules::{LanguageRules, PairRules, StateRules};
use super::strategy::{Attempt, Evidence, Strategy, Turn, leak_of_word};
use crate::automata::inclusion::{Answer, Decision, Deepening, Inclusion, Question, Rules};
use crate::automata::{Alphabet, Interrupt, Meter};
use crate::model::{CheckError, Model, Obstacle, Pairs, Shape, Side, System, Verdict};

/// The kernel's strategies share a turn, and the reductions start late in it.
const KERNEL_EFFORT: u64 = 4;

/// The whole automata of a goal, for the goals that differ from it only in their window.
pub(super) type Shared = Arc<OnceLock<Arc<Inclusion>>>;

pub(super) struct Listing<R> {
    /// Until the automata are whole.
    deepening: Option<Deepening<R>>,
    whole: Option<Arc<Inclusion>>,
    shared: Shared,
    alphabet: Alphabet,
}

/// Lists `system`, whose pairs and languages, if the shape has any, are those of `model`.
pub(super) fn listing<'s>(
    (system, model): (System<'s>, &Model),
    (shape, alphabet): (Shape, Alphabet),
    (eager_states, shared): (usize, Shared),
    meter: &mut Meter,
) -> Result<Box<dyn Strategy + 's>, Interrupt> {
    fn boxed<'s, R: Rules + Send + 's>(
        rules: [R; 2],
        alphabet: Alphabet,
        eager_states: usize,
        shared: Shared,
    ) -> Box<dyn Strategy + 's> {
        let deepening = Some(Deepening::new(rules, alphabet, eager_states));
        Box::new(Listing {
            deepening,
            whole: shared.get().cloned(),
            shared,
            alphabet,
        })
    }
    let [secret, cover] = [system.clone(), system];
    Ok(match shape {
        Shape::States(secret_runs, covers) => {
            let rules = [
                StateRules::new(secret, Side::Secret, secret_runs),
                StateRules::new(cover, Side::Cover, covers),
            ];
            boxed(rules, alphabet, eager_states, shared)
        }
        Shape::Pairs => {
            let pairs = Pairs::new(model, meter)?;
            let rules =
                [(secret, Side::Secret), (cover, Side::Cover)].map(|(system, side)| PairRules {
                    system,
                    side,
                    pairs: pairs.clone(),
                });
            boxed(rules, alphabet, eager_states, shared)
        }
        Shape::Language => {
            let rules = [
                LanguageRules::new(secret, Side::Secret, model, meter)?,
                LanguageRules::new(cover, Side::Cover, model, meter)?,
            ];
            boxed(rules, alphabet, eager_states, shared)
        }
    })
}

impl<R: Rules + Send> Strategy for Listing<R> {
    fn attempt(&mut self, Turn { budget, question }: Turn) -> Result<Attempt, CheckError> {
        if let Some(deepening) = self.deepening.as_mut().filter(|_| self.whole.is_none()) {
            let whole = match deepening.advance(&question, budget) {
                Ok(whole) => Arc::new(whole),
                Err(decision) => {
                    let obstacle = Obstacle::Unsplit {
                        states: deepening.len() / 4,
                    };
                    return self.read(decision, false, obstacle);
                }
            };
            // Only what any other goal would have built alike, so that no output depends on their order.
            if deepening.is_unsearched {
                self.shared.get_or_init(|| Arc::clone(&whole));
            }
            (self.whole, self.deepening) = (Some(whole), None);
        }
        let Some(whole) = &self.whole else {
            return Attempt::declined();
        };
        let share = if question.longest.is_some() {
            1
        } else {
            KERNEL_EFFORT
        };
        let effort = question.effort.map(|effort| effort.saturating_mul(share));
        let decision = whole.decide(&Question { effort, ..question }, budget);
        self.read(
            decision,
            whole.is_vacuous(),
            Obstacle::Estimates {
                states: whole.states(),
            },
        )
    }
}

impl<R> Listing<R> {
    fn read(
        &self,
        decision: Decision,
        vacuous: bool,
        obstacle: Obstacle,
    ) -> Result<Attempt, CheckError> {
        let verdict = match decision.answer {
            Answer::Included(_) => Verdict::Opaque { vacuous },
            Answer::Counterexample { word, is_shortest } => {
                Verdict::Leak(leak_of_word(word, self.alphabet.mark(), is_shortest))
            }
            Answer::Undecided { cleared, interrupt } => {
                Verdict::unknown(interrupt.unwrap_or(Interrupt::Time), cleared)?
            }
        };
        let name = decision
            .strategy
            .map_or_else(|| "none".to_owned(), |it| it.to_string());
        let mut attempt = Attempt::new(verdict, &name);
        attempt.stats.counts = decision.counts;
        Ok(Attempt {
            evidence: decision.strategy.map(Evidence::Search),
            obstacle: Some(obstacle),
            ..attempt
        })
    }
}
