//! Annotations, SARIF, and names that would break out of either.

use serde_json::json;

use crate::{Folder, OFFICE, on_model};

const HOSTILE: &str = r#"
events "a\n::error::x", "[b](c){0}%0A`"
initial "\u001b[2J"
"\u001b[2J" -"a\n::error::x"-> "some words ::error::y \u202e\u009b"
"some words ::error::y \u202e\u009b" -"[b](c){0}%0A`"-> end
secret end
check cso
"#;

#[test]
fn github_gets_one_annotation_for_each_thing_to_fix() {
    let checks = "check cso\ncheck inso\ncheck inso expect leak\ncheck cso expect leak\n";
    let folder = Folder::with(&[
        ("a,b.des", &format!("{OFFICE}{checks}")),
        ("typo.des", &OFFICE.replace("-badge", "-bagde")),
    ]);
    let ran = folder.desc(&["check", ".", "--format", "github"]).exits(2);
    let commands: Vec<&str> = ran
        .stdout
        .lines()
        .filter_map(|line| line.split(",title").next())
        .collect();
    let expected = [
        "::error file=a%2Cb.des,line=11,endLine=11,col=1,endColumn=10",
        "::error file=a%2Cb.des,line=13,endLine=13,col=1,endColumn=21",
        "::error file=typo.des,line=8,endLine=8,col=9,endColumn=13",
        "2 files: 1 opaque, 1 leak, 1 expected leak, 1 missing leak, 1 error",
    ];
    assert_eq!(commands, expected);
    ran.says("title=leak::the system is not infinite-step opaque%0Aafter `door badge`");
}

#[test]
fn sarif_holds_the_run_as_a_code_flow() {
    let folder = Folder::with(&[("my model.des", &format!("{OFFICE}check cso\ncheck inso\n"))]);
    let log = folder
        .desc(&["check", ".", "--format", "sarif"])
        .exits(1)
        .json();
    assert_eq!(log["version"], "2.1.0");
    assert_eq!(log["runs"][0]["tool"]["driver"]["rules"][0]["id"], "leak");
    let [result] = &log["runs"][0]["results"].as_array().unwrap()[..] else {
        panic!("one result is expected: {log}");
    };
    let region = json!({"startLine": 11, "startColumn": 1, "endLine": 11, "endColumn": 11});
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "my%20model.des"}, "region": region})
    );
    let flow = result["codeFlows"][0]["threadFlows"][0]["locations"]
        .as_array()
        .unwrap();
    let lines = flow
        .iter()
        .map(|step| &step["location"]["physicalLocation"]["region"]["startLine"]);
    assert_eq!(lines.collect::<Vec<_>>(), [4, 8]);
}

#[test]
fn a_check_from_the_command_line_is_reported_on_its_file() {
    let more = ["-e", "check inso", "--format", "github"];
    on_model("check", OFFICE, &more).says("::error file=model.des,title=leak::");
}

#[test]
fn names_and_source_lines_stay_text() {
    let model = HOSTILE.replace("check cso", "check cso // \x1b[31m \u{202e} \u{85} \x0c");
    for (format, commands) in [("text", 0), ("github", 1)] {
        let shown = on_model("check", &model, &["--format", format])
            .exits(1)
            .stdout;
        let disturbs = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
        assert!(!shown.contains(disturbs), "{shown:?}");
        let starts = shown
            .lines()
            .filter(|line| line.trim_start().starts_with("::"));
        assert_eq!(starts.count(), commands, "{shown}");
    }
    on_model("check", &model, &["--format", "github"]).says("{0}%250A");
    let log = on_model("check", &model, &["--format", "sarif"]).json();
    let message = log["runs"][0]["results"][0]["message"]["text"]
        .as_str()
        .unwrap();
    assert!(message.contains(r"\[b\](c){{0}}%0A\u0060"), "{message}");
    let report = on_model("check", &model, &["--format", "json"]).json();
    let observation = &report["files"][0]["checks"][0]["witness"]["observation"];
    assert_eq!(*observation, json!(["a\n::error::x", "[b](c){0}%0A`"]));
}

#[test]
fn nothing_reads_as_a_runners_command_inside_a_line() {
    let model = "events \"##[error]x\"\ninitial 0\n0 -\"##[error]x\"-> 1 // ##[group]\nsecret 1\ncheck cso\n";
    for format in ["text", "json", "sarif", "github"] {
        let shown = on_model("check", model, &["--format", format])
            .exits(1)
            .stdout;
        assert!(!shown.contains("##["), "{shown}");
    }
    let report = on_model("check", model, &["--format", "json"]).json();
    assert_eq!(
        report["files"][0]["checks"][0]["witness"]["observation"],
        json!(["##[error]x"])
    );
}

#[test]
fn a_fault_in_an_imported_file_is_annotated_once_under_its_own_path() {
    let folder = Folder::with(&[
        ("sub/whole.des", "import \"../x.des\"\ncheck cso\n"),
        ("x.des", &OFFICE.replace("-badge", "-bagde")),
    ]);
    let shown = folder
        .desc(&["check", ".", "--format", "github"])
        .exits(2)
        .stdout;
    assert!(!shown.contains("file=sub/.."), "{shown}");
    assert_eq!(
        shown.matches("title=undeclared-event").count(),
        1,
        "{shown}"
    );
    let log = folder.desc(&["check", ".", "--format", "sarif"]).json();
    assert_eq!(log["runs"][0]["results"].as_array().unwrap().len(), 2);
    let rule = &log["runs"][0]["tool"]["driver"]["rules"][0];
    let wanted = [
        &log["$schema"],
        &rule["fullDescription"]["text"],
        &rule["help"]["text"],
    ];
    assert!(wanted.iter().all(|text| text.is_string()), "{log}");
}
