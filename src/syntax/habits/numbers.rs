//! Habits in indices, guards, assignments and loops.

use super::draft::Draft;
use crate::syntax::{Keyword, Span, TextEdit, TokenKind};

/// `c[1][2]`.
pub(super) fn indices(draft: &Draft) -> Vec<TextEdit> {
    let pairs = draft
        .lexed
        .windows(2)
        .map(|pair| pair[0].span.to(pair[1].span));
    let seams = pairs.filter(|span| span.of(&draft.text) == "][");
    seams.map(|span| TextEdit::new(span, ", ")).collect()
}

/// `secret -x < 0`, which reads as a transition from the state `secret`.
pub(super) fn leading_minus(draft: &Draft) -> Vec<TextEdit> {
    let compares = draft
        .tokens
        .iter()
        .any(|it| it.kind == TokenKind::Comparison);
    let has_arrow = draft.tokens.iter().any(|it| it.kind == TokenKind::Arrow);
    let takes_condition = matches!(draft.word(0), "secret" | "nonsecret" | "if");
    match takes_condition && draft.word(1) == "-" && compares && !has_arrow {
        true => draft.replace_spaced(|at| (at == 1).then_some("0 -")),
        false => Vec::new(),
    }
}

/// `p -a [tries < 3]-> q`, with the brackets anywhere.
pub(super) fn bracketed_guard(draft: &Draft) -> Vec<TextEdit> {
    let find = |word: &str| (0..draft.tokens.len()).find(|&at| draft.word(at) == word);
    let (Some(open), Some(close), None) = (find("["), find("]"), draft.keyword()) else {
        return Vec::new();
    };
    let inside = draft.tokens.get(open..close).unwrap_or_default();
    let compares = |kind: TokenKind| matches!(kind, TokenKind::Comparison | TokenKind::Equals);
    if !inside.iter().any(|it| compares(it.kind)) || draft.word(open + 1) == "label" {
        return Vec::new();
    }
    let (open, close) = (
        draft.tokens[open].span.range(),
        draft.tokens[close].span.range(),
    );
    let (before, guard) = (
        draft.text[..open.start].trim_end(),
        draft.text[open.end..close.start].trim(),
    );
    let after = &draft.text[close.end..];
    if let Some(assignments) = after.trim_start().strip_prefix('/') {
        return draft.rewrite(format!(
            "{before} if {guard} do {}",
            assignments.trim_start()
        ));
    }
    let after = if before.ends_with('-') {
        after.trim_start()
    } else {
        after
    };
    draft.rewrite(match after.split_once(" do ") {
        Some((targets, assignments)) => format!("{before}{targets} if {guard} do {assignments}"),
        None => format!("{before}{after} if {guard}"),
    })
}

/// `p -a if tries < 3-> q`.
pub(super) fn clause_in_arrow(draft: &Draft) -> Vec<TextEdit> {
    let arrow = (0..draft.tokens.len()).find(|&at| draft.word(at) == "->");
    let starts_clause =
        |&at: &usize| matches!(draft.word(at), "if" | "when" | "do") && draft.is_name(at - 1);
    let Some((clause, arrow)) = (3..arrow.unwrap_or(0)).find(starts_clause).zip(arrow) else {
        return Vec::new();
    };
    let [clause, arrow] = [clause, arrow].map(|at| draft.tokens[at].span.start as usize);
    let text = &draft.text;
    let (events, clause) = (text[..clause].trim_end(), text[clause..arrow].trim_end());
    draft.rewrite(format!("{events}{} {clause}", &text[arrow..]))
}

/// `p -a-> q x := 1`.
pub(super) fn missing_do(draft: &Draft) -> Vec<TextEdit> {
    let assigns = |at: usize| {
        matches!(
            (draft.word(at + 1), draft.word(at + 2)),
            (":=", _) | ("+", "+" | "=") | ("-", "-" | "=")
        )
    };
    let arrow = (0..draft.tokens.len()).find(|&at| draft.word(at) == "->");
    let first = arrow.and_then(|arrow| (arrow + 2..draft.tokens.len()).find(|&at| assigns(at)));
    let first = first.filter(|_| draft.after_arrow(&["do"]).is_none());
    Vec::from_iter(first.map(|at| TextEdit::new(Span::at(draft.tokens[at].span.start), "do ")))
}

