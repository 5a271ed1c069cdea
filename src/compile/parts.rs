//! The states, transitions and alphabet of an automaton or a language.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::builder::{Builder, NAME_WORK, Placed};
use super::edit::{add_to_list, insert_statement};
use super::events::listed;
use super::faults::did_you_mean;
use super::source_map::Places;
use super::unit::{Part, PartId};
use super::{Diagnostic, FileId, Location, SourceKind, TransitionPlace};
use crate::automata::{EventId, Interrupt, StateId, Transition};
use crate::syntax::tree::{Members, StatementKind};
use crate::syntax::{Hint, Keyword, Span, limits, show_name, write_name};

/// A part while its statements are read.
struct Filling<'s, 'a> {
    id: PartId,
    part: Part,
    statements: &'s [Placed<'a>],
    /// Whether a name that is not yet a state is an error.
    closed: bool,
    has_states_statement: bool,
}

fn members<'a>(
    statements: &[Placed<'a>],
    wanted: Keyword,
) -> impl Iterator<Item = (FileId, &'a Members)> + Clone {
    statements
        .iter()
        .filter_map(move |&(file, statement)| match &statement.kind {
            StatementKind::States(keyword, members) if *keyword == wanted => Some((file, members)),
            _ => None,
        })
}

fn listed_states(statements: &[Placed], keyword: Keyword) -> impl Iterator<Item = Location> {
    members(statements, keyword).flat_map(|(file, members)| {
        let names = match members {
            Members::Listed(names) => &names[..],
            Members::All(_) | Members::None(_) => &[],
        };
        names.iter().map(move |&name| file.at(name))
    })
}

