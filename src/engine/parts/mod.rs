//! Compositional checking: a system of many automata, decided without its product.
//!
//! It applies where no state is neutral, and the automata fall into groups such that the system is
//! secret when one group is, and each event that groups share is seen under a symbol of its own.
//! The idea is Mohajerani and Lafortune's (arXiv:1904.06242); docs/architecture.md has the proofs.
//!
//! 1. If each group alone is opaque, so is the system: the groups' covers fit together.
//! 2. If no symbol is common to two groups either, an observation leaks exactly when the system can
//!    show it and it leaves one group without a cover. So each suspect group is searched with its
//!    own small estimates, and with only those moves of the others that it is waiting for.

mod groups;

use super::rules::{Goal, Runs, Shape};
use super::solver::{Leak, Solution, Solved, Solver};
use crate::automata::{Interrupt, Question};
use crate::model::Stats;
use crate::model::System;
pub(super) use groups::Scope;
use groups::{Apart, Group, split};

/// A group alone may be harder than the system, which holds it back. So no search has more than
/// this effort while others wait, and it grows by the factor when they all have had their turn.
const FIRST_EFFORT: u64 = if cfg!(test) { 3_000 } else { 50_000_000 };
const EFFORT_FACTOR: u64 = 8;

/// A state of the whole system is a long tuple, so few are unfolded before the first search.
const EAGER_STATES: usize = 128;

/// The search for any secret run at all, which only decides a warning, stops at this many states.
const VACUITY_STATES: usize = 5_000;

pub(super) struct Parts<'p> {
    solver: Solver<'p>,
    whole: &'p System<'p>,
    goal: Goal,
    secret_runs: Runs,
    /// Whether a leak of the system is a leak of one group. For `strong cso` and `strong iso` one
    /// group may supply the secret run and another the lack of a cover.
    leaks_are_local: bool,
    groups: Vec<Group>,
}

impl<'p> Parts<'p> {
    pub(super) fn of(solver: Solver<'p>, whole: &'p System<'p>, goal: Goal) -> Option<Self> {
        let Shape::States(secret_runs, covers) = goal.shape else {
            return None;
        };
        if whole.roles.nonsecret.is_some()
            || solver.model.automata.len() < 2
            || !solver.model.is_plain()
        {
            return None;
        }
        let leaks_are_local = covers != Runs::Avoiding || secret_runs == Runs::Visiting;
        let groups = split(
            solver.model,
            whole.view,
            &whole.roles.secret,
            Apart::InEvents,
        )?;
        Some(Self {
            solver,
            whole,
            goal,
            secret_runs,
            leaks_are_local,
            groups,
        })
    }

    /// `None` where only the whole product can tell.
    pub(super) fn solve(&self) -> Option<Solved> {
        let mut doubts = Vec::new();
        for group in self.groups.iter().filter(|group| group.has_secret()) {
            match self.alone(group, FIRST_EFFORT) {
                Solution::Opaque { .. } => {}
                Solution::Open {
                    interrupt: Some(interrupt),
                    ..
                } => return Some(interrupt.into()),
                Solution::Open { .. } | Solution::Leak(_) => doubts.push(group.parts[0]),
            }
        }
        let mut counts = vec![
            ("groups", self.groups.len() as u64),
            ("groups in doubt", doubts.len() as u64),
        ];
        let solution = if doubts.is_empty() {
            self.opaque()
        } else {
            let groups = self.distinct_groups().filter(|_| self.leaks_are_local)?;
            let is_suspect = |group: &&Group| {
                group
                    .parts
                    .iter()
                    .any(|part| doubts.binary_search(part).is_ok())
            };
            let (solution, searches) = self.search(groups.iter().filter(is_suspect).collect());
            counts.push(("searches", searches));
            solution
        };
        Some(Solved {
            solution,
            stats: Stats {
                strategy: "group by group".to_owned(),
                counts,
            },
        })
    }

    fn distinct_groups(&self) -> Option<Vec<Group>> {
        split(
            self.solver.model,
            self.whole.view,
            &self.whole.roles.secret,
            Apart::InSymbols,
        )
    }

