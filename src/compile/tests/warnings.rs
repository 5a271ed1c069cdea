//! The warnings that stand between a mistake and a verdict of "opaque".

use super::{
    assert_faults, compile_files, compile_text, faults, fixed, messages, seen_events, sound,
};

const TYPO: &str = "events a, b, c\ninitial start\nstart -a-> vault, store\nvault -b-> cellarr
store -b-> store\ncellar -c-> start\nstart -c-> cellar\nsecret vault";

#[test]
fn a_state_that_is_one_slip_from_another_gets_a_fix() {
    for typo in [
        "cellarr",
        "celar",
        "cellra",
        "Cellar",
        "sellar",
        "\"cellar \"",
    ] {
        let text = TYPO.replace("cellarr", typo);
        assert_eq!(
            faults(&compile_text(&text)),
            ["main.des:4 misspelt-state"],
            "{typo}"
        );
        assert_eq!(fixed(&text), [TYPO.replace("cellarr", "cellar")]);
    }
    let anywhere = "events a\ninitial all\nhall -a-> vault\nvault -a-> hall\nvalut -a-> exit";
    assert_eq!(fixed(anywhere), [anywhere.replace("valut", "vault")]);
    let right = "events a\ninitial cell[0]\ncell[0] -a-> cell[1]\nfor i in 1..2 { cell[i - 1] -a-> cell[0] }";
    for (meant, typo, code) in [
        ("-> cell[0]", "-> cel[0]", "misspelt-state"),
        ("cell[i - 1]", "celll[i - 1]", "unreachable-state"),
    ] {
        let text = right.replace(meant, typo);
        assert_eq!(faults(&compile_text(&text)), [format!("main.des:4 {code}")]);
        assert_eq!(fixed(&text), [right]);
    }
}

#[test]
fn names_that_differ_on_purpose_are_no_slip() {
    for (left, end) in [
        ("q1", "q2"),
        ("room1", "room2"),
        ("door_a", "door_b"),
        ("doorA", "doorB"),
        ("idle", "idle'"),
        ("close", "closed"),
        ("send", "sent"),
        ("on", "of"),
        ("cell[1]", "cell[2]"),
        ("hall", "exit"),
    ] {
        assert_faults(&format!("events a\ninitial {left}\n{left} -a-> {end}"));
    }
    for meant in [
        "secret cellarr",
        "marked cellarr",
        "states start, vault, store, cellar, cellarr",
    ] {
        assert_faults(&format!("{TYPO}\n{meant}"));
    }
}

#[test]
fn events_that_the_product_never_takes() {
    let waiting = "events req, ack, beep
automaton A { initial a0; a0 -req-> a1; a1 -ack-> a2; a2 -beep-> a2 }
automaton B { initial b0; b0 -ack-> b1; b1 -req-> b0 }";
    let said = "the events `req`, `ack` and `beep` can never happen";
    assert_eq!(messages(&compile_text(waiting)), [said]);
    let import = |part: &str| {
        faults(&compile_files(
            &[("main.des", "import \"b.des\""), ("b.des", part)],
            &[],
        ))
    };
    assert_eq!(import(waiting), ["main.des:1 dead-event"]);
    assert_eq!(
        import(&format!(
            "{waiting}\nautomaton C {{ events e; initial 0; 0 -e-> 0 }}"
        )),
        [""; 0]
    );
    // The product of these is far beyond a short search.
    let crowd = "\nfor i in 1..40 { events e[i]; automaton C[i] { initial 0; 0 -e[i]-> 1 } }";
    assert_eq!(
        messages(&compile_text(&format!("{waiting}{crowd}"))),
        [said]
    );
    [
        // Each offers `c`, but never at the same time.
        "events a, c\nautomaton A { initial 0; 0 -a-> 1; 0 -c-> 0 } //~ dead-event\nautomaton B { initial 0; 0 -a-> 1; 1 -c-> 1 }",
        "events a; var x in 0..1 = 0\ninitial p\np -a-> p if x == 1 //~ dead-event",
        "events a, b\nautomaton A { initial 0; 0 -a, b-> 0 }\nautomaton ban { initial 0; alphabet b }",
        "const FLAW = 0; events a\ninitial p\np -a-> p if FLAW == 1",
        "events say[0..1]; var x in 0..1 = 0\ninitial p\nfor i in 0..1 { p -say[i]-> p if x == i }",
        "events a; var x in 0..1000000 = 0; events b\ninitial p\np -a-> p do x := min(x + 1, 1000000)\np -b-> p if x == 1000000",
    ]
    .into_iter()
    .for_each(assert_faults);
}

#[test]
fn a_step_that_a_range_forbids() {
    let counter = |clause: &str| {
        let text =
            format!("events a; var x in 0..3 = 0; var y in 0..1 = 0\ninitial p\np -a-> p {clause}");
        messages(&compile_text(&text))
    };
    let lost =
        |value| format!("this step is lost when it would give `x` the value {value}, outside 0..3");
    assert_eq!(counter("do x := x + 1"), [lost(4)]);
    assert_eq!(counter("if x <= 3 do x := x + 2"), [lost(4)]);
    for sound in [
        "if x < 3 do x := x + 1",
        "do x := (x + 1) % 4",
        "do x := min(x + 1, 3)",
        "do x := x..x + 1",
        "if y == 0 do x := x + 1, y := 1",
    ] {
        assert_eq!(counter(sound), [""; 0], "{sound}");
    }
    assert!(counter("do x := x - 1").contains(&lost(-1)));
}