impl<'a> Builder<'a, '_> {
    pub(super) fn fill_part(
        &mut self,
        id: PartId,
        statements: &[Placed<'a>],
    ) -> Result<(), Interrupt> {
        let part = std::mem::take(self.unit.part_mut(id));
        let is_imported = part.states.len() > 0;
        let mut filling = Filling {
            id,
            part,
            statements,
            closed: false,
            has_states_statement: false,
        };
        for location in listed_states(statements, Keyword::States) {
            filling.has_states_statement = true;
            self.listed_state(&mut filling, location)?;
        }
        filling.closed = filling.has_states_statement;
        for &(file, statement) in statements {
            match &statement.kind {
                StatementKind::Steps(range) => self.add_steps(&mut filling, file, range.clone())?,
                StatementKind::Transition {
                    source,
                    events,
                    targets,
                } => {
                    self.add_transitions(
                        &mut filling,
                        file.at(statement.span),
                        *source,
                        events,
                        targets,
                    )?;
                }
                _ => {}
            }
        }
        if filling.part.states.len() > 0 {
            filling.closed = true;
        } else {
            // With no transition and no `states`, these lists are all that names the states.
            for keyword in [Keyword::Initial, Keyword::Marked] {
                for location in listed_states(statements, keyword) {
                    self.listed_state(&mut filling, location)?;
                }
            }
        }
        self.read_alphabet(&mut filling)?;
        if let Some(marked) = self.chosen_states(&mut filling, Keyword::Marked)? {
            filling.part.automaton.marked = marked.iter().map(|entry| entry.0).collect();
        }
        if let Some(initial) = self.chosen_states(&mut filling, Keyword::Initial)? {
            filling.part.automaton.initial = initial.iter().map(|entry| entry.0).collect();
            filling.part.place.initial = initial;
            filling.part.lacks_initial = false;
        } else if !is_imported && filling.part.states.len() > 0 && !self.is_excused("initial") {
            self.report_no_initial(&filling);
        }
        *self.unit.part_mut(id) = filling.part;
        Ok(())
    }

    fn listed_state(
        &mut self,
        filling: &mut Filling,
        location: Location,
    ) -> Result<StateId, Interrupt> {
        self.context.meter.tick(NAME_WORK)?;
        Ok(self.state(filling, &self.name(location), location))
    }

    #[inline]
    fn state(&mut self, filling: &mut Filling, name: &str, location: Location) -> StateId {
        let state = match filling.part.states.get(name) {
            Some(index) if filling.closed => {
                filling.part.mention(StateId::new(index), location);
                StateId::new(index)
            }
            Some(index) => StateId::new(index),
            None => self.new_state(filling, name, location),
        };
        self.note(location, filling.id.state(state));
        state
    }

    fn new_state(&mut self, filling: &mut Filling, name: &str, location: Location) -> StateId {
        if filling.closed {
            let sources = self.context.sources;
            self.unknown(name, |_, _| {
                if !filling.has_states_statement {
                    let why = Hint::new(
                        "without a `states` statement, the states are those of the transitions",
                    );
                    let error = unknown_state(name, location, filling.part.states.names.iter());
                    return if error.hints.is_empty() {
                        error.with_hint(why)
                    } else {
                        error
                    };
                }
                let message = format!("the state {} is not declared", show_name(name));
                let edit = add_to_list(
                    sources,
                    filling.statements,
                    location.file,
                    Keyword::States,
                    name,
                );
                let declare = Hint::new("or add it to `states`")
                    .with_fix(format!("Declare {}", show_name(name)), edit);
                let meant = did_you_mean(name, location.span, filling.part.states.names.iter());
                let declare = if meant.is_some() {
                    declare
                } else {
                    Hint {
                        message: "add it to `states`".into(),
                        ..declare
                    }
                };
                Diagnostic::error("undeclared-state", location, message)
                    .with_hint(meant)
                    .with_hint(declare)
            });
        }
        filling.part.add_state(name, location)
    }

    /// Counts transitions against the model's limit, and says whether they fit.
    pub(super) fn count_transitions(&mut self, count: usize, blame: Location) -> bool {
        let before = self.context.transition_count;
        self.context.transition_count += count;
        let fits = self.context.transition_count <= limits::TRANSITIONS;
        if !fits && before <= limits::TRANSITIONS {
            let message = format!(
                "the model has more than {} transitions",
                limits::TRANSITIONS
            );
            self.error(|| Diagnostic::error("limit", blame, message));
        }
        fits
    }

    /// Asks the budget before a large allocation. Asking costs too much for a small one.
    pub(super) fn reserve_transitions(&self, count: usize) -> Result<(), Interrupt> {
        const FEW: usize = 1 << 16;
        match count {
            ..FEW => Ok(()),
            _ => self
                .context
                .meter
                .budget()
                .reserve(count * size_of::<Transition>()),
        }
    }

    fn add_steps(
        &mut self,
        filling: &mut Filling,
        file: FileId,
        range: Range<usize>,
    ) -> Result<(), Interrupt> {
        let source = &self.context.sources[file];
        let (text, steps) = (source.text.as_str(), &source.tree.steps[range.clone()]);
        if !self.count_transitions(steps.len(), file.at(steps[0].names()[0])) {
            return Ok(());
        }
        self.reserve_transitions(steps.len())?;
        filling.part.automaton.transitions.reserve(steps.len());
        for step in steps {
            self.context.meter.tick(3 * NAME_WORK)?;
            let [source, event, target] = step.names();
            let transition = Transition {
                source: self.state(filling, source.of(text), file.at(source)),
                event: self.event(event.of(text), file.at(event)),
                target: self.state(filling, target.of(text), file.at(target)),
            };
            filling.part.automaton.transitions.push(transition);
        }
        filling
            .part
            .place
            .transitions
            .push((file, Places::Steps(range)));
        Ok(())
    }

    fn add_transitions(
        &mut self,
        filling: &mut Filling,
        statement: Location,
        source: Span,
        events: &[Span],
        targets: &[Span],
    ) -> Result<(), Interrupt> {
        let file = statement.file;
        let source_id = self.listed_state(filling, file.at(source))?;
        let event_ids = events
            .iter()
            .map(|&event| self.listed_event(file.at(event)));
        let event_ids: smallvec::SmallVec<[EventId; 4]> = event_ids.collect::<Result<_, _>>()?;
        let target_ids = targets
            .iter()
            .map(|&target| self.listed_state(filling, file.at(target)));
        let target_ids: smallvec::SmallVec<[StateId; 4]> = target_ids.collect::<Result<_, _>>()?;
        let count = events.len().saturating_mul(targets.len());
        if count > limits::STATEMENT_TRANSITIONS {
            let message = format!(
                "this statement stands for {count} transitions, and the limit is {}",
                limits::STATEMENT_TRANSITIONS
            );
            self.error(|| Diagnostic::error("limit", file.at(source), message));
            return Ok(());
        }
        if !self.count_transitions(count, file.at(source)) {
            return Ok(());
        }
        self.context.meter.tick(count)?;
        let Part {
            automaton, place, ..
        } = &mut filling.part;
        for &event in &event_ids {
            let transitions = target_ids.iter().map(|&target| Transition {
                source: source_id,
                event,
                target,
            });
            automaton.transitions.extend(transitions);
        }
        let spans = events
            .iter()
            .flat_map(|&event| targets.iter().map(move |&target| [source, event, target]));
        match place.transitions.last_mut() {
            Some((last_file, Places::Listed(listed))) if *last_file == file => listed.extend(spans),
            _ => place
                .transitions
                .push((file, Places::Listed(spans.collect()))),
        }
        Ok(())
    }

    fn read_alphabet(&mut self, filling: &mut Filling) -> Result<(), Interrupt> {
        let automaton = &mut filling.part.automaton;
        for (file, _, event) in listed(filling.statements, &[Keyword::Alphabet]) {
            automaton
                .alphabet
                .push(self.listed_event(file.at(event.name))?);
        }
        let mut alphabet = FixedBitSet::with_capacity(self.unit.events.len());
        let used = automaton
            .transitions
            .iter()
            .map(|transition| &transition.event);
        used.chain(&automaton.alphabet)
            .for_each(|event| alphabet.insert(event.index()));
        automaton.alphabet = alphabet.ones().map(EventId::new).collect();
        self.context.meter.tick(alphabet.len() / 64)
    }

    /// The initial or the marked states, sorted, if any statement speaks of them.
    /// Those of a `-e` replace the file's.
    fn chosen_states(
        &mut self,
        filling: &mut Filling,
        keyword: Keyword,
    ) -> Result<Option<Vec<(StateId, Location)>>, Interrupt> {
        let (mut chosen, mut all, mut from_extra) = (None, None, false);
        for (file, members) in members(filling.statements, keyword) {
            if self.context.sources[file].kind == SourceKind::Extra && !from_extra {
                (chosen, all, from_extra) = (None, None, true);
            }
            let chosen: &mut Vec<(StateId, Location)> = chosen.get_or_insert_default();
            match members {
                Members::Listed(names) => {
                    for &name in names {
                        chosen.push((self.listed_state(filling, file.at(name))?, file.at(name)));
                    }
                }
                Members::All(word) | Members::None(word) => {
                    let word = file.at(*word);
                    all = all.or(matches!(members, Members::All(_)).then_some(word));
                    self.warn_of_namesake(word, filling.part.place_of(self.text(word)));
                }
            }
        }
        Ok(chosen.map(|mut chosen| {
            if let Some(word) = all {
                chosen.extend(
                    (0..filling.part.states.len()).map(|state| (StateId::new(state), word)),
                );
            }
            chosen.sort_by_key(|entry| entry.0);
            chosen.dedup_by_key(|entry| entry.0);
            chosen
        }))
    }

    fn report_no_initial(&mut self, filling: &Filling) {
        let (sources, place) = (self.context.sources, &filling.part.place);
        let location = place.block.name.unwrap_or(place.block.statement);
        self.error(|| {
            let first: Option<TransitionPlace> = place.transitions(sources).next();
            let state = first.map_or(place.states[0], |first| first.source);
            let statement = format!(
                "initial {}",
                write_name(&crate::syntax::read_name(sources.text(state)))
            );
            let mut hint = Hint::new(format!("say where it starts, as in `{statement}`"));
            if first.is_some() && state.file == location.file {
                let edit = insert_statement(sources, state.file, state.span.start, &statement);
                hint = hint.with_fix(format!("Add `{statement}`"), edit);
            }
            Diagnostic::error(
                "no-initial",
                location,
                "this automaton has no `initial` statement",
            )
            .with_hint(hint)
        });
    }
}

impl Part {
    pub(super) fn mention(&mut self, state: StateId, location: Location) {
        if location < self.place.states[state.index()] {
            self.early_mentions.push((state, location));
        }
    }

    pub(super) fn place_of(&self, name: &str) -> Option<Location> {
        self.states.get(name).map(|state| self.place.states[state])
    }
}

pub(super) fn unknown_state<'n>(
    name: &str,
    location: Location,
    states: impl Iterator<Item = &'n str>,
) -> Diagnostic {
    let message = format!("there is no state {}", show_name(name));
    Diagnostic::error("unknown-state", location, message).with_hint(did_you_mean(
        name,
        location.span,
        states,
    ))
}
