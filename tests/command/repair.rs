//! `desc repair`.

use std::fs;

use serde_json::json;

use crate::{Folder, OFFICE, endless, on_model};

fn leaking() -> String {
    format!("// The guard, déjà vu.\n{OFFICE}check cso\ncheck inso // must hold\n")
}

#[test]
fn it_lists_the_minimal_sets_that_spare_what_is_kept() {
    let all = on_model("repair", &leaking(), &["--all", "--format", "json"])
        .exits(0)
        .json();
    assert_eq!(all["all"], json!([["door"], ["badge"]]));
    let kept = on_model(
        "repair",
        &leaking(),
        &["--keep", "door", "--format", "json"],
    );
    assert_eq!(
        kept.exits(0).json(),
        json!({"hide": ["badge"], "minimum": true})
    );
    on_model("repair", &leaking(), &["--keep", "door"])
        .says("hide `badge`\n  then: both checks hold, and no smaller set will do");
    on_model("repair", &leaking(), &["--keep", "dor"])
        .exits(2)
        .says("no event `dor`");
}

#[test]
fn a_model_that_holds_needs_nothing_hidden() {
    let model = format!("{OFFICE}check cso\ncheck inso expect leak\n");
    let answer = on_model("repair", &model, &["--format", "json"])
        .exits(0)
        .json();
    assert_eq!(answer["hide"], json!([]));
    on_model("repair", &model, &[])
        .says("nothing to hide")
        .says("--check");
    on_model("repair", OFFICE, &[])
        .exits(2)
        .says("has no check");
}

#[test]
fn it_says_why_nothing_helps() {
    let keep = ["--keep", "door,badge"];
    on_model("repair", &leaking(), &keep)
        .exits(1)
        .says("all hidden but `door` and `badge`");
    let hopeless = leaking() + "secret all\n";
    on_model("repair", &hopeless, &[])
        .exits(1)
        .says("no run reaches a non-secret state");
    let answer = on_model("repair", &hopeless, &["--format", "json"])
        .exits(1)
        .json();
    assert!(answer["hide"].is_null());
}

#[test]
fn applying_keeps_comments_encoding_and_line_ends() {
    let utf16 = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = Folder::with(&[("plain.des", &leaking())]);
    folder.write("wide.des", utf16(&leaking()));
    for file in ["plain.des", "wide.des"] {
        folder
            .desc(&["repair", file, "--keep", "door", "--apply"])
            .exits(0);
        folder.desc(&["check", file]).exits(0);
    }
    let repaired = folder.read("plain.des");
    assert!(
        repaired.starts_with("// The guard, déjà vu.\nobservable door\n"),
        "{repaired}"
    );
    assert!(repaired.ends_with(&leaking()[leaking().find("initial").unwrap()..]));
    assert_eq!(fs::read(folder.path("wide.des")).unwrap(), utf16(&repaired));
}

#[test]
fn applying_says_which_expected_leak_is_gone() {
    let model = format!("{OFFICE}check inso expect leak\n");
    let ran = on_model("repair", &model, &["--check", "1", "--apply"]).exits(0);
    ran.says("model.des:10 expects a leak that is gone");
}

#[test]
fn what_cannot_be_edited_is_left_alone() {
    let plant = "2\n\n0\t0\t1\na\t1\tc\to\n\n1\t0\t0\n";
    let folder = Folder::with(&[("plant.fsm", plant)]);
    let arguments = [
        "repair",
        "plant.fsm",
        "-e",
        "secret 1; check cso",
        "--apply",
    ];
    folder
        .desc(&arguments)
        .exits(2)
        .says("hide `a`")
        .says("is unchanged");
    assert_eq!(folder.read("plant.fsm"), plant);
    folder
        .piped(&leaking(), &["repair", "-", "--apply"])
        .exits(2)
        .says("needs a file");
}

#[test]
fn under_a_limit_no_set_is_called_the_smallest() {
    let more = ["--timeout", "0.5", "--format", "json"];
    let answer = on_model("repair", &(endless() + "check cso\n"), &more)
        .exits(3)
        .json();
    assert_eq!(
        json!([answer["minimum"], answer["limit"]]),
        json!([false, "time"])
    );
}

#[test]
fn keeping_a_masks_symbol_keeps_every_event_behind_it() {
    let model = "observable a as beep, b as beep, c; initial 0; 0 -a-> 1; 1 -c-> 2; 0 -b-> 3; secret 2; check cso";
    on_model("repair", model, &["--keep", "beep"])
        .exits(0)
        .says("hide `c`");
    on_model("repair", model, &["--keep", "beep,c"])
        .exits(1)
        .says("all hidden but `a`, `b` and `c`");
}

#[test]
fn a_result_that_only_moves_the_secret_moment_gets_the_note() {
    let model = "observable modem, siren; unobservable duress, reset; initial idle\n\
                 idle -duress-> alarm; alarm -modem-> sent; sent -reset-> idle; alarm -siren-> alarm\n\
                 secret alarm, sent; check inso";
    on_model("repair", model, &["--keep", "modem"])
        .exits(0)
        .says("hide `siren`")
        .says("`modem`")
        .says("strong inso");
}

#[cfg(unix)]
#[test]
fn a_line_end_in_a_files_name_stays_out_of_messages() {
    let folder = Folder::with(&[
        ("a\nb.des", &leaking()),
        ("a\nb.fsm", "2\n\n0 0 1\na 1\n\n1 0 0\n"),
    ]);
    let edited = folder
        .desc(&["repair", "a\nb.des", "--keep", "door", "--apply"])
        .exits(0);
    let refused = folder
        .desc(&["repair", "a\nb.fsm", "-e", "secret 1; check cso", "--apply"])
        .exits(2);
    assert_eq!(
        (
            edited.stderr.lines().count(),
            refused.stderr.lines().count()
        ),
        (1, 1)
    );
}

#[test]
fn hiding_from_one_intruder_leaves_the_others_their_sensors() {
    let model = format!(
        "{OFFICE}intruder guard {{ observable door, badge }}\ncheck inso by guard\ncheck inso expect leak\n"
    );
    let folder = Folder::with(&[("m.des", &model)]);
    let arguments = [
        "repair", "m.des", "--by", "guard", "--keep", "door", "--apply",
    ];
    folder
        .desc(&arguments)
        .exits(0)
        .says("hide `badge` from intruder `guard`");
    assert_eq!(
        folder.read("m.des"),
        model.replace("{ observable door, badge }", "{ observable door }")
    );
    folder.desc(&["check", "m.des"]).exits(0);
    folder
        .desc(&["repair", "m.des", "--by", "gard"])
        .exits(2)
        .says("no intruder `gard`");
    folder
        .desc(&["repair", "m.des", "--by", "guard", "--check", "2"])
        .exits(2)
        .says("no check to repair is by");
}

#[test]
fn each_check_is_repaired_for_its_own_secret() {
    let model = "var pin in 0..2 = 0..2\nobservable key[0..2]\ninitial idle\n\
                 for i in 0..2 { idle -key[i]-> done if pin == i }\ncheck cso of pin == 1\n";
    let folder = Folder::with(&[("m.des", model)]);
    folder
        .desc(&["repair", "m.des", "--keep", "key[0],key[2]", "--apply"])
        .exits(0)
        .says("hide `key[1]`");
    folder.desc(&["check", "m.des"]).exits(0);
}
