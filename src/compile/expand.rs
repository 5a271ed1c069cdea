//! The stage between the tree and the model. It runs `const`, `for` and `if`, and leaves each other
//! statement once for each round, in which its names have values. Limits are held here, before
//! anything large is built.

use super::constants::{self, Definitions};
use super::context::{Context, Counted};
use super::scopes::{NoValue, Round, Site, count};
use super::{Diagnostic, FileId, Location};
use crate::automata::Interrupt;
use crate::syntax::tree::{
    Block, Condition, Header, Name, Range, Statement, StatementKind, Transition,
};
use crate::syntax::{Hint, Keyword, Role, Span, limits};

/// A statement in one round of its loops.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed<'a> {
    pub(super) statement: &'a Statement,
    pub(super) site: Site,
}

impl<'a> Placed<'a> {
    pub(super) fn kind(self) -> &'a StatementKind {
        &self.statement.kind
    }

    pub(super) fn location(self) -> Location {
        self.site.file.at(self.statement.span)
    }
}

#[derive(Debug, Default)]
pub(super) struct Expansion<'a> {
    pub(super) top: Vec<Placed<'a>>,
    /// One for each block in `top`, in order.
    pub(super) bodies: Vec<Vec<Placed<'a>>>,
}

/// `files` share one top level: a file, and then each `-e`.
pub(super) fn expand<'a>(
    context: &mut Context<'a>,
    files: &[FileId],
) -> Result<Expansion<'a>, Interrupt> {
    (context.excuses, context.site) = Default::default();
    let (sources, definitions) = (context.sources, constants::declare(context, files)?);
    let mut expander = Expander {
        context,
        definitions: &definitions,
        expansion: Expansion::default(),
        block: None,
        placed: 0,
    };
    expander.define(None, Round::default());
    for &file in files {
        let round = Round::default();
        expander.statements(&sources[file].tree.statements, Site { file, round })?;
    }
    if !expander.context.tally.is_exceeded {
        return Ok(expander.expansion);
    }
    expander.context.excuses.everything = true;
    Ok(Expansion::default())
}

struct Expander<'a, 'c> {
    context: &'c mut Context<'a>,
    definitions: &'c Definitions<'a>,
    expansion: Expansion<'a>,
    /// The keyword of the named block that is open.
    block: Option<Keyword>,
    placed: usize,
}

