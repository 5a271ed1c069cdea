//! Checks in the background, and what users of other checkers' plug-ins complain of.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::models::{hard_system, maze};
use crate::{OFFICE, URI, capabilities, codes, document, edited, editor, editor_with};

fn verdicts(status: &Value) -> Vec<&str> {
    let checks = status["checks"].as_array().unwrap().iter();
    checks.map(|it| it["verdict"].as_str().unwrap()).collect()
}

fn hints(client: &mut Client) -> Vec<String> {
    let params = json!({"textDocument": {"uri": URI}, "range": range((0, 0), (9999, 0))});
    let hints = client.request("textDocument/inlayHint", params);
    let hints = hints.as_array().unwrap().iter();
    hints
        .map(|it| it["label"].as_str().unwrap().into())
        .collect()
}

fn hover(client: &mut Client, uri: &str, line: usize) -> String {
    let hover = client.request("textDocument/hover", at(uri, line, 0));
    hover.to_string()
}

fn hard() -> String {
    format!("check cso\n{}", hard_system())
}

#[test]
fn a_leak_is_shown_explained_and_goes_after_a_fix() {
    let mut client = editor();
    client.open(URI, OFFICE);
    let status = client.call("desc/status", |it| it["checks"][0]["proved"] == true);
    assert_eq!(status["state"], "leak");
    let expected = json!([
        {"line": 9, "label": "cso", "verdict": "opaque", "expected": true, "proved": true},
        {"line": 10, "label": "inso", "verdict": "leak", "expected": false, "proved": false},
    ]);
    assert_eq!(status["checks"], expected);
    let leak = &client.shown(URI)[0];
    assert_eq!(
        (&leak["code"], &leak["severity"]),
        (&json!("leak"), &json!(1))
    );
    assert_eq!(leak["range"], range((10, 0), (10, 10)));
    assert!(leak["message"].as_str().unwrap().contains("door badge"));
    assert_eq!(
        leak["relatedInformation"][1]["location"]["range"],
        range((7, 7), (7, 12))
    );
    let hover = client.request("textDocument/hover", at(URI, 8, 9));
    let estimate = "`{vault*, store, cellar}` after `door`";
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .contains(estimate)
    );

    let cover = json!([{"range": range((8, 0), (8, 0)), "text": "store -badge-> exit\n"}]);
    client.change(URI, 2, cover);
    client.status(URI, 2, "opaque");
    assert_eq!(client.shown(URI), json!([]));
}

#[test]
fn an_old_opaque_never_stands_for_new_text_and_the_new_run_is_announced() {
    let mut client = editor();
    client.open(URI, &OFFICE.replace("check inso", ""));
    client.status(URI, 1, "opaque");
    client.replace(URI, 2, &hard());
    assert_eq!(hints(&mut client), ["running…"]);
    assert_eq!(verdicts(&client.status(URI, 2, "running")), ["running"]);
}

#[test]
fn nothing_on_an_older_text_follows_something_on_a_newer() {
    let mut client = editor();
    client.open(URI, OFFICE);
    for version in 2..=60 {
        let covered = format!("{OFFICE}store -badge-> exit\n");
        client.replace(
            URI,
            version,
            if version % 2 == 0 { &covered } else { OFFICE },
        );
        if version % 3 == 0 {
            client.request("textDocument/codeLens", document(URI));
        }
    }
    client.status(URI, 60, "opaque");
    let said = client.unread.iter().map(|message| &message["params"]);
    let said: Vec<(i64, &Value)> = said
        .map(|it| (it["version"].as_i64().unwrap(), it))
        .collect();
    assert!(said.is_sorted_by_key(|it| it.0));
    for (version, params) in said {
        let wrong = if version % 2 == 0 { "leak" } else { "opaque" };
        assert_ne!(params["state"], wrong);
    }
}

#[test]
fn old_verdicts_do_not_bury_a_typo_and_return_when_it_is_mended() {
    let mut client = editor();
    client.open(URI, OFFICE);
    client.status(URI, 1, "leak");
    client.replace(URI, 2, &format!("{OFFICE}hall -dor-> hall"));
    assert_eq!(client.status(URI, 2, "error")["checks"], json!([]));
    assert_eq!(codes(&client.shown(URI)), ["undeclared-event"]);
    assert_eq!(hints(&mut client), [""; 0]);

    client.replace(URI, 3, &format!("// only a comment\n\n{OFFICE}"));
    let first = client.call("desc/status", |it| it["version"] == 3);
    assert_eq!(verdicts(&first), ["opaque", "leak"]);
    assert_eq!(client.shown(URI)[0]["range"]["start"]["line"], 12);
}

