//! Decides the checks of one model.

use std::num::NonZero;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::parts::Parts;
use super::rules::Goal;
use super::solver::{Leak, Solution, Solved, Solver};
use crate::automata::{Budget, Inclusion, Interrupt, Product, Question};
use crate::model::System;
use crate::model::{Check, CheckError, Model, Notion, Outcome, Roles, Stats, Verdict, Witness};
use crate::proof::Claim;

/// A system unfolds into a few copies of itself. More states than that come from a product, a
/// complement or many classes of initial states, and may be too many to build before searching.
const EAGER_COPIES: usize = 8;
const EAGER_STATES: usize = 4096;

/// A leak that is found just before the time limit still gets this long for its replay.
const REPLAY_GRACE_PERCENT: u32 = 15;

/// Checks made through one `Checker` and its clones share their work, from any thread.
#[derive(Clone, Debug)]
pub(crate) struct Checker<'m> {
    model: &'m Model,
    pub(super) question: Question,
    pub(super) eager_states: usize,
    pub(super) is_compositional: bool,
    is_textbook: bool,
    system: Arc<OnceLock<Product>>,
    memory: Arc<Mutex<Memory>>,
}

/// Only what any order of the checks would have found alike, so that the output is the same.
#[derive(Debug, Default)]
struct Memory {
    inclusions: FxHashMap<Goal, Arc<Inclusion>>,
    solved: Vec<(Goal, Solution)>,
}

impl<'m> Checker<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        let automata = model.automata.iter().chain(&model.languages);
        let states: usize = automata.map(|automaton| automaton.states.len()).sum();
        Self {
            model,
            question: Question {
                wants_shortest: true,
                ..Question::default()
            },
            eager_states: EAGER_STATES + EAGER_COPIES * states,
            is_compositional: true,
            is_textbook: false,
            system: Arc::default(),
            memory: Arc::default(),
        }
    }

    /// The threads that one check may use; all cores by default. The answer does not depend on it.
    pub(crate) fn with_threads(mut self, threads: usize) -> Self {
        self.question.threads = NonZero::new(threads);
        self
    }

    /// Settles for the first leak that it finds, which can be far sooner than a shortest one.
    pub(crate) fn hasty(mut self) -> Self {
        self.question.wants_shortest = false;
        self
    }

    /// Uses the paper's algorithms alone.
    pub(crate) fn by_textbook(mut self) -> Self {
        self.is_textbook = true;
        self
    }

    pub(crate) fn check(&self, check: &Check, budget: &Budget) -> Result<Outcome, CheckError> {
        if self.is_textbook {
            return super::textbook::check(self.model, check, budget);
        }
        let Solved { solution, stats } = self.solve(Goal::of(check), budget);
        let verdict = match solution {
            Solution::Opaque { vacuous } => Verdict::Opaque { vacuous },
            Solution::Open {
                safe_below,
                interrupt,
            } => Verdict::unknown(interrupt.unwrap_or(Interrupt::Time), safe_below)?,
            Solution::Leak(leak) if check.notion == Notion::KsoMax => {
                let (leak, least_k) = self.least_window(check, leak, budget)?;
                self.confirm(check, &leak, least_k, budget)?
            }
            Solution::Leak(leak) => self.confirm(check, &leak, None, budget)?,
        };
        Ok(Outcome { verdict, stats })
    }

    /// Bisects K between zero and the delay of the last leak. A limit leaves the least K open.
    fn least_window(
        &self,
        check: &Check,
        mut leak: Leak,
        budget: &Budget,
    ) -> Result<(Leak, Option<u64>), CheckError> {
        let mut least = 0;
        while least < leak.delay() && leak.is_shortest {
            let k = least.midpoint(leak.delay());
            match self
                .solve(
                    Goal::of(&Check {
                        notion: Notion::Kso(k),
                        ..*check
                    }),
                    budget,
                )
                .solution
            {
                Solution::Opaque { .. } => least = k + 1,
                Solution::Leak(sooner) => leak = sooner,
                Solution::Open {
                    interrupt: Some(Interrupt::Cancelled),
                    ..
                } => return Err(CheckError::Cancelled),
                Solution::Open { .. } => leak.is_shortest = false,
            }
        }
        let least_k = (least == leak.delay()).then_some(least);
        Ok((leak, least_k))
    }

    fn confirm(
        &self,
        check: &Check,
        leak: &Leak,
        leaks_from_k: Option<u64>,
        budget: &Budget,
    ) -> Result<Verdict, CheckError> {
        let (observation, whole) = (&leak.observation, self.system(Goal::of(check)));
        let mut systems = match &leak.scope {
            Some(scope) => scope.systems(self.model, &whole),
            None => [whole.clone(), whole],
        };
        let secret_at = if check.is_delayed() {
            leak.marked_at
        } else {
            observation.len()
        };
        let claim = Claim {
            model: self.model,
            check,
            observation,
            secret_at,
        };
        match claim.witness(
            &mut systems,
            &mut budget.extended(REPLAY_GRACE_PERCENT).meter(),
        ) {
            Ok(None) => Err(CheckError::Unconfirmed),
            Ok(Some(witness)) => Ok(Verdict::Leak(Witness {
                shortest: leak.is_shortest,
                leaks_from_k,
                ..witness
            })),
            Err(interrupt) => {
                let is_shortest_of_all = leak.is_shortest && check.notion != Notion::KsoMax;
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

    fn solve(&self, goal: Goal, budget: &Budget) -> Solved {
        if let Some(solution) = self.recall(goal) {
            let stats = Stats {
                strategy: "follows from another check".to_owned(),
                counts: Vec::new(),
            };
            return Solved { solution, stats };
        }
        let solved = self.solve_anew(goal, budget);
        if let Solution::Opaque { .. }
        | Solution::Leak(Leak {
            is_shortest: true, ..
        }) = solved.solution
        {
            self.memory().solved.push((goal, solved.solution.clone()));
        }
        solved
    }

    fn recall(&self, goal: Goal) -> Option<Solution> {
        let answers = |(known, solution): &&(Goal, Solution)| {
            *known == goal || (matches!(solution, Solution::Opaque { .. }) && known.implies(goal))
        };
        self.memory()
            .solved
            .iter()
            .find(answers)
            .map(|(_, solution)| solution.clone())
    }

    fn solve_anew(&self, goal: Goal, budget: &Budget) -> Solved {
        let question = Question {
            window: goal.window,
            ..self.question
        };
        let solver = Solver {
            model: self.model,
            budget,
            question,
            eager_states: self.eager_states,
        };
        let whole = self.system(goal);
        let parts = self
            .is_compositional
            .then(|| Parts::of(solver, &whole, goal))
            .flatten();
        if let Some(solved) = parts.and_then(|parts| parts.solve()) {
            return solved;
        }
        let key = Goal {
            window: None,
            ..goal
        };
        let known = self.memory().inclusions.get(&key).cloned();
        if let Some(inclusion) = known {
            return solver.decide(&inclusion);
        }
        let (solved, inclusion) = solver.solve(goal.shape, [whole.clone(), whole]);
        self.memory()
            .inclusions
            .extend(inclusion.map(|inclusion| (key, Arc::new(inclusion))));
        solved
    }

    fn system(&self, goal: Goal) -> System<'m> {
        System {
            product: self.system.get_or_init(|| self.model.product()).clone(),
            view: self.model.view_of(goal.intruder),
            roles: Roles::new(self.model, goal.secret),
        }
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
