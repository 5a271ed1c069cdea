//! Habits in words, lists, arrows and checks.

use super::draft::Draft;
use crate::model::Notion;
use crate::syntax::grammar::{STATE_WORDS, textbook_unions};
use crate::syntax::name::is_invisible;
use crate::syntax::suggest::{has_arrow, meant_keyword};
use crate::syntax::{Keyword, Span, TextEdit, TokenKind, closest, quote};

pub(super) fn typography(draft: &Draft) -> Vec<TextEdit> {
    let single_quotes = draft.text.contains('‘');
    draft.replace(|at| match draft.word(at) {
        "“" | "”" | "„" | "«" | "»" | "‘" => Some("\""),
        "’" if single_quotes => Some("\""),
        "’" | "′" => Some("'"),
        "‐" | "‑" | "‒" | "–" | "—" | "−" | "─" => Some("-"),
        "→" | "⟶" => Some("->"),
        _ => None,
    })
}

pub(super) fn stray_characters(draft: &Draft) -> Vec<TextEdit> {
    let mut edits = draft.replace(|at| draft.word(at).starts_with(is_invisible).then_some(""));
    if let Some(open) = draft
        .tokens
        .last()
        .filter(|last| last.kind == TokenKind::OpenQuote)
    {
        let written = open.span.of(&draft.text);
        let name = written.split(" //").next().unwrap_or(written).trim_end();
        edits.push(TextEdit::new(
            Span::at(open.span.start + name.len() as u32),
            "\"",
        ));
    }
    edits
}

pub(super) fn keyword(draft: &Draft) -> Vec<TextEdit> {
    if draft.is_secret() {
        let kind = closest(draft.word(1), ["pairs", "language"])
            .filter(|_| !matches!(draft.word(2), "" | ","));
        let kind = kind.or((draft.word(1) == "states" && draft.word(2) != ",").then_some(""));
        if kind.is_none() && draft.word(1) == "(" && draft.word(3) == "," {
            return vec![TextEdit::new(
                Span::at(draft.tokens[1].span.start),
                "pairs ",
            )];
        }
        return match kind {
            Some("") => vec![TextEdit::new(
                Span::at(draft.tokens[0].span.end).to(draft.tokens[1].span),
                "",
            )],
            _ => draft.replace(|at| kind.filter(|_| at == 1)),
        };
    }
    let meant = meant_keyword(&draft.text, &draft.tokens).filter(|_| draft.keyword().is_none());
    let last = if draft.word(1) == "-" { 2 } else { 0 };
    let edit = |meant: Keyword| {
        TextEdit::new(
            draft.tokens[0].span.to(draft.tokens[last].span),
            meant.word(),
        )
    };
    Vec::from_iter(meant.map(edit))
}

fn has_numbers(keyword: Keyword) -> bool {
    keyword.is_control() || matches!(keyword, Keyword::Const | Keyword::Var)
}

pub(super) fn decoration(draft: &Draft) -> Vec<TextEdit> {
    if draft.keyword().is_none_or(has_numbers) || has_arrow(&draft.text, &draft.tokens) {
        return Vec::new();
    }
    let is_decoration = |at: usize| match draft.word(at) {
        "{" | "}" | "[" | "]" => true,
        ":" | "=" => at == 1 || (at == 2 && matches!(draft.word(1), "pairs" | "language")),
        "(" | ")" => !draft.is_secret(),
        _ => false,
    };
    let kept: Vec<usize> = (0..draft.tokens.len())
        .filter(|&at| !is_decoration(at))
        .collect();
    if kept.len() == draft.tokens.len() || draft.keyword() == Some(Keyword::Check) {
        return Vec::new();
    }
    let end = |at: usize| Span::at(draft.tokens[at].span.end);
    let gaps = kept
        .windows(2)
        .filter(|pair| pair[0] + 1 < pair[1])
        .map(|pair| {
            let gap = end(pair[0]).to(Span::at(draft.tokens[pair[1]].span.start));
            TextEdit::new(gap, if draft.word(pair[1]) == "," { "" } else { " " })
        });
    let tail = end(kept[kept.len() - 1]).to(end(draft.tokens.len() - 1));
    let filler = if kept.len() == 1 { " none" } else { "" };
    let edits = gaps.chain([TextEdit::new(tail, filler)]);
    edits
        .filter(|edit| !edit.span.of(&draft.text).contains(['#', '/']))
        .collect()
}

