//! Names, states and observations as people read them: short, and safe to print.
//!
//! What these functions return holds no control character and no backtick, so it can stand in a
//! terminal, and between backticks in Markdown.

use std::borrow::Cow;
use std::path::Path;

use super::slots;
use crate::automata::{StateId, SymbolId, View};
use crate::compile::LoopValues;
use crate::formats::states_text;
use crate::model::{Model, StateExpr};
use crate::syntax::write_name;

/// For a [`list`] that stands in a sentence.
pub(crate) const LIST_WIDTH: usize = 80;
const LONGEST_NAME: usize = 40;
const MOST_SLOTS: usize = 8;
const MOST_SYMBOLS: usize = 12;

/// Characters that move the cursor, break the line or reorder the text around them.
pub(super) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escaped(text: &str, is_unsafe: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&is_unsafe) {
        return inert(text.into());
    }
    let spell = |character: char| match is_unsafe(character) {
        true => format!("\\u{:04x}", u32::from(character)),
        false => character.to_string(),
    };
    inert(text.chars().map(spell).collect())
}

/// GitHub's runner obeys `##[…]` anywhere in a line.
pub(super) fn inert(text: Cow<str>) -> Cow<str> {
    match text.as_bytes().contains(&b'#') {
        true => text.replace("##[", "##\\u005b").into(),
        false => text,
    }
}

/// Any text on one line, with unprintable characters spelt out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    escaped(text, is_unprintable)
}

/// A name as a `.des` file spells it. A long one loses its middle.
pub(crate) fn name(name: &str) -> String {
    let spelt = write_name(name);
    let spelt = escaped(&spelt, |character| {
        is_unprintable(character) || character == '`'
    });
    let length = spelt.chars().count();
    if length <= LONGEST_NAME {
        return spelt.into_owned();
    }
    let kept = LONGEST_NAME / 2 - 1;
    let head: String = spelt.chars().take(kept).collect();
    let tail: String = spelt.chars().skip(length - kept).collect();
    format!("{head}…{tail}")
}

/// An automaton or a variable. The automaton at the top level of a file has an empty name.
pub(crate) fn slot_name(model: &Model, slot: usize) -> String {
    match slots::name(model, slot) {
        "" => String::new(),
        declared => name(declared),
    }
}

/// `User, payer, … 3 more`.
pub(super) fn slot_list(model: &Model, slots: &[usize]) -> String {
    let name = |&slot: &usize| match slot_name(model, slot) {
        name if name.is_empty() => "its state".into(),
        name => name,
    };
    list(slots.iter().map(name), 50)
}

/// The same as the subject of a sentence.
pub(super) fn subject(model: &Model, slot: usize) -> String {
    match slot_name(model, slot) {
        name if name.is_empty() => "the system".into(),
        name => format!("`{name}`"),
    }
}

/// The state of an automaton, or the value of a variable.
pub(crate) fn slot_value(model: &Model, slot: usize, value: StateId) -> String {
    let Some(index) = slot.checked_sub(model.automata.len()) else {
        return name(&model.automata[slot].states[value.index()]);
    };
    let (variable, value) = (&model.variables[index], model.variables[index].value(value));
    variable
        .labels
        .get(&value)
        .map_or_else(|| value.to_string(), |label| name(label))
}

/// `Oven: hot`, or `tries = 1`.
pub(super) fn slot_with_value(model: &Model, slot: usize, value: StateId) -> String {
    let (name, value) = (slot_name(model, slot), slot_value(model, slot, value));
    match slot < model.automata.len() {
        true if name.is_empty() => value,
        true => format!("{name}: {value}"),
        false => format!("{name} = {value}"),
    }
}

/// A state of the system: `vault`, or `(idle, hot, tries = 1)` with one name for each automaton.
pub(crate) fn state_name(model: &Model, tuple: &[StateId]) -> String {
    state_on(
        model,
        &Vec::from_iter(0..tuple.len().min(MOST_SLOTS + 1)),
        tuple,
    )
}

/// The same of some slots, with one value for each.
pub(crate) fn state_on(model: &Model, slots: &[usize], values: &[StateId]) -> String {
    let names = slots.iter().zip(values).map(|(&slot, &value)| {
        match slot < model.automata.len() || slots.len() == 1 {
            true => slot_value(model, slot, value),
            false => slot_with_value(model, slot, value),
        }
    });
    let mut names: Vec<String> = names.take(MOST_SLOTS).collect();
    if values.len() == 1 {
        return names.concat();
    }
    if values.len() > MOST_SLOTS {
        names.push(format!("… {} more", values.len() - MOST_SLOTS));
    }
    format!("({})", names.join(", "))
}

