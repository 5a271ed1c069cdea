//! From a position to its scene.

use serde::Deserialize;

use super::places::Places;
use super::scene::{Conclusion, Scene, Source};
use super::walk::Walk;
use super::{automaton, chart, observer, story};
use crate::api::explain;
use crate::automata::{Budget, Interrupt};
use crate::compile::Location;
use crate::ide::Analysis;
use crate::model::{Check, Notion, Verdict};
use crate::report::words;

const MOST_PICTURES: usize = 6;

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
    #[error("The explorer stopped: {0}.")]
    Interrupted(#[from] Interrupt),
}

/// The scene for the `index`-th check and its verdict so far. A model with no such check is
/// shown as the intruder of the top level sees it.
pub(crate) fn explore(
    analysis: &Analysis,
    index: usize,
    position: &Position,
    locate: &dyn Fn(Location) -> Option<Source>,
    budget: &Budget,
) -> Result<Scene, Unavailable> {
    if !analysis.is_sound() {
        return Err(Unavailable::Errors);
    }
    let model = analysis.model();
    let check = model.checks.get(index).copied();
    let check = check.unwrap_or(Check::new(Notion::Cso));
    let answer = analysis.checks.get(index).and_then(|it| it.answer());
    let (mut conclusion, mut blocker) = (None, None);
    let mut walk = match (position, answer.map(|it| (&it.verdict, &it.explanation))) {
        (&Position::Step(step), Some((Verdict::Leak(witness), explanation))) => {
            conclusion = Some(Conclusion {
                finding: explanation.finding.clone(),
                cover: explanation.cover.clone(),
            });
            blocker = explanation.blocked().map(|it| it.automaton);
            Walk::on_run(model, check, (witness, explanation), step, budget)?
        }
        (Position::Step(_), _) => Walk::as_intruder(model, check, &[], budget)?,
        (Position::Observation(seen), _) => Walk::as_intruder(model, check, seen, budget)?,
    };
    if let (None, Some(leak)) = (&walk.run, &walk.leak) {
        let (followed, asked) = walk.followed();
        let told = explain(followed, &asked, &Verdict::Leak(leak.clone()), budget);
        let (finding, cover) = (told.finding, told.cover);
        conclusion = Some(Conclusion { finding, cover });
        walk.reported = told.timeline.filter(|it| it.slots == walk.subject);
    }
    let places = Places::new(analysis.compilation(), locate);
    let lanes = chart::lanes(&walk, blocker);
    let names = |slots: &[usize]| Vec::from_iter(slots.iter().map(|&it| walk.slot_name(it)));
    let (lane_names, subject) = (names(&lanes), names(&walk.subject));
    let part =
        (walk.part.as_ref()).map(|it| words::list(names(&it.0).into_iter(), words::LIST_WIDTH));
    let (parts, variables): (Vec<usize>, Vec<usize>) =
        lanes.iter().partition(|&&slot| slot < model.automata.len());
    let pictures = parts.iter().take(MOST_PICTURES);
    let pictures = pictures.map(|&part| automaton::picture(&walk, part, &places));
    let automata: Vec<_> = pictures.collect::<Result<_, _>>()?;
    let is_simple = walk.slots() <= 1 && automata.iter().all(|it| it.cells.is_none());
    Ok(Scene {
        conclusion,
        slots: walk.slots(),
        lanes: lane_names,
        run: chart::run(&walk, &lanes),
        variables: (variables.iter().map(|&slot| story::variable(&walk, slot))).collect(),
        observer: (is_simple.then(|| observer::graph(&mut walk, budget))).transpose()?,
        subject,
        part,
        now: walk.now,
        moments: story::moments(&walk, &places),
        next: story::choices(&mut walk, budget)?,
        observation: match walk.run {
            Some(_) => Vec::new(),
            None => walk.spelt(walk.seen()),
        },
        sources: story::last_move(&walk, &lanes, &places),
        automata,
    })
}
