//! A remedy as edits to the source.

use super::{Answer, Found};
use crate::api::{Error, Options};
use crate::automata::Budget;
use crate::compile::{self, Compilation, SourceKind};
use crate::formats::blocks_text;
use crate::model::{Model, Verdict};
use crate::report::{Standing, text, words};
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{Keyword, Span, TextEdit, line_end_of};

impl Found {
    /// The edits to the root file, in order.
    pub(crate) fn edits(
        &self,
        compilation: &Compilation,
        budget: &Budget,
    ) -> Result<Vec<TextEdit>, Error> {
        match &self.answer {
            Answer::Hiding(repair, options) => {
                let events = repair.sets.first().map_or(&[][..], Vec::as_slice);
                compile::hide_events_from(compilation, events, options.from.map(Some))
                    .map_err(Error::Refused)
            }
            Answer::Supervisor(Ok(supervisor)) => {
                add_automata(compilation, &supervisor.supervised, budget)
            }
            Answer::Supervisor(Err(_)) => Ok(Vec::new()),
            Answer::Insertion(..) => Err(Error::Refused(
                "a device stands outside the model, so there is nothing to edit".into(),
            )),
        }
    }

    /// Checks the edited model. It is refused unless the repaired checks hold, and else the result
    /// says which others do not give what they expect.
    pub(crate) fn recheck(
        &self,
        before: &Compilation,
        after: &Compilation,
        budget: impl Fn() -> Budget,
    ) -> Result<Vec<String>, Error> {
        if after.has_errors() || after.model.checks.len() != before.model.checks.len() {
            let way_out = match self.answer {
                Answer::Supervisor(_) => "; `-o FILE.des` writes the supervised model",
                Answer::Hiding(..) | Answer::Insertion(..) => "",
            };
            return Err(Error::Refused(format!(
                "the edited text would have errors{way_out}"
            )));
        }
        let (checker, mut notes) = (Options::default().checker(&after.model), Vec::new());
        for (index, check) in after.model.checks.iter().enumerate() {
            let place = text::file_and_line(&after.sources, after.map.checks[index].statement);
            let verdict = checker.check(check, &budget())?.verdict;
            let concern = match (Standing::of(check, &verdict), verdict) {
                (_, Verdict::Leak(_)) if self.checks.contains(&index) => {
                    return Err(Error::Refused(format!(
                        "the check at {place} would still leak"
                    )));
                }
                (_, Verdict::Unknown { limit, .. }) if self.checks.contains(&index) => {
                    let help = text::limit_help(limit);
                    return Err(Error::Refused(format!(
                        "a limit ended the check at {place}; {help}"
                    )));
                }
                (Standing::MissingLeak, _) => {
                    "expects a leak that is gone; remove its `expect leak`"
                }
                (Standing::Leak, _) => "was not to be repaired, and leaks",
                _ => continue,
            };
            notes.push(format!("the check at {place} {concern}"));
        }
        notes.dedup();
        Ok(notes)
    }
}

/// Appends the automata that `supervised` has more than the file's model.
fn add_automata(
    compilation: &Compilation,
    supervised: &Model,
    budget: &Budget,
) -> Result<Vec<TextEdit>, Error> {
    let (root, own) = (compilation.sources.root(), &compilation.model.automata);
    if root.kind == SourceKind::Foreign {
        let path = words::path(&root.path);
        return Err(Error::Refused(format!(
            "`{path}` is another tool's file; `-o FILE.des` writes the supervised model"
        )));
    }
    let (text, line_end) = (&root.text, line_end_of(&root.text));
    let blocks = blocks_text(supervised, &supervised.automata[own.len()..], budget)?;
    let is_at_top_level = own.iter().any(|it| it.name.is_empty());
    let enclosed = is_at_top_level
        .then(|| enclose_system(text, &root.tree.statements))
        .flatten();
    let reaches_the_end = enclosed
        .as_ref()
        .is_some_and(|edit| edit.span.end as usize == text.len());
    let gap = if reaches_the_end || text.ends_with(['\n', '\r']) {
        "\n"
    } else {
        "\n\n"
    };
    let added = format!("{gap}// It forbids what would give the secret away.\n{blocks}")
        .replace('\n', line_end);
    let addition = TextEdit {
        span: Span::new(text.len(), text.len()),
        text: added,
    };
    Ok(enclosed.into_iter().chain([addition]).collect())
}

/// Puts the automaton at top level into a block. Other statements among its lines go after it.
fn enclose_system(text: &str, statements: &[Statement]) -> Option<TextEdit> {
    // An `if` and its `else` move as one.
    let wholes = statements.chunk_by(|_, next| next.kind.keyword() == Some(Keyword::Else));
    let wholes = wholes.map(|whole| {
        (
            whole[0].span.to(whole[whole.len() - 1].span),
            whole.iter().any(is_of_system),
        )
    });
    let statements: Vec<(Span, bool)> = wholes.collect();
    let first = statements.iter().position(|it| it.1)?;
    let last = statements.iter().rposition(|it| it.1)?;
    let line_end = line_end_of(text);
    let before = &text[..statements[first].0.start as usize];
    let start = before.trim_end_matches([' ', '\t']).len();
    let (mut inside, mut outside, mut at) = (String::new(), String::new(), before.len());
    for &(span, is_of_system) in &statements[first..=last] {
        // A statement takes along the comments above it, and the one on its line.
        let rest = &text[span.end as usize..];
        let after = rest.trim_start_matches([' ', '\t', ';']);
        let comment = after
            .starts_with("//")
            .then(|| after.find(['\n', '\r']).unwrap_or(after.len()));
        let after = &after[comment.unwrap_or(0)..];
        let end = text.len() - after.len();
        let piece = text[at..end].trim_end_matches([' ', '\t', ';']);
        let lines = piece.split(line_end).map(str::trim_end);
        for line in lines {
            match is_of_system {
                true => inside.extend([if line.is_empty() { "" } else { "  " }, line, line_end]),
                false => outside.extend([line, line_end]),
            }
        }
        at = text.len() - after.strip_prefix(line_end).unwrap_or(after).len();
    }
    let head = if start == 0 || text[..start].ends_with(['\n', '\r']) {
        ""
    } else {
        line_end
    };
    let block = format!("{head}automaton system {{{line_end}{inside}}}{line_end}{outside}");
    Some(TextEdit {
        span: Span::new(start, at),
        text: block,
    })
}

fn is_of_system(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::Steps(_) | StatementKind::Transition { .. } | StatementKind::States(..) => {
            true
        }
        StatementKind::Block(block) => {
            block.keyword.is_control() && block.body.iter().any(is_of_system)
        }
        kind => kind.keyword() == Some(Keyword::Alphabet),
    }
}
