//! Replays an observation on the model itself, straight from the definitions. It shares no search
//! code with the kernel, so a leak is shown only if two programs agree on it.

use rustc_hash::FxHashSet;

use super::judges::{Judge, Test, VISITED};
use crate::automata::{Budget, EventId, Interrupt, Meter, StateId, SymbolId};
use crate::model::Side;
use crate::model::System;
use crate::model::{Check, CheckError, Goal, Model, Notion, Run, Verdict, Witness};

/// An observation that is said to reveal the secret.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim<'c> {
    pub(crate) model: &'c Model,
    pub(crate) check: &'c Check,
    pub(crate) observation: &'c [SymbolId],
    pub(crate) secret_at: usize,
}

impl Claim<'_> {
    /// The witness, if the system has a secret run with this observation and no cover.
    pub(crate) fn witness(
        self,
        system: &mut System,
        meter: &mut Meter,
    ) -> Result<Option<Witness>, Interrupt> {
        if !self.is_in_window() || self.has_cover(system, meter)? {
            return Ok(None);
        }
        let Some(trail) = self.trail(system, Side::Secret, meter)? else {
            return Ok(None);
        };
        let mut run = Run::default();
        run.events.extend(trail[1..].iter().map(|step| step.event));
        run.tuples.extend(
            trail
                .iter()
                .flat_map(|step| system.product.tuple(step.state)),
        );
        Ok(Some(self.with_run(
            run,
            trail.partition_point(|step| step.tag != VISITED),
        )))
    }

    /// `visit` is the first step at which the run has passed a secret state that counts.
    pub(super) fn with_run(self, run: Run, visit: usize) -> Witness {
        let secret_step = match self.check.notion {
            Notion::Iso => 0,
            Notion::Cso | Notion::Ifo | Notion::Lbo => run.events.len(),
            Notion::Kso(_) | Notion::KsoMax | Notion::Inso => visit,
        };
        Witness {
            secret_step,
            run,
            ..Witness::claimed(self.observation.to_vec(), self.secret_at, true)
        }
    }

    pub(super) fn is_in_window(self) -> bool {
        let delay = self.observation.len().checked_sub(self.secret_at);
        delay.is_some_and(|delay| delay as u64 <= longest_delay(self.check))
    }

    /// The first moment with few enough observations after it.
    pub(super) fn window_start(self) -> usize {
        let window = self.check.notion.window().unwrap_or(u64::MAX);
        (self.observation.len() as u64).saturating_sub(window) as usize
    }

    pub(super) fn test(self, side: Side, meter: &mut Meter) -> Result<Test, Interrupt> {
        Ok(match self.check.notion {
            _ if self.check.strong && side == Side::Cover => Test::InRoleFrom(self.window_start()),
            Notion::Cso => Test::EndsInRole,
            Notion::Iso => Test::StartsInRole,
            Notion::Ifo => Test::on_pairs(self.model, meter)?,
            Notion::Lbo => Test::on_language(self.model, side, meter)?,
            Notion::Kso(_) | Notion::KsoMax | Notion::Inso => {
                Test::InRoleAtSome(match self.check.strong {
                    true => self.window_start()..=self.observation.len(),
                    false => self.secret_at..=self.secret_at,
                })
            }
        })
    }

    pub(crate) fn has_cover(
        self,
        system: &mut System,
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        Ok(self.trail(system, Side::Cover, meter)?.is_some())
    }

    /// A run of one side with this observation. Of a cover, only the end is given.
    fn trail(
        self,
        system: &mut System,
        side: Side,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Step>>, Interrupt> {
        let System {
            product,
            view,
            roles,
        } = system;
        let mut judge = Judge::new(self.test(side, meter)?, side, roles);
        let mut trails = Trails::default();
        for state in product.initial(meter)? {
            for tag in judge.start(product.tuple(state), meter)? {
                trails.add(Step {
                    state,
                    tag,
                    event: EventId(0),
                    parent: NO_PARENT,
                });
            }
        }
        let (mut moves, mut tags, mut ahead) = (Vec::new(), Vec::new(), Vec::new());
        for seen in 0..=self.observation.len() {
            let (next_symbol, mut at) = (self.observation.get(seen), trails.layer_start);
            while let Some(&Step { state, tag, .. }) = trails.steps.get(at) {
                moves.clear();
                moves.extend_from_slice(product.moves(state, meter)?);
                for step in &moves {
                    let symbol = view.symbol(step.event);
                    if symbol.is_some() && symbol.as_ref() != next_symbol {
                        continue;
                    }
                    let moment = seen + usize::from(symbol.is_some());
                    judge.step(
                        tag,
                        step.event,
                        product.tuple(step.target),
                        moment,
                        &mut tags,
                    );
                    for tag in tags.drain(..) {
                        let step = Step {
                            state: step.target,
                            tag,
                            event: step.event,
                            parent: at as u32,
                        };
                        if symbol.is_some() {
                            ahead.push(step)
                        } else {
                            trails.add(step)
                        }
                    }
                }
                at += 1;
            }
            if next_symbol.is_some() {
                trails.next_layer(side == Side::Secret)?;
                ahead.drain(..).for_each(|step| trails.add(step));
            }
        }
        let mut ends = trails.steps[trails.layer_start..].iter();
        let end = ends.find(|end| judge.accepts(end.tag, product.tuple(end.state)));
        Ok(end.map(|&end| {
            if side == Side::Secret {
                trails.leading_to(end)
            } else {
                vec![end]
            }
        }))
    }
}

