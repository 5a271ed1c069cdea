//! What stands at an offset of the root file. It reads tokens, so a half-typed statement will do.

use crate::automata::{Automaton, EventId, StateId};
use crate::compile::{Compilation, FileId, Symbol};
use crate::model::Model;
use crate::syntax::tree::StatementKind;
use crate::syntax::{Keyword, Span, Token, TokenKind, is_transition, lex_from, read_name, stem_of};

/// The named block that an offset lies in; in a loop, that of the first round. An index is `None`
/// where the block's header is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Top,
    Automaton(Option<usize>),
    Language(Option<usize>),
    Intruder,
}

impl Scope {
    pub(super) fn at(compilation: &Compilation, offset: u32) -> Self {
        let root = compilation.sources.root();
        let mut statements = &root.tree.statements;
        let is_inside = |braces: Span| {
            braces.start < offset && (offset < braces.end || !braces.of(&root.text).ends_with('}'))
        };
        let block = loop {
            let begun = statements.partition_point(|statement| statement.span.start < offset);
            match statements[..begun].last().map(|last| &last.kind) {
                Some(StatementKind::Block(block)) if block.braces.is_some_and(is_inside) => {
                    if !block.keyword.is_control() {
                        break block;
                    }
                    statements = &block.body;
                }
                _ => return Self::Top,
            }
        };
        let named = |name: Span| compilation.map.occurrence_at(FileId::ROOT, name.start);
        let index = match block
            .name()
            .map(|name| name.stem)
            .and_then(named)
            .map(|found| found.symbol)
        {
            Some(Symbol::Automaton(index) | Symbol::Language(index)) => Some(index),
            _ => None,
        };
        match block.keyword {
            Keyword::Automaton => Self::Automaton(index),
            Keyword::Language => Self::Language(index),
            _ => Self::Intruder,
        }
    }

    /// The states that a bare name can mean here.
    pub(super) fn states(self, model: &Model) -> Vec<Symbol> {
        match self {
            Self::Top => (0..model.automata.len())
                .flat_map(|part| Self::Automaton(Some(part)).states(model))
                .collect(),
            Self::Automaton(Some(part)) => state_ids(&model.automata[part])
                .map(|state| Symbol::State(part, state))
                .collect(),
            Self::Language(Some(index)) => state_ids(&model.languages[index])
                .map(|state| Symbol::LanguageState(index, state))
                .collect(),
            _ => Vec::new(),
        }
    }
}

fn state_ids(automaton: &Automaton) -> impl Iterator<Item = StateId> + use<> {
    (0..automaton.states.len()).map(StateId::new)
}

pub(super) fn events(model: &Model) -> Vec<Symbol> {
    let ids = (0..model.events.len()).map(EventId::new);
    ids.map(Symbol::Event).collect()
}

pub(super) fn variables(model: &Model) -> impl Iterator<Item = Symbol> + use<> {
    (0..model.variables.len()).map(Symbol::Variable)
}

/// Empty for a constant, which is no part of the model.
pub(super) fn name_of(model: &Model, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Event(event) => &model.events[event.index()],
        Symbol::Mask(intruder, seen) => &model.view_of(intruder).symbols[seen.index()],
        Symbol::State(part, state) => &model.automata[part].states[state.index()],
        Symbol::LanguageState(index, state) => &model.languages[index].states[state.index()],
        Symbol::Automaton(part) => &model.automata[part].name,
        Symbol::Language(index) => &model.languages[index].name,
        Symbol::Intruder(index) => &model.intruders[index].name,
        Symbol::Variable(index) => &model.variables[index].name,
        Symbol::Constant(_) => "",
    }
}

/// The tokens of the statement around an offset, without comments and line ends.
#[derive(Debug, Default)]
pub(super) struct Surroundings {
    pub(super) before: Vec<Token>,
    /// The name that the offset is in or at the end of.
    pub(super) word: Option<Token>,
    pub(super) after: Vec<Token>,
}

