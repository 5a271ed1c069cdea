//! Constants, loops, indexed names and variables.

use fastrand::Rng;

use super::drawn::pick;
use super::{Folder, assert_faults, compile_files, compile_text, messages, model, sound};
use crate::automata::Budget;
use crate::compile::{Input, compile};
use crate::syntax::{self, TokenKind, lex};

#[test]
fn loops_and_ranges_mean_what_is_written_out() {
    for (short, long) in [
        (
            "const N = 3; events a[0..N - 1]; initial q[0]\nfor i in 0..N - 1 { q[i] -a[i]-> q[(i - 1) % N] }",
            r#"events "a[0]", "a[1]", "a[2]"; initial "q[0]"
            "q[0]" -"a[0]"-> "q[2]"; "q[1]" -"a[1]"-> "q[0]"; "q[2]" -"a[2]"-> "q[1]""#,
        ),
        (
            "events e[1..2, -1..0], f[2..1]",
            "events e[1, -1], e[1, 0], e[2, -1], e[2, 0]",
        ),
        (
            "for i in 1..2, j in i..2 { events e[i, j] }",
            "events e[1, 1], e[1, 2], e[2, 2]",
        ),
        ("observable a[1..2] as x", "observable a[1] as x, a[2] as x"),
        (
            "const A = B + 1; const B = -7 / 2; events e[A, -7 % 3, 7 % -3, abs(B), min(1, 2) + max(1, 2) * 2]",
            "events e[-3, 2, -2, 4, 5]",
        ),
        (
            "for i in 1..3 { if i == 1 { events a } else if i < 3 and not i == 0 { events b } else { events c } }",
            "events a, b, c",
        ),
        (
            "for i in 1..2 { automaton A[i] { initial p } }\nsecret A[1..2].p\nnonsecret A[2..1].p",
            "automaton A[1] { initial p }; automaton A[2] { initial p }\nsecret A[1].p or A[2].p\nnonsecret none",
        ),
        (
            "events a[1..2]; secret language a[1..2]*",
            "events a[1], a[2]; secret language (a[1] | a[2])*",
        ),
        (
            "secret none; for k in 1..2 { check kso k }",
            "secret none; check kso 1; check kso 2",
        ),
        (
            "events for, if; initial const; const -for-> var; var -if-> do",
            r#"events "for", "if"; initial "const"; "const" -"for"-> "var"; "var" -"if"-> "do""#,
        ),
    ] {
        assert_eq!(model(short), model(long), "{short}");
    }
}

#[test]
fn a_define_reaches_the_top_level_of_every_file_and_constants_stay_in_their_own() {
    let files = [
        (
            "main.des",
            "const N = 1; const M = 7\nevents a[N, M]\nimport \"b.des\"",
        ),
        ("b.des", "const N = 2; const M = 8\nevents b[N, M]"),
    ];
    let input = Input {
        defines: vec![("N".into(), 5)],
        ..Input::new(files[0].0, files[0].1)
    };
    let model = sound(compile(input, &Folder(&files), &Budget::default()).unwrap());
    assert_eq!(Vec::from_iter(model.events.iter()), ["b[5,8]", "a[5,7]"]);
    let peeking = [("main.des", "import \"b.des\"\nevents a[N]"), files[1]];
    assert_eq!(
        compile_files(&peeking, &[]).diagnostics[0].code,
        "unknown-constant"
    );
}

#[test]
fn each_fault_is_reported_once_on_its_line() {
    [
        "const A = B\nconst B = A //~ constant-cycle",
        "const i = 1\nfor i in 1..2 {} //~ duplicate-name",
        "var x in 0..1 = 0\nconst x = 1 //~ duplicate-name",
        "for i in 1..2 {}\nevents a[i] //~ unknown-constant",
        "for i in 0..9 {\nevents a[1 / (i % 2)] //~ arithmetic\n}",
        "const A = 9223372036854775807\nconst B = A + 1 //~ arithmetic\nevents a[B]",
        "events a; initial 1\nfor i in 1..2 {\ni -a-> 1 //~ number-as-name\n}",
        "automaton A[1..2] { initial p } //~ range",
        "var x in 0..3 = 4 //~ range\nsecret x == 1",
        "var x in 0..3 = 0\nevents a[x] //~ not-constant",
        "var x in 0..3 = 0\nsecret 4 / x == 1 //~ not-constant",
        "initial p\nif p {} //~ not-constant",
        "events a; initial p\np -a-> p do y := 1 //~ unknown-variable",
        "automaton A {\ninitial p\nvar x in 0..1 = 0 //~ misplaced\n}",
        "events a; var x in 0..1 = 0\nlanguage L { initial p; p -a-> p if x == 0 } //~ misplaced",
        "initial p; secret pairs none\ncheck ifo of p //~ misplaced",
        "for i in 0..1000000000000 {} //~ limit",
        "for i in 1..100000, j in 1..100000 { events a[i, j] } //~ limit",
        "for i in 1..100000 { for j in 1..100000 { if i == j { events a } } } //~ limit",
        "var x[1..1000000] in 0..1 = 0 //~ limit",
        "events a[0..100000, 0..100000] //~ limit",
    ]
    .into_iter()
    .for_each(assert_faults);
}

