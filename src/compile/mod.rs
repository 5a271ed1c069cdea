//! From syntax trees to a model, with diagnostics and the way back to the source.

mod assemble;
mod builder;
mod diagnostic;
mod erase;
mod events;
mod faults;
mod fixes;
mod hide;
mod imports;
mod lints;
mod load;
mod name_table;
mod parts;
mod questions;
mod secrets;
mod source_map;
mod sources;
mod unit;

use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

pub(crate) use diagnostic::{Diagnostic, Label, Severity};
pub(crate) use hide::hide_events;
#[allow(unused_imports)]
pub(crate) use source_map::{
    AutomatonPlace, BlockPlace, CheckPlace, Import, LoopValues, ObservePlace, Occurrence,
    SecretKind, SecretPlace, SourceMap, Symbol, TransitionPlace,
};
#[allow(unused_imports)]
pub(crate) use sources::{FileId, Location, Position, Source, SourceKind, Sources, line_starts};

use builder::{Builder, Context};
use faults::Faults;
use unit::Unit;

use crate::automata::{Budget, Interrupt, Transition};
use crate::model::Model;

#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    /// Its extension picks the format (`.des` unless it is another tool's), and imports are
    /// relative to its folder.
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// The text of each `-e`.
    pub(crate) extra: Vec<String>,
    /// What `-D` puts in place of the values of top-level constants. The last of a name counts.
    pub(crate) defines: Vec<(String, i64)>,
    /// As [`Loaded::guessed`], for `text`.
    pub(crate) guessed: Vec<Range<usize>>,
    /// Whether to fill [`SourceMap::occurrences`], which only an editor needs.
    pub(crate) index_names: bool,
}

impl Input {
    pub(crate) fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            text: text.into(),
            ..Self::default()
        }
    }
}

/// An imported file's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) text: String,
    /// The bytes of `text`, in order, that were no UTF-8 and were taken for Windows-1252.
    pub(crate) guessed: Vec<Range<usize>>,
}

/// Reads imported files.
pub(crate) trait Loader {
    /// The decoded text of a regular file of at most [`crate::syntax::limits::FILE_BYTES`], or
    /// why there is none, in words that can follow "cannot read `x`: ".
    fn load(&self, path: &Path) -> Result<String, String>;

    /// The same, from a loader that decodes bytes and so may have guessed.
    fn load_decoded(&self, path: &Path) -> Result<Loaded, String> {
        let (text, guessed) = (self.load(path)?, Vec::new());
        Ok(Loaded { text, guessed })
    }

    /// One path for all the ways to spell a file's: on a disk, the canonical one.
    fn identify(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// The loader for a text that has no folder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoFiles;

impl Loader for NoFiles {
    fn load(&self, _: &Path) -> Result<String, String> {
        Err("this model is not in a folder".into())
    }
}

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

/// Fails only where the budget ends: faults in the text are in the result.
pub(crate) fn compile(
    input: Input,
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<Compilation, Interrupt> {
    let (mut faults, mut meter) = (Faults::default(), budget.meter());
    let (index_names, extras) = (input.index_names, input.extra.len() as u32);
    let mut files = load::load(input, loader, &mut faults, &mut meter)?;
    let read = files
        .imports
        .iter()
        .filter_map(|import| Some((import.location, import.file?)));
    let mut context = Context {
        sources: &files.sources,
        imported: read.collect(),
        index_names,
        faults,
        meter,
        transition_count: 0,
    };
    let mut start_of = |file: FileId| match files.foreign.remove(&file) {
        Some(foreign) => Unit::from_foreign(file, foreign),
        None => Unit {
            has_errors: files.sources[file].kind == SourceKind::Foreign,
            ..Unit::default()
        },
    };
    let mut units = FxHashMap::default();
    for &file in &files.order {
        let errors_before = context.faults.error_count();
        let mut builder = Builder::new(&mut context, &units, start_of(file), &[file]);
        builder.build()?;
        let mut unit = builder.unit;
        unit.drop_repeats();
        unit.has_errors =
            context.faults.error_count() > errors_before || files.faulty.contains(&file);
        units.insert(file, unit);
    }
    let own: Vec<FileId> = (0..=extras).map(FileId).collect();
    let mut builder = Builder::new(&mut context, &units, start_of(FileId::ROOT), &own);
    builder.build()?;
    let (model, map) = builder.assemble()?;
    Ok(Compilation {
        diagnostics: context.faults.finish(),
        sources: files.sources,
        model,
        map,
        imports: files.imports,
        parameters: Vec::new(),
        notes: files.notes,
    })
}

#[cfg(test)]
mod tests;
