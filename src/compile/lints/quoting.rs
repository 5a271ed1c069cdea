//! Errors that come of a name written without the quotes that it needs, such as `1,2` or `back room`.

use crate::compile::context::Context;
use crate::compile::{Diagnostic, Location};
use crate::model::Model;
use crate::syntax::{Hint, Span, TextEdit, TokenKind, lex, quote, write_name};

const MOST_ERRORS: usize = 10;
const MOST_NAMES: usize = 200_000;
const LONGEST_LINE: usize = 1000;

/// Puts one error with the quoted name in place of those that its pieces got.
pub(in crate::compile) fn explain(context: &mut Context, model: &Model) {
    let (sources, errors) = (context.sources, context.faults.errors_mut());
    if errors.is_empty() {
        return;
    }
    let states = model.automata.iter().flat_map(|it| it.states.iter());
    let names = model
        .events
        .iter()
        .chain(model.automata.iter().map(|it| &*it.name))
        .chain(states);
    let odd: Vec<&str> = names
        .take(MOST_NAMES)
        .filter(|it| write_name(it) != *it && lex(it).nth(1).is_some())
        .collect();
    for error in errors.iter_mut().take(MOST_ERRORS) {
        let (Location { file, span }, source) = (error.location, &sources[error.location.file]);
        let line = source.line_span(source.line(span.start));
        let is_on_a_name = [
            "syntax",
            "unknown-state",
            "unknown-automaton",
            "undeclared-event",
            "not-observed",
        ]
        .contains(&error.code);
        if !is_on_a_name || !sources.is_own(file) || line.range().len() > LONGEST_LINE {
            continue;
        }
        let text = line.of(&source.text);
        let tokens: Vec<Span> = lex(text)
            .filter(|it| it.kind != TokenKind::Comment)
            .map(|it| it.span)
            .collect();
        let found = odd
            .iter()
            .flat_map(|name| text.match_indices(name))
            .map(|(at, name)| Span::new(at, at + name.len()));
        let is_whole = |name: &Span| {
            tokens.iter().any(|it| it.start == name.start)
                && tokens.iter().any(|it| it.end == name.end)
        };
        let found = found.filter(is_whole).map(|it| Span {
            start: line.start + it.start,
            end: line.start + it.end,
        });
        if let Some(whole) = found
            .filter(|it| it.start < span.end && span.start < it.end)
            .max_by_key(|it| it.end - it.start)
        {
            let quoted = quote(whole.of(&source.text));
            let hint = Hint::new(format!("write `{quoted}`")).with_fix(
                format!("Change to `{quoted}`"),
                TextEdit::new(whole, &quoted),
            );
            *error = Diagnostic::error(
                error.code,
                file.at(whole),
                "a name with spaces or signs in it is written in double quotes",
            )
            .with_hint(hint);
        }
    }
    errors.dedup_by(|next, kept| (next.location, &next.message) == (kept.location, &kept.message));
}
