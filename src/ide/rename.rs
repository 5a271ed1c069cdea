//! Renaming. The renamed text is compiled before it is offered, so no rule on names is repeated
//! here: a rename is refused if it merges two things or brings a new error.

use std::path::{Path, PathBuf};

use super::cursor::{name_of, symbol_at};
use super::navigation::references;
use crate::automata::{Automaton, Budget};
use crate::compile::{
    Compilation, Diagnostic, FileId, Input, Loader, Location, Occurrence, Severity, SourceKind,
    Symbol, compile,
};
use crate::model::Model;
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{Span, TextEdit, apply_edits, lex, read_name, show_name, write_name};

pub(crate) const NO_NAME: &str = "There is no name here.";

/// Puts `text` at each place.
#[derive(Debug)]
pub(crate) struct Renaming {
    pub(crate) places: Vec<Location>,
    pub(crate) text: String,
}

/// The name at an offset, or a sentence on why it cannot be renamed.
pub(crate) fn renamable(compilation: &Compilation, offset: u32) -> Result<Span, String> {
    let (span, symbol) = symbol_at(compilation, offset).ok_or(NO_NAME)?;
    places(compilation, symbol).map(|_| span)
}

pub(crate) fn rename(
    compilation: &Compilation,
    symbol: Symbol,
    typed: &str,
    budget: &Budget,
) -> Result<Renaming, String> {
    if typed.trim().is_empty() {
        return Err("A name cannot be empty.".into());
    }
    let name = read_name(typed.trim());
    let renaming = Renaming {
        places: places(compilation, symbol)?,
        text: write_name(&name).into_owned(),
    };
    let files = Renamed(compilation, &renaming);
    let mut input = Input::new(&compilation.sources.root().path, files.text(FileId::ROOT));
    input.defines = compilation.defines.clone();
    if let Symbol::Constant(index) = symbol {
        let old = &compilation.map.scopes.constants[index].name;
        let values = compilation.defines.iter().filter(|it| it.0 == *old);
        input
            .defines
            .extend(values.map(|it| (name.to_string(), it.1)));
    }
    let after = compile(input, &files, budget).map_err(|why| format!("Not renamed: {why}."))?;
    let shown = show_name(&name);
    if sizes(&after.model) != sizes(&compilation.model) {
        return Err(format!("The name {shown} is already taken."));
    }
    let is_new = |error: &&Diagnostic| errors(compilation).all(|old| old.message != error.message);
    match errors(&after).find(is_new) {
        Some(error) if errors(&after).count() > errors(compilation).count() => {
            Err(format!("The name {shown} would clash: {}.", error.message))
        }
        _ => Ok(renaming),
    }
}

fn places(compilation: &Compilation, symbol: Symbol) -> Result<Vec<Location>, String> {
    let (sources, found) = (
        &compilation.sources,
        Vec::from_iter(references(compilation, symbol)),
    );
    let spelling = |it: &&Occurrence| read_name(sources.text(it.location));
    let name = (found.iter().map(spelling).min_by_key(|it| it.len()))
        .unwrap_or(name_of(&compilation.model, symbol).into());
    let shown = show_name(&name);
    let is_ours = |it: &&Occurrence| sources[it.location.file].kind == SourceKind::Des;
    let is_imported = |it: &Occurrence| {
        let declared = compilation.map.declaration(it.symbol);
        declared.is_some_and(|it| sources[it.file].kind == SourceKind::Foreign)
    };
    if !found.iter().any(|it| it.declares)
        || !found.iter().all(|it| is_ours(it) && !is_imported(it))
    {
        return Err(format!("{shown} gets its name from an imported file."));
    }
    if let Some(whole) = found.iter().find(|it| spelling(it) != name) {
        return Err(format!(
            "{} is written in quotes, with its index. Write it without them first.",
            show_name(&spelling(whole))
        ));
    }
    let root = sources.root();
    if let Some(span) = broken_mention(&root.tree.statements, &root.text, &name) {
        let line = root.line(span.start);
        return Err(format!(
            "Line {line} mentions {shown} and has an error. Fix it first."
        ));
    }
    Ok(found.iter().map(|it| it.location).collect())
}

/// A statement that a rename would miss, because the compiler could not read it.
fn broken_mention(statements: &[Statement], text: &str, name: &str) -> Option<Span> {
    statements.iter().find_map(|found| match &found.kind {
        StatementKind::Block(block) => broken_mention(&block.body, text, name),
        StatementKind::Broken(_) => {
            let words = found.span.of(text);
            let mentions = lex(words).any(|token| read_name(token.span.of(words)) == name);
            mentions.then_some(found.span)
        }
        _ => None,
    })
}

fn errors(compilation: &Compilation) -> impl Iterator<Item = &Diagnostic> {
    let all = compilation.diagnostics.iter();
    all.filter(|found| found.severity == Severity::Error)
}

/// How many there are of each thing that has a name.
fn sizes(model: &Model) -> Vec<usize> {
    let automata = model.automata.iter().chain(&model.languages);
    let views = model.intruders.iter().map(|intruder| &intruder.view);
    (automata.map(|automaton: &Automaton| automaton.states.len()))
        .chain(views.chain([&model.view]).map(|view| view.symbols.len()))
        .chain([model.events.len()])
        .collect()
}

/// The files of a compilation as a renaming leaves them.
struct Renamed<'a>(&'a Compilation, &'a Renaming);

impl Renamed<'_> {
    fn text(&self, file: FileId) -> String {
        let Self(compilation, Renaming { places, text }) = self;
        let here = places.iter().filter(|place| place.file == file);
        let edits: Vec<TextEdit> = here.map(|place| TextEdit::new(place.span, text)).collect();
        apply_edits(&compilation.sources[file].text, &edits)
    }

    fn file(&self, path: &Path) -> Option<FileId> {
        self.0.imports.iter().find(|it| it.path == path)?.file
    }
}

impl Loader for Renamed<'_> {
    fn load(&self, path: &Path) -> Result<String, String> {
        Ok(self.text(self.file(path).ok_or("it could not be read")?))
    }

    fn identify(&self, path: &Path) -> PathBuf {
        let known = self.file(path).map(|file| &self.0.sources[file].path);
        known.map_or(path, PathBuf::as_path).to_owned()
    }
}
