//! Turns the root's unit into the model and its source map.

use super::builder::Builder;
use super::unit::{Content, Named, Part, SecretStatement};
use super::{AutomatonPlace, SecretPlace, SourceMap, lints, occurrences};
use crate::automata::{Automaton, EventId, Interrupt, View};
use crate::model::{Intruder, Model, Regex, SecretKind, Selection, StateExpr};

impl Builder<'_, '_> {
    pub(super) fn assemble(mut self) -> Result<(Model, SourceMap), Interrupt> {
        self.unit.drop_repeats();
        self.unit
            .secrets
            .sort_by_key(|statement| statement.location);
        let mut model = Model {
            secret: selection(&self.unit.secrets, true),
            nonsecret: selection(&self.unit.secrets, false),
            ..Model::default()
        };
        let mut map = SourceMap {
            secrets: self
                .unit
                .secrets
                .iter()
                .map(SecretStatement::place)
                .collect(),
            ..SourceMap::default()
        };
        let views = self.views()?;
        self.read_questions(&views, &mut model, &mut map)?;
        self.unit.drop_repeats();
        let Self {
            context, mut unit, ..
        } = self;
        if context.faults.error_count() == 0 {
            lints::graph::check(context, &unit)?;
        }
        let mut views = views.0.into_iter().map(|view| View {
            symbols: view.symbols.names,
            shown: view.shown,
        });
        model.view = views.next().unwrap_or_default();
        let intruders = unit.intruders.names().zip(views);
        model.intruders = intruders
            .map(|(name, view)| Intruder {
                name: name.into(),
                view,
            })
            .collect();
        map.intruders = unit
            .intruders
            .items
            .iter()
            .map(|intruder| intruder.place)
            .collect();
        let events = (0..).map(EventId).zip(&unit.events);
        model.uncontrollable = events
            .filter(|entry| entry.1.uncontrollable)
            .map(|entry| entry.0)
            .collect();
        model.events = unit.event_names.names;
        map.events = unit.events.iter().map(|event| event.declared).collect();
        (model.automata, map.automata) = finish_parts(&mut unit.automata);
        (model.languages, map.languages) = finish_parts(&mut unit.languages);
        (model.variables, map.variables) = std::mem::take(&mut unit.variables.items)
            .into_iter()
            .unzip();
        lints::secrets::check(context, &unit.secrets, &model)?;
        lints::quoting::explain(context, &model);
        if context.faults.error_count() == 0 {
            lints::dead::check(context, &model, &map);
            lints::lost::check(context, &model, &map);
        }
        map.sensors = unit.sensors;
        map.scopes = std::mem::take(&mut context.scopes);
        if context.index_names {
            map.occurrences = occurrences::list(context.sources, unit.occurrences, &map);
        }
        Ok((model, map))
    }
}

impl SecretStatement {
    fn place(&self) -> SecretPlace {
        let kind = match self.content {
            Content::States(_) => SecretKind::States,
            Content::Pairs(_) => SecretKind::Pairs,
            Content::Language(_) => SecretKind::Language,
        };
        SecretPlace {
            statement: self.location,
            secret: self.secret,
            kind,
        }
    }
}

/// Adds up the `secret` statements, or the `nonsecret` ones.
fn selection(statements: &[SecretStatement], secret: bool) -> Selection {
    let (mut states, mut pairs, mut languages) = (Vec::new(), None, Vec::new());
    for statement in statements
        .iter()
        .filter(|statement| statement.secret == secret)
    {
        match &statement.content {
            Content::States(terms) => states.extend_from_slice(terms),
            Content::Pairs(listed) => {
                let pairs: &mut Vec<(StateExpr, StateExpr)> = pairs.get_or_insert_default();
                pairs.extend(
                    listed
                        .iter()
                        .map(|(_, first, last)| (first.clone(), last.clone())),
                );
            }
            Content::Language(regex) => languages.push(regex.clone()),
        }
    }
    Selection {
        states: union(states, StateExpr::Or),
        pairs,
        language: union(languages, Regex::Choice),
    }
}

fn union<T>(mut terms: Vec<T>, join: fn(Vec<T>) -> T) -> Option<T> {
    if terms.len() > 1 {
        Some(join(terms))
    } else {
        terms.pop()
    }
}

fn finish_parts(parts: &mut Named<Part>) -> (Vec<Automaton>, Vec<AutomatonPlace>) {
    let items = std::mem::take(&mut parts.items)
        .into_iter()
        .zip(parts.names());
    let finished = items.map(|(part, name)| {
        let (name, states) = (name.to_owned(), part.states.names);
        (
            Automaton {
                name,
                states,
                ..part.automaton
            },
            part.place,
        )
    });
    finished.unzip()
}
