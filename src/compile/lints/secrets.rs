//! Pairs that start in no initial state, and what is both secret and non-secret.

use rustc_hash::FxHashSet;

use super::sets::{Meeting, example, initial_states, meet};
use super::survey::briefly;
use crate::automata::{EventId, Interrupt, Meter, Nfa};
use crate::compile::context::Context;
use crate::compile::unit::{Content, SecretStatement};
use crate::compile::{Diagnostic, Location};
use crate::model::{Model, Predicate, Regex, StateExpr, pattern};
use crate::syntax::{Hint, write_name};

/// For one question.
const MOST_WORK: usize = 1 << 20;

pub(in crate::compile) fn check(
    context: &mut Context,
    statements: &[SecretStatement],
    model: &Model,
) -> Result<(), Interrupt> {
    // A name that did not resolve stands for no state, which would be blamed here again.
    if context.faults.error_count() > 0 {
        return Ok(());
    }
    let size = model
        .automata
        .iter()
        .map(|it| 1 + it.states.len() / 64)
        .sum();
    let initial = std::cell::LazyCell::new(|| initial_states(model));
    for statement in statements {
        let Content::Pairs(pairs) = &statement.content else {
            continue;
        };
        for (location, first, _) in pairs {
            let holds_one = match first {
                StateExpr::In(part, state) => {
                    model.automata[*part].initial.binary_search(state).is_ok()
                }
                _ => {
                    context.meter.tick(size)?;
                    meet(model, &[&model.predicate(first), &initial], &mut {
                        MOST_WORK
                    }) != Meeting::Empty
                }
            };
            if !holds_one {
                context.site.round = statement.round;
                context.error(|| not_initial(*location));
            }
        }
    }
    let mut work = 4 * MOST_WORK;
    for cover in statements.iter().filter(|statement| !statement.secret) {
        // What an imported file says of its own secrets is its own affair.
        let secrets = statements
            .iter()
            .filter(|it| it.secret && (cover.import.is_none() || it.import != cover.import));
        let contents: Vec<&Content> = secrets.map(|statement| &statement.content).collect();
        work = work.saturating_sub(size + statements.len());
        let location = cover.import.unwrap_or(cover.location);
        if work > 0
            && !context.blamed.contains(&location)
            && let Some((what, noun)) =
                overlap(context, model, &cover.content, &contents, &mut work)
        {
            let (mut message, mut advice) = (
                format!("{what} is both secret and non-secret"),
                format!("such a {noun} is its own cover, so it can never be revealed"),
            );
            if cover.import.is_some() {
                message = format!("this file's `nonsecret` covers a secret: {message}");
                advice += "; an imported `nonsecret` speaks of the whole system";
            }
            let mut warning = context.in_round(
                cover.round,
                Diagnostic::warning("secret-and-nonsecret", location, message),
            );
            if cover.import.is_some() {
                warning = warning.with_label(cover.location, "it is non-secret here");
            }
            context.blamed.insert(location);
            context
                .faults
                .warning(|| warning.with_hint(Hint::new(advice)));
        }
    }
    Ok(())
}

fn not_initial(location: Location) -> Diagnostic {
    let hint = Hint::new("a pair is `(initial, final)`: where a run starts, and where it ends");
    Diagnostic::error(
        "pair-not-initial",
        location,
        "the first side of this pair holds no initial state",
    )
    .with_hint(hint)
}

