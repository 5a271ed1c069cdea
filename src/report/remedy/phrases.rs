//! What the answers of all remedies say alike.

use serde::Serialize;

use crate::automata::{SymbolId, View};
use crate::compile::Compilation;
use crate::model::{Limit, Model};
use crate::report::notion::{limit_word, statement};
use crate::report::text::{self, file_and_line, limit_help};
use crate::report::{Palette, words, write_json};

pub(super) fn entry(key: &str, sentence: &str, palette: Palette) -> String {
    text::entry(key, text::words(sentence), palette)
}

/// `both checks hold`.
pub(super) fn holding(model: &Model, checks: &[usize]) -> String {
    match checks {
        &[only] => format!("`check {}` holds", statement(model, &model.checks[only])),
        [_, _] => "both checks hold".into(),
        several => format!("all {} checks hold", several.len()),
    }
}

/// `` `check cso` at office.des:12``.
pub(super) fn check_and_place(compilation: &Compilation, index: usize) -> String {
    let (model, location) = (&compilation.model, compilation.map.checks[index].statement);
    let place = file_and_line(&compilation.sources, location);
    format!(
        "`check {}` at {place}",
        statement(model, &model.checks[index])
    )
}

/// ``after `door badge` ``.
pub(super) fn moment(view: &View, observation: &[SymbolId]) -> String {
    match observation {
        [] => "at the start".into(),
        _ => format!("after `{}`", words::observation(view, observation)),
    }
}

/// `doubt` follows "ended the search".
pub(crate) fn gave_up(limit: Limit, doubt: &str, palette: Palette) -> String {
    let (unknown, word) = (palette.warning("unknown"), limit_word(limit));
    format!("{unknown}: the {word} limit ended the search {doubt}\n")
        + &entry("help", limit_help(limit), palette)
}

pub(super) fn json_line(value: &impl Serialize) -> String {
    let mut line = Vec::new();
    // Plain data, written to memory.
    let _ = write_json(&mut line, value);
    String::from_utf8_lossy(&line).into_owned() + "\n"
}

/// The JSON where there is no remedy, or where a limit ended the search for one.
pub(crate) fn json_without(key: &str, limit: Option<Limit>) -> String {
    let limit = limit.map(|limit| ("limit", Some(limit_word(limit))));
    json_line(&std::collections::BTreeMap::from_iter(
        [(key, None)].into_iter().chain(limit),
    ))
}
