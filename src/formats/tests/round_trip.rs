//! Seeded random models with awkward names keep their meaning when written and read again.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::automata::{Automaton, Budget, EventId, Names, StateId, SymbolId, Transition, View};
use crate::compile::{Input, NoFiles, compile};
use crate::formats::outline::Outline;
use crate::formats::{Target, Written, print_des, write};
use crate::model::{Model, Regex, StateExpr};

/// Every format can hold these.
const NAMES: &[&str] = &[
    "a",
    "0",
    "1",
    "7",
    "c",
    "uo",
    "o",
    "EVENTS",
    "0x3",
    "+o+",
    "%",
    "p#2",
    "a b",
    "1,0",
    "größe",
    "q₀'",
    "\"",
    "'",
    "<T>",
    "&amp;",
    "&u20;",
    "\\",
    "all",
    "not",
    "secret",
    "by",
    "//",
    "-",
    "0.5",
    "a 1 1",
    "true",
    "हिन्दी",
    "<!ENTITY",
];
/// `.fsm` cannot hold these, and XML not all of them.
const UNRULY_NAMES: &[&str] = &[
    "",
    " ",
    "a\tb",
    "a\nb",
    "a_b",
    "_",
    "\u{1b}[0m",
    "\0",
    "a\r",
    " a",
    "a\u{a0}b",
    "a b",
    "::error::x",
    "\u{ffff}",
];

fn names(rng: &mut Rng, pool: &[&str], most: usize) -> Names {
    let count = rng.usize(1..=most);
    let mut chosen = rng.choose_multiple(pool, count);
    rng.shuffle(&mut chosen);
    chosen.into_iter().collect()
}

fn subset<T>(rng: &mut Rng, count: usize, item: fn(usize) -> T) -> Vec<T> {
    (0..count).filter(|_| rng.bool()).map(item).collect()
}

fn automaton(rng: &mut Rng, pool: &[&str], name: &str, events: usize) -> Automaton {
    let states = names(rng, pool, 5);
    let transitions = (0..rng.usize(..8)).map(|_| Transition {
        source: StateId::new(rng.usize(..states.len())),
        event: EventId::new(rng.usize(..events)),
        target: StateId::new(rng.usize(..states.len())),
    });
    let transitions: Vec<Transition> = transitions.collect();
    let mut alphabet: BTreeSet<EventId> = transitions.iter().map(|step| step.event).collect();
    alphabet.extend(subset(rng, events, EventId::new));
    let mut initial = subset(rng, states.len(), StateId::new);
    initial.extend(initial.is_empty().then_some(StateId(0)));
    Automaton {
        clauses: Vec::new(),
        name: name.into(),
        initial,
        marked: subset(rng, states.len(), StateId::new),
        alphabet: alphabet.into_iter().collect(),
        states,
        transitions,
    }
}

/// Every event is in the first automaton's alphabet, and none is masked.
fn model(rng: &mut Rng, pool: &[&str], most_automata: usize) -> Model {
    let events = names(rng, pool, 5);
    let count = events.len();
    let parts = names(rng, NAMES, most_automata);
    let mut automata: Vec<Automaton> = parts
        .iter()
        .map(|name| automaton(rng, pool, name, count))
        .collect();
    automata[0].alphabet = (0..count).map(EventId::new).collect();
    let shown = (0..count)
        .map(|index| rng.bool().then(|| SymbolId::new(index)))
        .collect();
    Model {
        view: View {
            symbols: events.clone(),
            shown,
        },
        uncontrollable: subset(rng, count, EventId::new),
        events,
        automata,
        ..Model::default()
    }
}

#[track_caller]
fn compiled(path: &str, text: &str) -> Model {
    let compilation = compile(Input::new(path, text), &NoFiles, &Budget::default()).unwrap();
    assert!(
        !compilation.has_errors(),
        "{text}\n{:?}",
        compilation.diagnostics
    );
    compilation.model
}

fn there_and_back(target: Target, model: &Model) -> (Written, Model) {
    let written = write(target, model, "model", &Budget::default()).unwrap();
    let again = compiled(&format!("model.{target:?}"), &written.text);
    (written, again)
}

#[test]
fn each_format_keeps_names_alphabets_marking_and_flags() {
    for seed in 0..200 {
        for (target, most_automata) in [(Target::Fsm, 1), (Target::Gen, 1), (Target::Xml, 3)] {
            let model = model(&mut Rng::with_seed(seed), NAMES, most_automata);
            let (written, again) = there_and_back(target, &model);
            assert_eq!(
                Outline::of_model(&again),
                Outline::of_model(&model),
                "{}",
                written.text
            );
        }
    }
}

#[test]
fn a_name_that_a_format_cannot_hold_is_changed_with_a_note_and_merges_with_none() {
    let sizes = |outline: Outline| {
        let part = &outline.automata[0];
        (
            outline.events.len(),
            part.states.len(),
            part.initial.len(),
            part.transitions.len(),
        )
    };
    for seed in 0..100 {
        for target in [Target::Fsm, Target::Gen, Target::Xml] {
            let model = model(&mut Rng::with_seed(seed), UNRULY_NAMES, 1);
            let (written, again) = there_and_back(target, &model);
            let (before, after) = (Outline::of_model(&model), Outline::of_model(&again));
            let noted = written.notes.iter().any(|note| note.contains("some names"));
            assert!(
                before == after || (noted && target != Target::Gen),
                "{}",
                written.text
            );
            assert!(!written.text.contains("\n::"), "{}", written.text);
            assert_eq!(sizes(before), sizes(after), "{}", written.text);
        }
    }
}

