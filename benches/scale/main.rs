//! Times the `desc` binary on files of 100,000 and 1,000,000 transitions, to show that time and
//! memory grow no faster than the input, and that loops cost no more than the lines they stand for.
//!
//! `DESC=path` times another binary than the one that cargo builds.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

const SIZES: [usize; 2] = [100_000, 1_000_000];
const RUNS: usize = 5;
/// GNU time, which reports a process's peak memory. Without it, only times are printed.
const TIMER: &str = "/usr/bin/time";

struct Case {
    name: &'static str,
    command: &'static str,
    /// Writes the transitions of a ring of so many states.
    ring: fn(usize) -> String,
    status: i32,
}

const CASES: [Case; 8] = [
    Case {
        name: "check, plain transitions",
        command: "check",
        ring: |states| written(states, plain),
        status: 0,
    },
    Case {
        name: "check, indexed names written out",
        command: "check",
        ring: |states| written(states, |p, e, q| format!("q[{p}] -e{e}-> q[{q}]\n")),
        status: 0,
    },
    Case {
        name: "check, the same by a loop",
        command: "check",
        ring: looped,
        status: 0,
    },
    Case {
        name: "check, quoted names and comments",
        command: "check",
        ring: |states| {
            written(states, |p, e, q| {
                format!("\"q{p}\" -\"e{e}\"-> \"q{q}\" // größe\n")
            })
        },
        status: 0,
    },
    Case {
        name: "format",
        command: "fmt",
        ring: |states| written(states, plain),
        status: 0,
    },
    Case {
        name: "a syntax error on each line",
        command: "check",
        ring: |states| written(states, |p, e, q| format!("q{p} -> q{q} : e{e}\n")),
        status: 2,
    },
    Case {
        name: "a new undeclared event on each line",
        command: "check",
        ring: |states| written(states, |p, e, q| format!("q{p} -e{e}_{p}-> q{q}\n")),
        status: 2,
    },
    Case {
        name: "a warning on each line",
        command: "check",
        ring: |states| written(states, |p, _, _| plain(p, 0, p)),
        status: 0,
    },
];

fn plain(source: usize, event: usize, target: usize) -> String {
    format!("q{source} -e{event}-> q{target}\n")
}

/// How far round the ring each event leads.
const STRIDES: [usize; 4] = [1, 2, 50, 1000];

/// `line` writes the transition from a source, on an event, to a target.
fn written(states: usize, line: fn(usize, usize, usize) -> String) -> String {
    let moves = (0..states).flat_map(|source| (0..STRIDES.len()).map(move |event| (source, event)));
    moves
        .map(|(source, event)| line(source, event, (source + STRIDES[event]) % states))
        .collect()
}

fn looped(states: usize) -> String {
    let lines = STRIDES.iter().enumerate();
    let body: String = lines
        .map(|(event, stride)| format!("q[i] -e{event}-> q[(i + {stride}) % N]\n"))
        .collect();
    format!("const N = {states}\nfor i in 0..N - 1 {{\n{body}}}\n")
}

/// Nothing is secret: the check is all but free, so what is timed is reading the model.
fn model(case: &Case, transitions: usize) -> String {
    let ring = (case.ring)(transitions / STRIDES.len());
    let initial = if ring.contains("q[") { "q[0]" } else { "q0" };
    format!("events e0, e1, e2, e3\ninitial {initial}\nsecret none\ncheck cso\n{ring}")
}

/// The time of one run, and its peak memory in KiB.
fn run(case: &Case, file: &Path) -> Result<(Duration, Option<u64>), Box<dyn Error>> {
    let desc = env::var_os("DESC").unwrap_or(env!("CARGO_BIN_EXE_desc").into());
    let peak = file.with_extension("peak");
    let has_timer = cfg!(target_os = "linux") && Path::new(TIMER).exists();
    let mut command = Command::new(if has_timer { TIMER.as_ref() } else { &*desc });
    if has_timer {
        command.args(["-qf", "%M", "-o"]).arg(&peak).arg(&desc);
    }
    command
        .arg(case.command)
        .arg(file)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let started = Instant::now();
    let status = command.status()?;
    let elapsed = started.elapsed();
    if status.code() != Some(case.status) {
        return Err(format!("{}: {status}", case.name).into());
    }
    let peak = fs::read_to_string(peak).ok();
    Ok((elapsed, peak.and_then(|peak| peak.trim().parse().ok())))
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scale.des");
    println!("| file | 100,000 transitions | 1,000,000 transitions |\n|---|---|---|");
    for case in &CASES {
        print!("| {} |", case.name);
        for transitions in SIZES {
            let text = model(case, transitions);
            let mut fastest = (Duration::MAX, None);
            for _ in 0..RUNS {
                fs::write(&file, &text)?;
                fastest = fastest.min(run(case, &file)?);
            }
            let memory = fastest.1.map(|peak| format!(", {} MiB", peak >> 10));
            print!(
                " {} ms{} |",
                fastest.0.as_millis(),
                memory.unwrap_or_default()
            );
        }
        println!();
    }
    Ok(fs::remove_file(file)?)
}
