//! Times `desc check` on the systems in this folder, whose automata share hidden events. Each is
//! opaque, and leaks with `FLAW = 1`. Prints a table for `docs/performance.md`. `DESC` names another
//! binary to time.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

const LIMIT_SECONDS: &str = "5";
const RUNS: usize = 3;
const SYSTEMS: [&str; 8] = [
    "cryptographers",
    "coins",
    "philosophers",
    "ring",
    "line",
    "plant",
    "crowd",
    "vote",
];

/// A heading, N, and the verdict that is right.
const COLUMNS: [(&str, u32, &str); 7] = [
    ("opaque, 30", 30, "opaque"),
    ("100", 100, "opaque"),
    ("certified", 100, "opaque"),
    ("1,000", 1000, "opaque"),
    ("certified", 1000, "opaque"),
    ("leak, 30", 30, "leak"),
    ("100", 100, "leak"),
];

/// The fastest of a few runs; a slow one is not repeated.
fn cell(system: &str, (heading, size, right): (&str, u32, &str)) -> Result<String, Box<dyn Error>> {
    let binary = std::env::var("DESC").unwrap_or_else(|_| env!("CARGO_BIN_EXE_desc").into());
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/products/{system}.des"));
    let mut command = Command::new(binary);
    command.arg("check").arg(file).args([
        "--format",
        "json",
        "--timeout",
        LIMIT_SECONDS,
        "--memory",
        "1G",
    ]);
    command.args([
        format!("-DN={size}"),
        format!("-DFLAW={}", u8::from(right == "leak")),
    ]);
    command.args((heading == "certified").then_some("--certify"));
    let (mut fastest, mut note) = (Duration::MAX, "");
    for _ in 0..RUNS {
        let started = Instant::now();
        let output = command.output()?.stdout;
        fastest = fastest.min(started.elapsed());
        let report: Value = serde_json::from_slice(&output)?;
        let check = &report["files"][0]["checks"][0];
        match check["verdict"].as_str() {
            Some("unknown") => return Ok("–".to_owned()),
            Some(verdict) if verdict == right => {}
            _ => return Err(format!("{system} at N = {size} gives {report}").into()),
        }
        if check["witness"]["shortest"] == false {
            note = " †";
        }
        if fastest > Duration::from_secs(1) {
            break;
        }
    }
    Ok(format!("{:.2}{note}", fastest.as_secs_f64()))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| system | {} |",
        COLUMNS.map(|column| column.0).join(" | ")
    );
    println!("|---|{}", "--:|".repeat(COLUMNS.len()));
    for system in SYSTEMS {
        let cells: Result<Vec<String>, _> = COLUMNS
            .into_iter()
            .map(|column| cell(system, column))
            .collect();
        println!("| `{system}` | {} |", cells?.join(" | "));
    }
    Ok(())
}
