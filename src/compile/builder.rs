//! Builds the unit of one file. Order is free in the text, so statements are taken by kind.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::faults::{Faults, ambiguous_word};
use super::name_table::NameTable;
use super::unit::{Dispute, Part, PartId, Unit};
use super::{BlockPlace, Diagnostic, FileId, Location, Sources, Symbol};
use crate::automata::{Interrupt, Meter};
use crate::syntax::tree::{Block, Statement, StatementKind};
use crate::syntax::{Hint, Keyword, Span, TokenKind, lex, read_name, show_name};

/// The work of resolving one name, in the meter's units.
pub(super) const NAME_WORK: usize = 8;

pub(super) type Placed<'a> = (FileId, &'a Statement);

/// What the builders of all files share.
pub(super) struct Context<'a> {
    pub(super) sources: &'a Sources,
    /// The file behind each path that could be read.
    pub(super) imported: FxHashMap<Location, FileId>,
    pub(super) index_names: bool,
    pub(super) faults: Faults,
    pub(super) meter: Meter<'a>,
    pub(super) transition_count: usize,
}

pub(super) struct Builder<'a, 'c> {
    pub(super) context: &'c mut Context<'a>,
    pub(super) units: &'c FxHashMap<FileId, Unit>,
    pub(super) unit: Unit,
    /// The statements at top level: a file's, then those of each `-e`.
    pub(super) top: Vec<Placed<'a>>,
    /// Words of broken statements, and names reported once. Their absence is no news.
    excused: NameTable,
    /// Set where an import failed: it may have held any name.
    pub(super) may_lack_any_name: bool,
    pub(super) disputes: Vec<Dispute>,
    /// Each name after `as`, with the intruder in whose block it stands.
    pub(super) masks: Vec<(Location, Option<usize>)>,
    /// The intruder whose block is being read.
    pub(super) current_intruder: Option<usize>,
}

impl<'a, 'c> Builder<'a, 'c> {
    /// `unit` is empty, or holds the other tool's file that is the root.
    pub(super) fn new(
        context: &'c mut Context<'a>,
        units: &'c FxHashMap<FileId, Unit>,
        unit: Unit,
        files: &[FileId],
    ) -> Self {
        let sources = context.sources;
        let top = files
            .iter()
            .flat_map(|&file| placed(file, &sources[file].tree.statements));
        Self {
            may_lack_any_name: unit.has_errors,
            top: top.collect(),
            excused: NameTable::default(),
            disputes: Vec::new(),
            masks: Vec::new(),
            current_intruder: None,
            context,
            units,
            unit,
        }
    }

    /// Everything but checks and observations, which no importer takes.
    pub(super) fn build(&mut self) -> Result<(), Interrupt> {
        let top = self.top.clone();
        // Where an automaton or an event is declared decides its number, so this is in order.
        let inherited = self.unit.automata.items.len();
        let mut bodies: Vec<(PartId, Vec<Placed>)> = Vec::new();
        let mut intruders = Vec::new();
        let mut first_block = None;
        self.excuse_broken(&top)?;
        for &(file, statement) in &top {
            let automata = self.unit.automata.items.len();
            match &statement.kind {
                StatementKind::Import(path) => self.import_all(file.at(*path))?,
                StatementKind::Block(block) if block.keyword == Keyword::Intruder => {
                    intruders.push((file.at(statement.span), &**block, self.body(file, block)));
                }
                StatementKind::Block(block) => {
                    let id = self.declare_part(file.at(statement.span), block)?;
                    bodies.push((id, self.body(file, block)));
                }
                _ => {}
            }
            if self.unit.automata.items.len() > automata {
                first_block.get_or_insert((file, statement));
            }
        }
        let mut shared = top.clone();
        shared.extend(bodies.iter().flat_map(|entry| &entry.1));
        shared.sort_by_key(|(file, statement)| (*file, statement.span.start));
        self.declare_events(&shared)?;
        if let Some(id) = self.top_level_part(inherited, first_block) {
            self.fill_part(id, &top)?;
        }
        for (id, body) in &bodies {
            self.fill_part(*id, body)?;
        }
        for (location, block, body) in intruders {
            self.declare_intruder(location, block, &body)?;
        }
        self.read_secrets(&top, &bodies)
    }

