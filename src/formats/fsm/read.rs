//! Reads the states first and the transitions after, since a line is told by the states it names.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::line::{self, Cell, Flags, Line, StateLine, name_in};
use crate::automata::{EventId, StateId};
use crate::formats::builder::{Builder, Draft, Reading};
use crate::formats::{Remark, Span};
use crate::syntax::show_name;

struct Header {
    states: usize,
    initial: Option<usize>,
    span: Span,
}

/// A state, and the lines of its transitions.
type Block<'l, 't> = (StateLine<'t>, &'l [Line<'t>]);

pub(in crate::formats) fn read(text: &str, builder: &mut Builder) -> Reading {
    let lines = line::lines(text).map(|line| builder.tick().map(|()| line));
    let lines = lines.collect::<Reading<Vec<Line>>>()?;
    let Some((first, body)) = lines.split_first() else {
        return Err(Remark::new(0..0, "the file is empty"));
    };
    let header = header(first.content)?;
    let (blocks, event_lines) = blocks(body, builder)?;
    let mut reader = Reader {
        builder,
        draft: Draft::new("", header.span.clone()),
        states: FxHashMap::default(),
    };
    let sources = reader.declare(&header, &blocks)?;
    for ((state, lines), source) in blocks.iter().zip(sources) {
        for line in *lines {
            reader.transition((source, state.name.span()), *line)?;
        }
    }
    for line in event_lines {
        let (name, flags) = line.event()?;
        let event = reader.event(name, flags)?;
        reader.draft.add_to_alphabet(event);
    }
    reader.builder.add(reader.draft);
    Ok(())
}

fn header(line: Cell) -> Reading<Header> {
    let words = line.words();
    let numbers: Option<Vec<usize>> = words.iter().map(|word| word.text.parse().ok()).collect();
    match numbers.as_deref() {
        Some([states, initial @ ..]) if initial.len() <= 1 => Ok(Header {
            states: *states,
            initial: initial.first().copied(),
            span: line.span(),
        }),
        _ => Err(Remark::new(
            line.span(),
            "expected the number of states on the first line",
        )
        .with_help("desc reads the `.fsm` format of UMDES, DESUMA, DESops and VEiP")),
    }
}

/// The states with their lines, and the lines after `EVENTS`.
fn blocks<'l, 't>(
    mut rest: &'l [Line<'t>],
    builder: &mut Builder,
) -> Reading<(Vec<Block<'l, 't>>, &'l [Line<'t>])> {
    let has_flags = rest.iter().any(|line| line.ends_in_flag());
    // `a 1 1` can be a transition with a probability, in a file that has no other columns.
    let starts_block = |line: &Line| {
        line.is_events_heading() || ((has_flags || line.follows_blank) && line.state().is_some())
    };
    let mut blocks: Vec<Block> = Vec::new();
    while let Some((first, after)) = rest.split_first() {
        builder.tick()?;
        if first.is_events_heading() {
            return Ok((blocks, after));
        }
        let Some(state) = first.state() else {
            return Err(not_a_state(first, blocks.last()));
        };
        let own = after.iter().take(state.transitions);
        let found = own.take_while(|line| !starts_block(line)).count();
        if found < state.transitions {
            let (name, count) = (show_name(state.name.text), state.transitions);
            let message = format!("{name} counts its transitions as {count}, but has {found}");
            return Err(Remark::new(state.span, message));
        }
        blocks.push((state, &after[..found]));
        rest = &after[found..];
    }
    Ok((blocks, &[]))
}

fn not_a_state(line: &Line, before: Option<&Block>) -> Remark {
    let help = match before {
        Some((state, _)) if line.ends_in_flag() => {
            let (name, count) = (show_name(state.name.text), state.transitions);
            format!("if this is a transition of {name}, its count of {count} is too low")
        }
        _ => "a state is its name, 1 or 0 for marked or not, and its count of transitions".into(),
    };
    Remark::new(line.content.span(), "expected a state here").with_help(help)
}

struct Reader<'t, 'r, 'b> {
    builder: &'r mut Builder<'b>,
    draft: Draft,
    /// Each state, and whether it is marked.
    states: FxHashMap<Cow<'t, str>, (StateId, bool)>,
}

impl<'t> Reader<'t, '_, '_> {
    /// The state of each block.
    fn declare(&mut self, header: &Header, blocks: &[Block<'_, 't>]) -> Reading<Vec<StateId>> {
        let mut sources = Vec::new();
        for (line, _) in blocks {
            self.builder.tick()?;
            let known = self.draft.state_count();
            let (state, marked) = self.state(line.name, line.marked);
            sources.push(state);
            if state.index() < known {
                let name = show_name(line.name.text);
                if marked != line.marked {
                    let message = format!("{name} is listed twice, once marked and once not");
                    return Err(Remark::new(line.span.clone(), message));
                }
                let message = format!("{name} is listed twice; it has the transitions of both");
                self.builder.note("twice", line.name.span(), message);
            } else if marked {
                self.draft.set_marked(state);
            }
        }
        let (counted, listed) = (header.states, blocks.len());
        let initial = header.initial.unwrap_or(listed.min(1));
        if initial > listed || (listed == 0 && counted > 0) {
            let message = format!("the file lists {listed} states, too few for this line");
            return Err(Remark::new(header.span.clone(), message));
        }
        if counted != listed {
            let message = format!("this line counts {counted} states, but {listed} are listed");
            self.builder.note("count", header.span.clone(), message);
        }
        for &state in &sources[..initial] {
            self.draft.set_initial(state);
        }
        Ok(sources)
    }

    fn state(&mut self, name: Cell<'t>, marked: bool) -> (StateId, bool) {
        let entry = self.states.entry(name_in(name.text));
        *entry.or_insert_with_key(|key| (self.draft.state(key, name.span()), marked))
    }

    fn transition(&mut self, source: (StateId, Span), line: Line<'t>) -> Reading {
        let line = line.transition(|name| self.states.contains_key(&*name_in(name)))?;
        let known = self.draft.state_count();
        let (target, _) = self.state(line.target, false);
        if target.index() == known {
            let name = show_name(line.target.text);
            let message = format!("{name} is not listed; it is unmarked and has no transitions");
            self.builder.note("unlisted", line.target.span(), message);
        }
        if line.event.text.is_empty() {
            let message = "this event has no name, so it is called `\"\"`";
            self.builder.note("nameless", line.target.span(), message);
        }
        let event = (self.event(line.event, line.flags)?, line.event.span());
        self.draft
            .transition(source, event, (target, line.target.span()));
        Ok(())
    }

    fn event(&mut self, name: Cell, flags: Flags) -> Reading<EventId> {
        self.builder.tick()?;
        let event = self.builder.event(&name_in(name.text), name.span());
        if let Some((observable, span)) = flags.observable {
            self.builder.set_observable(event, observable, span);
        }
        if let Some((controllable, span)) = flags.controllable {
            self.builder.set_controllable(event, controllable, span);
        }
        if let Some(span) = flags.probability {
            let message = "this probability is skipped: every transition counts as possible";
            self.builder.note("probability", span, message);
        }
        Ok(event)
    }
}
