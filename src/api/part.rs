//! A few automata and variables of a system that is too large to follow, with the rest allowing
//! anything. Each run of the system is one of the part, so what the part rules out is ruled out.

use crate::automata::{
    Assignment, Automaton, Clause, EventId, StateId, Term, Transition, Variable,
};
use crate::model::{Model, StateExpr};
use crate::report::slots;

/// Ever larger sets of slots round `first`, sorted. Each adds all that one event touches: an event
/// of `preferred` if one is near, and the one that adds the fewest.
pub(crate) fn growing(
    model: &Model,
    first: Vec<usize>,
    preferred: &[EventId],
) -> impl Iterator<Item = Vec<usize>> {
    let mut is_other = vec![true; model.events.len()];
    preferred
        .iter()
        .for_each(|event| is_other[event.index()] = false);
    let touched = touched(model);
    std::iter::successors(Some(first), move |inside| {
        let is_new = |slot: &&usize| inside.binary_search(slot).is_err();
        let ranked = touched
            .iter()
            .zip(&is_other)
            .filter_map(|(slots, is_other)| {
                let new = slots.iter().filter(is_new).count();
                (0 < new && new < slots.len()).then_some((is_other, new, slots))
            });
        let mut grown: Vec<usize> = ranked
            .min()?
            .2
            .iter()
            .filter(is_new)
            .chain(inside)
            .copied()
            .collect();
        grown.sort_unstable();
        Some(grown)
    })
}

/// For each event, the slots that take part in it, or that its clauses read or write.
fn touched(model: &Model) -> Vec<Vec<usize>> {
    let mut touched = vec![Vec::new(); model.events.len()];
    for (slot, automaton) in model.automata.iter().enumerate() {
        (automaton.alphabet.iter()).for_each(|event| touched[event.index()].push(slot));
        for (transition, clause) in &automaton.clauses {
            let slots = &mut touched[automaton.transitions[*transition].event.index()];
            slots.extend(slots::read_by(model, [&clause.guard]));
            for it in &clause.assignments {
                let variables = [it.low.variables(), it.high.variables(), vec![it.variable]];
                slots.extend(
                    variables
                        .concat()
                        .iter()
                        .map(|index| model.automata.len() + index),
                );
            }
        }
    }
    for slots in &mut touched {
        slots.sort_unstable();
        slots.dedup();
    }
    touched
}

/// The slots outside keep their places in a tuple, and never change.
pub(crate) struct Part<'m> {
    pub(crate) model: &'m Model,
    /// Sorted.
    pub(crate) inside: &'m [usize],
}

