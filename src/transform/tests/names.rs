//! New names say where they came from, and yield to the user's.

use super::{compiled, restate};
use crate::model::{Model, Notion};

fn restated(text: &str, to: Notion) -> Model {
    let model = compiled(text);
    restate(&model, &model.checks[0], to, false).model
}

fn states(model: &Model) -> Vec<&str> {
    model.automata[0].states.iter().collect()
}

fn events(model: &Model) -> Vec<&str> {
    model.events.iter().collect()
}

#[test]
fn a_new_name_avoids_the_users_even_those_left_out() {
    let result = restated(
        "observable a; unobservable u, u'; initial star; star -a-> 1; star' -u-> 1; secret 1
        check cso",
        Notion::Inso,
    );
    assert_eq!(states(&result), ["star", "1", "star''"]);
    assert_eq!(events(&result), ["a", "u''"]);
}

#[test]
fn copies_and_codes_avoid_the_users_names() {
    let result = restated(
        r#"events bit0, bit1, "@"; initial q; q -"@"-> q_plus; secret q; nonsecret none
        check inso"#,
        Notion::Cso,
    );
    assert_eq!(
        states(&result),
        ["q", "q_b1", "q_plus", "q_plus'", "q_plus_plus"]
    );
    assert_eq!(events(&result), ["@", "bit0'", "bit1'"]);
}

#[test]
fn states_of_a_product_stay_apart() {
    let result = restated(
        "events e; secret left.a; check cso
        automaton left { initial a; a -e-> a_b }
        automaton right { initial b_c; b_c -e-> c }",
        Notion::Ifo,
    );
    assert_eq!(states(&result), ["a_b_c", "a_b_c'"]);
}

#[test]
fn a_silent_event_yields_to_a_mask_of_its_name() {
    let result = restated(
        "observable a as x; unobservable x; initial 0; 0 -a-> 1; 0 -x-> 2; secret 1; check cso",
        Notion::Ifo,
    );
    assert_eq!(events(&result), ["x", "x'"]);
    assert_eq!(result.view.symbols.len(), 1);
}

#[test]
fn a_language_is_not_named_like_an_event() {
    let text = "events secret_runs; initial 0; 0 -secret_runs-> 1; secret 1; check cso";
    assert_eq!(
        restated(text, Notion::Lbo).languages[0].name,
        "secret_runs'"
    );
}
