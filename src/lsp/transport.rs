//! The main loop, in place of tower-lsp's. That one handles notifications out of order, runs four
//! requests at most, ends on a panic or on invalid JSON, and outlives `exit`.

use std::io::{self, BufReader, Read, Write};
use std::panic::AssertUnwindSafe;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};
use tokio::sync::mpsc;
use tower::Service;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::wire::{Outbox, read_frame};

/// Why the server ended.
#[derive(Debug)]
pub(crate) enum Ending {
    /// The client asked for `shutdown` first.
    Orderly,
    /// The client left, or sent `exit`, without `shutdown`.
    Abandoned,
    /// The input is not the protocol, so that the next message cannot be found.
    Unreadable(io::Error),
}

#[derive(Debug)]
enum Incoming {
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
    Unreadable(io::Error),
    ClientGone,
}

/// Messages that are read ahead of the one in hand.
const READ_AHEAD: usize = 16;
const CLIENT_PROBE_INTERVAL: Duration = Duration::from_secs(1);

pub(super) async fn serve<S: LanguageServer>(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    build: impl FnOnce(Outbox) -> (LspService<S>, ClientSocket),
) -> Ending {
    let (inbox, mut incoming) = mpsc::channel(READ_AHEAD);
    let (for_reader, for_writer) = (inbox.clone(), inbox.clone());
    std::thread::spawn(move || read_all(input, &for_reader));
    let outbox = Outbox::new(output, move || {
        let _ = for_writer.blocking_send(Incoming::ClientGone);
    });
    let (mut service, socket) = build(outbox.clone());
    let (requests, mut responses) = socket.split();
    let to_client = outbox.clone();
    tokio::spawn(requests.for_each(move |request| {
        to_client.send(&request);
        std::future::ready(())
    }));

    let mut ending = Ending::Abandoned;
    while let Some(message) = incoming.recv().await {
        match message {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                match request.method() {
                    "initialize" => watch_client(&request, inbox.clone()),
                    "shutdown" => ending = Ending::Orderly,
                    _ => {}
                }
                dispatch(&mut service, request, &outbox).await;
            }
            Incoming::Response(response) => drop(responses.send(response).await),
            Incoming::Malformed(id, error) => outbox.send(&Response::from_error(id, error)),
            Incoming::Unreadable(error) => {
                ending = Ending::Unreadable(error);
                break;
            }
            Incoming::ClientGone => break,
        }
    }
    outbox.flush();
    ending
}

/// Runs a handler up to its first wait before the next message is looked at. So edits apply in
/// order, and a request sees the text that it was asked about.
async fn dispatch<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
    outbox: &Outbox,
) {
    let (id, outbox) = (request.id().cloned(), outbox.clone());
    let call = AssertUnwindSafe(service.call(request)).catch_unwind();
    let mut reply = Box::pin(call.map(move |outcome| match (outcome, id) {
        (Ok(Ok(Some(response))), _) => outbox.send(&response),
        (Ok(_), Some(id)) => outbox.send(&Response::from_error(id, Error::method_not_found())),
        (Err(_), Some(id)) => outbox.send(&Response::from_error(id, bug())),
        (_, None) => {}
    }));
    if std::future::poll_fn(|context| reply.poll_unpin(context).is_pending().into()).await {
        tokio::spawn(reply);
    }
}

/// The answer to a request whose handler panicked.
pub(super) fn bug() -> Error {
    Error {
        message: "this request failed, which is a bug in desc; the server's log has more".into(),
        ..Error::internal_error()
    }
}

fn read_all(input: impl Read, inbox: &mpsc::Sender<Incoming>) {
    let mut input = BufReader::new(input);
    let last = loop {
        match read_frame(&mut input) {
            Ok(Some(body)) if inbox.blocking_send(decode(&body)).is_ok() => {}
            Ok(_) => break Incoming::ClientGone,
            Err(error) => break Incoming::Unreadable(error),
        }
    };
    let _ = inbox.blocking_send(last);
}

fn decode(body: &[u8]) -> Incoming {
    let parsed = serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let Ok(mut message): Result<Value, _> = parsed else {
        return Incoming::Malformed(Id::Null, Error::parse_error());
    };
    let id: Id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let decoded = match message.as_object_mut() {
        Some(fields) if fields.contains_key("method") => {
            // tower-lsp refuses a `shutdown` with any `params`, and editors send `null` or `{}`.
            if fields["method"] == "shutdown" {
                fields.remove("params");
            }
            if fields["method"] == "initialize" {
                fields.entry("params").and_modify(untyped);
            }
            serde_json::from_value(message).map(Incoming::Request)
        }
        Some(fields) => {
            // Some clients leave out a result that is null.
            if !fields.contains_key("error") {
                fields.entry("result").or_insert(Value::Null);
            }
            serde_json::from_value(message).map(Incoming::Response)
        }
        None => return Incoming::Malformed(id, Error::invalid_request()),
    };
    decoded.unwrap_or(Incoming::Malformed(id, Error::invalid_request()))
}

/// tower-lsp refuses an `initialize` with an enumeration value that it does not know, where the
/// protocol says to ignore the value. So the parameters pass it in a field that it does not read.
fn untyped(params: &mut Value) {
    if params["capabilities"].is_object() {
        *params = json!({"capabilities": {}, "initializationOptions": params});
    }
}

/// An editor's buffer may hold half a UTF-16 pair or a stray byte, which Rust's strings cannot.
/// Dropping that edit would put the two sides out of step for good, so each becomes U+FFFD.
fn without_lone_surrogates(body: &[u8]) -> String {
    let mut json = String::from_utf8_lossy(body).into_owned();
    let unit = |json: &str, at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut at = 0;
    while at < json.len() {
        at += match (unit(&json, at), unit(&json, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                json.replace_range(at..at + 6, "\\ufffd");
                6
            }
            _ if json.as_bytes()[at] == b'\\' => 2,
            _ => 1,
        };
    }
    json
}

/// Ends the server when the client's process does, even if another holds the pipe open.
fn watch_client(initialize: &Request, inbox: mpsc::Sender<Incoming>) {
    let pid = initialize
        .params()
        .and_then(|all| all["initializationOptions"]["processId"].as_u64());
    let pid = pid.and_then(|pid| u32::try_from(pid).ok());
    let (Some(pid), Ok(mut system)) = (pid.map(Pid::from_u32), System::new()) else {
        return;
    };
    let mut is_alive = move || {
        let only = ProcessesToUpdate::Some(&[pid]);
        system.refresh_processes_specifics(only, true, ProcessRefreshKind::nothing());
        let process = system.process(pid);
        process.is_some_and(|process| process.status() != ProcessStatus::Zombie)
    };
    // A client outside our container has an id that means nothing here.
    if !is_alive() {
        return;
    }
    std::thread::spawn(move || {
        while is_alive() {
            std::thread::sleep(CLIENT_PROBE_INTERVAL);
        }
        let _ = inbox.blocking_send(Incoming::ClientGone);
    });
}