#[test]
fn a_hard_check_holds_up_no_easy_one_no_request_and_no_save() {
    let mut client = editor();
    let text = format!("{}check   iso\n", hard());
    client.open(URI, &text);
    client.call("desc/status", |it| verdicts(it) == ["running", "opaque"]);
    let asked: Vec<i64> = (0..10)
        .map(|_| client.ask("textDocument/hover", at(URI, 2, 8)))
        .collect();
    for id in asked {
        assert!(client.response(id)["result"].is_object());
    }
    let options = json!({"tabSize": 4, "insertSpaces": true});
    let params = json!({"textDocument": {"uri": URI}, "options": options});
    let edits = client.request("textDocument/formatting", params);
    assert!(edited(&text, &edits).ends_with("check iso\n"));
    assert_eq!(hints(&mut client), ["running…", "✓ opaque"]);
}

#[test]
fn a_leak_does_not_wait_for_its_shortest_witness() {
    let mut client = editor();
    client.open(URI, &maze(1000, "all").replace("secret r0", "secret r2"));
    assert_eq!(verdicts(&client.status(URI, 1, "leak")), ["leak", "leak"]);
    assert!(hover(&mut client, URI, 0).contains("a shorter observation may leak"));
    client.wait_until_busy();
    client.execute(&json!({"command": "desc.server.stopChecks"}));
    client.wait_until_idle();
    assert!(codes(&client.shown(URI)).ends_with(&["leak", "leak"]));
}

#[test]
fn the_setting_of_constants_replaces_a_value_and_says_so() {
    let mut client = editor();
    client.open(
        URI,
        "const N = 2\nevents a; initial p; p -a-> q[1..N]; secret q[1]\ncheck cso",
    );
    client.status(URI, 1, "opaque");
    let mut set = |constants: Value, state: &str| {
        client.unread.clear();
        let settings = json!({"settings": {"desc": {"constants": constants}}});
        client.notify("workspace/didChangeConfiguration", settings);
        client.status(URI, 1, state);
        hints(&mut client)
    };
    assert_eq!(
        set(json!({"N": 1, "Other": 7}), "leak"),
        ["(set to 1)", "✗ leak after a"]
    );
    assert!(matches!(&set(json!({}), "opaque")[..], [only] if only.starts_with("✓ opaque")));
    let settings = json!({"settings": {"constants": {"N": "many"}}});
    client.notify("workspace/didChangeConfiguration", settings);
    let complaint = client.call("window/showMessage", |_| true);
    assert!(
        complaint["message"]
            .as_str()
            .unwrap()
            .contains("desc.constants")
    );
}

#[test]
fn a_leak_of_many_automata_has_its_table_first_and_few_related_places() {
    let mut client = editor();
    let many = "events a, b; for i in 1..20 { automaton A[i] { initial p; p -a-> q; q -b-> r } }";
    client.open(URI, &format!("{many}\nsecret A[9].r; check cso"));
    let leak = client.diagnostic(URI, "leak");
    let second = leak["message"].as_str().unwrap().lines().nth(1).unwrap();
    assert!(second.trim_start().starts_with("seen"), "{leak}");
    assert!((1..=8).contains(&leak["relatedInformation"].as_array().unwrap().len()));
}

#[test]
fn running_is_not_giving_up() {
    let mut client = editor();
    client.open(URI, &hard());
    client.status(URI, 1, "running");
    assert_eq!(client.shown(URI), json!([]));
    let settings = json!({"settings": {"desc": {"timeout": 0.05}}});
    client.notify("workspace/didChangeConfiguration", settings);
    client.status(URI, 1, "unknown");
    let warning = &client.shown(URI)[0];
    assert_eq!(
        (&warning["code"], &warning["severity"]),
        (&json!("unknown"), &json!(2))
    );
    assert!(
        warning["message"]
            .as_str()
            .unwrap()
            .contains("desc.timeout")
    );
    assert_eq!(hints(&mut client), ["? unknown: time limit"]);
}

#[test]
fn settings_are_pulled_and_a_check_that_filled_the_memory_spoils_no_other() {
    let mut capabilities = capabilities();
    capabilities["workspace"] = json!({"configuration": true});
    let mut client = editor_with(capabilities);
    client.configuration = json!({"memory": client.usage().1 + 24.0, "timeout": "soon"});
    let complaint = client.call("window/showMessage", |_| true);
    assert!(
        complaint["message"]
            .as_str()
            .unwrap()
            .contains("desc.timeout")
    );
    client.open(URI, &counter(40));
    client.status(URI, 1, "unknown");
    assert_eq!(hints(&mut client), ["? unknown: memory limit"]);
    client.replace(URI, 2, &counter(11));
    let status = client.call("desc/status", |it| {
        it["version"] == 2 && it["state"] != "running"
    });
    assert_eq!(status["state"], "leak");
}

