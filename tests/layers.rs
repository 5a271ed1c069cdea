//! A module uses only those below it, `proof` uses no search, and no files use each other in a circle.
#![allow(clippy::unwrap_used)]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the bottom up.
const LAYERS: [&str; 14] = [
    "automata",
    "model",
    "proof",
    "transform",
    "engine",
    "remedy",
    "syntax",
    "formats",
    "compile",
    "report",
    "api",
    "ide",
    "lsp",
    "cli",
];

/// What the checker of proofs must not lean on.
const SEARCHES: [&str; 2] = ["automata::inclusion", "automata::reduce"];

/// The tokens of each module, by its path below the crate's root.
struct Source(BTreeMap<String, Vec<String>>);

fn tokens(text: &str) -> Vec<String> {
    // Test code may go upward, to write its models as text.
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = product
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let spaced = code
        .flat_map(|line| line.chars().chain([' ']))
        .map(|c| match c {
            _ if c.is_alphanumeric() || c == '_' || c == ':' => c.to_string(),
            _ => format!(" {c} "),
        });
    let spaced = format!("; ; {}", spaced.collect::<String>().replace("::", " :: "));
    spaced.split_whitespace().map(str::to_owned).collect()
}

fn join(module: &str, name: &str) -> String {
    [module, name]
        .join("::")
        .trim_start_matches("::")
        .to_owned()
}

/// The paths that the tokens start with, with groups spelt out, each with the name that it binds.
fn paths<'t>(tokens: &mut &'t [String], mut path: Vec<&'t str>) -> Vec<(Vec<&'t str>, &'t str)> {
    let mut all = Vec::new();
    match *tokens {
        [open, ..] if open == "{" => {
            while tokens[0] != "}" && tokens[1] != "}" {
                *tokens = &tokens[1..];
                all.extend(paths(tokens, path.clone()));
            }
            *tokens = &tokens[1 + usize::from(tokens[0] != "}")..];
        }
        [name, next, rest @ ..] => {
            path.push(name);
            if next == "::" {
                *tokens = rest;
                return paths(tokens, path);
            }
            *tokens = &tokens[if next == "as" { 3 } else { 1 }..];
            all.push((path, if next == "as" { &rest[0] } else { name }.as_str()));
        }
        _ => {}
    }
    all
}

