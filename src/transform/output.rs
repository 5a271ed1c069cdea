//! From the paper's form of a problem back to a model.

use rustc_hash::FxHashSet;

use super::Built;
use super::nfa::sorted;
use super::problem::{Des, NEUTRAL, Pairs, Problem};
use super::work::{Limits, Work, unused_name};
use crate::automata::{Automaton, EventId, StateId, SymbolId, Transition};
use crate::model::{Check, Model, Regex, Role, StateExpr};

/// A model with one check. Its new names avoid all those of `source`.
pub(super) fn model_of(
    mut problem: Problem,
    check: Check,
    source: &Model,
    work: &mut Work,
) -> Built<Model> {
    let mut model = Model {
        checks: vec![check],
        ..Model::default()
    };
    let sizes = problem.automata().into_iter().map(|part| part.size());
    work.limits.admit(sizes.sum())?;
    let events = declare_events(&mut model, &mut problem, work);
    let parts = source.automata.iter().chain(&source.languages);
    let users = parts.flat_map(|part| part.states.iter().chain([part.name.as_str()]));
    let mut writer = Writer {
        events,
        users: users.map(str::to_owned).collect(),
        limits: &mut work.limits,
    };
    match problem {
        Problem::Cso(system) | Problem::Kso(system, _) | Problem::Inso(system) => {
            select_states(&mut model, &system, system.ids().collect());
            model.automata.extend(writer.automaton(&system)?);
        }
        Problem::Iso(system) => {
            select_states(&mut model, &system, system.initial.clone());
            model.automata.extend(writer.automaton(&system)?);
        }
        Problem::Ifo(paired) => {
            model.secret.pairs = Some(pairs_of(&paired.system, &paired.secret));
            model.nonsecret.pairs = Some(pairs_of(&paired.system, &paired.nonsecret));
            model.automata.extend(writer.automaton(&paired.system)?);
        }
        Problem::Lbo(languages) => {
            let mut taken = &work.events.taken | &writer.users;
            let mut block = |language: &Des, name: &str| -> Built<Option<Regex>> {
                let Some(mut block) = writer.automaton(language)? else {
                    return Ok(Some(Regex::None));
                };
                block.name = unused_name(name, &mut taken);
                let accepts = |&state: &StateId| language[state].role != NEUTRAL;
                block.marked = language.ids().filter(accepts).collect();
                model.languages.push(block);
                Ok(Some(Regex::Language(model.languages.len() - 1)))
            };
            let secret = block(&languages.secret, "secret_runs")?;
            model.nonsecret.language = block(&languages.nonsecret, "nonsecret_runs")?;
            model.secret.language = secret;
        }
    }
    Ok(model)
}

/// Declares the observable events and the silent ones in use, and gives each event's new number.
fn declare_events(model: &mut Model, problem: &mut Problem, work: &Work) -> Vec<EventId> {
    let mut used = vec![false; work.events.list.len()];
    for automaton in problem.automata() {
        for step in automaton.moves.iter().flatten() {
            used[step.event.index()] = true;
        }
    }
    let mut numbers = vec![EventId::default(); used.len()];
    let mut events: Vec<_> = work.events.list.iter().enumerate().collect();
    events.retain(|(index, event)| event.observable || used[*index]);
    events.sort_by_key(|(_, event)| !event.observable);
    for (index, event) in events {
        numbers[index] = EventId::new(model.events.push(&event.name));
        let symbols = &mut model.view.symbols;
        let symbol = event.observable.then(|| symbols.push(&event.name));
        model.view.shown.push(symbol.map(SymbolId::new));
    }
    numbers
}

struct Writer<'w, 'b> {
    events: Vec<EventId>,
    /// The names of the user's states and blocks.
    users: FxHashSet<String>,
    limits: &'w mut Limits<'b>,
}

impl Writer<'_, '_> {
    /// There is no automaton without a state.
    fn automaton(&mut self, system: &Des) -> Built<Option<Automaton>> {
        let mut automaton = Automaton {
            initial: sorted(system.initial.iter().copied()),
            ..Automaton::default()
        };
        let mut taken = self.users.clone();
        for source in system.ids() {
            let (state, moves) = (&system[source], system.moves_from(source));
            self.limits.tick(moves.len() + 32)?;
            if state.is_new {
                automaton.states.push(&unused_name(&state.name, &mut taken));
            } else {
                automaton.states.push(&state.name);
            }
            automaton
                .transitions
                .extend(moves.iter().map(|step| Transition {
                    source,
                    event: self.events[step.event.index()],
                    target: step.target,
                }));
        }
        automaton.alphabet = sorted(automaton.transitions.iter().map(|step| step.event));
        Ok((!system.states.is_empty()).then_some(automaton))
    }
}

/// Writes the roles of `judged`, the states whose roles matter.
fn select_states(model: &mut Model, system: &Des, judged: Vec<StateId>) {
    let those = |has: fn(Role) -> bool| {
        let states = judged.iter().filter(|&&state| has(system[state].role));
        listed(&states.copied().collect::<Vec<StateId>>())
    };
    // A state with both roles covers itself, so it need not be secret.
    model.secret.states = Some(those(|role| role.secret && !role.nonsecret));
    if judged.iter().any(|&state| system[state].role == NEUTRAL) {
        model.nonsecret.states = Some(those(|role| role.nonsecret));
    }
}

fn pairs_of(system: &Des, selected: &[Pairs]) -> Vec<(StateExpr, StateExpr)> {
    let side = |states: &[StateId], of: usize| match states.len() {
        count @ 2.. if count == of => StateExpr::All,
        _ => listed(states),
    };
    let pairs = selected.iter().map(|pairs| {
        let starts = side(&pairs.starts, system.initial.len());
        (starts, side(&pairs.ends, system.states.len()))
    });
    pairs.collect()
}

fn listed(states: &[StateId]) -> StateExpr {
    let one = |&state: &StateId| StateExpr::In(0, state);
    match states {
        [] => StateExpr::None,
        [only] => one(only),
        _ => StateExpr::Or(states.iter().map(one).collect()),
    }
}
