//! A goal as a network, simplified once for all strategies.

use std::sync::OnceLock;

use super::order::order;
use super::run::secret_run;
use crate::automata::bisimulation;
use crate::automata::{Budget, Diagrams, Edge, Interrupt, Meter, Nfa, Set, View, bits};
use crate::model::{Action, Goal, Model, Network, Part, Run, Runs, Side, Witness};
use crate::proof::{Beliefs, Fault, Simplification, Simplifier};

/// Whether any run is secret only decides a warning.
const VACUITY_EFFORT: u64 = 400_000;

#[derive(Debug)]
pub(in crate::engine) struct Subject {
    /// A part's index is its slot.
    pub(in crate::engine) whole: Network,
    pub(in crate::engine) steps: Vec<Simplification>,
    /// What `steps` leave of it, which has the same observations on both sides.
    pub(in crate::engine) network: Network,
    pub(super) view: View,
    orders: [OnceLock<Vec<usize>>; 2],
}

impl Subject {
    pub(in crate::engine) fn of(
        model: &Model,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Interrupt> {
        let Some(whole) = Network::of(model, goal, meter)? else {
            return Ok(None);
        };
        let mut simplifier = Simplifier::new(whole.clone());
        let mut steps = Vec::new();
        let mut offer =
            |simplifier: &mut Simplifier, step: Simplification, meter: &mut Meter| match simplifier
                .apply(&step, meter)
            {
                Ok(()) => {
                    steps.push(step);
                    Ok(true)
                }
                Err(Fault::Step(_)) => Ok(false),
                Err(Fault::Interrupted(interrupt)) => Err(interrupt),
            };
        let mut pending: Vec<usize> = (0..whole.parts.len()).collect();
        while let Some(part) = pending.pop() {
            if offer(&mut simplifier, Simplification::Idle(part), meter)? {
                // What it shared with one other part is now that part's own affair.
                let shared = simplifier.by_part[part]
                    .iter()
                    .map(|&action| &simplifier.network.actions[action]);
                let mut freed: Vec<usize> = shared
                    .filter(|it| it.touches.len() == 1)
                    .map(|it| it.touches[0].part)
                    .collect();
                freed.dedup();
                pending.extend(freed);
            }
        }
        for part in 0..whole.parts.len() {
            if !simplifier.is_fixed[part]
                && let Some(classes) = alike_states(&whole.parts[part], meter)?
            {
                offer(
                    &mut simplifier,
                    Simplification::Merge { part, classes },
                    meter,
                )?;
            }
        }
        let network = simplifier.finish();
        Ok(Some(Self {
            whole,
            steps,
            view: network.view(),
            network,
            orders: Default::default(),
        }))
    }

    /// The parts of the simplified network, as the slots of a diagram.
    pub(super) fn order(&self) -> &[usize] {
        self.orders[0].get_or_init(|| order(&self.network))
    }

    /// The same, of the whole one.
    pub(super) fn whole_order(&self) -> &[usize] {
        match self.whole.parts.len() == self.network.parts.len() {
            true => self.order(),
            false => self.orders[1].get_or_init(|| order(&self.whole)),
        }
    }

    /// The sorted `slots` in an order that suits a diagram.
    pub(in crate::engine) fn in_order(&self, slots: &[usize]) -> Vec<usize> {
        self.whole_order()
            .iter()
            .copied()
            .filter(|slot| slots.binary_search(slot).is_ok())
            .collect()
    }

    /// The slots that the simplified network keeps; one at least, since none would mean "unknown".
    pub(super) fn slots(&self) -> Vec<usize> {
        let slots: Vec<usize> = self.network.parts.iter().map(|part| part.slot).collect();
        if slots.is_empty() { vec![0] } else { slots }
    }

    /// A secret run of the model that shows a leak's observation.
    pub(in crate::engine) fn run_of(
        &self,
        leak: &Witness,
        meter: &mut Meter,
    ) -> Result<Option<Run>, Interrupt> {
        if !leak.run.tuples.is_empty() {
            return Ok(Some(leak.run.clone()));
        }
        let network = self.whole.ordered(self.whole_order());
        Ok(secret_run(&network, leak, meter)?.map(|(run, _)| run))
    }

    /// Whether a short search shows that no run is secret.
    pub(in crate::engine) fn is_vacuous(&self, budget: &Budget) -> bool {
        let hidden = self.network.actions.iter().map(|it| Action {
            letter: None,
            ..it.clone()
        });
        let network = Network {
            letters: 0,
            ..self.network.restricted(self.order(), hidden)
        };
        let meter = &mut budget.meter().up_to(Some(VACUITY_EFFORT));
        let secret_states = Diagrams::with_stack(network.parts.len(), || {
            let Beliefs {
                mut diagrams,
                sides: [moves, _],
                ..
            } = Beliefs::new(&network, meter)?;
            let states = match network.shape.runs(Side::Secret) {
                Some(Runs::Starting) => moves.initial,
                _ => diagrams.closure(moves.initial, moves.silent, Set::ALL, meter)?,
            };
            diagrams.intersection(states, moves.chosen, meter)
        });
        secret_states == Ok(Set::EMPTY)
    }
}

/// The classes of a part's bisimilar states, unless all differ.
fn alike_states(part: &Part, meter: &mut Meter) -> Result<Option<Vec<u32>>, Interrupt> {
    let edges = (0..).zip(&part.effects).flat_map(|(label, effect)| {
        effect
            .moves()
            .iter()
            .map(move |&(from, target)| (from as usize, Edge { label, target }))
    });
    let nfa = Nfa::new(edges, Vec::new(), bits(part.states.len(), []));
    let classes = bisimulation([&nfa, &Nfa::default()], meter)?;
    let mut used = classes.clone();
    used.sort_unstable();
    used.dedup();
    let number = |class: &u32| used.partition_point(|other| other < class) as u32;
    Ok((used.len() < classes.len()).then(|| classes.iter().map(number).collect()))
}
