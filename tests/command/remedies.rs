//! `desc repair --with supervisor` and `--with insertion`.

use serde_json::json;

use crate::{Folder, OFFICE, endless, on_model};

const VAN: &str = include_str!("../../samples/remedies/supervisor.des");
const PHONE: &str = include_str!("../../samples/remedies/insertion.des");

fn with(remedy: &str, model: &str, more: &[&str]) -> crate::Ran {
    on_model(
        "repair",
        &model.replace(" expect leak", ""),
        &[&["--with", remedy], more].concat(),
    )
}

#[test]
fn a_supervisor_forbids_the_last_controllable_step_before_a_leak() {
    with("supervisor", VAN, &[])
        .exits(0)
        .says("forbid `ramp` after `north`, in `clinic` or `market`\n  then: `check inso` holds");
    let answer = with("supervisor", VAN, &["--format", "json"])
        .exits(0)
        .json();
    let supervised = answer["model"].as_str().unwrap();
    let report = on_model("check", supervised, &["--format", "json"])
        .exits(0)
        .json();
    let warnings = report["files"][0]["diagnostics"].as_array().unwrap();
    let warnings = Vec::from_iter(warnings.iter().map(|it| &it["message"]));
    assert_eq!(warnings, ["the event `lane` can never happen"]);
    on_model(
        "observe",
        supervised,
        &["south", "ramp", "toll", "north", "bridge"],
    )
    .exits(0);
    with("supervisor", supervised, &[])
        .exits(0)
        .says("nothing to forbid");
}

#[test]
fn without_a_supervisor_it_shows_what_cannot_be_stopped() {
    let model = format!("{VAN}uncontrollable north, ramp\n");
    with("supervisor", &model, &[])
        .exits(1)
        .says("leaks after `north ramp toll`");
    assert_eq!(
        with("supervisor", &model, &["--format", "json"])
            .exits(1)
            .json(),
        json!({"model": null})
    );
}

#[test]
fn a_deadlock_is_named_and_nonblocking_avoids_it() {
    let model = "events a, b, c; initial 0; marked 0; 0 -a-> 1; 1 -b-> 2; 2 -c-> 0; 0 -c-> 0; secret 2; check cso";
    with("supervisor", model, &[])
        .exits(0)
        .says("forbid `b` always")
        .says("deadlock: after `a` the system may be in `1`");
    let ran = with("supervisor", model, &["--nonblocking"])
        .exits(0)
        .says("forbid `a` always");
    assert!(!ran.stdout.contains("deadlock"));
    with(
        "supervisor",
        &model.replace("marked 0; ", ""),
        &["--nonblocking"],
    )
    .exits(1)
    .says("no state is marked");
}

#[test]
fn applying_puts_the_system_into_a_block_and_keeps_every_comment() {
    let model = "// Top.\r\nevents a, b; initial 0 // start\r\n\r\n// Moves.\r\n0 -a-> 1; secret 1 // shh\r\ncheck cso\r\n0 -b-> 0";
    let folder = Folder::with(&[("m.des", model)]);
    folder
        .desc(&["repair", "m.des", "--with", "supervisor", "--apply"])
        .exits(0);
    let expected = "// Top.\nevents a, b;\nautomaton system {\n  initial 0 // start\n\n  // Moves.\n  0 -a-> 1\n  0 -b-> 0\n}\n\
                    secret 1 // shh\ncheck cso\n\n// It forbids what would give the secret away.\n\
                    automaton supervisor {\n  states sup0\n  initial sup0\n  marked sup0\n  alphabet a\n}\n";
    assert_eq!(folder.read("m.des"), expected.replace('\n', "\r\n"));
    folder.desc(&["check", "m.des"]).exits(0);
}

#[test]
fn applying_shows_a_warning_that_the_supervisor_brings() {
    Folder::with(&[("m.des", VAN)])
        .desc(&[
            "repair",
            "m.des",
            "--check",
            "1",
            "--with",
            "supervisor",
            "--apply",
        ])
        .exits(0)
        .says("the event `lane` can never happen");
}

#[test]
fn another_tools_file_is_supervised_into_a_new_one() {
    let plant = "2\n\n0\t0\t2\na\t1\tc\to\nb\t0\tc\to\n\n1\t0\t0\n";
    let folder = Folder::with(&[("plant.fsm", plant)]);
    let arguments = [
        "repair",
        "plant.fsm",
        "-e",
        "secret 1; check cso",
        "--with",
        "supervisor",
    ];
    folder
        .desc(&[&arguments[..], &["--apply"]].concat())
        .exits(2)
        .says("-o FILE.des");
    folder
        .desc(&[&arguments[..], &["-o", "closed.des"]].concat())
        .exits(0)
        .says("forbid `a` always");
    folder.desc(&["check", "closed.des"]).exits(0);
    assert_eq!(folder.read("plant.fsm"), plant);
}

