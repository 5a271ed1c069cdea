//! A system and its secret as *parts* and *actions*: the form in which large products are decided.
//!
//! A variable is a part like any automaton, and an event is split into actions by its guards. An
//! action moves each part that it touches, by an *effect* that does not depend on the others.

mod cubes;
mod lowering;

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Roles, Runs, Shape, Side, System};
use crate::automata::{
    Alphabet, Automaton, Effect, EventId, Predicate, Product, StateId, SymbolId, Transition, View,
};

#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Its place in a tuple of the model.
    pub(crate) slot: usize,
    /// What that slot holds in each of its states.
    pub(crate) states: Arc<[StateId]>,
    pub(crate) initial: Vec<u32>,
    pub(crate) effects: Vec<Effect>,
    /// It binds the secret runs alone, and a cover takes no notice of it.
    pub(crate) is_context: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Touch {
    pub(crate) part: usize,
    pub(crate) effect: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub(crate) event: EventId,
    /// What the intruder sees of it.
    pub(crate) letter: Option<u32>,
    /// Sorted. With none, it can always happen.
    pub(crate) touches: Vec<Touch>,
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(crate) parts: Vec<Part>,
    pub(crate) actions: Vec<Action>,
    pub(crate) letters: u32,
    /// Only the letters below this are steps of a window.
    pub(crate) counted: u32,
    /// Both speak of parts, and hold no comparison.
    pub(crate) secret: Predicate,
    pub(crate) nonsecret: Predicate,
    pub(crate) has_neutral_states: bool,
    pub(crate) shape: Shape,
    pub(crate) window: Option<u64>,
}

impl Network {
    pub(crate) fn effect(&self, touch: Touch) -> &Effect {
        &self.parts[touch.part].effects[touch.effect]
    }

    pub(crate) fn role(&self, side: Side) -> &Predicate {
        match side {
            Side::Secret => &self.secret,
            Side::Cover => &self.nonsecret,
        }
    }

    /// The system is secret when one of them holds.
    pub(crate) fn secret_terms(&self) -> &[Predicate] {
        match &self.secret {
            Predicate::Any(terms) => terms,
            term => std::slice::from_ref(term),
        }
    }

    /// The parts that the secret, or its cover, speaks of; sorted.
    pub(crate) fn role_parts(&self) -> Vec<usize> {
        let mut parts = [self.secret.parts(), self.nonsecret.parts()].concat();
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    /// Where one part holds both roles, and a cover need only be in its role when a run is secret.
    pub(crate) fn weak_roles_of_one_part(&self) -> Option<(usize, &FixedBitSet, &FixedBitSet)> {
        let is_strong = matches!(
            self.shape,
            Shape::States(_, Runs::Avoiding | Runs::AvoidingFromMark)
        );
        match (&self.secret, &self.nonsecret) {
            (Predicate::In(part, secret), Predicate::In(other, cover))
                if part == other && !is_strong =>
            {
                Some((*part, secret, cover))
            }
            _ => None,
        }
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        Alphabet {
            symbols: self.letters,
            counted: self.counted,
            has_mark: self.shape.has_mark(),
        }
    }

    /// For each part, the actions that touch it.
    pub(crate) fn actions_by_part(&self) -> Vec<Vec<usize>> {
        let mut actions = vec![Vec::new(); self.parts.len()];
        for (index, action) in self.actions.iter().enumerate() {
            (action.touches.iter()).for_each(|touch| actions[touch.part].push(index));
        }
        actions
    }

    /// The number of tuples, reachable or not.
    pub(crate) fn size(&self) -> f64 {
        let sizes = self.parts.iter().map(|part| part.states.len() as f64);
        sizes.product()
    }

    /// The number of initial tuples.
    pub(crate) fn starts(&self) -> f64 {
        let counts = self.parts.iter().map(|part| part.initial.len() as f64);
        counts.product()
    }

    /// The number of states of each part.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        self.parts.iter().map(|part| part.states.len()).collect()
    }

    /// [`Network::restricted`], with all actions.
    pub(crate) fn ordered(&self, kept: &[usize]) -> Self {
        self.restricted(kept, self.actions.iter().cloned())
    }

    /// The parts in `kept`, in that order, with `actions` as they touch those. The others allow
    /// anything, and either role may hold for all that they know.
    pub(crate) fn restricted(&self, kept: &[usize], actions: impl Iterator<Item = Action>) -> Self {
        let place = places(kept);
        Self {
            secret: self.secret.widened(&place),
            nonsecret: self.nonsecret.widened(&place),
            ..self.with_parts(kept, actions)
        }
    }

    /// The same, with no state in either role yet.
    pub(crate) fn with_parts(&self, kept: &[usize], actions: impl Iterator<Item = Action>) -> Self {
        let place = places(kept);
        let mut known = FxHashSet::default();
        let actions = actions.filter_map(|mut action| {
            let inside = |touch: &Touch| {
                Some(Touch {
                    part: place(touch.part)?,
                    ..*touch
                })
            };
            action.touches = action.touches.iter().filter_map(inside).collect();
            action.touches.sort_unstable();
            let matters = action.letter.is_some() || !action.touches.is_empty();
            (matters && known.insert((action.letter, action.touches.clone()))).then_some(action)
        });
        Self {
            parts: kept.iter().map(|&part| self.parts[part].clone()).collect(),
            actions: actions.collect(),
            secret: Predicate::NEVER,
            nonsecret: Predicate::NEVER,
            ..*self
        }
    }

