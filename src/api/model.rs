//! A compiled model, and the ways to name its parts.

use std::sync::Arc;

use super::{Error, Fault};
use crate::automata::EventId;
use crate::compile::{Compilation, Severity};
use crate::formats::TextEncoding;
use crate::report::{notion, words};
use crate::syntax::read_name;

/// A system with its secrets and its checks, free of errors. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Model {
    /// Inside the crate it may have errors, which the command and the editor show.
    pub(crate) compilation: Arc<Compilation>,
    /// How its file was stored.
    pub(crate) encoding: TextEncoding,
}

/// An event of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// As it is declared.
    pub name: String,
    /// What the intruder of the top level sees of it: its name, a mask, or nothing.
    pub seen_as: Option<String>,
    /// Whether a supervisor can prevent it.
    pub is_controllable: bool,
}

impl Model {
    /// Reasons to doubt that the model says what was meant. A check may add its own, in its outcome.
    pub fn warnings(&self) -> Vec<Fault> {
        Fault::all(&self.compilation, Severity::Warning)
    }

    /// What was skipped in other tools' files. None of it changes a verdict.
    pub fn notes(&self) -> Vec<String> {
        Vec::from_iter(
            self.compilation
                .notes
                .iter()
                .map(|note| note.message.clone()),
        )
    }

    /// The checks, as [`Outcome::check`](super::Outcome::check) spells them. Other calls take an
    /// index into this list.
    pub fn checks(&self) -> Vec<String> {
        let model = &self.compilation.model;
        Vec::from_iter(
            model
                .checks
                .iter()
                .map(|check| notion::statement(model, check)),
        )
    }

    /// The events, in the order in which they are declared.
    pub fn events(&self) -> Vec<Event> {
        let model = &self.compilation.model;
        let event = |(index, name): (usize, &str)| Event {
            name: name.into(),
            seen_as: model.view.shown[index].map(|it| model.view.symbols[it.index()].into()),
            is_controllable: model
                .uncontrollable
                .binary_search(&EventId::new(index))
                .is_err(),
        };
        model.events.iter().enumerate().map(event).collect()
    }

    /// The name of each automaton, in the order in which a state lists them.
    pub fn automaton_names(&self) -> Vec<String> {
        Vec::from_iter(
            self.compilation
                .model
                .automata
                .iter()
                .map(|it| it.name.clone()),
        )
    }

    /// Fails unless there is a check with this index.
    pub(crate) fn check_index(&self, index: usize) -> Result<usize, Error> {
        let count = self.compilation.model.checks.len();
        let refusal = || {
            format!(
                "there is no check with the index {index}: the model has {}",
                words::counted(count, "check")
            )
        };
        (index < count)
            .then_some(index)
            .ok_or_else(|| Error::Refused(refusal()))
    }

    /// The index of a named intruder, or `None` for that of the top level.
    pub(crate) fn intruder(&self, name: Option<&str>) -> Result<Option<usize>, Error> {
        let Some(name) = name.map(read_name) else {
            return Ok(None);
        };
        let intruders = self.compilation.model.intruders.iter();
        let names = intruders.map(|intruder| &*intruder.name);
        if let Some(index) = names.clone().position(|known| known == name) {
            return Ok(Some(index));
        }
        let known = match names.len() {
            0 => "none".into(),
            _ => words::list(names.map(words::name), words::LIST_WIDTH),
        };
        let name = words::name(&name);
        Err(Error::Refused(format!(
            "there is no intruder `{name}`; the model names {known}"
        )))
    }
}
