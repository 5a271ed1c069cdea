use std::fmt::Write;

use super::scene::{Graph, SystemNode, Taken};
use super::*;
use crate::compile::{Input, NoFiles, compile};
use crate::engine::Checker;

const OFFICE: &str = "observable door, badge; unobservable stairs
initial hall
hall -door-> vault, store
store -stairs-> cellar
cellar -door-> hall
vault -door-> hall
vault -badge-> exit
secret vault
";

/// A source is its line.
fn try_scene(text: &str, position: Position) -> Result<Scene, Unavailable> {
    let budget = Budget::default();
    let compilation = compile(Input::new("model.des", text), &NoFiles, &budget).unwrap();
    let model = &compilation.model;
    let check = model.checks.first().filter(|_| !compilation.has_errors());
    let verdict = check.map(|check| Checker::new(model).check(check, &budget).unwrap().verdict);
    let line = |at: Location| Some(compilation.sources[at.file].line(at.span.start).into());
    explore(&compilation, 0, verdict.as_ref(), &position, &line, &budget)
}

fn at_step(text: &str, step: usize) -> Scene {
    try_scene(text, Position::Step(step)).unwrap()
}

fn after(text: &str, seen: &str) -> Scene {
    let symbols = seen.split_whitespace().map(String::from).collect();
    try_scene(text, Position::Observation(symbols)).unwrap()
}

fn states(scene: &Scene, flag: fn(&SystemNode) -> bool) -> Vec<&str> {
    let nodes = scene.system.nodes.iter().filter(|node| flag(node));
    nodes.map(|node| node.state.name.as_str()).collect()
}

fn labels<Node>(graph: &Graph<Node>, taken: Taken) -> Vec<&str> {
    let labels = graph.edges.iter().flat_map(|edge| &edge.labels);
    let wanted = labels.filter(|label| label.taken == Some(taken));
    wanted.map(|label| label.name.as_str()).collect()
}

/// A row for each moment: `-` marks a state that is ruled out, and `!` the row that is revealed.
fn table(scene: &Scene) -> Vec<String> {
    let row = |moment: &scene::Moment| {
        let mut row = String::from(if moment.revealed { "!" } else { "" });
        for candidate in &moment.states {
            let sign = if candidate.ruled_out { "-" } else { "" };
            write!(row, " {sign}{}", candidate.state.name).unwrap();
        }
        row.trim().to_owned()
    };
    scene.moments.iter().map(row).collect()
}

#[test]
fn the_run_the_estimate_and_the_source_move_together() {
    let text = format!("{OFFICE}check inso");
    assert_eq!(at_step(&text, 0).sources, [2]);

    let inside = at_step(&text, 1);
    assert_eq!(states(&inside, |node| node.current), ["vault"]);
    assert_eq!(
        states(&inside, |node| node.possible),
        ["vault", "store", "cellar"]
    );
    assert_eq!(table(&inside), ["hall", "vault store cellar"]);
    assert_eq!(
        (&inside.sources[..], &inside.exposure),
        (&[3.into()][..], &None)
    );

    let end = at_step(&text, usize::MAX);
    assert_eq!(table(&end), ["hall", "! vault -store -cellar", "exit"]);
    assert_eq!(states(&end, |node| node.exposed), ["vault"]);
    assert_eq!(labels(&end.system, Taken::Earlier), ["door"]);
    assert_eq!(labels(&end.observer, Taken::Now), ["badge"]);
    assert_eq!(end.sources, [7]);
    assert!(end.exposure.unwrap().contains("1 step earlier"));
}

#[test]
fn an_observation_exposes_only_what_the_check_asks_about() {
    for (check, exposed) in [
        ("cso", false),
        ("kso 0", false),
        ("kso 1", true),
        ("strong inso", true),
    ] {
        let text = format!("{OFFICE}check {check}");
        assert_eq!(
            after(&text, "door door door badge").exposure.is_some(),
            exposed,
            "{check}"
        );
        assert_eq!(after(&text, "door door door").exposure, None, "{check}");
    }
}

#[test]
fn an_observation_is_followed_as_far_as_a_run_shows_it() {
    for seen in ["door badge badge door", "door badge renamed door"] {
        let scene = after(OFFICE, seen);
        assert_eq!(scene.observation, ["door", "badge"]);
        assert!(scene.next.is_empty());
    }
}

