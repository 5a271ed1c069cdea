use std::sync::Arc;

use super::{pick, tree};
use crate::automata::Budget;
use crate::syntax::split::next_statement;
use crate::syntax::steps::read_step;
use crate::syntax::tree::{Name, StatementKind, Transition};
use crate::syntax::{
    TokenKind, apply_edits, grammar, lex, limits, normalize, read_name, write_name,
};

#[test]
fn the_direct_reader_agrees_with_the_grammar() {
    let mut rng = fastrand::Rng::with_seed(1);
    let long = "x".repeat(130);
    let names = ["a", "q_1", "17", "q'", "secret", "check", &long];
    let noise = [
        "'", ",", "-", ">", "é", "\u{301}", "\"", ";", "}", "#", "/", "\u{a0}", "\n", "x",
    ];
    let mut taken = 0;
    for _ in 0..5000 {
        let (source, event, target) = (
            pick(&mut rng, &names),
            pick(&mut rng, &names),
            pick(&mut rng, &names),
        );
        let mut text = String::new();
        for piece in [
            source,
            "-",
            event,
            "->",
            target,
            pick(&mut rng, &["\n", "\r\n", "\r", ""]),
        ] {
            text += pick(&mut rng, &["", "", " ", "\t "]);
            if rng.u8(..12) == 0 {
                text += pick(&mut rng, &noise);
            }
            text += piece;
        }
        let Some((step, next)) = read_step(text.as_bytes(), 0) else {
            continue;
        };
        taken += 1;
        let mut tokens = Vec::new();
        let ending = next_statement(&text, 0, &mut tokens, &mut Budget::default().meter());
        assert_eq!(ending.unwrap().unwrap().span.end as usize, next, "{text:?}");
        let [source, event, target] = step.names().map(Name::plain);
        let (events, targets) = ([event].into(), [target].into());
        assert_eq!(
            grammar::statement(&text, &tokens),
            Ok(StatementKind::Transition(Arc::new(Transition {
                source,
                events,
                targets,
                clause: None
            }))),
            "{text:?}"
        );
    }
    assert!(taken > 1000);
}

#[test]
fn every_name_reads_back_in_every_place() {
    let mut rng = fastrand::Rng::with_seed(2);
    let pieces = [
        "", "a", "all", "not", "as", "eps", "pairs", "'", "\"", "\\", " ", "\n", "\0", "₀",
        "e\u{301}", "\u{202e}", "😀", "-", "//",
    ];
    for _ in 0..500 {
        let name =
            normalize(&[pick(&mut rng, &pieces), pick(&mut rng, &pieces)].concat()).into_owned();
        let n = write_name(&name);
        assert_eq!(lex(&n).count(), 1, "{n}");
        assert_eq!(read_name(&n), name);
        let text = format!(
            "observable {n} as {n}\ninitial {n}, {n}\n{n} -{n}-> {n}\nsecret {n} and {n}.{n}\nsecret language {n} {n}"
        );
        assert_eq!(tree(&text).errors, [], "{text}");
    }
}

#[test]
fn names_are_unicode_and_compared_in_nfc() {
    let kinds: Vec<TokenKind> = lex("q₀'\u{a0}größe\u{3000}状態 cafe\u{301}")
        .map(|it| it.kind)
        .collect();
    assert_eq!(kinds, [TokenKind::Word; 4]);
    assert_eq!(read_name("cafe\u{301}"), read_name("\"caf\\u00e9\""));
}

#[test]
fn nesting_is_limited_and_long_runs_of_operators_are_flat() {
    let nested = |depth| format!("secret {}a{}", "(not ".repeat(depth), ")".repeat(depth));
    assert_eq!(tree(&nested(limits::NESTING)).errors, []);
    assert_eq!(tree(&nested(limits::NESTING + 1)).errors[0].code, "limit");
    let runs = format!(
        "secret {}a\nsecret language a{}",
        "not ".repeat(20_000),
        "*?".repeat(10_000)
    );
    assert_eq!(tree(&runs).errors, []);
}

#[test]
fn errors_past_the_limit_are_counted() {
    let tree = tree(&"p -a-> q,\n".repeat(300));
    assert_eq!((tree.errors.len(), tree.omitted_errors), (100, 200));
}

#[test]
fn any_text_has_a_tree_and_its_fixes_apply() {
    let mut rng = fastrand::Rng::with_seed(3);
    let pieces: Vec<&str> = "secret language pairs check kso initial automaton intruder observable import from as by non not \
        for if else do in const var of min when ] .. = := < == % / \
        a b 2 \"x\" \" ' - -> > , ; : { } ( ) [ . + * | & “ ’ → \\ # \u{200b} é \n \r".split(' ').collect();
    for _ in 0..6000 {
        let text: String = (0..rng.usize(1..9))
            .flat_map(|_| [pick(&mut rng, &pieces), pick(&mut rng, &["", " ", " "])])
            .collect();
        for error in tree(&text).errors {
            assert!(text.get(error.span.range()).is_some(), "{text:?}");
            if let Some(fix) = error.hint.and_then(|hint| hint.fix) {
                assert_ne!(apply_edits(&text, &fix.edits), text);
            }
        }
    }
}
