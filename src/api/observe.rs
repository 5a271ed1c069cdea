//! Following an observation that the user chose.

use super::explain::Question;
use super::{Error, Limits, Model};
use crate::automata::{EventId, SymbolId};
use crate::model::{self, Observe};
use crate::report::{LeftOut, Timeline, words};
use crate::syntax::{normalize, read_name};

impl Model {
    /// What `desc observe` shows. A check lends its secret, and its intruder unless `by` names one.
    pub(crate) fn follow(
        &self,
        events: &[impl AsRef<str>],
        (by, check): (Option<&str>, Option<usize>),
        limits: &Limits,
    ) -> Result<(Observe, Timeline), Error> {
        let model = &self.compilation.model;
        let check = check.map(|index| &model.checks[index]);
        let mut observe = Observe {
            observation: Vec::new(),
            intruder: self
                .intruder(by)?
                .or(check.and_then(|check| check.intruder)),
        };
        for text in events {
            let symbols = symbols(model, observe.intruder, text.as_ref())?;
            observe.observation.extend(symbols);
        }
        let (secret, budget) = (check.and_then(|check| check.secret), &limits.budget());
        match (Question {
            model,
            observe: &observe,
            secret,
            budget,
        })
        .timeline(true)
        {
            Ok(timeline) => Ok((observe, timeline)),
            Err(LeftOut::Interrupted(interrupt)) => Err(interrupt.into()),
            Err(reason) => Err(Error::Refused(reason.note())),
        }
    }
}

/// An argument is one name, or else several, as copied from a report or an `observe` statement.
fn symbols(
    model: &model::Model,
    intruder: Option<usize>,
    argument: &str,
) -> Result<Vec<SymbolId>, Error> {
    let view = model.view_of(intruder);
    let find = |name: &str| view.symbols.position(name).map(SymbolId::new);
    if let Some(symbol) = find(&normalize(argument)).or_else(|| find(&read_name(argument))) {
        return Ok(vec![symbol]);
    }
    let mut is_in_index = false;
    let names = argument.split(|character: char| {
        is_in_index = character == '[' || is_in_index && character != ']';
        matches!(character, ' ' | ',') && !is_in_index
    });
    let symbol = |name: &str| {
        let name = name.replace(' ', "");
        let name = read_name(&name);
        find(&name).ok_or_else(|| unseen(model, intruder, &name))
    };
    names.filter(|name| !name.is_empty()).map(symbol).collect()
}

fn unseen(model: &model::Model, intruder: Option<usize>, name: &str) -> Error {
    let (view, who) = (model.view_of(intruder), words::intruder(model, intruder));
    let shown = model.events.position(name).map(EventId::new);
    let name = words::name(name);
    Error::Refused(match shown.map(|event| view.symbol(event)) {
        Some(Some(mask)) => {
            let mask = words::symbol_name(view, mask);
            format!("{who} sees `{name}` as `{mask}`; write that")
        }
        Some(None) => format!("{who} does not see `{name}`; leave it out"),
        None if view.symbols.is_empty() => format!("there is no event `{name}`"),
        None => {
            let seen = words::list(view.symbols.iter().map(words::name), words::LIST_WIDTH);
            format!("there is no event `{name}`; {who} sees {seen}")
        }
    })
}
