//! The states, transitions and alphabet of an automaton or a language.

use std::ops::Range;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::builder::{Builder, NAME_WORK};
use super::edit::{add_to_list, insert_statement};
use super::expand::Placed;
use super::mention::Mention;
use super::source_map::{Places, Written};
use super::unit::{Part, PartId};
use super::{Diagnostic, Location};
use crate::automata::{EventId, Interrupt, StateId, Transition};
use crate::syntax::tree::{self, Members, StatementKind};
use crate::syntax::{Hint, Keyword, Span, write_name};

/// A part while its statements are read.
struct Filling<'s, 'a> {
    id: PartId,
    part: Part,
    statements: &'s [Placed<'a>],
    /// Those that are no transitions.
    lists: Vec<Placed<'a>>,
    /// Whether a name that is not yet a state is an error.
    closed: bool,
}

impl<'a> Filling<'_, 'a> {
    fn members(&self, wanted: Keyword) -> Vec<(Placed<'a>, &'a Members)> {
        let lists = self.lists.iter().filter_map(|&placed| match placed.kind() {
            StatementKind::States(keyword, members) if *keyword == wanted => {
                Some((placed, members))
            }
            _ => None,
        });
        lists.collect()
    }
}

impl<'a> Builder<'a, '_> {
    pub(super) fn fill_part(
        &mut self,
        id: PartId,
        statements: &[Placed<'a>],
    ) -> Result<(), Interrupt> {
        let part = std::mem::take(self.unit.part_mut(id));
        let is_imported = part.states.len() > 0;
        let is_list = |placed: &Placed| {
            matches!(
                placed.kind(),
                StatementKind::States(..) | StatementKind::Events(..)
            )
        };
        let lists = statements.iter().copied().filter(is_list).collect();
        let mut filling = Filling {
            id,
            part,
            statements,
            lists,
            closed: false,
        };
        filling.closed = self.name_states(&mut filling, Keyword::States)?;
        filling.part.declares_states = filling.closed;
        for &placed in statements {
            self.context.site = placed.site;
            match placed.kind() {
                StatementKind::Steps(range) => self.add_steps(&mut filling, range.clone())?,
                StatementKind::Transition(written) => {
                    self.add_transitions(&mut filling, placed, written)?
                }
                _ => {}
            }
        }
        if filling.part.states.len() > 0 {
            filling.closed = true;
        } else {
            // With no transition and no `states`, these lists are all that names the states.
            self.name_states(&mut filling, Keyword::Initial)?;
            self.name_states(&mut filling, Keyword::Marked)?;
        }
        self.read_alphabet(&mut filling)?;
        if let Some(marked) = self.chosen_states(&mut filling, Keyword::Marked)? {
            filling.part.automaton.marked = marked.iter().map(|entry| entry.0).collect();
        }
        if let Some(initial) = self.chosen_states(&mut filling, Keyword::Initial)? {
            filling.part.automaton.initial = initial.iter().map(|entry| entry.0).collect();
            filling.part.place.initial = initial;
            filling.part.lacks_initial = false;
        } else if !is_imported
            && filling.part.states.len() > 0
            && !self.context.excuses.covers("initial")
        {
            self.report_no_initial(&filling);
        }
        *self.unit.part_mut(id) = filling.part;
        Ok(())
    }

    /// Makes states of all that the statements with a keyword list, and says if there is one.
    fn name_states(
        &mut self,
        filling: &mut Filling<'_, 'a>,
        keyword: Keyword,
    ) -> Result<bool, Interrupt> {
        let lists = filling.members(keyword);
        for &(placed, members) in &lists {
            self.context.site = placed.site;
            if let Members::Listed(names) = members {
                self.resolve_all(names, |this, name| _ = this.state(filling, name))?;
            }
        }
        Ok(!lists.is_empty())
    }

    #[inline]
    fn state(&mut self, filling: &mut Filling, mention: &Mention) -> StateId {
        let state = match filling.part.states.get(&mention.name).map(StateId::new) {
            Some(state) if filling.closed => {
                filling.part.mention(state, mention.location);
                state
            }
            Some(state) => state,
            None => {
                if filling.closed {
                    self.report_new_state(filling, mention);
                }
                filling.part.add_state(&mention.name, mention.location)
            }
        };
        self.note(mention, filling.id.state(state));
        state
    }

    #[cold]
    fn report_new_state(&mut self, filling: &Filling, mention: &Mention) {
        let (sources, location) = (self.context.sources, mention.location);
        self.unknown(mention, |_, _| {
            let states = filling.part.states.names.iter();
            if !filling.part.declares_states {
                let error = unknown_state(mention, states);
                let why = "without a `states` statement, the states are those of the transitions";
                let hint = error.hints.is_empty().then(|| Hint::new(why));
                return error.with_hint(hint);
            }
            let meant = mention.did_you_mean(states);
            let edit = add_to_list(
                sources,
                filling.statements,
                location.file,
                Keyword::States,
                &mention.name,
            );
            let declare = Hint::new(if meant.is_some() {
                "or add it to `states`"
            } else {
                "add it to `states`"
            });
            let message = format!("the state {} is not declared", mention.shown());
            Diagnostic::error("undeclared-state", location, message)
                .with_hint(meant)
                .with_hint(declare.with_fix(format!("Declare {}", mention.shown()), edit))
        });
    }

    fn add_steps(&mut self, filling: &mut Filling, range: Range<usize>) -> Result<(), Interrupt> {
        let (file, round) = (self.context.site.file, self.context.site.round);
        let source = &self.context.sources[file];
        let (text, steps) = (source.text.as_str(), &source.tree.steps[range.clone()]);
        self.context
            .meter
            .reserve(steps.len() * size_of::<Transition>())?;
        filling.part.automaton.transitions.reserve(steps.len());
        for step in steps {
            self.context.meter.tick(3 * NAME_WORK)?;
            let [source, event, target] = step.names();
            let mention = |span: Span| Mention::plain(span.of(text), file.at(span));
            let transition = Transition {
                source: self.state(filling, &mention(source)),
                event: self.event(&mention(event)),
                target: self.state(filling, &mention(target)),
            };
            filling.part.automaton.transitions.push(transition);
        }
        filling
            .part
            .place
            .transitions
            .push((file, Places::Steps(range, round)));
        Ok(())
    }

    fn add_transitions(
        &mut self,
        filling: &mut Filling,
        placed: Placed<'a>,
        written: &Arc<tree::Transition>,
    ) -> Result<(), Interrupt> {
        let (site, source) = (placed.site, std::slice::from_ref(&written.source));
        let sources = self.resolve_all(source, |this, name| this.state(filling, name))?;
        let events = self.resolve_all(&written.events, Self::event)?;
        let targets = self.resolve_all(&written.targets, |this, name| this.state(filling, name))?;
        let count = sources.len() * events.len() * targets.len();
        self.context.meter.tick(count)?;
        let Part {
            automaton, place, ..
        } = &mut filling.part;
        let first = automaton.transitions.len();
        for &source in &sources {
            for &event in &events {
                automaton
                    .transitions
                    .extend(targets.iter().map(|&target| Transition {
                        source,
                        event,
                        target,
                    }));
            }
        }
        if written.clause.is_some() {
            self.guarded
                .push((filling.id, first..first + count, placed));
        }
        let names = source.iter().chain(&written.events).chain(&written.targets);
        let sizes = match (count, written.events.len(), written.targets.len()) {
            (1, 1, 1) => Box::default(),
            _ => names
                .map(|name| {
                    let indices = self.context.scopes.indices(site, name);
                    indices.map_or(0, |_| self.context.scopes.family_size(site, name) as u32)
                })
                .collect(),
        };
        let written = Written {
            statement: Arc::clone(written),
            round: site.round,
            sizes,
        };
        match place.transitions.last_mut() {
            Some((file, Places::Written(all))) if *file == site.file => all.push(written),
            _ => place
                .transitions
                .push((site.file, Places::Written(vec![written]))),
        }
        Ok(())
    }

    fn read_alphabet(&mut self, filling: &mut Filling) -> Result<(), Interrupt> {
        let automaton = &mut filling.part.automaton;
        automaton
            .alphabet
            .extend(self.listed_events(&filling.lists, Keyword::Alphabet)?);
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
        filling: &mut Filling<'_, 'a>,
        keyword: Keyword,
    ) -> Result<Option<Vec<(StateId, Location)>>, Interrupt> {
        let (mut chosen, mut all, mut from_extra) = (None, None, false);
        for (placed, members) in filling.members(keyword) {
            self.context.site = placed.site;
            if self.is_what_if(placed.site.file) && !from_extra {
                (chosen, all, from_extra) = (None, None, true);
            }
            let chosen: &mut Vec<(StateId, Location)> = chosen.get_or_insert_default();
            match members {
                Members::Listed(names) => {
                    chosen.extend(self.resolve_all(names, |this, name| {
                        (this.state(filling, name), name.location)
                    })?)
                }
                Members::All(word) | Members::None(word) => {
                    let word = self.at(*word);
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
        let (sources, part) = (self.context.sources, &filling.part);
        let (automaton, place, states) = (&part.automaton, &part.place, &part.states);
        let location = place.block.name.unwrap_or(place.block.statement);
        self.context.site = Default::default();
        self.context.error_once(location, || {
            let first = automaton
                .transitions
                .first()
                .zip(place.transitions(sources).next());
            let state = first.map_or(0, |first| first.0.source.index());
            let statement = format!("initial {}", write_name(&states.names[state]));
            let mut hint = Hint::new(format!("say where it starts, as in `{statement}`"));
            if let Some(source) = first
                .map(|first| first.1.source)
                .filter(|it| it.file == location.file)
            {
                let edit = insert_statement(sources, source.file, source.span.start, &statement);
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
        if location < self.place.states[state.index()]
            && self.early_mentions.last() != Some(&(state, location))
        {
            self.early_mentions.push((state, location));
        }
    }

    pub(super) fn place_of(&self, name: &str) -> Option<Location> {
        self.states.get(name).map(|state| self.place.states[state])
    }
}

pub(super) fn unknown_state<'n>(
    mention: &Mention,
    states: impl Iterator<Item = &'n str> + Clone,
) -> Diagnostic {
    let message = format!("there is no state {}", mention.shown());
    Diagnostic::error("unknown-state", mention.location, message)
        .with_hint(mention.did_you_mean(states))
}
