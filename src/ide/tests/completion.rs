use super::{CELL, OFFICE, cursor, source};
use crate::ide::{self, Analysis, FolderEntry};

fn complete(analysis: &Analysis, offset: u32) -> ide::completion::Completions {
    ide::complete(analysis, offset, &|folder| {
        let names = match folder.to_str() {
            Some("") => &["model.des", "lamp.des", "notes.txt", "parts", ".git"][..],
            Some("parts/") => &["van.fsm"],
            _ => &[],
        };
        let entry = |name: &&str| FolderEntry {
            name: name.to_string(),
            is_folder: !name[1..].contains('.'),
        };
        names.iter().map(entry).collect()
    })
}

fn offered(model: &str, more: &str) -> String {
    let (analysis, offset) = cursor(&format!("{model}{more}"));
    let items = complete(&analysis, offset).items.into_iter();
    items.map(|item| item.text).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(model: &str, cases: &[(&str, &str)]) {
    let sorted = |words: &str| {
        let mut words: Vec<String> = words.split(' ').map(String::from).collect();
        words.sort();
        words
    };
    for (more, expected) in cases {
        assert_eq!(sorted(&offered(model, more)), sorted(expected), "{more}");
    }
}

const STATES: &str = "hall vault store cellar exit";

#[test]
fn in_a_transition() {
    let cases = [
        ("hall -$0", "door badge stairs"),
        ("hall -door, b$0-> exit", "door badge stairs"),
        ("secret -$0", "door badge stairs"),
        ("hall -door-$0", ""),
        ("hall -door-> $0", STATES),
        ("hall -door-> ce$0", STATES),
        ("hall -door-> exit, // more\n\n  $0", STATES),
        ("hall -door-> exit $0", "if do"),
        ("hall -door-> // $0", ""),
    ];
    check(OFFICE, &cases);
}

#[test]
fn statements_that_fit_the_block() {
    let top = offered(OFFICE, "che$0");
    assert!(top.contains("check") && top.contains("initial") && top.ends_with("exit"));
    let beside_blocks = offered(CELL, "$0");
    assert!(!beside_blocks.contains("initial") && !beside_blocks.contains("idle"));
    let inside = "alphabet states initial marked secret const for if idle busy";
    check(
        &CELL.replacen("}\nautomaton Oven", "$0\n}\nautomaton Oven", 1),
        &[("", inside)],
    );
    check(CELL, &[("intruder spy { $0 }", "observable const for if")]);
    check(
        CELL,
        &[(
            "automaton Door {\n shut -take-> open\n initial $0",
            "shut open all none",
        )],
    );
}

#[test]
fn lists_leave_out_what_they_hold() {
    check(OFFICE, &[("uncontrollable door, $0", "badge stairs")]);
    check(OFFICE, &[("marked hall, exit, $0", "vault store cellar")]);
    check(
        CELL,
        &[
            ("observable heat $0", "as"),
            ("observable heat as $0", "click"),
        ],
    );
}

#[test]
fn in_a_secret() {
    let qualified = "Arm.idle Arm.busy Oven.idle Oven.full Oven.hot Arm Oven all none marked not";
    let cases = [
        ("secret Arm.$0", "idle busy"),
        ("secret Arm.busy $0", "and or"),
        ("secret pairs ($0", qualified),
        (
            "secret language heat $0",
            "take drop heat cool any eps none",
        ),
    ];
    check(CELL, &cases);
}

#[test]
fn in_a_check() {
    let cases = [
        ("check $0", "cso iso ifo lbo kso inso strong"),
        ("check strong $0", "cso iso kso inso"),
        ("check KSO $0", "max"),
        ("check kso 2 $0", "of by expect"),
        ("check lbo $0", "by expect"),
        ("check cso by $0", "guard"),
        ("check cso by guard $0", "expect"),
        ("check cso; check iso expect l$0", "leak opaque"),
    ];
    check(CELL, &cases);
}

#[test]
fn in_observe_only_what_can_come_next() {
    let cases = [
        ("observe $0", "door"),
        ("observe door, $0", "door badge"),
        ("observe door, badge, $0", ""),
        ("observe door, door, d$0, badge", "door"),
    ];
    check(OFFICE, &cases);
    check(
        CELL,
        &[
            ("observe $0", "click"),
            ("observe heat, $0 by guard", "cool"),
        ],
    );
}

#[test]
fn names_are_quoted_where_they_must_be() {
    let model = "events \"door open\", all, shut\ninitial s\n";
    check(model, &[("s -$0", "\"door open\" \"all\" shut")]);
    let (analysis, offset) = cursor(&format!("{model}s -\"do$0\"-> s"));
    assert_eq!(
        complete(&analysis, offset).span.of(source(&analysis)),
        "\"do\""
    );
}

#[test]
fn a_long_list_is_narrowed_by_what_is_typed() {
    let mut text = String::from("events a\ninitial s0\n");
    text.extend((0..999).map(|n| format!("s{n} -a-> s{}\n", n + 1)));
    let (analysis, offset) = cursor(&format!("{text}marked s0, s99$0"));
    let found = complete(&analysis, offset);
    assert!(found.partial);
    assert_eq!(found.items.len(), 11);
}

#[test]
fn paths_of_models_and_folders() {
    let cases = [
        ("import \"$0\"", "lamp.des parts/"),
        ("automaton Van from \"parts/v$0", "van.fsm"),
        ("import \"lamp.des\"$0", ""),
        ("check cso /$0", ""),
    ];
    check("", &cases);
}

const LIFTS: &str = "const TOP = 2; var load[1..2] in 0..3 = 0; var alarm in 0..1 = 0
events up[1..2], ring
for n in 1..2 {
  automaton lift[n] {
    initial at[0]
    for floor in 1..TOP {
      at[floor - 1] -up[n]-> at[floor], stuck
      HERE
    }
  }
}
for other in 1..2 {}
";

#[test]
fn in_loops_only_the_names_that_are_known_there() {
    let (constants, numbers) = ("floor n TOP", "floor n TOP load alarm");
    let truths = format!("{numbers} at stuck lift all none marked not");
    for (line, expected) in [
        ("at[$0", constants),
        ("at[floor] -up[1, n + $0]-> stuck", constants),
        ("at[floor $0", ""),
        ("at[floor - 1] -$0", "up ring"),
        ("at[floor] -up[n]-> $0", "at stuck"),
        ("stuck -ring-> at[0] $0", "if do"),
        ("stuck -ring-> stuck if $0", &truths),
        ("stuck -ring-> stuck if alarm < $0", numbers),
        ("stuck -ring-> stuck if lift[3 - n].$0", "at stuck"),
        ("stuck -ring-> stuck if load[n] > 0 $0", "and or do"),
        ("stuck -ring-> stuck if alarm > 0 do $0", "load alarm"),
        ("stuck -ring-> stuck do load[n] := $0", numbers),
        ("if floor > $0", constants),
        ("if floor > 1 {} $0", "else"),
        ("for k $0", "in"),
        ("for k in 1..$0", constants),
    ] {
        check(&LIFTS.replace("HERE", line), &[("", expected)]);
    }
    let cases = [
        ("const M = $0", "TOP"),
        ("check kso $0", "max TOP"),
        ("check cso of alarm == $0", "TOP load alarm"),
        ("check cso of alarm == 1 $0", "and or expect"),
        ("observe up[1], up[1], $0", "up[2]"),
    ];
    check(&LIFTS.replace("HERE", ""), &cases);
}
