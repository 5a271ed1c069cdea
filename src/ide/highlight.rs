//! Semantic highlighting: what a grammar cannot know, and enough else for an editor without one.

use super::secrecy::Secrets;
use crate::compile::{Compilation, FileId, Symbol};
use crate::syntax::{Keyword, Span, TokenKind, lex_from};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
const INNER_WORDS: [&str; 23] = [
    "all", "none", "marked", "not", "and", "or", "pairs", "eps", "any", "as", "from", "by",
    "expect", "leak", "opaque", "strong", "max", "cso", "iso", "ifo", "lbo", "kso", "inso",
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
        let found = (token.kind.is_name())
            .then(|| compilation.map.occurrence_at(FileId::ROOT, span.start))
            .flatten()
            .filter(|found| found.location.span == span);
        let symbol = found.map(|found| found.symbol);
        let kind = symbol.map(Kind::of).or_else(|| match token.kind {
            TokenKind::Comment => Some(Kind::Comment),
            TokenKind::Quoted if matches!(previous, "import" | "from") => Some(Kind::Path),
            TokenKind::Word if is_keyword(text) => Some(Kind::Keyword),
            TokenKind::Word if previous.eq_ignore_ascii_case("kso") => Some(Kind::Number),
            _ => None,
        });
        highlights.extend(kind.map(|kind| Highlight {
            span,
            kind,
            declares: found.is_some_and(|found| found.declares),
            secret: matches!(symbol, Some(Symbol::State(part, state))
                if secrets.always_secret(part, state)),
            unobservable: matches!(symbol, Some(Symbol::Event(event))
                if model.view.symbol(event).is_none()),
        }));
        previous = text;
    }
    highlights
}

fn is_keyword(word: &str) -> bool {
    let mut inner = INNER_WORDS.iter();
    Keyword::from_word(word).is_some() || inner.any(|known| known.eq_ignore_ascii_case(word))
}
