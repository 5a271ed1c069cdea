//! What people type from habit, and its right spelling. The rules mend a broken statement one
//! after another, and the result is offered only once the grammar reads it.

mod draft;
mod numbers;
mod words;

use super::name::is_invisible;
use super::{Hint, TextEdit, Token, apply_edits, grammar};
use draft::Draft;

/// A longer statement is mended without being repeated in the hint.
const LONGEST_SHOWN: usize = 72;

pub(super) struct Respelling {
    /// `None` where the plain error says it better.
    pub(super) reason: Option<&'static str>,
    pub(super) hint: Hint,
}

type Rule = fn(&Draft) -> Vec<TextEdit>;

/// Each with the reason that the error gives, where the plain error does not say it better.
#[rustfmt::skip]
const RULES: [(Rule, Option<&str>); 22] = [
    (words::typography, Some("typographic quotes, dashes and arrows are not part of the language")),
    (words::stray_characters, None),
    (numbers::leading_minus, Some("a dash after the first word starts a transition")),
    (numbers::else_if, Some("a further branch starts with `else if`")),
    (words::keyword, None),
    (numbers::bracketed_guard, Some("a guard follows the target, after `if`")),
    (numbers::clause_in_arrow, Some("a guard and assignments follow the target")),
    (numbers::indices, Some("all the indices of a name stand in one pair of brackets")),
    (numbers::clause_words, Some("a guard starts with `if`, and assignments with `do`")),
    (numbers::missing_do, Some("assignments start with `do`")),
    (numbers::declarations, None),
    (numbers::comparisons, Some("the comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`")),
    (numbers::assignments, Some("an assignment is written with `:=`")),
    (words::decoration, Some("a list is written without a colon, `=` or brackets")),
    (words::trailing_comma, Some("this list ends with a comma")),
    (words::transition, Some("a transition is written `source -event-> target`")),
    (words::check, None),
    (words::union, Some("a choice is written with `|`, and `+` repeats what it follows")),
    (words::concatenation, Some("a sequence is written with spaces between its events")),
    (words::connectives, Some("conditions are joined by `not`, `and` and `or`")),
    (words::quotes, Some("a path, or a name with signs in it, is written in double quotes")),
    (words::commas, Some("names in a list are separated by commas")),
];

pub(super) fn respell(text: &str, tokens: &[Token]) -> Option<Respelling> {
    let span = tokens.first()?.span.to(tokens.last()?.span);
    let mut draft = Draft::new(span.of(text).to_owned());
    let mut first_reason = None;
    for (rule, reason) in RULES {
        let edits = rule(&draft);
        if edits.is_empty() {
            continue;
        }
        let reason = *first_reason.get_or_insert(reason);
        draft = Draft::new(apply_edits(&draft.text, &edits).trim().to_owned());
        if grammar::statement(&draft.text, &draft.lexed).is_err() {
            continue;
        }
        let shown = draft.text.len() <= LONGEST_SHOWN && !draft.text.contains(is_invisible);
        let (message, title) = match shown {
            true => (
                format!("write `{}`", draft.text),
                format!("Write `{}`", draft.text),
            ),
            false => (
                "an editor can mend this".into(),
                "Mend the statement".into(),
            ),
        };
        let hint = Hint::new(message).with_fix(title, TextEdit::new(span, draft.text));
        return Some(Respelling { reason, hint });
    }
    None
}
