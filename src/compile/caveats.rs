//! What reading a file left in doubt. Statements elsewhere may settle it, so it is reported last.

use super::context::Context;
use super::unit::{Authority, Unit};
use super::{Diagnostic, Severity, SourceKind};
use crate::syntax::{Hint, show_name, show_path};

#[derive(Debug)]
pub(super) struct Caveat {
    pub(super) diagnostic: Diagnostic,
    /// If there are any, it lapses once statements say what is seen of all these events.
    pub(super) settled_by: Vec<String>,
}

pub(super) fn report(context: &mut Context, unit: &Unit, caveats: Vec<Caveat>) {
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
        if diagnostic.severity == Severity::Warning {
            context.warn_anywhere(diagnostic);
            continue;
        }
        let file = diagnostic.location.file;
        context.faults.error(|| diagnostic);
        if let Some(import) = context.own_import(file) {
            let message = format!("{} has errors", show_path(&sources[file].path));
            context.error_once(import, || Diagnostic::error("import", import, message));
        }
    }
    warn_of_languages(context, unit);
}

/// An event of the system that only a language's file declares is as that file has it.
fn warn_of_languages(context: &mut Context, unit: &Unit) {
    let parts = unit.automata.items.iter();
    for &event in parts.flat_map(|part| &part.automaton.alphabet) {
        let name = unit.event_name(event);
        if let Some(seen) = &unit.events[event.index()].observability
            && seen.authority == Authority::Language
            && seen.symbol.as_deref() != Some(name)
            && context.blamed.insert(seen.location)
        {
            let verb = if seen.symbol.is_some() {
                "masks"
            } else {
                "hides"
            };
            let message = format!("a language {verb} the system's event {}", show_name(name));
            let warning = Diagnostic::warning("hidden-by-language", seen.location, message);
            context.warn_anywhere(warning.with_hint(Hint::new(
                "list it as `observable` or `unobservable`: a language says nothing of the sensors",
            )));
        }
    }
}
