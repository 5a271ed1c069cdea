//! Says in words why a statement cannot be read.

use super::grammar::{Mismatch, STATE_WORDS, keyword_of};
use super::name::is_invisible;
use super::suggest::{has_arrow, meant_keyword};
use super::tree::SyntaxError;
use super::{Hint, Keyword, Token, TokenKind, habits, limits, show_name, unquote};

const NOTION_LIST: &str = "the notions are `cso`, `iso`, `ifo`, `lbo`, `kso K` and `inso`";

pub(super) fn error(text: &str, tokens: &[Token], mismatch: Mismatch) -> SyntaxError {
    let at = match mismatch {
        Mismatch::At(at) => at,
        Mismatch::TooDeep(span) => {
            let message = format!("parentheses are nested more than {} deep", limits::NESTING);
            return SyntaxError {
                code: "limit",
                ..SyntaxError::new(span, message)
            };
        }
    };
    let error = plain_error(text, tokens, at);
    match habits::respell(text, tokens) {
        Some(respelling) => {
            let message = respelling.reason.map_or(error.message, str::to_owned);
            SyntaxError::new(error.span, message).with_hint(respelling.hint)
        }
        None => error,
    }
}

fn plain_error(text: &str, tokens: &[Token], at: usize) -> SyntaxError {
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
        let hint = "a statement is a transition such as `p -event-> q`, or starts with a word \
                    such as `events`, `initial`, `secret` or `check`";
        return SyntaxError::new(first.span, message).with_hint(Hint::new(hint));
    }
    let (expected, advice) = expectation(text, &tokens[..at], keyword);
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
        Some((word, _)) if expected.starts_with("a state") && STATE_WORDS.contains(&word) => Some(
            format!("`{word}` has a meaning here; a state of that name is `\"{word}\"`"),
        ),
        Some(("as", _)) => Some("only `observable` takes `as`, once for each event".into()),
        Some(("%" | "/" | "-", _)) if at == 0 => Some("a comment starts with `//` or `#`".into()),
        _ => advice.map(str::to_owned),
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

/// What can follow the tokens that fit, and advice on the statement's form.
fn expectation(
    text: &str,
    read: &[Token],
    keyword: Option<Keyword>,
) -> (&'static str, Option<&'static str>) {
    let Some(last) = read.last() else {
        return ("a statement", None);
    };
    let word = last.span.of(text);
    let wants_name = read.len() == 1 || !last.kind.is_name();
    let expected = match keyword {
        None => {
            let expected = match (has_arrow(text, read), last.kind.is_name()) {
                _ if read.len() == 1 => "`-` and an event",
                (false, false) => "an event",
                (false, true) => "`->`",
                (true, false) => "a target state",
                (true, true) => "`,` or the end of the line",
            };
            return (
                expected,
                Some("a transition is written `source -event-> target`"),
            );
        }
        Some(Keyword::Check) => return check_expectation(word),
        Some(Keyword::Secret | Keyword::Nonsecret) => return secret_expectation(text, read),
        Some(Keyword::Import) if wants_name && read.len() == 1 => "a path in double quotes",
        Some(Keyword::Import) => "the end of the line",
        Some(keyword) if keyword.opens_block() => match read.len() {
            1 => "a name",
            3 => "a path in double quotes",
            2 if keyword != Keyword::Intruder => "`{` or `from`",
            _ => "`{`",
        },
        Some(Keyword::States | Keyword::Initial | Keyword::Marked) if wants_name => "a state",
        Some(Keyword::Initial | Keyword::Marked) if matches!(word, "all" | "none") => {
            return (
                "the end of the line",
                Some("`all` and `none` stand alone; quote a state of that name"),
            );
        }
        Some(Keyword::Observable) if word == "as" => "the name that the intruder sees",
        Some(Keyword::Observe) if word == "by" => "an intruder",
        Some(_) if wants_name => "an event",
        Some(_) => "`,` or the end of the line",
    };
    (expected, None)
}

fn check_expectation(last: &str) -> (&'static str, Option<&'static str>) {
    let form = "a check is written `check [strong] NOTION [by INTRUDER] [expect leak]`";
    match last.to_ascii_lowercase().as_str() {
        "check" | "strong" => ("a notion of opacity", Some(NOTION_LIST)),
        "kso" => (
            "a number of steps or `max`",
            Some("write `kso 2`, say, or `kso max` for the least K that leaks"),
        ),
        "by" => ("an intruder", Some(form)),
        "expect" => ("`leak` or `opaque`", None),
        "leak" | "opaque" => ("the end of the line", Some(form)),
        _ => ("`by`, `expect` or the end of the line", Some(form)),
    }
}

fn secret_expectation(text: &str, read: &[Token]) -> (&'static str, Option<&'static str>) {
    let count = |kind: TokenKind| read.iter().filter(|token| token.kind == kind).count();
    let inside = count(TokenKind::OpenParen) > count(TokenKind::CloseParen);
    let word = |at: usize| read.get(at).map_or("", |token| token.span.of(text));
    let last = word(read.len() - 1);
    match word(1) {
        "language" => {
            let expected = match last {
                _ if read.len() == 2 || matches!(last, "(" | "|") => "an event or a language",
                _ if inside => "`)`",
                _ => "the end of the line",
            };
            (expected, Some("a language is written like `a (b | c)* d?`"))
        }
        kind => {
            let wants_state =
                read.len() == 1 || matches!(last, "(" | "," | "." | "not" | "and" | "or");
            let pairs = kind == "pairs";
            let expected = match (wants_state, inside) {
                (_, false) if pairs && last != ")" && last != "none" => "`(`",
                (true, _) => "a state",
                (false, true) if pairs => "`,` or `)`",
                (false, true) => "`)`",
                (false, false) => "`,` or the end of the line",
            };
            let form = match pairs {
                true => "pairs of states are written `secret pairs (initial, final), …`",
                false => {
                    "a state of several automata is written `A.p and B.q`, and pairs for `ifo` are written `secret pairs (initial, final), …`"
                }
            };
            (expected, (pairs || inside).then_some(form))
        }
    }
}
