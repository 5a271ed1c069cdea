//! From syntax trees to a model, with diagnostics and the way back to the source.

mod assemble;
mod builder;
mod compilation;
mod diagnostic;
mod edit;
mod events;
mod faults;
mod imports;
mod input;
mod lints;
mod load;
mod name_table;
mod parts;
mod questions;
mod secrets;
mod source_map;
mod sources;
mod unit;

use rustc_hash::FxHashMap;

pub(crate) use crate::model::SecretKind;
pub(crate) use compilation::Compilation;
pub(crate) use diagnostic::{Diagnostic, Label, Severity};
pub(crate) use edit::hide_events;
#[allow(unused_imports)]
pub(crate) use input::{Input, Loaded, Loader, NoFiles};
#[allow(unused_imports)]
pub(crate) use source_map::{
    AutomatonPlace, BlockPlace, CheckPlace, Import, LoopValues, ObservePlace, Occurrence,
    SecretPlace, SourceMap, Symbol, TransitionPlace,
};
#[allow(unused_imports)]
pub(crate) use sources::{FileId, Location, Position, Source, SourceKind, Sources, line_starts};

use builder::{Builder, Context};
use faults::Faults;
use unit::Unit;

use crate::automata::{Budget, Interrupt};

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
