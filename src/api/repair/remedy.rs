//! What to look for, in the model's own names.

use super::{Answer, Found};
use crate::api::Error;
use crate::automata::{Budget, EventId, Names, SymbolId};
use crate::model::Model;
use crate::remedy::hiding::{RepairOptions, repair};
use crate::remedy::insertion::{InsertionOptions, insert};
use crate::remedy::{Stop, supervisor};
use crate::report::words;
use crate::syntax::read_name;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Hiding,
    Supervisor,
    Insertion,
}

/// A way to make checks hold, for [`Model::repair`](crate::Model::repair). By default it is hiding,
/// for all the checks that expect `opaque`. An option of another remedy is refused.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Remedy {
    kind: Kind,
    check: Option<usize>,
    by: Option<String>,
    keep: Vec<String>,
    all: bool,
    nonblocking: bool,
    insert: Option<Vec<String>>,
    most: Option<usize>,
}

impl Remedy {
    /// The fewest events to hide.
    pub fn hiding() -> Self {
        Self::default()
    }

    /// The supervisor that allows most. The intruder may know it.
    pub fn supervisor() -> Self {
        Self {
            kind: Kind::Supervisor,
            ..Self::default()
        }
    }

    /// A device that puts false events before real ones. The intruder must not know of it.
    pub fn insertion() -> Self {
        Self {
            kind: Kind::Insertion,
            ..Self::default()
        }
    }

    /// Repairs only this check, counted from 0, whatever it expects.
    pub fn check(self, index: usize) -> Self {
        Self {
            check: Some(index),
            ..self
        }
    }

    /// Repairs only the checks by this intruder, and hides events from that one alone.
    pub fn by(self, intruder: &str) -> Self {
        Self {
            by: Some(intruder.to_owned()),
            ..self
        }
    }

    /// For hiding: never hides these events, nor those behind these symbols of a mask.
    pub fn keep(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            keep: names.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    /// For hiding: gives every set from which no event can be dropped.
    pub fn all(self, all: bool) -> Self {
        Self { all, ..self }
    }

    /// For a supervisor: a marked state must also stay within reach.
    pub fn nonblocking(self, nonblocking: bool) -> Self {
        Self {
            nonblocking,
            ..self
        }
    }

    /// For insertion: makes up only these symbols.
    pub fn insert(self, symbols: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            insert: Some(symbols.into_iter().map(Into::into).collect()),
            ..self
        }
    }

    /// For insertion: puts at most so many symbols before a real one.
    pub fn most(self, most: usize) -> Self {
        Self {
            most: Some(most),
            ..self
        }
    }

    pub(crate) fn search(&self, model: &Model, budget: &Budget) -> Result<Found, Error> {
        self.refuse_foreign_options()?;
        let from = self
            .by
            .as_deref()
            .map(|name| intruder(model, name))
            .transpose()?;
        let checks = self.checks(model, from)?;
        let answer = match self.kind {
            Kind::Hiding => {
                let keep = kept_events(model, &checks, &self.keep)?;
                let options = RepairOptions {
                    checks: Some(checks.clone()),
                    keep,
                    all: self.all,
                    from,
                    ..RepairOptions::default()
                };
                Ok(Answer::Hiding(repair(model, &options, budget)?, options))
            }
            Kind::Supervisor => {
                let result = supervisor::supervise(model, &checks, self.nonblocking, budget);
                result.map(|result| Answer::Supervisor(result.map(Box::new)))
            }
            Kind::Insertion => {
                let symbols = &model.view_of(model.checks[checks[0]].intruder).symbols;
                let symbols = self
                    .insert
                    .as_ref()
                    .map(|names| inserted_symbols(symbols, names));
                let options = InsertionOptions {
                    symbols: symbols.transpose()?,
                    most: self.most,
                    ..InsertionOptions::default()
                };
                insert(model, &checks, &options, budget)
                    .map(|result| Answer::Insertion(result.map(Box::new), options))
            }
        };
        match answer {
            Ok(answer) => Ok(Found { checks, answer }),
            Err(Stop::Limit(limit)) => Err(Error::Limit(limit)),
            Err(Stop::Error(error)) => Err(error.into()),
        }
    }

    fn refuse_foreign_options(&self) -> Result<(), Error> {
        let options = [
            (!self.keep.is_empty(), "keep", Kind::Hiding, "hiding"),
            (self.all, "all", Kind::Hiding, "hiding"),
            (
                self.nonblocking,
                "nonblocking",
                Kind::Supervisor,
                "supervisor",
            ),
            (
                self.insert.is_some(),
                "insert",
                Kind::Insertion,
                "insertion",
            ),
            (self.most.is_some(), "most", Kind::Insertion, "insertion"),
        ];
        match options
            .iter()
            .find(|(is_given, _, kind, _)| *is_given && *kind != self.kind)
        {
            Some((_, option, _, remedy)) => Err(Error::Refused(format!(
                "`--{option}` goes with `--with {remedy}` only"
            ))),
            None => Ok(()),
        }
    }

