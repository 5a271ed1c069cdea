//! From syntax trees to a model, with diagnostics and the way back to the source.

mod assemble;
mod builder;
mod caveats;
mod compilation;
mod conditions;
mod constants;
mod context;
mod diagnostic;
mod edit;
mod events;
mod excuses;
mod expand;
mod faults;
mod imports;
mod input;
mod lints;
mod load;
mod mapping;
mod mention;
mod name_table;
mod naming;
mod occurrences;
mod parts;
mod questions;
mod scopes;
mod secrets;
mod source_map;
mod sources;
mod unit;
mod variables;
mod views;

use rustc_hash::FxHashMap;

pub(crate) use crate::model::SecretKind;
pub(crate) use compilation::Compilation;
pub(crate) use diagnostic::{Diagnostic, Label, Severity};
pub(crate) use edit::{hide_events, hide_events_from};
pub(crate) use input::{Input, Loaded, Loader, NoFiles};
pub(crate) use scopes::{LoopValues, Round, Scopes};
pub(crate) use source_map::{
    AutomatonPlace, BlockPlace, CheckPlace, Import, ObservePlace, Occurrence, SecretPlace,
    SourceMap, Symbol, TransitionPlace,
};
pub(crate) use sources::{FileId, Location, Position, Source, SourceKind, Sources, line_starts};

use builder::Builder;
use context::Context;
use expand::{Expansion, expand};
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
    let (index_names, defines) = (input.index_names, input.defines.clone());
    let own: Vec<FileId> = (0..=input.extra.len() as u32).map(FileId).collect();
    let mut files = load::load(input, loader, &mut faults, &mut meter)?;
    let read = files
        .imports
        .iter()
        .filter_map(|import| Some((import.location, import.file?)));
    let mut context = Context {
        sources: &files.sources,
        imports: &files.imports,
        imported: read.collect(),
        defines: &defines,
        index_names,
        meter,
        faults,
        parameters: files.parameters,
        scopes: Scopes::default(),
        excuses: Default::default(),
        site: Default::default(),
        tally: Default::default(),
        variable_stems: Default::default(),
        blamed: Default::default(),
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
        let Expansion { top, bodies } = expand(&mut context, &[file])?;
        let mut builder = Builder::new(&mut context, &units, start_of(file), &top);
        builder.build(bodies)?;
        builder.refuse_hidden_variables(&[file]);
        let mut unit = builder.unit;
        unit.drop_repeats();
        unit.has_errors =
            context.faults.error_count() > errors_before || files.faulty.contains(&file);
        units.insert(file, unit);
    }
    let Expansion { top, bodies } = expand(&mut context, &own)?;
    let mut builder = Builder::new(&mut context, &units, start_of(FileId::ROOT), &top);
    builder.build(bodies)?;
    builder.refuse_hidden_variables(&own);
    caveats::report(builder.context, &builder.unit, files.caveats);
    let (model, map) = builder.assemble()?;
    Ok(Compilation {
        diagnostics: context.faults.finish(),
        parameters: context.parameters,
        sources: files.sources,
        model,
        map,
        imports: files.imports,
        notes: files.notes,
        defines,
    })
}

#[cfg(test)]
mod tests;