/// What the places of a tuple stand for, in a system of several automata.
pub(super) fn tuple_legend(model: &Model) -> Option<String> {
    let mut names = Vec::from_iter(
        (0..model.automata.len().min(MOST_SLOTS)).map(|slot| slot_name(model, slot)),
    );
    if model.automata.len() > MOST_SLOTS {
        names.push("…".into());
    }
    (names.len() > 1).then(|| format!("a state is ({})", names.join(", ")))
}

/// A condition as it is written. A long one loses its end.
pub(crate) fn condition(model: &Model, condition: &StateExpr) -> String {
    const LONGEST: usize = 60;
    let text = states_text(model, condition);
    let text = escaped(&text, |character| {
        is_unprintable(character) || character == '`'
    });
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{} …", &text[..text[..end].rfind(' ').unwrap_or(end)]),
        None => text.into_owned(),
    }
}

pub(crate) fn symbol_name(view: &View, symbol: SymbolId) -> String {
    name(&view.symbols[symbol.index()])
}

/// `door badge`. A long one loses its middle; the empty one is empty.
pub(crate) fn observation(view: &View, symbols: &[SymbolId]) -> String {
    let spell = |symbols: &[SymbolId]| {
        let names = symbols.iter().map(|&symbol| symbol_name(view, symbol));
        names.collect::<Vec<String>>().join(" ")
    };
    if symbols.len() <= MOST_SYMBOLS {
        return spell(symbols);
    }
    let kept = MOST_SYMBOLS / 3;
    let (head, tail) = (&symbols[..kept], &symbols[symbols.len() - kept..]);
    let left_out = symbols.len() - 2 * kept;
    format!("{} … {left_out} more … {}", spell(head), spell(tail))
}

/// The items that a list shows however narrow it is.
pub(super) const ALWAYS_SHOWN: usize = 3;

/// `a, b, c, … 12 more`. After the first few, it takes no item once it is `width` bytes long.
pub(crate) fn list(mut items: impl ExactSizeIterator<Item = String>, width: usize) -> String {
    let mut text = items
        .by_ref()
        .take(ALWAYS_SHOWN)
        .collect::<Vec<_>>()
        .join(", ");
    while items.len() > 0 {
        if items.len() > 1 && text.len() >= width {
            return format!("{text}, … {} more", items.len());
        }
        text.extend([", ".into(), items.next().unwrap_or_default()]);
    }
    text
}

/// `` `a`, `b` or `c` ``, with any conjunction.
pub(crate) fn series(names: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() {
        return last;
    }
    format!("{} {conjunction} {last}", names.join(", "))
}

/// `1 step`, `2 steps`.
pub(crate) fn counted<N: std::fmt::Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let plural = if count == N::from(1) { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// ` (i = 2)` for a statement in a loop.
pub(super) fn turn(values: &LoopValues) -> String {
    match values.0.is_empty() {
        true => String::new(),
        false => format!(" ({values})"),
    }
}

/// `the intruder`, or ``intruder `guard` ``.
pub(crate) fn intruder(model: &Model, intruder: Option<usize>) -> String {
    match intruder {
        Some(index) => format!("intruder `{}`", name(&model.intruders[index].name)),
        None => "the intruder".into(),
    }
}

/// A path on one line. It never starts as a command to a CI runner does.
pub(crate) fn path(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_command = text.trim_start().starts_with("::");
    format!("{}{}", if is_command { "./" } else { "" }, printable(&text))
}

/// The positions from 0 to `last` that are worth showing: both ends and the surroundings of `focus`.
pub(crate) fn highlights(last: usize, focus: usize) -> Vec<usize> {
    ends_and_focus(last, focus, 3)
}

/// The same of a leak. A large product's steps take more room, so it has fewer.
pub(crate) fn leak_highlights(model: &Model, last: usize, focus: usize) -> Vec<usize> {
    ends_and_focus(
        last,
        focus,
        if slots::count(model) > MOST_SLOTS {
            1
        } else {
            3
        },
    )
}

fn ends_and_focus(last: usize, focus: usize, reach: usize) -> Vec<usize> {
    if last <= 4 * reach + 2 {
        return (0..=last).collect();
    }
    let around = focus.saturating_sub(1)..=(focus + 1).min(last);
    let mut shown: Vec<usize> = (0..=reach)
        .chain(around)
        .chain(last - reach..=last)
        .collect();
    shown.sort_unstable();
    shown.dedup();
    shown
}
