//! The intruder's estimates along one observation, as far as they are cheap enough to show.

use crate::automata::{Budget, Estimate, Interrupt, Meter, Observer, StateId, SymbolId};
use crate::engine::Estimates;
use crate::model::{Model, Roles};

/// Effort is counted in work and not in time, so that a report is the same on every run.
const MOST_WORK: u64 = 2_000_000;
const MOST_STEPS: usize = 10_000;
/// The states of a product times its automata.
const MOST_TUPLE_ENTRIES: usize = 200_000;

/// Why there are no estimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LeftOut {
    #[error("the observation is too long")]
    TooLong,
    #[error("they are too large")]
    TooLarge,
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
}

pub(crate) struct Timeline<'m> {
    pub(super) model: &'m Model,
    pub(super) observation: &'m [SymbolId],
    pub(super) observer: Observer<'m>,
    pub(super) estimates: Estimates,
    pub(super) roles: Roles,
}

impl<'m> Timeline<'m> {
    /// Spends as much as the budget allows.
    pub(crate) fn whole(
        model: &'m Model,
        intruder: Option<usize>,
        observation: &'m [SymbolId],
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        Self::along(model, model.observer(intruder), observation, budget)
    }

    /// Spends a fraction of a second at most, beyond indexing the model.
    pub(crate) fn cheap(
        model: &'m Model,
        intruder: Option<usize>,
        observation: &'m [SymbolId],
        budget: &Budget,
    ) -> Result<Self, LeftOut> {
        if observation.len() > MOST_STEPS {
            return Err(LeftOut::TooLong);
        }
        budget.poll()?;
        let mut observer = model.observer(intruder);
        let most_states = MOST_TUPLE_ENTRIES / model.automata.len().max(10);
        observer.product = observer.product.with_state_limit(most_states);
        match is_cheap(&mut observer, observation, &mut budget.meter()) {
            Ok(true) => Ok(Self::along(model, observer, observation, budget)?),
            Ok(false) | Err(Interrupt::Memory) => Err(LeftOut::TooLarge),
            Err(interrupt) => Err(interrupt.into()),
        }
    }

    fn along(
        model: &'m Model,
        mut observer: Observer<'m>,
        observation: &'m [SymbolId],
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        Ok(Self {
            estimates: Estimates::along(&mut observer, observation, &mut budget.meter())?,
            roles: Roles::new(model, None),
            model,
            observation,
            observer,
        })
    }

    /// The number of symbols that some run shows.
    pub(super) fn steps(&self) -> usize {
        self.estimates.current.len() - 1
    }

    pub(super) fn tuple(&self, state: StateId) -> &[StateId] {
        self.observer.product.tuple(state)
    }

    /// Where the system may have started, judged by the first `steps` symbols.
    pub(super) fn starts(
        &mut self,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Estimate, Interrupt> {
        Ok(Estimates::along(&mut self.observer, &self.observation[..steps], meter)?.initial)
    }

    /// For each moment from `first` on, the states of the runs that have met no secret since.
    pub(super) fn avoiding_secrets(
        &mut self,
        first: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Estimate>, Interrupt> {
        let mut avoiding: Vec<Estimate> = Vec::new();
        for moment in first..=self.steps() {
            let mut pending = match moment.checked_sub(1) {
                None => self.observer.product.initial(meter)?,
                Some(before) => {
                    let sources = avoiding.last().unwrap_or(&self.estimates.current[before]);
                    let symbol = Some(self.observation[before]);
                    targets(&mut self.observer, sources, symbol, meter)?
                }
            };
            let mut reached = std::collections::BTreeSet::new();
            while let Some(state) = pending.pop() {
                if !self.roles.of(self.tuple(state)).secret && reached.insert(state) {
                    pending.extend(targets(&mut self.observer, &[state], None, meter)?);
                }
            }
            avoiding.push(reached.into_iter().collect());
        }
        Ok(avoiding)
    }
}

/// Where one move that shows `symbol` leads.
fn targets(
    observer: &mut Observer,
    sources: &[StateId],
    symbol: Option<SymbolId>,
    meter: &mut Meter,
) -> Result<Vec<StateId>, Interrupt> {
    let mut targets = Vec::new();
    for &source in sources {
        let moves = observer.product.moves(source, meter)?.iter();
        let showing = moves.filter(|step| observer.view.symbol(step.event) == symbol);
        targets.extend(showing.map(|step| step.target));
    }
    Ok(targets)
}

/// A dry run, which keeps no estimate.
fn is_cheap(
    observer: &mut Observer,
    observation: &[SymbolId],
    meter: &mut Meter,
) -> Result<bool, Interrupt> {
    let mut estimate = observer.start(meter)?;
    for &symbol in observation {
        if meter.work() > MOST_WORK {
            return Ok(false);
        }
        estimate = observer.after(&estimate, symbol, meter)?;
    }
    Ok(meter.work() <= MOST_WORK)
}
