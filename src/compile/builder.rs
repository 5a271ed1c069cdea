//! Builds the unit of one file. Order is free in the text, so statements are taken by kind.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::expand::Placed;
use super::faults::ambiguous_word;
use super::mention::Mention;
use super::unit::{Dispute, Owners, Part, PartId, Unit};
use super::{BlockPlace, Diagnostic, FileId, Location, SourceKind, Symbol};
use crate::automata::Interrupt;
use crate::syntax::tree::{Block, StatementKind};
use crate::syntax::{Hint, Keyword, show_name};

/// The work of resolving one name, in the meter's units.
pub(super) const NAME_WORK: usize = 8;

/// Transitions, by their indices, whose clause is read once all the automata have their states.
pub(super) type Guarded<'a> = (PartId, std::ops::Range<usize>, Placed<'a>);

pub(super) struct Builder<'a, 'c> {
    pub(super) context: &'c mut Context<'a>,
    pub(super) units: &'c FxHashMap<FileId, Unit>,
    pub(super) unit: Unit,
    /// The statements at top level: a file's, then those of each `-e`.
    pub(super) top: &'c [Placed<'a>],
    pub(super) disputes: Vec<Dispute>,
    /// Each name after `as`, with the intruder in whose block it stands.
    pub(super) masks: Vec<(Mention<'a>, Option<usize>)>,
    /// The names that a `-e` takes from what the file shows to the intruder of the top level.
    pub(super) overridden: FxHashSet<String>,
    pub(super) guarded: Vec<Guarded<'a>>,
    pub(super) owners: Option<Owners>,
    /// The occurrences in loops so far.
    noted: FxHashSet<(Location, Symbol)>,
    /// Room to spell an indexed name in.
    pub(super) spelling: String,
}