    fn alone(&self, group: &Group, effort: u64) -> Solution {
        let (shape, window) = match self.leaks_are_local {
            true => (self.goal.shape, self.goal.window),
            false => (Shape::NEVER, None),
        };
        let question = Question {
            window,
            effort: Some(effort),
            wants_shortest: false,
            ..self.solver.question
        };
        let system = group.alone(self.solver.model, self.whole.view);
        Solver {
            question,
            ..self.solver
        }
        .solve(shape, [system.clone(), system])
        .0
        .solution
    }

    /// The shortest leak that any of the suspects gives away, and the number of searches made.
    fn search(&self, mut suspects: Vec<&Group>) -> (Solution, u64) {
        let (mut best, mut effort, mut searches): (Option<Leak>, u64, u64) =
            (None, FIRST_EFFORT, 0);
        while !suspects.is_empty() {
            let (count, mut postponed) = (suspects.len(), Vec::new());
            for (turn, group) in suspects.into_iter().enumerate() {
                let longest = match best {
                    Some(leak) if leak.observation.is_empty() => {
                        return (Solution::Leak(leak), searches);
                    }
                    Some(leak) if !self.solver.question.wants_shortest => {
                        return (leak.unproved(), searches);
                    }
                    _ => best.as_ref().map(|leak| leak.observation.len() - 1),
                };
                let is_last = turn + 1 == count && postponed.is_empty();
                searches += 1;
                match self.among_others(group, longest, (!is_last).then_some(effort)) {
                    Solution::Opaque { .. } => {}
                    Solution::Leak(leak) if !leak.is_shortest => {
                        return (Solution::Leak(leak), searches);
                    }
                    Solution::Leak(leak) => best = Some(leak),
                    Solution::Open {
                        interrupt: Some(interrupt),
                        safe_below,
                    } => {
                        let safe_below = if is_last { safe_below } else { 0 };
                        return (cut_short(best, safe_below, interrupt), searches);
                    }
                    Solution::Open { safe_below, .. }
                        if longest.is_some_and(|longest| safe_below > longest) => {}
                    Solution::Open { .. }
                        if matches!(self.alone(group, effort), Solution::Opaque { .. }) => {}
                    Solution::Open { .. } => postponed.push(group),
                }
            }
            suspects = postponed;
            effort = effort.saturating_mul(EFFORT_FACTOR);
        }
        (best.map_or_else(|| self.opaque(), Solution::Leak), searches)
    }

    fn among_others(&self, group: &Group, longest: Option<usize>, effort: Option<u64>) -> Solution {
        let solve = |window: Option<u64>, is_focused: bool| {
            let question = Question {
                window,
                longest,
                effort,
                ..self.solver.question
            };
            let scope = Scope {
                group: group.clone(),
                is_focused,
            };
            let systems = scope.systems(self.solver.model, self.whole);
            let solver = Solver {
                question,
                eager_states: self.solver.eager_states.min(EAGER_STATES),
                ..self.solver
            };
            match solver.solve(self.goal.shape, systems).0.solution {
                Solution::Leak(leak) => Solution::Leak(Leak {
                    scope: Some(scope),
                    ..leak
                }),
                other => other,
            }
        };
        // Taking moves in another order may move them into a window, so the focus needs none.
        match solve(None, true) {
            Solution::Leak(leak)
                if self.goal.window.is_some_and(|window| leak.delay() > window) =>
            {
                solve(self.goal.window, false)
            }
            other => other,
        }
    }

    fn opaque(&self) -> Solution {
        let meter = &mut self.solver.budget.meter();
        let may_be_secret = |group: &Group| {
            let mut product = self
                .whole
                .product
                .focused_on(&group.parts)
                .with_state_limit(VACUITY_STATES);
            let found = match self.secret_runs {
                Runs::Starting => product.initial(meter).map(|states| {
                    states
                        .iter()
                        .any(|&state| group.secret.holds(product.tuple(state)))
                }),
                _ => product.reaches(|tuple| group.secret.holds(tuple), meter),
            };
            found.unwrap_or(true)
        };
        Solution::Opaque {
            vacuous: !self
                .groups
                .iter()
                .filter(|group| group.has_secret())
                .any(may_be_secret),
        }
    }
}

fn cut_short(best: Option<Leak>, safe_below: usize, interrupt: Interrupt) -> Solution {
    match best {
        Some(leak) if interrupt != Interrupt::Cancelled => leak.unproved(),
        _ => Solution::Open {
            safe_below,
            interrupt: Some(interrupt),
        },
    }
}
