//! A module uses only those below it.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::{Path, PathBuf};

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

/// Test code may go upward, to write its models as text.
fn sources(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().unwrap() == "tests" {
        return Vec::new();
    }
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// What follows each path to the crate's root, in a file that is `depth` modules below it.
fn roots_used(text: &str, depth: usize) -> Vec<&str> {
    let (code, up) = (
        text.lines()
            .filter(|line| !line.trim_start().starts_with("//")),
        "super::".repeat(depth),
    );
    let rests = code.flat_map(|line| line.split("crate::").skip(1).chain(line.split(&up).skip(1)));
    rests
        .map(|rest| {
            rest.split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
                .unwrap()
        })
        .collect()
}

/// A group such as `crate::{a, b}` and the library's own exports name no layer, and fail too.
fn violations<'t>(layer: &str, text: &'t str, depth: usize) -> Vec<&'t str> {
    let allowed = &LAYERS[..=LAYERS.iter().position(|&other| other == layer).unwrap()];
    let mut used = roots_used(text, depth);
    used.retain(|root| !allowed.contains(root));
    used
}

#[test]
fn no_module_uses_one_above_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut seen = Vec::new();
    for file in sources(&source) {
        let inner = file.strip_prefix(&source).unwrap();
        let parts = inner.iter().count();
        if parts == 1 || file.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let layer = inner.iter().next().unwrap().to_str().unwrap().to_owned();
        assert!(
            LAYERS.contains(&&*layer),
            "`{layer}` has no place in LAYERS"
        );
        let (text, depth) = (
            fs::read_to_string(&file).unwrap(),
            parts - usize::from(file.ends_with("mod.rs")),
        );
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        assert_eq!(
            violations(&layer, product, depth),
            [""; 0],
            "in {}",
            inner.display()
        );
        seen.push(layer);
    }
    assert!(LAYERS.iter().all(|&layer| seen.contains(&layer.to_owned())));
}

#[test]
fn each_way_up_is_noticed() {
    let text = "use crate::automata::Nfa;\nuse crate::report::text;\nuse super::super::cli;\nuse crate::{ide};";
    assert_eq!(violations("engine", text, 2), ["report", "cli", ""]);
}
