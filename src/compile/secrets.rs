//! Resolves the names in `secret` and `nonsecret` statements.

use super::builder::{Builder, NAME_WORK};
use super::events::undeclared_event;
use super::expand::Placed;
use super::mention::Mention;
use super::unit::{Content, PartId, SecretStatement};
use super::{Diagnostic, Symbol};
use crate::automata::{EventId, Interrupt};
use crate::model::Regex;
use crate::syntax::tree::{self, Secret, StatementKind};
use crate::syntax::{Hint, Keyword, TextEdit};

impl<'a> Builder<'a, '_> {
    pub(super) fn read_secrets(
        &mut self,
        bodies: &[(PartId, Vec<Placed<'a>>)],
    ) -> Result<(), Interrupt> {
        let blocks = bodies.iter().filter_map(|(id, body)| match id {
            PartId::Automaton(index) => Some((Some(*index), &body[..])),
            PartId::Language(_) => None,
        });
        for (owner, statements) in blocks.chain([(None, self.top)]) {
            for placed in statements {
                if let StatementKind::Secret(keyword, secret) = placed.kind() {
                    self.context.site = placed.site;
                    let content = self.content(secret, owner)?;
                    self.unit.secrets.push(SecretStatement {
                        location: placed.location(),
                        secret: *keyword == Keyword::Secret,
                        owner,
                        content,
                        round: placed.site.round,
                        import: None,
                    });
                }
            }
        }
        Ok(())
    }

    fn content(&mut self, secret: &Secret, owner: Option<usize>) -> Result<Content, Interrupt> {
        Ok(match secret {
            Secret::States(terms) => {
                let terms = terms.iter().map(|term| self.condition(term, owner));
                Content::States(terms.collect::<Result<_, _>>()?)
            }
            Secret::Pairs(pairs) => {
                let pairs = pairs.iter().map(|pair| {
                    let first = self.condition(&pair.first, owner)?;
                    Ok((
                        self.at(pair.first_span),
                        first,
                        self.condition(&pair.last, owner)?,
                    ))
                });
                Content::Pairs(pairs.collect::<Result<_, _>>()?)
            }
            Secret::Language(regex) => Content::Language(self.regex(regex)?),
        })
    }

    fn regex(&mut self, regex: &tree::Regex) -> Result<Regex, Interrupt> {
        self.context.meter.tick(NAME_WORK)?;
        if let tree::Regex::None(word) | tree::Regex::Eps(word) | tree::Regex::Any(word) = regex {
            let (word, unit) = (self.at(*word), &self.unit);
            let namesake = unit.event_names.get(self.text(word));
            self.warn_of_namesake(word, namesake.map(|event| unit.events[event].declared));
        }
        let mut all = |terms: &[tree::Regex]| -> Result<Vec<Regex>, Interrupt> {
            terms.iter().map(|term| self.regex(term)).collect()
        };
        Ok(match regex {
            tree::Regex::None(_) => Regex::None,
            tree::Regex::Eps(_) => Regex::Eps,
            tree::Regex::Any(_) => Regex::Any,
            tree::Regex::Sequence(terms) => Regex::Sequence(all(terms)?),
            tree::Regex::Choice(terms) => Regex::Choice(all(terms)?),
            tree::Regex::Name(name) => {
                let mut options =
                    self.resolve_all(std::slice::from_ref(name), Self::event_or_language)?;
                match options.len() {
                    0 | 1 => options.pop().unwrap_or(Regex::None),
                    _ => Regex::Choice(options.into_vec()),
                }
            }
            tree::Regex::Star(inner) => Regex::Star(Box::new(self.regex(inner)?)),
            tree::Regex::Plus(inner) => Regex::Plus(Box::new(self.regex(inner)?)),
            tree::Regex::Optional(inner) => Regex::Optional(Box::new(self.regex(inner)?)),
        })
    }

    fn event_or_language(&mut self, mention: &Mention) -> Regex {
        let (sources, name, location) = (self.context.sources, &*mention.name, mention.location);
        match (
            self.unit.event_names.get(name).map(EventId::new),
            self.unit.languages.find(name),
        ) {
            (Some(event), None) => {
                self.note(mention, Symbol::Event(event));
                return Regex::Event(event);
            }
            (None, Some(language)) => {
                self.note(mention, Symbol::Language(language));
                return Regex::Language(language);
            }
            (Some(event), Some(_)) => self.unknown(mention, |unit, _| {
                let message = format!("{} is both an event and a language", mention.shown());
                Diagnostic::error("ambiguous-name", location, message)
                    .with_label(
                        unit.events[event.index()].declared,
                        "the event is declared here",
                    )
                    .with_hint(Hint::new("give the language another name"))
            }),
            (None, None) => self.unknown(mention, |unit, top| {
                let mut error = undeclared_event(unit, sources, top, mention);
                let meant = mention.did_you_mean(unit.languages.names());
                let automaton = unit.automata.find(name).map(|_| {
                    Hint::new("an `automaton` is part of the system; write a `language` block")
                });
                let empty = matches!(name, "epsilon" | "ε" | "λ").then(|| {
                    Hint::new("the empty string is `eps`")
                        .with_fix("Change to `eps`", TextEdit::new(location.span, "eps"))
                });
                error.hints.splice(..0, meant.or(automaton).or(empty));
                error
            }),
        }
        Regex::None
    }
}