impl Part<'_> {
    fn has(&self, slot: usize) -> bool {
        self.inside.binary_search(&slot).is_ok()
    }

    fn has_variable(&self, index: usize) -> bool {
        self.has(self.model.automata.len() + index)
    }

    /// Its secret states are those that are secret whatever the rest does.
    pub(crate) fn to_model(&self, secret: Option<usize>) -> Model {
        let model = self.model;
        let automata = model.automata.iter().enumerate();
        let variables = model.variables.iter().enumerate();
        let mut part = Model {
            events: model.events.clone(),
            automata: Vec::from_iter(automata.map(|(slot, automaton)| match self.has(slot) {
                true => self.kept(automaton),
                false => self.stand_in(automaton),
            })),
            variables: Vec::from_iter(variables.map(|(index, variable)| {
                match self.has_variable(index) {
                    true => variable.clone(),
                    false => Variable {
                        initial: vec![variable.low..=variable.low],
                        ..variable.clone()
                    },
                }
            })),
            ..Model::default()
        };
        part.secret.states = Some(self.decided(model.secret_states(secret), false));
        part.nonsecret.states = (model.nonsecret.states.as_ref()).map(|it| self.decided(it, true));
        part
    }

    fn kept(&self, automaton: &Automaton) -> Automaton {
        let mut kept = automaton.clone();
        for (_, clause) in &mut kept.clauses {
            clause.guard = self.decided(&clause.guard, true);
            clause
                .assignments
                .retain(|it| self.has_variable(it.variable));
            for assignment in &mut clause.assignments {
                let read = [assignment.low.variables(), assignment.high.variables()].concat();
                if !read.into_iter().all(|index| self.has_variable(index)) {
                    *assignment = self.any_value(assignment.variable);
                }
            }
        }
        kept
    }

    /// One state, which allows each event, and lets it give any value to a variable that it assigns.
    fn stand_in(&self, automaton: &Automaton) -> Automaton {
        let (state, alphabet) = (StateId(0), &automaton.alphabet);
        let mut assignments = vec![Vec::new(); alphabet.len()];
        for (transition, clause) in &automaton.clauses {
            let at =
                alphabet.partition_point(|&event| event < automaton.transitions[*transition].event);
            for assignment in clause
                .assignments
                .iter()
                .filter(|it| self.has_variable(it.variable))
            {
                let free = self.any_value(assignment.variable);
                if !assignments[at].contains(&free) {
                    assignments[at].push(free);
                }
            }
        }
        let clauses = assignments
            .into_iter()
            .enumerate()
            .filter(|(_, it)| !it.is_empty());
        let guard = || StateExpr::All;
        Automaton {
            states: [""].into_iter().collect(),
            initial: vec![state],
            alphabet: alphabet.clone(),
            transitions: Vec::from_iter(alphabet.iter().map(|&event| Transition {
                source: state,
                event,
                target: state,
            })),
            clauses: Vec::from_iter(clauses.map(|(at, assignments)| {
                (
                    at,
                    Clause {
                        guard: guard(),
                        assignments,
                    },
                )
            })),
            ..Automaton::default()
        }
    }

    fn any_value(&self, variable: usize) -> Assignment {
        let Variable { low, high, .. } = self.model.variables[variable];
        let [low, high] = [low, high].map(Term::Number);
        Assignment {
            variable,
            low,
            high,
        }
    }

    /// A condition on the slots inside alone. It holds where the given one may, if `in_doubt`, and
    /// else where it must.
    pub(crate) fn decided(&self, condition: &StateExpr, in_doubt: bool) -> StateExpr {
        let constant = |truth: bool| {
            if truth {
                StateExpr::All
            } else {
                StateExpr::None
            }
        };
        match condition {
            StateExpr::Not(inner) => match self.decided(inner, !in_doubt) {
                StateExpr::All => StateExpr::None,
                StateExpr::None => StateExpr::All,
                inner => StateExpr::Not(Box::new(inner)),
            },
            StateExpr::And(terms) | StateExpr::Or(terms) => {
                let is_and = matches!(condition, StateExpr::And(_));
                let terms = terms.iter().map(|term| self.decided(term, in_doubt));
                let mut terms = Vec::from_iter(terms.filter(|term| *term != constant(is_and)));
                match terms.len() {
                    _ if terms.contains(&constant(!is_and)) => constant(!is_and),
                    0 | 1 => terms.pop().unwrap_or(constant(is_and)),
                    _ if is_and => StateExpr::And(terms),
                    _ => StateExpr::Or(terms),
                }
            }
            atom if slots::read_by(self.model, [atom])
                .into_iter()
                .all(|slot| self.has(slot)) =>
            {
                atom.clone()
            }
            _ => constant(in_doubt),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Budget;
    use crate::engine::tests::{random, seeds};
    use crate::model::Roles;

    #[test]
    fn a_part_allows_every_step_of_the_system_and_calls_no_cover_secret() {
        let (budget, mut steps) = (Budget::default(), 0);
        let meter = &mut budget.meter();
        for (seed, model) in seeds(200).map(|seed| (seed, random::guarded(seed))) {
            let mut random = fastrand::Rng::with_seed(seed);
            let inside = Vec::from_iter((0..slots::count(&model)).filter(|_| random.bool()));
            let part = Part {
                model: &model,
                inside: &inside,
            }
            .to_model(None);
            let project = |tuple: &[StateId]| -> Vec<StateId> {
                let own = |(slot, &value)| {
                    if inside.contains(&slot) {
                        value
                    } else {
                        StateId(0)
                    }
                };
                tuple.iter().enumerate().map(own).collect()
            };
            let (mut whole, mut small) = (model.product(), part.product());
            let roles = [&model, &part].map(|it| Roles::new(it, None));
            for state in whole.reachable(meter).unwrap() {
                let tuple = project(whole.tuple(state));
                let (real, judged) = (roles[0].of(whole.tuple(state)), roles[1].of(&tuple));
                assert!(real.secret >= judged.secret && real.nonsecret <= judged.nonsecret);
                let source = small.state(&tuple).unwrap();
                for step in whole.moves(state, meter).unwrap().to_vec() {
                    let target = small.state(&project(whole.tuple(step.target))).unwrap();
                    let allowed = small.moves(source, meter).unwrap();
                    assert!(
                        allowed
                            .iter()
                            .any(|it| (it.event, it.target) == (step.event, target)),
                        "seed {seed}"
                    );
                    steps += 1;
                }
            }
        }
        assert!(steps > 1000);
    }
}
