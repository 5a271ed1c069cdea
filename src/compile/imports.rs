//! Brings an imported file's unit, or one automaton of it, into the importer's.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::faults::did_you_mean;
use super::load::show_path;
use super::unit::{Content, IntruderBlock, Observability, Part, PartId, SecretStatement, Unit};
use super::{Diagnostic, FileId, Location, Symbol};
use crate::automata::{EventId, Interrupt};
use crate::model::{Regex, StateExpr};
use crate::syntax::{Hint, normalize, show_name};

/// Where each thing of an imported unit is in the importer's, if it came along.
struct Mapping {
    events: Vec<Option<EventId>>,
    automata: Vec<Option<PartId>>,
    languages: Vec<Option<PartId>>,
    intruders: Vec<Option<usize>>,
}

impl<'c> Builder<'_, 'c> {
    /// `import "…"`.
    pub(super) fn import_all(&mut self, path: Location) -> Result<(), Interrupt> {
        let Some((file, other)) = self.imported(path) else {
            return Ok(());
        };
        let mut mapping = self.bring_events(other, path, |_| true, true)?;
        let stem = self.context.sources[file]
            .path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        for (index, part) in other.automata.items.iter().enumerate() {
            let own_name = other.automata.name(index);
            let name = normalize(if own_name.is_empty() { &stem } else { own_name });
            mapping.automata[index] = Some(self.bring_part(false, &name, part, &mapping, path)?);
        }
        self.bring_the_rest(other, mapping, path)
    }

    /// `from "…"`, for a block that is declared already.
    pub(super) fn import_one(
        &mut self,
        path: Location,
        name: &str,
        id: PartId,
    ) -> Result<(), Interrupt> {
        let Some((_, other)) = self.imported(path) else {
            return Ok(());
        };
        let language = matches!(id, PartId::Language(_));
        let Some(chosen) = choose(other, name, language) else {
            self.may_lack_any_name = true;
            let named_at = self.unit.part(id).place.block.name.unwrap_or(path);
            if !other.has_errors {
                self.error(|| no_such_automaton(other, name, named_at));
            }
            return Ok(());
        };
        let part = other.part(chosen);
        let whole = !language && other.automata.items.len() == 1;
        let wanted =
            |event: EventId| whole || part.automaton.alphabet.binary_search(&event).is_ok();
        // A language says nothing of sensors, so an automaton's file knows better.
        let mut mapping = self.bring_events(other, path, wanted, !language)?;
        let mut copy = self.copy(part, &mapping, path)?;
        copy.place.block = self.unit.part(id).place.block;
        *self.unit.part_mut(id) = copy;
        match chosen {
            PartId::Automaton(index) => mapping.automata[index] = Some(id),
            PartId::Language(index) => mapping.languages[index] = Some(id),
        }
        if whole {
            return self.bring_the_rest(other, mapping, path);
        }
        if let (PartId::Automaton(index), false) = (chosen, language) {
            self.bring_own_secrets(other, index, &mapping, path);
        }
        self.bring_occurrences(other, &mapping)
    }

    fn imported(&mut self, path: Location) -> Option<(FileId, &'c Unit)> {
        let file = self.context.imported.get(&path).copied();
        let found = file.and_then(|file| Some((file, self.units.get(&file)?)));
        self.may_lack_any_name |= found.is_none_or(|(_, unit)| unit.has_errors);
        if let Some((file, _)) = found.filter(|(_, unit)| unit.has_errors) {
            let message = format!("{} has errors", show_path(&self.context.sources[file].path));
            self.error(|| Diagnostic::error("import", path, message));
        }
        found
    }

    fn bring_events(
        &mut self,
        other: &Unit,
        path: Location,
        wanted: impl Fn(EventId) -> bool,
        stated: bool,
    ) -> Result<Mapping, Interrupt> {
        self.context.meter.tick(other.events.len())?;
        let mut events = vec![None; other.events.len()];
        for (index, event) in other.events.iter().enumerate() {
            if !wanted(EventId::new(index)) {
                continue;
            }
            let name = other.event_name(EventId::new(index));
            let known = self.unit.event_names.get(name).map(EventId::new);
            let id = known.unwrap_or_else(|| self.unit.add_event(name, event.declared, true));
            self.unit.events[id.index()].uncontrollable |= event.uncontrollable;
            if let Some(observability) = &event.observability {
                let stated = stated && observability.stated;
                self.inherit_observability(
                    id,
                    Observability {
                        stated,
                        ..observability.clone()
                    },
                    path,
                );
            }
            events[index] = Some(id);
        }
        Ok(Mapping {
            events,
            automata: vec![None; other.automata.items.len()],
            languages: vec![None; other.languages.items.len()],
            intruders: vec![None; other.intruders.items.len()],
        })
    }

    /// A part that comes by two ways is there once.
    fn bring_part(
        &mut self,
        language: bool,
        name: &str,
        part: &Part,
        mapping: &Mapping,
        path: Location,
    ) -> Result<PartId, Interrupt> {
        let known = match language {
            true => self.unit.languages.find(name).map(PartId::Language),
            false => self.unit.automata.find(name).map(PartId::Automaton),
        };
        if let Some(id) = known.filter(|&id| self.unit.part(id).place.block == part.place.block) {
            return Ok(id);
        }
        let copy = self.copy(part, mapping, path)?;
        Ok(self.add_part(language, name, copy, path))
    }

    fn copy(&mut self, part: &Part, mapping: &Mapping, path: Location) -> Result<Part, Interrupt> {
        let transitions = part.automaton.transitions.len();
        self.context.meter.tick(transitions + part.states.len())?;
        self.reserve_transitions(transitions)?;
        let mut copy = part.clone();
        if !self.count_transitions(transitions, path) {
            copy.automaton.transitions = Vec::new();
            copy.place.transitions = Vec::new();
        }
        let automaton = &mut copy.automaton;
        let used = automaton
            .transitions
            .iter_mut()
            .map(|transition| &mut transition.event);
        used.chain(&mut automaton.alphabet)
            .for_each(|event| *event = mapping.event(*event));
        automaton.alphabet.sort_unstable();
        Ok(copy)
    }

    /// Languages, intruders and secrets.
    fn bring_the_rest(
        &mut self,
        other: &Unit,
        mut mapping: Mapping,
        path: Location,
    ) -> Result<(), Interrupt> {
        for (index, part) in other.languages.items.iter().enumerate() {
            let name = other.languages.name(index);
            mapping.languages[index] = Some(self.bring_part(true, name, part, &mapping, path)?);
        }
        for (index, intruder) in other.intruders.items.iter().enumerate() {
            let name = other.intruders.name(index);
            let known = self.unit.intruders.find(name);
            let same =
                known.filter(|&known| self.unit.intruders.items[known].place == intruder.place);
            mapping.intruders[index] = same.or_else(|| {
                let observabilities = intruder
                    .observabilities
                    .iter()
                    .map(|(event, observability)| (mapping.event(*event), observability.clone()));
                let intruder = IntruderBlock {
                    place: intruder.place,
                    observabilities: observabilities.collect(),
                };
                self.has_room_for_intruder(path)
                    .then(|| self.add_intruder(name, intruder, path))
            });
        }
        let secrets = other
            .secrets
            .iter()
            .filter_map(|statement| mapping.secret(statement));
        self.unit.secrets.extend(secrets);
        self.bring_occurrences(other, &mapping)
    }

    /// Of a file with several automata, only the secrets in one's block come with it.
    fn bring_own_secrets(
        &mut self,
        other: &Unit,
        automaton: usize,
        mapping: &Mapping,
        path: Location,
    ) {
        let mut left_behind = None;
        for statement in other
            .secrets
            .iter()
            .filter(|it| it.owner.is_none_or(|owner| owner == automaton))
        {
            match statement.owner.and_then(|_| mapping.secret(statement)) {
                Some(secret) => self.unit.secrets.push(secret),
                None => left_behind = left_behind.or(Some(statement.location)),
            }
        }
        if let Some(statement) = left_behind.filter(|_| self.context.sources.is_own(path.file)) {
            self.context.faults.warning(|| {
                Diagnostic::warning(
                    "secret-not-imported",
                    path,
                    "a secret of this file does not come with the automaton",
                )
                .with_label(statement, "this speaks of the file's whole system")
                .with_hint(Hint::new(
                    "`import` brings every automaton and every secret",
                ))
            });
        }
    }

    fn bring_occurrences(&mut self, other: &Unit, mapping: &Mapping) -> Result<(), Interrupt> {
        let occurrences = other.occurrences.iter();
        let mapped =
            occurrences.filter_map(|&(location, symbol)| Some((location, mapping.symbol(symbol)?)));
        self.unit.occurrences.extend(mapped);
        self.context.meter.tick(other.occurrences.len())
    }
}

