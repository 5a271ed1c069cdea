//! Hover: on a state, an event, a check, or any other word.

use super::analysis::Progress;
use super::cursor::{Surroundings, name_of, symbol_at};
use super::exposure::add_estimates;
use super::navigation::touches;
use super::page::{Page, capitalised};
use super::secrecy::{Secrecy, Secrets};
use super::verdicts::advice;
use super::{Analysis, glossary};
use crate::automata::{Automaton, EventId, StateId, SymbolId};
use crate::compile::Symbol;
use crate::model::{Model, Verdict};
use crate::report::words::{self, counted};
use crate::report::{Palette, notion, text};
use crate::syntax::Span;

const MOST_INTRUDERS_SHOWN: usize = 20;
const LIST_WIDTH: usize = 60;

pub(crate) fn hover(analysis: &Analysis, offset: u32) -> Option<(Span, Page)> {
    let compilation = analysis.compilation();
    if let Some((span, symbol)) = symbol_at(compilation, offset) {
        let mut page = symbol_page(analysis, symbol);
        add_step(analysis, offset, &mut page);
        return Some((span, page));
    }
    let map = &compilation.map;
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

fn check_page(analysis: &Analysis, index: usize) -> Page {
    let model = analysis.model();
    let label = notion::statement(model, &model.checks[index]);
    let progress = analysis.checks.get(index);
    let state = progress.map_or("not checked", Progress::word);
    let mut page = Page::titled(format!("`{label}`: {state}"));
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
            advice(answer).inspect(|advice| page.say(advice));
        }
    }
    let definition = notion::definition(model, &model.checks[index]);
    page.say(&format!("the check holds if {definition}"));
    page
}

fn symbol_page(analysis: &Analysis, symbol: Symbol) -> Page {
    let model = analysis.model();
    let name = words::name(name_of(model, symbol));
    let titled = |what: &str| Page::titled(format!("`{name}`: {what}"));
    match symbol {
        Symbol::State(part, state) => {
            let mut page = titled(&state_title(model, part, state));
            add_estimates(analysis, part, state, &mut page);
            page
        }
        Symbol::LanguageState(index, state) => {
            let language = &model.languages[index];
            let (traits, owner) = (traits(language, state), words::name(&language.name));
            titled(&format!("state of the language `{owner}`{traits}"))
        }
        Symbol::Event(event) => {
            let mut page = titled("event");
            add_event(model, event, &mut page);
            page
        }
        Symbol::Mask(intruder, seen) => {
            let (mut page, view) = (titled("mask"), model.view_of(intruder));
            let (who, events) = (
                words::intruder(model, intruder),
                shown_as(model, intruder, seen),
            );
            let (seen, events) = (words::symbol_name(view, seen), event_list(model, &events));
            page.say(&format!("{who} sees `{seen}` for {events}"));
            page
        }
        Symbol::Automaton(part) => summary(titled("automaton"), model, &model.automata[part]),
        Symbol::Language(index) => summary(titled("language"), model, &model.languages[index]),
        Symbol::Intruder(index) => {
            let (mut page, view) = (titled("intruder"), &model.intruders[index].view);
            let seen = (0..view.symbols.len()).map(|at| code(&view.symbols[at]));
            page.say(&format!(
                "it sees {}",
                or_nothing(words::list(seen, LIST_WIDTH))
            ));
            page
        }
        #[allow(unreachable_patterns)]
        _ => titled("name"),
    }
}

fn code(name: &str) -> String {
    format!("`{}`", words::name(name))
}

fn or_nothing(list: String) -> String {
    if list.is_empty() {
        "nothing".into()
    } else {
        list
    }
}

fn event_list(model: &Model, events: &[EventId]) -> String {
    let names = events.iter().map(|it| code(&model.events[it.index()]));
    or_nothing(words::list(names, LIST_WIDTH))
}

fn summary(mut page: Page, model: &Model, automaton: &Automaton) -> Page {
    let states = counted(automaton.states.len(), "state");
    let transitions = counted(automaton.transitions.len(), "transition");
    let alphabet = event_list(model, &automaton.alphabet);
    page.say(&format!("{states} and {transitions}, on {alphabet}"));
    page
}

fn shown_as(model: &Model, intruder: Option<usize>, seen: SymbolId) -> Vec<EventId> {
    let (view, events) = (model.view_of(intruder), 0..model.events.len());
    let events = events.map(EventId::new);
    events.filter(|&it| view.symbol(it) == Some(seen)).collect()
}

fn add_event(model: &Model, event: EventId, page: &mut Page) {
    let intruders = std::iter::once(None).chain((0..model.intruders.len()).map(Some));
    for intruder in intruders.take(MOST_INTRUDERS_SHOWN) {
        let (who, view) = (words::intruder(model, intruder), model.view_of(intruder));
        let Some(seen) = view.symbol(event) else {
            page.say(&format!("{who} does not see it"));
            continue;
        };
        let mut sentence = format!("{who} sees it");
        if view.symbols[seen.index()] != model.events[event.index()] {
            sentence += &format!(" as `{}`", words::symbol_name(view, seen));
        }
        let mut alike = shown_as(model, intruder, seen);
        alike.retain(|&other| other != event);
        if !alike.is_empty() {
            sentence += &format!(", and cannot tell it from {}", event_list(model, &alike));
        }
        page.say(&sentence);
    }
    let takes_part = |part: &&Automaton| part.alphabet.binary_search(&event).is_ok();
    let owners: Vec<&Automaton> = model.automata.iter().filter(takes_part).collect();
    if owners.len() > 1 {
        let names = words::list(owners.iter().map(|part| code(&part.name)), LIST_WIDTH);
        page.say(&format!("these automata take it together: {names}"));
    }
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
    }
}

fn traits(automaton: &Automaton, state: StateId) -> String {
    let lists = [
        (", initial", &automaton.initial),
        (", marked", &automaton.marked),
    ];
    let has = |(word, list): (&'static str, &Vec<StateId>)| list.contains(&state).then_some(word);
    lists.into_iter().filter_map(has).collect()
}

fn state_title(model: &Model, part: usize, state: StateId) -> String {
    let automaton = &model.automata[part];
    let owner = match automaton.name.is_empty() {
        true => String::new(),
        false => format!(" of {}", code(&automaton.name)),
    };
    let role = match Secrets::new(model).of(part, state) {
        Secrecy::Secret => format!("secret state{owner}"),
        Secrecy::NonSecret => format!("non-secret state{owner}"),
        Secrecy::Neutral => format!("neutral state{owner}"),
        Secrecy::Both => format!("state{owner}, both secret and non-secret"),
        Secrecy::Depends => format!("state{owner}, whose secrecy depends on the other automata"),
    };
    role + &traits(automaton, state)
}
