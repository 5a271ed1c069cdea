//! Semantic tokens, in the protocol's encoding.

use tower_lsp::lsp_types::{Position, Range, SemanticToken, SemanticTokens, SemanticTokensLegend};

use super::snapshot::Snapshot;
use crate::ide::{self, Kind};
use crate::syntax::Span;

const TYPES: [(Kind, &str); 12] = [
    (Kind::State, "variable"),
    (Kind::Event, "event"),
    (Kind::Mask, "enumMember"),
    (Kind::Automaton, "namespace"),
    (Kind::Language, "class"),
    (Kind::Intruder, "parameter"),
    (Kind::Keyword, "keyword"),
    (Kind::Number, "number"),
    (Kind::Path, "string"),
    (Kind::Comment, "comment"),
    (Kind::Variable, "property"),
    (Kind::Constant, "macro"),
];

/// Each of our own two comes with a standard one, which a theme that knows nothing of us can style.
const MODIFIERS: [&str; 5] = [
    "declaration",
    "secret",
    "readonly",
    "unobservable",
    "abstract",
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name.into()).into(),
        token_modifiers: MODIFIERS.map(Into::into).into(),
    }
}

/// Of a range, or of the whole document.
pub(super) fn tokens(snapshot: &Snapshot, range: Option<Range>) -> SemanticTokens {
    let whole = Span::new(0, snapshot.compilation().sources.root().text.len());
    let span = range.map_or(whole, |range| snapshot.span(range));
    let mut previous = Position::default();
    let encode = |token: ide::Highlight| {
        let Range { start, end } = snapshot.range(token.span);
        let before = std::mem::replace(&mut previous, start);
        let (secret, silent) = (token.secret, token.unobservable);
        let flags: [bool; MODIFIERS.len()] = [token.declares, secret, secret, silent, silent];
        let bits = flags.iter().enumerate();
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: match start.line == before.line {
                true => start.character - before.character,
                false => start.character,
            },
            length: end.character - start.character,
            token_type: TYPES.iter().take_while(|it| it.0 != token.kind).count() as u32,
            token_modifiers_bitset: bits.map(|(bit, &set)| u32::from(set) << bit).sum(),
        }
    };
    let highlights = ide::highlights(snapshot.compilation(), span);
    SemanticTokens {
        result_id: None,
        data: highlights.into_iter().map(encode).collect(),
    }
}
