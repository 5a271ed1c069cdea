//! Paths, exit statuses, JSON and streams.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::{Folder, OFFICE, Ran, on_model};

fn office(checks: &str) -> String {
    format!("{OFFICE}{checks}\n")
}

fn paths(report: &Value) -> Vec<String> {
    let files = report["files"].as_array().unwrap().iter();
    files
        .map(|file| file["path"].as_str().unwrap().replace('\\', "/"))
        .collect()
}

#[test]
fn json_holds_the_whole_witness() {
    let ran = on_model(
        "check",
        &office("check cso\ncheck inso"),
        &["--format", "json"],
    )
    .exits(1);
    let run = json!({"states": [["hall"], ["vault"], ["exit"]], "events": ["door", "badge"]});
    let witness =
        json!({"observation": ["door", "badge"], "secret_at": 1, "shortest": true, "run": run});
    let checks = json!([
        {"line": 10, "notion": "cso", "expect": "opaque", "verdict": "opaque"},
        {"line": 11, "notion": "inso", "expect": "opaque", "verdict": "leak", "witness": witness},
    ]);
    let file = json!({"path": "model.des", "automata": [""], "diagnostics": [], "checks": checks});
    assert_eq!(ran.json(), json!({"version": 1, "files": [file]}));
}

#[test]
fn json_names_what_is_special_about_a_check() {
    let checks = "intruder guard { observable door }\ncheck strong kso 2 by guard\ncheck kso max";
    let report = on_model("check", &office(checks), &["--format", "json"]).json();
    let [strong, max] = [0, 1].map(|index| &report["files"][0]["checks"][index]);
    assert_eq!(
        json!([strong["strong"], strong["k"], strong["intruder"]]),
        json!([true, 2, "guard"])
    );
    assert_eq!(json!([max["k"], max["leaks_from_k"]]), json!(["max", 1]));
}

#[test]
fn json_counts_columns_in_characters() {
    let model = "events größe\r\ninitial é\r\né -größer-> é\r\n";
    let report = on_model("check", model, &["--format", "json"])
        .exits(2)
        .json();
    let fault = &report["files"][0]["diagnostics"][0];
    let place = ["line", "column", "end_line", "end_column"].map(|field| &fault[field]);
    assert_eq!(place, [3, 4, 3, 10]);
}

#[test]
fn the_gravest_result_decides_the_status() {
    let folder = Folder::with(&[
        ("opaque.des", &office("check cso")),
        ("expected.des", &office("check inso expect leak")),
        ("leak.des", &office("check inso")),
        ("missing.des", &office("check cso expect leak")),
        ("typo.des", &office("check csso")),
        ("part.des", OFFICE),
    ]);
    folder
        .desc(&["check", "opaque.des", "expected.des", "part.des"])
        .exits(0);
    folder.desc(&["check", "opaque.des", "leak.des"]).exits(1);
    folder.desc(&["check", "missing.des"]).exits(1);
    folder
        .desc(&["check", "part.des"])
        .exits(2)
        .says("`part.des` has no check");
    folder
        .desc(&["check", "typo.des", "leak.des"])
        .exits(2)
        .says("2 files: 1 leak, 1 error");
}

#[test]
fn a_file_that_cannot_be_read_is_in_the_report() {
    let folder = Folder::with(&[("good.des", &office("check cso")), ("binary.des", "a\0b")]);
    let arguments = [
        "check",
        "absent.des",
        "binary.des",
        "good.des",
        "--format",
        "json",
    ];
    let report = folder.desc(&arguments).exits(2).json();
    assert_eq!(paths(&report), ["absent.des", "binary.des", "good.des"]);
    assert_eq!(report["files"][0]["diagnostics"][0]["code"], "unreadable");
    assert_eq!(report["files"][1]["diagnostics"][0]["code"], "unreadable");
    assert_eq!(report["files"][2]["checks"][0]["verdict"], "opaque");
}

#[test]
fn a_folder_means_what_git_would_not_ignore() {
    let model = office("check cso");
    let folder = Folder::with(&[
        (".git/HEAD", ""),
        (".git/inside.des", "?"),
        (".gitignore", "build/\n"),
        ("build/generated.des", &model),
        (".hidden/c.des", &model),
        ("sub/b.DES", &model),
        ("a.des", &model),
        ("empty/notes.txt", ""),
    ]);
    let report = folder
        .desc(&["check", ".", "./a.des", "--format", "json"])
        .exits(0)
        .json();
    assert_eq!(paths(&report), [".hidden/c.des", "a.des", "sub/b.DES"]);
    folder.desc(&["check", "build/generated.des"]).exits(0);
    let nothing = folder
        .desc(&["check", "empty", "--format", "json"])
        .exits(2);
    assert_eq!(
        nothing.says("no .des file").json(),
        json!({"version": 1, "files": []})
    );
}

