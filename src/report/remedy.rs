//! The answer of `desc repair`.

use serde::Serialize;

use super::notion::{limit_word, statement};
use super::text::{entry, file_and_line, limit_help, words as split};
use super::{Palette, blame, words};
use crate::automata::EventId;
use crate::compile::Compilation;
use crate::model::{Model, Notion};
use crate::remedy::hiding::{Obstacle, ObstacleKind, Repair, RepairOptions};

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
    let line = |events: &Vec<EventId>| match events[..] {
        [] => palette.success("nothing to hide") + "\n",
        _ => {
            let events = event_series(&compilation.model, events);
            format!("{} {events}\n", palette.success("hide"))
        }
    };
    let lines: Vec<String> = repair.sets.iter().map(line).collect();
    let mut text = lines.join("or ");
    if let Some(effect) = effect(&compilation.model, repair, options) {
        text += &entry("then", split(&effect), palette);
    }
    if let Some(limit) = repair.limit {
        let doubt = match (lines.is_empty(), options.all) {
            (true, _) => "before it found a repair",
            (false, true) => "early, so there may be other sets, and smaller ones",
            (false, false) => "early, so there may be a smaller set",
        };
        let (unknown, limit_word) = (palette.warning("unknown"), limit_word(limit));
        text += &format!("{unknown}: the {limit_word} limit ended the search {doubt}\n");
        text += &entry("help", split(limit_help(limit)), palette);
    }
    text
}

/// What hiding achieves, where there is something to hide.
fn effect(model: &Model, repair: &Repair, options: &RepairOptions) -> Option<String> {
    repair.sets.first().filter(|events| !events.is_empty())?;
    let checks = match options.checks.as_deref()? {
        &[only] => format!("`check {}` holds", statement(model, &model.checks[only])),
        [_, _] => "both checks hold".into(),
        several => format!("all {} checks hold", several.len()),
    };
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
    let (model, check) = (
        &compilation.model,
        &compilation.model.checks[obstacle.check],
    );
    let location = compilation.map.checks[obstacle.check].statement;
    let place = file_and_line(&compilation.sources, location);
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
                _ => "no run reaches a non-secret state",
            };
            ("with every event hidden".into(), cause)
        }
    };
    let leak = format!(
        "`check {}` at {place} leaks even {leak}",
        statement(model, check)
    );
    let mut text = format!("{}: {leak}\n", palette.error("no repair"));
    text += &entry("cause", split(cause), palette);
    let run = blame::run_in_words(model, check, &obstacle.witness);
    if !run.is_empty() {
        text += &entry("a secret run", run.iter().map(String::as_str), palette);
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

pub(crate) fn json(
    model: &Model,
    repair: &Repair,
    options: &RepairOptions,
) -> serde_json::Result<String> {
    let names = |events: &Vec<EventId>| events.iter().map(|id| &model.events[id.index()]).collect();
    let sets: Vec<Vec<&str>> = repair.sets.iter().map(names).collect();
    let answer = Answer {
        hide: sets.first().map(Vec::as_slice),
        minimum: repair.limit.is_none(),
        all: options.all.then_some(&sets),
        limit: repair.limit.map(limit_word),
    };
    Ok(serde_json::to_string(&answer)? + "\n")
}
