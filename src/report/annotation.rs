//! An item as CI services want it: a place, a level and a message.

use std::path::Path;

use super::reporter::Item;
use super::words::printable;
use super::{Standing, blamed, text};
use crate::compile::{Compilation, Label, Location, Position, Severity, SourceKind, Sources};

pub(super) struct Annotation<'a> {
    pub(super) severity: Severity,
    pub(super) code: &'static str,
    pub(super) title: &'a str,
    /// Lines that follow the title.
    pub(super) details: Vec<String>,
    pub(super) location: Location,
    pub(super) related: Vec<Label>,
}

impl<'a> Annotation<'a> {
    /// `None` for what needs nobody's attention.
    pub(super) fn of(compilation: &Compilation, item: &'a Item) -> Option<Self> {
        match item {
            Item::Observed(..) => None,
            Item::Fault(fault) => Some(Self {
                severity: fault.severity,
                code: fault.code,
                title: &fault.message,
                details: (fault.hints.iter())
                    .map(|hint| format!("help: {}", printable(&hint.message)))
                    .collect(),
                location: fault.location,
                related: fault.labels.clone(),
            }),
            Item::Checked(checked) => {
                let explanation = checked.explanation.as_ref()?;
                let mut details = vec![explanation.finding.clone()];
                if !explanation.run.is_empty() {
                    details.push(format!("run: {}", explanation.run.join(" ")));
                }
                details.extend(explanation.notes.iter().cloned());
                details.extend(text::help(&checked.outcome.verdict, checked.standing));
                Some(Self {
                    severity: match checked.standing {
                        Standing::Opaque | Standing::ExpectedLeak => return None,
                        Standing::Leak | Standing::MissingLeak => Severity::Error,
                        Standing::Unknown => Severity::Warning,
                    },
                    code: checked.standing.code(),
                    title: &explanation.headline,
                    details,
                    location: compilation.map.checks[checked.index].statement,
                    related: blamed(compilation, checked.index, &checked.outcome.verdict),
                })
            }
        }
    }
}

/// The file of a location, with its start and end there. A `-e` is in no file, so it stands for
/// the checked file as a whole.
pub(super) fn in_a_file(sources: &Sources, location: Location) -> (&Path, Option<[Position; 2]>) {
    let source = &sources[location.file];
    if source.kind == SourceKind::Extra {
        return (&sources.root().path, None);
    }
    let ends = [location.span.start, location.span.end];
    (&source.path, Some(ends.map(|at| source.position(at))))
}

/// A path with `/` between its parts, on every system.
pub(super) fn with_slashes(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
    path.replace(std::path::MAIN_SEPARATOR, "/")
}
