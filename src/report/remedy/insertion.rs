//! The table of a device that inserts false symbols.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::phrases::{entry, holding, json_line};
use crate::automata::{SymbolId, View};
use crate::model::Model;
use crate::remedy::insertion::{Defeat, Device, InsertionOptions};
use crate::remedy::{Machine, Reaction};
use crate::report::{Palette, words};

/// Of a longer table, only rows that insert are shown.
const MOST_ROWS: usize = 24;

pub(crate) fn text(model: &Model, checks: &[usize], device: &Device, palette: Palette) -> String {
    let view = model.view_of(model.checks[checks[0]].intruder);
    let Some(leak) = &device.leak else {
        return palette.success("nothing to insert") + "\n";
    };
    let size = words::counted(device.machine.0.len(), "state");
    let mut text = format!(
        "{} false events, by a device of {size} that starts in 0\n\n",
        palette.success("insert")
    );
    text += &table(view, &device.machine, palette);
    let output = device.output(leak);
    let shown = words::highlights(
        output.len().saturating_sub(1),
        output
            .iter()
            .take_while(|it| it.1)
            .count()
            .min(output.len().saturating_sub(1)),
    );
    let mut pieces = Vec::new();
    for (at, &(symbol, is_real)) in output.iter().enumerate() {
        let name = words::symbol_name(view, symbol);
        match (shown.contains(&at), is_real) {
            (true, true) => pieces.push(name),
            (true, false) => pieces.push(format!("+{name}")),
            (false, _) => pieces.extend(shown.contains(&(at - 1)).then(|| "…".to_owned())),
        }
    }
    text += &entry(
        "before",
        &format!("`{}` leaks", words::observation(view, leak)),
        palette,
    );
    text += &entry(
        "after",
        &format!(
            "it is shown as `{}`, where + marks what is false",
            pieces.join(" ")
        ),
        palette,
    );
    text + &entry(
        "then",
        &format!(
            "{}, for an intruder who does not know of the device",
            holding(model, checks)
        ),
        palette,
    )
}

fn table(view: &View, machine: &Machine, palette: Palette) -> String {
    let count = machine.reactions().count();
    let shown = machine
        .reactions()
        .filter(|(_, it)| count <= MOST_ROWS || !it.inserts.is_empty());
    let cells = |(state, it): (usize, &Reaction)| {
        let (sees, to) = (words::symbol_name(view, it.sees), it.to.unwrap_or(state));
        [
            state.to_string(),
            sees,
            words::observation(view, &it.inserts),
            to.to_string(),
        ]
    };
    let headings = ["state", "sees", "inserts before it", "next"].map(String::from);
    let rows: Vec<[String; 4]> = [headings]
        .into_iter()
        .chain(shown.take(MOST_ROWS).map(cells))
        .collect();
    let widths = [0, 1, 2, 3].map(|column| {
        rows.iter()
            .map(|row| row[column].width())
            .max()
            .unwrap_or(0)
    });
    let mut text = String::new();
    for (at, row) in rows.iter().enumerate() {
        let padded = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 3 - cell.width()));
        let line = padded.collect::<String>().trim_end().to_owned();
        text += &format!("  {}\n", if at == 0 { palette.bold(line) } else { line });
    }
    if count >= rows.len() {
        let more = words::counted(count + 1 - rows.len(), "more row");
        text += &format!(
            "  {}\n",
            palette.dim(format!("… {more}, which `--format json` lists"))
        );
    }
    text + "\n"
}

pub(crate) fn hopeless(
    view: &View,
    options: &InsertionOptions,
    defeat: &Defeat,
    palette: Palette,
) -> String {
    let heading = palette.error("no insertion");
    let Some((&last, _)) = defeat.real.split_last() else {
        return format!(
            "{heading}: the secret is known at the start, before anything can be inserted\n"
        );
    };
    let (real, last) = (
        words::observation(view, &defeat.real),
        words::symbol_name(view, last),
    );
    let past = match defeat.shown[..] {
        [] => "at the start".to_owned(),
        _ => format!(
            "once a device has shown `{}` for the symbols before it",
            words::observation(view, &defeat.shown)
        ),
    };
    let cause = format!("no insertion makes `{last}` both possible and safe {past}");
    let mut text =
        format!("{heading}: every device fails, on `{real}` or on another observation\n");
    if defeat.shown.is_empty() {
        text = format!("{heading}: every device fails on `{real}`\n");
    }
    text += &entry("cause", &cause, palette);
    if options.symbols.is_some() || options.most.is_some() {
        text += &entry(
            "help",
            "a device without the limits of `--insert` and `--most` may do",
            palette,
        );
    }
    text
}

#[derive(Serialize)]
struct Move<'v> {
    from: usize,
    sees: &'v str,
    inserts: Vec<&'v str>,
    to: Option<usize>,
}

#[derive(Serialize)]
struct Moves<'v> {
    initial: usize,
    moves: Vec<Move<'v>>,
}

pub(crate) fn json(view: &View, machine: &Machine) -> String {
    let name = |symbol: &SymbolId| &view.symbols[symbol.index()];
    let moves = machine.reactions().map(|(from, it)| Move {
        from,
        sees: name(&it.sees),
        inserts: it.inserts.iter().map(name).collect(),
        to: it.to,
    });
    let machine = Moves {
        initial: 0,
        moves: moves.collect(),
    };
    json_line(&std::collections::BTreeMap::from([("machine", machine)]))
}
