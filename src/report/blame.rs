//! A witness's run: in words, and as places in the source.

use super::words::{self, counted};
use crate::automata::Transition;
use crate::compile::{Compilation, Label, Location, SecretKind, TransitionPlace};
use crate::model::{Check, Model, Notion, Roles, Run, Verdict, Witness};

/// One automaton's part in the run's `step`-th event, counted from 0.
struct Part {
    step: usize,
    automaton: usize,
    place: TransitionPlace,
}

/// The transitions behind some steps, by step and then by automaton.
fn parts(compilation: &Compilation, run: &Run, steps: &[usize]) -> Vec<Part> {
    let mut parts = Vec::new();
    for (automaton, definition) in compilation.model.automata.iter().enumerate() {
        let shares = |&step: &usize| definition.alphabet.binary_search(&run.events[step]).is_ok();
        let own: Vec<usize> = steps.iter().copied().filter(shares).collect();
        if own.is_empty() {
            continue;
        }
        let transition = |&step: &usize| Transition {
            source: run.state(step)[automaton],
            event: run.events[step],
            target: run.state(step + 1)[automaton],
        };
        let wanted: Vec<Transition> = own.iter().map(transition).collect();
        let places = compilation.transition_places(automaton, &wanted);
        parts.extend(own.into_iter().zip(places).filter_map(|(step, place)| {
            place.map(|place| Part {
                step,
                automaton,
                place,
            })
        }));
    }
    parts.sort_by_key(|part| (part.step, part.automaton));
    parts
}

/// The transitions of a run in their order, one for each automaton that takes part. Of a run
/// longer than `most` steps, only the ends and the step into the secret.
pub(crate) fn run_places(compilation: &Compilation, witness: &Witness, most: usize) -> Vec<Label> {
    let (model, run) = (&compilation.model, &witness.run);
    let length = run.events.len();
    let mut steps: Vec<usize> = (0..length.min(most / 2)).collect();
    steps.extend(witness.secret_step.checked_sub(1));
    steps.extend(length.saturating_sub(most - most / 2)..length);
    steps.sort_unstable();
    steps.dedup();
    let label = |part: Part| {
        let automaton = &model.automata[part.automaton];
        let [source, target] = [part.step, part.step + 1]
            .map(|at| words::name(&automaton.states[run.state(at)[part.automaton].index()]));
        let event = words::name(&model.events[run.events[part.step].index()]);
        let owner = match model.automata.len() {
            1 => String::new(),
            _ => format!(" in `{}`", words::name(&automaton.name)),
        };
        let number = part.step + 1;
        Label {
            location: part.place.event,
            message: format!("event {number} of the run: `{source} -{event}-> {target}`{owner}"),
        }
    };
    let parts = parts(compilation, run, &steps);
    parts.into_iter().map(label).collect()
}

/// For a leak of the model's `index`-th check: what makes the run secret, and the event that gives
/// it away.
pub(crate) fn blamed(compilation: &Compilation, index: usize, verdict: &Verdict) -> Vec<Label> {
    let Verdict::Leak(witness) = verdict else {
        return Vec::new();
    };
    let check = &compilation.model.checks[index];
    let (model, run) = (&compilation.model, &witness.run);
    let state = |step: usize| words::state_name(model, run.state(step));
    let mut labels = Vec::new();
    let mut blame = |location: Option<Location>, message: String| {
        labels.extend(location.map(|location| Label { location, message }));
    };
    let entry = entry_into_secret(model, check, witness);
    match (check.notion, entry.checked_sub(1)) {
        (Notion::Lbo, _) => blame(
            only_secret(compilation, SecretKind::Language),
            "the run spells a string of this language".into(),
        ),
        (Notion::Ifo, _) => blame(
            only_secret(compilation, SecretKind::Pairs),
            format!(
                "the run goes from `{}` to `{}`, a secret pair",
                state(0),
                state(run.events.len())
            ),
        ),
        (_, None) => {
            let named_initial = || match (&compilation.map.automata[..], run.state(0)) {
                ([only], [start]) => only.initial.iter().find(|place| place.0 == *start),
                _ => None,
            };
            let place = named_initial().map(|place| place.1);
            blame(
                place.or_else(|| only_secret(compilation, SecretKind::States)),
                format!("the run starts in the secret state `{}`", state(0)),
            );
        }
        (_, Some(step)) => {
            let message = format!("the run enters the secret state `{}`", state(entry));
            let target = |place: TransitionPlace| place.target;
            labels.extend(label_step(compilation, run, step, target, message));
        }
    }
    let view = model.view_of(check.intruder);
    let last_seen = run.events.iter().rposition(|&at| view.symbol(at).is_some());
    if let (Some(step), Some(&symbol)) = (last_seen, witness.observation.last()) {
        let who = words::intruder(model, check.intruder);
        let seen = words::symbol_name(view, symbol);
        let masked = view.symbols[symbol.index()] != model.events[run.events[step].index()];
        let this = if masked { "this as " } else { "" };
        let message = match witness.shortest {
            true => format!("{who} sees {this}`{seen}`, which gives the secret away"),
            false => format!("last, {who} sees {this}`{seen}`"),
        };
        let event = |place: TransitionPlace| place.event;
        let last = label_step(compilation, run, step, event, message);
        // Where one step does both, the other automata take part once.
        labels.retain(|label| last.iter().all(|other| other.message != label.message));
        labels.extend(last);
    }
    labels
}