#[test]
fn a_fault_in_a_loop_names_the_values_at_which_it_first_occurs() {
    for (text, message) in [
        (
            "events a[1..2]; initial p\nfor i in 1..4, j in 0..1 { const k = i + j; p -a[k]-> p }",
            "the event `a[3]` is not declared, where i = 2, j = 1",
        ),
        (
            "for i in 1..3 { var x[i] in 0..1 = i }",
            "the first value 2 is outside the range 0..1, where i = 2",
        ),
        (
            "events a; initial p\nfor i in 1..3 { p -a-> p }",
            "this transition is there already, where i = 2",
        ),
        (
            "events a; initial q[0]\nfor i in 1..6 { q[i] -a-> q[0] }",
            "the state `q[1]` and 5 more cannot be reached from an initial state",
        ),
        (
            "events a[0..5]; initial p; p -a[2]-> p",
            "no transition uses the event `a[0]` and 4 more",
        ),
    ] {
        assert_eq!(messages(&compile_text(text)), [message]);
    }
}

#[test]
fn too_many_transitions_are_refused_before_any_is_built() {
    let list = |name: &str| Vec::from_iter((0..1000).map(|n| format!("{name}{n}"))).join(", ");
    let (events, targets) = (list("e"), list("q"));
    let lines = (0..101).map(|n| format!("q{n} -{events}-> {targets}\n"));
    let text = format!("events {events}\ninitial q0\n{}", String::from_iter(lines));
    let compiled = compile_text(&text);
    assert_eq!(
        messages(&compiled),
        ["the model has more than 100000000 transitions"]
    );
    assert_eq!(compiled.model.automata, []);
}

/// `names` are what it may read.
fn expression(rng: &mut Rng, names: &[&str], depth: usize) -> String {
    let (shape, sign) = (rng.u8(..7), pick(rng, &["+", "-", "*"]));
    let mut inner = || expression(rng, names, depth - 1);
    match shape {
        _ if depth == 0 => pick(rng, names).into(),
        0 => format!("- {}", inner()),
        1 => format!("( {} )", inner()),
        2 => format!("max ( {} , {} )", inner(), inner()),
        3 => format!("abs ( {} ) % 3", inner()),
        4 => format!("{} / - 2", inner()),
        _ => format!("{} {sign} {}", inner(), inner()),
    }
}

#[test]
fn formatting_keeps_every_token_and_does_not_depend_on_the_spaces() {
    let tokens = |text: &str| Vec::from_iter(lex(text).map(|it| it.span.of(text).to_owned()));
    let corners = include_str!("../../../grammar/numbers.des");
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let mut fixed = || expression(rng, &["1", "20", "N", "k"], 2);
        let (constant, index, bound) = (fixed(), fixed(), fixed());
        let mut varying = || expression(rng, &["1", "k", "in", "max", "x [ 1 , 0 ]"], 3);
        let (left, right, value) = (varying(), varying(), varying());
        let text = format!(
            "{corners}for k in - 1 .. 1 {{\nconst c = {constant}\nif 0 + {bound} < c {{ unobservable e [ c ] }}\n\
             automaton B [ k ] {{\ninitial p [ {index} ]\n\
             p [ {index} ] - of -> q if {left} >= {right} do in := {value} .. {right}\n}}\n\
             check cso of {left} != {value} expect leak\n}}\n"
        );
        let spaces = |kind: TokenKind, rng: &mut Rng| match kind {
            TokenKind::Word | TokenKind::Dash => pick(rng, &[" ", "  ", "\t"]),
            TokenKind::Comment => "",
            _ => pick(rng, &["", " "]),
        };
        // A space before the `+` of a regular expression would make it a textbook's union.
        let (head, tail) = text.split_at(corners.len());
        let respaced = lex(tail).flat_map(|it| [it.span.of(tail), spaces(it.kind, rng)]);
        let respaced = head.to_owned() + &String::from_iter(respaced);
        let formatted = syntax::format(&text).expect(&text);
        assert_eq!(tokens(&formatted), tokens(&text));
        assert_eq!(model(&formatted), model(&text), "{text}");
        assert_eq!(syntax::format(&formatted).unwrap(), formatted);
        assert_eq!(syntax::format(&respaced).unwrap(), formatted);
    }
}

/// Swapping whole tokens keeps a text nearly sound, which a fuzzer's bytes seldom do.
#[cfg(feature = "cli")]
#[test]
fn a_model_with_other_tokens_keeps_the_promises_of_the_fuzz_targets() {
    let models = [
        include_str!("../../../grammar/numbers.des"),
        include_str!("../../../samples/diners.des"),
        include_str!("../../../samples/lifts.des"),
        include_str!("../../../samples/pin.des"),
    ];
    let extremes = [
        "0",
        "-1",
        "9223372036854775807",
        "(-9223372036854775807 - 1)",
        "1..0",
        "not",
        "",
    ];
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = pick(rng, &models).to_owned();
        for _ in 0..rng.usize(1..4) {
            let tokens = Vec::from_iter(lex(&text).filter(|it| it.kind != TokenKind::Comment));
            let old = tokens[rng.usize(..tokens.len())];
            let alike = Vec::from_iter(
                tokens
                    .iter()
                    .filter(|it| it.kind == old.kind || seed % 4 == 0),
            );
            let new = match rng.u8(..4) {
                0 => pick(rng, &extremes),
                _ => alike[rng.usize(..alike.len())].span.of(&text),
            };
            text = syntax::apply_edits(&text, &[syntax::TextEdit::new(old.span, new)]);
        }
        let at = rng.u16(..text.len() as u16);
        crate::fuzzing::des(text.as_bytes());
        if seed % 5 == 0 {
            crate::fuzzing::editor(&[&at.to_le_bytes(), text.as_bytes()].concat());
        }
    }
}
