//! The quick fix that hides events, and the search behind it.

use serde_json::json;

use crate::client::Client;
use crate::models::hard_system;
use crate::{OFFICE, URI, codes, edited, editor};

/// The bell leaks at once. Whether hiding it is enough, no search can tell.
fn endless_repair() -> String {
    let system = hard_system();
    format!("check cso\nobservable bell\nspy -bell-> spy\n{system}")
}

fn searching() -> Client {
    let mut client = editor();
    client.open(URI, &endless_repair());
    client.status(URI, 1, "leak");
    client.wait_until_busy();
    client
}

#[test]
fn hiding_an_event_ends_the_leak() {
    let mut client = editor();
    client.open(URI, OFFICE);
    client.status(URI, 1, "leak");
    let hide = client.action(10, "Hide `");
    assert_eq!(hide["kind"], "quickfix");
    assert_eq!(hide["diagnostics"], client.shown(URI));
    client.replace(URI, 2, &edited(OFFICE, &hide["edit"]["changes"][URI]));
    client.status(URI, 2, "opaque");
    assert!(!codes(&client.shown(URI)).contains(&"leak"));
}

#[test]
fn the_repair_is_of_the_present_text() {
    let mut client = editor();
    let ring =
        |event: &str| format!("check cso\nobservable a, b\ninitial s\ns -{event}-> t\nsecret t\n");
    client.open(URI, "");
    let versions = [
        (ring("a"), 0, "Hide `a`"),
        (ring("b"), 0, "Hide `b`"),
        (format!("// moved down\n{}", ring("b")), 1, "Hide `b`"),
    ];
    for (version, (text, line, title)) in (2..).zip(versions) {
        client.replace(URI, version, &text);
        client.status(URI, version, "leak");
        let hide = client.action(line, "Hide");
        assert_eq!(hide["title"], title);
        let other = format!("untitled:repaired-{version}");
        client.open(&other, &edited(&text, &hide["edit"]["changes"][URI]));
        client.status(&other, 1, "opaque");
    }
}

#[test]
fn the_search_delays_no_diagnostic_and_no_other_fix() {
    let mut client = searching();
    assert_eq!(codes(&client.shown(URI)), ["leak"]);
    let actions = client.actions(0);
    assert_eq!(actions[0]["title"], "Accept the leak with `expect leak`");

    client.replace(URI, 2, &(endless_repair() + "check iso\n"));
    let status = client.status(URI, 2, "leak");
    assert_eq!(status["checks"][1]["verdict"], "leak");
    client.replace(URI, 3, &(endless_repair() + "spy -bel-> spy\n"));
    client.diagnostic(URI, "undeclared-event");
}

#[test]
fn an_edit_cancels_the_search() {
    let mut client = searching();
    let accepted = endless_repair().replace("check cso", "check cso expect leak");
    client.replace(URI, 2, &accepted);
    client.status(URI, 2, "opaque");
    client.wait_until_idle();
}

#[test]
fn stopping_ends_the_search_and_keeps_the_verdict() {
    let mut client = searching();
    client.execute(&json!({"command": "desc.server.stopChecks"}));
    client.wait_until_idle();
    let lenses = client.request("textDocument/codeLens", crate::document(URI));
    assert_eq!(lenses[0]["command"]["title"], "show the leak");
}
