//! Says in words why a statement cannot be read. The grammar itself says where it stopped and what
//! it wanted there; this adds an example of such a statement, which no grammar can.

use super::grammar::{Mismatch, STATE_WORDS};
use super::name::is_invisible;
use super::suggest::{has_arrow, meant_keyword};
use super::tree::SyntaxError;
use super::{
    Hint, Keyword, Token, TokenKind, after_name, habits, keyword_of, limits, show_name, unquote,
};

const CLAUSE: &str =
    "a guard and assignments are written `p -a-> q if x < 3 and y == 0 do x := x + 1`";
const CONSTANT: &str = "a constant is written `const N = 3`";
const VARIABLE: &str = "a variable has a range and a first value, as in `var tries in 0..3 = 0`";
const NO_TEMPLATES: &str =
    "for many automata of one kind, write `for i in 1..N { automaton name[i] { … } }`";

pub(super) fn error(text: &str, tokens: &[Token], mismatch: Mismatch) -> SyntaxError {
    let (at, wanted) = match mismatch {
        Mismatch::At(at, wanted) => (at, wanted),
        Mismatch::TooDeep(span) => {
            let message = format!("parentheses are nested more than {} deep", limits::NESTING);
            return SyntaxError {
                code: "limit",
                ..SyntaxError::new(span, message)
            };
        }
    };
    let error = plain_error(text, tokens, at, &wanted);
    match habits::respell(text, tokens) {
        Some(respelling) => {
            let message = respelling.reason.map_or(error.message, str::to_owned);
            SyntaxError::new(error.span, message).with_hint(respelling.hint)
        }
        None => error,
    }
}

fn plain_error(text: &str, tokens: &[Token], at: usize, wanted: &[String]) -> SyntaxError {
    let keyword = keyword_of(text, tokens);
    let span = tokens[at.min(tokens.len() - 1)].span;
    if let Some(error) = tokens.get(at).and_then(|&found| unreadable(text, found)) {
        return error;
    }
    let first = tokens[0];
    let dashed = tokens.iter().any(|token| token.kind == TokenKind::Dash);
    let is_transition =
        has_arrow(text, tokens) || (dashed && meant_keyword(text, tokens).is_none());
    if keyword.is_none() && !is_transition && at > 0 {
        let message = format!("{} does not start a statement", show_token(text, first));
        let hint = match (
            first.span.of(text),
            after_name(tokens).first().map(|it| it.kind),
        ) {
            ("template" | "module" | "instance", _) => NO_TEMPLATES,
            (_, Some(TokenKind::Equals)) => CONSTANT,
            (_, Some(TokenKind::Assign | TokenKind::Plus)) => CLAUSE,
            _ if meant_keyword(text, tokens) == Some(Keyword::Var) => VARIABLE,
            _ => {
                "a statement is a transition such as `p -event-> q`, or starts with a word \
                  such as `events`, `initial`, `secret` or `check`"
            }
        };
        return SyntaxError::new(first.span, message).with_hint(Hint::new(hint));
    }
    let expected = match wanted {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => wanted.concat(),
    };
    let found = tokens
        .get(at)
        .map(|&found| (found.span.of(text), show_token(text, found)));
    let message = match &found {
        Some((_, shown)) => format!("expected {expected}, but found {shown}"),
        None => format!(
            "expected {expected} after {}",
            show_token(text, tokens[at - 1])
        ),
    };
    let advice = match found {
        Some((word, _)) if expected.contains("a state") && STATE_WORDS.contains(&word) => Some(
            format!("`{word}` has a meaning here; a state of that name is `\"{word}\"`"),
        ),
        Some(("as", _)) => Some("only `observable` takes `as`, once for each event".into()),
        Some(("%" | "/" | "-", _)) if at == 0 => Some("a comment starts with `//` or `#`".into()),
        _ => example(text, tokens, at, keyword).map(str::to_owned),
    };
    SyntaxError {
        hint: advice.map(Hint::new),
        ..SyntaxError::new(span, message)
    }
}

/// The error for a token that is wrong wherever it stands.
fn unreadable(text: &str, token: Token) -> Option<SyntaxError> {
    let written = token.span.of(text);
    let (message, advice) = match token.kind {
        TokenKind::OpenQuote => (
            "this quoted name is not closed".into(),
            "end it with `\"` on the same line",
        ),
        TokenKind::Quoted if unquote(written).is_none() => (
            "this quoted text has an escape that JSON does not have".into(),
            "write a backslash as `\\\\`; in a path, `/` works on every system",
        ),
        TokenKind::Unknown if written.starts_with(is_invisible) => (
            format!(
                "there is an invisible character here, {}",
                show_token(text, token)
            ),
            "remove it",
        ),
        _ => return None,
    };
    Some(SyntaxError::new(token.span, message).with_hint(Hint::new(advice)))
}

fn show_token(text: &str, token: Token) -> String {
    let written = token.span.of(text);
    match (token.kind, written.chars().next()) {
        (TokenKind::Word | TokenKind::Quoted, _) => show_name(&super::read_name(written)),
        (TokenKind::OpenQuote, _) => "`\"`".into(),
        (_, Some(c)) if is_invisible(c) || c == '`' => format!("U+{:04X}", u32::from(c)),
        _ => format!("`{written}`"),
    }
}

/// How such a statement is written, for one that fails at the token `at`.
fn example(
    text: &str,
    tokens: &[Token],
    at: usize,
    keyword: Option<Keyword>,
) -> Option<&'static str> {
    let read: Vec<&str> = tokens[..at].iter().map(|it| it.span.of(text)).collect();
    let computes = tokens
        .iter()
        .any(|it| matches!(it.span.of(text), ":=" | "==" | "<" | "<=" | ">=" | "!="));
    Some(match (keyword, &read[..]) {
        (_, []) => return None,
        (None, _) if read.contains(&"if") || read.contains(&"do") || computes => CLAUSE,
        (None, _) => "a transition is written `source -event-> target`",
        (Some(Keyword::Check), [_] | [_, "strong"]) => {
            "the notions are `cso`, `iso`, `ifo`, `lbo`, `kso K` and `inso`"
        }
        (Some(Keyword::Check), [.., last]) if last.eq_ignore_ascii_case("kso") => {
            "write `kso 2`, say, or `kso max` for the least K that leaks"
        }
        (Some(Keyword::Check), _) => {
            "a check is written `check [strong] NOTION [of CONDITION] [by INTRUDER] [expect leak]`"
        }
        (Some(Keyword::Initial | Keyword::Marked), [_, "all" | "none"]) => {
            "`all` and `none` stand alone; quote a state of that name"
        }
        (Some(Keyword::Secret | Keyword::Nonsecret), [_, rest @ ..]) => match rest {
            ["language", ..] => "a language is written like `a (b | c)* d?`",
            ["pairs", ..] => "pairs of states are written `secret pairs (initial, final), …`",
            _ if rest.contains(&"(") => {
                "a state of several automata is written `A.p and B.q`, and pairs for `ifo` are \
                 written `secret pairs (initial, final), …`"
            }
            _ => return None,
        },
        (Some(Keyword::Const), _) => CONSTANT,
        (Some(Keyword::Var), _) => VARIABLE,
        (Some(Keyword::For), _) => "a loop is written `for i in 1..N { … }`",
        (Some(Keyword::If | Keyword::Else), _) => "a choice is written `if i < N { … } else { … }`",
        (Some(Keyword::Automaton), _) if tokens.get(at)?.kind == TokenKind::OpenParen => {
            NO_TEMPLATES
        }
        (Some(_), _) => return None,
    })
}
