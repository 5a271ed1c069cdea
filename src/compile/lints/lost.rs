//! Steps that a guard allows and a variable's range forbids. A lost step can hide a leak.

use rustc_hash::{FxHashMap, FxHashSet};

use super::outgoing::Outgoing;
use super::survey::{briefly, survey};
use crate::automata::{
    Assignment, Automaton, Clause, EventId, Interrupt, Meter, StateExpr, StateId, Term, Variable,
};
use crate::compile::context::Context;
use crate::compile::unit::variables_of;
use crate::compile::{Diagnostic, SourceMap};
use crate::model::Model;
use crate::syntax::{Hint, show_name, write_name};

/// Values of variables that are tried, for one clause and for all.
const MOST_TRIES: (usize, usize) = (4096, 200_000);
/// Of a longer range, only the ends are tried.
const SHORT_RANGE: i64 = 64;

/// A variable, and the value nearest to its range that it is given.
type Loss = (usize, i64);

struct Suspect<'m> {
    part: usize,
    transition: usize,
    clause: &'m Clause,
    loss: Loss,
    is_confirmed: bool,
}

/// Values that lose a step are looked for first, and then a run that has them. The warning stands
/// unless the search shows that there is none.
pub(in crate::compile) fn check(context: &mut Context, model: &Model, map: &SourceMap) {
    let (mut suspects, mut tries) = (Vec::new(), MOST_TRIES.1);
    let mut tried = FxHashMap::<&Clause, Option<Loss>>::default();
    for (part, automaton) in model.automata.iter().enumerate() {
        for (transition, clause) in automaton
            .clauses
            .iter()
            .filter(|it| !it.1.assignments.is_empty())
        {
            if tries > 0 {
                let loss = *tried
                    .entry(clause)
                    .or_insert_with(|| some_loss(model, clause, &mut tries));
                suspects.extend(loss.map(|loss| Suspect {
                    part,
                    transition: *transition,
                    clause,
                    loss,
                    is_confirmed: false,
                }));
            }
        }
    }
    if suspects.is_empty() {
        return;
    }
    let is_complete = survey(model, context.meter.budget(), |tuple, _, meter| {
        let value = |it: usize| model.variables[it].value(tuple[model.automata.len() + it]);
        for suspect in suspects.iter_mut().filter(|it| !it.is_confirmed) {
            meter.tick(1)?;
            let transition = model.automata[suspect.part].transitions[suspect.transition];
            if transition.source == tuple[suspect.part]
                && let Some(loss) = loss_in(model, suspect.clause, &value, Some(tuple))
            {
                meter.tick(model.automata.iter().map(|it| it.transitions.len()).sum())?;
                let mut automata = model.automata.iter().zip(tuple);
                if automata.all(|(automaton, &state)| {
                    allows(model, automaton, state, transition.event, &value, tuple)
                }) {
                    (suspect.loss, suspect.is_confirmed) = (loss, true);
                }
            }
        }
        Ok(suspects.iter().all(|it| it.is_confirmed))
    });
    suspects.retain(|suspect| suspect.is_confirmed || !is_complete);
    briefly(model, context.meter.budget(), |meter| {
        suspects.retain(|it| it.is_confirmed || is_lost_alone(model, it, meter) != Ok(false));
        Ok(())
    });
    for same in suspects.chunk_by(|a, b| a.part == b.part) {
        let mut same = same.iter().peekable();
        for (transition, place) in map.automata[same.peek().map_or(0, |it| it.part)]
            .transitions(context.sources)
            .enumerate()
        {
            if let Some(suspect) = same.next_if(|it| it.transition == transition)
                && let Some(location) = place.clause.filter(|it| context.sources.is_own(it.file))
                && context.blamed.insert(location)
            {
                let (
                    Variable {
                        name, low, high, ..
                    },
                    value,
                ) = (&model.variables[suspect.loss.0], suspect.loss.1);
                let message = format!(
                    "this step is lost when it would give {} the value {value}, outside {low}..{high}",
                    show_name(name)
                );
                let guard = match value < *low {
                    true => format!("{} > {low}", write_name(name)),
                    false => format!("{} < {high}", write_name(name)),
                };
                let hint = format!(
                    "a lost step can hide a leak: widen the range, hold the value in it with `min` or `max`, or say that the step stops with a guard such as `if {guard}`"
                );
                let doubt = "the system is too large to tell at once whether a run gets there; if none does, that guard changes nothing";
                let warning = Diagnostic::warning("lost-step", location, message)
                    .with_hint(Hint::new(hint))
                    .with_hint((!suspect.is_confirmed).then(|| Hint::new(doubt)));
                let warning = context.in_round(place.round, warning);
                context.faults.warning(|| warning);
            }
        }
    }
}

