use super::write::{Drawing, draw};
use crate::automata::Budget;
use crate::compile::{Input, NoFiles, compile};
use crate::engine::Checker;
use crate::engine::excerpt::{Request, Subject};
use crate::model::{Check, Notion, Verdict};

const OFFICE: &str = "observable door, badge; unobservable stairs; initial hall
    hall -door-> vault, store; store -stairs-> cellar; cellar -door-> hall
    vault -door-> hall; vault -badge-> exit; secret vault";

/// Marks the leak of the model's check, if it has one.
fn drawing(text: &str, subject: Subject, most_nodes: usize) -> Drawing {
    let budget = Budget::default();
    let compilation = compile(Input::new("model.des", text), &NoFiles, &budget).unwrap();
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics);
    let model = &compilation.model;
    let leak = model.checks.first().map(|check| {
        match Checker::new(model).check(check, &budget).unwrap().verdict {
            Verdict::Leak(witness) => witness,
            verdict => panic!("{verdict:?}"),
        }
    });
    let request = Request {
        subject,
        check: model
            .checks
            .first()
            .copied()
            .unwrap_or(Check::new(Notion::Cso)),
        leak: leak.as_ref(),
        most_nodes,
    };
    draw(
        model,
        request,
        request.excerpt(model, &mut budget.meter()).unwrap(),
    )
}

/// Each edge as `source -label-> target`, by the labels in the DOT text.
fn edges(drawing: &Drawing) -> Vec<String> {
    let label = |line: &str| line.split('"').nth(1).unwrap().replace("\\n", " ");
    let lines = || drawing.dot.lines().map(str::trim);
    let node = |id: &str| {
        label(
            lines()
                .find(|line| line.starts_with(&format!("{id} [")))
                .unwrap(),
        )
    };
    let edge = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [source, "->", target, ..] if source.starts_with('n') && target.starts_with('n') => {
            let back = line.contains("dir=back");
            let (source, target) = if back {
                (target, source)
            } else {
                (source, target)
            };
            Some(format!(
                "{} -{}-> {}",
                node(source),
                label(line),
                node(target)
            ))
        }
        _ => None,
    };
    let mut edges: Vec<String> = lines().filter_map(edge).collect();
    edges.sort();
    edges
}

#[test]
fn the_system_shows_the_run_and_its_silent_moves() {
    let drawing = drawing(&format!("{OFFICE}; check inso"), Subject::System, 50);
    let expected = [
        "cellar -door-> hall",
        "hall -1. door-> vault* ⚑ revealed",
        "hall -door-> store",
        "store -(stairs)-> cellar",
        "vault* ⚑ revealed -2. badge-> exit",
        "vault* ⚑ revealed -door-> hall",
    ];
    assert_eq!(edges(&drawing), expected);
    assert!(drawing.dot.contains("check inso leaks after: door badge"));
    assert_eq!(drawing.part, None);
}

#[test]
fn the_projection_bridges_silent_moves() {
    let text = "observable a; unobservable u; initial 0; 0 -u-> 1; 1 -a-> 2; 2 -u-> 3; secret 2, 3; nonsecret 0; check cso";
    let expected = [
        "0 -1. a-> 2* ⚑ revealed",
        "0 -a-> 3*",
        "1 -a-> 2* ⚑ revealed",
        "1 -a-> 3*",
    ];
    assert_eq!(edges(&drawing(text, Subject::Projected, 50)), expected);
}

#[test]
fn the_observer_fills_only_estimates_without_cover() {
    let covered = drawing(OFFICE, Subject::Observer, 50);
    assert_eq!(edges(&covered)[0], "hall -door-> vault*, store, cellar");
    assert!(!covered.dot.contains("fillcolor"));
    let exposed = drawing(&format!("{OFFICE}, exit"), Subject::Observer, 50);
    let filled: Vec<&str> = exposed
        .dot
        .lines()
        .filter(|line| line.contains("fillcolor"))
        .collect();
    assert!(
        matches!(filled[..], [line] if line.contains("\"exit*\"")),
        "{filled:?}"
    );
}

#[test]
fn parallel_edges_are_merged_and_unreachable_states_kept() {
    let text = "observable a, b as x; unobservable u; initial p; p -a, b, u-> q; r -a-> p";
    assert_eq!(
        edges(&drawing(text, Subject::System, 50)),
        ["p -a, b as x, (u)-> q", "r -a-> p"]
    );
}

#[test]
fn of_a_large_graph_the_part_around_the_leak_is_drawn() {
    let chain: String = (0..300)
        .map(|at| format!("{at} -a-> {}\n", at + 1))
        .collect();
    let text = format!("events a; initial 0; secret 200\n{chain}");
    for subject in [Subject::System, Subject::Projected, Subject::Observer] {
        let start = drawing(&text, subject, 4);
        assert_eq!(edges(&start), ["0 -a-> 1", "1 -a-> 2", "2 -a-> 3"]);
        assert!(start.dot.contains("n3 -> more3"));
        let leak = drawing(&format!("{text}check cso"), subject, 4);
        assert_eq!(edges(&leak)[0], "199 -200. a-> 200* ⚑ revealed");
        assert!(leak.dot.contains(&leak.part.unwrap()));
    }
}

#[test]
fn a_dense_graph_gets_fewer_nodes() {
    let all = (0..20)
        .map(|state| state.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    let moves: String = (0..20)
        .map(|state| format!("{state} -a-> {all}\n"))
        .collect();
    let drawing = drawing(
        &format!("events a; initial 0\n{moves}"),
        Subject::System,
        50,
    );
    assert_eq!(edges(&drawing).len(), 100);
    assert!(drawing.part.unwrap().contains("10 states"));
}

#[test]
fn names_stay_text() {
    let text = r#"events a; initial p; p -a-> "\"]; x [\\N &lt;\n""#;
    let dot = drawing(text, Subject::System, 50).dot;
    assert!(
        dot.contains(r#"[label="\"\\\"]; x [\\\\N &amp;lt;\\n\""];"#),
        "{dot}"
    );
}

#[test]
fn characters_that_svg_forbids_are_spelt_out() {
    let text = r#"events a; initial p; p -a-> "\ufffe\uffff""#;
    let dot = drawing(text, Subject::System, 50).dot;
    assert!(dot.contains(r"\\ufffe\\uffff"), "{dot}");
}

#[test]
fn a_state_of_many_automata_names_those_that_moved() {
    let idle = |n| format!("automaton A{n} {{ initial 0 }}\n");
    let text =
        String::from_iter((0..10).map(idle)) + "events a; automaton B { initial p; p -a-> q }";
    assert_eq!(
        edges(&drawing(&text, Subject::System, 50)),
        ["() -  a-> (B.q)"]
    );
}

#[test]
fn no_state_is_flagged_where_the_leak_names_none() {
    for check in [
        "strong inso",
        "lbo; secret language door badge",
        "ifo; secret pairs (hall, exit)",
    ] {
        let dot = drawing(&format!("{OFFICE}; check {check}"), Subject::System, 50).dot;
        assert!(
            dot.contains("2. badge") && !dot.contains("revealed"),
            "{dot}"
        );
    }
}
