//! `desc observe`.

use crate::{OFFICE, on_model};

#[test]
fn it_gives_the_current_past_and_initial_estimates() {
    let model = OFFICE.replace("initial hall", "initial hall, store");
    insta::assert_snapshot!(
        on_model("observe", &model, &["door", "badge"])
            .exits(0)
            .stdout
    );
}

#[test]
fn an_observation_can_be_pasted_as_one_argument() {
    let apart = on_model("observe", OFFICE, &["door", "badge"])
        .exits(0)
        .stdout;
    for pasted in [
        &["door badge"][..],
        &["door,", "badge"],
        &["door,\"badge\""],
    ] {
        assert_eq!(on_model("observe", OFFICE, pasted).stdout, apart);
    }
}

#[test]
fn it_stops_at_the_first_impossible_event() {
    let ran = on_model("observe", OFFICE, &["door", "door", "badge"]).exits(1);
    ran.says("may now be in: hall")
        .says("no run shows `badge` after `door door`");
}

#[test]
fn it_takes_only_what_the_intruder_sees() {
    let model = format!("{OFFICE}intruder guard {{ observable door as bang }}\n");
    let observe = |more: &[&str]| on_model("observe", &model, more);
    observe(&["bang", "--by", "guard"])
        .exits(0)
        .says("vault*, store, cellar, exit");
    observe(&["door", "--by", "guard"])
        .exits(2)
        .says("sees `door` as `bang`");
    observe(&["stairs"]).exits(2).says("does not see `stairs`");
    observe(&["dor"]).exits(2).says("sees door, badge");
    observe(&["--by", "gard"])
        .exits(2)
        .says("the model names guard");
}

#[test]
fn it_marks_the_estimates_that_expose_a_secret() {
    let shown = |model: &str, seen: &str| on_model("observe", model, &[seen]).exits(0).stdout;
    assert!(!shown(OFFICE, "door").contains("revealed"));
    assert!(shown(OFFICE, "door badge").contains("← revealed in hindsight\n"));
    assert!(shown(&OFFICE.replace("vault, store", "vault"), "door").contains("← revealed\n"));
}

#[test]
fn a_strong_check_shows_when_no_run_has_avoided_the_secret() {
    let model = "events a, b, c\ninitial p\np -a-> s, n\ns -b-> m\nn -b-> t\nm -c-> p\nt -c-> p\nsecret s, t\ncheck strong inso";
    let shown = |seen: &str| {
        on_model("observe", model, &[seen, "--check", "1"])
            .exits(0)
            .stdout
    };
    assert!(shown("a").contains("avoiding secrets") && !shown("a").contains("revealed"));
    assert!(shown("a b").contains("← revealed\n"));
}

#[test]
fn a_shortened_estimate_keeps_the_last_cover() {
    let model = "events a\nstates q[1..40]\ninitial all\nq[40] -a-> q[40]\nsecret q[1..39]";
    on_model("observe", model, &["a"])
        .exits(0)
        .says("(start)   q[40], q[1]*");
}

#[test]
fn a_system_without_runs_reveals_nothing_to_a_strong_check() {
    let model = "events a\nautomaton A { initial p; p -a-> s }\nautomaton B {}\nsecret A.s\ncheck strong inso";
    let ran = on_model("observe", model, &["--check", "1"]).says("(start)   (none)");
    assert!(!ran.stdout.contains("revealed"), "{}", ran.stdout);
}
