//! Events, and what each intruder sees of them.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::edit::add_to_list;
use super::expand::Placed;
use super::mention::Mention;
use super::source_map::SensorList;
use super::unit::{Authority, Dispute, IntruderBlock, Observability, Unit};
use super::{Diagnostic, FileId, Location, Sources, Symbol};
use crate::automata::{EventId, Interrupt};
use crate::syntax::tree::{Block, ListedEvent, StatementKind};
use crate::syntax::{Hint, Keyword, limits, show_name};

/// What statements say that one intruder sees.
type Stated = FxHashMap<EventId, Observability>;

/// The statements with one of `keywords`, and their lists.
fn lists<'a>(
    statements: &[Placed<'a>],
    keywords: &[Keyword],
) -> impl Iterator<Item = (Placed<'a>, Keyword, &'a [ListedEvent])> {
    statements.iter().filter_map(|&placed| match placed.kind() {
        StatementKind::Events(keyword, events) if keywords.contains(keyword) => {
            Some((placed, *keyword, &events[..]))
        }
        _ => None,
    })
}

impl<'a> Builder<'a, '_> {
    pub(super) fn inherit_observability(
        &mut self,
        event: EventId,
        inherited: Observability,
        path: Location,
    ) {
        let slot = &mut self.unit.events[event.index()].observability;
        match slot
            .as_ref()
            .map(|known| (known, known.authority.cmp(&inherited.authority)))
        {
            Some((known, Ordering::Equal)) if known.symbol != inherited.symbol => {
                let observabilities = [known.clone(), inherited];
                self.disputes.push(Dispute {
                    event,
                    path,
                    observabilities,
                });
            }
            Some((_, Ordering::Equal | Ordering::Greater)) => {}
            Some((_, Ordering::Less)) => {
                *slot = Some(inherited);
                self.disputes.retain(|dispute| dispute.event != event);
            }
            None => *slot = Some(inherited),
        }
    }

    pub(super) fn declare_events(&mut self, statements: &[Placed<'a>]) -> Result<(), Interrupt> {
        let declaring = [Keyword::Events, Keyword::Observable, Keyword::Unobservable];
        let (mut stated, mut declared_again) = (Stated::default(), Vec::new());
        // An `observable` in a `-e` asks nothing of the file's other events.
        let (mut what_if_lists, mut file_lists) = (false, false);
        for (placed, keyword, events) in lists(statements, &declaring) {
            self.enter_list(placed, keyword, None);
            for listed in events {
                let mask = self.mask(listed, None)?;
                self.each_name(&listed.name, |this, mention| {
                    let known = this.unit.event_names.get(&mention.name).map(EventId::new);
                    let event = known.unwrap_or_else(|| {
                        this.unit.add_event(&mention.name, mention.location, false)
                    });
                    this.note(mention, Symbol::Event(event));
                    if keyword == Keyword::Events {
                        declared_again.extend(known.map(|event| (event, mention.location)));
                        return Ok(());
                    }
                    let seen =
                        (keyword == Keyword::Observable).then(|| mask.as_ref().unwrap_or(mention));
                    what_if_lists |= seen.is_some();
                    file_lists |= seen.is_some() && !this.is_what_if(placed.site.file);
                    this.state_observability(&mut stated, event, mention, seen);
                    Ok(())
                })?;
            }
        }
        self.context.site = Default::default();
        // What the file declares itself, a language cannot hide.
        for (event, location) in declared_again {
            let known = self.unit.events[event.index()].observability.as_ref();
            if known.is_some_and(|known| known.authority == Authority::Language) {
                self.inherit_observability(event, self.seen_by_default(event, location), location);
            }
        }
        for dispute in std::mem::take(&mut self.disputes) {
            if !stated.contains_key(&dispute.event) {
                self.report_dispute(dispute);
            }
        }
        for event in (0..self.unit.events.len()).map(EventId::new) {
            let known = &self.unit.events[event.index()];
            let declared = known.declared;
            let observability = match (stated.remove(&event), &known.observability) {
                (Some(stated), _) => stated,
                (None, Some(_)) => continue,
                (None, None) => {
                    if file_lists || (what_if_lists && self.is_what_if(declared.file)) {
                        self.report_undecided(event);
                    }
                    self.seen_by_default(event, declared)
                }
            };
            self.override_with(event, observability);
        }
        for event in self.listed_events(statements, Keyword::Uncontrollable)? {
            self.unit.events[event.index()].uncontrollable = true;
        }
        Ok(())
    }

    fn override_with(&mut self, event: EventId, observability: Observability) {
        let is_what_if = self.is_what_if(observability.location.file);
        let known = self.unit.events[event.index()]
            .observability
            .replace(observability);
        if is_what_if {
            self.overridden.extend(known.and_then(|known| known.symbol));
            self.overridden
                .insert(self.unit.event_name(event).to_owned());
        }
    }

    fn enter_list(&mut self, placed: Placed, keyword: Keyword, intruder: Option<usize>) {
        self.context.site = placed.site;
        if keyword == Keyword::Observable {
            let (statement, round) = (placed.location(), placed.site.round);
            self.unit.sensors.push(SensorList {
                statement,
                round,
                intruder,
            });
        }
    }

    fn mask(
        &mut self,
        listed: &ListedEvent,
        intruder: Option<usize>,
    ) -> Result<Option<Mention<'a>>, Interrupt> {
        let mask = listed
            .mask
            .as_ref()
            .map_or(Ok(None), |mask| self.one_name(mask))?;
        self.masks.extend(
            mask.clone()
                .filter(|_| self.context.index_names)
                .map(|mask| (mask, intruder)),
        );
        Ok(mask)
    }

    /// `seen` is the mask, the event's own name, or `None` for an unobservable event.
    fn state_observability(
        &mut self,
        stated: &mut Stated,
        event: EventId,
        mention: &Mention,
        seen: Option<&Mention>,
    ) {
        let location = mention.location;
        let new = Observability {
            symbol: seen.map(|seen| seen.name.to_string()),
            location,
            mask: seen
                .filter(|seen| seen.location != location)
                .map(|mask| location.file.at(mask.stem)),
            authority: Authority::Stated,
        };
        let overrides = |earlier: &Observability| {
            self.is_what_if(location.file) && !self.is_what_if(earlier.location.file)
        };
        match stated.get(&event) {
            Some(earlier) if earlier.symbol == new.symbol => {}
            Some(earlier) if !overrides(earlier) => self.context.error_once(location, || {
                let message = match (&earlier.symbol, &new.symbol) {
                    (Some(_), Some(_)) => {
                        format!("the intruder cannot see {} in two ways", mention.shown())
                    }
                    _ => format!("{} is both observable and unobservable", mention.shown()),
                };
                Diagnostic::error("observability-conflict", location, message)
                    .with_label(earlier.location, describe(earlier, &mention.name))
                    .with_hint(Hint::new(
                        "a later statement overrides nothing, so change the first",
                    ))
            }),
            _ => self
                .overridden
                .extend(stated.insert(event, new).and_then(|earlier| earlier.symbol)),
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
        let name = self.unit.event_name(event);
        if self.context.excuses.covers(name) {
            return;
        }
        self.context.excuses.add(name);
        let (sources, top) = (self.context.sources, self.top);
        self.context.error(|| {
            let message = format!(
                "imported files differ on what the intruder sees of {}",
                show_name(name)
            );
            let mut error = Diagnostic::error("observability-conflict", path, message);
            for observability in &observabilities {
                error = error.with_label(observability.location, describe(observability, name));
            }
            error.hints.extend(choices(sources, top, path.file, name));
            error
        });
    }

    fn seen_by_default(&self, event: EventId, location: Location) -> Observability {
        Observability {
            symbol: Some(self.unit.event_name(event).to_owned()),
            location,
            mask: None,
            authority: Authority::Default,
        }
    }

    fn report_undecided(&mut self, event: EventId) {
        let (name, location) = (
            self.unit.event_name(event),
            self.unit.events[event.index()].declared,
        );
        if self.context.excuses.covers(name) {
            return;
        }
        let (sources, top) = (self.context.sources, self.top);
        self.context.error_once(location, || {
            let message = format!("{} is neither observable nor unobservable", show_name(name));
            let why = "with an `observable` statement, each event needs one of the two: \
                       a forgotten sensor would make the system look safer than it is";
            let mut error =
                Diagnostic::error("undecided-event", location, message).with_hint(Hint::new(why));
            error
                .hints
                .extend(choices(sources, top, location.file, name));
            error
        });
    }

    /// The events of the statements with a keyword that declares nothing.
    pub(super) fn listed_events(
        &mut self,
        statements: &[Placed],
        keyword: Keyword,
    ) -> Result<Vec<EventId>, Interrupt> {
        let mut found = Vec::new();
        for (placed, _, events) in lists(statements, &[keyword]) {
            self.context.site = placed.site;
            for listed in events {
                found.extend(self.resolve_all(std::slice::from_ref(&listed.name), Self::event)?);
            }
        }
        Ok(found)
    }

    /// An undeclared event is reported and then declared, so that one mistake is one error.
    #[inline]
    pub(super) fn event(&mut self, mention: &Mention) -> EventId {
        let known = self.unit.event_names.get(&mention.name).map(EventId::new);
        let event = known.unwrap_or_else(|| self.undeclared_event(mention));
        self.note(mention, Symbol::Event(event));
        event
    }

    #[cold]
    fn undeclared_event(&mut self, mention: &Mention) -> EventId {
        let sources = self.context.sources;
        self.unknown(mention, |unit, top| {
            undeclared_event(unit, sources, top, mention)
        });
        self.unit.add_event(&mention.name, mention.location, false)
    }

    pub(super) fn declare_intruder(
        &mut self,
        placed: Placed,
        block: &Block,
        body: &[Placed<'a>],
    ) -> Result<(), Interrupt> {
        self.context.site = placed.site;
        if !self.has_room_for_intruder(placed.location()) {
            return Ok(());
        }
        let (name, place) = self.block_name(placed, block)?;
        let intruder = IntruderBlock {
            place,
            observabilities: Vec::new(),
        };
        let index = self.add_intruder(&name.name, intruder, name.location);
        if place.name.is_some() {
            self.note(&name, Symbol::Intruder(index));
        }
        let mut stated = Stated::default();
        for (placed, keyword, events) in lists(body, &[Keyword::Observable]) {
            self.enter_list(placed, keyword, Some(index));
            for listed in events {
                let mask = self.mask(listed, Some(index))?;
                self.each_name(&listed.name, |this, mention| {
                    let event = this.event(mention);
                    this.state_observability(
                        &mut stated,
                        event,
                        mention,
                        Some(mask.as_ref().unwrap_or(mention)),
                    );
                    Ok(())
                })?;
            }
        }
        self.unit.intruders.items[index].observabilities = stated.into_iter().collect();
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
    mention: &Mention,
) -> Diagnostic {
    let (name, location) = (&*mention.name, mention.location);
    // Declaring it would add an event that never happens, which cannot be what was meant.
    if let Some(masked) = unit.behind_mask(name) {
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
    let meant = mention.did_you_mean(declared.map(|entry| entry.0));
    let mut error = Diagnostic::error("undeclared-event", location, message).with_hint(meant);
    if lists(top, &[Keyword::Observable]).next().is_some() {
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