#[test]
fn a_device_inserts_a_shortest_detour() {
    with("insertion", PHONE, &[])
        .exits(0)
        .says("before: `west` leaks")
        .says("`+east west`");
    let answer = with("insertion", PHONE, &["--format", "json"])
        .exits(0)
        .json();
    let moves = answer["machine"]["moves"].as_array().unwrap().iter();
    let inserting: Vec<_> = moves.filter(|it| it["inserts"] != json!([])).collect();
    let [only] = inserting[..] else {
        panic!("{answer}")
    };
    assert_eq!(
        json!([only["from"], only["sees"], only["inserts"]]),
        json!([answer["machine"]["initial"], "west", ["east"]])
    );
    with("insertion", &format!("{OFFICE}check cso"), &[])
        .exits(0)
        .says("nothing to insert");
}

#[test]
fn a_device_keeps_to_its_limits() {
    with("insertion", PHONE, &["--insert", "bus,west"])
        .exits(1)
        .says("fails on `west`")
        .says("--insert");
    assert_eq!(
        with("insertion", PHONE, &["--most", "0", "--format", "json"])
            .exits(1)
            .json(),
        json!({"machine": null})
    );
    with("insertion", PHONE, &["--insert", "est"])
        .exits(2)
        .says("no symbol `est`");
}

#[test]
fn a_drawing_holds_names_as_text() {
    let folder = Folder::with(&[("m.des", &PHONE.replace("east", r#""<\"&\\N""#))]);
    folder
        .desc(&[
            "repair",
            "m.des",
            "--check",
            "1",
            "--with",
            "insertion",
            "-o",
            "m.dot",
        ])
        .exits(0)
        .says("inserts before it");
    assert!(
        folder
            .read("m.dot")
            .contains(r#"west / +\"<\\\"&amp;\\\\N\" west"#),
        "{}",
        folder.read("m.dot")
    );
}

#[test]
fn what_does_not_go_together_is_refused() {
    with("hiding", VAN, &["--nonblocking"])
        .exits(2)
        .says("`--with supervisor`");
    with("supervisor", VAN, &["--keep", "ramp"])
        .exits(2)
        .says("`--with hiding`");
    with("insertion", VAN, &["--apply"])
        .exits(2)
        .says("nothing to edit");
    let two = format!("{VAN}intruder spy {{ observable toll, north }}\ncheck inso by spy\n");
    with("supervisor", &two, &[])
        .exits(2)
        .says("different intruders");
    with("supervisor", &two, &["--by", "spy"]).exits(0);
    on_model("repair", VAN, &["--with", "supervisor"])
        .exits(2)
        .says("`--check N`");
}

#[test]
fn a_limit_gives_unknown_and_leaves_the_file_alone() {
    let model = endless() + "check cso\n";
    let folder = Folder::with(&[("m.des", &model)]);
    let arguments = ["repair", "m.des", "--timeout", "0.2", "--with"];
    folder
        .desc(&[&arguments[..], &["supervisor", "--apply"]].concat())
        .exits(3)
        .says("unknown");
    assert_eq!(folder.read("m.des"), model);
    let answer = folder
        .desc(&[&arguments[..], &["insertion", "--format", "json"]].concat())
        .exits(3)
        .json();
    assert_eq!(answer, json!({"machine": null, "limit": "time"}));
}

#[test]
fn a_supervisor_is_added_to_a_model_with_loops_and_variables() {
    let model = "const N = 2\nvar tries in 0..N = 0\nevents go[0..N], stop\ninitial q[0]\nfor i in 0..N - 1 {\n  q[i] -go[i]-> q[i + 1] do tries := i + 1\n}\n\
                 check cso of tries == N\nif N > 5 {\n  secret q[0]\n} else {\n  q[1] -stop-> q[0]\n}\n";
    let folder = Folder::with(&[("m.des", model)]);
    folder
        .desc(&["repair", "m.des", "--with", "supervisor", "--apply"])
        .exits(0)
        .says("forbid `go[1]` always");
    assert!(
        folder
            .read("m.des")
            .contains("  } else {\n    q[1] -stop-> q[0]\n  }\n}\ncheck cso of"),
        "{}",
        folder.read("m.des")
    );
    folder.desc(&["check", "m.des"]).exits(0);
    folder.desc(&["fmt", "--check", "m.des"]).exits(0);
}

#[test]
fn applying_under_a_what_if_breaks_no_file_and_says_what_was_checked() {
    let model = "const N = 1\nevents go[0..N]\ninitial q[0]\nfor i in 0..N {\n  q[i] -go[i]-> q[i + 1]\n}\ncheck cso of q[N + 1]\n";
    let folder = Folder::with(&[("m.des", model)]);
    let apply = |what_if| {
        folder.desc(&[
            "repair",
            "m.des",
            "--with",
            "supervisor",
            "--apply",
            what_if,
        ])
    };
    apply("-DN=2").exits(2).says("would not compile without");
    assert_eq!(folder.read("m.des"), model);
    apply("-DN=0").exits(0).says("may still leak");
}

#[test]
fn a_ban_that_holds_for_several_estimates_is_not_given_as_the_only_one() {
    let model = "events a, b, c, x\ninitial p\np -a-> q, m\np -b-> q, n\np -x-> p\nm -c-> p\nq -x-> s\nsecret s\ncheck cso";
    with("supervisor", model, &[])
        .exits(0)
        .says("forbid `x` after `a`")
        .says("likewise after other");
}
