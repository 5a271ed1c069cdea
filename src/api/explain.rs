//! Computes what a report shows of a verdict or an observation, at a bounded cost.

use super::part::{self, Part};
use super::tracker::Tracker;
use super::{caveat, cover, projected, walk};
use crate::automata::{Budget, EventId, Interrupt, Meter, Observer, StateId};
use crate::engine::{self, Estimates};
use crate::model::{Check, Goal, Model, Notion, Observe, Roles, SecretKind, Verdict, Witness};
use crate::proof::Proof;
use crate::report::{
    Column, Evidence, Explanation, LeftOut, Moment, Observed, Timeline, exposes, reason, slots,
    words,
};

/// A fraction of a second, beyond indexing the model.
const MOST_WORK: u64 = 4_000_000;
/// The same with decision diagrams, whose unit is smaller.
const MOST_DIAGRAM_WORK: u64 = 40_000_000;
const MOST_STEPS: usize = 10_000;
/// The states of a product times its slots.
const MOST_TUPLE_ENTRIES: usize = 200_000;
/// How much more `desc observe` spends on a product.
const PATIENCE: usize = 100;
/// An `observe` shows whole states of up to so many slots.
const MOST_SLOTS: usize = 6;

/// It is quick on any model: where the estimates are too many, or the budget ends, they are left
/// out and a note says so.
pub(crate) fn explain(
    model: &Model,
    check: &Check,
    verdict: &Verdict,
    budget: &Budget,
) -> Explanation {
    let mut explanation = Explanation::new(model, check, verdict);
    match verdict {
        Verdict::Leak(witness) => explanation.add_leak(
            model,
            check,
            witness,
            evidence(model, check, witness, budget),
        ),
        Verdict::Opaque { vacuous: false, .. } => explanation.caveat = caveat(model, check, budget),
        Verdict::Opaque { .. } | Verdict::Unknown { .. } => {}
    }
    explanation
}

fn evidence(
    model: &Model,
    check: &Check,
    witness: &Witness,
    budget: &Budget,
) -> Result<Evidence, LeftOut> {
    let observe = Observe {
        observation: witness.observation.clone(),
        intruder: check.intruder,
    };
    let question = Question {
        model,
        observe: &observe,
        check: Some(check),
        budget,
    };
    match question.in_whole(1) {
        Ok(mut tracker) => Ok(evidence_in(
            model,
            &mut tracker,
            check,
            witness,
            &mut budget.meter(),
        )?),
        Err(LeftOut::TooLarge)
            if slots::count(model) > 1 && check.notion.secret_kind() == SecretKind::States =>
        {
            match evidence_in_a_part(question, check, witness)? {
                Some(evidence) => Ok(evidence),
                None => projected_evidence(model, check, witness, budget),
            }
        }
        Err(reason) => Err(reason),
    }
}

/// A part is listed, so it can tell why the last cover fails.
fn evidence_in_a_part(
    question: Question,
    check: &Check,
    witness: &Witness,
) -> Result<Option<Evidence>, Interrupt> {
    let (model, mut found) = (question.model, None);
    let mut first = slots::telling(model, check, &[witness.run.state(witness.secret_step)]);
    // Slots that are known to leave no cover save the search for them.
    if witness.scope.len() <= MOST_SLOTS {
        first.extend(&witness.scope);
        first.sort_unstable();
        first.dedup();
    }
    question.in_parts(first, &witness.run.events, |tracker, inside, meter| {
        if leaves_no_cover(tracker, check, witness, meter)? {
            let mut evidence = evidence_in(model, tracker, check, witness, meter)?;
            evidence.timeline.part = Some(inside.to_vec());
            found = Some(evidence);
        }
        Ok(found.is_some())
    })?;
    Ok(found)
}

fn projected_evidence(
    model: &Model,
    check: &Check,
    witness: &Witness,
    budget: &Budget,
) -> Result<Evidence, LeftOut> {
    let (mut tuple, seen) = (
        witness.run.state(witness.secret_step).to_vec(),
        &witness.observation,
    );
    let shown = slots::telling(model, check, &[&tuple]);
    let rows = (
        words::leak_highlights(model, seen.len(), witness.secret_at),
        column(check, witness),
    );
    let project = |meter: &mut Meter| {
        projected::timeline((model, Goal::of(check)), seen, rows, &shown, meter)
    };
    let timeline = walk::at_most(MOST_DIAGRAM_WORK, budget, project)?.ok_or(LeftOut::TooLarge)?;
    // Of a secret with many alternatives, the intruder need not know the one that this run has.
    let whole = model.secret_states(check.secret);
    let own = Part {
        model,
        inside: &shown,
    }
    .decided(whole, false);
    let (has_own, moments) = (model.predicate(&own), timeline.moments.iter());
    let mut revealed = moments
        .filter(|it| it.at == witness.secret_at)
        .flat_map(Moment::sharpest);
    let is_known = !check.strong
        && revealed.all(|state| {
            (shown.iter().zip(&state.values)).for_each(|(&slot, &value)| tuple[slot] = value);
            has_own.holds(&tuple)
        });
    let secret = Some(if is_known { own } else { whole.clone() });
    Ok(Evidence {
        timeline,
        secret,
        last_cover: None,
    })
}