impl Surroundings {
    /// `None` inside a comment.
    pub(super) fn at(compilation: &Compilation, offset: u32) -> Option<Self> {
        let text = &compilation.sources.root().text;
        let (mut found, mut previous) = (Self::default(), TokenKind::Newline);
        for token in lex_from(text, first_line_of_list(compilation, offset)) {
            let (passed, begun) = (token.span.end <= offset, token.span.start < offset);
            let holds_offset = begun && offset <= token.span.end;
            match token.kind {
                TokenKind::Comment if holds_offset => return None,
                TokenKind::Comment => continue,
                TokenKind::Newline if previous == TokenKind::Comma => continue,
                TokenKind::Newline
                | TokenKind::Semicolon
                | TokenKind::OpenBrace
                | TokenKind::CloseBrace => match passed {
                    true => found.before.clear(),
                    false => break,
                },
                TokenKind::Word | TokenKind::Quoted | TokenKind::OpenQuote if holds_offset => {
                    found.word = Some(token);
                }
                _ if begun => found.before.push(token),
                _ => found.after.push(token),
            }
            previous = token.kind;
        }
        Some(found)
    }

    /// Whether the statement is a transition, and the offset is past its first dash.
    pub(super) fn in_transition(&self) -> bool {
        is_transition(&self.before)
    }

    pub(super) fn past_arrow(&self) -> bool {
        self.before
            .iter()
            .any(|token| token.kind == TokenKind::Arrow)
    }
}

/// The start of the offset's line, or of an earlier one where a comma carries a list over.
fn first_line_of_list(compilation: &Compilation, offset: u32) -> usize {
    let root = compilation.sources.root();
    let mut first = root.line(offset);
    for line in (1..first).rev() {
        let tokens = crate::syntax::lex(root.line_span(line).of(&root.text));
        let kinds = tokens.map(|token| token.kind);
        match kinds.filter(|&kind| kind != TokenKind::Comment).last() {
            Some(TokenKind::Comma) => first = line,
            Some(_) => break,
            None => {}
        }
    }
    root.line_span(first).start as usize
}

/// The name that a cursor touches, and what it stands for.
pub(super) fn symbol_at(compilation: &Compilation, offset: u32) -> Option<(Span, Symbol)> {
    match compilation.map.occurrence_at(FileId::ROOT, offset) {
        Some(found) => Some((found.location.span, found.symbol)),
        None if compilation.sources.root().tree.errors.is_empty() => None,
        None => guess(compilation, offset).or_else(|| guess(compilation, offset + 1)),
    }
}

/// The compiler resolves nothing in a broken statement, so there we go by the spelling.
fn guess(compilation: &Compilation, offset: u32) -> Option<(Span, Symbol)> {
    let (model, text) = (&compilation.model, &compilation.sources.root().text);
    let around = Surroundings::at(compilation, offset.min(text.len() as u32))?;
    let span = around.word?.span;
    let states = Scope::at(compilation, offset).states(model);
    let keyword = around.before.first().map(|first| first.span.of(text));
    let candidates = match keyword.and_then(Keyword::from_word) {
        _ if around.in_transition() && !around.past_arrow() => events(model),
        _ if around.in_transition() => states,
        Some(Keyword::States | Keyword::Initial | Keyword::Marked) | None => states,
        Some(Keyword::Secret | Keyword::Nonsecret) => [states, events(model)].concat(),
        Some(_) => events(model),
    };
    let name = read_name(span.of(text));
    let mut constants = compilation.map.scopes.known_at(FileId::ROOT.at(span));
    let constant = constants
        .find(|it| it.1.name == name)
        .map(|it| Symbol::Constant(it.0));
    let mut others = candidates.into_iter().chain(variables(model));
    let is_named =
        |&it: &Symbol| [name_of(model, it), stem_of(name_of(model, it))].contains(&&*name);
    Some((span, constant.or_else(|| others.find(is_named))?))
}