pub(super) fn trailing_comma(draft: &Draft) -> Vec<TextEdit> {
    draft.replace(|at| (at + 1 == draft.tokens.len() && draft.word(at) == ",").then_some(""))
}

/// `a --x--> b`, `a -> b : x`, `a -> b on x`, `a -> b [label=x]`, `a x b` and the like.
pub(super) fn transition(draft: &Draft) -> Vec<TextEdit> {
    let arrow = has_arrow(&draft.text, &draft.tokens);
    let is_listed = |at: usize| draft.is_name(at) || draft.word(at) == ",";
    let is_drawn = draft.text.contains('-') || draft.text.contains("=>");
    if (draft.keyword().is_some() && !arrow)
        || !(is_drawn || (0..draft.tokens.len()).all(is_listed))
        || draft.text.contains('<')
        || draft.text.contains(":=")
        || draft.after_arrow(&["if", "do"]).is_some()
    {
        return Vec::new();
    }
    // Lists of names, each with whether an arrow stands before it.
    let mut lists: Vec<(String, bool)> = Vec::new();
    let mut after_arrow = false;
    for at in 0..draft.tokens.len() {
        let word = draft.word(at);
        let is_filler = lists.len() == 2
            && at + 1 < draft.tokens.len()
            && matches!(word, "on" | "when" | "via" | "label");
        after_arrow |= word.ends_with('>');
        match lists.last_mut() {
            _ if !draft.is_name(at) || is_filler => {}
            Some((list, _)) if draft.word(at - 1) == "," => list.extend([", ", word]),
            _ => lists.push((word.to_owned(), std::mem::take(&mut after_arrow))),
        }
    }
    match &lists[..] {
        [(source, _), ..] if source.contains(", ") => Vec::new(),
        [(source, _), (target, true), (event, false)] | [(source, _), (event, _), (target, _)] => {
            draft.rewrite(format!("{source} -{event}-> {target}"))
        }
        _ => Vec::new(),
    }
}

/// `check k-step 2`, `check infinite-step`, `check cso strong`, `check insoo` and the like.
pub(super) fn check(draft: &Draft) -> Vec<TextEdit> {
    if draft.keyword() != Some(Keyword::Check) || !draft.condition().is_empty() {
        return Vec::new();
    }
    let (mut strong, mut letters, mut k) = ("", String::new(), String::new());
    let (mut intruder, mut expect) = (String::new(), String::new());
    let mut words = (1..draft.tokens.len())
        .filter(|&at| draft.is_name(at))
        .map(|at| draft.word(at));
    while let Some(word) = words.next() {
        let lower = word.to_lowercase();
        let known = ["strong", "expect", "leak", "opaque", "opacity", "max", "by"];
        let exact = known.into_iter().find(|&known| known == lower);
        match exact.or_else(|| closest(&lower, known)) {
            Some("strong") => strong = "strong ",
            Some("by") => intruder = format!(" by {}", words.next().unwrap_or_default()),
            Some(verdict @ ("leak" | "opaque")) => expect = format!(" expect {verdict}"),
            Some("max") => k.push_str(" max"),
            Some(_) => {}
            None => {
                let digits: String = lower.chars().filter(char::is_ascii_digit).collect();
                k.extend((!digits.is_empty()).then(|| format!(" {digits}")));
                letters.extend(lower.chars().filter(|c| c.is_alphabetic()));
            }
        }
    }
    let notion = match letters.trim_end_matches("opacity") {
        "currentstate" | "current" => Some("cso"),
        "initialstate" | "initial" => Some("iso"),
        "initialandfinalstate" | "initialfinalstate" | "initialfinal" => Some("ifo"),
        "languagebased" | "language" => Some("lbo"),
        "infinitestep" | "infinite" | "infstep" | "inf" => Some("inso"),
        "kstep" | "kstepk" | "ksok" | "step" | "k" => Some("kso"),
        other => (Notion::named(other).map(Notion::keyword))
            .or_else(|| closest(other, Notion::KINDS.map(Notion::keyword))),
    };
    let negative =
        (1..draft.tokens.len()).any(|at| draft.word(at) == "-" && !draft.is_attached(at));
    if notion == Some("kso") && k.is_empty() && letters != "kso" {
        k.push_str(" max");
    }
    match notion.filter(|_| !negative) {
        Some(notion) => draft.rewrite(format!("check {strong}{notion}{k}{intruder}{expect}")),
        None => Vec::new(),
    }
}

