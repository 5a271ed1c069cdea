use std::fmt::Write;

use super::request::Unavailable;
use super::scene::{self, Graph, LitState, Taken};
use super::{Position, Scene, explore};
use crate::automata::Budget;
use crate::compile::{Location, NoFiles};
use crate::ide::exercise::analyse;
use crate::ide::tests::systems::DINERS;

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
    let analysis = analyse(text, &NoFiles, &Default::default());
    let sources = &analysis.compilation().sources;
    let line = |at: Location| Some(sources[at.file].line(at.span.start).into());
    explore(&analysis, 0, &position, &line, &Budget::default())
}

fn at_step(text: &str, step: usize) -> Scene {
    try_scene(text, Position::Step(step)).unwrap()
}

fn after(text: &str, seen: &str) -> Scene {
    let symbols = seen.split_whitespace().map(String::from).collect();
    try_scene(text, Position::Observation(symbols)).unwrap()
}

fn states(scene: &Scene, flag: fn(&LitState) -> bool) -> Vec<&str> {
    let nodes = scene.automata[0]
        .graph
        .nodes
        .iter()
        .filter(|node| flag(node));
    nodes.map(|node| node.state.name.as_str()).collect()
}

fn observer(scene: &Scene) -> &Graph<scene::ObserverNode> {
    scene.observer.as_ref().unwrap()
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
    assert_eq!(inside.sources, [3]);
    assert!(
        inside
            .conclusion
            .unwrap()
            .finding
            .contains("1 step earlier")
    );

    let end = at_step(&text, usize::MAX);
    assert_eq!(table(&end), ["hall", "! vault -store -cellar", "exit"]);
    assert_eq!(states(&end, |node| node.exposed), ["vault"]);
    assert_eq!(labels(&end.automata[0].graph, Taken::Earlier), ["door"]);
    assert_eq!(labels(observer(&end), Taken::Now), ["badge"]);
    assert_eq!(end.sources, [7]);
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
            after(&text, "door door door badge").conclusion.is_some(),
            exposed,
            "{check}"
        );
        assert!(
            after(&text, "door door door").conclusion.is_none(),
            "{check}"
        );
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
    let start = after(OFFICE, "").observer.unwrap();
    assert_eq!((start.nodes.len(), start.complete), (3, true));
    for (index, node) in start.nodes.iter().enumerate() {
        let there = after(OFFICE, &node.observation.as_ref().unwrap().join(" "));
        assert!(observer(&there).nodes[index].current);
    }
}

#[test]
fn a_neutral_state_gives_no_cover_and_is_not_exposed() {
    let scene = at_step(&format!("{OFFICE}nonsecret hall\ncheck cso"), 1);
    assert_eq!(
        states(&scene, |node| node.state.neutral),
        ["store", "cellar", "exit"]
    );
    assert_eq!(states(&scene, |node| node.exposed), ["vault"]);
}

#[test]
fn a_secret_state_is_no_exposure_of_the_start() {
    let scene = after("events a; initial p; p -a-> q; secret q; check iso", "a");
    assert!(scene.conclusion.is_none() && !observer(&scene).nodes.iter().any(|node| node.exposed));
}

#[test]
fn a_shared_move_has_a_source_in_each_automaton_and_shows_its_mask() {
    let text = "observable a as x
automaton A { initial 0; 0 -a-> 1; secret 1 }
automaton B { initial 0; 0 -a-> 0 }
check cso";
    let scene = at_step(text, 1);
    assert_eq!(scene.sources, [2, 3]);
    assert_eq!(
        scene.automata[0].graph.edges[0].labels[0].mask.as_deref(),
        Some("x")
    );
}

#[test]
fn the_event_just_taken_is_never_among_those_left_out() {
    let text = "events a, b, c, d, e, f; initial p; p -a, b, c, d, e, f-> q";
    let scene = after(text, "f");
    assert_eq!(labels(&scene.automata[0].graph, Taken::Now), ["f"]);
    assert_eq!(scene.automata[0].graph.edges[0].more, 3);
}

