use super::{assert_faults, compile_text, faults, fixed};

const CASES: &[&str] = &[
    "events a\ninitial 0\n0 -b-> 1 //~ undeclared-event\n1 -b-> 0",
    "observable a\nevents b //~ undecided-event",
    "observable a\nunobservable a //~ observability-conflict",
    "observable a as x\nobservable a //~ observability-conflict",
    "uncontrollable a //~ undeclared-event",
    "events a\nstates 0\ninitial 0\n0 -a-> 1 //~ undeclared-state",
    "events a\ninitial 0\nmarked 2 //~ unknown-state\n0 -a-> 1",
    "events a\n0 -a-> 1 //~ no-initial\n1 -a-> 0",
    "initial 0\nsecret 1 //~ unknown-state",
    "initial 0\nautomaton A { initial 0 } //~ mixed-automata\nautomaton B { initial 0 }",
    "automaton A { initial 0 }\nautomaton A { initial 0 } //~ duplicate-name",
    "intruder i {}\nintruder i {} //~ duplicate-name",
    "automaton \"\" { initial 0 } //~ empty-name",
    "automaton A { initial 0 }\nautomaton B { initial 0 }\nsecret 0 //~ ambiguous-name\nsecret C.0 //~ unknown-automaton",
    "events a\nlanguage a { initial 0 }\nsecret language a //~ ambiguous-name",
    "automaton A {\ninitial 0\nnonsecret 0 //~ misplaced\ncheck cso //~ misplaced\n}",
    "events a\nintruder i {\nunobservable a //~ misplaced\n}",
    "language L {\ninitial 0\nsecret 0 //~ misplaced\n}\ncheck cso",
    "secret none\ncheck cso\ncheck ifo //~ no-secret\ncheck lbo //~ no-secret",
    "secret none\ncheck strong kso max //~ no-strong-form",
    "secret none\nnonsecret all\ncheck strong cso //~ strong-with-nonsecret",
    "secret none\ncheck kso 9223372036854775807\ncheck kso 9223372036854775808 //~ k-too-large",
    "secret none\ncheck cso by nobody //~ unknown-intruder",
    "observable a as x\nunobservable u\nobserve x\nobserve a //~ not-observed\nobserve u //~ not-observed",
    "events a\ninitial 0\n0 -a-> 1\nsecret pairs (not 1, 0),\n(not 0, 1) //~ pair-not-initial",
    "automaton A { initial 0; marked 1 }\nautomaton B { initial 0 }\nsecret pairs (A.1 or B.0, all)\nsecret pairs (A.1 and B.0, all) //~ pair-not-initial",
    // One mistake is one error, and the rest is still read.
    "observable a b //~ syntax\ninitial 0\n0 -a, b-> 1\nsecret 2 //~ unknown-state",
    "events a\ninitial: 0 //~ syntax\n0 -a-> 1\nsecrt 1 //~ syntax\ncheck cso",
    "events a\ninitial 0\n0 -> 1 //~ syntax\nsecret 1\ncheck lbo //~ no-secret",
    "events a\nautomaton A { //~ syntax\ninitial 0\nautomaton B {\ninitial 0\n}\nsecret A.0\ncheck cso",
    "events a\nautomaton A {\ninitial 0 }\n0 -a-> 0\n} //~ syntax",
    "events a\nautomaton my-plant { //~ syntax\ninitial 0\n0 -a-> 1\n}\nsecret 1",
    "events “door open” //~ syntax\ninitial 0\n0 -\"door open\"-> 0",
    "import plant.fsm //~ syntax\nsecret 1\ncheck cso",
    // Warnings.
    "events a\ninitial 0\nsecret 2 //~ unreachable-state\n0 -a-> 0\n2 -a-> 0",
    "events a,\nb //~ unused-event\ninitial 0\n0 -a-> 0",
    "events a\nsecret language a",
    "events a\ninitial 0\n0 -a-> 1\n1 -a-> 0\n0 -a-> 0, 1 //~ repeated-transition",
    "events a\ninitial 0\n0 -a-> 1\nsecret 1\nnonsecret 0\nnonsecret all //~ secret-and-nonsecret",
    "events a\ninitial 0\n0 -a-> none\nsecret none //~ ambiguous-word",
    "events a\ninitial 0\n0 -a-> \"none\"\nsecret none",
    "unobservable u\ninitial 0\n0 -u-> 0",
];

#[test]
fn each_fault_is_reported_on_its_line() {
    CASES.iter().copied().for_each(assert_faults);
}

#[test]
fn fixes_offer_the_name_that_was_meant_and_a_declaration() {
    assert_eq!(
        fixed("observable door\nuncontrollable dor"),
        [
            "observable door\nuncontrollable door",
            "observable door, dor\nuncontrollable dor",
            "unobservable dor\nobservable door\nuncontrollable dor",
        ]
    );
    assert_eq!(
        fixed("// top\r\nalphabet a"),
        ["// top\r\nevents a\r\nalphabet a"]
    );
    assert_eq!(
        fixed("states \"a b\"\ninitial ab"),
        [
            "states \"a b\"\ninitial \"a b\"",
            "states \"a b\", ab\ninitial ab"
        ]
    );
    assert_eq!(
        fixed("events a\nlanguage L {\n  p -a-> q\n}"),
        ["events a\nlanguage L {\n  initial p\n  p -a-> q\n}"]
    );
}

#[test]
fn diagnostics_past_the_limit_are_counted() {
    let text: String = (0..250).map(|n| format!("alphabet e{n}\n")).collect();
    let diagnostics = compile_text(&text).diagnostics;
    assert_eq!(diagnostics.len(), 101);
    assert_eq!(diagnostics[100].message, "150 more errors are not shown");
}

#[test]
fn a_statement_cannot_expand_without_bound() {
    let list = |name| vec![name; 1001].join(",");
    let text = format!("events a\ninitial p\np -{}-> {}", list("a"), list("p"));
    assert_eq!(faults(&compile_text(&text)), ["main.des:3 limit"]);
}

#[test]
fn intruders_are_counted_across_imports() {
    let blocks = |count| -> String {
        (0..count)
            .map(|n| format!("intruder i{n} {{}}\n"))
            .collect()
    };
    assert!(!compile_text(&blocks(1000)).has_errors());
    assert_eq!(
        faults(&compile_text(&blocks(1001))),
        ["main.des:1001 limit"]
    );
    let files = [
        ("main.des", "import \"a.des\"\nimport \"b.des\""),
        ("a.des", &blocks(1000)),
        ("b.des", "events e\nintruder other { observable e as x }"),
    ];
    assert_eq!(
        faults(&super::compile_files(&files, &[])),
        ["main.des:2 limit"]
    );
}

#[test]
fn a_mask_in_place_of_an_event_is_not_offered_a_declaration() {
    let text = "observable leave as door\nintruder neighbour { observable door }";
    let [fault] = &compile_text(text).diagnostics[..] else {
        panic!("not one error")
    };
    assert_eq!(fault.message, "`door` is a mask, not an event");
    assert!(
        fault
            .hints
            .iter()
            .all(|hint| hint.fix.is_none() && hint.message.contains("`leave`"))
    );
}