pub(super) fn union(draft: &Draft) -> Vec<TextEdit> {
    let unions: Vec<usize> = textbook_unions(&draft.tokens).collect();
    let is_union =
        |at: usize| unions.binary_search(&at).is_ok() || matches!(draft.word(at), "∪" | ",");
    draft.replace_spaced(|at| (draft.is_regex() && is_union(at)).then_some("|"))
}

pub(super) fn concatenation(draft: &Draft) -> Vec<TextEdit> {
    draft.replace_spaced(|at| {
        (draft.is_regex() && matches!(draft.word(at), "." | "·")).then_some("")
    })
}

pub(super) fn connectives(draft: &Draft) -> Vec<TextEdit> {
    let condition = draft.condition();
    draft.replace_spaced(|at| match draft.word(at) {
        _ if !condition.contains(&at) => None,
        "&" | "∧" => Some("and"),
        "|" | "∨" => Some("or"),
        "!" | "~" | "¬" => Some("not"),
        _ => None,
    })
}

/// `door-open`, `v1.2`, `'door open'` and `import plant.fsm`.
pub(super) fn quotes(draft: &Draft) -> Vec<TextEdit> {
    let quoted = |first: usize, last: usize| {
        let span = draft.tokens[first].span.to(draft.tokens[last].span);
        TextEdit::new(span, quote(span.of(&draft.text).trim_matches(['\'', '"'])))
    };
    let count = draft.tokens.len();
    let path = match draft.keyword() {
        Some(Keyword::Import) => 1,
        Some(keyword) if keyword.opens_block() && draft.word(2) == "from" => 3,
        _ => count,
    };
    if path < count {
        return Vec::from_iter((!draft.text.contains('"')).then(|| quoted(path, count - 1)));
    }
    let clause = draft.after_arrow(&["if", "do"]).unwrap_or(count);
    let joins = |at: usize| {
        let sign = draft.word(at);
        let is_sign = draft.tokens[at].kind == TokenKind::Unknown
            || matches!(sign, "-" | "/" | "%" | "=")
            || (sign == "." && !draft.is_secret());
        is_sign
            && at < clause
            && !draft.keyword().is_some_and(has_numbers)
            && draft.is_attached(at)
            && draft.is_attached(at + 1)
            && draft.tokens[at + 1].kind == TokenKind::Word
    };
    let (mut edits, mut first) = (Vec::new(), 0);
    while first < count {
        let mut last = first;
        if draft.word(first) == "'" {
            last = (first + 1..count)
                .find(|&at| draft.word(at).ends_with('\''))
                .unwrap_or(count - 1);
        }
        while draft.tokens[last].kind == TokenKind::Word && last + 2 < count && joins(last + 1) {
            last += 2;
        }
        edits.extend((last > first).then(|| quoted(first, last)));
        first = last + 1;
    }
    edits
}

pub(super) fn commas(draft: &Draft) -> Vec<TextEdit> {
    let is_list = match draft.keyword() {
        Some(Keyword::Check | Keyword::Const | Keyword::Var) => false,
        Some(keyword) => !keyword.opens_block() && !draft.is_regex(),
        None => has_arrow(&draft.text, &draft.tokens) && draft.after_arrow(&["if", "do"]).is_none(),
    };
    // A keyword among the names is more likely a second statement on the line.
    let is_item = |at: usize| {
        let word = draft.word(at);
        let is_operator = STATE_WORDS.contains(&word) || matches!(word, "as" | "by" | "pairs");
        draft.is_name(at) && !is_operator && Keyword::from_word(word).is_none()
    };
    let lacks_comma = |&at: &usize| {
        is_list
            && (is_item(at) || draft.word(at) == ")")
            && (is_item(at + 1) || draft.word(at + 1) == "(")
    };
    let places = (1..draft.tokens.len()).filter(lacks_comma);
    places
        .map(|at| TextEdit::new(Span::at(draft.tokens[at].span.end), ","))
        .collect()
}
