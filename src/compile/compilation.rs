//! What the compiler hands back.

use rustc_hash::FxHashMap;

use super::{Diagnostic, Import, Label, Severity, SourceMap, Sources, TransitionPlace};
use crate::automata::Transition;
use crate::model::Model;

#[derive(Debug)]
pub(crate) struct Compilation {
    pub(crate) sources: Sources,
    /// Sorted by location. Warnings are looked for only where there is no error.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// With errors, what could be understood: its indices are all valid, but it must not be checked.
    pub(crate) model: Model,
    pub(crate) map: SourceMap,
    /// Those of imported files too.
    pub(crate) imports: Vec<Import>,
    /// The names that `-D` can set, in any of the files. A define of another name does nothing.
    pub(crate) parameters: Vec<String>,
    /// What was skipped in other tools' files. None of it changes a run or an observation.
    pub(crate) notes: Vec<Label>,
}

impl Compilation {
    pub(crate) fn has_errors(&self) -> bool {
        let mut severities = self.diagnostics.iter().map(|found| found.severity);
        severities.any(|severity| severity == Severity::Error)
    }

    /// Where each of some transitions of an automaton is first written. One call reads all of
    /// the automaton's transitions, so ask for a whole run at once.
    pub(crate) fn transition_places(
        &self,
        automaton: usize,
        wanted: &[Transition],
    ) -> Vec<Option<TransitionPlace>> {
        let mut found: FxHashMap<Transition, Option<TransitionPlace>> = wanted
            .iter()
            .map(|&transition| (transition, None))
            .collect();
        let places = self.map.automata[automaton].transitions(&self.sources);
        for (transition, place) in self.model.automata[automaton]
            .transitions
            .iter()
            .zip(places)
        {
            if let Some(slot) = found.get_mut(transition) {
                slot.get_or_insert(place);
            }
        }
        wanted.iter().map(|transition| found[transition]).collect()
    }
}