    /// Gives each state of a part a new number, or none. Call [`Network::tidy`] afterwards.
    pub(crate) fn renumber(&mut self, part: usize, numbers: &[Option<u32>]) {
        let part = &mut self.parts[part];
        let count = numbers.iter().flatten().max().map_or(0, |last| last + 1);
        let mut states = vec![StateId(0); count as usize];
        for (number, &state) in numbers.iter().zip(part.states.iter()) {
            number.inspect(|&number| states[number as usize] = state);
        }
        part.states = states.into();
        let new = |state: u32| numbers[state as usize];
        part.initial = part
            .initial
            .iter()
            .filter_map(|&state| new(state))
            .collect();
        part.initial.sort_unstable();
        part.initial.dedup();
        for effect in &mut part.effects {
            let moves = effect.moves().iter();
            *effect = moves
                .filter_map(|&(from, to)| new(from).zip(new(to)))
                .collect();
        }
    }

    /// Merges equal effects, and drops those that allow all and change nothing, the actions that
    /// cannot happen, and the hidden ones that do nothing.
    pub(crate) fn tidy(&mut self) {
        let merge = |part: &mut Part| -> Vec<Option<usize>> {
            let (old, mut known) = (std::mem::take(&mut part.effects), FxHashMap::default());
            let number = |effect: Effect| {
                let stays = effect.moves().iter().all(|(from, to)| from == to);
                let is_idle = stays && effect.moves().len() == part.states.len();
                (!is_idle).then(|| {
                    *known.entry(effect).or_insert_with_key(|effect: &Effect| {
                        part.effects.push(effect.clone());
                        part.effects.len() - 1
                    })
                })
            };
            old.into_iter().map(number).collect()
        };
        let numbers: Vec<Vec<Option<usize>>> = self.parts.iter_mut().map(merge).collect();
        let parts = &self.parts;
        self.actions.retain_mut(
            |Action {
                 touches, letter, ..
             }| {
                touches.retain_mut(|touch| {
                    let number = numbers[touch.part][touch.effect];
                    number.inspect(|&effect| touch.effect = effect).is_some()
                });
                let is_blocked =
                    |touch: &Touch| parts[touch.part].effects[touch.effect].moves().is_empty();
                (letter.is_some() || !touches.is_empty()) && !touches.iter().any(is_blocked)
            },
        );
    }

    /// What the intruder sees, with the actions as events.
    pub(crate) fn view(&self) -> View {
        let shown = self.actions.iter().map(|it| it.letter.map(SymbolId));
        View {
            symbols: (0..self.letters).map(|_| "").collect(),
            shown: shown.collect(),
        }
    }

    /// The parts as automata, to be listed state by state. `view` is [`Network::view`].
    pub(crate) fn system<'v>(&self, view: &'v View) -> System<'v> {
        let automaton = |states: usize, initial: &[u32]| Automaton {
            states: (0..states).map(|_| "").collect(),
            initial: initial.iter().copied().map(StateId).collect(),
            ..Automaton::default()
        };
        let parts = self.parts.iter();
        let mut automata: Vec<Automaton> = parts
            .map(|part| automaton(part.states.len(), &part.initial))
            .collect();
        // An event in no alphabet never happens, so the actions that touch nothing get a part.
        if self.actions.iter().any(|action| action.touches.is_empty()) {
            automata.push(automaton(1, &[0]));
        }
        for (event, action) in (0..).map(EventId).zip(&self.actions) {
            let mut add = |part: usize, moves: &[(u32, u32)]| {
                automata[part].alphabet.push(event);
                automata[part]
                    .transitions
                    .extend(moves.iter().map(|&(from, to)| Transition {
                        source: StateId(from),
                        event,
                        target: StateId(to),
                    }));
            };
            (action.touches.iter()).for_each(|&touch| add(touch.part, self.effect(touch).moves()));
            if action.touches.is_empty() {
                add(self.parts.len(), &[(0, 0)]);
            }
        }
        System {
            product: Product::new(&automata, &[], self.actions.len()),
            view,
            roles: Roles {
                secret: self.secret.clone(),
                nonsecret: Some(self.nonsecret.clone()),
            },
        }
    }
}

fn places(kept: &[usize]) -> impl Fn(usize) -> Option<usize> {
    let places: FxHashMap<usize, usize> = kept.iter().copied().zip(0..).collect();
    move |part| places.get(&part).copied()
}

impl Part {
    /// The states that `moves` lead to from `states`, in any number of steps.
    pub(crate) fn reached(
        &self,
        states: impl IntoIterator<Item = u32>,
        moves: &Effect,
    ) -> FixedBitSet {
        let mut found = FixedBitSet::with_capacity(self.states.len());
        let mut pending: Vec<u32> = states.into_iter().collect();
        while let Some(state) = pending.pop() {
            if !found.put(state as usize) {
                pending.extend(moves.targets(state));
            }
        }
        found
    }
}
