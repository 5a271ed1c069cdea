//! The shape of the root file: its symbols, and what can be folded.

use std::iter::Peekable;

use rustc_hash::FxHashMap;

use super::cursor::name_of;
use super::highlight::Kind;
use crate::compile::{Compilation, FileId, Occurrence, Source, Symbol};
use crate::report::words;
use crate::syntax::tree::{Block, Statement, StatementKind};
use crate::syntax::{Span, TokenKind, lex};

#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) name: String,
    /// [`Kind::Keyword`] for `check`, `observe`, `for` and `if`.
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// The part of `span` to put the cursor on.
    pub(crate) focus: Span,
    pub(crate) children: Vec<Item>,
}

/// Editors grow slow on longer outlines. Blocks and checks are never left out.
const MOST_NAMES: usize = 5000;

/// In the order of the text, and nested as its blocks are. Only names that `wanted` accepts are listed.
pub(crate) fn outline(compilation: &Compilation, wanted: impl Fn(&str) -> bool) -> Vec<Item> {
    let all = compilation.map.occurrences.iter();
    let declared = all.filter(|found| found.declares && found.location.file == FileId::ROOT);
    let mut outliner = Outliner {
        compilation,
        wanted: &wanted,
        declared: declared.peekable(),
        room: MOST_NAMES,
    };
    outliner.items(&compilation.sources.root().tree.statements)
}

struct Outliner<'a, Declared: Iterator> {
    compilation: &'a Compilation,
    wanted: &'a dyn Fn(&str) -> bool,
    declared: Peekable<Declared>,
    room: usize,
}

impl<'a, Declared: Iterator<Item = &'a Occurrence>> Outliner<'a, Declared> {
    fn text(&self) -> &'a str {
        &self.compilation.sources.root().text
    }

    fn items(&mut self, statements: &[Statement]) -> Vec<Item> {
        let (mut items, mut families) = (Vec::new(), FxHashMap::default());
        for statement in statements {
            match &statement.kind {
                StatementKind::Block(block) => items.extend(self.block(statement.span, block)),
                StatementKind::Check(_) | StatementKind::Observe { .. } => {
                    let item = self.as_written(Kind::Keyword, statement.span, statement.span);
                    items.extend((self.wanted)(&item.name).then_some(item));
                }
                _ => self.add_names(statement.span, &mut items, &mut families),
            }
        }
        items
    }

    /// The block, or what is in it where the block itself is not listed.
    fn block(&mut self, span: Span, block: &Block) -> Vec<Item> {
        let end = block.braces.map_or(span.end, |braces| braces.start);
        let head = Span { end, ..span };
        let named = std::iter::from_fn(|| self.next_in(head)).last();
        let children = self.items(&block.body);
        let item = match (block.name(), named) {
            (Some(name), Some(found)) => self.as_written(Kind::of(found.symbol), span, name.span()),
            _ if block.keyword.is_control() && !children.is_empty() => {
                self.as_written(Kind::Keyword, span, head)
            }
            _ => return children,
        };
        match (self.wanted)(&item.name) {
            true => vec![Item { children, ..item }],
            false => children,
        }
    }

    /// A family is listed once in a block. `families` has the index of each one's item.
    fn add_names(
        &mut self,
        statement: Span,
        items: &mut Vec<Item>,
        families: &mut FxHashMap<(Kind, &'a str), usize>,
    ) {
        while let Some(found) = self.next_in(statement) {
            let (span, kind) = (found.location.span, Kind::of(found.symbol));
            let name = match found.symbol {
                Symbol::Constant(index) => &self.compilation.map.scopes.constants[index].name,
                symbol => name_of(&self.compilation.model, symbol),
            };
            if self.room == 0 || !(self.wanted)(name) {
                continue;
            }
            let (stem, name) = (span.of(self.text()), words::name(name));
            let first = *families.entry((kind, stem)).or_insert(items.len());
            if let Some(item) = items.get_mut(first) {
                if item.name != name {
                    item.name = format!("{stem}[…]");
                }
                continue;
            }
            self.room -= 1;
            items.push(Item {
                name,
                ..self.as_written(kind, span, span)
            });
        }
    }

    fn next_in(&mut self, span: Span) -> Option<&'a Occurrence> {
        (self.declared).next_if(|found| found.location.span.end <= span.end)
    }

    /// Named by the first line of `focus`.
    fn as_written(&self, kind: Kind, span: Span, focus: Span) -> Item {
        let first_line = focus.of(self.text()).lines().next().unwrap_or_default();
        Item {
            name: words::printable(first_line.trim_end()).into_owned(),
            kind,
            span,
            focus,
            children: Vec::new(),
        }
    }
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
