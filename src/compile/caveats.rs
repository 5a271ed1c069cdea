//! What reading a file left in doubt. Statements elsewhere may settle it, so it is reported last.

use super::context::Context;
use super::unit::{Authority, Observability, Unit};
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
    for event in unit
        .automata
        .items
        .iter()
        .flat_map(|part| &part.automaton.alphabet)
    {
        if let Some(Observability {
            symbol: None,
            authority: Authority::Language,
            location,
            ..
        }) = unit.events[event.index()].observability
            && context.blamed.insert(location)
        {
            let message = format!(
                "a language hides the system's event {}",
                show_name(unit.event_name(*event))
            );
            let hint = Hint::new(
                "list it as `observable` or `unobservable`: a language says nothing of the sensors",
            );
            context.warn_anywhere(
                Diagnostic::warning("hidden-by-language", location, message).with_hint(hint),
            );
        }
    }
}
