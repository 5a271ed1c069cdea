//! Looks for a twin of every run, which takes a look-alike of each action and stays a cover. The
//! twins of actions and of states are chosen together, as one SAT problem.

use std::cell::RefCell;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Interrupt, Meter, Predicate};
use crate::engine::strategy::{Attempt, Strategy, Turn};
use crate::model::{CheckError, Network};
use crate::proof::{Argument, Lockstep};

/// An action's twin is one of this many look-alikes, or itself.
const MOST_TWINS: usize = 24;

const CLAUSE_WORK: usize = 40;
const DECISION_WORK: usize = 100;

pub(in crate::engine) struct Twins<'s>(pub(in crate::engine) &'s Network);

impl Strategy for Twins<'_> {
    fn attempt(&mut self, Turn { budget, question }: Turn) -> Result<Attempt, CheckError> {
        match solve(self.0, budget.meter().up_to(question.effort)) {
            Ok(Some(lockstep)) => Ok(Attempt::proved(Argument::Lockstep(lockstep), "lockstep")),
            Ok(None) => Attempt::declined(),
            Err(interrupt) => Attempt::interrupted(interrupt, 0),
        }
    }
}

/// The solver asks at each decision whether to stop.
struct Metered<'b>(RefCell<(Meter<'b>, Result<(), Interrupt>)>);

impl Callbacks for Metered<'_> {
    fn stop(&self) -> bool {
        let (meter, state) = &mut *self.0.borrow_mut();
        *state = state.and_then(|()| meter.tick(DECISION_WORK));
        state.is_err()
    }
}

struct Formula<'b> {
    solver: Solver<Metered<'b>>,
    /// For each part, the pairs of a state and its twin that some choice of twins may lead to.
    pairs: Vec<FxHashMap<(u32, u32), Lit>>,
    pending: Vec<(usize, (u32, u32))>,
}

impl Formula<'_> {
    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    fn pair(&mut self, part: usize, states: (u32, u32)) -> Lit {
        if !self.pairs[part].contains_key(&states) {
            let literal = self.fresh();
            self.pairs[part].insert(states, literal);
            self.pending.push((part, states));
        }
        self.pairs[part][&states]
    }

    fn require(&mut self, mut clause: Vec<Lit>) -> Result<(), Interrupt> {
        self.solver
            .cb_mut()
            .0
            .get_mut()
            .0
            .tick(CLAUSE_WORK + 4 * clause.len())?;
        self.solver.add_clause_reuse(&mut clause);
        Ok(())
    }

    /// Forbids the pairs of a part that fail a test, provided that `condition` holds.
    fn forbid(
        &mut self,
        condition: Lit,
        part: usize,
        fails: impl Fn(usize, usize) -> bool,
    ) -> Result<(), Interrupt> {
        let failing = self.pairs[part]
            .iter()
            .filter(|((own, twin), _)| fails(*own as usize, *twin as usize));
        let failing: Vec<Lit> = failing.map(|(_, &literal)| literal).collect();
        failing
            .into_iter()
            .try_for_each(|literal| self.require(vec![!condition, !literal]))
    }

    /// Where `condition` holds, every twin is in the role.
    fn keep_in(&mut self, condition: Lit, role: &Predicate) -> Result<(), Interrupt> {
        match role {
            Predicate::In(part, members) => self.forbid(condition, *part, |_, twin| !members[twin]),
            Predicate::Compare(..) => self.require(vec![!condition]),
            Predicate::All(terms) => terms
                .iter()
                .try_for_each(|term| self.keep_in(condition, term)),
            Predicate::Any(terms) => {
                let choices: Vec<Lit> = terms.iter().map(|_| self.fresh()).collect();
                self.require([&choices[..], &[!condition]].concat())?;
                choices
                    .into_iter()
                    .zip(terms)
                    .try_for_each(|(choice, term)| self.keep_in(choice, term))
            }
        }
    }
}

