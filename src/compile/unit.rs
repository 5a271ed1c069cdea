//! What one file means, with all that it imports. A file is understood on its own, so an
//! importer cannot change how its names resolve.

use rustc_hash::FxHashSet;

use super::name_table::NameTable;
use super::source_map::{Places, SensorList};
use super::{AutomatonPlace, BlockPlace, FileId, Location, Round, Symbol};
use crate::automata::{Automaton, Clause, EventId, StateId, Term, Variable};
use crate::formats::{Foreign, ForeignAutomaton};
use crate::model::{Regex, StateExpr};

#[derive(Debug, Default)]
pub(super) struct Unit {
    pub(super) event_names: NameTable,
    pub(super) events: Vec<Event>,
    pub(super) automata: Named<Part>,
    pub(super) languages: Named<Part>,
    pub(super) variables: Named<(Variable, Location)>,
    pub(super) intruders: Named<IntruderBlock>,
    pub(super) secrets: Vec<SecretStatement>,
    pub(super) occurrences: Vec<(Location, Symbol)>,
    pub(super) sensors: Vec<SensorList>,
    pub(super) has_errors: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Event {
    pub(super) declared: Location,
    pub(super) imported: bool,
    /// What the intruder of the top level sees; `None` until that is decided.
    pub(super) observability: Option<Observability>,
    pub(super) uncontrollable: bool,
}

/// What one intruder sees of one event, and which text says so.
#[derive(Clone, Debug)]
pub(super) struct Observability {
    /// `None` where the event is silent.
    pub(super) symbol: Option<String>,
    pub(super) location: Location,
    /// The stem of the name after `as`.
    pub(super) mask: Option<Location>,
    pub(super) authority: Authority,
}

/// Of two texts that differ on what is seen of an event, the later kind here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Authority {
    /// A file that is imported as a language, which says nothing of the system's sensors.
    Language,
    /// With no `observable` statement, an event is seen.
    Default,
    Stated,
}

/// Two imported files that differ on an event. It is an error unless the importer decides.
pub(super) struct Dispute {
    pub(super) event: EventId,
    pub(super) path: Location,
    pub(super) observabilities: [Observability; 2],
}

/// Things with names. After an error, two may share one; the first is then found.
#[derive(Debug)]
pub(super) struct Named<T> {
    pub(super) items: Vec<T>,
    table: NameTable,
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            table: NameTable::default(),
        }
    }
}

impl<T> Named<T> {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.table.get(name)
    }

    pub(super) fn push(&mut self, name: &str, item: T) -> usize {
        self.items.push(item);
        match self.find(name) {
            Some(_) => self.table.names.push(name),
            None => self.table.add(name),
        }
    }

    pub(super) fn name(&self, index: usize) -> &str {
        &self.table.names[index]
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.table.names.iter()
    }
}

/// An automaton or a language.
#[derive(Clone, Debug, Default)]
pub(super) struct Part {
    /// Its name and its states are filled in last.
    pub(super) automaton: Automaton,
    pub(super) states: NameTable,
    pub(super) place: AutomatonPlace,
    /// Mentions of a state that stand before its place in `place.states`.
    pub(super) early_mentions: Vec<(StateId, Location)>,
    /// The states that a secret or a guard names.
    pub(super) in_conditions: FxHashSet<StateId>,
    /// Whether a `states` statement lists its states.
    pub(super) declares_states: bool,
    /// Another tool's file names no initial state. It can be converted, but not checked.
    pub(super) lacks_initial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PartId {
    Automaton(usize),
    Language(usize),
}

impl PartId {
    pub(super) fn symbol(self) -> Symbol {
        match self {
            Self::Automaton(index) => Symbol::Automaton(index),
            Self::Language(index) => Symbol::Language(index),
        }
    }

