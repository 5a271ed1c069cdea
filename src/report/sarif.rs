//! `--format sarif`: SARIF 2.1.0, with a leak's run as a code flow.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::annotation::{Annotation, in_a_file, with_slashes};
use super::reporter::{Item, Reporter, Tally, Unread, severity_word};
use super::words::printable;
use super::{Standing, run_places};
use crate::compile::{Compilation, Label, Location, Sources};
use crate::model::Verdict;

const MOST_FLOW_STEPS: usize = 100;

#[derive(Debug, Default)]
pub(crate) struct Sarif {
    rules: BTreeSet<&'static str>,
    results: Vec<Value>,
}

impl Reporter for Sarif {
    fn item(&mut self, _: &mut dyn Write, compilation: &Compilation, item: Item) -> io::Result<()> {
        let Some(annotation) = Annotation::of(compilation, &item) else {
            return Ok(());
        };
        let sources = &compilation.sources;
        let lines = [&[annotation.title.to_owned()], &annotation.details[..]].concat();
        let mut result = json!({
            "ruleId": annotation.code,
            "level": severity_word(annotation.severity),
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
    let description = match code {
        _ if code == Standing::Leak.code() => "An intruder can learn a secret".into(),
        _ if code == Standing::MissingLeak.code() => "An expected leak is missing".into(),
        _ if code == Standing::Unknown.code() => "A limit ended a check".into(),
        _ => format!("A fault in the model: {}", code.replace('-', " ")),
    };
    json!({"id": code, "shortDescription": {"text": description}})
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
