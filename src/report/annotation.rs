//! An item as CI services want it: a place, a level and a message.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;

use super::blame::culprits;
use super::reporter::Item;
use super::words::printable;
use super::{Standing, text};
use crate::compile::{Compilation, Label, Location, Position, Severity, SourceKind, Sources};
use crate::syntax::Span;

pub(super) const CAVEAT_CODE: &str = "strong-leak";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Error,
    Warning,
    Note,
}

pub(super) struct Annotation<'a> {
    pub(super) level: Level,
    pub(super) code: &'static str,
    pub(super) title: &'a str,
    /// Lines that follow the title.
    pub(super) details: Vec<String>,
    pub(super) location: Location,
    pub(super) related: Vec<Label>,
}

impl<'a> Annotation<'a> {
    /// `None` for what needs nobody's attention.
    fn of(compilation: &Compilation, item: &'a Item) -> Option<Self> {
        match item {
            Item::Observed(..) => None,
            Item::Fault(fault) => Some(Self {
                level: match fault.severity {
                    Severity::Error => Level::Error,
                    Severity::Warning => Level::Warning,
                },
                code: fault.code,
                title: &fault.message,
                details: (fault.hints.iter())
                    .map(|hint| format!("help: {}", printable(&hint.message)))
                    .collect(),
                location: fault.location,
                related: fault.labels.clone(),
            }),
            Item::Checked(checked) if checked.standing == Standing::Opaque => Some(Self {
                level: Level::Note,
                code: CAVEAT_CODE,
                title: checked.caveat.as_ref()?,
                details: Vec::new(),
                location: compilation.map.checks[checked.index].statement,
                related: Vec::new(),
            }),
            Item::Checked(checked) => {
                let explanation = checked.explanation.as_ref()?;
                let mut details = vec![explanation.finding.clone()];
                if !explanation.run.is_empty() {
                    details.push(format!("run: {}", explanation.run.join(" ")));
                }
                let values = &compilation.map.checks[checked.index].loop_values;
                details.extend((!values.0.is_empty()).then(|| format!("where {values}")));
                details.extend(explanation.notes.iter().cloned());
                details.extend(text::help(&checked.outcome.verdict, explanation));
                Some(Self {
                    level: match checked.standing {
                        Standing::Opaque | Standing::ExpectedLeak => return None,
                        Standing::Leak | Standing::MissingLeak => Level::Error,
                        Standing::Unknown => Level::Warning,
                    },
                    code: checked.standing.code(),
                    title: &explanation.headline,
                    details,
                    location: compilation.map.checks[checked.index].statement,
                    related: culprits(
                        compilation,
                        checked.index,
                        &checked.outcome.verdict,
                        explanation,
                    ),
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

/// A path as a repository lists it: with `/` between its parts, and without `.` or `x/..`.
pub(super) fn with_slashes(path: &Path) -> String {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(part),
        }
    }
    plain
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// The annotations so far. A fault in a file is met again in each file that imports it.
#[derive(Debug, Default)]
pub(super) struct Written(FxHashSet<(String, Span, String)>);

impl Written {
    /// The annotation of an item, unless it is a fault that has had one.
    pub(super) fn next<'a>(
        &mut self,
        compilation: &Compilation,
        item: &'a Item,
    ) -> Option<Annotation<'a>> {
        let annotation = Annotation::of(compilation, item)?;
        let path = with_slashes(in_a_file(&compilation.sources, annotation.location).0);
        let key = (path, annotation.location.span, annotation.title.to_owned());
        (!matches!(item, Item::Fault(_)) || self.0.insert(key)).then_some(annotation)
    }
}