fn longest_delay(check: &Check) -> u64 {
    match check.is_delayed() {
        true => check.notion.window().unwrap_or(u64::MAX),
        false => 0,
    }
}

const NO_PARENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Step {
    state: StateId,
    tag: u32,
    event: EventId,
    parent: u32,
}

/// The ends of runs, in a layer for each moment of the observation.
#[derive(Debug, Default)]
struct Trails {
    steps: Vec<Step>,
    layer_start: usize,
    /// The steps of a layer past its first few, which are searched one by one.
    crowd: FxHashSet<(StateId, u32)>,
}

const FEW_STEPS: usize = 12;

impl Trails {
    #[inline]
    fn add(&mut self, step: Step) {
        let layer = &self.steps[self.layer_start..];
        let same = |other: &Step| (other.state, other.tag) == (step.state, step.tag);
        if !layer.iter().take(FEW_STEPS).any(same)
            && (layer.len() < FEW_STEPS || self.crowd.insert((step.state, step.tag)))
        {
            self.steps.push(step);
        }
    }

    fn next_layer(&mut self, keep_earlier: bool) -> Result<(), Interrupt> {
        if !keep_earlier {
            self.steps.clear();
        }
        if !self.crowd.is_empty() {
            self.crowd = FxHashSet::default();
        }
        self.layer_start = self.steps.len();
        if self.layer_start > NO_PARENT as usize / 2 {
            Err(Interrupt::Memory)
        } else {
            Ok(())
        }
    }

    fn leading_to(&self, end: Step) -> Vec<Step> {
        let parent = |step: &Step| self.steps.get(step.parent as usize).copied();
        let mut trail: Vec<Step> = std::iter::successors(Some(end), parent).collect();
        trail.reverse();
        trail
    }
}

/// Replays a shortest observation that a search found, and gives the leak with a run that shows it.
pub(crate) fn confirm_leak(
    model: &Model,
    check: &Check,
    observation: Vec<SymbolId>,
    secret_at: usize,
    budget: &Budget,
) -> Result<Verdict, CheckError> {
    let claim = Claim {
        model,
        check,
        observation: &observation,
        secret_at,
    };
    match claim.witness(&mut model.system(Goal::of(check)), &mut budget.meter()) {
        Ok(witness) => witness.map(Verdict::Leak).ok_or(CheckError::Unconfirmed),
        Err(interrupt) => Verdict::unknown(interrupt, observation.len()),
    }
}

/// How exactly this observation reveals the secret, if it does: at the latest moment that it can.
/// Nothing is known of shorter ones.
pub(crate) fn leak_of(
    model: &Model,
    check: &Check,
    observation: &[SymbolId],
    budget: &Budget,
) -> Result<Option<Witness>, Interrupt> {
    let (mut system, mut meter) = (model.system(Goal::of(check)), budget.meter());
    let delays = longest_delay(check).min(observation.len() as u64) as usize;
    for secret_at in (observation.len() - delays..=observation.len()).rev() {
        let claim = Claim {
            model,
            check,
            observation,
            secret_at,
        };
        if let Some(witness) = claim.witness(&mut system, &mut meter)? {
            return Ok(Some(Witness {
                shortest: false,
                ..witness
            }));
        }
    }
    Ok(None)
}
