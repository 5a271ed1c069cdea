//! The engine's one entry: decides the checks of one model.

use std::num::NonZero;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::listing::{Shared, listing};
use super::portfolio::{Entry, Portfolio};
use super::product::{DiagramSearch, Neighbourhoods, Simplified, Subject, Twins};
use super::strategy::{Attempt, Evidence, Strategy, Tuning, Turn};
use super::{certify, textbook};
use crate::automata::inclusion::Question;
use crate::automata::{Budget, Interrupt, Meter, Product};
use crate::model::{
    Check, CheckError, Goal, Limit, Model, Notion, Outcome, Roles, System, Verdict, Witness,
};
use crate::proof::{Argument, Certificate, Claim, Proof, confirm_run};

/// A system unfolds into a few copies of itself.
const EAGER_COPIES: usize = 8;

/// Listing gets turns this many times as long where the product is small.
const SMALL_PRODUCT_SHARE: u64 = 8;

/// Listing begins with every initial tuple, and memory holds no more than this.
const MOST_STARTS: f64 = 1e8;

/// What each strategy may spend on a shorter leak once one is known: a few seconds.
const SHORTENING_EFFORT: u64 = 400_000_000;

/// A leak that is found just before the time limit still gets this long for its replay.
const REPLAY_GRACE_PERCENT: u32 = 15;

/// The ways to decide a check, in the order of their turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Listing,
    Neighbourhoods,
    Lockstep,
    Diagrams,
    Textbook,
}

const AUTOMATIC: &[Method] = &[
    Method::Listing,
    Method::Neighbourhoods,
    Method::Lockstep,
    Method::Diagrams,
];

/// Checks made through one `Checker` and its clones share their work, from any thread.
#[derive(Clone, Debug)]
pub(crate) struct Checker<'m> {
    model: &'m Model,
    pub(super) methods: &'static [Method],
    pub(super) question: Question,
    pub(super) tuning: Tuning,
    /// The work that may go into a shorter leak, if there is a bound.
    shortening: Option<u64>,
    product: Arc<OnceLock<Product>>,
    memory: Arc<Mutex<Memory>>,
}

/// Only what any order of the checks would have found alike, so that the output is the same.
#[derive(Debug, Default)]
pub(super) struct Memory {
    automata: FxHashMap<Goal, Shared>,
    pub(super) solved: Vec<Solved>,
}

#[derive(Clone, Debug)]
pub(super) struct Solved {
    goal: Goal,
    attempt: Attempt,
    subject: Option<Arc<Subject>>,
}

