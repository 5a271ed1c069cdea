//! Definitions, references and links.

use rustc_hash::FxHashSet;

use super::cursor::{name_of, symbol_at};
use crate::compile::{Compilation, FileId, Location, Occurrence, Symbol};
use crate::syntax::{Span, read_name, stem_of};

/// Where the name at an offset is declared, or the file that an import names.
pub(crate) fn definition(compilation: &Compilation, offset: u32) -> Option<Location> {
    let mut imports = compilation.imports.iter();
    let import = imports.find(|import| touches(import.location, offset));
    if let Some(import) = import {
        return Some(import.file?.at(Span::default()));
    }
    let (_, symbol) = symbol_at(compilation, offset)?;
    match (compilation.map.declaration(symbol), symbol) {
        (None, Symbol::Automaton(part)) => Some(compilation.map.automata[part].block.statement),
        (None, _) => Some(
            references(compilation, symbol)
                .find(|it| it.declares)?
                .location,
        ),
        (declaration, _) => declaration,
    }
}

pub(super) fn touches(location: Location, offset: u32) -> bool {
    location.file == FileId::ROOT && location.span.touches(offset)
}

/// Every place that spells a symbol's name, in imported files too. With an index, that is the stem
/// of all its family; and a state of a block in a loop is spelt once for all the rounds.
pub(crate) fn references(
    compilation: &Compilation,
    symbol: Symbol,
) -> impl Iterator<Item = &Occurrence> {
    let (name, all) = (
        name_of(&compilation.model, symbol),
        &compilation.map.occurrences,
    );
    let is_stem = |it: &Occurrence| read_name(compilation.sources.text(it.location)) != name;
    let is_family = all.iter().any(|it| it.symbol == symbol && is_stem(it));
    let stem = stem_of(name);
    let is_alike = |other: &Occurrence| match name_of(&compilation.model, other.symbol) {
        other if is_family && other.starts_with(stem) && other != stem => stem_of(other) == stem,
        other => other == name,
    };
    let mut places: Vec<&[Occurrence]> = all
        .chunk_by(|a, b| a.location == b.location)
        .filter(|place| is_alike(&place[0]))
        .collect();
    let (mut namespaces, mut found) = (FxHashSet::from_iter([symbol.namespace()]), Vec::new());
    let mut known = 0;
    while std::mem::replace(&mut known, namespaces.len()) < namespaces.len() {
        places.retain(|place| {
            let mut meant = place.iter().map(|it| it.symbol.namespace());
            let is_joined = meant.clone().any(|it| namespaces.contains(&it));
            if is_joined {
                namespaces.extend(&mut meant);
                found.push(place.iter().find(|it| it.declares).unwrap_or(&place[0]));
            }
            !is_joined
        });
    }
    found.sort_by_key(|it| it.location);
    found.into_iter()
}

/// What the name at an offset of any of the model's files stands for.
pub(crate) fn symbol(compilation: &Compilation, file: FileId, offset: u32) -> Option<Symbol> {
    match file {
        FileId::ROOT => symbol_at(compilation, offset).map(|(_, symbol)| symbol),
        _ => Some(compilation.map.occurrence_at(file, offset)?.symbol),
    }
}

/// The quoted path of each import that could be read, and its file.
pub(crate) fn links(compilation: &Compilation) -> impl Iterator<Item = (Span, FileId)> {
    let imports = compilation.imports.iter();
    imports
        .filter(|import| import.location.file == FileId::ROOT)
        .filter_map(|import| Some((import.location.span, import.file?)))
}
