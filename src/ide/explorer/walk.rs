//! A position worked out: what has been seen, what the intruder then knows, and the run, if any.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::scene::{Label, LitState, State};
use crate::api::{self, Part};
use crate::automata::{Budget, Estimate, EventId, Interrupt, Meter, Observer, StateId, SymbolId};
use crate::engine::Estimates;
use crate::engine::excerpt::Component;
use crate::engine::excerpt::secrecy::{Secrecy, Secrets};
use crate::ide::estimates::{LARGEST_SUBJECT, bounded_product, subject};
use crate::model::{Check, Model, Notion, Role, Roles, SecretKind, Witness};
use crate::report::{Candidate, Column, Explanation, Moment, Timeline, slots, words};

/// The states of all the estimates along an observation.
const MOST_ESTIMATED: usize = 4_000_000;
/// A large model is drawn for this many steps at a time, so that its picture does not jump at each.
const STRIDE: usize = 6;
/// For the estimates of a product, and as much again for those of its parts: a tenth of a second.
const MOST_WORK: u64 = 20_000_000;
/// How often a part of a large system grows, for someone who plays the intruder.
const MOST_GROWTH: usize = 6;

pub(super) struct Walk<'m> {
    pub(super) model: &'m Model,
    pub(super) check: Check,
    pub(super) observer: Observer<'m>,
    pub(super) components: Vec<Component<'m>>,
    /// The slots that the estimates are told in: those of the secret.
    pub(super) subject: Vec<usize>,
    /// Where the system is too large: the slots that the estimates follow, with the rest allowing
    /// anything, and that part as a model.
    pub(super) part: Option<(Vec<usize>, Model)>,
    pub(super) roles: Roles,
    secrets: Secrets,
    /// On a run, it goes on past the present, to the end of the window.
    pub(super) observation: Vec<SymbolId>,
    /// The number of symbols seen so far.
    pub(super) now: usize,
    /// The moments that a large model's picture is drawn around.
    pub(super) window: RangeInclusive<usize>,
    /// The estimate at each moment of `observation`. Empty where they are too large.
    pub(super) estimates: Vec<Estimate>,
    /// The estimates up to the present, judged by all that has been seen.
    pub(super) known: Estimates,
    /// Off a run, the moves that may have shown the last symbol.
    pub(super) last_moves: Vec<(StateId, EventId, StateId)>,
    pub(super) run: Option<OnRun<'m>>,
    /// Set once what has been seen gives the secret away.
    pub(super) leak: Option<Witness>,
    /// The estimates of the leak's report, if they are told in `subject`.
    pub(super) reported: Option<Timeline>,
}

pub(super) struct OnRun<'m> {
    pub(super) run: &'m crate::model::Run,
    pub(super) step: usize,
    /// The steps that a large model's picture is drawn around.
    pub(super) window: RangeInclusive<usize>,
}

impl<'m> Walk<'m> {
    fn new(model: &'m Model, check: Check, subject: &[usize], inside: Option<&[usize]>) -> Self {
        let view = model.view_of(check.intruder);
        let part = inside.map(|inside| {
            let part = Part { model, inside }.to_model(check.secret);
            (
                inside.to_vec(),
                Model {
                    view: view.clone(),
                    ..part
                },
            )
        });
        let (followed, secret) = part
            .as_ref()
            .map_or((model, check.secret), |it| (&it.1, None));
        let (product, roles) = (bounded_product(followed), Roles::new(followed, secret));
        let observer = Observer { product, view };
        let components = (0..model.automata.len()).map(|part| Component::new(model, part));
        Self {
            components: components.collect(),
            subject: subject.to_vec(),
            part,
            secrets: Secrets::of_check(model, &check),
            last_moves: Vec::new(),
            model,
            check,
            observer,
            roles,
            observation: Vec::new(),
            now: 0,
            window: 0..=0,
            estimates: Vec::new(),
            known: Estimates::default(),
            run: None,
            leak: None,
            reported: None,
        }
    }

