//! Following an observation that the user chose.

use super::explain::Question;
use super::{Error, Limits, Model};
use crate::automata::{EventId, StateId, SymbolId};
use crate::model::{self, Observe};
use crate::report::{Candidate, LeftOut, Observed, Palette, Timeline, exposes, slots, text, words};
use crate::syntax::{normalize, read_name};

/// What an intruder knows along an observation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Knowledge {
    /// The automata and variables for which a state below has a name each. Of more than six, only
    /// those of the secret.
    pub parts: Vec<String>,
    /// Before anything is seen, and after each event that some run shows.
    pub estimates: Vec<Estimate>,
    /// Where the system may have started, given the whole observation.
    pub initial: Vec<Vec<String>>,
    /// The index of the first event that no run shows.
    pub impossible_at: Option<usize>,
    /// False where the system is too large to follow, and was judged by a part. The estimates then
    /// hold all the states that they should, and perhaps more.
    pub is_exact: bool,
    /// The table, as `desc observe` prints it.
    pub text: String,
}

/// Where the system may be at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// Given what was seen until then.
    pub current: Vec<Vec<String>>,
    /// Given the whole observation.
    pub hindsight: Vec<Vec<String>>,
    /// Whether `current` has a secret state and no non-secret one.
    pub is_revealed: bool,
    /// The same of `hindsight`.
    pub is_revealed_in_hindsight: bool,
}

impl Model {
    /// Follows events as an intruder sees them: the one that `by` names, or that of the top level.
    pub fn observe(
        &self,
        events: &[&str],
        by: Option<&str>,
        limits: &Limits,
    ) -> Result<Knowledge, Error> {
        let model = &self.compilation.model;
        let (observe, timeline) = self.follow(events, (by, None), limits)?;
        let (automata, slots) = (model.automata.len(), &timeline.slots);
        let name = |(&slot, value): (&usize, &StateId)| match slot.checked_sub(automata) {
            None => model.automata[slot].states[value.index()].to_owned(),
            Some(index) => model.variables[index].show(model.variables[index].value(*value)),
        };
        let names = |states: &[Candidate]| -> Vec<Vec<String>> {
            Vec::from_iter(
                states
                    .iter()
                    .map(|it| slots.iter().zip(&it.values).map(name).collect()),
            )
        };
        let estimates = timeline.moments.iter().map(|moment| Estimate {
            current: names(&moment.current),
            hindsight: names(moment.sharpest()),
            is_revealed: exposes(&moment.current),
            is_revealed_in_hindsight: exposes(moment.sharpest()),
        });
        let observed = Observed::new(model, &observe, &timeline, words::LIST_WIDTH);
        Ok(Knowledge {
            parts: Vec::from_iter(slots.iter().map(|&slot| slots::name(model, slot).into())),
            estimates: estimates.collect(),
            initial: names(&timeline.initial),
            impossible_at: timeline.instead.as_ref().map(|_| timeline.end().at),
            is_exact: timeline.part.is_none(),
            text: text::observed(&observed, Palette::default()),
        })
    }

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
        let budget = &limits.budget();
        match (Question {
            model,
            observe: &observe,
            check,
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