impl Source {
    fn read(&mut self, path: &Path, module: &str) {
        for path in fs::read_dir(path)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let module = match path.file_stem().unwrap().to_str().unwrap() {
                "tests" | "main" | "fuzzing" | "snapshots" => continue,
                "mod" | "lib" => module.to_owned(),
                name => join(module, name),
            };
            if path.is_dir() {
                self.read(&path, &module);
            } else if path.extension().is_some_and(|it| it == "rs") {
                self.0
                    .insert(module, tokens(&fs::read_to_string(path).unwrap()));
            }
        }
    }

    /// Each path into the crate, the name that it binds, and whether it is exported.
    fn paths_in(&self, module: &str) -> Vec<(Vec<&str>, &str, bool)> {
        let (tokens, mut found) = (&self.0[module], Vec::new());
        for at in 2..tokens.len().saturating_sub(1) {
            let is_root = ["crate", "super"].contains(&&*tokens[at])
                || self.0.contains_key(&join(module, &tokens[at]));
            if is_root && tokens[at + 1] == "::" && tokens[at - 1] != "::" {
                let is_export = tokens[at - 1] == "use" && [")", "pub"].contains(&&*tokens[at - 2]);
                found.extend(
                    paths(&mut &tokens[at..], Vec::new())
                        .into_iter()
                        .map(|(path, name)| (path, name, is_export)),
                );
            }
        }
        found
    }

    /// The module that defines what a path names, whoever hands it on.
    fn home(&self, module: &str, path: &[&str]) -> String {
        match *path {
            [] | ["self"] => module.to_owned(),
            ["crate", ..] => self.home("", &path[1..]),
            ["super", ..] => self.home(module.rsplit_once("::").map_or("", |it| it.0), &path[1..]),
            [name, ..] => {
                let child = join(module, name);
                let is_handed_on = self.0[module]
                    .windows(3)
                    .any(|it| it[2] == "use" && (it[1] == ")" || it[1] == "pub"));
                let paths = if is_handed_on {
                    self.paths_in(module)
                } else {
                    Vec::new()
                };
                match paths.iter().find(|it| it.1 == name && it.2) {
                    Some((exported, ..)) if path.len() == 1 || !self.0.contains_key(&child) => {
                        match exported[..] {
                            [first, _] if first == name => child,
                            _ => self.home(module, exported),
                        }
                    }
                    _ if self.0.contains_key(&child) => self.home(&child, &path[1..]),
                    _ => module.to_owned(),
                }
            }
        }
    }

    /// To hand a name on is no use of it, unless the file says it again.
    fn uses(&self) -> BTreeMap<&str, BTreeSet<String>> {
        let of = |module: &str| {
            let is_said_again = |name: &str| {
                self.0[module]
                    .windows(2)
                    .filter(|it| it[1] == name && it[0] != "mod")
                    .count()
                    > 1
            };
            let used = self
                .paths_in(module)
                .into_iter()
                .filter(|it| !it.2 || (is_said_again(it.1) && it.0[0] != it.1));
            used.map(|it| self.home(module, &it.0))
                .filter(|home| home != module)
                .collect()
        };
        self.0
            .keys()
            .map(|module| (module.as_str(), of(module)))
            .collect()
    }

    fn faults(&self) -> Vec<String> {
        let height = |module: &str| {
            LAYERS
                .iter()
                .position(|&layer| module.split("::").next() == Some(layer))
        };
        let (uses, mut faults) = (self.uses(), Vec::new());
        for (module, used) in uses.iter().filter(|it| !it.0.is_empty()) {
            assert!(
                height(module).is_some(),
                "`{module}` has no place in LAYERS"
            );
            for other in used {
                let is_search =
                    module.starts_with("proof") && SEARCHES.iter().any(|it| other.starts_with(it));
                if is_search || height(other).is_none_or(|it| Some(it) > height(module)) {
                    faults.push(format!("{module} may not use {other}"));
                }
                let (mut reached, mut pending) = (BTreeSet::new(), vec![other.as_str()]);
                while let Some(next) = pending.pop().filter(|_| height(other) == height(module)) {
                    pending.extend(
                        uses[next]
                            .iter()
                            .map(String::as_str)
                            .filter(|&it| reached.insert(it)),
                    );
                }
                if reached.contains(module) {
                    faults.push(format!("{module} uses {other} in a circle"));
                }
            }
        }
        faults
    }
}

#[test]
fn every_use_goes_downward() {
    let mut source = Source(BTreeMap::new());
    source.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "");
    assert!(LAYERS.iter().all(|&layer| source.0.contains_key(layer)));
    let faults = source.faults();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_kind_of_fault_is_noticed() {
    let files = [
        ("", ""),
        ("automata", "pub(crate) use reduce::{quotient as merge};"),
        ("automata::reduce", ""),
        ("proof", "use crate::automata::{merge, Nfa};"),
        ("engine", "pub(crate) use a::A; pub(crate) use b::B;"),
        ("engine::a", "use super::B; fn f() { crate::cli::run() }"),
        ("engine::b", "use super::{a::{A}, };"),
        ("cli", ""),
    ];
    let source = Source(
        files
            .map(|(module, text)| (module.to_owned(), tokens(text)))
            .into(),
    );
    assert_eq!(
        source.faults(),
        [
            "engine::a may not use cli",
            "engine::a uses engine::b in a circle",
            "engine::b uses engine::a in a circle",
            "proof may not use automata::reduce",
        ]
    );
}
