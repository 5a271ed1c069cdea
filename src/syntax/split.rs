//! Finds where a statement ends. An error can then spoil no more than its own statement.

use super::lexer::Tokens;
use super::{Keyword, Token, TokenKind, is_transition, keyword_of, lex_from};
use crate::automata::{Interrupt, Meter};

/// The work of lexing and parsing one token, in the meter's units.
const TOKEN_WORK: usize = 16;

/// Fills `tokens` with those of the statement at `start`, without comments and line ends.
/// Returns the token that ends it: a line end, `;`, `}`, a block's `{`, or none at the text's end.
pub(super) fn next_statement(
    text: &str,
    start: usize,
    tokens: &mut Vec<Token>,
    meter: &mut Meter,
) -> Result<Option<Token>, Interrupt> {
    tokens.clear();
    let mut rest = lex_from(text, start);
    // Braces that belong to no block, as in `secret {1, 2}`.
    let mut set_braces = 0;
    while let Some(token) = rest.next() {
        meter.tick(TOKEN_WORK)?;
        match token.kind {
            TokenKind::Comment => continue,
            TokenKind::Newline => {
                let unfinished = set_braces > 0 || ends_in_comma(tokens);
                if !unfinished && !is_header(text, tokens) {
                    return Ok(Some(token));
                }
                while rest.clone().next().is_some_and(is_blank) {
                    rest.next();
                }
                let next = rest.clone().next().map(|next| next.kind);
                let goes_on = match next {
                    Some(TokenKind::OpenBrace) => true,
                    _ => unfinished && !starts_statement(text, tokens, rest.clone()),
                };
                if goes_on {
                    continue;
                }
                return Ok(Some(token));
            }
            TokenKind::OpenBrace if set_braces == 0 && may_open_block(text, tokens) => {
                return Ok(Some(token));
            }
            TokenKind::OpenBrace => set_braces += 1,
            TokenKind::CloseBrace if set_braces > 0 => set_braces -= 1,
            TokenKind::CloseBrace | TokenKind::Semicolon => return Ok(Some(token)),
            _ => {}
        }
        tokens.push(token);
    }
    Ok(None)
}

fn is_blank(token: Token) -> bool {
    matches!(token.kind, TokenKind::Newline | TokenKind::Comment)
}

fn ends_in_comma(tokens: &[Token]) -> bool {
    tokens
        .last()
        .is_some_and(|last| last.kind == TokenKind::Comma)
}

fn is_header(text: &str, tokens: &[Token]) -> bool {
    keyword_of(text, tokens).is_some_and(Keyword::opens_block)
}

/// Words before a `{` are taken for a header, misspelt if need be.
fn may_open_block(text: &str, tokens: &[Token]) -> bool {
    match keyword_of(text, tokens) {
        Some(keyword) => keyword.opens_block(),
        None => {
            let guess = tokens
                .first()
                .and_then(|first| Keyword::meant_by(first.span.of(text)));
            guess.is_none_or(Keyword::opens_block)
                && !is_transition(tokens)
                && !tokens.iter().any(|token| token.kind == TokenKind::Arrow)
        }
    }
}

/// Whether a line cannot be more of a list, so that the comma before it is the mistake.
fn starts_statement(text: &str, before: &[Token], line: Tokens) -> bool {
    use TokenKind::{Arrow, CloseBrace, Newline, Semicolon};
    let mut line = line.take_while(|it| !matches!(it.kind, Newline | Semicolon | CloseBrace));
    let (Some(first), Some(second)) = (line.next(), line.next()) else {
        return false;
    };
    let joining = ["as", "and", "or", "by", "if", "do", "in"];
    let is_keyword = Keyword::from_word(first.span.of(text)).is_some()
        && second.kind.is_name()
        && !joining.contains(&second.span.of(text));
    let awaits_arrow = || is_transition(before) && before.iter().all(|it| it.kind != Arrow);
    let has_arrow = second.kind == Arrow || line.any(|token| token.kind == Arrow);
    is_keyword || (has_arrow && (second.kind == TokenKind::Dash || !awaits_arrow()))
}