/// Something that `cover` and one of `secrets` share, and what kind of thing it is.
fn overlap(
    context: &Context,
    model: &Model,
    cover: &Content,
    secrets: &[&Content],
    work: &mut usize,
) -> Option<(String, &'static str)> {
    let (mut states, mut pairs, mut strings) = (model.own_secrets.clone(), Vec::new(), Vec::new());
    for secret in secrets
        .iter()
        .filter(|it| std::mem::discriminant(**it) == std::mem::discriminant(cover))
    {
        match secret {
            Content::States(terms) => states.extend_from_slice(terms),
            Content::Pairs(listed) => pairs.extend(listed),
            Content::Language(regex) => strings.push(regex.clone()),
        }
    }
    *work = work.saturating_sub(states.len() + pairs.len());
    let size: usize = model
        .automata
        .iter()
        .map(|it| 16 + it.states.len() / 64)
        .sum();
    let mut shared = |sets: [&StateExpr; 2], within: &Predicate| {
        *work = work.checked_sub(size)?;
        match (sets, within) {
            ([StateExpr::In(a, p), StateExpr::In(b, q)], _) if a == b && p != q => None,
            _ => match meet(
                model,
                &[&model.predicate(sets[0]), &model.predicate(sets[1]), within],
                work,
            ) {
                Meeting::Found(sets) => Some(example(model, &sets)),
                Meeting::Empty | Meeting::GaveUp => None,
            },
        }
    };
    let anywhere = Predicate::All(Vec::new());
    match cover {
        Content::States(terms) => Some((
            shared(
                [&StateExpr::Or(states), &StateExpr::Or(terms.clone())],
                &anywhere,
            )?,
            "state",
        )),
        Content::Pairs(listed) => {
            let initial = initial_states(model);
            let both = listed
                .iter()
                .flat_map(|cover| pairs.iter().map(move |secret| (cover, secret)));
            both.take(MOST_WORK / 16).find_map(|(cover, secret)| {
                let last = shared([&cover.2, &secret.2], &anywhere)?;
                Some((
                    format!(
                        "the pair of {} and {last}",
                        shared([&cover.1, &secret.1], &initial)?
                    ),
                    "pair",
                ))
            })
        }
        Content::Language(_) if strings.is_empty() => None,
        Content::Language(regex) => {
            *work = work.saturating_sub(MOST_WORK / 2);
            let string = briefly(model, context.meter.budget(), |meter| {
                shared_string(model, [regex, &Regex::Choice(strings)], meter)
            })??;
            let words: Vec<_> = string
                .iter()
                .take(12)
                .map(|event| write_name(&model.events[event.index()]))
                .collect();
            let what = match string.len() {
                0 => "the empty string".into(),
                length => format!(
                    "the string `{}{}`",
                    words.join(" "),
                    if length > words.len() { " …" } else { "" }
                ),
            };
            Some((what, "string"))
        }
    }
}

/// A shortest string of the system that both expressions match.
fn shared_string(
    model: &Model,
    regexes: [&Regex; 2],
    meter: &mut Meter,
) -> Result<Option<Vec<EventId>>, Interrupt> {
    let patterns: [Nfa; 2] = [
        pattern::compile(regexes[0], model, meter)?,
        pattern::compile(regexes[1], model, meter)?,
    ];
    let (mut product, mut seen) = (model.product(), FxHashSet::default());
    let starts = patterns
        .each_ref()
        .map(|it| pattern::closed(it, it.initial.iter().copied()));
    let initial = product.initial(meter)?.into_iter();
    let mut pending: std::collections::VecDeque<_> = initial
        .map(|state| (state, starts.clone(), Vec::new()))
        .collect();
    while let Some((state, sets, string)) = pending.pop_front() {
        if patterns
            .iter()
            .zip(&sets)
            .all(|(it, set)| set.iter().any(|&at| it.accepts_in(at)))
        {
            return Ok(Some(string));
        }
        for step in product.moves(state, meter)? {
            meter.tick(8 * (1 + sets[0].len() + sets[1].len()) + string.len())?;
            let next = [0, 1].map(|at| pattern::after(&patterns[at], &sets[at], step.event));
            if next.iter().all(|set| !set.is_empty()) && seen.insert((step.target, next.clone())) {
                pending.push_back((step.target, next, [&string[..], &[step.event]].concat()));
            }
        }
    }
    Ok(None)
}