    fn checks(&self, model: &Model, by: Option<usize>) -> Result<Vec<usize>, Error> {
        let mut checks = self
            .check
            .map_or_else(|| model.checks_expecting_opaque(), |index| vec![index]);
        let count = checks.len();
        checks.retain(|&index| {
            model
                .checks
                .get(index)
                .is_some_and(|check| by.is_none() || check.intruder == by)
        });
        let intruder = |index: &usize| model.checks[*index].intruder;
        let refusal = match (checks.first(), self.kind) {
            (None, _) if model.checks.is_empty() => "the model has no check".into(),
            (None, _) if by.is_some() && count > 0 => format!("no check to repair is by {}", words::intruder(model, by)),
            (None, _) if count > 0 => "the model has no such check".into(),
            (_, Kind::Hiding) => return Ok(checks),
            (None, _) => "every check has `expect leak`; pick one with `--check N`".into(),
            (Some(first), _) if checks.iter().all(|other| intruder(other) == intruder(first)) => return Ok(checks),
            _ => "the checks are by different intruders, and this remedy acts on what one of them sees; pick with `--check N` or `--by NAME`".into(),
        };
        Err(Error::Refused(refusal))
    }
}

fn intruder(model: &Model, name: &str) -> Result<usize, Error> {
    let names: Names = model
        .intruders
        .iter()
        .map(|intruder| &intruder.name)
        .collect();
    names
        .position(&read_name(name))
        .ok_or_else(|| unknown("intruder", name, "", "intruders", &names))
}

fn unknown(kind: &str, name: &str, purpose: &str, kinds: &str, known: &Names) -> Error {
    let known = match known.is_empty() {
        true => "there is none".to_owned(),
        false => format!(
            "the {kinds} are {}",
            words::list(known.iter().map(words::name), words::LIST_WIDTH)
        ),
    };
    Error::Refused(format!(
        "there is no {kind} `{}`{purpose}; {known}",
        words::name(name)
    ))
}

/// An argument is one name, or else several with commas between them, outside brackets and quotes.
fn look_up<T>(
    arguments: &[String],
    find: impl Fn(&str) -> Option<T>,
    fail: impl Fn(&str) -> Error,
) -> Result<Vec<T>, Error> {
    let mut found = Vec::new();
    for argument in arguments {
        if let Some(whole) = find(&read_name(argument)) {
            found.push(whole);
            continue;
        }
        let (mut in_index, mut in_quotes) = (false, false);
        let names = argument.split(|character: char| {
            in_quotes ^= character == '"';
            in_index = character == '[' || (in_index && character != ']');
            character == ',' && !in_index && !in_quotes
        });
        for name in names.map(str::trim).filter(|name| !name.is_empty()) {
            let unspaced = || find(&name.replace(", ", ","));
            found.push(
                find(&read_name(name))
                    .or_else(unspaced)
                    .ok_or_else(|| fail(name))?,
            );
        }
    }
    Ok(found)
}

fn kept_events(model: &Model, checks: &[usize], names: &[String]) -> Result<Vec<EventId>, Error> {
    let behind = |name: &str| -> Vec<EventId> {
        let views = checks
            .iter()
            .map(|&check| model.view_of(model.checks[check].intruder));
        let events = views.flat_map(|view| {
            let is_it = |symbol: SymbolId| view.symbols[symbol.index()] == *name;
            (0..view.shown.len())
                .map(EventId::new)
                .filter(move |&event| view.symbol(event).is_some_and(is_it))
        });
        Vec::from_iter(std::collections::BTreeSet::from_iter(events))
    };
    let find = |name: &str| match model.events.position(name) {
        Some(event) => Some(vec![EventId::new(event)]),
        None => Some(behind(name)).filter(|events| !events.is_empty()),
    };
    let fail = |name: &str| unknown("event", name, " to keep", "events", &model.events);
    Ok(look_up(names, find, fail)?.concat())
}

fn inserted_symbols(symbols: &Names, names: &[String]) -> Result<Vec<SymbolId>, Error> {
    let fail = |name: &str| {
        unknown(
            "symbol",
            name,
            " to insert",
            "symbols that the intruder sees",
            symbols,
        )
    };
    look_up(
        names,
        |name| symbols.position(name).map(SymbolId::new),
        fail,
    )
}
