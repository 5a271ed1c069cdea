//! The result of a search, by the model's numbers.

use crate::api::{Error, caveat};
use crate::automata::Budget;
use crate::formats::{Written, write_des};
use crate::model::Model;
use crate::remedy::hiding::{Repair, RepairOptions};
use crate::remedy::insertion::{Defeat, Device, InsertionOptions};
use crate::remedy::supervisor::{Supervisor, Unavoidable};
use crate::report::words;

#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// Those that were to be repaired.
    pub(crate) checks: Vec<usize>,
    pub(crate) answer: Answer,
}

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Hiding(Repair, RepairOptions),
    Supervisor(Result<Box<Supervisor>, Unavoidable>),
    Insertion(Result<Box<Device>, Defeat>, InsertionOptions),
}

impl Found {
    /// `None` where there is no remedy, and else whether it does anything.
    pub(crate) fn acts(&self) -> Option<bool> {
        match &self.answer {
            Answer::Hiding(repair, _) => repair.sets.first().map(|events| !events.is_empty()),
            Answer::Supervisor(found) => found.as_ref().ok().map(|it| it.ban_count > 0),
            Answer::Insertion(found, _) => found.as_ref().ok().map(|it| it.leak.is_some()),
        }
    }

    /// What the repaired checks still do not promise.
    pub(crate) fn caveat(&self, original: &Model, budget: &Budget) -> Option<String> {
        let of = |model: &Model| {
            self.checks
                .iter()
                .find_map(|&index| caveat(model, &model.checks[index], budget))
        };
        match &self.answer {
            Answer::Hiding(repair, options) => {
                let caveat = of(&repair.applied(original, options)?)?;
                let names = repair.sets[0]
                    .iter()
                    .map(|it| words::name(&original.events[it.index()]));
                Some(match repair.sets.len() {
                    1 => caveat,
                    _ => format!("with {} hidden, {caveat}", words::series(names, "and")),
                })
            }
            Answer::Supervisor(found) => of(&found.as_ref().ok()?.supervised),
            Answer::Insertion(found, _) => of(&found.as_ref().ok()?.shown),
        }
    }
}

impl Supervisor {
    /// The whole supervised model.
    pub(crate) fn as_des(&self, budget: &Budget) -> Result<Written, Error> {
        Ok(write_des(&self.supervised, "", budget)?)
    }
}