#[test]
fn several_automata_become_their_product() {
    let text = "events a, b, s, never\n\
                automaton P { initial 0; marked 0; 0 -a-> 1; 1 -s-> 0; alphabet never }\n\
                automaton Q { initial x; marked all; x -s-> y; y -b-> x }\nsecret P.1";
    let flat = "events a, b, s, never\nalphabet never\ninitial \"0|x\"\nmarked \"0|x\", \"0|y\"\n\
                \"0|x\" -a-> \"1|x\"; \"1|x\" -s-> \"0|y\"; \"0|y\" -a-> \"1|y\"; \"0|y\" -b-> \"0|x\"; \"1|y\" -b-> \"1|x\"";
    for target in [Target::Fsm, Target::Gen] {
        let (written, again) = there_and_back(target, &compiled("two.des", text));
        assert_eq!(
            Outline::of_model(&again),
            Outline::of_model(&compiled("one.des", flat))
        );
        assert!(written.notes[0].contains("the product of the 2"));
        assert!(written.notes[1].contains("secrets"));
    }
}

fn state_expression(rng: &mut Rng, model: &Model, depth: usize) -> StateExpr {
    let part = rng.usize(..model.automata.len());
    let several = |rng: &mut Rng| {
        (0..rng.usize(..3))
            .map(|_| state_expression(rng, model, depth - 1))
            .collect()
    };
    match rng.usize(..if depth == 0 { 4 } else { 7 }) {
        0 | 1 => StateExpr::In(
            part,
            StateId::new(rng.usize(..model.automata[part].states.len())),
        ),
        2 => StateExpr::Marked(Some(part)),
        3 => StateExpr::Marked(None),
        4 => StateExpr::Not(Box::new(state_expression(rng, model, depth - 1))),
        5 => StateExpr::And(several(rng)),
        _ => StateExpr::Or(several(rng)),
    }
}

/// The secret states, by name, of a model with one or two automata.
fn secret_states(model: &Model) -> BTreeSet<[&str; 2]> {
    let secret = model.predicate(model.secret.states.as_ref().unwrap());
    let (first, last) = (
        &model.automata[0].states,
        &model.automata.last().unwrap().states,
    );
    let pairs = (0..first.len()).flat_map(|a| (0..last.len()).map(move |b| [a, b]));
    let secret = pairs.filter(|pair| secret.holds(&pair.map(StateId::new)));
    secret.map(|[a, b]| [&first[a], &last[b]]).collect()
}

#[test]
fn printing_keeps_the_system_its_masks_and_its_secret() {
    let pool = [NAMES, UNRULY_NAMES].concat();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = model(rng, &pool, 2);
        model.automata[0] = automaton(rng, &pool, &model.automata[0].name, model.events.len());
        if model.automata.len() == 1 && rng.bool() {
            model.automata[0].name.clear();
        }
        rng.shuffle(&mut model.view.shown);
        model.secret.states = Some(state_expression(rng, &model, 3));
        let text = print_des(&model, "a header\n\nwith a\rline end");
        let again = compiled("printed.des", &text);
        assert_eq!(
            Outline::of_model(&again),
            Outline::of_model(&model),
            "{text}"
        );
        assert_eq!(secret_states(&again), secret_states(&model), "{text}");
    }
}

#[test]
fn printing_keeps_variables_guards_and_each_checks_secret() {
    use crate::engine::tests::{expected, random, seeds};
    for seed in seeds(60) {
        let model = random::guarded(seed);
        let text = print_des(&model, "");
        let again = compiled("printed.des", &text);
        for (before, after) in model.checks.iter().zip(&again.checks) {
            assert_eq!(expected(&model, before), expected(&again, after), "{text}");
        }
    }
}

#[test]
fn every_statement_is_printed() {
    let text = include_str!("../../../tests/formats/files/everything.des");
    assert_eq!(
        print_des(&compiled("everything.des", text), ""),
        text.replace("\r\n", "\n")
    );
}

#[test]
fn empty_expressions_and_repeated_operators_are_spelt_out() {
    let mut model = compiled("a.des", "events a");
    let a = || Box::new(Regex::Event(EventId(0)));
    let parts = [
        Regex::Optional(Box::new(Regex::Plus(a()))),
        Regex::Choice(vec![]),
        Regex::Sequence(vec![]),
    ];
    model.secret.language = Some(Regex::Sequence(parts.into()));
    model.secret.pairs = Some(Vec::new());
    assert!(print_des(&model, "").ends_with("secret pairs none\nsecret language (a+)? none eps\n"));
}

#[test]
fn an_automaton_without_states_stays_one_that_can_do_nothing() {
    let mut model = compiled("a.des", "events a");
    model.automata.push(Automaton::default());
    assert_eq!(compiled("b.des", &print_des(&model, "")).automata.len(), 1);
}

#[test]
fn what_desops_cannot_read_is_noted() {
    let notes = |text| {
        there_and_back(Target::Fsm, &compiled("a.des", text))
            .0
            .notes
            .join("\n")
    };
    assert_eq!(notes("events a; initial p; p -a-> p"), "");
    assert!(notes("events a, b; alphabet b; initial p; p -a-> p").contains("`EVENTS`"));
    assert!(notes("events a; initial p; p -a-> \"(1,2)\"").contains("starts with `(`"));
}

#[test]
fn every_writer_obeys_the_budget() {
    let model = compiled("a.des", "events a; initial p; p -a-> p");
    for target in [Target::Des, Target::Fsm, Target::Gen, Target::Xml] {
        let spent = Budget::default().with_timeout(Some(std::time::Duration::ZERO));
        assert!(write(target, &model, "a", &spent).is_err(), "{target:?}");
    }
}
