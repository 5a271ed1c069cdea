//! `--format sarif`: SARIF 2.1.0, with a leak's run as a code flow.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::Standing;
use super::annotation::{CAVEAT_CODE, Level, Written, in_a_file, with_slashes};
use super::blame::run_places;
use super::reporter::{Item, Reporter, Tally, Unread};
use super::words::printable;
use crate::compile::{Compilation, Label, Location, Sources};
use crate::model::Verdict;

const MOST_FLOW_STEPS: usize = 100;

#[derive(Debug, Default)]
pub(crate) struct Sarif {
    rules: BTreeSet<&'static str>,
    results: Vec<Value>,
    written: Written,
}

impl Reporter for Sarif {
    fn item(&mut self, _: &mut dyn Write, compilation: &Compilation, item: Item) -> io::Result<()> {
        let Some(annotation) = self.written.next(compilation, &item) else {
            return Ok(());
        };
        let sources = &compilation.sources;
        let lines = [&[annotation.title.to_owned()], &annotation.details[..]].concat();
        let mut result = json!({
            "ruleId": annotation.code,
            "level": match annotation.level {
                Level::Error => "error",
                Level::Warning => "warning",
                Level::Note => "note",
            },
            "message": message(&lines),
            "locations": [location(sources, annotation.location)],
        });
        let related = annotation.related.iter().enumerate().map(|(id, label)| {
            let mut related = labelled(sources, label);
            related["id"] = id.into();
            related
        });
        result["relatedLocations"] = related.collect();
        if let Item::Checked(checked) = &item
            && let Verdict::Leak(witness) = &checked.outcome.verdict
        {
            let steps = run_places(compilation, witness, MOST_FLOW_STEPS);
            let step = |label: &Label| json!({"location": labelled(sources, label)});
            let steps: Vec<Value> = steps.iter().map(step).collect();
            if !steps.is_empty() {
                result["codeFlows"] = json!([{"threadFlows": [{"locations": steps}]}]);
            }
        }
        self.rules.insert(annotation.code);
        self.results.push(result);
        Ok(())
    }

    fn unread(&mut self, _: &mut dyn Write, path: &Path, fault: &Unread) -> io::Result<()> {
        self.rules.insert(fault.code);
        self.results.push(json!({
            "ruleId": fault.code,
            "level": "error",
            "message": message(std::slice::from_ref(&fault.message)),
            "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri(path)}}}],
        }));
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Tally) -> io::Result<()> {
        let rules: Vec<Value> = self.rules.iter().map(|code| rule(code)).collect();
        let log = json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {
                    "name": "desc",
                    "version": env!("CARGO_PKG_VERSION"),
                    "rules": rules,
                }},
                "columnKind": "unicodeCodePoints",
                "results": self.results,
            }],
        });
        serde_json::to_writer_pretty(&mut *out, &log)?;
        writeln!(out)
    }
}

fn rule(code: &str) -> Value {
    let fault = format!("A fault in the model: {}", code.replace('-', " "));
    let [short, full, help] = match code {
        _ if code == Standing::Leak.code() => [
            "An intruder can learn a secret",
            "Some observation is shown by a secret run, and by no run that could cover for it.",
            "`desc repair` looks for events to hide; `expect leak` on the check accepts the leak.",
        ],
        _ if code == Standing::MissingLeak.code() => [
            "An expected leak is missing",
            "The check says `expect leak`, but the system is opaque.",
            "If the leak was meant to go, remove `expect leak`.",
        ],
        _ if code == Standing::Unknown.code() => [
            "A limit ended a check",
            "The check ran out of time or memory, so the system may or may not be opaque.",
            "Allow more with `--timeout SECONDS` or `--memory SIZE`.",
        ],
        CAVEAT_CODE => [
            "An intruder can learn that a secret state was visited",
            "The check holds, as the intruder is sure of no one moment. It can still be sure of a visit.",
            "If the visit itself is the secret, use `check strong inso`.",
        ],
        _ => [
            &fault,
            "An error keeps the model from being checked. A warning means that it may not say what was meant.",
            "The result's message names the cause, and its `help` lines what to change.",
        ],
    };
    json!({
        "id": code,
        "shortDescription": {"text": short},
        "fullDescription": {"text": full},
        "help": {"text": help},
    })
}

/// In SARIF, braces would make a placeholder and brackets a link.
fn message(lines: &[String]) -> Value {
    let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
    let text = lines.join("\n").replace('{', "{{").replace('}', "}}");
    json!({"text": text.replace('[', "\\[").replace(']', "\\]")})
}

fn location(sources: &Sources, location: Location) -> Value {
    let (path, range) = in_a_file(sources, location);
    let mut physical = json!({"artifactLocation": {"uri": uri(path)}});
    if let Some([start, end]) = range {
        physical["region"] = json!({
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        });
    }
    json!({"physicalLocation": physical})
}

fn labelled(sources: &Sources, label: &Label) -> Value {
    let mut labelled = location(sources, label.location);
    labelled["message"] = message(std::slice::from_ref(&label.message));
    labelled
}

fn uri(path: &Path) -> String {
    let encode = |byte: u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        b':' if path.is_absolute() => ":".into(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = with_slashes(path).bytes().map(encode).collect();
    match path.is_absolute() {
        true => format!("file:///{}", encoded.trim_start_matches('/')),
        false => encoded,
    }
}
