//! Code actions: the compiler's fixes, answers to a verdict, and transformations.

use super::Analysis;
use super::analysis::Progress;
use super::estimates::moment;
use super::statement::{Statement, statements};
use super::verdicts::{caveat, on_checks};
use crate::api;
use crate::automata::{Budget, EventId};
use crate::compile::{Diagnostic, FileId, hide_events};
use crate::model::Notion;
use crate::report::{Standing, words};
use crate::syntax::{Span, TextEdit};

/// A larger supervisor is for `desc repair`: its text is made anew for each request.
const MOST_ADDED_TRANSITIONS: usize = 2000;
const TITLE_WIDTH: usize = 40;

#[derive(Debug)]
pub(crate) struct Action {
    pub(crate) title: String,
    pub(crate) effect: Effect,
}

#[derive(Debug)]
pub(crate) enum Effect {
    Fix {
        edits: Vec<TextEdit>,
        fixes: Diagnostic,
        /// An editor may apply it without asking, so it never changes what a model claims.
        preferred: bool,
    },
    /// See [`transformed`].
    Transform { check: usize, to: Notion },
}

fn meets(a: Span, b: Span) -> bool {
    a.start <= b.end && b.start <= a.end
}

fn fix(title: String, edits: Vec<TextEdit>, fixes: &Diagnostic, preferred: bool) -> Action {
    let fixes = fixes.clone();
    let effect = Effect::Fix {
        edits,
        fixes,
        preferred,
    };
    Action { title, effect }
}

pub(crate) fn actions(analysis: &Analysis, range: Span) -> Vec<Action> {
    let mut actions = Vec::new();
    for fault in &analysis.compilation().diagnostics {
        if fault.location.file == FileId::ROOT && meets(fault.location.span, range) {
            let fixes = fault.hints.iter().filter_map(|hint| hint.fix.clone());
            let fixes = fixes.enumerate();
            actions.extend(fixes.map(|(rank, it)| fix(it.title, it.edits, fault, rank == 0)));
        }
    }
    let selected: Vec<_> = statements(analysis)
        .filter(|it| meets(it.span, range))
        .collect();
    for statement in &selected {
        actions.extend(answers(statement));
        actions.extend(caveat(statement).map(|note| stronger(statement, &note)));
    }
    // With several checks selected, the titles would not say which is meant.
    if let [statement] = &selected[..] {
        actions.extend(transformations(analysis, statement.telling().0));
    }
    actions
}

/// Whether a leak in the range may still get a remedy.
pub(crate) fn awaits_repair(analysis: &Analysis, range: Span) -> bool {
    let mut selected = statements(analysis).filter(|it| meets(it.span, range));
    analysis.has_work()
        && (analysis.repair.is_none() || analysis.supervisor.is_none())
        && !analysis.checks.iter().any(Progress::is_running)
        && selected.any(|it| it.telling().1.standing() == Some(Standing::Leak))
}

/// For a verdict that is not the expected one.
fn answers(statement: &Statement) -> Vec<Action> {
    let (analysis, groups) = (statement.analysis, statement.groups());
    let (index, progress) = statement.telling();
    let (title, word) = match progress.standing() {
        Some(Standing::Leak) => ("Accept the leak with `expect leak`", "leak"),
        Some(Standing::MissingLeak) => ("Expect `opaque` instead", "opaque"),
        _ => return Vec::new(),
    };
    let Some(fault) = on_checks(analysis, &groups[0]) else {
        return Vec::new();
    };
    let place = &analysis.compilation().map.checks[index];
    let edit = match place.expect {
        Some(old) => TextEdit::new(old.span, word),
        None => TextEdit::new(Span::at(place.statement.span.end), " expect leak"),
    };
    let remedies = match word {
        "leak" => [hide(analysis, &fault), supervise(analysis, index, &fault)],
        _ => [None, None],
    };
    // In a loop, one `expect` speaks for every round.
    let expect = (groups.len() == 1).then(|| fix(title.into(), vec![edit], &fault, false));
    remedies.into_iter().flatten().chain(expect).collect()
}