/// A silent binary counter that shows an event when it overflows: its one leak is a run of
/// 2^bits steps, which must be kept in memory.
fn counter(bits: usize) -> String {
    let carries = |from: usize| {
        (from..bits)
            .map(|bit| format!("carry{bit}, "))
            .collect::<String>()
    };
    let mut text = format!("events {}full\n", carries(0));
    text += &format!("unobservable {}\n", carries(0).trim_end_matches(", "));
    for bit in 0..bits {
        let clears = carries(bit + 1);
        text += &format!(
            "automaton B{bit} {{ initial off; off -carry{bit}-> on; on -{clears}full-> off }}\n"
        );
    }
    text + "automaton Lamp { initial dark; dark -full-> lit; secret lit }\n\
            nonsecret dark\ncheck cso\n"
}

#[test]
fn stop_stops_and_run_starts_again() {
    let mut client = editor();
    client.open(URI, &hard());
    client.status(URI, 1, "running");
    client.execute(&json!({"command": "desc.server.stopChecks"}));
    assert_eq!(verdicts(&client.status(URI, 1, "stopped")), ["stopped"]);
    client.wait_until_idle();
    client.replace(URI, 2, &format!("{}// still stopped", hard()));
    client.status(URI, 2, "stopped");
    let lenses = client.request("textDocument/codeLens", document(URI));
    assert_eq!(lenses[0]["command"]["command"], "desc.server.runChecks");
    client.execute(&lenses[0]["command"]);
    client.status(URI, 2, "running");
}

#[test]
fn an_edit_a_typo_and_closing_each_cancel_the_check() {
    let mut client = editor();
    client.open(URI, &hard());
    for (version, text, state) in [(2, OFFICE, "leak"), (4, "check", "error")] {
        client.status(URI, version - 1, "running");
        client.replace(URI, version, text);
        client.status(URI, version, state);
        client.wait_until_idle();
        client.replace(URI, version + 1, &hard());
    }
    client.status(URI, 5, "running");
    client.notify("textDocument/didClose", document(URI));
    client.status(URI, 5, "none");
    assert_eq!(client.shown(URI), json!([]));
    client.wait_until_idle();
}

#[test]
fn a_long_check_shows_progress_that_can_be_cancelled() {
    let mut capabilities = capabilities();
    capabilities["window"] = json!({"workDoneProgress": true});
    let mut client = editor_with(capabilities);
    client.open(URI, &hard());
    let token = client.call("window/workDoneProgress/create", |_| true)["token"].take();
    let begun = client.call("$/progress", |it| it["token"] == token);
    assert_eq!(begun["value"]["kind"], "begin");
    assert_eq!(begun["value"]["message"], "cso (0 of 1 done)");
    client.notify("window/workDoneProgress/cancel", json!({"token": token}));
    client.call("$/progress", |it| it["value"]["kind"] == "end");
    client.status(URI, 1, "stopped");
}

#[test]
fn memory_does_not_grow_with_edits() {
    let mut client = editor();
    // Keeping each of these texts would take 40 MiB.
    let padding = format!("// {}\n", "x".repeat(200 << 10));
    client.open(URI, &format!("\n{OFFICE}{padding}"));
    let mut after = |versions: std::ops::Range<i32>| {
        for version in versions {
            let text = format!("exit -door-> room{version}");
            client.change(
                URI,
                version,
                json!([{"range": range((0, 0), (0, 99)), "text": text}]),
            );
            client.status(URI, version, "leak");
        }
        client.usage().1
    };
    let (early, late) = (after(2..30), after(30..230));
    assert!(late < early + 15.0, "from {early} to {late} MiB");
}

#[test]
fn the_editor_and_the_command_agree_on_every_sample() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/samples");
    let mut command = Command::new(env!("CARGO_BIN_EXE_desc"));
    let output = command
        .args(["check", "--format", "json", samples])
        .output()
        .unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let (mut client, mut leaks) = (editor(), 0);
    for file in report["files"].as_array().unwrap() {
        let path = file["path"].as_str().unwrap();
        let (uri, text) = (
            crate::uri_of(path.as_ref()),
            std::fs::read_to_string(path).unwrap(),
        );
        client.open(&uri, &text);
        let status = client.call("desc/status", |it| {
            it["uri"] == uri && it["state"] != "running"
        });
        assert_eq!(verdicts(&status), verdicts(file), "{path}");
        for check in file["checks"].as_array().unwrap() {
            let Some(seen) = check["witness"]["observation"].as_array() else {
                continue;
            };
            let seen: Vec<&str> = seen.iter().map(|it| it.as_str().unwrap()).collect();
            let line = check["line"].as_u64().unwrap() as usize - 1;
            let start = seen[..seen.len().min(4)].join(" ");
            // A longer witness may come first.
            while !hover(&mut client, &uri, line).contains(&start) {
                client.call("desc/status", |it| it["uri"] == uri);
            }
            leaks += 1;
        }
    }
    assert!(leaks > 5);
}
