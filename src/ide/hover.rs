//! Hover: on a name, a check, or any other word.

use rustc_hash::FxHashSet;

use super::analysis::{Progress, Review};
use super::cursor::{Surroundings, symbol_at};
use super::navigation::touches;
use super::page::{Page, capitalised};
use super::statement::{Statement, statements};
use super::verdicts::advice;
use super::{Analysis, glossary, symbols};
use crate::compile::FileId;
use crate::model::Verdict;
use crate::report::{Palette, notion, text, words};
use crate::syntax::Span;

pub(crate) fn hover(analysis: &Analysis, offset: u32) -> Option<(Span, Page)> {
    let compilation = analysis.compilation();
    if let Some((span, symbol)) = symbol_at(compilation, offset) {
        let all = compilation.map.occurrences_at(FileId::ROOT, offset);
        let mut meant = Vec::from_iter(all.iter().map(|found| found.symbol));
        let mut known = FxHashSet::default();
        meant.retain(|&symbol| known.insert(symbol));
        meant.extend(meant.is_empty().then_some(symbol));
        let mut page = symbols::page(analysis, &meant);
        add_step(analysis, offset, &mut page);
        return Some((span, page));
    }
    let map = &compilation.map;
    if let Some(statement) = statements(analysis).find(|it| it.span.touches(offset)) {
        return Some((statement.span, statement_page(&statement)));
    }
    if let Some(index) = (map.checks.iter()).position(|it| touches(it.statement, offset)) {
        return Some((
            map.checks[index].statement.span,
            check_page(analysis, index),
        ));
    }
    let mut traces = map.observations.iter().zip(&analysis.traces);
    if let Some((place, Some(trace))) = traces.find(|(it, _)| touches(it.statement, offset)) {
        let mut page = Page::titled(capitalised(&trace.observed.headline));
        let text = text::observed(&trace.observed, Palette::default());
        page.listing(text.split_once('\n')?.1.trim_start_matches('\n'));
        return Some((place.statement.span, page));
    }
    let text = &compilation.sources.root().text;
    let word = Surroundings::at(compilation, (offset + 1).min(text.len() as u32))?.word?;
    let meaning = Some(glossary::meaning(word.span.of(text))).filter(|it| !it.is_empty())?;
    let mut page = Page::titled(format!("`{}`", word.span.of(text)));
    page.say(meaning);
    Some((word.span, page))
}

/// The whole story of a check's leak, if it has one.
pub(crate) fn leak_page(analysis: &Analysis, check: usize) -> Option<Page> {
    matches!(analysis.verdict(check)?, Verdict::Leak(_)).then(|| check_page(analysis, check))
}

/// The page of its most telling check, and in a loop, how the others fare.
fn statement_page(statement: &Statement) -> Page {
    let analysis = statement.analysis;
    let mut page = check_page(analysis, statement.telling().0);
    if statement.checks.len() > 1 {
        let item = |group: &Vec<usize>| {
            let word = analysis.checks[group[0]].word();
            format!("{word} for {}", analysis.rounds(group))
        };
        page.say(&format!(
            "the loop makes {} checks:",
            statement.checks.len()
        ));
        page.items(statement.groups().iter().map(item).collect());
    }
    page
}

fn check_page(analysis: &Analysis, index: usize) -> Page {
    let model = analysis.model();
    let label = analysis.label(index);
    let progress = analysis.checks.get(index);
    let state = progress.map_or("not checked", Progress::word);
    let proved = if progress.is_some() && analysis.is_proved(index) {
        ", proved"
    } else {
        ""
    };
    let mut page = Page::titled(format!("`{label}`: {state}{proved}"));
    match progress {
        None => page.say("checks run once the file has no errors"),
        Some(Progress::Running) => page.say("it is still running"),
        Some(Progress::Stopped) => page.say("it was stopped before it had an answer"),
        Some(Progress::Failed(why)) => page.say(why),
        Some(Progress::Done(answer)) => {
            let explanation = &answer.explanation;
            // First, because a hover is short and the diagnostic above it has the sentence.
            page.listing(&text::evidence(explanation, Palette::default()));
            page.say(&match explanation.finding == explanation.definition {
                true => explanation.headline.clone(),
                false => format!("{}: {}", explanation.headline, explanation.finding),
            });
            if let Some(review) = &analysis.reviews[index] {
                add_review(review, &mut page);
            }
            advice(answer).inspect(|advice| page.say(advice));
        }
    }
    let definition = notion::definition(model, &model.checks[index]);
    page.say(&format!("the check holds if {definition}"));
    page
}

fn add_review(review: &Review, page: &mut Page) {
    match &review.proof {
        Ok(reason) => page.say(reason),
        Err(limit) => page.say(&format!(
            "the {} limit came before its proof was checked",
            notion::limit_word(*limit)
        )),
    }
    review.caveat.iter().for_each(|caveat| page.say(caveat));
}

/// In an `observe` statement, the estimate up to the event at the offset.
fn add_step(analysis: &Analysis, offset: u32, page: &mut Page) {
    let (model, places) = (analysis.model(), &analysis.compilation().map.observations);
    for ((place, trace), observe) in places.iter().zip(&analysis.traces).zip(&model.observations) {
        let at = place.events.iter().position(|&it| touches(it, offset));
        let (Some(at), Some(trace)) = (at, trace) else {
            continue;
        };
        let view = model.view_of(observe.intruder);
        let seen = words::observation(view, &observe.observation[..=at]);
        match (trace.steps.get(at), &trace.observed.impossibility) {
            (Some(step), _) => {
                page.say(&format!(
                    "after `{seen}` the estimate is `{}`",
                    step.current
                ));
                if let Some(hindsight) = &step.hindsight {
                    page.say(&format!("the later events narrow it to `{hindsight}`"));
                }
            }
            (None, Some(impossible)) => page.say(&impossible.message),
            (None, None) => {}
        }
        // In a loop, the first round stands for all.
        return;
    }
}
