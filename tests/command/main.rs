//! The `desc` binary as a user meets it: `check`, `observe` and `repair`.
#![allow(clippy::unwrap_used)]

mod check;
mod ci;
mod compatibility;
mod explanations;
mod files;
mod limits;
mod observe;
mod products;
mod proofs;
mod remedies;
mod repair;
mod samples;
mod trust;
mod watch;

use std::fs;
use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

const OFFICE: &str = "\
observable door, badge
unobservable stairs
initial hall
hall   -door->   vault, store
store  -stairs-> cellar
cellar -door->   hall
vault  -door->   hall
vault  -badge->  exit
secret vault
";

/// Counters of prime lengths, all secret but one state each: the shortest leak is as long as
/// the product of the primes, and no search gets there quickly.
fn endless() -> String {
    let mut text = String::from("events a, b\n");
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    for prime in primes {
        text += &format!("initial p{prime}_0\nsecret p{prime}_{}\n", prime - 1);
        for at in 0..prime {
            text += &format!("p{prime}_{at} -a, b-> p{prime}_{}\n", (at + 1) % prime);
        }
    }
    text
}

/// A folder to run `desc` in.
struct Folder(tempfile::TempDir);

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_desc"));
        command.args(arguments).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    fn desc(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    fn piped(&self, input: &str, arguments: &[&str]) -> Ran {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_bytes()).unwrap();
        file.rewind().unwrap();
        Ran::of(self.command(arguments).stdin(file))
    }
}

/// Runs `desc COMMAND model.des MORE…` on a text.
fn on_model(command: &str, model: &str, more: &[&str]) -> Ran {
    Folder::with(&[("model.des", model)]).desc(&[&[command, "model.des"], more].concat())
}

impl Ran {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// On either stream.
    #[track_caller]
    fn says(self, text: &str) -> Self {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(all.contains(text), "no `{text}` in:\n{all}");
        self
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
