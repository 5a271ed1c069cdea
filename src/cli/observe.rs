//! `desc observe`.

use super::input::ModelFile;
use super::limits::{Limits, give_up};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status};
use crate::automata::{EventId, SymbolId};
use crate::model::Model;
use crate::report::{Impossibility, Observed, Timeline, text, words};
use crate::syntax::{normalize, read_name};

const LIST_WIDTH: usize = 80;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// What the intruder sees, in order
    #[arg(value_name = "EVENT")]
    events: Vec<String>,
    /// Observe as one of the model's named intruders
    #[arg(long, value_name = "INTRUDER")]
    by: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(args: Args) -> Outcome {
    args.output.refuse_among([&*args.model.file])?;
    let budget = args.limits.budget();
    let compilation = args.model.load(&budget)?.compilation;
    let model = &compilation.model;
    let intruder = args.by.map(|name| intruder(model, &name)).transpose()?;
    let mut observation = Vec::new();
    for argument in &args.events {
        observation.extend(symbols(model, intruder, argument)?);
    }
    let observe = || {
        let mut timeline = Timeline::whole(model, intruder, &observation, &budget)?;
        let observed = Observed::in_full(&mut timeline, intruder, &budget)?;
        Ok((observed, Impossibility::along(&mut timeline, &budget)))
    };
    let (observed, impossibility) = Progress::new()
        .during(|| "following the observation".into(), observe)
        .unwrap_or_else(|interrupt| give_up(interrupt));
    let palette = args.output.palette();
    (args.output).write(text::observed(&observed, palette))?;
    let Some(Impossibility { message, hint, .. }) = impossibility else {
        return Ok(Status::Success);
    };
    output::error(format_args!("{message}\n{}", hint.unwrap_or_default()));
    Ok(Status::Unexpected)
}

fn intruder(model: &Model, name: &str) -> Result<usize, Failure> {
    let names = || model.intruders.iter().map(|intruder| &*intruder.name);
    names()
        .position(|known| known == normalize(name))
        .ok_or_else(|| {
            let known = match model.intruders.len() {
                0 => "none".into(),
                _ => words::list(names().map(words::name), LIST_WIDTH),
            };
            let name = words::name(name);
            Failure(format!(
                "there is no intruder `{name}`; the model names {known}"
            ))
        })
}

/// An argument is one name, or else several, as copied from a report or an `observe` statement.
fn symbols(
    model: &Model,
    intruder: Option<usize>,
    argument: &str,
) -> Result<Vec<SymbolId>, Failure> {
    let view = model.view_of(intruder);
    let find = |name: &str| view.symbols.position(name).map(SymbolId::new);
    if let Some(symbol) = find(&normalize(argument)).or_else(|| find(&read_name(argument))) {
        return Ok(vec![symbol]);
    }
    let names = argument.split([' ', ',']).filter(|name| !name.is_empty());
    let symbol = |name: &str| {
        let name = read_name(name);
        find(&name).ok_or_else(|| unseen(model, intruder, &name))
    };
    names.map(symbol).collect()
}

fn unseen(model: &Model, intruder: Option<usize>, name: &str) -> Failure {
    let (view, who) = (model.view_of(intruder), words::intruder(model, intruder));
    let shown = model.events.position(name).map(EventId::new);
    let name = words::name(name);
    Failure(match shown.map(|event| view.symbol(event)) {
        Some(Some(mask)) => {
            let mask = words::symbol_name(view, mask);
            format!("{who} sees `{name}` as `{mask}`; write that")
        }
        Some(None) => format!("{who} does not see `{name}`; leave it out"),
        None if view.symbols.is_empty() => format!("there is no event `{name}`"),
        None => {
            let seen = words::list(view.symbols.iter().map(words::name), LIST_WIDTH);
            format!("there is no event `{name}`; {who} sees {seen}")
        }
    })
}