impl<'a, 'c> Builder<'a, 'c> {
    /// `unit` is empty, or holds the other tool's file that is the root.
    pub(super) fn new(
        context: &'c mut Context<'a>,
        units: &'c FxHashMap<FileId, Unit>,
        unit: Unit,
        top: &'c [Placed<'a>],
    ) -> Self {
        context.excuses.everything |= unit.has_errors;
        Self {
            context,
            units,
            unit,
            top,
            disputes: Vec::new(),
            masks: Vec::new(),
            overridden: FxHashSet::default(),
            guarded: Vec::new(),
            owners: None,
            noted: FxHashSet::default(),
            spelling: String::new(),
        }
    }

    /// Everything but checks and observations, which no importer takes. `bodies` are those of
    /// [`super::expand::Expansion`].
    pub(super) fn build(&mut self, bodies: Vec<Vec<Placed<'a>>>) -> Result<(), Interrupt> {
        // Where an automaton or an event is declared decides its number, so this is in order.
        let inherited = self.unit.automata.items.len();
        let (mut bodies, mut first_block) = (bodies.into_iter(), None);
        let mut parts: Vec<(PartId, Vec<Placed>)> = Vec::new();
        let (mut intruders, mut events) = (Vec::new(), Vec::new());
        let lists_events = |placed: &&Placed| matches!(placed.kind(), StatementKind::Events(..));
        for &placed in self.top {
            let automata = self.unit.automata.items.len();
            self.context.site = placed.site;
            match placed.kind() {
                StatementKind::Import(path) => self.import_all(self.at(*path))?,
                StatementKind::Events(..) => events.push(placed),
                StatementKind::Var(variable) => self.declare_variables(variable)?,
                StatementKind::Block(block) if block.keyword == Keyword::Intruder => {
                    intruders.push((placed, &**block, bodies.next().unwrap_or_default()));
                }
                StatementKind::Block(block) => {
                    let (id, is_new) = self.declare_part(placed, block)?;
                    let body = bodies.next().unwrap_or_default();
                    events.extend(body.iter().filter(lists_events));
                    match parts
                        .iter_mut()
                        .take_while(|_| !is_new)
                        .find(|part| part.0 == id)
                    {
                        Some((_, earlier)) => earlier.extend(body),
                        None => parts.push((id, body)),
                    }
                }
                _ => {}
            }
            if self.unit.automata.items.len() > automata {
                first_block.get_or_insert(placed);
            }
        }
        self.declare_events(&events)?;
        if let Some(id) = self.top_level_part(inherited, first_block) {
            self.fill_part(id, self.top)?;
        }
        for (id, body) in &parts {
            self.fill_part(*id, body)?;
        }
        for (placed, block, body) in intruders {
            self.declare_intruder(placed, block, &body)?;
        }
        self.read_clauses()?;
        self.read_secrets(&parts)
    }

    /// The name of a block, which is empty after an error, and its place.
    pub(super) fn block_name(
        &mut self,
        placed: Placed,
        block: &Block,
    ) -> Result<(Mention<'a>, BlockPlace), Interrupt> {
        let name = block.name().map_or(Ok(None), |name| self.one_name(name))?;
        let place = BlockPlace {
            statement: placed.location(),
            name: name.as_ref().map(|name| name.location),
        };
        Ok((name.unwrap_or(Mention::plain("", place.statement)), place))
    }

    /// With whether the part is new: a block in a `-e` adds to the one of its name.
    fn declare_part(&mut self, placed: Placed, block: &Block) -> Result<(PartId, bool), Interrupt> {
        let (mention, place) = self.block_name(placed, block)?;
        let (name, language) = (&*mention.name, block.keyword == Keyword::Language);
        if let (Some(location), "") = (place.name, name) {
            self.error(|| {
                Diagnostic::error("empty-name", location, "a block's name cannot be empty")
            });
        }
        let adds = self.is_what_if(placed.site.file) && block.from().is_none() && !name.is_empty();
        let known = self.unit.find_part(language, name).filter(|_| adds);
        let id = known.unwrap_or_else(|| {
            let mut part = Part::default();
            part.place.block = place;
            self.add_part(language, name, part, mention.location)
        });
        if place.name.is_some() {
            self.note(&mention, id.symbol());
        }
        if let Some(path) = block.from() {
            self.import_one(self.at(path), name, id)?;
        }
        Ok((id, known.is_none()))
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
        self.context.site = Default::default();
        let own = self
            .top
            .iter()
            .find(|placed| is_about_an_automaton(placed.kind()));
        let flat = match inherited {
            1 => self.unit.automata.items[0].place.block.statement,
            _ => self.first_line(*own?),
        };
        if let Some(block) = first_block {
            self.mixed(block, flat);
        } else if inherited > 1 {
            let message = "the file has several automata, so none stands at top level";
            let hint = Hint::new("to add to one of them, write `automaton NAME { … }`");
            self.error(|| Diagnostic::error("mixed-automata", flat, message).with_hint(hint));
        }
        if inherited == 1 {
            return Some(PartId::Automaton(0));
        }
        // Beside blocks, these statements are strays, and what they lack is no further fault.
        self.context.excuses.everything |= !self.unit.automata.items.is_empty();
        let mut part = Part::default();
        part.place.block.statement = flat;
        Some(PartId::Automaton(self.unit.automata.push("", part)))
    }

    /// A statement's place, or that of the first of many plain transitions.
    fn first_line(&self, placed: Placed) -> Location {
        let Location { file, span } = placed.location();
        file.at(match placed.kind() {
            StatementKind::Steps(range) => {
                span.to(self.context.sources[file].tree.steps[range.start].names()[2])
            }
            _ => span,
        })
    }

    fn mixed(&mut self, block: Placed, flat: Location) {
        let Location { file, span } = block.location();
        let mut written = self.context.sources[file].tree.statements.iter();
        if written.any(
            |it| matches!(it.kind, StatementKind::Broken(Some(keyword)) if keyword.opens_block()),
        ) {
            return;
        }
        let (span, advice) = match block.kind() {
            StatementKind::Block(header) => (
                header.name().map_or(span, |name| span.to(name.span())),
                "put the transitions, `initial` and `marked` of the top level in an `automaton` block too",
            ),
            _ => (
                span,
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
        self.context.text(location)
    }

    pub(super) fn is_what_if(&self, file: FileId) -> bool {
        self.context.sources[file].kind == SourceKind::Extra
    }

    #[inline]
    pub(super) fn note(&mut self, mention: &Mention, symbol: Symbol) {
        if self.context.index_names {
            let occurrence = (mention.location.file.at(mention.stem), symbol);
            if !self.context.site.round.is_in_loop() || self.noted.insert(occurrence) {
                self.unit.occurrences.push(occurrence);
            }
        }
    }

    pub(super) fn error(&mut self, describe: impl FnOnce() -> Diagnostic) {
        self.context.error(describe);
    }

    /// Reports a name that resolves to nothing, once.
    pub(super) fn unknown(
        &mut self,
        mention: &Mention,
        describe: impl FnOnce(&Unit, &[Placed]) -> Diagnostic,
    ) {
        if !self.context.excuses.covers(&mention.name) {
            self.context.excuses.add(&mention.name);
            self.context
                .error_once(mention.location, || describe(&self.unit, self.top));
        }
    }

    /// Warns of a word such as `none` if something is declared under it, without quotes.
    pub(super) fn warn_of_namesake(&mut self, word: Location, namesake: Option<Location>) {
        let sources = self.context.sources;
        let written = sources.text(word);
        let namesake = namesake.filter(|&namesake| sources.text(namesake) == written);
        if let Some(namesake) = namesake.filter(|_| sources.is_own(word.file))
            && self.context.blamed.insert(word)
        {
            self.context
                .faults
                .warning(|| ambiguous_word(word, written, namesake));
        }
    }
}

fn is_about_an_automaton(kind: &StatementKind) -> bool {
    matches!(
        kind,
        StatementKind::Steps(_)
            | StatementKind::Transition(_)
            | StatementKind::States(..)
            | StatementKind::Events(Keyword::Alphabet, _)
    )
}
