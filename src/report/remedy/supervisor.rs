//! What a supervisor forbids, and when.

use super::phrases::{check_and_place, entry, holding, json_line, moment};
use crate::automata::{StateId, SymbolId};
use crate::compile::Compilation;
use crate::model::Model;
use crate::remedy::supervisor::{Ban, Harm, Supervisor, Unavoidable};
use crate::report::{Palette, words};

const MOST_LINES: usize = 8;
/// For an observation and its states on one line, or for the states on a line of their own.
const WIDTH: usize = 70;

pub(crate) fn text(
    model: &Model,
    checks: &[usize],
    is_nonblocking: bool,
    supervisor: &Supervisor,
    palette: Palette,
) -> String {
    let view = model.view_of(model.checks[checks[0]].intruder);
    if supervisor.ban_count == 0 {
        return palette.success("nothing to forbid") + "\n";
    }
    let forbid = |symbols: &[SymbolId]| {
        let names = symbols
            .iter()
            .map(|&symbol| words::symbol_name(view, symbol));
        format!(
            "{} {}",
            palette.success("forbid"),
            words::series(names, "and")
        )
    };
    let mut text = String::new();
    if !supervisor.always.is_empty() {
        text += &format!("{} always\n", forbid(&supervisor.always));
    }
    let is_sometimes = |symbol: &SymbolId| !supervisor.always.contains(symbol);
    let bans = supervisor
        .bans
        .iter()
        .filter(|ban| ban.symbols.iter().any(is_sometimes));
    for Ban {
        symbols,
        after,
        states,
    } in bans.clone().take(MOST_LINES)
    {
        let symbols: Vec<SymbolId> = symbols.iter().copied().filter(is_sometimes).collect();
        let (when, states) = (moment(view, after), some_states(model, states));
        let gap = if when.len() + states.len() > WIDTH {
            "\n       "
        } else {
            " "
        };
        text += &format!("{} {when},{gap}in {states}\n", forbid(&symbols));
    }
    if bans.count() > MOST_LINES || supervisor.ban_count > supervisor.bans.len() {
        text += "and more; `-o FILE.des` writes the whole supervised model\n";
    } else if supervisor.recurring.iter().any(is_sometimes) {
        text += "and likewise after other observations; `-o FILE.svg` draws the supervisor\n";
    }
    let reach = if is_nonblocking {
        ", a marked state stays within reach"
    } else {
        ""
    };
    text += &entry(
        "then",
        &format!(
            "{}{reach}, and no supervisor allows more",
            holding(model, checks)
        ),
        palette,
    );
    if let Some((after, tuple)) = &supervisor.deadlock {
        let (after, state) = (moment(view, after), words::state_name(model, tuple));
        let cure = if is_nonblocking {
            ""
        } else {
            "; `--nonblocking` allows that only in a marked state"
        };
        let warning = format!(
            "it brings a deadlock: {after} the system may be in `{state}`, where all that it could do is forbidden{cure}"
        );
        text += &entry("warning", &warning, palette);
    }
    text + &entry(
        "size",
        &format!(
            "one automaton of {}",
            words::counted(supervisor.machine.0.len(), "state")
        ),
        palette,
    )
}

fn some_states(model: &Model, tuples: &[Vec<StateId>]) -> String {
    let mut room = WIDTH;
    let names = tuples.iter().map(|tuple| words::state_name(model, tuple));
    let names = names.take_while(|name| {
        let fits = room == WIDTH || name.len() <= room;
        room = room.saturating_sub(name.len() + 4);
        fits
    });
    let names: Vec<String> = names.collect();
    match tuples.len() - names.len() {
        0 => words::series(names, "or"),
        more => format!("`{}` or {more} more", names.join("`, `")),
    }
}

pub(crate) fn hopeless(
    compilation: &Compilation,
    checks: &[usize],
    why: &Unavoidable,
    palette: Palette,
) -> String {
    let model = &compilation.model;
    let view = model.view_of(model.checks[checks[0]].intruder);
    let when = moment(view, &why.observation);
    let harm = match &why.harm {
        Harm::Leak(check) => format!("{} leaks {when}", check_and_place(compilation, *check)),
        Harm::Blocking(tuple) => {
            let state = words::state_name(model, tuple);
            format!(
                "{when} the system may be in `{state}`, and no safe run leads from there to a marked state"
            )
        }
    };
    let cause = match why.observation[..] {
        [] => "nothing has been seen by then, and a supervisor forbids only what is seen",
        _ => {
            "an `uncontrollable` event can show each symbol of that observation, so none can be forbidden"
        }
    };
    let mut text =
        format!("{}: {harm}\n", palette.error("no supervisor")) + &entry("cause", cause, palette);
    if matches!(why.harm, Harm::Blocking(_))
        && model.automata.iter().any(|part| part.marked.is_empty())
    {
        text += &entry(
            "help",
            "no state is marked; `marked` names those in which the system may stop",
            palette,
        );
    }
    text
}

/// `des` is the supervised model.
pub(crate) fn json(des: &str) -> String {
    json_line(&serde_json::json!({ "model": des }))
}
