//! The text of each kind of verdict. Review a changed snapshot for truth, not only for looks.

use insta::assert_snapshot;

use crate::{Folder, OFFICE, on_model};

fn text(model: &str) -> String {
    on_model("check", model, &[]).stdout
}

macro_rules! explained {
    ($($name:ident: $model:expr;)*) => {$(
        #[test]
        fn $name() {
            assert_snapshot!(stringify!($name), text(&$model), "");
        }
    )*};
}

explained! {
    in_hindsight: format!("{OFFICE}check cso\ncheck inso\n");
    least_k: format!("{OFFICE}check kso max\ncheck kso 0 expect leak\n");
    empty_observation: "unobservable u\ninitial 0\n0 -u-> 1\nsecret 0, 1\ncheck cso\n";
    neutral_states: "events a\ninitial 0\n0 -a-> 1, 2\nsecret 1\nnonsecret 0\ncheck cso\n";
    start_with_silent_moves:
        "observable a, b\nunobservable u\ninitial s, n\ns -u-> m\nm -a-> e\nn -b-> e\nsecret s\ncheck iso\n";
    silent_move_out_of_a_secret:
        "observable a, b\nunobservable u\ninitial 0\n0 -a-> s\ns -u-> n\ns -b-> 0\nsecret s\ncheck cso\ncheck kso 1\n";
    pairs: "events a, b\ninitial 0, 1\n0 -a-> 2\n1 -b-> 2\nsecret pairs (0, 2)\ncheck ifo\n";
    neutral_pairs:
        "events a\ninitial 0, 1\n0 -a-> 2\n1 -a-> 2\nsecret pairs (0, 2)\nnonsecret pairs (1, 1)\ncheck ifo\n";
    language_without_a_system:
        "observable a, b\nunobservable u\nsecret language a u b\nnonsecret language a\ncheck lbo\n";
    language: "events a, b\ninitial 0\n0 -a, b-> 0\nsecret language a b\ncheck lbo\n";
    strong: "events a\ninitial 0\n0 -a-> 1, 2\n1 -a-> 3\n2 -a-> 4\nsecret 1, 4\ncheck strong cso\ncheck strong kso 1\n";
    mask_of_a_named_intruder:
        "events knock, ring\nintruder guard { observable knock as noise }\ninitial 0\n0 -ring-> 1\n1 -knock-> 2, 3\nsecret 2, 3\ncheck cso by guard\n";
    product:
        "events go, open\nautomaton Door {\n  initial shut\n  shut -open-> ajar\n}\nautomaton Lock {\n  initial on\n  on -go-> off\n  off -open-> off\n}\nsecret Door.ajar\ncheck cso\n";
    blame_skips_an_automaton_that_only_takes_part:
        "observable go\nautomaton Clock { initial t; t -go-> t }\nautomaton User { initial home; home -go-> clinic }\nsecret User.clinic\ncheck cso\ncheck kso max\n";
    the_last_cover_fails:
        "observable a, b; unobservable x, y\nautomaton User { initial 0; 0 -x-> spy; 0 -y-> guest }\nautomaton Door {\n  initial 0\n  0 -x-> 1\n  0 -y-> 2\n  1 -a-> 3\n  2 -a-> 4\n  3 -b-> 3\n  4 -a-> 4\n}\nsecret User.spy\ncheck cso\n";
    the_last_cover_is_forced_into_the_secret:
        "observable x as a, y as a\nautomaton A { initial 0; 0 -x-> 1 }\nautomaton B { initial 0; 0 -y-> 1 }\nsecret A.1\ncheck cso\n";
    a_variable_starts_in_the_secret:
        "var pin in 0..1 = 0..1\nevents beep\ninitial 0\n0 -beep-> 1 if pin == 1\ncheck cso of pin == 1\n";
    long_silence: {
        let steps: String = (0..20).map(|at| format!("{at} -u-> {}; ", at + 1)).collect();
        format!("observable go; unobservable u\nautomaton Belt {{ initial 0; {steps}20 -go-> 0 }}\nautomaton User {{ initial home; home -go-> clinic }}\nsecret User.clinic\ncheck cso\n")
    };
    a_hundred_automata: {
        let agent = |i: usize| {
            let cover = if i == 70 { "walk" } else { "beep" };
            format!("events walk{i}, wait{i}, beep{i}; unobservable slip{i}\nautomaton agent{i} {{\n  initial hall; secret safe\n  hall -slip{i}-> back; back -walk{i}-> safe; safe -beep{i}-> safe\n  hall -walk{i}-> desk; desk -wait{i}, {cover}{i}-> desk\n}}\n")
        };
        (0..100).map(agent).collect::<String>() + "check cso\n"
    };
    blame_names_the_values_of_the_loop:
        "events up\ninitial at[0]\nfor i in 1..3 {\n  at[i - 1] -up-> at[i]\n}\nsecret at[2]\ncheck cso\n";
    the_turns_of_a_long_loop_fold:
        "events a\ninitial 0\n0 -a-> q[0]\nq[0] -a-> r\nfor i in 1..20 {\n  0 -a-> q[i]\n  if i % 4 == 0 { initial p[i]; events b[i]; p[i] -b[i]-> q[i] }\n  check cso of q[i]\n}\n";
    nothing_to_hide: "events a, b\ninitial 0\n0 -a, b-> 0\nsecret language none\ncheck lbo\n";
    impossible_observation: format!("{OFFICE}observe door, badge, door\ncheck cso\n");
    long_run: chain(40);
    very_long_run: chain(20_000);
    long_lines_and_names: {
        let states: Vec<String> = (0..300).map(|index| format!("state_{index}")).collect();
        let (states, event) = (states.join(", "), "e".repeat(200));
        format!("events {event}\ninitial 0\n0 -{event}-> {states}\nsecret not 0\ncheck cso\n")
    };
    huge_estimates: {
        let part = |index| format!("automaton A{index} {{ initial 0, 1; 0 -a-> 2; 1 -b-> 1 }}\n");
        let parts: String = (0..4).map(part).collect();
        let idle = |index| format!("automaton B{index} {{ states 0, 1, 2, 3, 4, 5, 6; initial all }}\n");
        let idle: String = (0..4).map(idle).collect();
        format!("events a, b\n{parts}{idle}secret A0.0, A0.1\ncheck cso\n")
    };
}

