//! The paper's worked examples, with the results that its text gives.

use super::{compiled, is_opaque, restate};
use crate::automata::{Budget, SymbolId};
use crate::engine::Estimates;
use crate::model::{Model, Notion, Roles};

const G1: &str = "initial 1; 1 -a-> 2; 2 -b, c-> 3; 3 -b-> 3
    secret language a b b*; nonsecret language a c b*";
const G2: &str = "initial 1; 1 -a-> 2, 4; 2 -b-> 3; 3 -b-> 3; 4 -c-> 5; secret 2; nonsecret 5";
pub(crate) const G3: &str =
    "initial 1; 1 -a-> 2, 4; 2 -b-> 3; 3 -b-> 3; 4 -c-> 5; 5 -b-> 5; secret 2; nonsecret 4";
const G4_CUT: &str = "observable a; unobservable u
    initial 1; 1 -a-> 2; 2 -a-> 2; 3 -a-> 2; secret 1; nonsecret 3";
pub(crate) const C_HIDDEN: &str = "observable a, b; unobservable c";
pub(crate) const C_SEEN: &str = "observable a, b, c";

/// The paper draws its examples before the encoding.
fn restated(statements: &[&str], notion: Notion) -> Model {
    let model = compiled(&statements.join("\n"));
    restate(&model, &model.checks[0], notion, true).model
}

/// The result with `c` hidden, after making sure that it is opaque, and leaks once `c` is seen.
fn opaque_only_with_c_hidden(system: &str, check: &str, notion: Notion) -> Model {
    assert!(!is_opaque(&restated(&[C_SEEN, system, check], notion)));
    let hidden = restated(&[C_HIDDEN, system, check], notion);
    assert!(is_opaque(&hidden));
    hidden
}

/// The estimate after an observation, with `!` on its secret states and `?` on its non-secret ones.
fn estimate(model: &Model, observation: &str) -> String {
    let symbol = |name| SymbolId::new(model.view.symbols.position(name).unwrap());
    let observation: Vec<_> = observation.split_whitespace().map(symbol).collect();
    let budget = Budget::default();
    let found = Estimates::along(&mut model.observer(None), &observation, &mut budget.meter());
    let names = found.unwrap().current.swap_remove(observation.len());
    let names = names.into_iter().map(|state| {
        let role = Roles::new(model, None).of(&[state]);
        let marks = [(role.secret, "!"), (role.nonsecret, "?")];
        let marks = marks.map(|(has, mark)| if has { mark } else { "" });
        format!(
            "{}{}",
            &model.automata[0].states[state.index()],
            marks.concat()
        )
    });
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn g1_from_lbo_to_iso() {
    let result = opaque_only_with_c_hidden(G1, "check lbo", Notion::Iso);
    // Three states for each language, and the two that `@` leads to.
    assert_eq!(result.automata[0].states.len(), 8);
    assert_eq!(estimate(&result, ""), "1_r0_s! 1_r0_ns?");
    assert_eq!(estimate(&result, "a @"), "x_ns?");
    assert_eq!(estimate(&result, "a b b @"), "x_s? x_ns?");
}

#[test]
fn g2_from_cso_to_inso() {
    let result = opaque_only_with_c_hidden(G2, "check cso", Notion::Inso);
    assert_eq!(estimate(&result, "a"), "2! 4 5? star");
    assert_eq!(estimate(&result, "a b b b b"), "3 star");
}

#[test]
fn g2_from_cso_to_kso() {
    let result = opaque_only_with_c_hidden(G2, "check cso", Notion::Kso(2));
    assert_eq!(estimate(&result, "a"), "2! 4 5? star0");
    assert_eq!(estimate(&result, "a b b"), "3 star2");
    assert_eq!(estimate(&result, "a b b b"), "3");
}

#[test]
fn g3_from_inso_to_cso() {
    let result = opaque_only_with_c_hidden(G3, "check inso", Notion::Cso);
    assert_eq!(estimate(&result, "a @"), "2_plus! 4_minus? 5_minus?");
    assert_eq!(estimate(&result, "a @ b b"), "3_plus! 5_minus?");
    let seen = restated(&[C_SEEN, G3, "check inso"], Notion::Cso);
    assert_eq!(estimate(&seen, "a @ b"), "3_plus!");
}

#[test]
fn g3_from_kso_to_cso() {
    let result = opaque_only_with_c_hidden(G3, "check kso 2", Notion::Cso);
    assert_eq!(estimate(&result, "a @"), "2_plus! 4_minus 5_minus star0?");
    assert_eq!(estimate(&result, "a @ b"), "3_plus! 5_minus star0? star1");
    assert_eq!(
        estimate(&result, "a @ b b b b"),
        "3_plus! 5_minus star0? star1 star2 star3?"
    );
    // The paper's text leaves out star1, which is neutral and so changes nothing.
    let seen = restated(&[C_SEEN, G3, "check kso 2"], Notion::Cso);
    assert_eq!(estimate(&seen, "a @ b"), "3_plus! star1");
}

#[test]
fn g4_with_one_observable_event() {
    for (check, phi) in [("check inso", 3), ("check kso 2", 2)] {
        assert!(!is_opaque(&restated(&[G4_CUT, check], Notion::Cso)));
        let result = restated(&[G4_CUT, "1 -u-> 3", check], Notion::Cso);
        assert!(is_opaque(&result));
        assert_eq!(result.view.symbols.len(), 1);
        assert_eq!(estimate(&result, ""), "1! 3?");
        for k in 1..=phi {
            let expected = format!("1_{k}! 3_{k}?");
            assert_eq!(estimate(&result, &"a ".repeat(k)), expected);
        }
        assert_eq!(estimate(&result, &"a ".repeat(phi + 1)), "2");
    }
}
