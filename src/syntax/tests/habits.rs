use super::tree;
use crate::syntax::apply_edits;

#[test]
fn each_habit_is_one_error_whose_fix_is_the_right_spelling() {
    let habits = [
        ("a --x--> b", "a -x-> b"),
        ("a -> b : x", "a -x-> b"),
        ("a -> b on x", "a -x-> b"),
        ("a -> b, c [label=x]", "a -x-> b, c"),
        ("a -[x]-> b", "a -x-> b"),
        ("a -x> b", "a -x-> b"),
        ("a x-> b", "a -x-> b"),
        ("a x b", "a -x-> b"),
        ("a –x→ b", "a -x-> b"),
        ("a -x y-> b", "a -x, y-> b"),
        ("a -door-open-> b", "a -\"door-open\"-> b"),
        ("a -x-> “far away”", "a -x-> \"far away\""),
        ("a -x-> \"far // note", "a -x-> \"far\" // note"),
        ("a -x-> b\u{200b}", "a -x-> b"),
        ("initial: q0", "initial q0"),
        ("Initial = {q0 q1}", "initial q0, q1"),
        ("inital q0", "initial q0"),
        ("final q0", "marked q0"),
        ("secret {1, 2}", "secret 1, 2"),
        ("secret {\n  1,\n  2\n}", "secret 1,\n  2"),
        ("secret {}", "secret none"),
        ("secret 1 2", "secret 1, 2"),
        ("secret states 1, 2", "secret 1, 2"),
        ("secret pair (1, 2)", "secret pairs (1, 2)"),
        ("secret (1, 2)", "secret pairs (1, 2)"),
        ("secret a.x && !b.y", "secret a.x and not b.y"),
        ("non-secret 1", "nonsecret 1"),
        ("events a, b,\ninitial 0", "events a, b\ninitial 0"),
        ("events 'door open', v1.2", "events \"door open\", \"v1.2\""),
        ("secret language a + b", "secret language a | b"),
        ("secret language (a+b).c", "secret language (a | b) c"),
        ("check k-step 2", "check kso 2"),
        ("check 2-step", "check kso 2"),
        ("check kso=2", "check kso 2"),
        ("check infinite-step", "check inso"),
        ("check current-state opacity by guard", "check cso by guard"),
        (
            "check cso strong expect leaks",
            "check strong cso expect leak",
        ),
        ("check insoo", "check inso"),
        ("secret c[1][2]", "secret c[1, 2]"),
        ("c[i][j] -a-> c[i][j + 1]", "c[i, j] -a-> c[i, j + 1]"),
        ("p -a [tries < 3]-> q", "p -a-> q if tries < 3"),
        ("p [tries < 3] -a-> q", "p -a-> q if tries < 3"),
        ("[tries < 3] p -a-> q", "p -a-> q if tries < 3"),
        (
            "p -[x = 1] a-> q do x++",
            "p -a-> q if x == 1 do x := x + 1",
        ),
        ("p -a-> q when x < 3", "p -a-> q if x < 3"),
        (
            "p -a-> q when x < 3 then x += 2",
            "p -a-> q if x < 3 do x := x + 2",
        ),
        (
            "p -a-> q if x < 3 && y > 0 || !r",
            "p -a-> q if x < 3 and y > 0 or not r",
        ),
        ("p -a-> q if x = 1", "p -a-> q if x == 1"),
        (
            "p -a-> q if x <> 1 do x = 1, y--",
            "p -a-> q if x != 1 do x := 1, y := y - 1",
        ),
        ("p -a-> q [x < 3] / x++", "p -a-> q if x < 3 do x := x + 1"),
        ("p -a [x < 3] / x := 0-> q", "p -a-> q if x < 3 do x := 0"),
        ("p -a when x < 3-> q", "p -a-> q if x < 3"),
        ("p -a-> q if x < 3 x++", "p -a-> q if x < 3 do x := x + 1"),
        ("if N > 1 {} elif N > 0 {}", "if N > 1 {} else if N > 0 {}"),
        ("check cso of payer = 1", "check cso of payer == 1"),
        ("secret -x < 0", "secret 0 - x < 0"),
        ("const N := 3", "const N = 3"),
        ("let N = 3", "const N = 3"),
        ("var x : 0..3 := 0", "var x in 0..3 = 0"),
        ("for i = 1 to N {}", "for i in 1..N {}"),
        ("if N = 1 {}\nevents a", "if N == 1 {}\nevents a"),
        ("if N > 1 {}\nelse {}", "if N > 1 {} else {}"),
        ("import plant.fsm", "import \"plant.fsm\""),
        (
            "automton a {\n  initial 0\n}",
            "automaton a {\n  initial 0\n}",
        ),
        (
            "automaton a\n{\n  initial 0\n}",
            "automaton a {\n  initial 0\n}",
        ),
        (
            "automaton a\n  initial 0\n}",
            "automaton a {\n  initial 0\n}",
        ),
        (
            "automaton a {\n  initial 0 // c\ncheck cso",
            "automaton a {\n  initial 0 // c\n}\ncheck cso",
        ),
    ];
    let mut wrong = Vec::new();
    for (habit, right) in habits {
        let errors = tree(habit).errors;
        let fix = errors.first().and_then(|error| error.hint.clone()?.fix);
        let fixed = fix.map(|fix| apply_edits(habit, &fix.edits));
        if errors.len() != 1 || fixed.as_deref() != Some(right) {
            wrong.push((habit, errors.len(), fixed));
        }
        assert_eq!(tree(right).errors, [], "{right}");
    }
    assert_eq!(wrong, []);
}

#[test]
fn no_fix_guesses_at_a_meaning() {
    for text in [
        "a -> b",
        "b <-x- a",
        "check kso",
        "check kso -1",
        "initial a secret b",
        "p, q -a-> r",
        "a -x-> b -y-> c",
        "x := x - 1",
        "bool y = false",
    ] {
        let errors = tree(text).errors;
        assert_eq!(errors.len(), 1, "{text}");
        assert_eq!(
            errors[0].hint.clone().and_then(|hint| hint.fix),
            None,
            "{text}"
        );
    }
}

#[test]
fn a_template_is_a_loop() {
    for text in [
        "template diner(i) {\ninitial p\n}",
        "automaton diner(i) {\ninitial p\n}",
    ] {
        let [error] = &tree(text).errors[..] else {
            panic!("not one error: {text}")
        };
        assert!(
            error.hint.as_ref().unwrap().message.contains("`for i in"),
            "{error:?}"
        );
    }
}