#[test]
fn each_estimate_comes_with_an_observation_that_leads_to_it() {
    let observer = after(OFFICE, "").observer;
    assert_eq!((observer.nodes.len(), observer.complete), (3, true));
    for (index, node) in observer.nodes.iter().enumerate() {
        let there = after(OFFICE, &node.observation.as_ref().unwrap().join(" "));
        assert!(there.observer.nodes[index].current);
    }
}

#[test]
fn a_neutral_state_gives_no_cover_and_is_not_exposed() {
    let scene = at_step(&format!("{OFFICE}nonsecret hall\ncheck cso"), 1);
    assert_eq!(
        states(&scene, |node| node.state.neutral),
        ["store", "exit", "cellar"]
    );
    assert_eq!(states(&scene, |node| node.exposed), ["vault"]);
}

#[test]
fn a_secret_state_is_no_exposure_of_the_start() {
    let scene = after("events a; initial p; p -a-> q; secret q; check iso", "a");
    assert!(scene.exposure.is_none() && !scene.observer.nodes.iter().any(|node| node.exposed));
}

#[test]
fn a_shared_move_has_a_source_in_each_automaton_and_shows_its_mask() {
    let text = "observable a as x
automaton A { initial 0; 0 -a-> 1; secret 1 }
automaton B { initial 0; 0 -a-> 0 }
check cso";
    let scene = at_step(text, 1);
    assert_eq!(scene.sources, [2, 3]);
    assert_eq!(scene.system.edges[0].labels[0].mask.as_deref(), Some("x"));
}

#[test]
fn the_event_just_taken_is_never_among_those_left_out() {
    let text = "events a, b, c, d, e, f; initial p; p -a, b, c, d, e, f-> q";
    let scene = after(text, "f");
    assert_eq!(labels(&scene.system, Taken::Now), ["f"]);
    assert_eq!(scene.system.edges[0].more, 3);
}

#[test]
fn a_large_model_is_drawn_around_each_step() {
    let mut text = String::from("events a; initial 0; secret 200; check cso\n");
    (0..200).for_each(|at| writeln!(text, "{at} -a-> {}", at + 1).unwrap());
    for step in [1, 5, 6, 7, 100, 200] {
        let scene = at_step(&text, step);
        assert!(!scene.system.complete && scene.system.nodes.len() < 50);
        assert!(!scene.observer.complete && scene.observer.nodes.iter().any(|node| node.current));
        assert_eq!(states(&scene, |node| node.current), [step.to_string()]);
        assert_eq!(scene.sources, [step + 1]);
    }
}

#[test]
fn a_run_is_shown_even_where_the_estimates_are_too_large() {
    let mut text = String::from("events a; automaton Key { initial 0; 0 -a-> 1; secret 1 }\n");
    (0..200).for_each(|at| {
        writeln!(text, "automaton Coin{at} {{ states h, t; initial all }}").unwrap()
    });
    assert_eq!(
        try_scene(&text, Position::Step(0)).unwrap_err(),
        Unavailable::TooLarge
    );

    let compilation = compile(Input::new("model.des", text), &NoFiles, &Budget::default()).unwrap();
    let mut tuples = vec![crate::automata::StateId(0); 402];
    tuples[201].0 = 1;
    let verdict = Verdict::Leak(crate::model::Witness {
        observation: vec![Default::default()],
        secret_at: 1,
        shortest: true,
        leaks_from_k: None,
        run: crate::model::Run {
            events: vec![Default::default()],
            tuples,
        },
        secret_step: 1,
    });
    let (end, budget) = (Position::Step(1), Budget::default());
    let scene = explore(&compilation, 0, Some(&verdict), &end, &|_| None, &budget).unwrap();
    assert_eq!(labels(&scene.system, Taken::Now), ["a"]);
    assert!(
        scene.moments.is_empty() && scene.observer.nodes.is_empty() && scene.exposure.is_some()
    );
}

#[test]
fn a_model_with_no_automaton_or_no_state_has_a_scene() {
    let scene = at_step("events a, b; secret language a; check lbo", 1);
    assert!(scene.exposure.is_some());
    assert_eq!(at_step("", 0).system.nodes.len(), 1);
    assert!(
        at_step("events a; initial none; p -a-> p", 0)
            .system
            .nodes
            .is_empty()
    );
}

#[test]
fn a_text_with_errors_has_none() {
    assert_eq!(
        try_scene("p -", Position::Step(0)).unwrap_err(),
        Unavailable::Errors
    );
}
