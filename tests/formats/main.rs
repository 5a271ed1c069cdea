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

/// `run`, in a folder of its own with these files.
fn run_on(files: &[(&str, &[u8])], args: &[&str]) -> Run {
    let (folder, _) = scratch("");
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).expect("a file is written");
    }
    finish(desc().current_dir(folder.path()).args(args))
}

#[test]
fn a_shared_event_in_another_encoding_is_not_lost_silently() {
    let house: &[u8] = b"2\n\np\t0\t1\n\xcf\xc2\xc2\xa5\tq\tc\to\n\nq\t0\t0\n";
    let lock = "automaton House from \"house.fsm\"\nevents 下楼\nautomaton Lock { initial shut; shut -下楼-> shut }\nsecret all; nonsecret all; check cso";
    let checked = run_on(
        &[("house.fsm", house), ("lock.des", lock.as_bytes())],
        &["check", "lock.des", "--deny-warnings"],
    );
    assert!(
        checked.status != 0 && checked.stdout.contains("warning[guessed-encoding]"),
        "{}",
        checked.stdout
    );
}

#[test]
fn a_statement_settles_what_a_file_leaves_unclear() {
    let mixed: &[u8] =
        b"3\n\nhome 0 2\ngo bank c uo\nwalk park c o\n\nbank 0 0\n\npark 0 1\ngo home c o\n";
    let check =
        |statements| run_on(&[("m.fsm", mixed)], &["check", "m.fsm", "-e", statements]).status;
    assert_eq!(check("secret bank; check cso"), 2);
    assert_eq!(check("unobservable go; secret bank; check cso"), 0);
    assert_eq!(check("observable go; secret bank; check cso"), 1);
}

#[test]
fn a_lone_automaton_keeps_its_name_through_convert() {
    for to in ["des", "gen", "xml"] {
        let (name, converted) = (
            format!("other.{to}"),
            run(&["convert", "office.xml", "--to", to]),
        );
        let checked = run_on(
            &[(&name, converted.stdout.as_bytes())],
            &["check", &name, "-e", "secret office.vault; check inso"],
        );
        assert_eq!(checked.status, 1, "{to}: {}", checked.stdout);
    }
}

#[test]
fn a_file_of_another_program_gets_one_error() {
    let ides: &[u8] = b"<?xml version=\"1.0\"?>\n<model type=\"FSA\"><data>\n<state id=\"1\"/>\n</data></model>\n";
    let checked = run_on(&[("door.xmd", ides)], &["check", "door.xmd"]);
    assert!(
        checked.stdout.contains("a model of IDES") && checked.stdout.contains("1 error"),
        "{}",
        checked.stdout
    );
}

/// The verdicts of `checks` on a file.
fn verdicts(name: &str, text: &str, checks: &str) -> Vec<String> {
    let checked = run_on(
        &[(name, text.as_bytes())],
        &["check", name, "-e", checks, "--format", "json"],
    );
    let report: serde_json::Value = serde_json::from_str(&checked.stdout).expect("JSON");
    let checks = report["files"][0]["checks"]
        .as_array()
        .into_iter()
        .flatten();
    checks
        .map(|check| format!("{} {}", check["verdict"], check["witness"]["observation"]))
        .collect()
}

#[test]
fn a_module_with_variables_keeps_its_verdicts_in_every_format() {
    let checks = "check cso of level == 2; check iso of level == 0; secret marked; check inso";
    let module = include_str!("files/tank.wmod");
    let expected = verdicts("tank.wmod", module, checks);
    assert_eq!(
        expected[..2],
        [r#""leak" ["fill","fill"]"#, r#""leak" ["fill","fill"]"#]
    );

    // One range of initial values, and then a gap in them, which `.des` cannot write.
    for module in [
        module.to_owned(),
        module.replace(r#"Operator="&lt;=""#, r#"Operator="!=""#),
    ] {
        let converted = run_on(
            &[("tank.wmod", module.as_bytes())],
            &["convert", "tank.wmod", "-e", checks, "--to", "des"],
        );
        assert_eq!(
            verdicts("tank.des", &converted.stdout, ""),
            verdicts("tank.wmod", &module, checks),
            "{}",
            converted.stdout
        );
        assert_eq!(converted.stdout.contains("var "), module.contains("&lt;="));
    }
    for to in ["fsm", "gen", "xml"] {
        let converted = run(&["convert", "tank.wmod", "--to", to]);
        assert!(
            converted.stderr.contains("no variables or guards"),
            "{}",
            converted.stderr
        );
        assert_eq!(
            verdicts(
                &format!("tank.{to}"),
                &converted.stdout,
                "secret marked; check inso"
            ),
            expected[2..]
        );
    }
    let larger = run(&["convert", "tank.wmod", "-D", "TOP=7", "--to", "des"]);
    assert!(
        larger
            .stdout
            .contains("var level in 0..7 = 0..1\nvar valve in 0..1 = 0 // 0 is shut, 1 is open"),
        "{}",
        larger.stdout
    );
}
