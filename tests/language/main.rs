//! `desc fmt`, as a user runs it, and files that must keep their meaning.

mod first_samples;

use std::fs;
use std::path::Path;

use assert_cmd::Command;

const MESSY: &str = "events a\ninitial  p // start\np-a->long\nlong -a-> p\n";
const TIDY: &str = "events a\ninitial p // start\np    -a-> long\nlong -a-> p\n";

fn fmt(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_desc"));
    command.current_dir(folder).arg("fmt");
    command
}

#[test]
fn check_lists_files_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("messy.des"), MESSY).unwrap();
    fs::write(folder.join("tidy.des"), TIDY).unwrap();
    fmt(folder)
        .args([".", "--check"])
        .assert()
        .code(1)
        .stdout("messy.des is not formatted\n");
    assert_eq!(fs::read_to_string(folder.join("messy.des")).unwrap(), MESSY);
    fmt(folder).arg(".").assert().success().stdout("");
    fmt(folder).args([".", "--check"]).assert().success();
}

#[test]
fn a_broken_file_is_untouched_and_the_others_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let files = [
        ("a.des", "p  -> q\n", "p  -> q\n"),
        ("b.fsm", "1\n\np  0  0\n", "1\n\np  0  0\n"),
        ("c.des", MESSY, TIDY),
    ];
    for (name, before, _) in files {
        fs::write(folder.join(name), before).unwrap();
    }
    let run = fmt(folder).args(files.map(|file| file.0)).assert().code(2);
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("a.des:1"));
    for (name, _, after) in files {
        assert_eq!(fs::read_to_string(folder.join(name)).unwrap(), after);
    }
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let saved = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}// größe\n{text}").replace('\n', "\r\n");
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.des");
    fs::write(&path, saved(MESSY)).unwrap();
    fmt(folder.path()).arg("model.des").assert().success();
    assert_eq!(fs::read(path).unwrap(), saved(TIDY));
}

#[test]
fn standard_input_goes_to_standard_output() {
    fmt(Path::new("."))
        .arg("-")
        .write_stdin(MESSY)
        .assert()
        .success()
        .stdout(TIDY);
}