/// Follows only the suspect's automaton and variable, while all else may be anything.
fn is_lost_alone(model: &Model, suspect: &Suspect, meter: &mut Meter) -> Result<bool, Interrupt> {
    let (automaton, index) = (&model.automata[suspect.part], suspect.loss.0);
    let is_own = |it: &&Assignment| it.variable == index;
    for (part, other) in model.automata.iter().enumerate() {
        meter.tick(1 + other.clauses.len())?;
        let mut assignments = other.clauses.iter().flat_map(|it| &it.1.assignments);
        if part != suspect.part && assignments.any(|it| is_own(&it)) {
            return Ok(true);
        }
    }
    let variable = &model.variables[index];
    let outgoing = Outgoing::new(&automaton.transitions, automaton.states.len());
    let mut pending = Vec::from_iter(
        automaton
            .initial
            .iter()
            .flat_map(|&state| variable.initial.iter().map(move |it| (state, it.clone()))),
    );
    let mut seen = FxHashSet::default();
    while let Some((state, values)) = pending.pop() {
        for value in values {
            meter.tick(1 + outgoing.of(state.index()).len())?;
            if !seen.insert((state, value)) {
                continue;
            }
            let known = |term: &Term| {
                term.variables()
                    .iter()
                    .all(|&it| it == index)
                    .then(|| term.value(&|_| value))
            };
            for at in outgoing.of(state.index()).iter().map(|&at| at as usize) {
                let clause = automaton.clause(at);
                if clause.is_some_and(|it| holds(model, &it.guard, &known, None) == Some(false)) {
                    continue;
                }
                let (low, high) = match clause.and_then(|it| it.assignments.iter().find(is_own)) {
                    None => (value, value),
                    Some(it) => (
                        known(&it.low).unwrap_or(i64::MIN),
                        known(&it.high).unwrap_or(i64::MAX),
                    ),
                };
                if at == suspect.transition && (low < variable.low || high > variable.high) {
                    return Ok(true);
                }
                pending.push((
                    automaton.transitions[at].target,
                    low.max(variable.low)..=high.min(variable.high),
                ));
            }
        }
    }
    Ok(false)
}

fn allows(
    model: &Model,
    automaton: &Automaton,
    state: StateId,
    event: EventId,
    value: &impl Fn(usize) -> i64,
    tuple: &[StateId],
) -> bool {
    let is_open = |at: usize| {
        automaton.clause(at).is_none_or(|it| {
            holds(
                model,
                &it.guard,
                &|term| Some(term.value(value)),
                Some(tuple),
            ) == Some(true)
        })
    };
    let mut transitions = automaton.transitions.iter().enumerate();
    automaton.alphabet.binary_search(&event).is_err()
        || transitions.any(|(at, it)| (it.source, it.event) == (state, event) && is_open(at))
}

/// Tries values of the variables that a clause reads.
fn some_loss(model: &Model, clause: &Clause, tries: &mut usize) -> Option<Loss> {
    let is_safe = |it: &Assignment| {
        let (variable, bounds) = (&model.variables[it.variable], |term: &Term| {
            term.bounds(&model.variables)
        });
        bounds(&it.low).is_some_and(|low| *low.end() <= variable.high)
            && bounds(&it.high).is_some_and(|high| *high.start() >= variable.low)
    };
    *tries -= 1;
    if clause.assignments.iter().all(is_safe) {
        return None;
    }
    let mut read = variables_of(clause);
    read.sort_unstable();
    read.dedup();
    let choices = read.iter().map(|&it| match model.variables[it] {
        Variable { low, high, .. } if high - low < SHORT_RANGE => {
            [high].into_iter().chain(low..high).collect()
        }
        Variable { low, high, .. } => vec![high, low, high - 1, low + 1],
    });
    let choices: Vec<Vec<i64>> = choices.collect();
    let count = choices
        .iter()
        .map(Vec::len)
        .fold(1, usize::saturating_mul)
        .min(MOST_TRIES.0)
        .min(*tries);
    (0..count).find_map(|mut choice| {
        *tries -= 1;
        let values = choices.iter().map(|values| {
            let value = values[choice % values.len()];
            choice /= values.len();
            value
        });
        let values: Vec<i64> = values.collect();
        loss_in(
            model,
            clause,
            &|it| values[read.partition_point(|&other| other < it)],
            None,
        )
    })
}

fn loss_in(
    model: &Model,
    clause: &Clause,
    value: &impl Fn(usize) -> i64,
    tuple: Option<&[StateId]>,
) -> Option<Loss> {
    let loss = clause.assignments.iter().find_map(|it| {
        let (variable, low, high) = (
            &model.variables[it.variable],
            it.low.value(value),
            it.high.value(value),
        );
        let outside = (low > variable.high)
            .then_some(low)
            .or((high < variable.low).then_some(high));
        Some((it.variable, outside.filter(|_| low <= high)?))
    });
    loss.filter(|_| {
        holds(model, &clause.guard, &|term| Some(term.value(value)), tuple) != Some(false)
    })
}

/// `None` where that depends on a value that is not known, or on states that no `tuple` gives.
fn holds(
    model: &Model,
    guard: &StateExpr,
    value: &impl Fn(&Term) -> Option<i64>,
    tuple: Option<&[StateId]>,
) -> Option<bool> {
    match guard {
        StateExpr::All => Some(true),
        StateExpr::None => Some(false),
        StateExpr::In(part, state) => Some(tuple?[*part] == *state),
        StateExpr::Marked(_) => Some(model.predicate(guard).holds(tuple?)),
        StateExpr::Compare(comparison, sides) => {
            Some(comparison.holds(value(&sides[0])?, value(&sides[1])?))
        }
        StateExpr::Not(inner) => holds(model, inner, value, tuple).map(|holds| !holds),
        StateExpr::And(terms) | StateExpr::Or(terms) => {
            let decisive = Some(matches!(guard, StateExpr::Or(_)));
            let each = terms.iter().map(|term| holds(model, term, value, tuple));
            each.fold(decisive.map(|it| !it), |so_far, it| {
                if so_far == decisive || it == decisive {
                    decisive
                } else {
                    so_far.and(it)
                }
            })
        }
    }
}
