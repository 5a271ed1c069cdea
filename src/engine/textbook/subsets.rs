//! The projected automaton, the observer, and the search that all the algorithms end with.

use std::collections::VecDeque;

use crate::automata::{EventId, Move, StateId};
use crate::model::Role;
use crate::transform::Built;
use crate::transform::nfa::{Nfa, closure, sorted};
use crate::transform::work::{Events, Limits};

/// States of a system, sorted and closed under silent moves.
pub(super) type Estimate = Vec<StateId>;

/// A state of an observer, or `None` for the empty estimate, which the observer leaves out.
pub(super) type Knowledge = Option<StateId>;

/// A system as the intruder sees it.
#[derive(Clone, Copy)]
pub(super) struct Seen<'s> {
    pub(super) system: &'s Nfa<Role>,
    pub(super) events: &'s Events,
}

impl Seen<'_> {
    /// The states and all that silent moves reach from them.
    pub(super) fn closed(self, states: Vec<StateId>, limits: &mut Limits) -> Built<Estimate> {
        let is_silent = |event: EventId| !self.events.is_observable(event);
        let closed = closure(&self.system.moves, states, is_silent);
        let work = closed.iter().map(|&q| self.system.moves_from(q).len() + 8);
        limits.tick(work.sum())?;
        Ok(closed)
    }

    pub(super) fn start(self, limits: &mut Limits) -> Built<Estimate> {
        self.closed(self.system.initial.clone(), limits)
    }

    /// Each observable event that can come next, with the estimate after it.
    pub(super) fn next(
        self,
        estimate: &[StateId],
        limits: &mut Limits,
    ) -> Built<Vec<(EventId, Estimate)>> {
        let moves = estimate.iter().flat_map(|&q| self.system.moves_from(q));
        let moves = sorted(moves.filter(|step| self.events.is_observable(step.event)));
        limits.tick(moves.len() * 8)?;
        let groups = moves.chunk_by(|a, b| a.event == b.event).map(|group| {
            let targets = group.iter().map(|step| step.target).collect();
            Ok((group[0].event, self.closed(targets, limits)?))
        });
        groups.collect()
    }

    /// P(G): the same states, and a move on `a` wherever silent moves around one `a` lead.
    pub(super) fn projected(self, limits: &mut Limits) -> Built<Nfa<Role>> {
        let rows = self.system.ids().map(|state| {
            let before = self.closed(vec![state], limits)?;
            let after = self.next(&before, limits)?.into_iter();
            let moves = after.flat_map(|(event, estimate)| {
                let targets = estimate.into_iter();
                targets.map(move |target| Move { event, target })
            });
            Ok(moves.collect())
        });
        Ok(Nfa {
            moves: rows.collect::<Built<_>>()?,
            states: self.system.states.clone(),
            initial: self.start(limits)?,
        })
    }

    /// The whole observer, from each of `starts`.
    pub(super) fn observer(
        self,
        starts: Vec<Estimate>,
        limits: &mut Limits,
    ) -> Built<Nfa<Estimate>> {
        Nfa::explore(starts, limits, |estimate, limits| {
            self.next(estimate, limits)
        })
    }

    pub(super) fn has_secret(self, estimate: &[StateId]) -> bool {
        estimate.iter().any(|&state| self.system[state].secret)
    }

    pub(super) fn has_nonsecret(self, estimate: &[StateId]) -> bool {
        estimate.iter().any(|&state| self.system[state].nonsecret)
    }
}

/// The product of a projected automaton and an observer, from the given pairs.
pub(super) fn product(
    projected: &Nfa<Role>,
    observer: &Nfa<Estimate>,
    starts: impl IntoIterator<Item = (StateId, Knowledge)>,
    limits: &mut Limits,
) -> Built<Nfa<(StateId, Knowledge)>> {
    Nfa::explore(starts, limits, |&(state, knowledge), _| {
        let moves = projected.moves_from(state).iter().map(|step| {
            let next = knowledge.and_then(|known| observer.targets(known, step.event).next());
            (step.event, (step.target, next))
        });
        Ok(moves.collect())
    })
}

/// The events of a shortest path from an initial state to a goal.
pub(super) fn shortest_path<T>(
    graph: &Nfa<T>,
    limits: &mut Limits,
    is_goal: impl Fn(&T) -> bool,
) -> Built<Option<Vec<EventId>>> {
    let mut found = vec![false; graph.states.len()];
    let mut last_steps: Vec<Option<(StateId, EventId)>> = vec![None; graph.states.len()];
    let mut queue: VecDeque<StateId> = graph.initial.iter().copied().collect();
    queue.iter().for_each(|state| found[state.index()] = true);
    while let Some(state) = queue.pop_front() {
        if is_goal(&graph[state]) {
            let earlier = |&(state, _): &(StateId, EventId)| last_steps[state.index()];
            let steps = std::iter::successors(last_steps[state.index()], earlier);
            let mut path: Vec<EventId> = steps.map(|(_, event)| event).collect();
            path.reverse();
            return Ok(Some(path));
        }
        limits.tick(graph.moves_from(state).len() + 8)?;
        for step in graph.moves_from(state) {
            if !std::mem::replace(&mut found[step.target.index()], true) {
                last_steps[step.target.index()] = Some((state, step.event));
                queue.push_back(step.target);
            }
        }
    }
    Ok(None)
}
