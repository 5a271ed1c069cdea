//! What the leak explorer shows: the system, its observer and the estimates, at one position.
//!
//! It keeps nothing between requests, so it cannot fall behind an edit.

mod excerpt;
mod observer;
mod places;
mod scene;
mod story;
mod system;
#[cfg(test)]
mod tests;
mod walk;

use serde::Deserialize;

use crate::automata::{Budget, Interrupt};
use crate::compile::{Compilation, Location};
use crate::model::{Check, Notion, Verdict};
use crate::report::explain;
use places::Places;
pub(crate) use scene::{Scene, Source};
use walk::Walk;

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Position {
    /// The number of events into the leak's run. With no leak, nothing has been seen.
    Step(usize),
    /// Symbols that the user chose, playing the intruder.
    Observation(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unavailable {
    #[error("The text has errors.")]
    Errors,
    #[error("The intruder's estimates are too large to show.")]
    TooLarge,
    #[error("The explorer stopped: {0}.")]
    Interrupted(Interrupt),
}

impl From<Interrupt> for Unavailable {
    fn from(interrupt: Interrupt) -> Self {
        match interrupt {
            Interrupt::Memory => Self::TooLarge,
            other => Self::Interrupted(other),
        }
    }
}

/// The scene for the `check`-th check and its verdict so far. A model with no such check is
/// shown as the intruder of the top level sees it.
pub(crate) fn explore(
    compilation: &Compilation,
    check: usize,
    verdict: Option<&Verdict>,
    position: &Position,
    locate: &dyn Fn(Location) -> Option<Source>,
    budget: &Budget,
) -> Result<Scene, Unavailable> {
    if compilation.has_errors() {
        return Err(Unavailable::Errors);
    }
    let model = &compilation.model;
    let check = model.checks.get(check).copied();
    let check = check.unwrap_or(Check::new(Notion::Cso));
    let mut walk = match (position, verdict) {
        (&Position::Step(step), Some(Verdict::Leak(witness))) => {
            Walk::on_run(model, check, witness, step, budget)?
        }
        (Position::Step(_), _) => Walk::as_intruder(model, check, &[], budget)?,
        (Position::Observation(seen), _) => Walk::as_intruder(model, check, seen, budget)?,
    };
    let places = Places::new(compilation, locate);
    let system = system::graph(&mut walk, &places, budget)?;
    let observer = observer::graph(&mut walk, budget)?;
    let exposure = walk.leak.clone().map(Verdict::Leak);
    Ok(Scene {
        sources: story::last_move(&walk, &system, &places),
        next: story::choices(&mut walk, budget)?,
        observation: match walk.run {
            Some(_) => Vec::new(),
            None => walk.spelt(walk.seen()),
        },
        moments: story::moments(&walk, &places),
        run: story::run(&walk),
        exposure: exposure.map(|leak| explain(model, &check, &leak, budget).finding),
        system,
        observer,
    })
}