/// Where the run enters the stretch of secret states that holds the one given away.
fn entry_into_secret(model: &Model, check: &Check, witness: &Witness) -> usize {
    let roles = Roles::new(model, check.secret);
    let is_open = |&step: &usize| !roles.of(witness.run.state(step)).secret;
    (0..witness.secret_step)
        .rfind(is_open)
        .map_or(0, |step| step + 1)
}

/// The `secret` statement of a kind, unless there are several.
fn only_secret(compilation: &Compilation, kind: SecretKind) -> Option<Location> {
    let secrets = compilation.map.secrets.iter();
    let mut secrets = secrets.filter(|place| place.secret && place.kind == kind);
    let first = secrets.next()?;
    secrets.next().is_none().then_some(first.statement)
}

/// The first automaton that takes part gets the message, and the others say that they do too.
fn label_step(
    compilation: &Compilation,
    run: &Run,
    step: usize,
    point: impl Fn(TransitionPlace) -> Location,
    message: String,
) -> Vec<Label> {
    const MOST_PARTS: usize = 12;
    let model = &compilation.model;
    let parts = parts(compilation, run, &[step]);
    let mut message = Some(match parts.len() {
        ..=MOST_PARTS => message,
        count => format!("{message} ({count} automata take part)"),
    });
    let label = |part: Part| Label {
        location: point(part.place),
        message: message.take().unwrap_or_else(|| {
            let automaton = words::name(&model.automata[part.automaton].name);
            let event = words::name(&model.events[run.events[step].index()]);
            format!("`{automaton}` takes part in the same `{event}`")
        }),
    };
    parts.into_iter().take(MOST_PARTS).map(label).collect()
}

/// `hall`, `-door-> vault`, …: pieces between which a line may break. Events that the intruder
/// does not see stand in parentheses.
pub(super) fn run_in_words(model: &Model, check: &Check, witness: &Witness) -> Vec<String> {
    let (run, view) = (&witness.run, model.view_of(check.intruder));
    let (mut pieces, mut next) = (Vec::new(), 0);
    for at in words::highlights(run.events.len(), witness.secret_step) {
        let left_out = at - std::mem::replace(&mut next, at + 1);
        if left_out > 0 {
            pieces.push(format!("… {} …", counted(left_out, "more event")));
        }
        let event = at.checked_sub(1).map(|step| {
            let event = run.events[step];
            let name = &model.events[event.index()];
            match view.symbol(event) {
                None => format!("({})", words::name(name)),
                Some(symbol) if view.symbols[symbol.index()] == *name => words::name(name),
                Some(symbol) => {
                    let mask = words::symbol_name(view, symbol);
                    format!("{} as {mask}", words::name(name))
                }
            }
        });
        let state = words::state_name(model, run.state(at));
        pieces.extend(match event {
            _ if model.automata.is_empty() => event,
            Some(event) => Some(format!("-{event}-> {state}")),
            None => Some(state),
        });
    }
    pieces
}