    pub(super) fn state(self, state: StateId) -> Symbol {
        match self {
            Self::Automaton(index) => Symbol::State(index, state),
            Self::Language(index) => Symbol::LanguageState(index, state),
        }
    }
}

/// An `intruder` block.
#[derive(Clone, Debug, Default)]
pub(super) struct IntruderBlock {
    pub(super) place: BlockPlace,
    pub(super) observabilities: Vec<(EventId, Observability)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SecretStatement {
    pub(super) location: Location,
    /// False for `nonsecret`.
    pub(super) secret: bool,
    /// The automaton in whose block it stands.
    pub(super) owner: Option<usize>,
    pub(super) content: Content,
    pub(super) round: Round,
    /// The path by which it came into this unit.
    pub(super) import: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Content {
    States(Vec<StateExpr>),
    /// With the place of each first side.
    Pairs(Vec<(Location, StateExpr, StateExpr)>),
    Language(Regex),
}

impl Unit {
    /// The first event that is seen under this name, which is not its own.
    pub(super) fn behind_mask(&self, mask: &str) -> Option<&str> {
        let mut events = self.event_names.names.iter().zip(&self.events);
        let (name, _) = events.find(|(name, event)| {
            let symbol = event
                .observability
                .as_ref()
                .and_then(|it| it.symbol.as_deref());
            symbol == Some(mask) && *name != mask
        })?;
        Some(name)
    }

    pub(super) fn part(&self, id: PartId) -> &Part {
        match id {
            PartId::Automaton(index) => &self.automata.items[index],
            PartId::Language(index) => &self.languages.items[index],
        }
    }

    pub(super) fn find_part(&self, language: bool, name: &str) -> Option<PartId> {
        match language {
            true => self.languages.find(name).map(PartId::Language),
            false => self.automata.find(name).map(PartId::Automaton),
        }
    }

    pub(super) fn part_mut(&mut self, id: PartId) -> &mut Part {
        match id {
            PartId::Automaton(index) => &mut self.automata.items[index],
            PartId::Language(index) => &mut self.languages.items[index],
        }
    }

    pub(super) fn add_event(&mut self, name: &str, declared: Location, imported: bool) -> EventId {
        self.events.push(Event {
            declared,
            imported,
            observability: None,
            uncontrollable: false,
        });
        EventId::new(self.event_names.add(name))
    }

    pub(super) fn event_name(&self, event: EventId) -> &str {
        &self.event_names.names[event.index()]
    }

    pub(super) fn from_foreign(file: FileId, foreign: Foreign) -> Self {
        let mut unit = Self::default();
        for event in foreign.events {
            let location = file.at(event.span.into());
            let id = unit.add_event(&event.name, location, true);
            let symbol = event.observable.then_some(event.name);
            let added = &mut unit.events[id.index()];
            added.observability = Some(Observability {
                symbol,
                location,
                mask: None,
                authority: Authority::Stated,
            });
            added.uncontrollable = !event.controllable;
        }
        for read in foreign.variables {
            let name = read.variable.name.clone();
            unit.variables
                .push(&name, (read.variable, file.at(read.span.into())));
        }
        for read in foreign.automata {
            let name = read.automaton.name.clone();
            unit.automata.push(&name, Part::from_foreign(file, read));
        }
        unit
    }
}

impl Part {
    fn from_foreign(file: FileId, read: ForeignAutomaton) -> Self {
        let mut part = Self {
            automaton: read.automaton,
            ..Self::default()
        };
        for name in std::mem::take(&mut part.automaton.states).iter() {
            part.states.add(name);
        }
        part.lacks_initial = part.automaton.initial.is_empty() && part.states.len() > 0;
        let place = &mut part.place;
        place.block.statement = file.at(read.span.into());
        place.block.name = (!part.automaton.name.is_empty()).then_some(place.block.statement);
        place.states = read
            .state_spans
            .into_iter()
            .map(|span| file.at(span.into()))
            .collect();
        let spans = read.transition_spans.into_iter();
        let spans =
            spans.map(|spans| [spans.source.into(), spans.event.into(), spans.target.into()]);
        place
            .transitions
            .push((file, Places::Listed(spans.collect())));
        part
    }

    pub(super) fn add_state(&mut self, name: &str, location: Location) -> StateId {
        self.place.states.push(location);
        StateId::new(self.states.add(name))
    }
}

/// For each name of a state, the first two automata that have one so called.
#[derive(Default)]
pub(super) struct Owners {
    names: NameTable,
    automata: Vec<(usize, Option<usize>)>,
}

impl Owners {
    pub(super) fn new(unit: &Unit) -> Self {
        let mut owners = Self::default();
        for (automaton, part) in unit.automata.items.iter().enumerate() {
            for name in part.states.names.iter() {
                match owners.automata.get_mut(owners.names.intern(name)) {
                    Some((_, second)) => *second = second.or(Some(automaton)),
                    None => owners.automata.push((automaton, None)),
                }
            }
        }
        owners
    }

    pub(super) fn of(&self, name: &str) -> Option<(usize, Option<usize>)> {
        self.names.get(name).map(|index| self.automata[index])
    }
}

/// The variables that a clause reads or assigns, with repeats.
pub(super) fn variables_of(clause: &Clause) -> Vec<usize> {
    let (mut found, mut guards) = (Vec::new(), vec![&clause.guard]);
    for assignment in &clause.assignments {
        found.push(assignment.variable);
        found.extend(
            [&assignment.low, &assignment.high]
                .into_iter()
                .flat_map(Term::variables),
        );
    }
    while let Some(guard) = guards.pop() {
        match guard {
            StateExpr::Compare(_, sides) => found.extend(sides.iter().flat_map(Term::variables)),
            StateExpr::Not(inner) => guards.push(inner),
            StateExpr::And(terms) | StateExpr::Or(terms) => guards.extend(terms),
            StateExpr::All | StateExpr::None | StateExpr::Marked(_) | StateExpr::In(..) => {}
        }
    }
    found
}