    pub(super) fn on_run(
        model: &'m Model,
        check: Check,
        (witness, explanation): (&'m Witness, &Explanation),
        step: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        let (run, length) = (&witness.run, witness.run.events.len());
        let step = step.min(length);
        let start = step - step % STRIDE;
        let steps = start.saturating_sub(1)..=length.min(start + STRIDE);
        let view = model.view_of(check.intruder);
        let seen_by = |step: usize| {
            let events = run.events[..step].iter();
            events.filter_map(|&event| view.symbol(event))
        };
        let timeline = explanation.timeline.as_ref();
        let reported = timeline.filter(|it| (1..=LARGEST_SUBJECT).contains(&it.slots.len()));
        let subject =
            reported.map_or_else(|| subject(model, check.secret, None), |it| it.slots.clone());
        let at_step = || Self {
            observation: seen_by(*steps.end()).collect(),
            now: seen_by(step).count(),
            window: seen_by(*steps.start()).count()..=seen_by(*steps.end()).count(),
            run: Some(OnRun {
                run,
                step,
                window: steps.clone(),
            }),
            leak: (step == length).then(|| witness.clone()),
            reported: reported.cloned(),
            ..Self::new(
                model,
                check,
                &subject,
                timeline.and_then(|it| it.part.as_deref()),
            )
        };
        let mut walk = at_step();
        // Without its estimates, the run is still worth showing.
        Ok(if walk.fits(&mut meter(model, budget))? {
            walk
        } else {
            at_step()
        })
    }

    /// Follows `symbols` for as long as some run shows them.
    pub(super) fn as_intruder(
        model: &'m Model,
        check: Check,
        symbols: &[String],
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        let (view, subject) = (
            model.view_of(check.intruder),
            subject(model, check.secret, None),
        );
        let seen = symbols
            .iter()
            .map_while(|symbol| view.symbols.position(symbol));
        let seen: Vec<SymbolId> = seen.map(SymbolId::new).collect();
        let follow = |inside: Option<&[usize]>, meter: &mut Meter| {
            let mut walk = Self::new(model, check, &subject, inside);
            (walk.observation, walk.now) = (seen.clone(), seen.len());
            walk.fits(meter).map(|fits| fits.then_some(walk))
        };
        let mut found = follow(None, &mut meter(model, budget))?;
        if found.is_none() && check.notion.secret_kind() == SecretKind::States {
            let is_seen =
                |&event: &EventId| view.symbol(event).is_some_and(|it| seen.contains(&it));
            let events = Vec::from_iter((0..model.events.len()).map(EventId::new).filter(is_seen));
            let meter = &mut meter(model, budget);
            for inside in api::growing(model, subject.clone(), &events).take(MOST_GROWTH) {
                let Some(larger) = follow(Some(&inside), meter)? else {
                    break;
                };
                found = Some(larger);
            }
        }
        let Some(mut walk) = found else {
            return Ok(Self::new(model, check, &subject, None));
        };
        walk.window = walk.now.saturating_sub(2)..=walk.now;
        let (followed, asked) = walk.followed();
        walk.leak = crate::proof::leak_of(followed, &asked, walk.seen(), budget)?;
        if let Some(before) = walk.now.checked_sub(1) {
            let (symbol, meter) = (Some(walk.observation[before]), &mut budget.meter());
            for &source in &walk.estimates[before] {
                let moves = walk.observer.product.moves(source, meter)?.iter();
                let showing = moves.filter(|it| walk.observer.view.symbol(it.event) == symbol);
                (walk.last_moves).extend(showing.map(|it| (source, it.event, it.target)));
            }
        }
        Ok(walk)
    }

    /// Works out the estimates, unless they are too large.
    fn fits(&mut self, meter: &mut Meter) -> Result<bool, Interrupt> {
        match self.estimate(meter) {
            Err(interrupt) if interrupt == Interrupt::Memory || meter.is_spent() => Ok(false),
            other => other.map(|()| true),
        }
    }

    fn estimate(&mut self, meter: &mut Meter) -> Result<(), Interrupt> {
        let mut estimate = self.observer.start(meter)?;
        let mut size = 0;
        for &symbol in &self.observation {
            let next = self.observer.after(&estimate, symbol, meter)?;
            size += next.len();
            if next.is_empty() {
                break;
            } else if size > MOST_ESTIMATED {
                return Err(Interrupt::Memory);
            }
            self.estimates.push(std::mem::replace(&mut estimate, next));
        }
        self.observation.truncate(self.estimates.len());
        self.now = self.now.min(self.estimates.len());
        self.estimates.push(estimate);
        self.known = Estimates::along(&mut self.observer, &self.observation[..self.now], meter)?;
        Ok(())
    }

    /// The model that the estimates are of, and the check in its terms.
    pub(super) fn followed(&self) -> (&Model, Check) {
        let (intruder, secret) = (None, None);
        let own = Check {
            intruder,
            secret,
            ..self.check
        };
        self.part
            .as_ref()
            .map_or((self.model, self.check), |part| (&part.1, own))
    }

    pub(super) fn follows(&self, slot: usize) -> bool {
        !self.estimates.is_empty() && self.part.as_ref().is_none_or(|it| it.0.contains(&slot))
    }

    pub(super) fn seen(&self) -> &[SymbolId] {
        &self.observation[..self.now]
    }

    pub(super) fn spelt(&self, symbols: &[SymbolId]) -> Vec<String> {
        let names = &self.observer.view.symbols;
        let spell = |symbol: &SymbolId| names[symbol.index()].to_owned();
        symbols.iter().map(spell).collect()
    }

    pub(super) fn tuple(&self, state: StateId) -> &[StateId] {
        self.observer.product.tuple(state)
    }

    pub(super) fn slots(&self) -> usize {
        slots::count(self.model)
    }

    /// To a check of pairs or strings, no state is secret.
    pub(super) fn judged(&self, role: Role) -> Role {
        let is_on_states = self.check.notion.secret_kind() == SecretKind::States;
        Role {
            secret: is_on_states && role.secret,
            nonsecret: !is_on_states || role.nonsecret,
        }
    }

    pub(super) fn role(&self, state: StateId) -> Role {
        self.judged(self.roles.of(self.tuple(state)))
    }

    /// Of one slot's state. Where it depends on the other slots, it is shown as non-secret.
    pub(super) fn own_role(&self, slot: usize, state: StateId) -> Role {
        let secrecy = self.secrets.of(slot, state);
        self.judged(Role {
            secret: matches!(secrecy, Secrecy::Secret | Secrecy::Both),
            nonsecret: secrecy != Secrecy::Neutral,
        })
    }

    /// What one slot holds in some states, sorted. Nothing is known of one that is not followed.
    pub(super) fn values(&self, states: &[StateId], slot: usize) -> Vec<StateId> {
        let states = if self.follows(slot) { states } else { &[] };
        let mut values = Vec::from_iter(states.iter().map(|&state| self.tuple(state)[slot]));
        values.sort_unstable();
        values.dedup();
        values
    }

    pub(super) fn current(&self, slot: usize) -> Option<StateId> {
        self.run.as_ref().map(|at| at.run.state(at.step)[slot])
    }

    /// Of the leak's report, which leaves out the middle of a long observation.
    pub(super) fn reported_at(&self, moment: usize) -> Option<&Moment> {
        (self.reported.as_ref()?.moments.iter()).find(|it| it.at == moment)
    }

    /// The estimate at a moment, told in the subject: as it was then, and as it is in hindsight.
    pub(super) fn told(&self, moment: usize) -> Option<[Vec<Candidate>; 2]> {
        let told = |states: &Estimate| {
            api::candidates(&self.observer.product, &self.roles, states, &self.subject)
        };
        match self.known.current.get(moment) {
            Some(then) => Some([then, &self.known.hindsight[moment]].map(told)),
            None => {
                let then = self.reported_at(moment)?;
                let is_hindsight = self.leak.is_some()
                    && self.reported.as_ref()?.column == Some(Column::Hindsight);
                let later = if is_hindsight {
                    then.sharpest()
                } else {
                    &then.current
                };
                Some([then.current.clone(), later.to_vec()])
            }
        }
    }

    /// The values of a slot that the intruder holds possible now, sorted, as far as they are known.
    pub(super) fn possible(&self, slot: usize) -> Vec<StateId> {
        match (self.estimates.get(self.now), self.reported_at(self.now)) {
            (Some(estimate), _) => self.values(estimate, slot),
            (None, Some(moment)) => self.values_in(&moment.current, slot),
            (None, None) => Vec::new(),
        }
    }

    fn values_in(&self, told: &[Candidate], slot: usize) -> Vec<StateId> {
        let at = self.subject.iter().position(|&it| it == slot);
        let values = told.iter().filter_map(|it| Some(it.values[at?]));
        Vec::from_iter(BTreeSet::from_iter(values))
    }

    /// What the leak gives away of a slot: its secret states, or the one state that is left. A leak
    /// of a path, a pair or a string singles out none.
    fn exposed(&self, slot: usize) -> Vec<StateId> {
        let mut left = match (self.revealed(), self.check.notion) {
            _ if self.check.strong => Vec::new(),
            (None, _) | (_, Notion::Ifo | Notion::Lbo) => Vec::new(),
            (Some(_), Notion::Iso) if !self.estimates.is_empty() => api::candidates(
                &self.observer.product,
                &self.roles,
                &self.known.initial,
                &self.subject,
            ),
            (Some(_), Notion::Iso) => (self.reported.iter())
                .flat_map(|it| it.initial.clone())
                .collect(),
            (Some(moment), _) => self.told(moment).map_or(Vec::new(), |[_, later]| later),
        };
        left.retain(|it| it.role.secret);
        let mut values = self.values_in(&left, slot);
        if values.len() > 1 {
            values.retain(|&value| self.own_role(slot, value).secret);
        }
        values
    }

    /// How each state of a slot is lit.
    pub(super) fn lights(&self, slot: usize) -> impl Fn(StateId) -> LitState {
        let (possible, exposed) = (self.possible(slot), self.exposed(slot));
        move |state| LitState {
            state: self.state(&[slot], &[state], self.own_role(slot, state)),
            initial: false,
            cut: false,
            possible: possible.binary_search(&state).is_ok(),
            current: self.current(slot) == Some(state),
            exposed: exposed.binary_search(&state).is_ok(),
        }
    }

    /// The moment that the leak is about.
    pub(super) fn revealed(&self) -> Option<usize> {
        let leak = self.leak.as_ref()?;
        Some(match self.check.notion {
            _ if self.check.strong => self.now,
            Notion::Iso => 0,
            _ => leak.secret_at,
        })
    }

    pub(super) fn slot_name(&self, slot: usize) -> String {
        let name = words::slot_name(self.model, slot);
        if name.is_empty() {
            "state".into()
        } else {
            name
        }
    }

    /// What some slots hold, without sources.
    pub(super) fn state(&self, slots: &[usize], values: &[StateId], role: Role) -> State {
        State {
            name: match slots {
                [] => "anything".into(),
                _ => words::state_on(self.model, slots, values),
            },
            secret: role.secret,
            neutral: !role.secret && !role.nonsecret,
            sources: Vec::new(),
        }
    }

    /// An event and what the intruder sees of it.
    pub(super) fn label(&self, event: EventId) -> Label {
        let (view, name) = (self.observer.view, &self.model.events[event.index()]);
        let symbol = view.symbol(event);
        let mask = symbol.filter(|symbol| view.symbols[symbol.index()] != *name);
        Label {
            name: words::name(name),
            silent: symbol.is_none(),
            mask: mask.map(|symbol| words::symbol_name(view, symbol)),
            ..Label::default()
        }
    }
}

fn meter<'b>(model: &Model, budget: &'b Budget) -> Meter<'b> {
    budget
        .meter()
        .up_to((slots::count(model) > 1).then_some(MOST_WORK))
}

/// At most `most` items, in their order. Of too many, the `wanted` are kept first.
pub(super) fn few<T>(items: Vec<T>, most: usize, wanted: impl Fn(&T) -> bool) -> Vec<T> {
    let count = items.iter().filter(|it| wanted(it)).count();
    // One place is kept for another, which may be all that covers the rest.
    let others = (items.len() - count).min(most - count.min(most - 1));
    let mut room = [others, most - others];
    let fits = |item: &T| {
        let room = &mut room[usize::from(wanted(item))];
        std::mem::replace(room, room.saturating_sub(1)) > 0
    };
    items.into_iter().filter(fits).collect()
}
