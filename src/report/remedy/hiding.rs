//! Which events to hide.

use serde::Serialize;

use super::phrases::{check_and_place, entry, gave_up, holding, json_line};
use crate::automata::EventId;
use crate::compile::Compilation;
use crate::model::{Model, Notion};
use crate::remedy::hiding::{Obstacle, ObstacleKind, Repair, RepairOptions};
use crate::report::notion::limit_word;
use crate::report::{Palette, blame, text, words};

fn event_series(model: &Model, events: &[EventId]) -> String {
    let names = events
        .iter()
        .map(|event| words::name(&model.events[event.index()]));
    words::series(names, "and")
}

pub(crate) fn text(
    compilation: &Compilation,
    repair: &Repair,
    options: &RepairOptions,
    palette: Palette,
) -> String {
    if let Some(obstacle) = &repair.obstacle {
        return hopeless(compilation, obstacle, options, palette);
    }
    let from = options
        .from
        .map(|it| format!(" from {}", words::intruder(&compilation.model, Some(it))));
    let from = from.unwrap_or_default();
    let line = |events: &Vec<EventId>| match events[..] {
        [] => palette.success("nothing to hide") + "\n",
        _ => {
            let events = event_series(&compilation.model, events);
            format!("{} {events}{from}\n", palette.success("hide"))
        }
    };
    let lines: Vec<String> = repair.sets.iter().map(line).collect();
    let mut text = lines.join("or ");
    if let Some(effect) = effect(&compilation.model, repair, options) {
        text += &entry("then", &effect, palette);
    }
    if let Some(limit) = repair.limit {
        let doubt = match (lines.is_empty(), options.all) {
            (true, _) => "before it found a repair",
            (false, true) => "early, so there may be other sets, and smaller ones",
            (false, false) => "early, so there may be a smaller set",
        };
        text += &gave_up(limit, doubt, palette);
    }
    text
}

/// What hiding achieves, where there is something to hide.
fn effect(model: &Model, repair: &Repair, options: &RepairOptions) -> Option<String> {
    repair.sets.first().filter(|events| !events.is_empty())?;
    let checks = holding(model, options.checks.as_deref()?);
    Some(match (repair.limit, options.all) {
        (None, false) => format!("{checks}, and no smaller set will do"),
        (None, true) => format!("{checks}, and no event can be dropped from a set"),
        (Some(_), _) => checks,
    })
}

fn hopeless(
    compilation: &Compilation,
    obstacle: &Obstacle,
    options: &RepairOptions,
    palette: Palette,
) -> String {
    let model = &compilation.model;
    let check = &model.checks[obstacle.check];
    let (leak, cause) = match obstacle.kind {
        ObstacleKind::KeptEvents => (
            format!("with all hidden but {}", event_series(model, &options.keep)),
            "what is kept gives the secret away; hiding some of it too would help",
        ),
        ObstacleKind::NoCoverAtAll => {
            let cause = match check.notion {
                _ if check.strong => "every initial state is secret, so no run avoids the secret",
                Notion::Iso => "no initial state is non-secret",
                Notion::Ifo => "no run starts and ends in a non-secret pair",
                Notion::Lbo => "no run spells a string of the non-secret language",
                Notion::Cso | Notion::Kso(_) | Notion::KsoMax | Notion::Inso => {
                    "no run reaches a non-secret state"
                }
            };
            ("with every event hidden".into(), cause)
        }
    };
    let place = check_and_place(compilation, obstacle.check);
    let mut text = format!(
        "{}: {place} leaks even {leak}\n",
        palette.error("no repair")
    );
    text += &entry("cause", cause, palette);
    let run = blame::run_in_words(model, check, &obstacle.witness);
    if !run.is_empty() {
        text += &text::entry("a secret run", run.iter().map(String::as_str), palette);
    }
    text
}

#[derive(Serialize)]
struct Answer<'a> {
    hide: Option<&'a [&'a str]>,
    minimum: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    all: Option<&'a [Vec<&'a str>]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'static str>,
}

pub(crate) fn json(model: &Model, repair: &Repair, options: &RepairOptions) -> String {
    let names = |events: &Vec<EventId>| events.iter().map(|id| &model.events[id.index()]).collect();
    let sets: Vec<Vec<&str>> = repair.sets.iter().map(names).collect();
    let answer = Answer {
        hide: sets.first().map(Vec::as_slice),
        minimum: repair.limit.is_none(),
        all: options.all.then_some(&sets),
        limit: repair.limit.map(limit_word),
    };
    json_line(&answer)
}