impl<'m> Checker<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        Self {
            model,
            methods: AUTOMATIC,
            question: Question::default(),
            tuning: Tuning::default(),
            shortening: Some(SHORTENING_EFFORT),
            product: Arc::default(),
            memory: Arc::default(),
        }
    }

    /// The threads that one check may use; all cores by default. The answer does not depend on it.
    pub(crate) fn with_threads(mut self, threads: usize) -> Self {
        self.question.threads = NonZero::new(threads);
        self
    }

    /// Settles for the first leak that it finds, which can be far sooner than a shortest one.
    pub(crate) fn hasty(self) -> Self {
        Self {
            shortening: Some(0),
            ..self
        }
    }

    /// Looks for a shortest leak however much work that takes.
    pub(crate) fn shortest(self) -> Self {
        Self {
            shortening: None,
            ..self
        }
    }

    /// Spends no turn on the rules for products: for one that is known to be small enough to list.
    pub(crate) fn by_listing(self) -> Self {
        Self {
            methods: &[Method::Listing],
            ..self
        }
    }

    /// Uses the paper's algorithms alone.
    pub(crate) fn by_textbook(self) -> Self {
        Self {
            methods: &[Method::Textbook],
            ..self
        }
    }

    pub(crate) fn check(&self, check: &Check, budget: &Budget) -> Result<Outcome, CheckError> {
        let Solved {
            attempt,
            mut subject,
            ..
        } = self.solve(check, budget)?;
        let verdict = match attempt.verdict {
            Verdict::Leak(mut leak) => {
                if check.notion == Notion::KsoMax && leak.leaks_from_k.is_none() {
                    self.narrow_window(check, &mut leak, &mut subject, budget)?;
                }
                self.confirm(check, leak, subject.as_deref(), budget)?
            }
            other => other,
        };
        let obstacle = attempt
            .obstacle
            .filter(|_| matches!(verdict, Verdict::Unknown { .. }));
        Ok(Outcome {
            verdict,
            stats: attempt.stats,
            obstacle,
        })
    }

    /// A proof that has been checked, of a check that is opaque; or the limit that came first.
    /// After [`Checker::check`] it starts from what that has found.
    pub(crate) fn prove(
        &self,
        check: &Check,
        budget: &Budget,
    ) -> Result<Result<Proof, Limit>, CheckError> {
        let Solved {
            goal,
            attempt,
            subject,
        } = self.solve(check, budget)?;
        match attempt.verdict {
            Verdict::Opaque { .. } => {}
            Verdict::Leak(_) => return Err(CheckError::Unproved),
            Verdict::Unknown { limit, .. } => return Ok(Err(limit)),
        }
        let (proof, only) = match (attempt.evidence, subject) {
            (Some(Evidence::Argument(argument)), Some(subject)) => (
                Proof::new(goal, Some(subject.steps.clone()), argument),
                None,
            ),
            (evidence, _) => {
                let only = if let Some(Evidence::Search(only)) = evidence {
                    Some(only)
                } else {
                    None
                };
                (
                    Proof::new(
                        goal,
                        None,
                        Argument::Inclusion(Certificate::Invariant(None)),
                    ),
                    only,
                )
            }
        };
        certify::completed(
            self.model,
            check,
            proof,
            Question {
                only,
                tuning: self.tuning.kernel,
                ..self.question
            },
            budget,
        )
    }

    /// Bisects K between zero and the delay of the last leak. A limit leaves the least K open.
    fn narrow_window(
        &self,
        check: &Check,
        leak: &mut Witness,
        subject: &mut Option<Arc<Subject>>,
        budget: &Budget,
    ) -> Result<(), CheckError> {
        let mut least = 0;
        while least < leak.delay() && self.shortening != Some(0) {
            let k = least.midpoint(leak.delay());
            let solved = self.solve(
                &Check {
                    notion: Notion::Kso(k),
                    ..*check
                },
                budget,
            )?;
            match solved.attempt.verdict {
                Verdict::Opaque { .. } => least = k + 1,
                Verdict::Leak(sooner) => (*leak, *subject) = (sooner, solved.subject),
                Verdict::Unknown { .. } => break,
            }
        }
        leak.leaks_from_k = (least == leak.delay()).then_some(least);
        leak.shortest &= leak.leaks_from_k.is_some();
        Ok(())
    }

    /// Replays a leak.
    fn confirm(
        &self,
        check: &Check,
        leak: Witness,
        subject: Option<&Subject>,
        budget: &Budget,
    ) -> Result<Verdict, CheckError> {
        let observation = &leak.observation;
        let secret_at = if check.is_delayed() {
            leak.secret_at
        } else {
            observation.len()
        };
        let claim = Claim {
            model: self.model,
            check,
            observation,
            secret_at,
        };
        let budget = budget.extended(REPLAY_GRACE_PERCENT);
        let meter = &mut budget.meter();
        let replayed = match subject.filter(|_| !leak.scope.is_empty()) {
            None => claim.witness(&mut self.system(Goal::of(check)), meter),
            Some(subject) => subject.run_of(&leak, meter).and_then(|run| match run {
                Some(run) => confirm_run(claim, run, &subject.in_order(&leak.scope), meter),
                None => Ok(None),
            }),
        };
        match replayed {
            Ok(None) => Err(CheckError::Unconfirmed),
            Ok(Some(witness)) => Ok(Verdict::Leak(Witness {
                shortest: leak.shortest,
                leaks_from_k: leak.leaks_from_k,
                ..witness
            })),
            Err(interrupt) => {
                let is_shortest_of_all = leak.shortest && check.notion != Notion::KsoMax;
                Verdict::unknown(
                    interrupt,
                    if is_shortest_of_all {
                        observation.len()
                    } else {
                        0
                    },
                )
            }
        }
    }

    fn solve(&self, check: &Check, budget: &Budget) -> Result<Solved, CheckError> {
        let goal = Goal::of(check);
        if let Some(solved) = self.recall(goal) {
            return Ok(solved);
        }
        let solved = self.solve_anew(check, budget)?;
        let is_final = match &solved.attempt.verdict {
            Verdict::Opaque { .. } => true,
            Verdict::Leak(leak) => leak.shortest && self.methods != [Method::Textbook],
            Verdict::Unknown { .. } => false,
        };
        self.memory()
            .solved
            .extend(is_final.then(|| solved.clone()));
        Ok(solved)
    }

    fn recall(&self, goal: Goal) -> Option<Solved> {
        // The textbook is asked for a second opinion, and so on every check.
        let may_follow = self.methods != [Method::Textbook];
        let answers = |known: &&Solved| {
            known.goal == goal
                || (may_follow
                    && matches!(known.attempt.verdict, Verdict::Opaque { .. })
                    && known.goal.implies(goal))
        };
        let mut solved = self.memory().solved.iter().find(answers)?.clone();
        if may_follow {
            solved.attempt.stats =
                Attempt::new(solved.attempt.verdict.clone(), "follows from another check").stats;
        }
        Some(solved)
    }

    fn solve_anew(&self, check: &Check, budget: &Budget) -> Result<Solved, CheckError> {
        let (goal, meter) = (Goal::of(check), &mut budget.meter());
        let failed = |interrupt: Interrupt| {
            Ok(Solved {
                goal,
                attempt: Attempt::interrupted(interrupt, 0)?,
                subject: None,
            })
        };
        let is_product = self.model.automata.len() + self.model.variables.len() > 1;
        let has_rules = self
            .methods
            .iter()
            .any(|it| !matches!(it, Method::Listing | Method::Textbook));
        let subject = match (is_product && has_rules)
            .then(|| Subject::of(self.model, goal, meter))
            .transpose()
        {
            Ok(subject) => subject.flatten().map(Arc::new),
            Err(interrupt) => return failed(interrupt),
        };
        let entries = self
            .methods
            .iter()
            .map(|&method| self.entry(method, check, subject.as_deref(), meter));
        let entries = match entries.filter_map(Result::transpose).collect() {
            Ok(entries) => entries,
            Err(interrupt) => return failed(interrupt),
        };
        let question = Question {
            window: goal.window,
            tuning: self.tuning.kernel,
            ..self.question
        };
        let mut portfolio = Portfolio {
            entries,
            question,
            tuning: self.tuning,
        };
        let mut attempt = portfolio.decide(budget)?;
        match (&mut attempt.verdict, &attempt.evidence, &subject) {
            (Verdict::Leak(leak), ..) if self.shortening != Some(0) => {
                *leak = portfolio.shorten(std::mem::take(leak), self.shortening, budget)?;
            }
            (Verdict::Opaque { vacuous }, Some(Evidence::Argument(_)), Some(subject)) => {
                *vacuous |= subject.is_vacuous(budget)
            }
            _ => {}
        }
        drop(portfolio);
        Ok(Solved {
            goal,
            attempt,
            subject,
        })
    }

    /// `None` where the method does not apply.
    fn entry<'s>(
        &'s self,
        method: Method,
        check: &'s Check,
        subject: Option<&'s Subject>,
        meter: &mut Meter,
    ) -> Result<Option<Entry<'s>>, Interrupt> {
        let (goal, tuning) = (Goal::of(check), self.tuning);
        let share = |size: f64| {
            if size <= tuning.small_product {
                SMALL_PRODUCT_SHARE
            } else {
                1
            }
        };
        Ok(match method {
            Method::Listing if subject.is_some_and(|it| it.network.starts() > MOST_STARTS) => None,
            Method::Listing => Some(match subject {
                Some(subject)
                    if !subject.steps.is_empty() && subject.whole.size() > tuning.small_product =>
                {
                    Entry::new(
                        Box::new(Simplified::new(subject, tuning, meter)?),
                        share(subject.network.size()),
                        true,
                    )
                }
                _ => {
                    let automata = self.model.automata.iter().chain(&self.model.languages);
                    let states: usize = automata.map(|automaton| automaton.states.len()).sum();
                    let eager_states = tuning
                        .eager_states
                        .map_or(0, |more| more + EAGER_COPIES * states);
                    // Among other strategies, work that is there already would change who wins.
                    let shared = match subject {
                        None => Arc::clone(
                            self.memory()
                                .automata
                                .entry(Goal {
                                    window: None,
                                    ..goal
                                })
                                .or_default(),
                        ),
                        Some(_) => Shared::default(),
                    };
                    let system = self.system(goal);
                    let sides = (goal.shape, goal.alphabet(system.view));
                    let listing =
                        listing((system, self.model), sides, (eager_states, shared), meter)?;
                    Entry::new(
                        listing,
                        subject.map_or(1, |it| share(it.whole.size())),
                        true,
                    )
                }
            }),
            Method::Neighbourhoods => {
                subject.map(|it| Entry::new(Box::new(Neighbourhoods::new(it, tuning)), 1, true))
            }
            Method::Lockstep => {
                subject.map(|it| Entry::new(Box::new(Twins(&it.network)), 1, false))
            }
            Method::Diagrams => {
                subject.map(|it| Entry::new(Box::new(DiagramSearch::new(it)), 1, true))
            }
            Method::Textbook => Some(Entry::new(Box::new(Textbook(self.model, check)), 1, false)),
        })
    }

    fn system(&self, goal: Goal) -> System<'m> {
        System {
            product: self.product.get_or_init(|| self.model.product()).clone(),
            view: self.model.view_of(goal.intruder),
            roles: Roles::new(self.model, goal.secret),
        }
    }

    pub(super) fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Textbook<'s>(&'s Model, &'s Check);

impl Strategy for Textbook<'_> {
    fn attempt(&mut self, turn: Turn) -> Result<Attempt, CheckError> {
        let Outcome {
            verdict,
            stats,
            obstacle,
        } = textbook::check(self.0, self.1, turn.budget)?;
        Ok(Attempt {
            verdict,
            stats,
            obstacle,
            evidence: None,
        })
    }
}
