//! The samples of the first release, unchanged, keep their verdicts and their layout. Never edit them.

use assert_cmd::Command;

fn desc() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_desc"));
    command.current_dir(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/language/first-samples"
    ));
    command
}

#[test]
fn they_keep_their_verdicts_and_get_no_warning() {
    let promised = [
        ("badge.des", "opaque leak"),
        ("courier.des", "opaque leak leak leak opaque"),
        ("door.des", "opaque opaque leak"),
        ("factory.des", "opaque leak"),
        ("import/fleet.des", "opaque leak"),
        ("intruders.des", "opaque opaque leak"),
        ("location.des", "leak opaque"),
        ("office.des", "opaque leak"),
        ("paper/g1.des", "opaque leak"),
        ("paper/g2.des", "opaque leak"),
        ("paper/g3.des", "opaque opaque opaque leak"),
        ("paper/g4.des", "opaque opaque"),
        ("repair/after.des", "opaque"),
        ("repair/before.des", "leak"),
        ("retry.des", "leak"),
    ];
    for (file, verdicts) in promised {
        let run = desc()
            .args(["check", file, "--deny-warnings", "--format", "json"])
            .assert()
            .success();
        let report: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
        let checks = report["files"][0]["checks"].as_array().unwrap().iter();
        let found: Vec<_> = checks.map(|it| it["verdict"].as_str().unwrap()).collect();
        assert_eq!(found.join(" "), verdicts, "{file}");
    }
}

#[test]
fn they_are_still_formatted() {
    desc().args(["fmt", "--check", "."]).assert().success();
}
