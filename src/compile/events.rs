//! Events, and what each intruder sees of them.

use rustc_hash::FxHashMap;

use super::builder::{Builder, NAME_WORK, Placed};
use super::edit::add_to_list;
use super::faults::did_you_mean;
use super::unit::{Dispute, IntruderBlock, Observability, Unit};
use super::{BlockPlace, Diagnostic, FileId, Location, Sources, Symbol};
use crate::automata::{EventId, Interrupt};
use crate::syntax::tree::{Block, ListedEvent, StatementKind};
use crate::syntax::{Hint, Keyword, limits, show_name};

/// The events that statements with one of `keywords` list.
pub(super) fn listed<'a>(
    statements: &[Placed<'a>],
    keywords: &[Keyword],
) -> impl Iterator<Item = (FileId, Keyword, &'a ListedEvent)> {
    let lists = statements
        .iter()
        .filter_map(|&(file, statement)| match &statement.kind {
            StatementKind::Events(keyword, events) if keywords.contains(keyword) => {
                Some((file, *keyword, events))
            }
            _ => None,
        });
    lists.flat_map(|(file, keyword, events)| events.iter().map(move |event| (file, keyword, event)))
}

impl<'a> Builder<'a, '_> {
    pub(super) fn inherit_observability(
        &mut self,
        event: EventId,
        observability: Observability,
        path: Location,
    ) {
        let slot = &mut self.unit.events[event.index()].observability;
        match slot {
            Some(known)
                if known.stated == observability.stated && known.symbol != observability.symbol =>
            {
                let observabilities = [known.clone(), observability];
                self.disputes.push(Dispute {
                    event,
                    path,
                    observabilities,
                });
            }
            Some(known) if known.stated || !observability.stated => {}
            None => *slot = Some(observability),
            Some(_) => {
                *slot = Some(observability);
                self.disputes.retain(|dispute| dispute.event != event);
            }
        }
    }

    pub(super) fn declare_events(&mut self, statements: &[Placed<'a>]) -> Result<(), Interrupt> {
        let declaring = [Keyword::Events, Keyword::Observable, Keyword::Unobservable];
        let mut own: FxHashMap<EventId, Observability> = FxHashMap::default();
        let mut lists_sensors = false;
        for (file, keyword, listed) in listed(statements, &declaring) {
            self.context.meter.tick(NAME_WORK)?;
            let location = file.at(listed.name);
            let name = self.name(location);
            let known = self.unit.event_names.get(&name).map(EventId::new);
            let event = known.unwrap_or_else(|| self.unit.add_event(&name, location, false));
            self.note(location, Symbol::Event(event));
            lists_sensors |= keyword == Keyword::Observable;
            if keyword != Keyword::Events {
                self.state_observability(&mut own, event, file, keyword, listed);
            }
        }
        for dispute in std::mem::take(&mut self.disputes) {
            if !own.contains_key(&dispute.event) {
                self.report_dispute(dispute);
            }
        }
        for index in 0..self.unit.events.len() {
            match own.remove(&EventId::new(index)) {
                Some(observability) => self.unit.events[index].observability = Some(observability),
                None => self.default_observability(EventId::new(index), lists_sensors),
            }
        }
        for (file, _, listed) in listed(statements, &[Keyword::Uncontrollable]) {
            let event = self.listed_event(file.at(listed.name))?;
            self.unit.events[event.index()].uncontrollable = true;
        }
        Ok(())
    }

    fn state_observability(
        &mut self,
        observabilities: &mut FxHashMap<EventId, Observability>,
        event: EventId,
        file: FileId,
        keyword: Keyword,
        listed: &ListedEvent,
    ) {
        let (location, mask) = (file.at(listed.name), listed.mask.map(|mask| file.at(mask)));
        let symbol = (keyword == Keyword::Observable)
            .then(|| self.name(mask.unwrap_or(location)).into_owned());
        let observability = Observability {
            symbol,
            location,
            mask,
            stated: true,
        };
        if let Some(mask) = mask {
            self.masks.push((mask, self.current_intruder));
        }
        let Some(earlier) = observabilities.get(&event) else {
            observabilities.insert(event, observability);
            return;
        };
        if earlier.symbol != observability.symbol {
            let name = self.name(location);
            self.error(|| {
                let message = match (&earlier.symbol, &observability.symbol) {
                    (Some(_), Some(_)) => {
                        format!("the intruder cannot see {} in two ways", show_name(&name))
                    }
                    _ => format!("{} is both observable and unobservable", show_name(&name)),
                };
                Diagnostic::error("observability-conflict", location, message)
                    .with_label(earlier.location, describe(earlier, &name))
                    .with_hint(Hint::new(
                        "a later statement or `-e` overrides nothing, so change the first",
                    ))
            });
        }
    }

    fn report_dispute(
        &mut self,
        Dispute {
            event,
            path,
            observabilities,
        }: Dispute,
    ) {
        let (sources, name) = (self.context.sources, self.unit.event_name(event).to_owned());
        self.unknown(&name, |_, top| {
            let message = format!(
                "imported files differ on what the intruder sees of {}",
                show_name(&name)
            );
            let mut error = Diagnostic::error("observability-conflict", path, message);
            for observability in &observabilities {
                error = error.with_label(observability.location, describe(observability, &name));
            }
            error.hints.extend(choices(sources, top, path.file, &name));
            error
        });
    }

    fn default_observability(&mut self, event: EventId, lists_sensors: bool) {
        let entry = &self.unit.events[event.index()];
        if entry.observability.is_some() {
            return;
        }
        let (sources, location) = (self.context.sources, entry.declared);
        let name = self.unit.event_name(event).to_owned();
        if lists_sensors && !self.is_excused(&name) {
            let top = &self.top;
            self.context.faults.error(|| {
                let message = format!(
                    "{} is neither observable nor unobservable",
                    show_name(&name)
                );
                let why = "with an `observable` statement, each event needs one of the two: \
                           a forgotten sensor would make the system look safer than it is";
                let mut error = Diagnostic::error("undecided-event", location, message)
                    .with_hint(Hint::new(why));
                error
                    .hints
                    .extend(choices(sources, top, location.file, &name));
                error
            });
        }
        let observability = Observability {
            symbol: Some(name),
            location,
            mask: None,
            stated: false,
        };
        self.unit.events[event.index()].observability = Some(observability);
    }

    pub(super) fn listed_event(&mut self, location: Location) -> Result<EventId, Interrupt> {
        self.context.meter.tick(NAME_WORK)?;
        Ok(self.event(&self.name(location), location))
    }

    /// An undeclared event is reported and then declared, so that one mistake is one error.
    #[inline]
    pub(super) fn event(&mut self, name: &str, location: Location) -> EventId {
        let known = self.unit.event_names.get(name).map(EventId::new);
        let event = known.unwrap_or_else(|| self.undeclared_event(name, location));
        self.note(location, Symbol::Event(event));
        event
    }

    #[cold]
    fn undeclared_event(&mut self, name: &str, location: Location) -> EventId {
        let sources = self.context.sources;
        self.unknown(name, |unit, top| {
            undeclared_event(unit, sources, top, name, location)
        });
        self.unit.add_event(name, location, false)
    }

    pub(super) fn declare_intruder(
        &mut self,
        statement: Location,
        block: &Block,
        body: &[Placed<'a>],
    ) -> Result<(), Interrupt> {
        if !self.has_room_for_intruder(statement) {
            return Ok(());
        }
        let mut observabilities = FxHashMap::default();
        self.current_intruder = Some(self.unit.intruders.items.len());
        for (file, keyword, listed) in listed(body, &[Keyword::Observable]) {
            let event = self.listed_event(file.at(listed.name))?;
            self.state_observability(&mut observabilities, event, file, keyword, listed);
        }
        let place = BlockPlace {
            statement,
            name: block.name.map(|name| statement.file.at(name)),
        };
        let name = place.name.map(|name| self.name(name)).unwrap_or_default();
        let intruder = IntruderBlock {
            place,
            observabilities: observabilities.into_iter().collect(),
        };
        let index = self.add_intruder(&name, intruder, place.name.unwrap_or(statement));
        if let Some(location) = place.name {
            self.note(location, Symbol::Intruder(index));
        }
        Ok(())
    }

    /// Where there is none, that is an error.
    pub(super) fn has_room_for_intruder(&mut self, blame: Location) -> bool {
        let has_room = self.unit.intruders.items.len() < limits::INTRUDERS;
        if !has_room {
            let message = format!("the model has more than {} intruders", limits::INTRUDERS);
            self.error(|| Diagnostic::error("limit", blame, message));
        }
        has_room
    }

    pub(super) fn add_intruder(
        &mut self,
        name: &str,
        intruder: IntruderBlock,
        blame: Location,
    ) -> usize {
        if let Some(earlier) = self.unit.intruders.find(name) {
            self.duplicate(
                "an intruder",
                name,
                blame,
                self.unit.intruders.items[earlier].place,
            );
        }
        self.unit.intruders.push(name, intruder)
    }
}

fn describe(observability: &Observability, name: &str) -> String {
    match &observability.symbol {
        None => "it is unobservable here".into(),
        Some(symbol) if symbol == name => "it is observable here".into(),
        Some(symbol) => format!("it is seen as {} here", show_name(symbol)),
    }
}

/// Declaring an event as seen, and as not seen.
fn choices(sources: &Sources, top: &[Placed], file: FileId, name: &str) -> [Hint; 2] {
    [
        (Keyword::Observable, "sees"),
        (Keyword::Unobservable, "does not see"),
    ]
    .map(|(keyword, sees)| {
        let message = format!("list it as `{}` if the intruder {sees} it", keyword.word());
        let title = format!("Declare {} {}", show_name(name), keyword.word());
        Hint::new(message).with_fix(title, add_to_list(sources, top, file, keyword, name))
    })
}

pub(super) fn undeclared_event(
    unit: &Unit,
    sources: &Sources,
    top: &[Placed],
    name: &str,
    location: Location,
) -> Diagnostic {
    let mut events = unit.event_names.names.iter().zip(&unit.events);
    let shows_as_it = |observability: &Observability| observability.symbol.as_deref() == Some(name);
    // Declaring it would add an event that never happens, which cannot be what was meant.
    if let Some((masked, _)) =
        events.find(|(_, event)| event.observability.as_ref().is_some_and(shows_as_it))
    {
        let message = format!("{} is a mask, not an event", show_name(name));
        let hint = format!("name the events behind it, such as {}", show_name(masked));
        return Diagnostic::error("undeclared-event", location, message).with_hint(Hint::new(hint));
    }
    let message = format!("the event {} is not declared", show_name(name));
    let declared = unit
        .event_names
        .names
        .iter()
        .zip(&unit.events)
        .filter(|entry| entry.1.observability.is_some());
    let meant = did_you_mean(name, location.span, declared.map(|entry| entry.0));
    let mut error = Diagnostic::error("undeclared-event", location, message).with_hint(meant);
    if listed(top, &[Keyword::Observable]).next().is_some() {
        error
            .hints
            .extend(choices(sources, top, location.file, name));
        return error;
    }
    let edit = add_to_list(sources, top, location.file, Keyword::Events, name);
    let hint = Hint::new(
        "declare it with `events`, or with `unobservable` if the intruder does not see it",
    );
    error.with_hint(hint.with_fix(format!("Declare {}", show_name(name)), edit))
}
