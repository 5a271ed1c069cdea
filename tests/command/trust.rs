//! A green check says what it did not cover.

use std::process::Command;

use crate::{Folder, OFFICE, on_model};

const DURESS: &str = "observable modem; unobservable duress, reset
initial idle
idle -duress-> alarm
alarm -modem-> alarmed
alarmed -reset-> idle
secret alarm, alarmed
";

#[test]
fn a_weak_check_that_holds_names_the_observation_that_proves_a_visit() {
    let note = "after `modem` the intruder knows that the system has been in a secret state";
    for check in ["check inso", "check kso max"] {
        for format in ["text", "json", "sarif", "github"] {
            let more = ["-e", check, "--deny-warnings", "--format", format];
            on_model("check", DURESS, &more).exits(0).says(note);
        }
    }
    for quiet in [
        "check cso",
        "check inso; check strong inso expect leak",
        "idle -modem-> idle; check inso",
    ] {
        let shown = on_model("check", DURESS, &["-e", quiet]).exits(0).stdout;
        assert!(!shown.contains("  note: after"), "{shown}");
    }
}

#[test]
fn a_tracked_file_is_checked_whatever_gitignore_says() {
    let leak = format!("{OFFICE}check inso\n");
    let folder = Folder::with(&[
        (".gitignore", "build/\n*.DES\n"),
        ("a.des", &format!("{OFFICE}check cso\n")),
        ("build/tracked.des", &leak),
        ("build/untracked.des", &leak),
        ("sub/my [1].DES", &leak),
        ("sub/gone.des", &leak),
    ]);
    let added = ["build/tracked.des", "sub"];
    for arguments in [&["init", "-q"][..], &["add", "-f", added[0], added[1]]] {
        let mut git = Command::new("git");
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
        let status = git.args(arguments).current_dir(folder.path("")).status();
        assert!(status.unwrap().success());
    }
    std::fs::remove_file(folder.path("sub/gone.des")).unwrap();
    folder
        .desc(&["check", "."])
        .exits(1)
        .says("3 files: 1 opaque, 2 leaks");
    folder
        .desc(&["check", "sub"])
        .exits(1)
        .says("my [1].DES: 1 leak");
    let mut without_git = folder.command(&["check", "."]);
    crate::Ran::of(without_git.env("PATH", "")).says("is skipped even if it is tracked");
}

#[test]
fn a_secret_that_nothing_checks_is_a_warning() {
    let folder = Folder::with(&[
        ("a_part.des", OFFICE),
        ("forgotten.des", OFFICE),
        ("no_secret.des", &OFFICE.replace("secret vault", "")),
        ("sub/whole.des", "import \"../a_part.des\"\ncheck cso\n"),
    ]);
    let report = folder
        .desc(&["check", ".", "--format", "json"])
        .exits(0)
        .json();
    let codes = [0, 1, 2, 3].map(|at| report["files"][at]["diagnostics"][0]["code"].as_str());
    assert_eq!(codes, [None, Some("unchecked-secret"), None, None]);
    folder
        .desc(&["check", ".", "--deny-warnings"])
        .exits(2)
        .says("forgotten.des:9:1");
}
