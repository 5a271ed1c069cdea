//! The transport, and the traps of tower-lsp.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::models::hard_system;
use crate::{OFFICE, URI, capabilities, document, editor, editor_with};

fn busy(mut client: Client) -> Client {
    client.open(URI, &(hard_system() + "check cso\n"));
    client.status(URI, 1, "running");
    client
}

#[test]
fn shutdown_and_exit_do_not_wait_for_a_check_or_for_the_input_to_close() {
    for params in [Value::Null, json!({})] {
        let mut client = busy(editor());
        assert_eq!(client.request("shutdown", params), Value::Null);
        let late = client.ask("textDocument/hover", at(URI, 0, 0));
        assert_eq!(client.response(late)["error"]["code"], -32600);
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_code(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut client = busy(editor());
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn the_checker_does_not_outlive_a_closed_pipe() {
    let mut client = busy(editor());
    client.input = None;
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn the_checker_does_not_outlive_the_editors_process() {
    let mut stand_in = Command::new(env!("CARGO_BIN_EXE_desc"));
    let mut stand_in = stand_in.arg("lsp").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::spawn();
    client.initialize(json!({"capabilities": capabilities(), "processId": stand_in.id()}));
    let mut client = busy(client);
    stand_in.kill().unwrap();
    stand_in.wait().unwrap();
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::spawn();
    let early = client.ask("textDocument/hover", at(URI, 0, 0));
    assert_eq!(client.response(early)["error"]["code"], -32002);
    client.initialize(json!({"capabilities": capabilities()}));
    for (body, code) in [
        ("{oops", -32700),
        ("[1]", -32600),
        (r#"{"method": 3}"#, -32600),
    ] {
        client.send_raw(body.as_bytes());
        assert_eq!(
            client.wait(|it| it["error"].is_object())["error"]["code"],
            code
        );
    }
    for (method, code) in [
        ("no/such", -32601),
        ("$/such", -32601),
        ("textDocument/hover", -32602),
    ] {
        let id = client.ask(method, json!({}));
        assert_eq!(client.response(id)["error"]["code"], code);
    }
    client.notify("textDocument/didChange", json!({"nonsense": true}));
    client.replace("untitled:never-opened", 2, "");
    assert_eq!(
        client.request("textDocument/hover", at(URI, 0, 0)),
        Value::Null
    );
    client.open(URI, OFFICE);
    client.status(URI, 1, "leak");
}

#[test]
fn input_that_is_not_the_protocol_ends_it_with_an_error() {
    let mut client = Client::spawn();
    client
        .input
        .as_mut()
        .unwrap()
        .write_all(b"check cso\n")
        .unwrap();
    assert_eq!(client.exit_code(), Some(2));
}

#[test]
fn half_a_surrogate_pair_loses_no_edit() {
    let mut client = editor();
    client.open(URI, "");
    let change = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
        "textDocument": {"uri": URI, "version": 2},
        "contentChanges": [{"text": format!("// HALF\n{OFFICE}")}],
    }});
    client.send_raw(change.to_string().replace("HALF", r"\ud83d").as_bytes());
    client.status(URI, 2, "leak");
}

#[test]
fn a_burst_of_edits_applies_in_order_and_each_request_sees_its_own_text() {
    let mut client = editor();
    client.open(URI, "events e");
    let mut asked = Vec::new();
    for n in 0..30 {
        let end = range((0, 8 + n), (0, 8 + n));
        client.change(
            URI,
            n as i32 + 2,
            json!([{"range": end, "text": (n % 10).to_string()}]),
        );
        asked.push(client.ask("textDocument/documentSymbol", document(URI)));
    }
    let whole = format!("e{}", "0123456789".repeat(3));
    for (n, id) in asked.into_iter().enumerate() {
        assert_eq!(client.response(id)["result"][0]["name"], whole[..n + 2]);
    }
}

#[test]
fn spellings_of_a_uri_are_one_document() {
    let mut client = editor();
    let (opened, respelt) = (
        "file:///c%3A/my%20models/a.des",
        "file:///C:/my%20models/%61.des",
    );
    client.open(opened, "");
    client.replace(respelt, 2, OFFICE);
    client.status(opened, 2, "leak");
    assert!(
        client
            .request("textDocument/hover", at(respelt, 8, 8))
            .is_object()
    );
}

#[test]
fn positions_are_utf16_unless_negotiated() {
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 17),
        (json!(["utf-8", "utf-16"]), "utf-8", 20),
        (json!(["ebcdic", "utf-32"]), "utf-32", 16),
    ] {
        let mut client = Client::spawn();
        let asked = json!({"capabilities": {"general": {"positionEncodings": offered}}});
        assert_eq!(client.initialize(asked)["positionEncoding"], chosen);
        client.open(URI, "events a\rinitial s\r\n\"é😀\" -a-> s; s -a-> s");
        let event = range((2, column), (2, column + 1));
        client.change(URI, 2, json!([{"range": event, "text": "b"}]));
        let fault = client.diagnostic(URI, "undeclared-event");
        assert_eq!(fault["range"], event);
    }
}

#[test]
fn initialize_ignores_enumeration_values_that_it_does_not_know() {
    let mut client = Client::spawn();
    let formats = json!(["asciidoc", "markdown", "plaintext"]);
    let capabilities = json!({
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "shrug"}},
        "textDocument": {
            "hover": {"contentFormat": formats},
            "completion": {"completionItem": {"documentationFormat": formats}},
            "foldingRange": {"foldingRangeKind": {"valueSet": ["chapter"]}},
        },
    });
    let offered = client.initialize(json!({"capabilities": capabilities, "trace": "compact"}));
    assert_eq!(offered["positionEncoding"], "utf-8");
    client.notify("$/setTrace", json!({"value": "compact"}));
    client.open(URI, "events a");
    let hover = client.request("textDocument/hover", at(URI, 0, 7));
    assert_eq!(hover["contents"]["kind"], "markdown");
}

#[test]
fn a_plain_client_gets_nothing_that_it_did_not_ask_for() {
    let mut client = editor_with(json!({}));
    client.open(URI, OFFICE);
    assert_eq!(
        client.diagnostic(URI, "leak")["relatedInformation"],
        Value::Null
    );
    let hover = client.request("textDocument/hover", at(URI, 10, 1));
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert!(!hover["contents"]["value"].as_str().unwrap().contains("```"));
    assert!(
        !client
            .request("textDocument/completion", at(URI, 11, 0))
            .to_string()
            .contains('$')
    );
    let mut methods = client.unread.iter().map(|message| &message["method"]);
    assert!(methods.all(|method| method == "textDocument/publishDiagnostics"));
}
