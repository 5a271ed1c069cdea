//! Times `desc repair` on grids whose four moves are seen and whose centre is secret. Prints a table
//! for `docs/performance.md`. `DESC` names another binary to time.

use std::error::Error;
use std::fmt::Write;
use std::process::Command;
use std::time::{Duration, Instant};

const RUNS: usize = 5;
const MOVES: [(&str, isize, isize); 4] = [
    ("north", 0, 1),
    ("south", 0, -1),
    ("east", 1, 0),
    ("west", -1, 0),
];

fn grid(side: isize) -> Result<String, Box<dyn Error>> {
    let mut text = String::from("observable north, south, east, west\ninitial c0_0\nmarked c0_0\n");
    for (x, y) in (0..side).flat_map(|x| (0..side).map(move |y| (x, y))) {
        for (event, right, up) in MOVES {
            if (0..side).contains(&(x + right)) && (0..side).contains(&(y + up)) {
                writeln!(text, "c{x}_{y} -{event}-> c{}_{}", x + right, y + up)?;
            }
        }
    }
    writeln!(text, "secret c{0}_{0}\ncheck cso", side / 2)?;
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    let binary = std::env::var("DESC").unwrap_or_else(|_| env!("CARGO_BIN_EXE_desc").into());
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("grid.des");
    println!("| grid | supervisor | nonblocking supervisor | insertion |\n|---|--:|--:|--:|");
    for side in [6, 20, 80, 160] {
        std::fs::write(&file, grid(side)?)?;
        print!("| {side} by {side} |");
        for remedy in [
            &["supervisor"][..],
            &["supervisor", "--nonblocking"],
            &["insertion"],
        ] {
            let mut command = Command::new(&binary);
            command
                .arg("repair")
                .arg(&file)
                .args(["--format", "json", "--timeout", "60", "--with"])
                .args(remedy);
            let mut fastest = Duration::MAX;
            for _ in 0..RUNS {
                let started = Instant::now();
                let status = command.output()?.status;
                fastest = fastest.min(started.elapsed());
                if !status.success() {
                    return Err(format!("{remedy:?} at {side} by {side}: {status}").into());
                }
            }
            print!(" {} ms |", fastest.as_millis());
        }
        println!();
    }
    Ok(())
}