impl Unit {
    /// Drops what came twice, from a file that two others import.
    pub(super) fn drop_repeats(&mut self) {
        self.occurrences.sort_by_key(|entry| entry.0);
        self.occurrences.dedup_by_key(|entry| entry.0);
        let mut locations = FxHashSet::default();
        if !self
            .secrets
            .iter()
            .all(|statement| locations.insert(statement.location))
        {
            let mut seen = FxHashSet::default();
            self.secrets
                .retain(|statement| seen.insert(statement.clone()));
        }
    }
}

/// The part called `name`, or else the file's only one.
fn choose(other: &Unit, name: &str, language: bool) -> Option<PartId> {
    let (automata, languages) = (&other.automata, &other.languages);
    let as_language = languages
        .find(name)
        .filter(|_| language)
        .map(PartId::Language);
    let only = match (automata.items.len(), languages.items.len()) {
        (1, _) => Some(PartId::Automaton(0)),
        (0, 1) if language => Some(PartId::Language(0)),
        _ => None,
    };
    as_language
        .or(automata.find(name).map(PartId::Automaton))
        .or(only)
}

fn no_such_automaton(other: &Unit, name: &str, location: Location) -> Diagnostic {
    const LISTED: usize = 8;
    let message = format!("the file has no automaton called {}", show_name(name));
    let names = other.automata.names();
    let listing = || {
        let listed: Vec<String> = names.clone().take(LISTED).map(show_name).collect();
        let more = if other.automata.items.len() > LISTED {
            ", …"
        } else {
            ""
        };
        (!listed.is_empty()).then(|| Hint::new(format!("it has {}{more}", listed.join(", "))))
    };
    let hint = did_you_mean(name, location.span, names.clone()).or_else(listing);
    Diagnostic::error("unknown-automaton", location, message).with_hint(hint)
}

