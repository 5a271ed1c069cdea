//! The shape of the root file: its symbols, and what can be folded.

use super::cursor::name_of;
use super::highlight::Kind;
use crate::compile::{Compilation, FileId, Occurrence, Source};
use crate::report::words;
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{Span, TokenKind, lex};

#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) name: String,
    /// [`Kind::Keyword`] for a `check` or an `observe`.
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// The part of `span` to put the cursor on.
    pub(crate) focus: Span,
    pub(crate) children: Vec<Item>,
}

/// Editors grow slow on longer outlines. Blocks and checks are never left out.
const MOST_NAMES: usize = 5000;

/// In the order of the text. Only names that `wanted` accepts are listed.
pub(crate) fn outline(compilation: &Compilation, wanted: impl Fn(&str) -> bool) -> Vec<Item> {
    let (model, root) = (&compilation.model, compilation.sources.root());
    let item = |name: String, kind: Kind, span: Span, focus: Span| Item {
        name,
        kind,
        span,
        focus,
        children: Vec::new(),
    };
    let mut items = Vec::new();
    let mut room = MOST_NAMES;
    let all = compilation.map.occurrences.iter();
    let mut declared = all
        .filter(|found| found.declares && found.location.file == FileId::ROOT)
        .filter(|found| wanted(name_of(model, found.symbol)))
        .peekable();
    for statement in &root.tree.statements {
        let block_name = match &statement.kind {
            StatementKind::Block(block) => block.name().map(|name| name.stem),
            _ => None,
        };
        let (mut block, mut inside) = (None, Vec::new());
        let is_inside = |found: &&Occurrence| found.location.span.end <= statement.span.end;
        while let Some(found) = declared.next_if(is_inside) {
            let (span, kind) = (found.location.span, Kind::of(found.symbol));
            let name = || words::name(name_of(model, found.symbol));
            if block_name == Some(span) {
                block = Some(item(name(), kind, statement.span, span));
            } else if room > 0 {
                room -= 1;
                inside.push(item(name(), kind, span, span));
            }
        }
        match (block, &statement.kind) {
            (Some(block), _) => items.push(Item {
                children: inside,
                ..block
            }),
            (None, StatementKind::Check(_) | StatementKind::Observe { .. }) => {
                let first_line = statement.span.of(&root.text).lines().next();
                let name = words::printable(first_line.unwrap_or_default()).into_owned();
                if wanted(&name) {
                    items.push(item(name, Kind::Keyword, statement.span, statement.span));
                }
            }
            (None, _) => items.extend(inside),
        }
    }
    items
}

/// Lines count from 1. The first stays in view, and the rest up to `last` are hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fold {
    pub(crate) first: usize,
    pub(crate) last: usize,
    pub(crate) is_comment: bool,
}

/// Blocks, lists that span lines, and runs of transitions or of comments on neighbouring lines.
pub(crate) fn folds(compilation: &Compilation) -> Vec<Fold> {
    let root = compilation.sources.root();
    let mut folds = Vec::new();
    fold_statements(root, &root.tree.statements, &mut folds);
    let (mut comments, mut previous) = (Vec::new(), TokenKind::Newline);
    for token in lex(&root.text) {
        if (previous, token.kind) == (TokenKind::Newline, TokenKind::Comment) {
            extend_run(&mut comments, lines(root, token.span, true));
        }
        previous = token.kind;
    }
    folds.extend(comments);
    folds.retain(|fold| fold.first < fold.last);
    folds.sort_unstable();
    folds
}

fn fold_statements(source: &Source, statements: &[Statement], folds: &mut Vec<Fold>) {
    let mut runs = Vec::new();
    for statement in statements {
        let fold = lines(source, statement.span, false);
        match &statement.kind {
            StatementKind::Steps(range) => {
                for step in &source.tree.steps[range.clone()] {
                    extend_run(&mut runs, lines(source, step.names()[0], false));
                }
            }
            StatementKind::Transition { .. } => extend_run(&mut runs, fold),
            StatementKind::Block(block) => {
                let closed = statement.span.of(&source.text).ends_with('}');
                let last = fold.last - usize::from(closed);
                folds.push(Fold { last, ..fold });
                fold_statements(source, &block.body, folds);
            }
            _ => folds.push(fold),
        }
    }
    folds.extend(runs);
}

fn lines(source: &Source, span: Span, is_comment: bool) -> Fold {
    Fold {
        first: source.line(span.start),
        last: source.line(span.end),
        is_comment,
    }
}

fn extend_run(runs: &mut Vec<Fold>, next: Fold) {
    match runs.last_mut() {
        Some(run) if next.first <= run.last + 1 => run.last = next.last,
        _ => runs.push(next),
    }
}
