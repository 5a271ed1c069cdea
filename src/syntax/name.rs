//! Reading a name from its token, and writing any name so that it reads back.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Words that mean something in some place where a name could stand too.
const MEANINGFUL_WORDS: [&str; 11] = [
    "all", "none", "marked", "not", "and", "or", "pairs", "language", "eps", "any", "as",
];

/// Characters of a name that a message shows.
const SHOWN_CHARACTERS: usize = 60;

#[inline]
pub(super) fn starts_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && is_combining_mark(c))
}

#[inline]
pub(super) fn continues_word(c: char) -> bool {
    starts_word(c) || c == '\''
}

fn is_word(name: &str) -> bool {
    name.starts_with(starts_word) && name.chars().all(continues_word)
}

/// The form in which names are compared: NFC.
#[inline]
pub(crate) fn normalize(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(name.nfc().collect())
    }
}

/// The text of a quoted token, or `None` if JSON would not read it.
pub(crate) fn unquote(token: &str) -> Option<Cow<'_, str>> {
    let inner = token.strip_prefix('"')?.strip_suffix('"')?;
    if inner.contains('\\') {
        serde_json::from_str(token).ok().map(Cow::Owned)
    } else {
        Some(Cow::Borrowed(inner))
    }
}

/// The name that a word or a quoted token stands for.
#[inline]
pub(crate) fn read_name(token: &str) -> Cow<'_, str> {
    match unquote(token) {
        None => normalize(token),
        Some(Cow::Borrowed(name)) => normalize(name),
        Some(Cow::Owned(name)) => Cow::Owned(normalize(&name).into_owned()),
    }
}

/// The stem and the indices of a name such as `cell[1,2]`, if it is spelt as an index spells it.
pub(crate) fn split_indexed(name: &str) -> Option<(&str, Vec<i64>)> {
    let (stem, indices) = name.strip_suffix(']')?.rsplit_once('[')?;
    let read = |index: &str| {
        index
            .parse()
            .ok()
            .filter(|it: &i64| it.to_string() == index)
    };
    Some((stem, indices.split(',').map(read).collect::<Option<_>>()?))
}

/// A name without its index.
pub(crate) fn stem_of(name: &str) -> &str {
    split_indexed(name).map_or(name, |(stem, _)| stem)
}

/// The word of a name that needs no quotes. The least number has no literal.
fn bare_stem(name: &str) -> Option<&str> {
    let indexed = split_indexed(name).filter(|(_, indices)| !indices.contains(&i64::MIN));
    Some(indexed.map_or(name, |(stem, _)| stem)).filter(|stem| is_word(stem))
}

/// A name as it can be written in every place: quoted only if some place needs it.
pub(crate) fn write_name(name: &str) -> Cow<'_, str> {
    if bare_stem(name).is_some_and(|stem| !MEANINGFUL_WORDS.contains(&stem)) {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(quote(name))
    }
}

/// Quotes as JSON does, and escapes all that could disturb a terminal or an editor.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            _ if is_invisible(c) => drop(write!(quoted, "\\u{:04x}", u32::from(c))),
            _ => quoted.push(c),
        }
    }
    quoted.push('"');
    quoted
}

pub(super) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// A name for a message: in backticks, quoted unless it is a word, and shortened if long.
pub(crate) fn show_name(name: &str) -> String {
    let (kept, more) = match name.char_indices().nth(SHOWN_CHARACTERS) {
        Some((cut, _)) => (&name[..cut], "…"),
        None => (name, ""),
    };
    if bare_stem(name).is_some() {
        format!("`{kept}{more}`")
    } else {
        format!("`{}{more}`", quote(kept))
    }
}

/// A path for a message, in backticks.
pub(crate) fn show_path(path: &std::path::Path) -> String {
    let quoted = quote(
        &path
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/"),
    );
    format!("`{}`", &quoted[1..quoted.len() - 1])
}