/// `elif`.
pub(super) fn else_if(draft: &Draft) -> Vec<TextEdit> {
    draft.replace(|at| {
        (at == 0 && matches!(draft.word(0), "elif" | "elsif" | "elseif")).then_some("else if")
    })
}

/// `when` for `if`, and `then` or `/` for `do`.
pub(super) fn clause_words(draft: &Draft) -> Vec<TextEdit> {
    let is_whole = draft.word(1) == "-" && draft.word(2) != ">";
    let guard = draft.after_arrow(&["if", "when", "where", "guard", "provided"]);
    let action = draft.after_arrow(&["do", "then", "action", "assign", "set"]);
    let slash = draft
        .after_arrow(&["/"])
        .filter(|_| guard.or(action).is_none());
    draft.replace(|at| match draft.word(at) {
        "if" | "do" => None,
        _ if is_whole && Some(at) == guard => Some("if"),
        _ if is_whole && Some(at) == action.or(slash) => Some("do"),
        _ => None,
    })
}

/// `x = 1`, `x ≤ 1` and `x <> 1` in a condition.
pub(super) fn comparisons(draft: &Draft) -> Vec<TextEdit> {
    let condition = draft.condition();
    let pair = |at: usize| (draft.word(at), draft.word(at + 1));
    draft.replace(|at| match pair(at) {
        _ if !condition.contains(&at) || at == 1 || draft.word(at - 1) == "pairs" => None,
        _ if matches!(
            pair(at - 1),
            ("=", "<" | ">") | ("<", ">") | ("==" | "!=", "=")
        ) =>
        {
            Some("")
        }
        ("=", "<") | ("≤", _) => Some("<="),
        ("=", ">") | ("≥", _) => Some(">="),
        ("<", ">") | ("≠", _) => Some("!="),
        ("=", _) if draft.word(at - 1) != "language" => Some("=="),
        _ => None,
    })
}

/// `x++`, `x += 2` and `x = 1`.
pub(super) fn assignments(draft: &Draft) -> Vec<TextEdit> {
    let Some(start) = draft.after_arrow(&["do"]) else {
        return Vec::new();
    };
    let mend = |at: usize| {
        let name = draft.word(at);
        let (length, text) = match (draft.word(at + 1), draft.word(at + 2)) {
            ("=" | "==", _) => (1, format!("{name} :=")),
            (sign @ ("+" | "-"), next) if next == sign => (2, format!("{name} := {name} {sign} 1")),
            // What follows may be a sum, which a minus would not cover.
            (sign @ ("+" | "-"), "=") if sign == "+" || matches!(draft.word(at + 4), "" | ",") => {
                (2, format!("{name} := {name} {sign}"))
            }
            _ => return None,
        };
        let span: Span = draft.tokens[at].span.to(draft.tokens[at + length].span);
        Some(TextEdit::new(span, text))
    };
    let starts =
        (start + 1..draft.tokens.len()).filter(|&at| at == start + 1 || draft.word(at - 1) == ",");
    starts.filter_map(mend).collect()
}

/// `const N := 3`, `var x : 0..3 := 0`, `for i = 1 to N` and the like.
pub(super) fn declarations(draft: &Draft) -> Vec<TextEdit> {
    let keyword = draft.keyword();
    let has_range = matches!(keyword, Some(Keyword::Var | Keyword::For));
    let is_named = |at: usize| at == 2 || (at > 2 && draft.word(at - 2) == ",");
    let mut edits = draft.replace_spaced(|at| match draft.word(at) {
        ":" | "=" | "∈" | "from" if has_range && is_named(at) => Some("in"),
        ":" | ":=" if has_range || keyword == Some(Keyword::Const) => Some("="),
        _ => None,
    });
    for at in (4..draft.tokens.len().saturating_sub(1)).filter(|_| has_range) {
        let last = match (draft.word(at), draft.word(at + 1)) {
            ("to", _) => at,
            ("..", "." | "=") if at + 2 < draft.tokens.len() => at + 1,
            _ => continue,
        };
        let (start, end) = (
            draft.tokens[at - 1].span.end,
            draft.tokens[last + 1].span.start,
        );
        let is_free = |edit: &TextEdit| edit.span.end <= start || end <= edit.span.start;
        if edits.iter().all(is_free) {
            edits.push(TextEdit::new(Span { start, end }, ".."));
        }
    }
    edits.sort_by_key(|edit| edit.span);
    edits
}
