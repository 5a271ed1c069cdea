//! What the readers share: tables of names, notes, the budget, and a bound on shorthands.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    Foreign, ForeignAutomaton, ForeignEvent, ForeignVariable, Remark, Span, TransitionSpans,
    Warning,
};
use crate::automata::{Budget, Clause, EventId, Interrupt, Meter, StateId, Transition};
use crate::syntax::limits::FREE_EXPANSION;
use crate::syntax::{normalize, show_name, write_name};

/// The work of reading one line, token or element, in the meter's units.
const ITEM_WORK: usize = 32;
const MOST_NOTES: usize = 20;

pub(super) type Reading<T = ()> = Result<T, Remark>;

pub(super) struct Builder<'b> {
    events: Vec<ForeignEvent>,
    event_ids: FxHashMap<String, EventId>,
    /// For each event, whether the file has said if it is observable, and if it is controllable.
    stated: Vec<(bool, bool)>,
    automata: Vec<ForeignAutomaton>,
    /// Each kind of note with its first case, and how many more there are.
    notes: Vec<(String, Remark, usize)>,
    pub(super) variables: Vec<ForeignVariable>,
    pub(super) warnings: Vec<Warning>,
    pub(super) constants: BTreeSet<String>,
    /// See [`Self::place_all_at`].
    place: Option<Span>,
    allowance: usize,
    meter: Meter<'b>,
    interrupt: Option<Interrupt>,
}

impl<'b> Builder<'b> {
    pub(super) fn new(text: &str, budget: &'b Budget) -> Self {
        Self {
            events: Vec::new(),
            event_ids: FxHashMap::default(),
            stated: Vec::new(),
            automata: Vec::new(),
            notes: Vec::new(),
            variables: Vec::new(),
            warnings: Vec::new(),
            constants: BTreeSet::new(),
            place: None,
            allowance: FREE_EXPANSION + text.len(),
            meter: budget.meter(),
            interrupt: None,
        }
    }

    /// Counts one item against the budget.
    pub(super) fn tick(&mut self) -> Reading {
        let polled = self.meter.tick(ITEM_WORK);
        self.stop_on(polled)
    }

    /// Call it before work that cannot poll the budget.
    pub(super) fn reserve(&mut self, bytes: usize) -> Reading {
        self.stop_on(self.meter.reserve(bytes))
    }

    /// The error only unwinds the reader; [`Self::interrupt`] takes its place.
    fn stop_on(&mut self, polled: Result<(), Interrupt>) -> Reading {
        polled.map_err(|interrupt| {
            self.interrupt = Some(interrupt);
            Remark::new(0..0, interrupt.to_string())
        })
    }

    pub(super) fn interrupt(&self) -> Option<Interrupt> {
        self.interrupt
    }

    /// While another file is read, what comes of it is placed where this one refers to it.
    pub(super) fn place_all_at(&mut self, place: Option<Span>) {
        self.place = place;
    }

    /// The event of this name. A new one is observable and controllable until the file says more.
    pub(super) fn event(&mut self, name: &str, span: Span) -> EventId {
        let name = normalize(name);
        if let Some(&event) = self.event_ids.get(&*name) {
            return event;
        }
        let event = EventId::new(self.events.len());
        self.event_ids.insert(name.clone().into_owned(), event);
        self.events.push(ForeignEvent {
            name: name.into_owned(),
            span: self.place.clone().unwrap_or(span),
            observable: true,
            controllable: true,
            dispute: None,
        });
        self.stated.push((false, false));
        event
    }

    pub(super) fn events(&self) -> &[ForeignEvent] {
        &self.events
    }

    pub(super) fn find_event(&self, name: &str) -> Option<EventId> {
        self.event_ids.get(&*normalize(name)).copied()
    }

    pub(super) fn show_event(&self, event: EventId) -> String {
        show_name(&self.events[event.index()].name)
    }

    pub(super) fn set_observable(&mut self, event: EventId, value: bool, span: Span) {
        let stated = std::mem::replace(&mut self.stated[event.index()].0, true);
        let known = &mut self.events[event.index()];
        if !stated {
            known.observable = value;
        } else if known.observable != value && known.dispute.is_none() {
            let word = |seen: bool| if seen { "observable" } else { "unobservable" };
            let (name, here, earlier) = (show_name(&known.name), word(value), word(!value));
            let message = format!("{name} is {here} here, but {earlier} earlier in the file");
            let help = format!(
                "an event is seen everywhere or nowhere: make the two agree, rename one, or settle \
                 it with the statement `{here} {}`",
                write_name(&known.name)
            );
            let span = self.place.clone().unwrap_or(span);
            known.dispute = Some(Remark::new(span, message).with_help(help));
        }
    }

    /// No verdict depends on it, so a contradiction is only noted.
    pub(super) fn set_controllable(&mut self, event: EventId, value: bool, span: Span) {
        let stated = std::mem::replace(&mut self.stated[event.index()].1, true);
        let known = &mut self.events[event.index()].controllable;
        let contradicts = stated && *known != value;
        *known = value && !contradicts;
        if contradicts {
            let name = self.show_event(event);
            let message = format!("{name} is both controllable and not; it counts as not");
            self.note("controllable", span, message);
        }
    }