/// Two chains that part in the middle, of which the secret one is a step longer.
fn chain(length: usize) -> String {
    let middle = length / 2;
    let mut text = format!("events a\ninitial s0, n0\nsecret s{middle}\ncheck inso\n");
    for (name, length) in [("s", length), ("n", length - 1)] {
        text.extend((0..length).map(|at| format!("{name}{at} -a-> {name}{}\n", at + 1)));
    }
    text
}

#[test]
fn blame_reaches_into_imported_files() {
    let folder = Folder::with(&[
        ("plant.fsm", "2\n\n0\t0\t1\na\t1\tc\to\n\n1\t0\t0\n"),
        (
            "model.des",
            "automaton Plant from \"plant.fsm\"\nsecret 1\n",
        ),
    ]);
    assert_snapshot!(
        folder
            .desc(&["check", "model.des", "-e", "check cso"])
            .exits(1)
            .stdout
    );
}

#[test]
fn an_arrow_can_point_at_any_end_of_a_line() {
    for model in [
        "events",
        "events a,",
        "events a\r\n0 -a->\r\n",
        "\t0 -é-> 界 界 \"",
        "automaton A {\n",
    ] {
        let shown = on_model("check", model, &[]).exits(2).stdout;
        let underlined = |row: &str| {
            row.split_once('│')
                .is_some_and(|(_, under)| under.contains(['─', '┬']))
        };
        assert!(shown.lines().any(underlined), "{shown}");
    }
}
