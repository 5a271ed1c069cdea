//! Resolves the names in `secret` and `nonsecret` statements.

use super::builder::{Builder, NAME_WORK, Placed};
use super::events::undeclared_event;
use super::faults::did_you_mean;
use super::name_table::NameTable;
use super::parts::unknown_state;
use super::unit::{Content, PartId, SecretStatement, Unit};
use super::{Diagnostic, FileId, Location, Symbol};
use crate::automata::{EventId, Interrupt, StateId};
use crate::model::{Regex, StateExpr};
use crate::syntax::tree::{self, Secret, StatementKind, States};
use crate::syntax::{Hint, Keyword, TextEdit, show_name, write_name};

/// For each name of a state, the first two automata that have one so called.
#[derive(Default)]
struct Owners {
    names: NameTable,
    automata: Vec<(usize, Option<usize>)>,
}

impl Owners {
    fn new(unit: &Unit) -> Self {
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
}

struct Resolver<'r, 'a, 'c> {
    builder: &'r mut Builder<'a, 'c>,
    file: FileId,
    /// The automaton in whose block the statement stands.
    owner: Option<usize>,
    owners: Option<Owners>,
}

impl<'a> Builder<'a, '_> {
    pub(super) fn read_secrets(
        &mut self,
        top: &[Placed<'a>],
        bodies: &[(PartId, Vec<Placed<'a>>)],
    ) -> Result<(), Interrupt> {
        let mut resolver = Resolver {
            builder: self,
            file: FileId::ROOT,
            owner: None,
            owners: None,
        };
        let blocks = bodies.iter().filter_map(|(id, body)| match id {
            PartId::Automaton(index) => Some((Some(*index), &body[..])),
            PartId::Language(_) => None,
        });
        for (owner, statements) in blocks.chain([(None, top)]) {
            for &(file, statement) in statements {
                if let StatementKind::Secret(keyword, secret) = &statement.kind {
                    (resolver.file, resolver.owner) = (file, owner);
                    let content = resolver.content(secret)?;
                    let (location, secret) = (file.at(statement.span), *keyword == Keyword::Secret);
                    resolver.builder.unit.secrets.push(SecretStatement {
                        location,
                        secret,
                        owner,
                        content,
                    });
                }
            }
        }
        Ok(())
    }
}

impl Resolver<'_, '_, '_> {
    fn content(&mut self, secret: &Secret) -> Result<Content, Interrupt> {
        Ok(match secret {
            Secret::States(terms) => Content::States(self.all_states(terms)?),
            Secret::Pairs(pairs) => {
                let pairs = pairs.iter().map(|pair| {
                    Ok((
                        self.file.at(pair.first_span),
                        self.states(&pair.first)?,
                        self.states(&pair.last)?,
                    ))
                });
                Content::Pairs(pairs.collect::<Result<_, _>>()?)
            }
            Secret::Language(regex) => Content::Language(self.regex(regex)?),
        })
    }

    fn all_states(&mut self, terms: &[States]) -> Result<Vec<StateExpr>, Interrupt> {
        terms.iter().map(|term| self.states(term)).collect()
    }

    fn states(&mut self, states: &States) -> Result<StateExpr, Interrupt> {
        self.builder.context.meter.tick(NAME_WORK)?;
        let file = self.file;
        if let States::All(word) | States::None(word) | States::Marked(word) = states {
            let name = self.builder.text(file.at(*word));
            let namesake = self
                .automata_with(name)
                .map(|(automaton, _)| &self.builder.unit.automata.items[automaton]);
            self.builder.warn_of_namesake(
                file.at(*word),
                namesake.and_then(|part| part.place_of(name)),
            );
        }
        Ok(match states {
            States::All(_) => StateExpr::All,
            States::None(_) => StateExpr::None,
            States::Marked(_) => StateExpr::Marked(self.owner),
            States::State(name) => self.bare_state(file.at(*name)).unwrap_or(StateExpr::None),
            States::Qualified(automaton, name) => {
                let automaton = self.automaton(file.at(*automaton));
                automaton
                    .and_then(|it| self.state_of(it, file.at(*name)))
                    .unwrap_or(StateExpr::None)
            }
            States::Not(inner) => StateExpr::Not(Box::new(self.states(inner)?)),
            States::And(terms) => StateExpr::And(self.all_states(terms)?),
            States::Or(terms) => StateExpr::Or(self.all_states(terms)?),
        })
    }

    /// The automaton that a bare name speaks of here, if only one can be meant.
    fn only_automaton(&self) -> Option<usize> {
        self.owner
            .or((self.builder.unit.automata.items.len() == 1).then_some(0))
    }

    fn automata_with(&mut self, name: &str) -> Option<(usize, Option<usize>)> {
        if let Some(only) = self.only_automaton() {
            return Some((only, None));
        }
        let owners = self
            .owners
            .get_or_insert_with(|| Owners::new(&self.builder.unit));
        owners.names.get(name).map(|index| owners.automata[index])
    }

    fn bare_state(&mut self, location: Location) -> Option<StateExpr> {
        let name = self.builder.name(location);
        match self.automata_with(&name) {
            Some((automaton, None)) => return self.state_of(automaton, location),
            Some((first, Some(second))) => self.builder.unknown(&name, |unit, _| {
                ambiguous_state(unit, &name, location, [first, second])
            }),
            None => self.builder.unknown(&name, |unit, _| {
                let states = unit
                    .automata
                    .items
                    .iter()
                    .flat_map(|part| part.states.names.iter());
                no_such_state(unit, &name, location, states)
            }),
        }
        None
    }

    fn state_of(&mut self, automaton: usize, location: Location) -> Option<StateExpr> {
        let name = self.builder.name(location);
        let part = &mut self.builder.unit.automata.items[automaton];
        let Some(state) = part.states.get(&name).map(StateId::new) else {
            self.builder.unknown(&name, |unit, _| {
                let mut error = no_such_state(
                    unit,
                    &name,
                    location,
                    unit.automata.items[automaton].states.names.iter(),
                );
                if unit.automata.items.len() > 1 {
                    error.message += &format!(" in {}", show_name(unit.automata.name(automaton)));
                }
                error
            });
            return None;
        };
        part.mention(state, location);
        self.builder.note(location, Symbol::State(automaton, state));
        Some(StateExpr::In(automaton, state))
    }

    fn automaton(&mut self, location: Location) -> Option<usize> {
        let name = self.builder.name(location);
        let found = self
            .builder
            .unit
            .automata
            .find(&name)
            .filter(|_| !name.is_empty());
        match found {
            Some(index) => self.builder.note(location, Symbol::Automaton(index)),
            None => self.builder.unknown(&name, |unit, _| {
                let message = format!("there is no automaton {}", show_name(&name));
                let dotted = || {
                    Some(Hint::new(
                        "a state with a dot in its name is written in double quotes",
                    ))
                };
                let hint =
                    did_you_mean(&name, location.span, unit.automata.names()).or_else(dotted);
                Diagnostic::error("unknown-automaton", location, message).with_hint(hint)
            }),
        }
        found
    }

    fn regex(&mut self, regex: &tree::Regex) -> Result<Regex, Interrupt> {
        self.builder.context.meter.tick(NAME_WORK)?;
        if let tree::Regex::None(word) | tree::Regex::Eps(word) | tree::Regex::Any(word) = regex {
            let (word, unit) = (self.file.at(*word), &self.builder.unit);
            let namesake = unit.event_names.get(self.builder.text(word));
            self.builder
                .warn_of_namesake(word, namesake.map(|event| unit.events[event].declared));
        }
        let mut all = |terms: &[tree::Regex]| {
            terms
                .iter()
                .map(|term| self.regex(term))
                .collect::<Result<Vec<Regex>, Interrupt>>()
        };
        Ok(match regex {
            tree::Regex::None(_) => Regex::None,
            tree::Regex::Eps(_) => Regex::Eps,
            tree::Regex::Any(_) => Regex::Any,
            tree::Regex::Sequence(terms) => Regex::Sequence(all(terms)?),
            tree::Regex::Choice(terms) => Regex::Choice(all(terms)?),
            tree::Regex::Name(name) => self
                .event_or_language(self.file.at(*name))
                .unwrap_or(Regex::None),
            tree::Regex::Star(inner) => Regex::Star(Box::new(self.regex(inner)?)),
            tree::Regex::Plus(inner) => Regex::Plus(Box::new(self.regex(inner)?)),
            tree::Regex::Optional(inner) => Regex::Optional(Box::new(self.regex(inner)?)),
        })
    }

    fn event_or_language(&mut self, location: Location) -> Option<Regex> {
        let builder = &mut *self.builder;
        let (sources, name) = (builder.context.sources, builder.name(location));
        match (
            builder.unit.event_names.get(&name).map(EventId::new),
            builder.unit.languages.find(&name),
        ) {
            (Some(event), None) => {
                builder.note(location, Symbol::Event(event));
                return Some(Regex::Event(event));
            }
            (None, Some(language)) => {
                builder.note(location, Symbol::Language(language));
                return Some(Regex::Language(language));
            }
            (Some(event), Some(_)) => builder.unknown(&name, |unit, _| {
                let message = format!("{} is both an event and a language", show_name(&name));
                Diagnostic::error("ambiguous-name", location, message)
                    .with_label(
                        unit.events[event.index()].declared,
                        "the event is declared here",
                    )
                    .with_hint(Hint::new("give the language another name"))
            }),
            (None, None) => builder.unknown(&name, |unit, top| {
                let mut error = undeclared_event(unit, sources, top, &name, location);
                let meant = did_you_mean(&name, location.span, unit.languages.names());
                let automaton = unit.automata.find(&name).map(|_| {
                    Hint::new("an `automaton` is part of the system; write a `language` block")
                });
                let empty = matches!(&*name, "epsilon" | "ε" | "λ").then(|| {
                    Hint::new("the empty string is `eps`")
                        .with_fix("Change to `eps`", TextEdit::new(location.span, "eps"))
                });
                error.hints.splice(..0, meant.or(automaton).or(empty));
                error
            }),
        }
        None
    }
}

fn no_such_state<'n>(
    unit: &Unit,
    name: &str,
    location: Location,
    states: impl Iterator<Item = &'n str>,
) -> Diagnostic {
    let is_event = unit.event_names.get(name).is_some() || unit.languages.find(name).is_some();
    let hint = is_event.then(|| Hint::new("a secret over events is written `secret language …`"));
    unknown_state(name, location, states).with_hint(hint)
}

fn ambiguous_state(
    unit: &Unit,
    name: &str,
    location: Location,
    automata: [usize; 2],
) -> Diagnostic {
    let message = format!("more than one automaton has a state {}", show_name(name));
    let mut error = Diagnostic::error("ambiguous-name", location, message);
    for automaton in automata {
        let qualified = format!(
            "{}.{}",
            write_name(unit.automata.name(automaton)),
            write_name(name)
        );
        let hint = Hint::new(format!(
            "write `{qualified}` for the one in {}",
            show_name(unit.automata.name(automaton))
        ));
        error = error.with_hint(hint.with_fix(
            format!("Change to `{qualified}`"),
            TextEdit::new(location.span, qualified),
        ));
    }
    error
}
