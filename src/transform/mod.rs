//! Restates a check under another notion of opacity, with the same verdict.
//!
//! The steps are those of Balun and Masopust, "Comparing the Notions of Opacity for Discrete-Event
//! Systems" (arXiv:2102.02889), and those of Wu and Lafortune on which it builds. Each leaves out
//! the states that it cannot reach.

mod delays;
mod encoding;
pub(crate) mod flatten;
mod header;
pub(crate) mod languages;
pub(crate) mod nfa;
mod output;
pub(crate) mod problem;
mod regex;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod work;

use crate::automata::{Budget, Interrupt};
use crate::model::{Check, Model, Notion};
use problem::Problem;
use work::Work;

/// The most states and transitions, together, that a step may build.
const SIZE_LIMIT: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) notion: Notion,
    /// Skips the binary encoding, so the result may have more observable events.
    pub(crate) keep_events: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Transformed {
    /// It has one check, with the verdict and the expectation of the original.
    pub(crate) model: Model,
    pub(crate) exceptions: Vec<Exception>,
    source: Notion,
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
struct Step {
    title: &'static str,
    /// What it did, and what its new names mean.
    effect: String,
}

/// Why a result breaks a promise: as many observable events, determinism, or polynomial size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Exception {
    #[error(
        "the result has a second observable event, as `iso` with only one is an easier problem \
         than the other notions"
    )]
    SecondEventForIso,
    #[error("the result is not deterministic, as a mask merges two events of one state")]
    MaskMergesEvents,
    #[error(
        "with no `nonsecret language`, the secret one is complemented, which can take \
         exponentially many states"
    )]
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TransformError {
    #[error("a strong check cannot be transformed: the steps hold for the six weak notions only")]
    Strong,
    #[error("the result would have over {} million states and transitions", SIZE_LIMIT / 1_000_000)]
    TooLarge,
    #[error(
        "K = {0} is too large: counting to it takes over {limit} million states and transitions \
         (`inso` looks back without a bound, and needs no counter)",
        limit = SIZE_LIMIT / 1_000_000
    )]
    HugeK(u64),
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
}

pub(super) type Built<T> = Result<T, TransformError>;

/// Follows the shortest chain of steps from the check's notion to the goal's.
pub(crate) fn transform(
    model: &Model,
    check: &Check,
    goal: Goal,
    budget: &Budget,
) -> Result<Transformed, TransformError> {
    if check.strong {
        return Err(TransformError::Strong);
    }
    let observable = model.view_of(check.intruder).symbols.len();
    refuse_huge_k(check.notion, goal.notion, observable)?;
    let mut work = Work::new(budget, SIZE_LIMIT);
    let mut problem = flatten::flatten(model, check, &mut work)?;
    while !is_reached(&problem, goal.notion) {
        problem = match step_towards(goal.notion, problem, &mut work)? {
            unencoded if goal.keep_events => unencoded,
            // On the way to ISO another event is still to come, and one encoding serves both.
            Problem::Cso(system) if goal.notion != Notion::Iso => {
                Problem::Cso(encoding::encode(system, observable, &mut work)?)
            }
            Problem::Iso(system) => Problem::Iso(encoding::encode(system, observable, &mut work)?),
            other => other,
        };
    }
    let restated = Check {
        expect: check.expect,
        ..Check::new(goal.notion)
    };
    Ok(Transformed {
        model: output::model_of(problem, restated, model, &mut work)?,
        exceptions: work.exceptions,
        source: check.notion,
        steps: work.steps,
    })
}

/// The counter of K-SO is known to be too large before anything is built.
fn refuse_huge_k(from: Notion, to: Notion, observable: usize) -> Built<()> {
    for (notion, has_counter) in [(from, observable >= 2), (to, observable >= 1)] {
        if let Notion::Kso(k) = notion
            && has_counter
            && from != to
            && k.saturating_mul(observable as u64 + 1) > SIZE_LIMIT as u64
        {
            return Err(TransformError::HugeK(k));
        }
    }
    Ok(())
}

fn is_reached(problem: &Problem, goal: Notion) -> bool {
    match problem {
        Problem::Cso(_) => goal == Notion::Cso,
        Problem::Iso(_) => goal == Notion::Iso,
        Problem::Ifo(_) => goal == Notion::Ifo,
        Problem::Lbo(_) => goal == Notion::Lbo,
        Problem::Kso(_, k) => goal == Notion::Kso(*k),
        Problem::Inso(_) => matches!(goal, Notion::Inso | Notion::KsoMax),
    }
}

/// The paper's Figure 1, as a table of first steps.
fn step_towards(goal: Notion, problem: Problem, work: &mut Work) -> Built<Problem> {
    use Problem::{Cso, Ifo, Inso, Iso, Kso, Lbo};
    let is_unary = work.events.observable().len() < 2;
    Ok(match (problem, goal) {
        (Inso(system), _) if is_unary => Cso(delays::unary_to_cso(system, None, work)?),
        (Kso(system, k), _) if is_unary => Cso(delays::unary_to_cso(system, Some(k), work)?),
        (Inso(system), _) => Cso(delays::inso_to_cso(system, work)?),
        (Kso(system, k), _) => Cso(delays::kso_to_cso(system, k, work)?),
        (Cso(system), Notion::Inso | Notion::KsoMax) => Inso(delays::cso_to_inso(system, work)?),
        (Cso(system), Notion::Kso(k)) => Kso(delays::cso_to_kso(system, k, work)?, k),
        (Cso(system), Notion::Ifo) => Ifo(languages::cso_to_ifo(system, work)),
        (Cso(system), _) => Lbo(languages::cso_to_lbo(&system, work)?),
        (Iso(system), Notion::Ifo) => Ifo(languages::iso_to_ifo(system, work)),
        (Iso(system), _) => Lbo(languages::iso_to_lbo(&system, work)?),
        (Ifo(paired), _) => Lbo(languages::ifo_to_lbo(&paired, work)?),
        (Lbo(both), Notion::Iso) => Iso(languages::lbo_to_iso(both, work)?),
        (Lbo(both), Notion::Ifo) => Ifo(languages::lbo_to_ifo(both, work)?),
        (Lbo(both), _) => Cso(languages::lbo_to_cso(both, work)?),
    })
}
