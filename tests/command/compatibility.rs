//! What scripts written against the first release rely on. Add to these lists; never take from them.

use serde_json::{Value, json};

use crate::{Folder, OFFICE, endless};

/// Whether `found` has every field of `promised` with the same value. `null` promises any number or text,
/// and `[null]` a list of those.
fn keeps(found: &Value, promised: &Value) -> bool {
    match promised {
        Value::Null => found.is_number() || found.is_string(),
        Value::Object(fields) => {
            found.is_object() && fields.iter().all(|(name, it)| keeps(&found[name], it))
        }
        Value::Array(items) if *items == [Value::Null] => keeps(&found[0], &Value::Null),
        Value::Array(items) => found.as_array().is_some_and(|found| {
            found.len() == items.len() && found.iter().zip(items).all(|(a, b)| keeps(a, b))
        }),
        _ => found == promised,
    }
}

#[test]
fn every_json_field_is_kept() {
    let checks = "intruder guard { observable door }\ncheck strong kso 2 by guard\ncheck kso max expect leak\n";
    let folder = Folder::with(&[
        ("a.des", &format!("{OFFICE}{checks}")),
        ("b.des", "events door\ninitial 0\n0 -dor-> 0\n"),
        ("c.des", &endless()),
    ]);
    let run = json!({"states": [["hall"], ["vault"], ["exit"]], "events": ["door", "badge"]});
    let witness =
        json!({"observation": ["door", "badge"], "secret_at": 1, "shortest": true, "run": run});
    let stats = json!({"seconds": null, "strategy": null, "counts": {}});
    for (arguments, status, file) in [
        (
            "a.des --stats",
            0,
            json!({"path": "a.des", "diagnostics": [], "checks": [
                {"line": 11, "notion": "kso", "strong": true, "k": 2, "intruder": "guard",
                 "expect": "opaque", "verdict": "opaque", "stats": stats},
                {"line": 12, "notion": "kso", "k": "max", "expect": "leak", "verdict": "leak",
                 "leaks_from_k": 1, "witness": witness},
            ]}),
        ),
        (
            "b.des",
            2,
            json!({"checks": [], "diagnostics": [{
                "severity": "error", "code": "undeclared-event", "message": null, "help": [null],
                "line": 3, "column": 4, "end_line": 3, "end_column": 7,
            }]}),
        ),
        ("a.des -e ?", 2, json!({"diagnostics": [{"path": "<-e>"}]})),
        (
            "c.des -e check\tcso --timeout 0.5",
            3,
            json!({"checks": [
                {"path": "<-e>", "verdict": "unknown", "limit": "time", "safe_below": null},
            ]}),
        ),
    ] {
        let arguments = Vec::from_iter(
            ["check", "--format", "json"]
                .into_iter()
                .chain(arguments.split(' ')),
        );
        let report = folder.desc(&arguments).exits(status).json();
        assert!(
            keeps(&report, &json!({"version": 1, "files": [file]})),
            "{report}"
        );
    }
    let repair = folder
        .desc(&[
            "repair", "a.des", "--check", "2", "--all", "--format", "json",
        ])
        .json();
    assert!(
        keeps(&repair, &json!({"hide": [null], "minimum": true})),
        "{repair}"
    );
    assert!(repair["all"][0].is_array() && !keeps(&repair, &json!({"absent": null})));
}

#[test]
fn every_command_keeps_its_flags() {
    let shared = "-e --output --timeout --memory --color";
    for (command, flags, takes_a_model) in [
        (
            "check",
            "--format --deny-warnings --watch --jobs --stats --engine",
            true,
        ),
        ("observe", "--by", true),
        ("repair", "--check --keep --all --apply --format", true),
        (
            "draw",
            "--projected --observer --leak --check --nodes",
            true,
        ),
        ("transform", "--to --k --keep-events --check", true),
        ("convert", "--to", true),
        ("fmt", "--check", false),
        ("lsp", "--stdio", false),
        ("completions", "--color", false),
    ] {
        let help = Folder::with(&[]).desc(&[command, "--help"]).exits(0).stdout;
        for flag in flags
            .split(' ')
            .chain(shared.split(' ').filter(|_| takes_a_model))
        {
            assert!(
                help.split_whitespace().any(|word| word == flag),
                "{command} {flag}"
            );
        }
    }
}
