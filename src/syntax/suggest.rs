//! The name that was meant.

use super::{Keyword, Token, keyword_of};

/// Bounds that keep the search short in a model of any size.
const LONGEST_NAME: usize = 64;
const MOST_CANDIDATES: usize = 200_000;
const MOST_COMPARISONS: usize = 5_000;

/// What other tools and other languages call a statement.
const SYNONYMS: [(&str, Keyword); 25] = [
    ("init", Keyword::Initial),
    ("start", Keyword::Initial),
    ("final", Keyword::Marked),
    ("accepting", Keyword::Marked),
    ("accept", Keyword::Marked),
    ("mark", Keyword::Marked),
    ("visible", Keyword::Observable),
    ("hidden", Keyword::Unobservable),
    ("silent", Keyword::Unobservable),
    ("include", Keyword::Import),
    ("verify", Keyword::Check),
    ("assert", Keyword::Check),
    ("plant", Keyword::Automaton),
    ("generator", Keyword::Automaton),
    ("process", Keyword::Automaton),
    ("observer", Keyword::Intruder),
    ("attacker", Keyword::Intruder),
    ("let", Keyword::Const),
    ("constant", Keyword::Const),
    ("param", Keyword::Const),
    ("variable", Keyword::Var),
    ("int", Keyword::Var),
    ("bool", Keyword::Var),
    ("foreach", Keyword::For),
    ("forall", Keyword::For),
];

/// The first of the candidates nearest to `name`, if it is near enough to be a slip.
pub(crate) fn closest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let allowed = (length / 3).clamp(1, 3);
    let similar = candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|&candidate| {
            candidate != name
                && candidate.len() <= LONGEST_NAME
                && candidate.chars().count().abs_diff(length) <= allowed
        });
    let scored = similar.take(MOST_COMPARISONS).filter_map(|candidate| {
        let distance = strsim::osa_distance(&lower, &candidate.to_lowercase());
        // Two names with no character in common are not alike, however short.
        let alike = distance <= allowed && distance < length.max(candidate.chars().count());
        alike.then_some((distance, candidate))
    });
    scored.min_by_key(|entry| entry.0).map(|entry| entry.1)
}

impl Keyword {
    /// The keyword that a word is a misspelling or a synonym of.
    pub(super) fn meant_by(word: &str) -> Option<Self> {
        let synonym = SYNONYMS
            .iter()
            .find(|entry| entry.0.eq_ignore_ascii_case(word));
        // Too many names are one slip away from a short word.
        let words = Self::ALL.map(|entry| entry.1).into_iter();
        let words = words.filter(|it| it.len() > 3 || it.eq_ignore_ascii_case(word));
        let nearest = || Self::from_word(closest(word, words)?);
        synonym.map(|entry| entry.1).or_else(nearest)
    }
}

pub(super) fn has_arrow(text: &str, tokens: &[Token]) -> bool {
    let mut signs = tokens.iter().map(|token| token.span.of(text));
    let may_compare = keyword_of(text, tokens).is_some();
    signs.any(|sign| matches!(sign, "->" | "→" | "⟶") || (sign == ">" && !may_compare))
}

/// The keyword that a statement with an unknown first word was meant to have.
pub(super) fn meant_keyword(text: &str, tokens: &[Token]) -> Option<Keyword> {
    let word = |at: usize| tokens.get(at).map_or("", |token| token.span.of(text));
    match (word(0), word(1)) {
        _ if has_arrow(text, tokens) => None,
        ("non" | "un", "-") => Keyword::from_word(&[word(0), word(2)].concat()),
        (_, "-") => None,
        (first, _) => Keyword::meant_by(first),
    }
}
