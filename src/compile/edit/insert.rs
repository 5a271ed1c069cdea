//! Text edits that add to a file.

use crate::compile::expand::Placed;
use crate::compile::{FileId, SourceKind, Sources};
use crate::syntax::{Keyword, Span, TextEdit, line_end_of, write_name};

/// Adds a name to the last of `statements` in `file` that has `keyword`, or to a new statement.
pub(in crate::compile) fn add_to_list(
    sources: &Sources,
    statements: &[Placed],
    file: FileId,
    keyword: Keyword,
    name: &str,
) -> TextEdit {
    let mut own = statements
        .iter()
        .filter(|entry| entry.site.file == file)
        .map(|entry| entry.statement);
    let first = own.clone().next().map_or(0, |first| first.span.start);
    match own.rfind(|statement| statement.kind.keyword() == Some(keyword)) {
        Some(list) => TextEdit::new(Span::at(list.span.end), format!(", {}", write_name(name))),
        None => insert_statement(
            sources,
            file,
            first,
            &format!("{} {}", keyword.word(), write_name(name)),
        ),
    }
}

/// Puts a statement before the one that starts at `offset`, on a line of its own if that one is.
pub(crate) fn insert_statement(
    sources: &Sources,
    file: FileId,
    offset: u32,
    statement: &str,
) -> TextEdit {
    let source = &sources[file];
    let before = source
        .line_span(source.line(offset))
        .to(Span::at(offset))
        .of(&source.text);
    let separator = match before.trim().is_empty() && source.kind != SourceKind::Extra {
        true => [line_end_of(&source.text), before].concat(),
        false => "; ".into(),
    };
    TextEdit::new(Span::at(offset), [statement, &separator].concat())
}
