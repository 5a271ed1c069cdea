//! What is reported when a limit is reached. How closely limits hold is measured, not tested.

use crate::{Folder, OFFICE, endless, on_model};

#[test]
fn a_check_that_runs_out_of_time_is_unknown() {
    let model = endless() + "check cso\n";
    let ran = on_model("check", &model, &["--timeout", "0.5", "--format", "json"]).exits(3);
    let check = &ran.json()["files"][0]["checks"][0];
    assert_eq!([&check["verdict"], &check["limit"]], ["unknown", "time"]);
    assert!(check["safe_below"].is_u64());
    assert!(
        check["cause"]
            .as_str()
            .unwrap()
            .contains("too many estimates")
    );
    let ran = on_model("check", &model, &["--timeout", "0.5"]);
    ran.says("too many estimates")
        .says("`--timeout SECONDS`; or try a smaller system");
}

#[test]
fn a_leak_outweighs_an_unknown_verdict() {
    let folder = Folder::with(&[
        ("a.des", &(endless() + "check cso expect leak\n")),
        ("b.des", &format!("{OFFICE}check inso\n")),
    ]);
    let ran = folder.desc(&["check", ".", "--timeout", "1"]).exits(1);
    ran.says("warning[unknown]: the time limit")
        .says("1 leak, 1 unknown");
}

#[test]
fn a_limit_can_end_the_reading_of_a_file() {
    let lines = (0..200_000).map(|at| format!("{at} -a-> {}\n", at + 1));
    let model = format!(
        "events a\ninitial 0\nsecret 1\ncheck cso\n{}",
        lines.collect::<String>()
    );
    let report = on_model("check", &model, &["--memory", "1M", "--format", "json"])
        .exits(3)
        .json();
    assert_eq!(report["files"][0]["diagnostics"][0]["code"], "limit");
    on_model("observe", &model, &["--memory", "1M"])
        .exits(3)
        .says("--memory");
}

#[test]
fn a_limit_that_makes_no_sense_is_refused() {
    for limit in [
        "--timeout=0",
        "--timeout=-1",
        "--timeout=nan",
        "--memory=500",
        "--memory=lots",
        "--jobs=0",
    ] {
        on_model("check", OFFICE, &[limit])
            .exits(2)
            .says("invalid value");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_comes_before_a_cap_on_the_address_space() {
    let wide = "events a[1..1000]\ninitial q[1]\nsecret q[2]\ncheck cso\n";
    let lines = (0..90).map(|at| {
        format!(
            "p{at} -a[1..1000]-> {}\n",
            Vec::from_iter((1..=1000).map(|it| format!("q[{it}]"))).join(", ")
        )
    });
    let folder = Folder::with(&[("a.des", &(wide.to_owned() + &lines.collect::<String>()))]);
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -v 600000; exec \"$0\" check a.des",
        env!("CARGO_BIN_EXE_desc"),
    ]);
    crate::Ran::of(shell.current_dir(folder.path("")))
        .exits(3)
        .says("memory limit");
}