    /// For a format in which that is the default: anything that the file states comes first.
    pub(super) fn assume_uncontrollable(&mut self, event: EventId) {
        self.events[event.index()].controllable &= self.stated[event.index()].1;
    }

    /// Keeps the first note of each kind, and counts the others.
    pub(super) fn note(&mut self, kind: &str, span: Span, message: impl Into<String>) {
        if let Some((_, _, more)) = self.notes.iter_mut().find(|note| note.0 == kind) {
            *more += 1;
        } else if self.notes.len() < MOST_NOTES {
            let span = self.place.clone().unwrap_or(span);
            self.notes
                .push((kind.to_owned(), Remark::new(span, message), 0));
        }
    }

    /// Call it before making `items` things from a shorthand, so that a small file stays cheap.
    pub(super) fn expand(&mut self, items: usize, span: &Span) -> Reading {
        self.allowance = self.allowance.checked_sub(items).ok_or_else(|| {
            let message =
                "the ranges, loops, aliases or groups of this file expand to too many items";
            let help = format!("the limit is {FREE_EXPANSION}, and one more for each byte");
            Remark::new(span.clone(), message).with_help(help)
        })?;
        self.tick()
    }

    pub(super) fn add(&mut self, draft: Draft) {
        let mut part = draft.part;
        let automaton = &mut part.automaton;
        let used = automaton.transitions.iter().map(|step| step.event);
        automaton.alphabet.extend(used);
        sort_and_dedup(&mut automaton.alphabet);
        sort_and_dedup(&mut automaton.initial);
        sort_and_dedup(&mut automaton.marked);
        self.automata.push(part);
    }

    pub(super) fn finish(mut self) -> Reading<Foreign> {
        if self.automata.is_empty() {
            return Err(Remark::new(0..0, "the file holds no automaton"));
        }
        if self.automata.len() > 1 {
            let mut taken = UniqueNames::default();
            for (index, part) in self.automata.iter_mut().enumerate() {
                let name = &mut part.automaton.name;
                if name.is_empty() {
                    *name = format!("G{}", index + 1);
                }
                *name = taken.claim(name);
            }
        }
        let notes = self.notes.into_iter().map(|(_, mut note, more)| {
            if more > 0 {
                note.message += &format!(" (and {more} more like it)");
            }
            note
        });
        Ok(Foreign {
            events: self.events,
            automata: self.automata,
            notes: notes.collect(),
            variables: self.variables,
            warnings: self.warnings,
            constants: self.constants.into_iter().collect(),
        })
    }
}

fn sort_and_dedup<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
    items.shrink_to_fit();
}

/// Hands out each name once: later claims get `name_2`, `name_3` and so on.
#[derive(Default)]
pub(super) struct UniqueNames(FxHashMap<String, usize>);

impl UniqueNames {
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let claims = self.0.entry(wanted.to_owned()).or_default();
            *claims += 1;
            name = format!("{wanted}_{claims}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

/// An automaton that is being read. The reader keeps its own table of states, since each format
/// refers to them in its own way.
pub(super) struct Draft {
    part: ForeignAutomaton,
}

impl Draft {
    pub(super) fn new(name: &str, span: Span) -> Self {
        let mut part = ForeignAutomaton::default();
        part.automaton.name = normalize(name).into_owned();
        part.span = span;
        Self { part }
    }

    /// The name must be in NFC, and new.
    pub(super) fn state(&mut self, name: &str, span: Span) -> StateId {
        self.part.state_spans.push(span);
        StateId::new(self.part.automaton.states.push(name))
    }

    pub(super) fn part(&self) -> &ForeignAutomaton {
        &self.part
    }

    pub(super) fn place_at(&mut self, span: &Span) {
        let [source, event, target] = std::array::from_fn(|_| span.clone());
        self.part.transition_spans.fill(TransitionSpans {
            source,
            event,
            target,
        });
        self.part.state_spans.fill(span.clone());
        self.part.span = span.clone();
    }

    /// For the last transition.
    pub(super) fn add_clause(&mut self, clause: Clause) {
        let automaton = &mut self.part.automaton;
        automaton
            .clauses
            .push((automaton.transitions.len() - 1, clause));
    }

    pub(super) fn state_count(&self) -> usize {
        self.part.automaton.states.len()
    }

    pub(super) fn set_initial(&mut self, state: StateId) {
        self.part.automaton.initial.push(state);
    }

    pub(super) fn set_marked(&mut self, state: StateId) {
        self.part.automaton.marked.push(state);
    }

    pub(super) fn add_to_alphabet(&mut self, event: EventId) {
        self.part.automaton.alphabet.push(event);
    }

    pub(super) fn transition(
        &mut self,
        source: (StateId, Span),
        event: (EventId, Span),
        target: (StateId, Span),
    ) {
        self.part.automaton.transitions.push(Transition {
            source: source.0,
            event: event.0,
            target: target.0,
        });
        self.part.transition_spans.push(TransitionSpans {
            source: source.1,
            event: event.1,
            target: target.1,
        });
    }
}
