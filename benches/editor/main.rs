//! Drives the language server over a pipe, and prints the figures of docs/performance.md.
//!
//! `cargo bench --bench editor [-- WORD…]` runs the cases whose names hold a word, or all. The
//! variable `DESC` names another server to measure.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/server/client.rs"]
mod client;
#[path = "../../tests/server/models.rs"]
mod models;

use std::thread::sleep;
use std::time::{Duration, Instant};

use client::{Client, at, range};
use models::{hard_system, maze};
use serde_json::{Value, json};

const URI: &str = "untitled:bench.des";
/// The lines of [`maze`] that hold its checks, its secret and its first transition.
const CHECKS: usize = 0;
const SECRET: usize = 1;
const FIRST_TRANSITION: usize = 5;

/// Its name, its target, and how to measure it.
type Case = (&'static str, &'static str, fn() -> String);

const CASES: [Case; 8] = [
    ("edit to new verdict, 1,000 lines", "100 ms", || {
        spread(edit_to_verdict("r0"))
    }),
    (
        "the same, where a shortest witness is out of reach",
        "100 ms",
        || spread(edit_to_verdict("all")),
    ),
    (
        "edit to syntax diagnostics, 100,000 lines",
        "500 ms",
        || spread(edit_to_fault()),
    ),
    (
        "edit to diagnostics, loops that give 10,000 transitions",
        "50 ms",
        || spread(edit_in_loops()),
    ),
    ("hover while a hard check runs", "20 ms", || {
        spread(request_under_load("hover"))
    }),
    ("completion while a hard check runs", "20 ms", || {
        spread(request_under_load("completion"))
    }),
    (
        "a cancelled check stops using the processor",
        "100 ms",
        || spread(edit_to_idle()),
    ),
    (
        "memory after 10,000 edits, against after 100",
        "within 20%",
        memory_over_edits,
    ),
];

fn main() {
    let arguments = std::env::args().skip(1);
    let words: Vec<String> = arguments.filter(|it| !it.starts_with('-')).collect();
    println!("| case | target | 95th percentile (median) |\n|---|---|---|");
    for (name, target, measure) in CASES {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            println!("| {name} | {target} | {} |", measure());
        }
    }
}

fn spread(mut times: Vec<Duration>) -> String {
    times.sort_unstable();
    let ms = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1].as_secs_f64() * 1e3;
    format!("{:.1} ms ({:.1} ms)", ms(95), ms(50))
}

fn editor(text: &str) -> Client {
    let program = std::env::var_os("DESC");
    let mut client = program.map_or_else(Client::spawn, |it| Client::spawn_program(&it));
    client.initialize(json!({"capabilities": {"experimental": {"descExtension": true}}}));
    client.open(URI, text);
    client
}

fn set_line(client: &mut Client, version: i32, line: usize, text: &str) {
    let range = range((line, 0), (line, 1000));
    client.unread.clear();
    client.change(URI, version, json!([{"range": range, "text": text}]));
}

/// Names another secret, so that no verdict can be kept, and waits for both verdicts.
fn edit_and_decide(client: &mut Client, version: i32) {
    let secret = format!("secret r{}", version % 300);
    set_line(client, version, SECRET, &secret);
    let status = client.call("desc/status", |status| {
        status["version"] == version && status["state"] != "running"
    });
    assert!(status["state"] == "leak" || status["state"] == "opaque");
}

fn timed(work: impl FnOnce()) -> Duration {
    let started = Instant::now();
    work();
    started.elapsed()
}

fn edit_to_verdict(initial: &str) -> Vec<Duration> {
    let mut client = editor(&maze(1000, initial));
    let edit = |version| timed(|| edit_and_decide(&mut client, version));
    (2..302).map(edit).collect()
}

