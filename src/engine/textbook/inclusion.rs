//! The notions that judge an observation at its end: CSO, ISO, LBO, and the strong ones.

use super::construction::{Construction, Counterexample, OBSERVER, PRODUCT, PROJECTED};
use super::subsets::{Seen, product, shortest_path};
use crate::automata::StateId;
use crate::model::{Notion, Role};
use crate::transform::Built;
use crate::transform::nfa::Nfa;
use crate::transform::problem::role;

impl Construction<'_> {
    /// A leak is an estimate with a secret state and no non-secret one.
    pub(super) fn cso(&mut self, system: &Nfa<Role>) -> Counterexample {
        let (events, limits) = (&self.work.events, &mut self.work.limits);
        let seen = Seen { system, events };
        let observer = seen.observer(vec![seen.start(limits)?], limits)?;
        self.sizes.of(OBSERVER, &observer);
        shortest_path(&observer, limits, |estimate| {
            seen.has_secret(estimate) && !seen.has_nonsecret(estimate)
        })
    }

    /// Section 4.1.3: is P(L_S) ∩ co-P(L_NS) empty? The first automaton accepts in its secret
    /// states, and the second in its non-secret ones.
    pub(super) fn lbo(&mut self, secret: &Nfa<Role>, nonsecret: &Nfa<Role>) -> Counterexample {
        let (events, limits) = (&self.work.events, &mut self.work.limits);
        let seen = |system| Seen { system, events };
        let projected = seen(secret).projected(limits)?;
        self.sizes.of(PROJECTED, &projected);
        let cover = seen(nonsecret);
        let observer = cover.observer(vec![cover.start(limits)?], limits)?;
        self.sizes.of(OBSERVER, &observer);
        let first = observer.initial.first().copied();
        let starts = projected.initial.iter().map(|&state| (state, first));
        let both = product(&projected, &observer, starts, limits)?;
        self.sizes.of(PRODUCT, &both);
        let covers = observer.states.iter();
        let covers: Vec<bool> = covers.map(|known| cover.has_nonsecret(known)).collect();
        self.has_secret_run = secret.states.iter().any(|role| role.secret);
        shortest_path(&both, limits, |&(state, knowledge)| {
            secret[state].secret && !knowledge.is_some_and(|known| covers[known.index()])
        })
    }

    /// Section 4.1.2: with one observable event `a`, a leak is some aᵏ with k at most the number of
    /// states, which a secret initial state can show and no non-secret one can.
    pub(super) fn unary_iso(&mut self, system: &Nfa<Role>) -> Counterexample {
        let (events, limits) = (&self.work.events, &mut self.work.limits);
        let seen = Seen { system, events };
        let starts = |has: fn(&Role) -> bool| -> Vec<StateId> {
            let initial = system.initial.iter().copied();
            initial.filter(|&state| has(&system[state])).collect()
        };
        let mut secret = seen.closed(starts(|role| role.secret), limits)?;
        let mut cover = seen.closed(starts(|role| role.nonsecret), limits)?;
        self.has_secret_run = !secret.is_empty();
        let mut observation = Vec::new();
        while !secret.is_empty() && !cover.is_empty() && observation.len() < system.states.len() {
            for estimate in [&mut secret, &mut cover] {
                *estimate = seen.next(estimate, limits)?.pop().unwrap_or_default().1;
            }
            observation.extend(events.observable());
        }
        self.sizes.count("lengths tried", observation.len() + 1);
        let leaks = !secret.is_empty() && cover.is_empty();
        Ok(leaks.then_some(observation))
    }

    /// A strong notion is LBO on a system that remembers how long ago it was in a secret state.
    pub(super) fn strong(&mut self, system: &Nfa<Role>, notion: Notion) -> Counterexample {
        // Strong K-SO leaks only where strong INSO does, and just there within K observations.
        // So a K that is longer than the observer is deep never has to be counted to.
        if let Notion::Kso(k) = notion {
            match self.strong(system, Notion::Inso)? {
                Some(observation) if observation.len() as u64 > k => {}
                same => return Ok(same),
            }
        }
        let remembering = self.remembering(system, notion)?;
        self.lbo(&remembering, &remembering)
    }

    fn remembering(&mut self, system: &Nfa<Role>, notion: Notion) -> Built<Nfa<Role>> {
        let (events, limits) = (&self.work.events, &mut self.work.limits);
        let starts = system.initial.iter().map(|&state| Past {
            state,
            began_secret: notion == Notion::Iso && system[state].secret,
            since_secret: system[state].secret.then_some(0),
        });
        let runs = Nfa::explore(starts, limits, |past, _| {
            let moves = system.moves_from(past.state).iter().map(|step| {
                let since_secret = match (past.since_secret, notion.window()) {
                    _ if system[step.target].secret => Some(0),
                    (Some(age), Some(k)) if events.is_observable(step.event) => {
                        (age < k).then_some(age + 1)
                    }
                    (unchanged, _) => unchanged,
                };
                let next = Past {
                    state: step.target,
                    since_secret,
                    ..*past
                };
                (step.event, next)
            });
            Ok(moves.collect())
        })?;
        Ok(runs.map(|past| {
            let secret = match notion {
                Notion::Cso => system[past.state].secret,
                Notion::Iso => past.began_secret,
                Notion::Kso(_) | Notion::KsoMax | Notion::Inso => past.since_secret.is_some(),
                // These have no strong form.
                Notion::Ifo | Notion::Lbo => false,
            };
            role(secret, past.since_secret.is_none())
        }))
    }
}

/// What a strong notion needs to know of a run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Past {
    state: StateId,
    began_secret: bool,
    /// Observations since the last secret state, while it counts; without a K they stay at 0.
    since_secret: Option<u64>,
}
