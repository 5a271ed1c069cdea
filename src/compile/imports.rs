//! Brings an imported file's unit, or one automaton of it, into the importer's.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::context::Counted;
use super::faults::did_you_mean;
use super::mapping::Mapping;
use super::unit::{Authority, IntruderBlock, Observability, Part, PartId, Unit, variables_of};
use super::{Diagnostic, FileId, Location};
use crate::automata::{Comparison, EventId, Interrupt, StateExpr, Term, Transition};
use crate::syntax::{Hint, normalize, show_name, show_path};

impl<'c> Builder<'_, 'c> {
    /// `import "…"`.
    pub(super) fn import_all(&mut self, path: Location) -> Result<(), Interrupt> {
        let Some((file, other)) = self.imported(path) else {
            return Ok(());
        };
        let mut mapping = self.bring_events(other, path, |_| true, Authority::Stated)?;
        let first_new = self.unit.automata.items.len();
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
        self.bring_variables(other, &mut mapping, |_| true);
        for index in first_new..self.unit.automata.items.len() {
            self.renumber_clauses(PartId::Automaton(index), &mapping);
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
            self.context.excuses.everything = true;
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
        let authority = if language {
            Authority::Language
        } else {
            Authority::Stated
        };
        let mut mapping = self.bring_events(other, path, wanted, authority)?;
        let mut copy = self.copy(part, &mapping, path)?;
        copy.place.block = self.unit.part(id).place.block;
        *self.unit.part_mut(id) = copy;
        match chosen {
            PartId::Automaton(index) => mapping.automata[index] = Some(id),
            PartId::Language(index) => mapping.languages[index] = Some(id),
        }
        let clauses = part.automaton.clauses.iter();
        let used: FxHashSet<usize> = clauses.flat_map(|it| variables_of(&it.1)).collect();
        self.bring_variables(other, &mut mapping, |it| {
            whole || (!language && used.contains(&it))
        });
        self.renumber_clauses(id, &mapping);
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
        self.context.excuses.everything |= found.is_none_or(|(_, unit)| unit.has_errors);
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
        at_most: Authority,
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
                let authority = at_most.min(observability.authority);
                self.inherit_observability(
                    id,
                    Observability {
                        authority,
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
            variables: vec![None; other.variables.items.len()],
            marked_values: marked_values(other),
            path,
        })
    }

    /// A variable that comes by two ways is there once.
    fn bring_variables(
        &mut self,
        other: &Unit,
        mapping: &mut Mapping,
        wanted: impl Fn(usize) -> bool,
    ) {
        for (index, entry) in other
            .variables
            .items
            .iter()
            .enumerate()
            .filter(|it| wanted(it.0))
        {
            let known = self.unit.variables.find(&entry.0.name);
            let same = known.filter(|&known| self.unit.variables.items[known] == *entry);
            mapping.variables[index] =
                same.or_else(|| Some(self.add_variable(entry.0.clone(), entry.1, mapping.path)));
        }
    }

    /// For a part that has just been copied.
    fn renumber_clauses(&mut self, id: PartId, mapping: &Mapping) {
        let clauses = &mut self.unit.part_mut(id).automaton.clauses;
        let mapped = clauses
            .iter()
            .map(|(at, clause)| Some((*at, mapping.clause(clause)?)));
        let (message, advice) = match (mapped.collect(), id) {
            _ if clauses.is_empty() => return,
            (Some(mapped), PartId::Automaton(_)) => return *clauses = mapped,
            (None, PartId::Automaton(_)) => (
                "a guard of this automaton reads another, which does not come with it",
                "`import` brings every automaton of the file",
            ),
            (_, PartId::Language(_)) => (
                "this automaton has guards or assignments, and a language has none",
                "bring it in with `automaton NAME from`",
            ),
        };
        clauses.clear();
        self.error(|| {
            Diagnostic::error("import", mapping.path, message).with_hint(Hint::new(advice))
        });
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
        let known = self.unit.find_part(language, name);
        if let Some(id) = known.filter(|&id| self.unit.part(id).place.block == part.place.block) {
            return Ok(id);
        }
        let copy = self.copy(part, mapping, path)?;
        Ok(self.add_part(language, name, copy, path))
    }

    fn copy(&mut self, part: &Part, mapping: &Mapping, path: Location) -> Result<Part, Interrupt> {
        let transitions = part.automaton.transitions.len();
        self.context.meter.tick(transitions + part.states.len())?;
        let mut copy = Part::default();
        if self.context.count(Counted::Transitions, transitions, path) {
            self.context
                .meter
                .reserve(transitions * size_of::<Transition>())?;
            copy = part.clone();
        } else {
            (copy.states, copy.place.states) = (part.states.clone(), part.place.states.clone());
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
        let (mut place, mut symbols) = (None, FxHashSet::default());
        let shared = self
            .occurrences
            .windows(2)
            .any(|pair| pair[0].0 == pair[1].0);
        self.occurrences.retain(|&(location, symbol)| {
            if shared && place.replace(location) != Some(location) {
                symbols = FxHashSet::default();
            }
            !shared || symbols.insert(symbol)
        });
        let mut locations = FxHashSet::default();
        if !self
            .secrets
            .iter()
            .all(|statement| locations.insert(statement.location))
        {
            let mut seen = FxHashSet::default();
            self.secrets
                .retain(|it| seen.insert((it.location, it.owner, it.content.clone())));
        }
    }
}

/// That each variable with marked values has one of them.
fn marked_values(unit: &Unit) -> Vec<StateExpr> {
    let each = unit
        .variables
        .items
        .iter()
        .enumerate()
        .filter_map(|(index, (variable, _))| {
            let is = |comparison: Comparison, bound: i64| {
                StateExpr::Compare(
                    comparison,
                    Box::new([Term::Variable(index), Term::Number(bound)]),
                )
            };
            let ranges = variable.marked.as_ref()?.iter();
            let ranges = ranges.map(|it| {
                StateExpr::And(vec![
                    is(Comparison::AtLeast, *it.start()),
                    is(Comparison::AtMost, *it.end()),
                ])
            });
            Some(StateExpr::Or(ranges.collect()))
        });
    each.collect()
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