#[test]
fn a_large_model_is_drawn_around_each_step() {
    let mut text = String::from("events a; initial 0; secret 200; check cso\n");
    (0..200).for_each(|at| writeln!(text, "{at} -a-> {}", at + 1).unwrap());
    for step in [1, 5, 6, 7, 100, 200] {
        let scene = at_step(&text, step);
        assert!(!scene.automata[0].graph.complete && scene.automata[0].graph.nodes.len() < 50);
        assert!(
            !observer(&scene).complete && observer(&scene).nodes.iter().any(|node| node.current)
        );
        assert_eq!(states(&scene, |node| node.current), [step.to_string()]);
        assert_eq!(scene.sources, [step + 1]);
    }
}

/// A row for each step: its event, and each lane's state or `|`.
fn chart(scene: &Scene) -> Vec<String> {
    let row = |step: &scene::Step| {
        let event = step.event.as_ref().map_or("start", |it| &it.name);
        let states = step.states.iter();
        let states = states.map(|it| it.as_ref().map_or("|", |it| &it.name));
        let row = format!(
            "{event}: {} {}",
            Vec::from_iter(states).join(" "),
            step.others
        );
        row.trim().to_owned()
    };
    scene.run.as_ref().unwrap().steps.iter().map(row).collect()
}

const RELAY: &str = "observable ring; unobservable go, pass
automaton Idle { initial 0 }
automaton Bell { initial off; off -pass-> on; on -ring-> off }
automaton User { initial home; home -go-> clinic; clinic -pass-> clinic; secret clinic }
check cso";

#[test]
fn a_product_has_a_lane_and_a_picture_for_each_automaton_that_takes_part() {
    let scene = at_step(RELAY, 2);
    assert_eq!(scene.lanes, ["User", "Bell"]);
    let expected = [
        "start: home off",
        "go: clinic |",
        "pass: clinic on",
        "ring: | off",
    ];
    assert_eq!(chart(&scene), expected);
    assert_eq!(states(&scene, |node| node.current), ["clinic"]);
    assert_eq!(states(&scene, |node| node.possible), ["home", "clinic"]);
    assert_eq!(labels(&scene.automata[1].graph, Taken::Now), ["pass"]);
    assert!(scene.observer.is_none());
}

#[test]
fn the_estimates_of_a_product_are_told_in_the_automata_of_the_secret() {
    let scene = at_step(RELAY, 3);
    assert_eq!(scene.subject, ["User"]);
    assert_eq!(table(&scene), ["home clinic", "! clinic"]);
    assert_eq!(states(&scene, |node| node.exposed), ["clinic"]);
}

#[test]
fn a_long_run_of_many_automata_has_few_lanes_and_names_the_others() {
    let mut text = String::from("events e0; automaton A0 { initial 0; 0 -e0-> 1 }\n");
    for at in 1..60 {
        let before = at - 1;
        let moves = format!("0 -e{before}-> 1; 1 -e{at}-> 2");
        writeln!(
            text,
            "events e{at}; automaton A{at} {{ initial 0; {moves} }}"
        )
        .unwrap();
    }
    text += "secret A59.2; check cso";
    for step in [0, 1, 12, 13, 36, 37, 60] {
        let scene = at_step(&text, step);
        let run = scene.run.as_ref().unwrap();
        assert!(run.steps.len() <= 25 && run.steps.iter().any(|it| it.index == step));
        assert_eq!((scene.lanes.len(), &*scene.lanes[0]), (8, "A59"));
    }
    assert!(chart(&at_step(&text, 60))[1].ends_with("A36, A37"));
}