/// Adds the strong check that a caveat recommends, with the same `of` and `by`.
fn stronger(statement: &Statement, note: &Diagnostic) -> Action {
    let (compilation, span) = (statement.analysis.compilation(), statement.span);
    let (root, place) = (
        compilation.sources.root(),
        &compilation.map.checks[statement.checks[0]],
    );
    let text = span.of(&root.text);
    let words = text.to_ascii_lowercase();
    let ends = ["inso", "max"].map(|word| words.find(word).map(|at| at + word.len()));
    let start = ends.into_iter().flatten().min().unwrap_or(text.len());
    let end = place.expect.and_then(|_| words.rfind("expect"));
    let rest = text[start..end.unwrap_or(text.len())].trim_end();
    let line = root.line_span(root.line(span.start)).of(&root.text);
    let indent = &line[..line.len() - line.trim_start().len()];
    let end_of_line = if root.text.contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    let added = format!("check strong inso{rest}{end_of_line}{indent}");
    let edit = TextEdit::new(Span::at(span.start), added);
    fix("Add `check strong inso`".into(), vec![edit], note, false)
}

fn hide(analysis: &Analysis, fault: &Diagnostic) -> Option<Action> {
    let repair = analysis.repair.as_ref()?;
    let edits = hide_events(analysis.compilation(), &repair.hide).ok()?;
    let events = &analysis.model().events;
    let names = repair
        .hide
        .iter()
        .map(|it| words::name(&events[it.index()]));
    let caveat = if repair.is_minimum {
        ""
    } else {
        " (fewer may do)"
    };
    let title = format!("Hide {}{caveat}", words::series(names, "and"));
    Some(fix(title, edits, fault, false))
}

fn supervise(analysis: &Analysis, check: usize, fault: &Diagnostic) -> Option<Action> {
    let found = analysis
        .supervisor
        .as_ref()
        .filter(|it| it.checks.contains(&check))?;
    let api::Answer::Supervisor(Ok(supervisor)) = &found.answer else {
        return None;
    };
    let added = supervisor.supervised.automata.last();
    let added = added.filter(|it| it.transitions.len() <= MOST_ADDED_TRANSITIONS)?;
    let edits = found.edits(analysis.compilation(), &moment()).ok()?;
    // It forbids an event in each state that lacks it.
    let allowing = |event: &EventId| {
        added
            .transitions
            .iter()
            .filter(|it| it.event == *event)
            .count()
    };
    let forbidden = added
        .alphabet
        .iter()
        .filter(|it| allowing(it) < added.states.len());
    let when = match forbidden.clone().all(|it| allowing(it) == 0) {
        true => "",
        false => "at times ",
    };
    let events = &supervisor.supervised.events;
    let names = forbidden.map(|it| format!("`{}`", words::name(&events[it.index()])));
    let warning = (supervisor.deadlock.as_ref()).map_or("", |_| " (it brings a deadlock)");
    let names = words::list(Vec::from_iter(names).into_iter(), TITLE_WIDTH);
    let title = format!("Add a supervisor that {when}forbids {names}{warning}");
    Some(fix(title, edits, fault, false))
}

fn transformations(analysis: &Analysis, check: usize) -> impl Iterator<Item = Action> {
    let from = analysis.model().checks[check];
    let goals = Notion::KINDS.into_iter();
    let goals = goals.filter(move |to| !from.strong && to.keyword() != from.notion.keyword());
    let round = analysis.round(check).map(|round| format!(", for {round}"));
    let round = round.unwrap_or_default();
    goals.map(move |to| Action {
        title: format!("Open the same problem as `{to}`{round}"),
        effect: Effect::Transform { check, to },
    })
}

/// What `desc transform` prints for a check and a notion's keyword, or a sentence on why not.
pub(crate) fn transformed(
    analysis: &Analysis,
    check: usize,
    to: &str,
    budget: &Budget,
) -> Result<String, String> {
    let model = analysis.model();
    if check >= model.checks.len() || !analysis.is_sound() {
        return Err("That check is gone, or the file has errors.".into());
    }
    let notion = Notion::named(to).ok_or("There is no such notion.")?;
    let result = api::transformed(model, check, notion, false, budget);
    let result = result.map_err(|why| format!("Cannot transform this check: {why}."))?;
    Ok(result.text)
}
