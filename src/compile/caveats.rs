//! What reading a file left in doubt. Statements elsewhere may settle it, so it is reported last.

use super::context::Context;
use super::unit::{Authority, Unit};
use super::{Diagnostic, FileId, Import, Location, Severity, SourceKind};
use crate::syntax::show_path;

#[derive(Debug)]
pub(super) struct Caveat {
    pub(super) diagnostic: Diagnostic,
    /// If there are any, it lapses once statements say what is seen of all these events.
    pub(super) settled_by: Vec<String>,
}

pub(super) fn report(context: &mut Context, unit: &Unit, caveats: Vec<Caveat>, imports: &[Import]) {
    let sources = context.sources;
    let is_settled = |name: &String| {
        let event = unit.event_names.get(name).map(|event| &unit.events[event]);
        event
            .and_then(|event| event.observability.as_ref())
            .is_none_or(|it| {
                it.authority > Authority::Language
                    && sources[it.location.file].kind != SourceKind::Foreign
            })
    };
    for Caveat {
        diagnostic,
        settled_by,
    } in caveats
    {
        if !settled_by.is_empty() && settled_by.iter().all(is_settled) {
            continue;
        }
        let place = diagnostic.location;
        let shown = show_path(&sources[place.file].path);
        match (
            diagnostic.severity,
            own_import(context, imports, place.file),
        ) {
            (Severity::Error, import) => {
                context.faults.error(|| diagnostic);
                if let Some(import) = import {
                    context.error_once(import, || {
                        Diagnostic::error("import", import, format!("{shown} has errors"))
                    });
                }
            }
            (Severity::Warning, None) => context.faults.warning(|| diagnostic),
            (Severity::Warning, Some(location)) => context.faults.warning(|| {
                let message = format!("in {shown}, {}", diagnostic.message);
                Diagnostic {
                    location,
                    message,
                    ..diagnostic
                }
                .with_label(place, "here")
            }),
        }
    }
}

/// The path, in the root or in a `-e`, that leads to an imported file.
fn own_import(context: &Context, imports: &[Import], mut file: FileId) -> Option<Location> {
    let mut found = None;
    while file != FileId::ROOT && !context.sources.is_own(file) {
        let import = imports.iter().find(|import| import.file == Some(file))?;
        (found, file) = (Some(import.location), import.location.file);
    }
    found
}