impl Mapping {
    /// For an event that is known to have come along.
    fn event(&self, event: EventId) -> EventId {
        self.events[event.index()].unwrap_or_default()
    }

    fn automaton(&self, index: usize) -> Option<usize> {
        match self.automata[index]? {
            PartId::Automaton(index) => Some(index),
            PartId::Language(_) => None,
        }
    }

    fn symbol(&self, symbol: Symbol) -> Option<Symbol> {
        match symbol {
            Symbol::Event(event) => self.events[event.index()].map(Symbol::Event),
            Symbol::State(index, state) => Some(self.automata[index]?.state(state)),
            Symbol::LanguageState(index, state) => Some(self.languages[index]?.state(state)),
            Symbol::Automaton(index) => self.automata[index].map(PartId::symbol),
            Symbol::Language(index) => self.languages[index].map(PartId::symbol),
            Symbol::Intruder(index) => self.intruders[index].map(Symbol::Intruder),
            Symbol::Mask(..) => None,
        }
    }

    /// `None` where it speaks of something that did not come along.
    fn secret(&self, statement: &SecretStatement) -> Option<SecretStatement> {
        let content = match &statement.content {
            Content::States(terms) => Content::States(self.all_states(terms)?),
            Content::Pairs(pairs) => {
                let pairs = pairs
                    .iter()
                    .map(|(at, first, last)| Some((*at, self.states(first)?, self.states(last)?)));
                Content::Pairs(pairs.collect::<Option<_>>()?)
            }
            Content::Language(regex) => Content::Language(self.regex(regex)?),
        };
        let owner = statement.owner.and_then(|owner| self.automaton(owner));
        Some(SecretStatement {
            owner,
            content,
            ..*statement
        })
    }

    fn all_states(&self, terms: &[StateExpr]) -> Option<Vec<StateExpr>> {
        terms.iter().map(|term| self.states(term)).collect()
    }

    fn states(&self, states: &StateExpr) -> Option<StateExpr> {
        let marked = |index: usize| Some(StateExpr::Marked(Some(self.automaton(index)?)));
        Some(match states {
            StateExpr::All | StateExpr::None | StateExpr::Compare(..) => states.clone(),
            StateExpr::Marked(Some(index)) => marked(*index)?,
            // It speaks of that file's automata, and the importer may have more.
            StateExpr::Marked(None) => StateExpr::And(
                (0..self.automata.len())
                    .map(marked)
                    .collect::<Option<_>>()?,
            ),
            StateExpr::In(index, state) => StateExpr::In(self.automaton(*index)?, *state),
            StateExpr::Not(inner) => StateExpr::Not(Box::new(self.states(inner)?)),
            StateExpr::And(terms) => StateExpr::And(self.all_states(terms)?),
            StateExpr::Or(terms) => StateExpr::Or(self.all_states(terms)?),
        })
    }

    fn regex(&self, regex: &Regex) -> Option<Regex> {
        let all = |terms: &[Regex]| {
            terms
                .iter()
                .map(|term| self.regex(term))
                .collect::<Option<Vec<Regex>>>()
        };
        Some(match regex {
            Regex::None | Regex::Eps | Regex::Any => regex.clone(),
            Regex::Event(event) => Regex::Event(self.events[event.index()]?),
            Regex::Language(index) => match self.languages[*index]? {
                PartId::Language(index) => Regex::Language(index),
                PartId::Automaton(_) => return None,
            },
            Regex::Sequence(terms) => Regex::Sequence(all(terms)?),
            Regex::Choice(terms) => Regex::Choice(all(terms)?),
            Regex::Star(inner) => Regex::Star(Box::new(self.regex(inner)?)),
            Regex::Plus(inner) => Regex::Plus(Box::new(self.regex(inner)?)),
            Regex::Optional(inner) => Regex::Optional(Box::new(self.regex(inner)?)),
        })
    }
}