/// The column that shows why a witness is a leak.
fn column(check: &Check, witness: &Witness) -> Option<Column> {
    let steps = witness.observation.len();
    match check.notion {
        _ if check.strong => Some(avoiding(check, steps)),
        Notion::Iso | Notion::Ifo => Some(Column::Starts),
        _ => (witness.secret_at < steps).then_some(Column::Hindsight),
    }
}

fn avoiding(strong: &Check, steps: usize) -> Column {
    let window = strong.notion.window();
    Column::Avoiding(window.map_or(0, |k| (steps as u64).saturating_sub(k)) as usize)
}

/// The states that a leak of a weak check gives away.
fn revealed<'t>(tracker: &'t Tracker, check: &Check, witness: &Witness) -> Vec<&'t [StateId]> {
    let states = match check.notion {
        Notion::Iso => &tracker.estimates.initial,
        _ => &tracker.estimates.hindsight[witness.secret_at],
    };
    states.iter().map(|&state| tracker.tuple(state)).collect()
}

fn leaves_no_cover(
    tracker: &mut Tracker,
    check: &Check,
    witness: &Witness,
    meter: &mut Meter,
) -> Result<bool, Interrupt> {
    if let Some(Column::Avoiding(first)) = column(check, witness) {
        return Ok(tracker
            .avoiding_secrets(first, meter)?
            .last()
            .is_some_and(Vec::is_empty));
    }
    Ok(!(revealed(tracker, check, witness).iter()).any(|state| tracker.roles.of(state).nonsecret))
}

fn evidence_in(
    whole: &Model,
    tracker: &mut Tracker,
    check: &Check,
    witness: &Witness,
    meter: &mut Meter,
) -> Result<Evidence, Interrupt> {
    let (model, column) = (tracker.model, column(check, witness));
    // A part has the check's secret as its own.
    let own = Check {
        secret: check.secret.filter(|_| std::ptr::eq(model, whole)),
        ..*check
    };
    let is_explained = slots::count(model) > 1 && check.notion.secret_kind() == SecretKind::States;
    let shown = match check.strong {
        true => Some(slots::of_secret(model, own.secret))
            .filter(|slots| is_explained && !slots.is_empty()),
        false => None,
    };
    let shown =
        shown.unwrap_or_else(|| slots::telling(model, &own, &revealed(tracker, check, witness)));
    let part = Part {
        model,
        inside: &shown,
    };
    let secret = is_explained.then(|| part.decided(model.secret_states(own.secret), false));
    let moments = words::leak_highlights(model, tracker.steps(), witness.secret_at);
    let timeline = tracker.timeline(moments, column, shown, meter)?;
    let why = |meter: &mut Meter| cover::last_fails(tracker, (check, witness), column, meter);
    let last_cover = is_explained.then(|| walk::at_most(2 * MOST_WORK, meter.budget(), why).ok());
    Ok(Evidence {
        timeline,
        secret,
        last_cover: last_cover.flatten().flatten(),
    })
}

/// An `observe` statement, as far as that is cheap.
pub(crate) fn observed(model: &Model, observe: &Observe, budget: &Budget) -> Observed {
    let question = Question {
        model,
        observe,
        check: None,
        budget,
    };
    match question.timeline(false) {
        Ok(timeline) => Observed::new(model, observe, &timeline, 60),
        Err(reason) => Observed::left_out(reason),
    }
}

/// An observation to follow, and the check that says which states are secret.
#[derive(Clone, Copy)]
pub(super) struct Question<'m> {
    pub(super) model: &'m Model,
    pub(super) observe: &'m Observe,
    pub(super) check: Option<&'m Check>,
    pub(super) budget: &'m Budget,
}

impl<'m> Question<'m> {
    fn secret(self) -> Option<usize> {
        self.check.and_then(|check| check.secret)
    }

