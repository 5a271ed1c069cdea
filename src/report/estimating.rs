//! Computes the estimates that a report shows, as far as they are cheap enough.

use super::timeline::{Candidate, Column, LeftOut, Moment, Timeline};
use super::{Explanation, Impossibility, Observed, words};
use crate::automata::{Budget, Estimate, Interrupt, Meter, Observer, StateId, SymbolId};
use crate::engine::Estimates;
use crate::model::{Check, Model, Notion, Observe, Roles, Verdict, Witness};

/// Effort is counted in work and not in time, so that a report is the same on every run.
const MOST_WORK: u64 = 2_000_000;
const MOST_STEPS: usize = 10_000;
/// The states of a product times its automata.
const MOST_TUPLE_ENTRIES: usize = 200_000;

/// It is quick on any model: where the estimates are too many, or the budget ends, they are left
/// out and a note says so.
pub(crate) fn explain(
    model: &Model,
    check: &Check,
    verdict: &Verdict,
    budget: &Budget,
) -> Explanation {
    let Verdict::Leak(witness) = verdict else {
        return Explanation::new(model, check, verdict);
    };
    let timeline = Tracker::cheap(
        model,
        check.intruder,
        check.secret,
        &witness.observation,
        budget,
    )
    .and_then(|tracker| Ok(tracker.leak(check, witness, &mut budget.meter())?));
    Explanation::new(model, check, verdict).with_leak(model, check, witness, timeline)
}

/// An `observe` statement, as far as that is cheap.
pub(crate) fn observed(model: &Model, observe: &Observe, budget: &Budget) -> Observed {
    let timeline = Tracker::cheap(model, observe.intruder, None, &observe.observation, budget)
        .and_then(|tracker| {
            let moments = words::highlights(tracker.steps(), 0);
            Ok(tracker.timeline(moments, Some(Column::Hindsight), &mut budget.meter())?)
        });
    match timeline {
        Ok(timeline) => Observed::new(model, observe, &timeline, 60),
        Err(reason) => Observed::left_out(reason),
    }
}

/// With every moment of the observation, and long lists of states.
pub(crate) fn observed_in_full(
    model: &Model,
    observe: &Observe,
    budget: &Budget,
) -> Result<Observed, Interrupt> {
    let (observer, meter) = (model.observer(observe.intruder), &mut budget.meter());
    let tracker = Tracker::new(
        observer,
        Roles::new(model, None),
        &observe.observation,
        meter,
    )?;
    let moments = (0..=tracker.steps()).collect();
    let timeline = tracker.timeline(moments, Some(Column::Hindsight), meter)?;
    Ok(Observed::new(model, observe, &timeline, 10_000))
}

impl Observed {
    pub(crate) fn of_statement(model: &Model, observe: &Observe, budget: &Budget) -> Self {
        observed(model, observe, budget)
    }
}

impl Impossibility {
    pub(crate) fn of_statement(model: &Model, observe: &Observe, budget: &Budget) -> Option<Self> {
        observed(model, observe, budget).impossibility
    }
}

/// Follows one observation.
struct Tracker<'m> {
    observation: &'m [SymbolId],
    observer: Observer<'m>,
    estimates: Estimates,
    roles: Roles,
}

impl<'m> Tracker<'m> {
    fn new(
        mut observer: Observer<'m>,
        roles: Roles,
        observation: &'m [SymbolId],
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        Ok(Self {
            estimates: Estimates::along(&mut observer, observation, meter)?,
            roles,
            observation,
            observer,
        })
    }

    /// Spends a fraction of a second at most, beyond indexing the model.
    fn cheap(
        model: &'m Model,
        intruder: Option<usize>,
        secret: Option<usize>,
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
            Ok(true) => Ok(Self::new(
                observer,
                Roles::new(model, secret),
                observation,
                &mut budget.meter(),
            )?),
            Ok(false) | Err(Interrupt::Memory) => Err(LeftOut::TooLarge),
            Err(interrupt) => Err(interrupt.into()),
        }
    }

    /// The number of symbols that some run shows.
    fn steps(&self) -> usize {
        self.estimates.current.len() - 1
    }

    /// With the column that shows why a witness is a leak.
    fn leak(
        self,
        check: &Check,
        witness: &Witness,
        meter: &mut Meter,
    ) -> Result<Timeline, Interrupt> {
        let steps = self.steps();
        let column = match check.notion {
            Notion::Kso(k) if check.strong => {
                Some(Column::Avoiding((steps as u64).saturating_sub(k) as usize))
            }
            _ if check.strong => Some(Column::Avoiding(0)),
            Notion::Iso | Notion::Ifo => Some(Column::Starts),
            _ => (witness.secret_at < steps).then_some(Column::Hindsight),
        };
        self.timeline(words::highlights(steps, witness.secret_at), column, meter)
    }

    fn timeline(
        mut self,
        shown: Vec<usize>,
        column: Option<Column>,
        meter: &mut Meter,
    ) -> Result<Timeline, Interrupt> {
        let avoiding = match column {
            Some(Column::Avoiding(first)) => self.avoiding_secrets(first, meter)?,
            _ => Vec::new(),
        };
        let mut moments = Vec::new();
        for at in shown {
            let beside = match column {
                None => None,
                Some(Column::Hindsight) => Some(self.estimates.hindsight[at].clone()),
                Some(Column::Starts) => Some(
                    Estimates::along(&mut self.observer, &self.observation[..at], meter)?.initial,
                ),
                Some(Column::Avoiding(first)) => {
                    at.checked_sub(first).map(|since| avoiding[since].clone())
                }
            };
            meter.tick(self.estimates.current[at].len() * 16)?;
            moments.push(Moment {
                at,
                current: self.candidates(&self.estimates.current[at]),
                beside: beside.map(|states| self.candidates(&states)),
            });
        }
        let stuck = self
            .estimates
            .impossible_at
            .map(|at| &self.estimates.current[at]);
        let instead = stuck.map(|estimate| self.observer.next_symbols(estimate, meter));
        Ok(Timeline {
            column,
            moments,
            instead: instead.transpose()?,
            initial: self.candidates(&self.estimates.initial),
        })
    }

    fn candidates(&self, states: &[StateId]) -> Vec<Candidate> {
        let tuples = states
            .iter()
            .map(|&state| self.observer.product.tuple(state));
        let candidate = |tuple: &[StateId]| Candidate {
            tuple: tuple.into(),
            role: self.roles.of(tuple),
        };
        tuples.map(candidate).collect()
    }

    /// For each moment from `first` on, the states of the runs that have met no secret since.
    fn avoiding_secrets(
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
                if !self.roles.of(self.observer.product.tuple(state)).secret
                    && reached.insert(state)
                {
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
