//! One automaton of a system, as it is written: its edges are its transitions, by their indices.

use rustc_hash::FxHashSet;

use super::graph::{self, Extent, Graph};
use super::trail::Trail;
use crate::automata::{Assignment, Automaton, EventId, Interrupt, StateId};
use crate::model::{Model, Witness};

pub(crate) struct Component<'m> {
    model: &'m Model,
    part: usize,
    pub(crate) automaton: &'m Automaton,
    by_source: Vec<Vec<usize>>,
}

impl<'m> Component<'m> {
    pub(crate) fn new(model: &'m Model, part: usize) -> Self {
        let automaton = &model.automata[part];
        let mut by_source = vec![Vec::new(); automaton.states.len()];
        for (index, transition) in automaton.transitions.iter().enumerate() {
            by_source[transition.source.index()].push(index);
        }
        Self {
            model,
            part,
            automaton,
            by_source,
        }
    }

    /// Where it fits, with the states that cannot be reached.
    pub(crate) fn graph(
        &self,
        extent: Extent<StateId>,
    ) -> Result<Graph<StateId, usize>, Interrupt> {
        let (automaton, count) = (self.automaton, self.by_source.len());
        let all = (0..count).filter(|_| count <= extent.most_nodes);
        let all: Vec<StateId> = all.map(StateId::new).collect();
        graph::select(&automaton.initial, &all, extent, |source| {
            let (mut moves, mut known) = (Vec::new(), FxHashSet::default());
            for &index in &self.by_source[source.index()] {
                let transition = automaton.transitions[index];
                if known.insert((transition, automaton.clause(index))) {
                    moves.push((index, transition.target));
                }
            }
            Ok(moves)
        })
    }

    /// Its transition in a step of the system, if it takes part.
    pub(crate) fn taken(
        &self,
        before: &[StateId],
        event: EventId,
        after: &[StateId],
    ) -> Option<usize> {
        let (model, automaton) = (self.model, self.automaton);
        let value = |tuple: &[StateId], variable: usize| {
            model.variables[variable].value(tuple[model.automata.len() + variable])
        };
        let allows = |it: &Assignment| {
            let [low, high] = [&it.low, &it.high].map(|end| end.value(&|at| value(before, at)));
            (low..=high).contains(&value(after, it.variable))
        };
        let fits = |&index: &usize| {
            let transition = automaton.transitions[index];
            (transition.event, transition.target) == (event, after[self.part])
                && automaton.clause(index).is_none_or(|clause| {
                    model.predicate(&clause.guard).holds(before)
                        && clause.assignments.iter().all(allows)
                })
        };
        let own = &self.by_source[before[self.part].index()];
        own.iter().copied().find(fits)
    }

    /// Its own steps, with the numbers that they have in the whole run.
    pub(super) fn trail(&self, witness: &Witness) -> Trail<StateId, usize> {
        let run = &witness.run;
        let (mut keys, mut labels, mut revealed) = (vec![run.state(0)[self.part]], Vec::new(), 0);
        for (step, &event) in (1..).zip(&run.events) {
            if let Some(index) = self.taken(run.state(step - 1), event, run.state(step)) {
                keys.push(run.state(step)[self.part]);
                labels.push((step, index));
                revealed += usize::from(step <= witness.secret_step);
            }
        }
        Trail {
            keys,
            labels,
            revealed,
        }
    }
}