    /// `in_full`, it has every moment, and one automaton is followed whatever that takes.
    pub(super) fn timeline(self, in_full: bool) -> Result<Timeline, LeftOut> {
        let (model, count) = (self.model, slots::count(self.model));
        let secret_slots = match count {
            ..=1 => Vec::new(),
            _ => slots::of_secret(model, self.secret()),
        };
        let shown = match count <= MOST_SLOTS || secret_slots.is_empty() {
            true => (0..count).collect(),
            false => secret_slots.clone(),
        };
        let moments = |steps: usize| match in_full {
            true => (0..=steps).collect(),
            false => words::highlights(steps, 0),
        };
        let strong = self.check.filter(|check| check.strong);
        let beside =
            |steps: usize| Some(strong.map_or(Column::Hindsight, |it| avoiding(it, steps)));
        let tabulate = |tracker: &mut Tracker, shown: &[usize], meter: &mut Meter| {
            tracker.timeline(
                moments(tracker.steps()),
                beside(tracker.steps()),
                shown.to_vec(),
                meter,
            )
        };
        let meter = &mut self.budget.meter();
        let whole = match (in_full, count) {
            (true, ..=1) => Ok(self.follow(model, self.secret(), usize::MAX, meter)?),
            (true, _) => self.in_whole(PATIENCE),
            (false, _) => self.in_whole(1),
        };
        match whole {
            Ok(mut tracker) => Ok(tabulate(&mut tracker, &shown, meter)?),
            Err(LeftOut::TooLarge) if !secret_slots.is_empty() => {
                let (seen, intruder) = (&self.observe.observation, self.observe.intruder);
                let goal = Goal::of(&Check {
                    secret: self.secret(),
                    intruder,
                    ..strong.map_or(Check::new(Notion::Inso), |it| *it)
                });
                let rows = (moments(seen.len()), beside(seen.len()));
                let project = |meter: &mut Meter| {
                    projected::timeline((model, goal), seen, rows, &secret_slots, meter)
                };
                let effort = MOST_DIAGRAM_WORK * if in_full { 10 } else { 1 };
                match walk::at_most(effort, self.budget, project) {
                    Ok(Some(timeline)) => return Ok(timeline),
                    Err(reason @ LeftOut::Interrupted(_)) => return Err(reason),
                    Ok(None) | Err(LeftOut::TooLarge | LeftOut::TooLong) => {}
                }
                let view = model.view_of(self.observe.intruder);
                let is_seen = |event: &EventId| {
                    view.symbol(*event)
                        .is_some_and(|it| self.observe.observation.contains(&it))
                };
                let events =
                    Vec::from_iter((0..model.events.len()).map(EventId::new).filter(is_seen));
                let mut largest = None;
                self.in_parts(secret_slots.clone(), &events, |tracker, inside, meter| {
                    let timeline = tabulate(tracker, &secret_slots, meter)?;
                    let is_telling = timeline.instead.is_some()
                        || timeline.moments.iter().any(|it| exposes(it.sharpest()));
                    largest = Some(Timeline {
                        part: Some(inside.to_vec()),
                        ..timeline
                    });
                    Ok(is_telling)
                })?;
                largest.ok_or(LeftOut::TooLarge)
            }
            Err(reason) => Err(reason),
        }
    }

    fn in_whole(self, patience: usize) -> Result<Tracker<'m>, LeftOut> {
        if self.observe.observation.len() > patience * MOST_STEPS {
            return Err(LeftOut::TooLong);
        }
        self.budget.poll()?;
        let follow = |meter: &mut Meter| self.follow(self.model, self.secret(), patience, meter);
        walk::at_most(patience as u64 * MOST_WORK, self.budget, follow)
    }

    /// Visits ever larger parts of the system, until `is_enough` says so or they grow too large.
    fn in_parts(
        self,
        first: Vec<usize>,
        preferred: &[EventId],
        mut is_enough: impl FnMut(&mut Tracker, &[usize], &mut Meter) -> Result<bool, Interrupt>,
    ) -> Result<(), Interrupt> {
        let model = self.model;
        let size: usize = model.automata.iter().map(|it| it.transitions.len()).sum();
        let grow = |meter: &mut Meter| {
            for inside in part::growing(model, first, preferred) {
                meter.tick(4 * size)?;
                let part = Part {
                    model,
                    inside: &inside,
                }
                .to_model(self.secret());
                if is_enough(&mut self.follow(&part, None, 8, meter)?, &inside, meter)? {
                    break;
                }
            }
            Ok(())
        };
        match walk::at_most(4 * MOST_WORK, self.budget, grow) {
            Err(LeftOut::Interrupted(interrupt)) => Err(interrupt),
            Ok(()) | Err(LeftOut::TooLarge | LeftOut::TooLong) => Ok(()),
        }
    }

    fn follow<'p>(
        self,
        model: &'p Model,
        secret: Option<usize>,
        patience: usize,
        meter: &mut Meter,
    ) -> Result<Tracker<'p>, Interrupt>
    where
        'm: 'p,
    {
        let most_states = MOST_TUPLE_ENTRIES.saturating_mul(patience) / slots::count(model).max(10);
        let mut observer = Observer {
            product: model.product().with_state_limit(most_states),
            view: self.model.view_of(self.observe.intruder),
        };
        let observation = &self.observe.observation;
        Ok(Tracker {
            estimates: Estimates::along(&mut observer, observation, meter)?,
            roles: Roles::new(model, secret),
            model,
            observation,
            observer,
        })
    }
}

/// One sentence, drawn from a proof that has been checked. It takes a few milliseconds.
pub(crate) fn why_opaque(model: &Model, check: &Check, proof: &Proof, budget: &Budget) -> String {
    reason::sentence(model, &engine::reason(model, check, proof, budget))
}