fn solve(network: &Network, meter: Meter) -> Result<Option<Lockstep>, Interrupt> {
    let solver = Solver::new(
        SolverOpts::default(),
        Metered(RefCell::new((meter, Ok(())))),
    );
    let mut formula = Formula {
        solver,
        pairs: vec![FxHashMap::default(); network.parts.len()],
        pending: Vec::new(),
    };
    let always = formula.fresh();
    formula.require(vec![always])?;
    let choices = choose_twins(network, always, &mut formula)?;
    // For each part, an effect with the one that answers it, if any, where a literal holds.
    let mut answers = vec![FxHashSet::default(); network.parts.len()];
    for (action, choices) in network.actions.iter().zip(&choices) {
        for (at, touch) in action.touches.iter().enumerate() {
            let answer = |&(twin, chosen): &(Option<usize>, Lit)| {
                (
                    touch.effect,
                    twin.map(|twin| network.actions[twin].touches[at].effect),
                    chosen,
                )
            };
            answers[touch.part].extend(choices.iter().map(answer));
        }
    }
    for (index, part) in network.parts.iter().enumerate() {
        for &state in &part.initial {
            let twins = part
                .initial
                .iter()
                .map(|&twin| formula.pair(index, (state, twin)))
                .collect();
            formula.require(twins)?;
        }
    }
    while let Some((index, (state, twin))) = formula.pending.pop() {
        let (effects, related) = (
            &network.parts[index].effects,
            formula.pair(index, (state, twin)),
        );
        formula
            .solver
            .cb_mut()
            .0
            .get_mut()
            .0
            .tick(4 * answers[index].len())?;
        for &(effect, answer, chosen) in &answers[index] {
            for target in effects[effect].targets(state) {
                let mut clause = vec![!related, !chosen];
                match answer {
                    None => clause.push(formula.pair(index, (target, twin))),
                    Some(answer) => clause.extend(
                        effects[answer]
                            .targets(twin)
                            .map(|it| formula.pair(index, (target, it))),
                    ),
                }
                formula.require(clause)?;
            }
        }
    }
    match network.weak_roles_of_one_part() {
        Some((part, secret, nonsecret)) => {
            formula.forbid(always, part, |own, twin| secret[own] && !nonsecret[twin])?
        }
        None => formula.keep_in(always, &network.nonsecret)?,
    }
    if formula.solver.solve_limited(&[]) != lbool::TRUE {
        return formula.solver.cb_mut().0.get_mut().1.map(|()| None);
    }
    let holds = |literal: Lit| formula.solver.value_lit(literal) == lbool::TRUE;
    let twins = choices
        .iter()
        .map(|choices| choices.iter().find(|it| holds(it.1)).and_then(|it| it.0));
    let states = formula.pairs.iter().map(|pairs| {
        let mut related: Vec<(u32, u32)> = pairs
            .iter()
            .filter(|it| holds(*it.1))
            .map(|it| *it.0)
            .collect();
        related.sort_unstable();
        related
    });
    Ok(Some(Lockstep {
        twins: twins.collect(),
        states: states.collect(),
    }))
}

type Choices = Vec<(Option<usize>, Lit)>;

/// For each action, the twins that it may have, each with the literal that chooses it.
fn choose_twins(
    network: &Network,
    always: Lit,
    formula: &mut Formula,
) -> Result<Vec<Choices>, Interrupt> {
    let kinds = network.actions.iter().map(|it| {
        (
            it.letter,
            it.touches.iter().map(|touch| touch.part).collect(),
        )
    });
    let kinds: Vec<(Option<u32>, Vec<usize>)> = kinds.collect();
    let mut alike = FxHashMap::<_, Vec<usize>>::default();
    kinds
        .iter()
        .enumerate()
        .for_each(|(action, kind)| alike.entry(kind).or_default().push(action));
    let choices = kinds.iter().enumerate().map(|(action, kind)| {
        let others = alike[kind]
            .iter()
            .copied()
            .filter(|&other| other != action)
            .take(MOST_TWINS);
        let twins = [action]
            .into_iter()
            .chain(others)
            .map(Some)
            .chain(kind.0.is_none().then_some(None));
        let choices: Choices = match twins.clone().count() {
            1 => vec![(Some(action), always)],
            _ => twins.map(|twin| (twin, formula.fresh())).collect(),
        };
        formula.require(choices.iter().map(|choice| choice.1).collect())?;
        Ok(choices)
    });
    choices.collect()
}
