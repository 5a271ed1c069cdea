//! Writing a file loses nothing.

use std::fs;

use crate::{Folder, OFFICE, Ran};

fn importing() -> Folder {
    Folder::with(&[
        ("part.des", OFFICE),
        ("whole.des", "import \"part.des\"\ncheck inso\n"),
    ])
}

#[test]
fn no_result_goes_over_a_model_or_its_import_under_any_name() {
    let folder = importing();
    fs::hard_link(folder.path("whole.des"), folder.path("link")).unwrap();
    for command in [
        &["check"][..],
        &["observe"],
        &["draw"],
        &["convert", "--to", "fsm"],
        &["transform", "--to", "cso"],
    ] {
        for target in ["part.des", "./whole.des", "link"] {
            let arguments = [command, &["whole.des", "-o", target]].concat();
            folder.desc(&arguments).exits(2).says("would overwrite");
        }
        let mut piped = folder.command(&[command, &["-", "-o", "whole.des"]].concat());
        piped.stdin(fs::File::open(folder.path("whole.des")).unwrap());
        Ran::of(&mut piped).exits(2).says("would overwrite");
    }
    assert_eq!(folder.read("part.des"), OFFICE);
    assert_eq!(folder.read("link"), importing().read("whole.des"));
}

#[test]
fn the_extension_of_the_report_picks_its_format() {
    let folder = importing();
    for (name, more, start) in [
        ("r.sarif", &[][..], "{\n  \"$schema\""),
        ("r.JSON", &[], "{\"version\":1"),
        ("r.json", &["--format", "text"], "error[leak]"),
    ] {
        folder
            .desc(&[&["check", "whole.des", "-o", name], more].concat())
            .exits(1);
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    folder
        .desc(&["check", "whole.des", "-o", "absent/r"])
        .exits(2)
        .says("cannot write `absent/r`");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::process::Command;

    use super::*;

    /// A limit on the size of files stands in for a full disk, and sends a signal too.
    #[test]
    fn a_write_that_fails_or_is_ended_by_a_signal_leaves_no_trace() {
        let chain: String = (0..2000)
            .map(|at| format!("{at} -a-> {}\n", at + 1))
            .collect();
        let folder = Folder::with(&[
            ("a.des", &format!("events a\ninitial 0\n{chain}")),
            ("old.fsm", "old"),
        ]);
        for (trap, target) in [
            ("", "new.fsm"),
            ("", "old.fsm"),
            ("trap '' XFSZ;", "new.fsm"),
        ] {
            let script =
                format!("{trap} ulimit -c 0; ulimit -f 2; exec \"$0\" convert a.des -o {target}");
            let mut shell = Command::new("sh");
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_desc")]);
            assert!(
                !shell
                    .current_dir(folder.path(""))
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
            assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
            assert_eq!(folder.read("old.fsm"), "old");
        }
    }

    #[test]
    fn a_replaced_file_keeps_its_owner_its_permissions_and_its_links() {
        let folder = Folder::with(&[("a.des", "events   a\n")]);
        let path = folder.path("a.des");
        symlink("a.des", folder.path("link.des")).unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        // Only root may give a file away. For others, the owner to keep is their own.
        let _ = chown(&path, Some(1234), Some(1234));
        let facts = || {
            fs::metadata(&path)
                .map(|it| (it.uid(), it.gid(), it.mode()))
                .unwrap()
        };
        let before = facts();
        folder.desc(&["fmt", "link.des"]).exits(0);
        assert_eq!(
            (folder.read("a.des"), facts()),
            ("events a\n".into(), before)
        );

        folder.write("a.des", "events   a\n");
        fs::set_permissions(&path, PermissionsExt::from_mode(0o444)).unwrap();
        folder.desc(&["fmt", "a.des"]).exits(2).says("cannot write");
        assert_eq!(folder.read("a.des"), "events   a\n");
    }

    #[test]
    fn a_files_name_starts_no_line_and_no_command() {
        let name = "a\n::error::x ##[error]y.des";
        let folder = Folder::with(&[(name, "events ?")]);
        for command in ["check", "observe", "fmt", "draw", "repair"] {
            for name in [name, &format!("{name}.absent")] {
                let ran = folder.desc(&[command, name]).exits(2);
                let shown = ran.stdout + &ran.stderr;
                let is_command =
                    |line: &str| line.trim_start().starts_with("::") || line.contains("##[");
                assert!(!shown.lines().any(is_command), "{shown}");
            }
        }
    }
}

#[test]
fn another_tools_binary_is_named_and_fails_no_folder() {
    let folder = importing();
    folder.write("PLANT.DES", b"CTCT DES file. Version 1.0\x1a\0\0\0\0");
    folder
        .desc(&["check", "."])
        .exits(1)
        .says("skipped a file")
        .says("2 files: 1 leak");
    folder.desc(&["fmt", "."]).exits(0).says("TCT");
    folder.desc(&["check", "PLANT.DES"]).exits(2).says("TCT");
}

#[test]
fn formatting_keeps_the_bytes_of_a_comment() {
    let folder = Folder::with(&[]);
    let text = |gap: &str| {
        [
            format!("events{gap}größe // caf").as_bytes(),
            b"\xe9 \xc3\xa9\n",
        ]
        .concat()
    };
    folder.write("a.des", text("   "));
    folder.desc(&["fmt", "a.des"]).exits(0);
    assert_eq!(fs::read(folder.path("a.des")).unwrap(), text(" "));
}
