//! Looks for a leak that a few parts give away: an observation for which they have no cover even
//! if all others allow anything, and a secret run of the whole system that shows it.

use std::collections::BTreeSet;

use super::diagrams::Search;
use super::run::secret_run;
use super::simplified::list;
use super::subject::Subject;
use crate::automata::{Interrupt, Meter, SymbolId};
use crate::engine::strategy::{Tuning, Turn};
use crate::model::{Action, CheckError, Network, Verdict, Witness};

/// `parts` are sorted, and of the simplified network. `None` if one turn finds nothing.
pub(super) fn leak_through(
    subject: &Subject,
    parts: &[usize],
    tuning: Tuning,
    turn: Turn,
) -> Result<Option<Witness>, CheckError> {
    let network = &subject.network;
    let slots: Vec<usize> = parts.iter().map(|&part| network.parts[part].slot).collect();
    let is_near = |action: &&Action| {
        action
            .touches
            .iter()
            .any(|it| parts.binary_search(&it.part).is_ok())
    };
    let letters: BTreeSet<u32> = network
        .actions
        .iter()
        .filter(is_near)
        .filter_map(|it| it.letter)
        .collect();
    let suspect = Suspect {
        slots,
        letters: letters.into_iter().collect(),
    };
    let focused = suspect.in_focus(network);
    if !matches!(
        list(&focused.ordered(parts), tuning, turn)?,
        Verdict::Leak(_)
    ) {
        return Ok(None);
    }
    match suspect.realise(
        subject,
        &focused,
        &mut turn.budget.meter().up_to(turn.question.effort),
    ) {
        Err(Interrupt::Cancelled) => Err(CheckError::Cancelled),
        found => Ok(found.ok().flatten()),
    }
}

struct Suspect {
    slots: Vec<usize>,
    /// The letters in which those take part.
    letters: Vec<u32>,
}

impl Suspect {
    /// Other letters are hidden, or where a window must count them, all look the same.
    fn in_focus(&self, network: &Network) -> Network {
        let (mut focused, other) = (network.clone(), self.letters.len() as u32);
        for action in &mut focused.actions {
            action.letter =
                action
                    .letter
                    .and_then(|letter| match self.letters.binary_search(&letter) {
                        Ok(at) => Some(at as u32),
                        Err(_) => network.window.map(|_| other),
                    });
        }
        for part in &mut focused.parts {
            part.is_context = self.slots.binary_search(&part.slot).is_err();
        }
        let place = |part: usize| (!focused.parts[part].is_context).then_some(part);
        Network {
            letters: other + 1,
            counted: other + 1,
            nonsecret: network.nonsecret.widened(&place),
            ..focused
        }
    }

    fn realise(
        self,
        subject: &Subject,
        focused: &Network,
        meter: &mut Meter,
    ) -> Result<Option<Witness>, Interrupt> {
        let Err(local) = Search::new(focused, subject.order(), None, meter)?.run(meter)? else {
            return Ok(None);
        };
        // The leak is certain now, so its run is worth any effort.
        let (whole, meter) = (self.in_focus(&subject.whole), &mut meter.budget().meter());
        let whole = whole.ordered(subject.whole_order());
        let Some((run, secret_step)) = secret_run(&whole, &local, meter)? else {
            return Ok(None);
        };
        let mut shown = vec![
            None;
            run.events
                .iter()
                .map(|event| event.index() + 1)
                .max()
                .unwrap_or(0)
        ];
        for action in &subject.whole.actions {
            if let Some(letter) = shown.get_mut(action.event.index()) {
                *letter = action.letter.map(SymbolId);
            }
        }
        let seen = |steps: usize| {
            run.events[..steps]
                .iter()
                .filter_map(|event| shown[event.index()])
        };
        let observation: Vec<SymbolId> = seen(run.events.len()).collect();
        let secret_at = if whole.shape.has_mark() {
            seen(secret_step).count()
        } else {
            observation.len()
        };
        let is_shortest = observation.is_empty();
        Ok(Some(Witness {
            run,
            scope: self.slots,
            ..Witness::claimed(observation, secret_at, is_shortest)
        }))
    }
}
