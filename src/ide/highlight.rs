//! Semantic highlighting: what a grammar cannot know, and enough else for an editor without one.

use super::secrecy::Secrets;
use crate::compile::{Compilation, FileId, Symbol};
use crate::syntax::{Keyword, Span, TokenKind, lex_from};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    State,
    Event,
    Mask,
    Automaton,
    Language,
    Intruder,
    Variable,
    Constant,
    Keyword,
    Number,
    Path,
    Comment,
}

impl Kind {
    pub(super) fn of(symbol: Symbol) -> Self {
        match symbol {
            Symbol::State(..) | Symbol::LanguageState(..) => Self::State,
            Symbol::Event(_) => Self::Event,
            Symbol::Mask(..) => Self::Mask,
            Symbol::Automaton(_) => Self::Automaton,
            Symbol::Language(_) => Self::Language,
            Symbol::Intruder(_) => Self::Intruder,
            Symbol::Variable(_) => Self::Variable,
            Symbol::Constant(_) => Self::Constant,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Highlight {
    pub(crate) span: Span,
    pub(crate) kind: Kind,
    pub(crate) declares: bool,
    /// A state that is secret whatever the other automata do.
    pub(crate) secret: bool,
    /// An event that the intruder of the top level does not see.
    pub(crate) unobservable: bool,
}

/// The words of the language that start no statement.
const INNER_WORDS: [&str; 28] = [
    "all", "none", "marked", "not", "and", "or", "pairs", "eps", "any", "as", "from", "by",
    "expect", "leak", "opaque", "strong", "max", "cso", "iso", "ifo", "lbo", "kso", "inso", "of",
    "in", "do", "min", "abs",
];

/// The tokens of the root file from the line where `range` starts to its end, in order.
pub(crate) fn highlights(compilation: &Compilation, range: Span) -> Vec<Highlight> {
    let (model, root) = (&compilation.model, compilation.sources.root());
    let secrets = Secrets::new(model);
    let start = root.line_span(root.line(range.start)).start;
    let (mut highlights, mut previous) = (Vec::new(), "");
    for token in lex_from(&root.text, start as usize) {
        let (span, text) = (token.span, token.span.of(&root.text));
        if span.start >= range.end {
            break;
        }
        let meant = match compilation.map.occurrences_at(FileId::ROOT, span.start) {
            all @ [first, ..] if token.kind.is_name() && first.location.span == span => all,
            _ => &[],
        };
        let named = meant.first().map(|found| Kind::of(found.symbol));
        let kind = named.or_else(|| match token.kind {
            TokenKind::Comment => Some(Kind::Comment),
            TokenKind::Quoted if matches!(previous, "import" | "from") => Some(Kind::Path),
            TokenKind::Word if is_keyword(text) => Some(Kind::Keyword),
            TokenKind::Word if text.bytes().all(|it| it.is_ascii_digit()) => Some(Kind::Number),
            _ => None,
        });
        // In a loop or with a range, a name stands for many, and is marked only if all of them are.
        let all_are = |test: &dyn Fn(Symbol) -> bool| {
            !meant.is_empty() && meant.iter().all(|found| test(found.symbol))
        };
        highlights.extend(kind.map(|kind| Highlight {
            span,
            kind,
            declares: meant.iter().any(|found| found.declares),
            secret: all_are(&|symbol| {
                matches!(symbol, Symbol::State(part, state) if secrets.always_secret(part, state))
            }),
            unobservable: all_are(&|symbol| {
                matches!(symbol, Symbol::Event(event) if model.view.symbol(event).is_none())
            }),
        }));
        previous = text;
    }
    highlights
}

fn is_keyword(word: &str) -> bool {
    let mut inner = INNER_WORDS.iter();
    Keyword::from_word(word).is_some() || inner.any(|known| known.eq_ignore_ascii_case(word))
}
