//! Lists a network in place of the model.

use super::subject::Subject;
use crate::automata::inclusion::Question;
use crate::automata::{Interrupt, Meter, View};
use crate::engine::listing::{Shared, listing};
use crate::engine::strategy::{Attempt, Evidence, Strategy, Tuning, Turn};
use crate::model::{CheckError, Model, Network, Verdict};
use crate::proof::{Argument, Certificate};

pub(in crate::engine) struct Simplified<'s> {
    subject: &'s Subject,
    listing: Box<dyn Strategy + 's>,
}

impl<'s> Simplified<'s> {
    pub(in crate::engine) fn new(
        subject: &'s Subject,
        tuning: Tuning,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        Ok(Self {
            subject,
            listing: of_network(&subject.network, &subject.view, tuning, meter)?,
        })
    }
}

impl Strategy for Simplified<'_> {
    fn attempt(&mut self, turn: Turn) -> Result<Attempt, CheckError> {
        let mut attempt = self.listing.attempt(turn)?;
        attempt.stats.slots = self.subject.slots();
        attempt.evidence = Some(Evidence::Argument(Argument::Inclusion(
            Certificate::Invariant(None),
        )));
        if let Verdict::Leak(leak) = &mut attempt.verdict {
            leak.scope = self.subject.slots();
        }
        Ok(attempt)
    }
}

fn of_network<'s>(
    network: &Network,
    view: &'s View,
    tuning: Tuning,
    meter: &mut Meter,
) -> Result<Box<dyn Strategy + 's>, Interrupt> {
    let (system, eager_states) = (network.system(view), tuning.eager_states.unwrap_or(0));
    listing(
        (system, &Model::default()),
        (network.shape, network.alphabet()),
        (eager_states, Shared::default()),
        meter,
    )
}

/// One turn at listing a small network.
pub(super) fn list(network: &Network, tuning: Tuning, turn: Turn) -> Result<Verdict, CheckError> {
    let (view, question) = (
        network.view(),
        Question {
            window: network.window,
            ..turn.question
        },
    );
    match of_network(network, &view, tuning, &mut turn.budget.meter()) {
        Ok(mut listing) => Ok(listing.attempt(Turn { question, ..turn })?.verdict),
        Err(interrupt) => Verdict::unknown(interrupt, 0),
    }
}