/// Each typo lands in a sound text whose checks have just begun.
fn edit_to_fault() -> Vec<Duration> {
    let mut client = editor(&maze(100_000, "all"));
    let edit = |client: &mut Client, version: i32, checks: &str| {
        set_line(client, version, CHECKS, checks);
        client.call("textDocument/publishDiagnostics", |published| {
            published["version"] == version
        })
    };
    let typo = |round: i32| {
        edit(&mut client, 2 * round, "check cso; check inso");
        timed(|| {
            let published = edit(&mut client, 2 * round + 1, "check cso; check inso,");
            assert_eq!(published["diagnostics"][0]["severity"], 1);
        })
    };
    (1..=40).map(typo).collect()
}

/// Each edit changes the loops' bounds, so all is expanded and linted anew, while checks run.
fn edit_in_loops() -> Vec<Duration> {
    const FLOOR: &str = "const W = 50; const H = 51
        observable east, west, north, south
        initial cell[1, 1..H]
        for x in 1..W, y in 1..H {
          if x < W { cell[x, y] -east-> cell[x + 1, y]; cell[x + 1, y] -west-> cell[x, y] }
          if y < H { cell[x, y] -south-> cell[x, y + 1]; cell[x, y + 1] -north-> cell[x, y] }
        }
        secret cell[W / 2, H / 2]
        check cso";
    let mut client = editor(FLOOR);
    let edit = |version: i32| {
        sleep(Duration::from_millis(20));
        let (width, height) = (51 + version % 2, 52 - version % 2);
        timed(|| {
            set_line(
                &mut client,
                version,
                0,
                &format!("const W = {width}; const H = {height}"),
            );
            let published = client.call("textDocument/publishDiagnostics", |published| {
                published["version"] == version
            });
            assert_eq!(published["diagnostics"], json!([]));
        })
    };
    (2..102).map(edit).collect()
}

fn request_under_load(method: &str) -> Vec<Duration> {
    let text = hard_system() + "check cso\n";
    let mut client = editor(&text);
    client.status(URI, 1, "running");
    let transitions = text.lines().enumerate();
    let transitions = transitions.filter(|(_, line)| line.contains("->"));
    let request = |(number, line): (usize, &str)| {
        sleep(Duration::from_millis(5));
        let (method, target) = (format!("textDocument/{method}"), line.len() - 1);
        timed(|| {
            assert_ne!(
                client.request(&method, at(URI, number, target)),
                Value::Null
            );
        })
    };
    let times = transitions.take(300).map(request).collect();
    let mut statuses = client.unread.iter().map(|call| &call["params"]["state"]);
    assert!(statuses.all(|state| state.is_null() || state == "running"));
    times
}

/// From the edit that removes a hard check to the last rise in the server's processor time.
fn edit_to_idle() -> Vec<Duration> {
    let mut client = editor(&format!("\n{}", hard_system()));
    let cancel = |round: i32| {
        set_line(&mut client, 2 * round, CHECKS, "check cso");
        let idle = client.usage().0;
        sleep(Duration::from_secs(1));
        let mut used = client.usage().0;
        assert!(used > idle + 100, "the check was not running");
        let (started, mut last_rise) = (Instant::now(), Duration::ZERO);
        set_line(&mut client, 2 * round + 1, CHECKS, "");
        while started.elapsed() < last_rise + Duration::from_millis(300) {
            sleep(Duration::from_millis(2));
            let now = client.usage().0;
            if now > used {
                (used, last_rise) = (now, started.elapsed());
            }
        }
        last_rise
    };
    (1..=20).map(cancel).collect()
}

fn memory_over_edits() -> String {
    let mut client = editor(&maze(1000, "r0"));
    let mut after = |versions: std::ops::Range<i32>| {
        for version in versions {
            edit_and_decide(&mut client, version);
            if version % 10 == 0 {
                client.request("textDocument/hover", at(URI, FIRST_TRANSITION, 0));
            }
        }
        client.usage().1
    };
    let (early, late) = (after(2..102), after(102..10_002));
    let growth = (late / early - 1.0) * 100.0;
    format!("{growth:+.1}%: from {early:.1} to {late:.1} MiB")
}