#[test]
fn variables_have_lanes_and_values_and_edges_have_their_guards() {
    let scene = at_step(DINERS, 1);
    assert_eq!(scene.lanes, ["payer", "diner[1]", "coin[1]", "coin[2]"]);
    assert_eq!(
        chart(&scene),
        ["start: 1 silent 1 1", "say[1,1]: 1 spoken 1 1"]
    );
    let possible = scene.variables[0].values.iter().map(|it| it.possible);
    assert_eq!(Vec::from_iter(possible), [false, true, false, false]);
    let mut labels = scene.automata[0].graph.edges[0].labels.iter();
    let taken = labels.find(|it| it.taken.is_some()).unwrap();
    assert!(
        taken
            .clause
            .as_ref()
            .unwrap()
            .starts_with("if payer == 1 and")
    );
    assert_eq!(scene.sources, [11]);
}

#[test]
fn a_product_too_large_to_list_is_followed_in_a_part() {
    let text = DINERS.replace("N = 3", "N = 50").replace("check", "//");
    let scene = after(&format!("{text}check cso of payer == 1"), "say[1,1]");
    assert_eq!(table(&scene).last().unwrap(), "! 1");
    assert!(scene.part.unwrap().contains("diner[1]"));
    assert!(scene.conclusion.unwrap().finding.contains("payer == 1"));
}

#[test]
fn a_floor_plan_is_drawn_whole_on_its_grid() {
    let mut text = String::from("events e, s; initial all; check cso; secret \"c[7,7]\"\n");
    for (a, b) in (0..8).flat_map(|a| (0..7).map(move |b| (a, b))) {
        let next = b + 1;
        writeln!(
            text,
            r#""c[{b},{a}]" -e-> "c[{next},{a}]"; "c[{a},{b}]" -s-> "c[{a},{next}]""#
        )
        .unwrap();
    }
    let scene = after(&text, "e e e e e e s s s s s s s");
    let floor = &scene.automata[0];
    let cells = floor.graph.nodes.iter().zip(floor.cells.as_ref().unwrap());
    let mut lit = Vec::from_iter(cells.filter(|it| it.0.possible).map(|it| *it.1));
    lit.sort_unstable();
    assert_eq!(lit, [[6, 7], [7, 7]]);
    assert_eq!((floor.graph.nodes.len(), floor.graph.complete), (64, true));
}

#[test]
fn a_model_with_no_automaton_or_no_state_has_a_scene() {
    let scene = at_step("events a, b; secret language a; check lbo", 1);
    assert!(scene.conclusion.is_some());
    assert_eq!(observer(&at_step("", 0)).nodes.len(), 1);
    let dead = at_step("events a; initial none; p -a-> p", 0);
    assert!(states(&dead, |node| node.possible).is_empty());
}

#[test]
fn a_text_with_errors_has_none() {
    assert_eq!(
        try_scene("p -", Position::Step(0)).unwrap_err(),
        Unavailable::Errors
    );
}

#[test]
fn a_strong_leak_shows_where_the_runs_without_a_secret_end() {
    let text = "observable a, b; unobservable u; initial 0; secret s; check strong inso
        0 -u-> s; s -u-> 1; 1 -a-> 2; 2 -b-> 2; 0 -a-> 3";
    for scene in [at_step(text, usize::MAX), after(text, "a b")] {
        let clear = scene.moments.iter().map(|it| it.clear.as_ref().unwrap());
        let names = clear.map(|it| Vec::from_iter(it.states.iter().map(|it| it.name.clone())));
        assert_eq!(Vec::from_iter(names), [vec!["0"], vec!["3"], vec![]]);
    }
}

#[test]
fn of_a_secret_over_two_automata_only_the_secret_states_are_exposed() {
    let text = "for n in 1..2 { observable up[n] as whine
        automaton lift[n] { initial low; low -up[n]-> high } }
        check cso of lift[1..2].high";
    let scene = at_step(text, 1);
    assert_eq!(states(&scene, |node| node.possible), ["low", "high"]);
    assert_eq!(states(&scene, |node| node.exposed), ["high"]);
    assert!(scene.moments[1].all_secret && !scene.moments[0].all_secret);
}
