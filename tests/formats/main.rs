//! `desc convert` and `desc draw`, run as a user would.

use std::path::{Path, PathBuf};
use std::process::Command;

/// One model in every format that is read.
const OFFICES: [&str; 5] = [
    "office.fsm",
    "office.gen",
    "office-xml.gen",
    "office.wmod",
    "office.xml",
];
const LEAK: &str = "secret vault; check cso; check inso";

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

fn desc() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_desc"));
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/files"));
    command
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().expect("desc starts");
    Run {
        status: output.status.code().expect("desc is not killed"),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    }
}

fn run(args: &[&str]) -> Run {
    finish(desc().args(args))
}

/// A path in a folder that lasts as long as the first value.
fn scratch(name: &str) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join(name);
    (folder, path)
}

#[test]
fn every_format_gives_the_same_model() {
    for file in OFFICES {
        let converted = run(&["convert", file, "--to", "fsm"]);
        assert_eq!(
            (converted.status, converted.stderr.lines().count()),
            (0, 1),
            "{file}"
        );
        assert!(converted.stderr.contains("`EVENTS`"), "{file}");
        let expected = include_str!("files/office.fsm").replace("\r\n", "\n");
        assert_eq!(converted.stdout, expected, "{file}");
    }
}

#[test]
fn every_format_gives_the_same_verdicts() {
    for file in OFFICES {
        let checked = run(&["check", file, "-e", LEAK]);
        assert_eq!(checked.status, 1, "{file}");
        assert!(
            checked.stdout.contains("1 opaque, 1 leak"),
            "{}",
            checked.stdout
        );
    }
}

#[test]
fn the_extension_of_the_output_names_the_format() {
    let (_folder, path) = scratch("office.GEN");
    assert_eq!(
        finish(desc().args(["convert", "office.fsm", "-o"]).arg(&path)).status,
        0
    );
    assert!(
        std::fs::read_to_string(&path)
            .unwrap()
            .starts_with("<Generator>\n\"office\"")
    );

    let onto_itself = finish(desc().arg("convert").arg(&path).arg("-o").arg(&path));
    assert!(onto_itself.stderr.contains("would overwrite"));
    let unknown = finish(
        desc()
            .args(["convert", "office.fsm", "-o"])
            .arg(path.with_extension("txt")),
    );
    assert!(unknown.status == 2 && unknown.stderr.contains("--to"));
}

#[test]
fn what_is_lost_or_skipped_is_said_on_standard_error() {
    let written = run(&["convert", "everything.des", "--to", "xml"]);
    assert_eq!(written.status, 0);
    for words in ["secrets", "`intruder` blocks", "checks", "masks"] {
        assert!(written.stderr.contains(words), "{}", written.stderr);
    }
    let read = run(&["convert", "cell.gen", "--to", "des"]);
    assert!(
        read.status == 0 && read.stderr.contains("`RabinAcceptance` is skipped"),
        "{}",
        read.stderr
    );
}

#[test]
fn a_product_that_is_too_large_ends_at_the_limit() {
    let part = |n| format!("events e{n}; automaton A{n} {{ initial 0; 0 -e{n}-> 1 }}\n");
    let (_folder, path) = scratch("wide.des");
    std::fs::write(&path, (0..60).map(part).collect::<String>()).unwrap();
    let converted =
        finish(
            desc()
                .arg("convert")
                .arg(&path)
                .args(["--to", "fsm", "--timeout", "0.2"]),
        );
    assert_eq!((converted.status, &*converted.stdout), (3, ""));

    let drawn = finish(desc().arg("draw").arg(&path));
    assert!(
        drawn.status == 0 && drawn.stderr.contains("only a part is drawn"),
        "{}",
        drawn.stderr
    );
}

#[test]
fn draw_marks_the_first_leak_or_that_of_the_chosen_check() {
    let first = run(&["draw", "office.fsm", "-e", LEAK, "--leak", "--observer"]);
    assert!(first.status == 0 && first.stdout.contains("check inso leaks after: door badge"));
    let chosen = run(&["draw", "office.fsm", "-e", LEAK, "--leak", "--check", "1"]);
    assert!(chosen.stderr.contains("no leak") && !chosen.stdout.contains("revealed"));
    assert_eq!(run(&["draw", "office.fsm", "--leak"]).status, 2);
}

#[test]
fn an_image_without_graphviz_says_what_to_install() {
    let (folder, path) = scratch("office.svg");
    let drawn = finish(
        desc()
            .env("PATH", folder.path())
            .args(["draw", "office.fsm", "-o"])
            .arg(&path),
    );
    assert!(
        drawn.status == 2 && drawn.stderr.contains("needs Graphviz"),
        "{}",
        drawn.stderr
    );
    assert!(!path.exists());
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_renders_names_as_text() {
    let (_folder, path) = scratch("office.svg");
    let hostile = r#"hall -door-> "<script>&lt;\"\\N""#;
    assert_eq!(
        finish(
            desc()
                .args(["draw", "office.fsm", "-e", hostile, "-o"])
                .arg(&path)
        )
        .status,
        0
    );
    let image = std::fs::read_to_string(path).unwrap();
    assert!(
        image.contains(r"&lt;script&gt;&amp;lt;\&quot;\\N"),
        "{image}"
    );
}

#[test]
#[ignore = "needs Python with the package faudes"]
fn libfaudes_reads_what_we_write() {
    const COUNT: &str = "import faudes, sys; g = faudes.System(sys.argv[1]); \
        print(g.Size(), g.TransRelSize(), g.AlphabetSize(), g.ObservableEvents().Size(), g.ControllableEvents().Size())";
    let (_folder, path) = scratch("office.gen");
    let awkward = r#"events "7", "+o+"; hall -"7", "+o+"-> "größe", "a#1", "<\"&%", 1"#;
    assert_eq!(
        finish(
            desc()
                .args(["convert", "office.fsm", "-e", awkward, "-o"])
                .arg(&path)
        )
        .status,
        0
    );
    let python = finish(Command::new("python3").args(["-c", COUNT]).arg(&path));
    assert_eq!(
        python.stdout.lines().last(),
        Some("8 13 6 5 3"),
        "{}",
        python.stderr
    );
}

#[test]
fn writing_a_large_model_ends_at_the_memory_limit() {
    let long = |n| format!("{}{n}", "q".repeat(1000));
    let list = |name: &dyn Fn(usize) -> String| Vec::from_iter((0..1000).map(name)).join(", ");
    let (events, targets) = (list(&|n| format!("e{n}")), list(&long));
    let (_folder, path) = scratch("dense.des");
    let text = format!("events {events}\ninitial p\np -{events}-> {targets}");
    std::fs::write(&path, text).unwrap();
    let flags = ["--to", "fsm", "--memory", "150M"];
    let converted = finish(desc().arg("convert").arg(&path).args(flags));
    assert_eq!((converted.status, &*converted.stdout), (3, ""));
}