    /// The statements of a block that may stand in it.
    fn body(&mut self, file: FileId, block: &'a Block) -> Vec<Placed<'a>> {
        let (body, misplaced): (Vec<Placed>, Vec<Placed>) =
            placed(file, &block.body).partition(|entry| entry.1.kind.fits_in(block.keyword));
        for (file, statement) in misplaced {
            let keyword = statement.kind.keyword().map_or("", Keyword::word);
            self.excused.intern(keyword);
            let message = match block.keyword {
                Keyword::Intruder => {
                    "an `intruder` block holds only `observable` statements".into()
                }
                _ if keyword == "secret" => {
                    "`secret` stands at top level or in an `automaton` block".into()
                }
                _ => format!("`{keyword}` stands at top level only"),
            };
            let advice = match (block.keyword, keyword) {
                (Keyword::Intruder, _) => {
                    "the intruder sees what the block lists, and nothing else"
                }
                (_, "nonsecret") => {
                    "move it out of the block, and write its states as `AUTOMATON.state`"
                }
                (Keyword::Language, "secret") => "a language accepts in its `marked` states",
                _ => "move it out of the block",
            };
            self.error(|| {
                Diagnostic::error("misplaced", file.at(statement.span), message)
                    .with_hint(Hint::new(advice))
            });
        }
        body
    }

    fn excuse_broken(&mut self, statements: &[Placed<'a>]) -> Result<(), Interrupt> {
        for &(file, statement) in statements {
            match &statement.kind {
                StatementKind::Block(block) => {
                    self.excuse_broken(&Vec::from_iter(placed(file, &block.body)))?
                }
                StatementKind::Broken(keyword) => {
                    self.excuse_words(self.text(file.at(statement.span)), *keyword)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn excuse_words(&mut self, broken: &str, keyword: Option<Keyword>) -> Result<(), Interrupt> {
        self.context.meter.tick(broken.len())?;
        for token in lex(broken) {
            let written = token.span.of(broken);
            match token.kind {
                TokenKind::Word | TokenKind::Quoted => _ = self.excused.intern(&read_name(written)),
                TokenKind::OpenQuote => self.may_lack_any_name |= keyword.is_some(),
                _ => {}
            }
        }
        // Typographic quotes hide a name as an open one does.
        self.may_lack_any_name |= keyword.is_some() && broken.contains(['“', '”', '„', '‘', '«']);
        self.may_lack_any_name |=
            keyword == Some(Keyword::Import) || (keyword.is_some() && broken.contains(" from "));
        match keyword {
            Some(keyword) => _ = self.excused.intern(keyword.word()),
            // It may have been meant as any statement but a transition.
            None if !broken.contains(['-', '>', '→']) => {
                Keyword::ALL
                    .iter()
                    .for_each(|entry| _ = self.excused.intern(entry.1));
            }
            None => {}
        }
        Ok(())
    }

    fn declare_part(&mut self, statement: Location, block: &Block) -> Result<PartId, Interrupt> {
        let place = BlockPlace {
            statement,
            name: block.name.map(|name| statement.file.at(name)),
        };
        let name = place.name.map(|name| self.name(name)).unwrap_or_default();
        if let (Some(location), "") = (place.name, &*name) {
            self.error(|| {
                Diagnostic::error("empty-name", location, "a block's name cannot be empty")
            });
        }
        let mut part = Part::default();
        part.place.block = place;
        let id = self.add_part(
            block.keyword == Keyword::Language,
            &name,
            part,
            place.name.unwrap_or(statement),
        );
        if let Some(location) = place.name {
            self.note(location, id.symbol());
        }
        if let Some(path) = block.from {
            self.import_one(statement.file.at(path), &name, id)?;
        }
        Ok(id)
    }

    /// `blame` is the text that brings the part in.
    pub(super) fn add_part(
        &mut self,
        language: bool,
        name: &str,
        part: Part,
        blame: Location,
    ) -> PartId {
        let parts = if language {
            &mut self.unit.languages
        } else {
            &mut self.unit.automata
        };
        let earlier = parts.find(name).map(|index| parts.items[index].place.block);
        let index = parts.push(name, part);
        if let Some(earlier) = earlier.filter(|_| !name.is_empty()) {
            self.duplicate(
                if language {
                    "a language"
                } else {
                    "an automaton"
                },
                name,
                blame,
                earlier,
            );
        }
        if language {
            PartId::Language(index)
        } else {
            PartId::Automaton(index)
        }
    }

    pub(super) fn duplicate(
        &mut self,
        kind: &str,
        name: &str,
        blame: Location,
        earlier: BlockPlace,
    ) {
        self.error(|| {
            let message = format!("there is already {kind} called {}", show_name(name));
            Diagnostic::error("duplicate-name", blame, message).with_label(
                earlier.name.unwrap_or(earlier.statement),
                "the first is here",
            )
        });
    }

    /// The automaton that statements at top level speak of. `inherited` counts those of a root
    /// that is another tool's file.
    fn top_level_part(&mut self, inherited: usize, first_block: Option<Placed>) -> Option<PartId> {
        let own = self
            .top
            .iter()
            .find(|entry| is_about_an_automaton(&entry.1.kind));
        let own = own
            .map(|(file, statement)| file.at(first_line(statement, self.context.sources, *file)));
        let flat = match inherited {
            1 => self.unit.automata.items[0].place.block.statement,
            _ => own?,
        };
        if let Some((file, block)) = first_block {
            self.mixed(file, block, flat);
        } else if inherited > 1 {
            let message = "the file has several automata, so none stands at top level";
            let hint =
                Hint::new("in a `.des` file, write `automaton NAME from \"…\" { … }` for each");
            self.error(|| Diagnostic::error("mixed-automata", flat, message).with_hint(hint));
        }
        if inherited == 1 {
            return Some(PartId::Automaton(0));
        }
        // Beside blocks, these statements are strays, and what they lack is no further fault.
        self.may_lack_any_name |= !self.unit.automata.items.is_empty();
        let mut part = Part::default();
        part.place.block.statement = flat;
        Some(PartId::Automaton(self.unit.automata.push("", part)))
    }

    fn mixed(&mut self, file: FileId, block: &Statement, flat: Location) {
        let broken_brace =
            |entry: &Placed| entry.1.kind == StatementKind::Broken(Some(Keyword::Automaton));
        if self.top.iter().any(broken_brace) {
            return;
        }
        let (span, advice) = match &block.kind {
            StatementKind::Block(header) => (
                header.name.map_or(block.span, |name| block.span.to(name)),
                "put the transitions, `initial` and `marked` of the top level in an `automaton` block too",
            ),
            _ => (
                block.span,
                "to add to an imported automaton, write `automaton NAME from \"…\" { … }`",
            ),
        };
        self.error(|| {
            let message = "a file has one automaton at top level or named automata, but not both";
            Diagnostic::error("mixed-automata", file.at(span), message)
                .with_label(flat, "the automaton at top level starts here")
                .with_hint(Hint::new(advice))
        });
    }

    pub(super) fn text(&self, location: Location) -> &'a str {
        self.context.sources.text(location)
    }

    pub(super) fn name(&self, location: Location) -> Cow<'a, str> {
        read_name(self.text(location))
    }

    #[inline]
    pub(super) fn note(&mut self, location: Location, symbol: Symbol) {
        if self.context.index_names {
            self.unit.occurrences.push((location, symbol));
        }
    }

    pub(super) fn error(&mut self, describe: impl FnOnce() -> Diagnostic) {
        self.context.faults.error(describe);
    }

    /// Whether an error already reported may be why a name or a keyword is missing.
    pub(super) fn is_excused(&self, word: &str) -> bool {
        self.may_lack_any_name || self.excused.get(word).is_some()
    }

    /// Reports a name that resolves to nothing, once.
    pub(super) fn unknown(
        &mut self,
        name: &str,
        describe: impl FnOnce(&Unit, &[Placed]) -> Diagnostic,
    ) {
        if !self.is_excused(name) {
            self.excused.add(name);
            self.context
                .faults
                .error(|| describe(&self.unit, &self.top));
        }
    }

    /// Warns of a word such as `none` if something is declared under it, without quotes.
    pub(super) fn warn_of_namesake(&mut self, word: Location, namesake: Option<Location>) {
        let sources = self.context.sources;
        let written = sources.text(word);
        let namesake = namesake.filter(|&namesake| sources.text(namesake) == written);
        if let Some(namesake) = namesake.filter(|_| sources.is_own(word.file)) {
            self.context
                .faults
                .warning(|| ambiguous_word(word, written, namesake));
        }
    }
}

fn placed(file: FileId, statements: &[Statement]) -> impl Iterator<Item = Placed<'_>> {
    statements.iter().map(move |statement| (file, statement))
}

fn is_about_an_automaton(kind: &StatementKind) -> bool {
    matches!(
        kind,
        StatementKind::Steps(_)
            | StatementKind::Transition { .. }
            | StatementKind::States(..)
            | StatementKind::Events(Keyword::Alphabet, _)
    )
}

/// A statement's span, or that of the first of many plain transitions.
fn first_line(statement: &Statement, sources: &Sources, file: FileId) -> Span {
    match &statement.kind {
        StatementKind::Steps(range) => statement
            .span
            .to(sources[file].tree.steps[range.start].names()[2]),
        _ => statement.span,
    }
}
