//! A position worked out: what has been seen, what the intruder then knows, and the run, if any.

use std::ops::RangeInclusive;

use super::scene::{Label, State};
use crate::automata::{Budget, Estimate, EventId, Interrupt, Observer, StateId, SymbolId};
use crate::engine::Estimates;
use crate::model::{Check, Model, Notion, Role, Roles, Witness};
use crate::report::words;

/// The states of a product times its automata.
const MOST_TUPLE_ENTRIES: usize = 2_000_000;
/// The states of all the estimates along an observation.
const MOST_ESTIMATED: usize = 4_000_000;
/// A large model is drawn for this many steps at a time, so that its picture does not jump at each.
const STRIDE: usize = 6;

pub(super) struct Walk<'m> {
    pub(super) model: &'m Model,
    pub(super) check: Check,
    pub(super) observer: Observer<'m>,
    roles: Roles,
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
    pub(super) run: Option<OnRun<'m>>,
    /// Set once what has been seen gives the secret away.
    pub(super) leak: Option<Witness>,
}

pub(super) struct OnRun<'m> {
    pub(super) run: &'m crate::model::Run,
    pub(super) step: usize,
    /// The steps that a large model's picture is drawn around.
    pub(super) window: RangeInclusive<usize>,
}

impl<'m> Walk<'m> {
    fn new(model: &'m Model, check: Check) -> Self {
        let mut observer = model.observer(check.intruder);
        let most_states = MOST_TUPLE_ENTRIES / model.automata.len().max(10);
        observer.product = observer.product.with_state_limit(most_states);
        Self {
            model,
            check,
            observer,
            roles: Roles::new(model, check.secret),
            observation: Vec::new(),
            now: 0,
            window: 0..=0,
            estimates: Vec::new(),
            known: Estimates::default(),
            run: None,
            leak: None,
        }
    }

    pub(super) fn on_run(
        model: &'m Model,
        check: Check,
        witness: &'m Witness,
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
            ..Self::new(model, check)
        };
        let mut walk = at_step();
        match walk.estimate(budget) {
            // The run is still worth showing, in a product that has room again.
            Err(Interrupt::Memory) => Ok(at_step()),
            other => other.map(|()| walk),
        }
    }

    /// Follows `symbols` for as long as some run shows them.
    pub(super) fn as_intruder(
        model: &'m Model,
        check: Check,
        symbols: &[String],
        budget: &Budget,
    ) -> Result<Self, Interrupt> {
        let mut walk = Self::new(model, check);
        let known = &walk.observer.view.symbols;
        let ids = symbols.iter().map_while(|symbol| known.position(symbol));
        walk.observation = ids.map(SymbolId::new).collect();
        walk.now = walk.observation.len();
        walk.estimate(budget)?;
        walk.window = walk.now.saturating_sub(2)..=walk.now;
        walk.leak = crate::proof::leak_of(model, &check, walk.seen(), budget)?;
        Ok(walk)
    }

    fn estimate(&mut self, budget: &Budget) -> Result<(), Interrupt> {
        let meter = &mut budget.meter();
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

    /// `ifo` and `lbo` have secrets of other kinds, so to them no state is secret.
    pub(super) fn role(&self, tuple: &[StateId]) -> Role {
        match self.check.notion {
            Notion::Ifo | Notion::Lbo => Role {
                secret: false,
                nonsecret: true,
            },
            _ => self.roles.of(tuple),
        }
    }

    /// The moment that the leak is about, and the states that the system is then known to be
    /// among. A leak of a path, a pair or a string singles out no state.
    pub(super) fn revealed(&self) -> Option<(usize, &[StateId])> {
        let leak = self.leak.as_ref()?;
        Some(match (self.check.notion, self.check.strong) {
            (Notion::Ifo | Notion::Lbo, _) | (_, true) => (self.now, &[]),
            (Notion::Iso, _) => (0, &self.known.initial),
            _ => (leak.secret_at, self.known.hindsight.get(leak.secret_at)?),
        })
    }

    /// At most `most` states of an estimate, in its order. Of too many, the `wanted` are kept first.
    pub(super) fn few(
        estimate: &[StateId],
        most: usize,
        wanted: impl Fn(StateId) -> bool,
    ) -> Vec<StateId> {
        let those = |is_wanted: bool| {
            let wanted = &wanted;
            (estimate.iter().copied()).filter(move |&state| wanted(state) == is_wanted)
        };
        // One place is kept for another, which may be all that covers the rest.
        let first = those(true).take(most - 1).chain(those(false));
        let mut few: Vec<StateId> = (first.chain(those(true).skip(most - 1)))
            .take(most)
            .collect();
        few.sort_unstable();
        few
    }

    pub(super) fn is_secret(&self, state: StateId) -> bool {
        self.role(self.tuple(state)).secret
    }

    /// A state, without its sources.
    pub(super) fn state(&self, tuple: &[StateId]) -> State {
        let role = self.role(tuple);
        State {
            name: match tuple {
                [] => "anything".into(),
                _ => words::state_name(self.model, tuple),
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
