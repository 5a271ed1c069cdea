//! The chain of steps from one notion to another.

use super::error::SIZE_LIMIT;
use super::problem::Problem;
use super::work::Work;
use super::{Built, TransformError, Transformed, delays, encoding, flatten, languages, output};
use crate::automata::Budget;
use crate::model::{Check, Model, Notion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) notion: Notion,
    /// Skips the binary encoding, so the result may have more observable events.
    pub(crate) keep_events: bool,
}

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
        (Cso(system), Notion::Cso | Notion::Iso | Notion::Lbo) => {
            Lbo(languages::cso_to_lbo(&system, work)?)
        }
        (Iso(system), Notion::Ifo) => Ifo(languages::iso_to_ifo(system, work)),
        (Iso(system), _) => Lbo(languages::iso_to_lbo(&system, work)?),
        (Ifo(paired), _) => Lbo(languages::ifo_to_lbo(&paired, work)?),
        (Lbo(both), Notion::Iso) => Iso(languages::lbo_to_iso(both, work)?),
        (Lbo(both), Notion::Ifo) => Ifo(languages::lbo_to_ifo(both, work)?),
        (Lbo(both), _) => Cso(languages::lbo_to_cso(both, work)?),
    })
}
