use super::{compile_files, compile_text, model, seen_events, sound};
use crate::automata::{Budget, CancelToken, EventId, Interrupt, StateId};
use crate::compile::{FileId, Input, NoFiles, Position, Symbol, compile};
use crate::model::{Check, Expect, Notion, Regex, StateExpr};

#[test]
fn a_transition_statement_is_every_event_to_every_target() {
    let short = model("events a, b, c\ninitial p\np -a, b-> q, \"p\"\nalphabet c");
    assert_eq!(
        short,
        model("initial p\nalphabet c\np -a-> q\np -a-> p\np -b-> q\np -b-> p\nevents a, b, c")
    );
    assert_eq!(short.automata[0].transitions.len(), 4);
    assert_eq!(short.automata[0].alphabet, [0, 1, 2].map(EventId));
}

#[test]
fn names_that_share_their_ends_are_distinct() {
    let names = [
        "a",
        "aa",
        "aaa",
        "aaaa",
        "aaaaa",
        "abcdabcd",
        "abcd",
        "abcdXabcd",
        "abcdYabcd",
        "\"\"",
        "\"\\u0000\"",
    ];
    let model = model(&format!("states {0}, {0}\ninitial all", names.join(", ")));
    assert_eq!(model.automata[0].initial.len(), names.len());
}

#[test]
fn each_intruder_sees_what_is_listed_for_it() {
    let masked =
        model("observable a as x, b as x, c\nunobservable u\nintruder i { observable u, a as y }");
    assert_eq!(seen_events(&masked, None), ["a=x", "b=x", "c=c"]);
    assert_eq!(seen_events(&masked, Some(0)), ["a=y", "u=u"]);
    assert_eq!(
        seen_events(
            &model("events a, u\nunobservable u\nintruder i { observable u }"),
            None
        ),
        ["a=a"]
    );
}

#[test]
fn operators_bind_as_documented() {
    use StateExpr::{And, In, Marked, Not, Or};
    let states = model(
        "automaton A { initial p; secret marked }\nautomaton B { initial q }\nsecret not p and q or marked",
    );
    let both = And(vec![Not(Box::new(In(0, StateId(0)))), In(1, StateId(0))]);
    assert_eq!(
        states.secret.states,
        Some(Or(vec![Marked(Some(0)), Or(vec![both, Marked(None)])]))
    );

    let a = || Regex::Event(EventId(0));
    let sequence = Regex::Sequence(vec![
        Regex::Plus(Box::new(a())),
        Regex::Star(Box::new(Regex::Any)),
    ]);
    let language = model("events a\nsecret language a+ any+? | eps")
        .secret
        .language;
    assert_eq!(language, Some(Regex::Choice(vec![sequence, Regex::Eps])));
}

#[test]
fn a_check_keeps_all_its_parts() {
    let checks =
        model("secret none\nintruder i {}\ncheck strong KSO 3 by i expect leak; check kso max")
            .checks;
    let first = Check {
        secret: None,
        notion: Notion::Kso(3),
        strong: true,
        intruder: Some(0),
        expect: Expect::Leak,
    };
    assert_eq!(checks, [first, Check::new(Notion::KsoMax)]);
}

#[test]
fn extra_statements_add_but_replace_initial_and_marked() {
    let text = "events a\ninitial 0\nmarked 0\n0 -a-> 1\nsecret 0";
    let extended = sound(compile_files(
        &[("main.des", text)],
        &["initial 1; 1 -a-> 2", "initial 2; secret 1"],
    ));
    assert_eq!(
        extended,
        model("events a\ninitial 1, 2\nmarked 0\n0 -a-> 1\n1 -a-> 2\nsecret 0, 1")
    );
}

#[test]
fn the_map_leads_back_to_the_text() {
    let text = "observable é as x\rinitial p\r\np -é-> q, p\nq -é-> q\nobserve x";
    let compiled = compile_text(text);
    let place = compiled.map.automata[0]
        .transitions(&compiled.sources)
        .nth(1)
        .unwrap();
    assert_eq!(
        compiled.sources.root().position(place.target.span.start),
        Position {
            line: 3,
            column: 11
        }
    );
    let at = |needle| {
        let found = compiled
            .map
            .occurrence_at(FileId::ROOT, text.rfind(needle).unwrap() as u32)
            .unwrap();
        (found.symbol, found.declares)
    };
    assert_eq!(at("q, p"), (Symbol::State(0, StateId(1)), true));
    assert_eq!(at("p\r\n"), (Symbol::State(0, StateId(0)), false));
    assert_eq!(at("x\r"), (at("x").0, true));
}

#[test]
fn a_cancelled_budget_stops_the_work() {
    let token = CancelToken::default();
    token.cancel();
    let result = compile(
        Input::new("main.des", "p -a-> q\n"),
        &NoFiles,
        &Budget::default().with_cancel(token),
    );
    assert_eq!(result.err(), Some(Interrupt::Cancelled));
}
