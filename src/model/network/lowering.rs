//! From a model to its network.

use rustc_hash::FxHashMap;

use super::cubes::{Binding, Cube, Splitter, both};
use super::{Action, Network, Part, Touch};
use crate::automata::{
    Automaton, Clause, Effect, EventId, Interrupt, Meter, Predicate, Rule, StateId, bits,
};
use crate::model::{Goal, Model, Roles, Shape};

/// A variable with more values than this is not worth listing.
const MOST_VALUES: usize = 1 << 20;

impl Network {
    /// `None` for a secret that is not on states, and where guards split events into too many
    /// actions. What a part cannot reach on its own is left out.
    pub(crate) fn of(
        model: &Model,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Interrupt> {
        let is_listable = model.variables.iter().all(|it| it.len() <= MOST_VALUES);
        if !matches!(goal.shape, Shape::States(..)) || model.automata.is_empty() || !is_listable {
            return Ok(None);
        }
        match lower(model, goal, meter) {
            Err(Interrupt::Memory) => Ok(None),
            lowered => lowered.map(Some),
        }
    }
}

fn lower(model: &Model, goal: Goal, meter: &mut Meter) -> Result<Network, Interrupt> {
    let automata = model.automata.iter();
    let automata = automata.map(|it| {
        (
            it.states.len(),
            it.initial.iter().map(|state| state.0).collect(),
        )
    });
    let variables = model.variables.iter().map(|it| {
        let initial = it.initial.iter().cloned().flatten();
        (it.len(), initial.map(|value| it.slot(value).0).collect())
    });
    let (sizes, initial): (Vec<usize>, Vec<Vec<u32>>) = automata.chain(variables).unzip();
    let mut splitter = Splitter {
        sizes: &sizes,
        tuple: vec![StateId(0); sizes.len()],
    };
    // An event that is in no alphabet stays `None`, and gets no action.
    let mut events: Vec<Option<Vec<Cube>>> = vec![None; model.events.len()];
    for (slot, automaton) in model.automata.iter().enumerate() {
        let mut offers = offers(model, (slot, automaton), &mut splitter, meter)?;
        for event in &automaton.alphabet {
            let so_far = events[event.index()]
                .take()
                .unwrap_or_else(|| vec![Cube::new()]);
            events[event.index()] = Some(both(
                so_far,
                &offers.remove(event).unwrap_or_default(),
                meter,
            )?);
        }
    }
    let mut effects: Vec<FxHashMap<Effect, usize>> = vec![FxHashMap::default(); sizes.len()];
    let (view, mut actions) = (model.view_of(goal.intruder), Vec::new());
    for (event, cubes) in (0..).map(EventId).zip(events) {
        for cube in cubes.into_iter().flatten() {
            meter.tick(cube.values().map(|it| 16 + it.effect.moves().len()).sum())?;
            let touches = cube.into_iter().map(|(part, binding)| {
                let next = effects[part].len();
                Touch {
                    part,
                    effect: *effects[part].entry(binding.effect).or_insert(next),
                }
            });
            let letter = view.symbol(event).map(|symbol| symbol.0);
            actions.push(Action {
                event,
                letter,
                touches: touches.collect(),
            });
        }
    }
    let parts = (0..)
        .zip(initial)
        .zip(effects)
        .map(|((slot, initial), effects)| {
            let mut effects: Vec<(Effect, usize)> = effects.into_iter().collect();
            effects.sort_unstable_by_key(|entry| entry.1);
            Part {
                slot,
                states: (0..sizes[slot]).map(StateId::new).collect(),
                initial,
                effects: effects.into_iter().map(|entry| entry.0).collect(),
                is_context: false,
            }
        });
    let letters = view.symbols.len() as u32;
    let mut network = Network {
        parts: parts.collect(),
        actions,
        letters,
        counted: letters,
        secret: Predicate::NEVER,
        nonsecret: Predicate::NEVER,
        has_neutral_states: model.nonsecret.states.is_some(),
        shape: goal.shape,
        window: goal.window,
    };
    for index in 0..network.parts.len() {
        let part = &network.parts[index];
        let moves = part.effects.iter().flat_map(|it| it.moves()).copied();
        meter.tick(16 + 4 * moves.clone().count())?;
        let reached = part.reached(
            part.initial.iter().copied(),
            &moves.filter(|(from, to)| from != to).collect(),
        );
        if !reached.is_full() {
            let mut numbers = vec![None; reached.len()];
            (0..)
                .zip(reached.ones())
                .for_each(|(number, state)| numbers[state] = Some(number));
            network.renumber(index, &numbers);
        }
    }
    network.tidy();
    let roles = Roles::new(model, goal.secret);
    network.secret = on_parts(&roles.secret, &network.parts, &mut splitter, meter)?;
    network.nonsecret = match &roles.nonsecret {
        Some(states) => on_parts(states, &network.parts, &mut splitter, meter)?,
        None => network.secret.clone().negated(),
    };
    Ok(network)
}

/// For each event, the ways in which one automaton takes it.
fn offers(
    model: &Model,
    (slot, automaton): (usize, &Automaton),
    splitter: &mut Splitter,
    meter: &mut Meter,
) -> Result<FxHashMap<EventId, Vec<Cube>>, Interrupt> {
    meter.tick(12 * automaton.transitions.len())?;
    // Equal clauses are known by the first transition that has one.
    let mut firsts = FxHashMap::<&Clause, usize>::default();
    let moves = automaton.transitions.iter().enumerate().map(|(at, step)| {
        let clause = automaton
            .clause(at)
            .map(|clause| *firsts.entry(clause).or_insert(at));
        ((step.event, clause), (step.source.0, step.target.0))
    });
    let mut moves: Vec<_> = moves.collect();
    moves.sort_unstable();
    let mut offers = FxHashMap::<EventId, Vec<Cube>>::default();
    for alike in moves.chunk_by(|a, b| a.0 == b.0) {
        let ((event, clause), effect) = (alike[0].0, alike.iter().map(|it| it.1).collect());
        let mut cubes = vec![Cube::from([(
            slot,
            Binding {
                effect,
                writes: true,
            },
        )])];
        if let Some(clause) = clause.and_then(|at| automaton.clause(at)) {
            let rule = Rule::new(clause, &model.automata, &model.variables);
            cubes = both(cubes, &splitter.condition(&rule.guard, meter)?, meter)?;
            for (index, ends) in &rule.assignments {
                let variable = (model.automata.len() + index, &model.variables[*index]);
                cubes = both(cubes, &splitter.assignment(variable, ends, meter)?, meter)?;
            }
        }
        offers.entry(event).or_default().extend(cubes);
    }
    Ok(offers)
}

fn on_parts(
    states: &Predicate,
    parts: &[Part],
    splitter: &mut Splitter,
    meter: &mut Meter,
) -> Result<Predicate, Interrupt> {
    let those = |part: usize, holds: &dyn Fn(StateId) -> bool| {
        let members = (0..)
            .zip(parts[part].states.iter())
            .filter(|it| holds(*it.1));
        Predicate::In(part, bits(parts[part].states.len(), members.map(|it| it.0)))
    };
    Ok(match states {
        Predicate::In(part, set) => those(*part, &|state| set.contains(state.index())),
        Predicate::Compare(..) => {
            let cubes = splitter.condition(states, meter)?.into_iter().map(|cube| {
                let each = cube.iter().map(|(&part, binding)| {
                    those(part, &|state| {
                        binding.effect.targets(state.0).next().is_some()
                    })
                });
                Predicate::join(true, each)
            });
            Predicate::join(false, cubes)
        }
        Predicate::All(terms) | Predicate::Any(terms) => {
            let terms = terms
                .iter()
                .map(|term| on_parts(term, parts, splitter, meter));
            let terms = terms.collect::<Result<Vec<_>, _>>()?;
            Predicate::join(matches!(states, Predicate::All(_)), terms.into_iter())
        }
    })
}
