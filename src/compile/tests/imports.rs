use super::{compile_files, faults, model, seen_events, sound};
use crate::automata::StateId;
use crate::model::StateExpr;
use crate::syntax::limits;

const FSM: (&str, &str) = (
    "plant.fsm",
    "2\n\np\t0\t1\na\tq\tc\to\n\nq\t1\t1\nu\tp\tuc\tuo\n",
);
const PAIR: (&str, &str) = (
    "pair.des",
    "events a, b\nautomaton A { initial 0; 0 -a-> 1; secret 1 }\nautomaton B { initial 0; 0 -b-> 1 }\nsecret B.1",
);

#[test]
fn another_tools_file_stands_at_top_level_or_under_its_stem() {
    let direct = sound(compile_files(&[FSM], &["initial q; secret p"]));
    let same = "observable a\nunobservable u\nuncontrollable u\np -a-> q\nq -u-> p\ninitial q\nmarked q\nsecret p";
    assert_eq!(direct, model(same));
    let imported = sound(compile_files(
        &[("main.des", "import \"./plant.fsm\"\nsecret plant.q"), FSM],
        &[],
    ));
    assert_eq!(imported.secret.states, Some(StateExpr::In(0, StateId(1))));
}

#[test]
fn a_block_after_from_replaces_initial_and_adds_the_rest() {
    let main = "observable u, b\nautomaton P from \"plant.fsm\" { initial q; q -b-> r }";
    let model = sound(compile_files(&[("main.des", main), FSM], &[]));
    assert_eq!(seen_events(&model, None), ["a=a", "b=b", "u=u"]);
    let plant = &model.automata[0];
    assert_eq!(
        (&plant.initial[..], &plant.marked[..]),
        (&[StateId(1)][..], &[StateId(1)][..])
    );
    assert_eq!((plant.transitions.len(), plant.alphabet.len()), (3, 3));
}

#[test]
fn a_des_file_brings_all_but_its_questions_and_comes_once() {
    let files = [
        (
            "main.des",
            "import \"lib/a.des\"\nimport \"lib/b.des\"\nautomaton other { initial p }",
        ),
        ("lib/a.des", "import \"b.des\"\nintruder i { observable e }"),
        (
            "lib/b.des",
            "observable e as x\ninitial p\np -e-> q\nsecret p, marked\ncheck cso\nobserve x",
        ),
    ];
    let model = sound(compile_files(&files, &[]));
    assert_eq!(
        (
            model.automata.len(),
            model.checks.len(),
            model.observations.len()
        ),
        (2, 0, 0)
    );
    assert_eq!(
        (seen_events(&model, None), seen_events(&model, Some(0))),
        (vec!["e=x".into()], vec!["e=e".into()])
    );
    let marked = StateExpr::And(vec![StateExpr::Marked(Some(0))]);
    assert_eq!(
        model.secret.states,
        Some(StateExpr::Or(vec![StateExpr::In(0, StateId(0)), marked]))
    );
}

#[test]
fn one_automaton_of_several_brings_only_its_own_secrets() {
    let compiled = compile_files(&[("main.des", "automaton A from \"pair.des\""), PAIR], &[]);
    assert_eq!(faults(&compiled), ["main.des:1 secret-not-imported"]);
    assert_eq!(compiled.model.events.len(), 1);
    assert_eq!(
        compiled.model.secret.states,
        Some(StateExpr::In(0, StateId(1)))
    );
}

#[test]
fn faults_of_imports_are_shown_where_they_are() {
    let files = [
        FSM,
        PAIR,
        ("bad.des", "events a\nalphabet b"),
        ("bad.fsm", "2\n\np\t0\tx\n"),
        ("loop.des", "import \"main.des\""),
        ("loud.des", "observable u"),
        ("idle.des", "events a, b\ninitial 0\n1 -a-> 0, 0"),
    ];
    let cases: [(&str, &[&str]); 11] = [
        (
            "import \"gone.des\"\nsecret x\ncheck ifo",
            &["main.des:1 import"],
        ),
        ("import \"notes.txt\"", &["main.des:1 import"]),
        (
            "\nimport \"bad.des\"",
            &["main.des:2 import", "bad.des:2 undeclared-event"],
        ),
        (
            "import \"bad.fsm\"",
            &["main.des:1 import", "bad.fsm:3 format"],
        ),
        (
            "import \"loop.des\"",
            &["main.des:1 import", "loop.des:1 import-cycle"],
        ),
        (
            "automaton C from \"pair.des\"\nsecret C.1",
            &["main.des:1 unknown-automaton"],
        ),
        (
            "import \"plant.fsm\"\ninitial q",
            &["main.des:1 mixed-automata"],
        ),
        (
            "import \"plant.fsm\"\nimport \"loud.des\"",
            &["main.des:2 observability-conflict"],
        ),
        (
            "import \"plant.fsm\"\nimport \"loud.des\"\nunobservable u",
            &[],
        ),
        (
            "import \"pair.des\"\nautomaton A { initial 0 }",
            &["main.des:2 duplicate-name"],
        ),
        ("import \"idle.des\"", &[]),
    ];
    for (main, expected) in cases {
        let files = [&[("main.des", main)], &files[..]].concat();
        assert_eq!(faults(&compile_files(&files, &[])), expected, "{main}");
    }
}

#[test]
fn a_file_without_an_initial_state_converts_but_is_not_checked() {
    let file = (
        "g.gen",
        "<Generator> <A> a </A> <S> p </S> <T> p a p </T> <I> </I> <M> </M> </Generator>",
    );
    assert!(!compile_files(&[file], &[]).has_errors());
    assert_eq!(
        faults(&compile_files(&[file], &["secret p; check cso"])),
        ["<-e>:1 no-initial"]
    );
    assert!(!compile_files(&[file], &["initial p; secret p; check cso"]).has_errors());
}

#[test]
fn a_chain_of_imports_is_limited_and_shared_files_are_read_once() {
    for (depth, fits) in [
        (limits::IMPORT_DEPTH, true),
        (limits::IMPORT_DEPTH + 1, false),
    ] {
        let text = |n| {
            if n == depth {
                "initial 0; secret 0".into()
            } else {
                format!("import \"{}.des\"\n", n + 1).repeat(2)
            }
        };
        let files: Vec<(String, String)> =
            (0..=depth).map(|n| (format!("{n}.des"), text(n))).collect();
        let files: Vec<(&str, &str)> = files.iter().map(|file| (&*file.0, &*file.1)).collect();
        assert_eq!(compile_files(&files, &[]).has_errors(), !fits);
    }
}
