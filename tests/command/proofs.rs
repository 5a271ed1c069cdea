//! `--certify`, `--proof` and `desc verify`.

use super::{Folder, OFFICE, endless, on_model};

/// Its first check is proved, and its second leaks.
fn proved() -> Folder {
    let folder = Folder::with(&[(
        "a.des",
        &format!("{OFFICE}check cso\ncheck inso expect leak"),
    )]);
    folder
        .desc(&["check", "a.des", "--proof", "a.proof"])
        .exits(0);
    folder
}

#[test]
fn only_an_opaque_check_with_a_checked_proof_is_certified() {
    let model = format!("{OFFICE}check cso\ncheck inso expect leak");
    let certified = |flags: &[&str]| {
        let json = on_model("check", &model, &[flags, &["--format", "json"]].concat())
            .exits(0)
            .json();
        [0, 1].map(|at| json["files"][0]["checks"][at]["certified"].as_bool())
    };
    assert_eq!(certified(&[]), [None, None]);
    assert_eq!(certified(&["--certify"]), [Some(true), None]);
    assert_eq!(
        certified(&["--certify", "--engine", "textbook"]),
        [Some(true), None]
    );
    on_model("check", &model, &["--certify"])
        .says("opaque (certified)")
        .says("why: every secret run looks like an innocent one (for one, ");
}

#[test]
fn a_proof_holds_for_its_model_and_not_for_one_that_leaks() {
    let folder = proved();
    let verify = |more: &[&str]| folder.desc(&[&["verify", "a.des", "a.proof"], more].concat());
    verify(&[]).exits(0).says("a.des: 1 proved");
    verify(&["-e", "spare -door-> vault"]).exits(0);
    verify(&["-e", "hall -badge-> vault"])
        .exits(1)
        .says("rejected a.des:10")
        .says("why: invariant");
    verify(&["-e", "check iso"])
        .exits(1)
        .says("no proof of this check")
        .says("1 proved, 1 rejected");
    verify(&["--check", "2"]).exits(1);
    folder
        .piped(&folder.read("a.proof"), &["verify", "a.des", "-"])
        .exits(0);
    folder.write("a.des", format!("{OFFICE}check inso"));
    verify(&[]).exits(1).says("does not imply the check");
    folder.write("a.des", format!("{OFFICE}check inso expect leak"));
    verify(&[]).exits(0).says("nothing to prove");
    folder.write("a.des", OFFICE);
    verify(&[]).exits(2).says("has no check");
}

#[test]
fn a_file_that_is_no_proof_is_refused_with_the_cause() {
    let folder = proved();
    let whole = folder.read("a.proof");
    for (bytes, cause) in [
        (&whole[..whole.len() / 2], "`b.proof`: the proof is cut off"),
        (OFFICE, "it is no proof"),
        ("{}", "it is JSON, but no proof"),
        (
            &whole.replace("\"version\":1", "\"version\":7"),
            "version 7",
        ),
        (&"[".repeat(100_000), "cannot read"),
    ] {
        folder.write("b.proof", bytes);
        folder
            .desc(&["verify", "a.des", "b.proof"])
            .exits(2)
            .says(cause);
    }
    folder
        .desc(&["verify", "a.des", "absent"])
        .exits(2)
        .says("no such file");
    folder.desc(&["verify", "-", "-"]).exits(2).says("only one");
    std::fs::File::create(folder.path("b.proof"))
        .unwrap()
        .set_len(2 << 30)
        .unwrap();
    folder
        .desc(&["verify", "a.des", "b.proof"])
        .exits(2)
        .says("larger than");
    folder.write("b.proof", "[],".repeat(2_000_000));
    folder
        .desc(&["verify", "a.des", "b.proof", "--memory", "100M"])
        .exits(3)
        .says("--memory");
}

#[test]
fn a_limit_gives_neither_opaque_nor_a_proof() {
    let folder = Folder::with(&[("a.des", &(endless() + "check cso"))]);
    folder
        .desc(&["check", "a.des", "--proof", "a.proof", "--timeout", "0.1"])
        .exits(3);
    folder
        .desc(&["verify", "a.des", "a.proof"])
        .exits(1)
        .says("no proof of this check");
}

#[test]
fn proofs_overwrite_no_model_and_no_report_and_outlast_an_error() {
    let folder = proved();
    folder
        .desc(&["convert", "a.des", "-o", "a.fsm", "--to", "fsm"])
        .exits(0);
    folder.write("b.des", "import \"a.fsm\"\nsecret vault\ncheck cso");
    let files = || ["a.des", "a.fsm", "a.proof"].map(|name| folder.read(name));
    let before = files();
    for (call, cause) in [
        ("--proof a.des b.des", "named like a model"),
        ("a.fsm --proof a.fsm", "would overwrite the model"),
        ("b.des --proof a.fsm", "would overwrite the model"),
        ("a.des b.des --proof a.proof", "a single file"),
        ("a.des --proof a.proof -o ./a.proof", "a file of its own"),
        ("a.des --proof a.proof -e typo", "error"),
    ] {
        let call = Vec::from_iter(["check"].into_iter().chain(call.split(' ')));
        folder.desc(&call).exits(2).says(cause);
    }
    assert_eq!(files(), before);
}
