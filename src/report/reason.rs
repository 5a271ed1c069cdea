//! Why a check is opaque, in one sentence.

use super::{slots, words};
use crate::automata::EventId;
use crate::model::{Alibi, Ground, Model, Reason};

/// It has no capital and no full stop.
pub(crate) fn sentence(model: &Model, reason: &Reason) -> String {
    let mut sentence = String::from(match reason.ground {
        Ground::Estimates | Ground::Neighbourhoods => "every secret run looks like an innocent one",
        Ground::Lockstep => "every run has an innocent twin that looks the same, step by step",
    });
    sentence.extend(
        reason
            .alibi
            .map(|it| format!(" (for one, {})", alibi(model, it))),
    );
    let needed = reason.slots.len();
    if (1..slots::count(model)).contains(&needed) {
        let (all, verb) = (
            slots::counted(model),
            if needed == 1 { "matters" } else { "matter" },
        );
        sentence += &format!(
            "; {needed} of {all} {verb}: `{}`",
            words::slot_list(model, &reason.slots)
        );
    }
    sentence
}

fn alibi(model: &Model, alibi: Alibi) -> String {
    let name = |event: EventId| words::name(&model.events[event.index()]);
    match alibi {
        Alibi::Instead { secret, cover } => {
            format!(
                "`{}` could have happened instead of `{}`",
                name(cover),
                name(secret)
            )
        }
        Alibi::Without(event) => format!("`{}` need not have happened", name(event)),
        Alibi::Elsewhere { slot, state } => {
            let verb = if slot < model.automata.len() {
                "been in"
            } else {
                "been"
            };
            let (subject, value) = (
                words::subject(model, slot),
                words::slot_value(model, slot, state),
            );
            format!("{subject} could have {verb} `{value}` instead")
        }
    }
}
