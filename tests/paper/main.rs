//! `desc transform` and `desc check --engine textbook`, as a user runs them.
#![cfg(test)]

use assert_cmd::Command;
use serde_json::Value;

const OFFICE: &str = "observable door, badge; unobservable stairs
initial hall
hall -door-> vault, store; store -stairs-> cellar; cellar -door-> hall
vault -door-> hall; vault -badge-> exit
secret vault
";

const TARGETS: [&str; 6] = ["cso", "iso", "ifo", "lbo", "kso --k 2", "inso"];

struct Done {
    status: i32,
    out: String,
    err: String,
}

fn desc(arguments: &str, input: &str) -> Done {
    let mut command = Command::new(env!("CARGO_BIN_EXE_desc"));
    let command = command.args(arguments.split(' ')).write_stdin(input);
    let output = command.output().unwrap();
    Done {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn transformed(options: &str, model: &str) -> Done {
    let done = desc(&format!("transform - --to {options}"), model);
    assert_eq!(done.status, 0, "{}", done.err);
    done
}

fn refusal(options: &str, model: &str) -> String {
    let done = desc(&format!("transform - --to {options}"), model);
    assert_eq!((done.status, &*done.out), (2, ""), "{}", done.err);
    done.err
}

fn report(options: &str, model: &str) -> Value {
    let done = desc(&format!("check - --format json{options}"), model);
    serde_json::from_str::<Value>(&done.out).unwrap()["files"][0].take()
}

#[test]
fn a_result_is_free_of_faults_and_meets_the_same_expectation() {
    for (check, verdict) in [("check cso", "opaque"), ("check inso expect leak", "leak")] {
        for target in TARGETS {
            let result = transformed(target, &format!("{OFFICE}{check}")).out;
            let report = report("", &result);
            assert_eq!(report["checks"][0]["verdict"], verdict, "{result}");
            assert_eq!(report["checks"][0]["expect"], verdict, "{result}");
            // An observable event stays declared, even where no transition is left to use it. And one
            // string may lead both to a secret state and to another.
            let mut diagnostics = report["diagnostics"].as_array().unwrap().iter();
            assert!(diagnostics.all(|fault| fault["code"] == "unused-event"
                || (target == "lbo" && fault["code"] == "secret-and-nonsecret")));
        }
    }
}

#[test]
fn the_header_names_the_steps() {
    let model = "events a, b; initial 1; 1 -a-> 2, 3; 2 -b-> 2; secret 2; check kso 1 expect leak";
    insta::assert_snapshot!(transformed("cso", model).out);
}

#[test]
fn keep_events_skips_the_encoding() {
    let model = format!("{OFFICE}check inso");
    let kept = transformed("cso --keep-events", &model).out;
    assert!(kept.contains("observable door, badge, \"@\"\n"), "{kept}");
    let encoded = transformed("cso", &model).out;
    assert!(encoded.contains("observable bit0, bit1\n"), "{encoded}");
}

#[test]
fn each_exception_is_named_in_the_header_and_on_standard_error() {
    let unary = "events a; initial 0; 0 -a-> 1; secret 1; check cso";
    let masked = "observable a as x, b as x; initial 0; 0 -a-> 1; 0 -b-> 2; secret 1; check cso";
    let complement = "events a, b; secret language a b; check lbo";
    for (model, target, words) in [
        (unary, "iso", "a second observable event"),
        (masked, "inso", "a mask merges two events"),
        (complement, "cso", "no `nonsecret language`"),
    ] {
        let done = transformed(target, model);
        assert!(done.out.contains(words), "{}", done.out);
        assert!(done.err.starts_with("note: ") && done.err.contains(words));
    }
    assert_eq!(transformed("lbo", unary).err, "");
}

#[test]
fn a_strong_check_and_a_huge_k_are_refused() {
    let with = |check: &str| format!("{OFFICE}{check}");
    assert!(refusal("cso", &with("check strong inso")).contains("a strong check"));
    let huge = "K = 1000000000000 is too large";
    assert!(refusal("cso", &with("check kso 1000000000000")).contains(huge));
    assert!(refusal("kso --k 1000000000000", &with("check cso")).contains(huge));
}

#[test]
fn a_quadratic_result_is_refused() {
    let ring = (0..3000).map(|state| format!("{state} -a-> {}\n", (state + 1) % 3000));
    let ring: String = ring.collect();
    let model = format!("events a; initial 0; secret 1; check inso\n{ring}");
    assert!(refusal("cso", &model).contains("over 5 million states and transitions"));
}

#[test]
fn the_call_must_say_which_k_and_which_check() {
    let model = format!("{OFFICE}check cso; check inso");
    assert!(refusal("kso --check 1", &model).contains("needs its K"));
    assert!(refusal("iso --k 1 --check 1", &model).contains("`--to kso` only"));
    assert!(refusal("iso", &model).contains("--check N"));
    let second = transformed("iso --check 2", &model).out;
    assert!(second.starts_with("// From `inso` to `iso`"), "{second}");
}

#[test]
fn odd_names_stay_inside_the_header() {
    let model = r#"events "a\ncheck iso", "b\rcheck iso"
        initial 0; 0 -"a\ncheck iso"-> 1, 2; 1 -"b\rcheck iso"-> 2; secret 1; check inso"#;
    let report = report("", &transformed("cso", model).out);
    assert_eq!(report["checks"].as_array().unwrap().len(), 1);
    assert_eq!(report["checks"][0]["verdict"], "leak");
}

#[test]
fn the_textbook_engine_gives_the_same_report_and_its_sizes() {
    let model = format!("{OFFICE}check cso; check inso; check kso max; check strong inso");
    assert_eq!(report(" --engine textbook", &model), report("", &model));
    let done = desc("check - --engine textbook --stats", &model);
    assert!((done.out + &done.err).contains("observer states"));
}