impl<'a> Expander<'a, '_> {
    /// Works out a block's constants, and returns the round in which they are known.
    fn define(&mut self, block: Option<Location>, mut round: Round) -> Round {
        let context = &mut *self.context;
        for definition in self.definitions.get(&block).into_iter().flatten() {
            context.site = Site {
                file: definition.file,
                round,
            };
            let mut value = context.scopes.number(context.site, definition.value);
            if block.is_none() {
                let name = &context.scopes.constants[definition.constant as usize].name;
                context.parameters.push(name.clone());
                let define = context.defines.iter().rfind(|define| define.0 == *name);
                value = define.map_or(value, |define| Ok(define.1));
            }
            if let Some(value) = context.known(value) {
                round = context.scopes.bind(round, definition.constant, value);
            }
        }
        round
    }

    fn statements(&mut self, statements: &'a [Statement], site: Site) -> Result<(), Interrupt> {
        // Whether the branches so far leave the choice to an `else`.
        let mut is_open = false;
        for statement in statements {
            self.context.meter.tick(8)?;
            self.context.site = site;
            let placed = Placed { statement, site };
            match &statement.kind {
                _ if self.context.tally.is_exceeded => break,
                StatementKind::Const(..) | StatementKind::Broken(_) => {}
                StatementKind::Block(block) if block.keyword.is_control() => {
                    if block.keyword != Keyword::Else || is_open {
                        is_open = self.control(placed, block)?;
                    }
                }
                kind if self.block.is_some_and(|block| !kind.fits_in(block)) => {
                    self.report_misplaced(placed)
                }
                _ if !self.count(placed) => {}
                StatementKind::Block(block) => {
                    self.place(placed);
                    self.expansion.bodies.push(Vec::new());
                    self.block = Some(block.keyword);
                    self.body(placed, block, site.round)?;
                    self.block = None;
                }
                _ => self.place(placed),
            }
        }
        Ok(())
    }

    fn place(&mut self, placed: Placed<'a>) {
        let Expansion { top, bodies } = &mut self.expansion;
        bodies
            .last_mut()
            .filter(|_| self.block.is_some())
            .unwrap_or(top)
            .push(placed);
        self.placed += 1;
    }

    fn body(
        &mut self,
        header: Placed<'a>,
        block: &'a Block,
        round: Round,
    ) -> Result<(), Interrupt> {
        let round = self.define(Some(header.location()), round);
        self.statements(
            &block.body,
            Site {
                round,
                ..header.site
            },
        )
    }

    /// Returns whether it is a branch that was not taken.
    fn control(&mut self, placed: Placed<'a>, block: &'a Block) -> Result<bool, Interrupt> {
        let taken = match &block.header {
            Header::For(loops) => {
                let (rounds, items) = self.least_size(placed.site, loops, &block.body);
                let blame = placed
                    .site
                    .file
                    .at(loops[0].1.span().to(loops[loops.len() - 1].1.span()));
                if rounds > limits::ROUNDS {
                    self.context.exceed(Counted::Rounds, blame);
                } else if items > limits::EXPANSION {
                    self.context.exceed(Counted::Items, blame);
                }
                return self.repeat(placed, block, loops).map(|()| false);
            }
            Header::If(condition) => self.holds(condition),
            Header::Else => Some(true),
            Header::Named(..) | Header::Broken => None,
        };
        match taken {
            Some(true) => self.body(placed, block, placed.site.round)?,
            Some(false) => {}
            None => self.skip(placed)?,
        }
        Ok(taken == Some(false))
    }

    /// The rounds and the statements that loops are sure to make, so that a hopeless one is refused
    /// before it starts. A range that reads the name of one of them counts as empty.
    fn least_size(
        &self,
        site: Site,
        loops: &[(Span, Range)],
        body: &[Statement],
    ) -> (usize, usize) {
        if let Some(((_, range), inner)) = loops.split_first() {
            let times = self
                .context
                .scopes
                .range(site, range)
                .as_ref()
                .map_or(0, count);
            let (rounds, items) = self.least_size(site, inner, body);
            return (
                times.saturating_mul(rounds.saturating_add(1)),
                times.saturating_mul(items),
            );
        }
        let each = body.iter().map(|statement| match &statement.kind {
            StatementKind::Block(block) => match &block.header {
                Header::For(loops) => self.least_size(site, loops, &block.body),
                Header::Named(..) => (0, limits::LARGE_ITEM),
                Header::If(_) | Header::Else | Header::Broken => (0, 0),
            },
            StatementKind::Const(..) => (0, 0),
            _ => (0, 1),
        });
        each.fold((0, 0), |sum: (usize, usize), it| {
            (sum.0.saturating_add(it.0), sum.1.saturating_add(it.1))
        })
    }

    /// After an error in a header, what its block and the branches after it declare is unknown.
    fn skip(&mut self, placed: Placed) -> Result<(), Interrupt> {
        let Context {
            sources,
            excuses,
            meter,
            blamed,
            ..
        } = &mut *self.context;
        if !blamed.insert(placed.location()) {
            return Ok(());
        }
        let rest = &sources[placed.site.file].text[placed.statement.span.end as usize..];
        excuses.everything |= rest.trim_start().starts_with("else");
        excuses.add_text(sources.text(placed.location()), meter)
    }

    fn repeat(
        &mut self,
        placed: Placed<'a>,
        block: &'a Block,
        loops: &[(Span, Range)],
    ) -> Result<(), Interrupt> {
        let (site, file) = (placed.site, placed.site.file);
        let Some(((name, range), inner)) = loops.split_first() else {
            return self.body(placed, block, site.round);
        };
        self.context.site = site;
        let values = self.context.scopes.range(site, range);
        let Some(values) = self.context.known(values) else {
            return self.skip(placed);
        };
        let (constant, blame) = (
            self.context.scopes.mentions[&file.at(*name)],
            file.at(range.span()),
        );
        self.context.count(Counted::Rounds, count(&values), blame);
        for value in values {
            self.context.meter.tick(4)?;
            let before = (self.context.scopes.binding_count(), self.placed);
            if before.0 > 2 * limits::EXPANSION {
                self.context.exceed(Counted::Items, blame);
            }
            if self.context.tally.is_exceeded {
                break;
            }
            let round = self.context.scopes.bind(site.round, constant, value);
            self.repeat(
                Placed {
                    site: Site { file, round },
                    ..placed
                },
                block,
                inner,
            )?;
            if self.placed == before.1 {
                self.context.scopes.keep_bindings(before.0);
            }
        }
        Ok(())
    }

    /// The condition of an `if` block, from left to right and only as far as needed.
    fn holds(&mut self, condition: &Condition) -> Option<bool> {
        let context = &mut *self.context;
        let span = match condition {
            Condition::Compare(comparison, sides) => {
                let side = |at: usize| context.scopes.number(context.site, &sides[at]);
                let holds: Result<bool, NoValue> =
                    side(0).and_then(|left| Ok(comparison.holds(left, side(1)?)));
                return context.known(holds);
            }
            Condition::Not(inner) => return self.holds(inner).map(|holds| !holds),
            Condition::And(terms) | Condition::Or(terms) => {
                let decisive = matches!(condition, Condition::Or(_));
                let mut results = terms.iter().map(|term| self.holds(term));
                return results
                    .find(|&it| it != Some(!decisive))
                    .unwrap_or(Some(!decisive));
            }
            Condition::All(_) => return Some(true),
            Condition::None(_) => return Some(false),
            Condition::Marked(word) => *word,
            Condition::State(state) => state.span(),
            Condition::Qualified(automaton, state) => automaton.stem.to(state.span()),
        };
        let location = context.site.file.at(span);
        context.error_once(location, || {
            Diagnostic::error(
                "not-constant",
                location,
                "an `if` block compares numbers, and cannot read a state",
            )
            .with_hint(Hint::new(
                "a transition's guard can: `p -a-> q if other.state`",
            ))
        });
        None
    }

    /// Counts what a statement stands for, and says whether it is to be built.
    fn count(&mut self, Placed { statement, site }: Placed) -> bool {
        let (context, blame) = (&mut *self.context, site.file.at(statement.span));
        let size = |name: &Name| context.scopes.family_size(site, name);
        let weigh = || {
            let (mut items, mut has_range) = (0_usize, false);
            statement.kind.visit_names(&mut |name, role| {
                let members = match role {
                    Role::Truth(Some(automaton)) => size(name).saturating_mul(size(automaton)),
                    Role::Number if name.index.is_none() => 0,
                    _ => size(name),
                };
                (items, has_range) = (items.saturating_add(members), has_range || members > 1);
            });
            (items, has_range)
        };
        let (transitions, (items, has_range)) = match &statement.kind {
            StatementKind::Steps(range) => (range.len(), (1, false)),
            StatementKind::Transition(transition) => {
                let Transition {
                    source,
                    events,
                    targets,
                    clause,
                } = &**transition;
                let total = |names: &[Name]| names.iter().map(size).fold(0, usize::saturating_add);
                let (sources, ends) = (size(source), total(targets));
                let transitions = sources.saturating_mul(total(events)).saturating_mul(ends);
                if transitions > limits::STATEMENT_TRANSITIONS {
                    let message = format!(
                        "this statement stands for {transitions} transitions, and the limit is {}",
                        limits::STATEMENT_TRANSITIONS
                    );
                    context.excuses.everything = true;
                    context
                        .error(|| Diagnostic::error("limit", site.file.at(source.span()), message));
                    return false;
                }
                match clause {
                    _ if transitions == 0 => return false,
                    None => (
                        transitions,
                        (sources.max(ends), sources > 1 || ends > targets.len()),
                    ),
                    // Each transition has a copy of the clause.
                    Some(_) => {
                        let (items, has_range) = weigh();
                        let in_clause = items - sources - ends - total(events);
                        (
                            transitions,
                            (transitions.saturating_mul(in_clause.max(1)), has_range),
                        )
                    }
                }
            }
            StatementKind::Block(_) => (0, (limits::LARGE_ITEM, false)),
            StatementKind::Check(_) => {
                let (items, has_range) = weigh();
                (0, (items.max(limits::LARGE_ITEM), has_range))
            }
            StatementKind::Var(variable) => {
                let members = size(&variable.name);
                (0, (members.saturating_mul(limits::LARGE_ITEM), members > 1))
            }
            _ => (0, weigh()),
        };
        let items = if has_range || site.round.is_in_loop() {
            items.max(1)
        } else {
            0
        };
        context.count(Counted::Transitions, transitions, blame)
            && context.count(Counted::Items, items, blame)
    }

    fn report_misplaced(&mut self, placed: Placed) {
        let keyword = placed.kind().keyword().map_or("", Keyword::word);
        let (message, advice) = match (self.block, keyword) {
            (Some(Keyword::Intruder), _) => (
                "an `intruder` block holds only `observable` statements".into(),
                "the intruder sees what the block lists, and nothing else",
            ),
            (_, "secret") => (
                "`secret` stands at top level or in an `automaton` block".into(),
                "a language accepts in its `marked` states",
            ),
            _ => (
                format!("`{keyword}` stands at top level only"),
                match keyword {
                    "nonsecret" => {
                        "move it out of the block, and write its states as `AUTOMATON.state`"
                    }
                    "var" => "a variable belongs to the whole system: move it out of the block",
                    _ => "move it out of the block",
                },
            ),
        };
        self.context.excuses.add(keyword);
        if let StatementKind::Var(variable) = placed.kind() {
            let stem = self.context.text(placed.site.file.at(variable.name.stem));
            self.context.excuses.add(stem);
        }
        self.context.error(|| {
            Diagnostic::error("misplaced", placed.location(), message).with_hint(Hint::new(advice))
        });
    }
}
