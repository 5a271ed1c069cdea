//! What each name in the text stands for, which an editor asks.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FileId, Location, Occurrence, SourceMap, Sources, Symbol};
use crate::syntax::tree::{Name, Statement, StatementKind};
use crate::syntax::{Keyword, Role, read_name};

type Found = Vec<(Location, Symbol)>;
type Namesakes<'a> = FxHashMap<Cow<'a, str>, Vec<(FileId, Symbol)>>;

/// `found` holds the names that were resolved.
pub(super) fn list(sources: &Sources, mut found: Found, map: &SourceMap) -> Vec<Occurrence> {
    let constants = map.scopes.mentions.iter();
    found.extend(constants.map(|(&at, &constant)| (at, Symbol::Constant(constant as usize))));
    found.sort_by_key(|entry| entry.0);
    let mut skipped = Skipped {
        sources,
        resolved: &found,
        namesakes: None,
        found: Vec::new(),
    };
    for (file, source) in sources.iter() {
        skipped.read(file, &source.tree.statements, Owner::Top, false);
    }
    found.extend(skipped.found);
    found.sort_by_key(|entry| entry.0);
    let mut masks = FxHashSet::default();
    let start = |it: Location| (it.file, it.span.start);
    let occurrences = found.into_iter().map(|(location, symbol)| Occurrence {
        location,
        symbol,
        declares: match symbol {
            Symbol::Mask(..) => masks.insert(symbol),
            _ => map.declaration(symbol).map(start) == Some(start(location)),
        },
    });
    occurrences.collect()
}

/// The block in which a name stands.
#[derive(Clone, Copy)]
enum Owner {
    Top,
    Block(Option<Symbol>),
}

/// Names that were never worked out, as in a branch that is not taken. Each goes with a name that
/// is spelt alike, or a rename would break the file for other values of its constants.
struct Skipped<'a> {
    sources: &'a Sources,
    resolved: &'a [(Location, Symbol)],
    /// For each stem, a symbol of each file and namespace. It is built when first needed.
    namesakes: Option<Namesakes<'a>>,
    found: Found,
}

impl Skipped<'_> {
    fn read(&mut self, file: FileId, statements: &[Statement], owner: Owner, may_skip: bool) {
        for statement in statements {
            statement.kind.visit_names(&mut |name, role| {
                self.note(file, name, role, owner);
            });
            match &statement.kind {
                StatementKind::Steps(range) if may_skip => {
                    for step in &self.sources[file].tree.steps[range.clone()] {
                        step.visit_names(|name, role| self.note(file, name, role, owner));
                    }
                }
                StatementKind::Block(block) if block.keyword.is_control() => {
                    self.read(file, &block.body, owner, true);
                }
                StatementKind::Block(block) => {
                    let role = Role::Block(block.keyword);
                    let named = block.name().and_then(|it| self.find(file, it, role, owner));
                    self.read(file, &block.body, Owner::Block(named), may_skip);
                }
                _ => {}
            }
        }
    }

    fn note(&mut self, file: FileId, name: &Name, role: Role, owner: Owner) {
        let location = file.at(name.stem);
        if self.resolved_at(location).is_none() {
            let symbol = self.find(file, name, role, owner);
            self.found.extend(symbol.map(|symbol| (location, symbol)));
        }
    }

    fn resolved_at(&self, location: Location) -> Option<Symbol> {
        let at = self.resolved.partition_point(|it| it.0 < location);
        Some(self.resolved.get(at).filter(|it| it.0 == location)?.1)
    }

    fn find(&mut self, file: FileId, name: &Name, role: Role, mut owner: Owner) -> Option<Symbol> {
        if let Some(symbol) = self.resolved_at(file.at(name.stem)) {
            return Some(symbol);
        }
        if let Role::Truth(Some(automaton)) = role {
            let role = Role::Block(Keyword::Automaton);
            owner = Owner::Block(self.find(file, automaton, role, owner));
        }
        let (sources, resolved) = (self.sources, self.resolved);
        let namesakes = self.namesakes.get_or_insert_with(|| {
            let (mut all, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
            for &(location, symbol) in resolved {
                let stem = read_name(sources.text(location));
                if seen.insert((stem.clone(), location.file, symbol.namespace())) {
                    all.entry(stem).or_default().push((location.file, symbol));
                }
            }
            all
        });
        let namesakes = namesakes.get(&read_name(sources.text(file.at(name.stem))))?;
        // An imported file knows nothing of its importer's names.
        let known = (namesakes.iter()).filter(|it| file == FileId::ROOT || it.0 == file);
        known.map(|it| it.1).find(|&it| fits(it, role, owner))
    }
}

fn fits(symbol: Symbol, role: Role, owner: Owner) -> bool {
    let is_state = matches!(role, Role::State | Role::Truth(_));
    match (symbol, owner) {
        (Symbol::Event(_), _) => matches!(role, Role::Event | Role::Symbol),
        (Symbol::Mask(..), _) => role == Role::Symbol,
        (Symbol::State(..), Owner::Top) => is_state,
        (Symbol::State(part, _), Owner::Block(block)) => {
            is_state && block == Some(Symbol::Automaton(part))
        }
        (Symbol::LanguageState(part, _), Owner::Block(block)) => {
            is_state && block == Some(Symbol::Language(part))
        }
        (Symbol::Automaton(_), _) => role == Role::Block(Keyword::Automaton),
        (Symbol::Language(_), _) => matches!(role, Role::Event | Role::Block(Keyword::Language)),
        (Symbol::Intruder(_), _) => role == Role::Block(Keyword::Intruder),
        (Symbol::Variable(_), _) => matches!(role, Role::Number | Role::Variable),
        (Symbol::LanguageState(..), Owner::Top) | (Symbol::Constant(_), _) => false,
    }
}