#[test]
fn an_expected_leak_is_explained_only_in_a_file_that_is_named() {
    let folder = Folder::with(&[("a.des", &office("check inso expect leak"))]);
    folder.desc(&["check", "a.des"]).exits(0).says("revealed");
    folder
        .desc(&["check", ".", "a.des"])
        .exits(0)
        .says("revealed");
    assert!(
        !folder
            .desc(&["check", "."])
            .exits(0)
            .stdout
            .contains("revealed")
    );
}

#[test]
fn standard_input_takes_extra_statements() {
    let arguments = ["check", "-", "-e", "check cso", "-e", "check inso"];
    Folder::with(&[])
        .piped(OFFICE, &arguments)
        .exits(1)
        .says("<stdin>: 1 opaque, 1 leak");
}

#[test]
fn warnings_fail_only_when_denied() {
    let model = "events a\ninitial 0\n0 -a-> 0\nsecret none\ncheck cso\n";
    let report = on_model("check", model, &["--format", "json"])
        .exits(0)
        .json();
    let warning = &report["files"][0]["diagnostics"][0];
    assert_eq!(
        json!([warning["code"], warning["line"]]),
        json!(["vacuous-check", 5])
    );
    on_model("check", model, &["--deny-warnings"])
        .exits(2)
        .says("1 opaque, 1 warning");
}

#[test]
fn the_report_does_not_depend_on_jobs() {
    let folder = Folder::with(&[]);
    for index in 0..6 {
        let checks = "check inso\ncheck cso\ncheck kso max\ncheck strong inso\n".repeat(index % 3);
        folder.write(&format!("{index}.des"), office(&checks));
    }
    for (path, format) in [
        (".", "text"),
        (".", "json"),
        (".", "sarif"),
        ("2.des", "text"),
    ] {
        let report = |jobs| folder.desc(&["check", path, "--format", format, "--jobs", jobs]);
        let serial = report("1").exits(1).stdout;
        assert_eq!(report("3").stdout, serial);
        assert_eq!(report("32").stdout, serial);
    }
}

#[test]
fn both_engines_report_their_work() {
    for engine in ["auto", "textbook"] {
        let more = ["--engine", engine, "--stats", "--format", "json"];
        let report = on_model("check", &office("check inso"), &more)
            .exits(1)
            .json();
        let check = &report["files"][0]["checks"][0];
        assert_eq!(check["witness"]["observation"], json!(["door", "badge"]));
        assert!(check["stats"]["seconds"].is_f64());
        on_model("check", &office("check inso"), &more[..3]).says("stats:");
    }
}

#[test]
fn colour_is_only_used_when_asked_for_off_a_terminal() {
    let folder = Folder::with(&[("a.des", &office("check inso"))]);
    let coloured = |flags: &[&str], variables: &[&str]| {
        let mut command = folder.command(&[&["check", "a.des"], flags].concat());
        command.envs(variables.iter().map(|name| (name, "1")));
        Ran::of(&mut command).stdout.contains('\x1b')
    };
    assert!(!coloured(&[], &[]));
    assert!(coloured(&[], &["CLICOLOR_FORCE"]));
    assert!(!coloured(&[], &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!coloured(&["--color", "never"], &["CLICOLOR_FORCE"]));
    assert!(coloured(&["--color", "always"], &["NO_COLOR"]));
}

#[test]
fn the_report_can_go_to_a_file_but_not_over_a_model() {
    let folder = Folder::with(&[("a.des", &office("check cso"))]);
    assert_eq!(
        folder
            .desc(&["check", "a.des", "-o", "report"])
            .exits(0)
            .stdout,
        ""
    );
    assert!(folder.read("report").ends_with("a.des: 1 opaque\n"));
    folder
        .desc(&["check", ".", "-o", "a.des"])
        .exits(2)
        .says("would overwrite");
    assert_eq!(folder.read("a.des"), office("check cso"));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly_and_not_as_a_success() {
    let folder = Folder::with(&[("a.des", &office("check cso"))]);
    for arguments in [
        &["check", "a.des"][..],
        &["observe", "a.des"],
        &["completions", "bash"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::of(folder.command(arguments).stdout(Stdio::from(writer)));
        assert_eq!(ran.exits(141).stderr, "");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Folder::with(&[])
            .desc(&["completions", shell])
            .exits(0)
            .says("deny-warnings");
    }
}

#[test]
fn one_check_can_be_run_alone() {
    let model = office("check cso\ncheck inso");
    on_model("check", &model, &["--check", "1"])
        .exits(0)
        .says("model.des: 1 opaque\n");
    on_model("check", &model, &["--check", "2"])
        .exits(1)
        .says("model.des: 1 leak\n");
    on_model("check", &model, &["--check", "3"])
        .exits(2)
        .says("2: check inso");
}