#[test]
fn a_guard_on_an_earlier_step_saves_a_step_in_a_model_too_large_to_search() {
    let text = "events a, b; var noise[1..20] in 0..1 = 0..1; var x in 0..3 = 0; initial p
        p -a-> q if x < 3 and noise[1] == 1
        q -b-> p do x := x + 1";
    assert_faults(text);
    assert_faults(&(text.replace("x < 3", "x < 4") + " //~ lost-step"));
}

#[test]
fn what_is_both_secret_and_non_secret() {
    let system = "events a, b; var x in 0..3 = 0..3\ninitial p\np -a-> q\nq -b-> r\n";
    for (secrets, what) in [
        (
            "secret language a b; nonsecret language any*",
            Some("the string `a b`"),
        ),
        ("secret language a b | b; nonsecret language a | b", None),
        (
            "secret pairs (p, r); nonsecret pairs (p, all)",
            Some("the pair of `p`"),
        ),
        ("secret pairs (p, r); nonsecret pairs (p, q)", None),
        ("secret x > 1; nonsecret x < 3", Some("`x` at 2")),
        ("secret x > 1; nonsecret x < 2", None),
        ("check cso of q; nonsecret not p", Some("`q`")),
    ] {
        let found = messages(&compile_text(&format!("{system}{secrets}")));
        assert_eq!(found.len(), usize::from(what.is_some()), "{secrets}");
        assert!(
            found
                .iter()
                .zip(what)
                .all(|(it, what)| it.starts_with(what)),
            "{found:?}"
        );
    }
}

#[test]
fn an_imported_nonsecret_that_covers_another_files_secret() {
    let lamp = "events press\ninitial off\noff -press-> on, dim\nsecret on\nnonsecret off, dim";
    let with = |main| {
        faults(&compile_files(
            &[("main.des", main), ("lamp.des", lamp)],
            &[],
        ))
    };
    let room = "events go\nimport \"lamp.des\"\nautomaton room { initial hall; hall -go-> vault; secret vault }";
    assert_eq!(with(room), ["main.des:2 secret-and-nonsecret"]);
    assert_eq!(with("import \"lamp.des\"\ncheck cso"), [""; 0]);
}

#[test]
fn a_language_does_not_hide_the_systems_events() {
    let spec = ("spec.fsm", "2\n\n0\t0\t1\nenter\t1\tc\tuo\n\n1\t1\t0\n");
    let main = "language spec from \"spec.fsm\"\ninitial hall\nhall -enter-> vault";
    let declared = format!("{main}\nevents enter");
    let model = sound(compile_files(&[("main.des", &declared), spec], &[]));
    assert_eq!(seen_events(&model, None), ["enter=enter"]);
    let undeclared = compile_files(&[("main.des", main), spec], &[]);
    assert_eq!(faults(&undeclared), ["main.des:1 hidden-by-language"]);
    let masking = (
        "spec.des",
        "observable enter as noise; initial 0; 0 -enter-> 1",
    );
    let masked = compile_files(&[("main.des", &main.replace(".fsm", ".des")), masking], &[]);
    assert_eq!(faults(&masked), ["main.des:1 hidden-by-language"]);
}

#[test]
fn an_automaton_without_states() {
    assert_faults("automaton A { initial p }\nautomaton B {} //~ empty-automaton");
}

#[test]
fn a_name_that_lacks_its_quotes_gets_them() {
    for name in ["1,2", "back room", "a.b", "(1,2)", "door-open", "x=1"] {
        let states = format!("events go\ninitial p\np -go-> \"{name}\"\n");
        let text = format!("{states}secret {name}");
        assert_eq!(faults(&compile_text(&text)).len(), 1, "{name}");
        assert_eq!(fixed(&text), [format!("{states}secret \"{name}\"")]);
    }
}

fn has_hint(text: &str, words: &str) -> bool {
    let mut hints = compile_text(text)
        .diagnostics
        .into_iter()
        .flat_map(|it| it.hints);
    hints.any(|hint| hint.message.contains(words))
}

#[test]
fn an_unused_event_that_is_named_like_a_mask_says_so() {
    let text = "observable a as door\nunobservable door\ninitial p\np -a-> p";
    assert!(has_hint(text, "a mask has this name"));
    assert!(!has_hint(&text.replace("as door", "as gate"), "a mask"));
}

#[test]
fn a_lost_step_that_no_run_was_found_for_says_so() {
    let votes = |most: usize| {
        format!(
            "var n in 0..{most} = 0\nevents go[1..30]\nfor i in 1..30 {{ automaton v[i] {{ initial p; p -go[i]-> q do n := n + 1 }} }}"
        )
    };
    assert!(has_hint(&votes(30), "whether a run gets there"));
    assert!(has_hint(&votes(0), "a lost step") && !has_hint(&votes(0), "whether a run"));
}
