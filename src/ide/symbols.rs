//! The hover on a name.

use super::Analysis;
use super::cursor::name_of;
use super::exposure::add_estimates;
use super::page::Page;
use super::secrecy::{Secrecy, Secrets};
use crate::automata::{Automaton, EventId, StateId, SymbolId};
use crate::compile::Symbol;
use crate::model::Model;
use crate::report::words::{self, LIST_WIDTH, counted};
use crate::syntax::split_indexed;

const MOST_INTRUDERS_SHOWN: usize = 20;

/// For all that one name stands for, over its ranges and the rounds of its loops. There is one at least.
pub(super) fn page(analysis: &Analysis, meant: &[Symbol]) -> Page {
    let model = analysis.model();
    let &[first, ref others @ ..] = meant else {
        return Page::default();
    };
    let name = name_of(model, first);
    let stem = split_indexed(name).map(|(stem, _)| stem);
    let listed = |symbols: &[Symbol]| {
        let names = symbols.iter().map(|&it| full_name(model, it, symbols));
        words::list(names, LIST_WIDTH)
    };
    if others.is_empty() {
        let (mut page, family) = (symbol_page(analysis, first), family(model, first));
        if family.len() > 1 {
            page.say(&format!(
                "its family has {}: {}",
                counted(family.len(), "member"),
                listed(&family)
            ));
        }
        return page;
    }
    let count = counted(meant.len(), noun(first)).replace("automatons", "automata");
    let mut page = Page::titled(format!(
        "{}: here it stands for {count}",
        code(stem.unwrap_or(name))
    ));
    page.say(&listed(meant));
    let secrets = Secrets::new(model);
    let is_secret = |symbol: &&Symbol| match **symbol {
        Symbol::State(part, state) => secrets.always_secret(part, state),
        _ => false,
    };
    page.append(symbol_page(
        analysis,
        *meant.iter().find(is_secret).unwrap_or(&first),
    ));
    page
}

fn noun(symbol: Symbol) -> &'static str {
    match symbol {
        Symbol::State(..) | Symbol::LanguageState(..) => "state",
        Symbol::Event(_) => "event",
        Symbol::Mask(..) => "mask",
        Symbol::Automaton(_) => "automaton",
        Symbol::Language(_) => "language",
        Symbol::Intruder(_) => "intruder",
        Symbol::Variable(_) => "variable",
        Symbol::Constant(_) => "constant",
    }
}

/// A state comes with its automaton where `among` has the states of several.
fn full_name(model: &Model, symbol: Symbol, among: &[Symbol]) -> String {
    let name = words::name(name_of(model, symbol));
    match (symbol, among) {
        (Symbol::State(part, _), [Symbol::State(first, _), .., Symbol::State(last, _)])
            if first != last =>
        {
            format!("`{}.{name}`", words::slot_name(model, part))
        }
        _ => format!("`{name}`"),
    }
}

/// The names of a symbol's kind that have its stem. Empty where it has no index.
fn family(model: &Model, symbol: Symbol) -> Vec<Symbol> {
    let stem = |symbol: Symbol| split_indexed(name_of(model, symbol)).map(|(stem, _)| stem);
    let (count, nth): (usize, &dyn Fn(usize) -> Symbol) = match symbol {
        _ if stem(symbol).is_none() => return Vec::new(),
        Symbol::State(part, _) => (model.automata[part].states.len(), &move |at| {
            Symbol::State(part, StateId::new(at))
        }),
        Symbol::LanguageState(part, _) => (model.languages[part].states.len(), &move |at| {
            Symbol::LanguageState(part, StateId::new(at))
        }),
        Symbol::Mask(who, _) => (model.view_of(who).symbols.len(), &move |at| {
            Symbol::Mask(who, SymbolId::new(at))
        }),
        Symbol::Event(_) => (model.events.len(), &|at| Symbol::Event(EventId::new(at))),
        Symbol::Automaton(_) => (model.automata.len(), &Symbol::Automaton),
        Symbol::Language(_) => (model.languages.len(), &Symbol::Language),
        Symbol::Intruder(_) => (model.intruders.len(), &Symbol::Intruder),
        Symbol::Variable(_) => (model.variables.len(), &Symbol::Variable),
        Symbol::Constant(_) => return Vec::new(),
    };
    (0..count)
        .map(nth)
        .filter(|&other| stem(other) == stem(symbol))
        .collect()
}

fn range(low: i64, high: i64) -> String {
    match low == high {
        true => low.to_string(),
        false => format!("{low}..{high}"),
    }
}

fn constant_page(analysis: &Analysis, index: usize) -> Page {
    let constant = &analysis.compilation().map.scopes.constants[index];
    let name = words::name(&constant.name);
    let what = if constant.is_loop {
        "loop name"
    } else {
        "constant"
    };
    let mut page = Page::titled(match constant.values {
        Some((low, high)) if low == high => format!("`{name} = {low}`: {what}"),
        Some((low, high)) => format!("`{name}`: {what}, from {low} to {high}"),
        None => format!("`{name}`: {what}, which takes no value"),
    });
    if analysis.define(index).is_some() {
        page.say("the setting `desc.constants` gives it this value, as `-D` does for `desc check`");
    }
    page
}

fn variable_page(analysis: &Analysis, index: usize) -> Page {
    let (model, variable) = (analysis.model(), &analysis.model().variables[index]);
    let (name, all) = (code(&variable.name), range(variable.low, variable.high));
    let mut page = Page::titled(format!("{name}: variable in `{all}`"));
    let initial = variable
        .initial
        .iter()
        .map(|it| format!("`{}`", range(*it.start(), *it.end())));
    let any = match &variable.initial[..] {
        [only] if only.start() == only.end() => "",
        _ => "any value of ",
    };
    page.say(&format!(
        "it starts at {any}{}",
        words::list(initial, LIST_WIDTH)
    ));
    let assigns = |automaton: &&Automaton| {
        let mut assignments = automaton.clauses.iter().flat_map(|it| &it.1.assignments);
        assignments.any(|it| it.variable == index)
    };
    let writers = Vec::from_iter(model.automata.iter().filter(assigns));
    match &writers[..] {
        [] => page.say("no transition changes it"),
        [only] if only.name.is_empty() => {}
        _ => page.say(&format!(
            "it is assigned in {}",
            words::list(writers.iter().map(|it| code(&it.name)), LIST_WIDTH)
        )),
    }
    add_estimates(analysis, model.automata.len() + index, None, &mut page);
    page
}

fn symbol_page(analysis: &Analysis, symbol: Symbol) -> Page {
    let model = analysis.model();
    let name = words::name(name_of(model, symbol));
    let titled = |what: &str| Page::titled(format!("`{name}`: {what}"));
    match symbol {
        Symbol::State(part, state) => {
            let mut page = titled(&state_title(model, part, state));
            add_estimates(analysis, part, Some(state), &mut page);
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
        Symbol::Variable(index) => variable_page(analysis, index),
        Symbol::Constant(index) => constant_page(analysis, index),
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
        Secrecy::Depends => {
            format!("state{owner}, whose secrecy depends on the rest of the system")
        }
    };
    role + &traits(automaton, state)
}
