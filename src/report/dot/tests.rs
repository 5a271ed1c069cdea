use crate::api::{Document, Drawing, Error, Limits, Model};
use crate::engine::excerpt::Subject;

const OFFICE: &str = "observable door, badge; unobservable stairs; initial hall
    hall -door-> vault, store; store -stairs-> cellar; cellar -door-> hall
    vault -door-> hall; vault -badge-> exit; secret vault";

fn try_drawing(text: &str, what: Drawing) -> Result<Document, Error> {
    Model::compile(text)?.draw(&what, &Limits::default())
}

/// Marks the leak of the model's check, if it has one.
fn drawing(text: &str, subject: Subject, most_nodes: usize) -> Document {
    let what = Drawing::default().nodes(most_nodes);
    let what = if text.contains("check") {
        what.leak()
    } else {
        what
    };
    let what = match subject {
        Subject::Projected => what.projected(),
        Subject::Observer => what.observer(),
        _ => what,
    };
    try_drawing(text, what).unwrap()
}

/// Each edge as `source -label-> target`, by the labels in the DOT text.
fn edges(drawing: &Document) -> Vec<String> {
    let label = |line: &str| line.split('"').nth(1).unwrap().replace("\\n", " ");
    let lines = || drawing.text.lines().map(str::trim);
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
    assert!(drawing.text.contains("check inso leaks after: door badge"));
    assert!(drawing.notes.is_empty());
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
    assert!(!covered.text.contains("fillcolor"));
    let exposed = drawing(&format!("{OFFICE}, exit"), Subject::Observer, 50);
    let filled: Vec<&str> = exposed
        .text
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
        assert!(start.text.contains("n3 -> more3"));
        let leak = drawing(&format!("{text}check cso"), subject, 4);
        assert_eq!(edges(&leak)[0], "199 -200. a-> 200* ⚑ revealed");
        assert!(leak.text.contains("s around the leak"));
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
    assert!(drawing.notes[0].contains("10 states"));
}

#[test]
fn names_stay_text() {
    let text = r#"events a; initial p; p -a-> "\"]; x [\\N &lt;\n""#;
    let dot = drawing(text, Subject::System, 50).text;
    assert!(
        dot.contains(r#"[label="\"\\\"]; x [\\\\N &amp;lt;\\n\""];"#),
        "{dot}"
    );
}

#[test]
fn characters_that_svg_forbids_are_spelt_out() {
    let text = r#"events a; initial p; p -a-> "\ufffe\uffff""#;
    let dot = drawing(text, Subject::System, 50).text;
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
        let dot = drawing(&format!("{OFFICE}; check {check}"), Subject::System, 50).text;
        assert!(
            dot.contains("2. badge") && !dot.contains("revealed"),
            "{dot}"
        );
    }
}

const RELAY: &str = "observable ring; unobservable go, pass; intruder spy { observable go }
    automaton Bell { initial off; off -pass-> on; on -ring-> off }
    automaton User { initial home; home -go-> clinic; clinic -pass-> clinic; secret clinic }
    check cso";

#[test]
fn one_automaton_shows_its_steps_by_their_numbers_in_the_run() {
    let one = |name| edges(&try_drawing(RELAY, Drawing::default().automaton(name).leak()).unwrap());
    assert_eq!(one("Bell"), ["off -2. (pass)-> on", "on -3. ring-> off"]);
    assert_eq!(one("User")[1], "home -1. (go)-> clinic* ⚑ revealed");
}

#[test]
fn an_automaton_that_is_not_there_is_refused_with_those_that_are() {
    let refusal = |text, name| {
        try_drawing(text, Drawing::default().automaton(name))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        refusal(RELAY, "bell"),
        "there is no automaton `bell`; the model has Bell, User"
    );
    assert_eq!(
        refusal(RELAY, ""),
        "name one of the model's automata: Bell, User"
    );
    assert!(refusal(OFFICE, "office").contains("has no name"));
    assert!(try_drawing(OFFICE, Drawing::default().automaton("")).is_ok());
}

#[test]
fn another_intruder_has_its_own_silent_moves_and_its_own_leak() {
    let what = Drawing::default().automaton("User").by("spy").leak();
    let drawn = try_drawing(RELAY, what).unwrap();
    assert_eq!(edges(&drawn)[1], "home -1. go-> clinic* ⚑ revealed");
    assert!(drawn.text.contains("check cso by spy leaks after: go"));
}

#[test]
fn states_with_two_indices_are_pinned_to_their_grid() {
    let text = r#"events a; initial "c[1,5]"; "c[1,5]" -a-> "c[9,5]", "c[1,7]", "c[9,7]", out"#;
    let dot = try_drawing(text, Drawing::default()).unwrap().text;
    let place = |name: &str| {
        let line = dot.lines().find(|line| line.contains(name)).unwrap();
        let (_, at) = line.split_once("pos=\"").unwrap();
        let at = at
            .split([',', '!'])
            .take(2)
            .map(|it| it.parse::<f64>().unwrap());
        Vec::from_iter(at)
    };
    let [a, b, c, d, out] = ["c[1,5]", "c[9,5]", "c[1,7]", "c[9,7]", "\"out"].map(place);
    assert!(a[0] == c[0] && b[0] == d[0] && a[0] < b[0]);
    assert!(a[1] == b[1] && c[1] == d[1] && a[1] > c[1] && c[1] > out[1]);
}

#[test]
fn an_automaton_shows_its_guards_and_the_system_its_values() {
    let text = "events try; var n in 0..2 = 0; initial on; on -try-> on if n < 2 do n := n + 1";
    let drawn = |what| edges(&try_drawing(text, what).unwrap());
    let written = ["on -try if n < 2 do n := n + 1-> on"];
    assert_eq!(drawn(Drawing::default().automaton("")), written);
    assert_eq!(
        drawn(Drawing::default())[1],
        "(on, n = 1) -  try-> (on, n = 2)"
    );
}

#[test]
fn a_system_with_too_many_starts_to_list_is_drawn_in_part() {
    let text = "events a; var coin[1..60] in 0..1 = 0..1; initial p; p -a-> q";
    let drawn = try_drawing(text, Drawing::default().nodes(5)).unwrap();
    assert!(drawn.notes[0].contains("5 states around the start"));
}

#[test]
fn the_leak_of_a_wide_product_names_the_secret_and_what_moved() {
    let text = "var noise[1..30] in 0..1 = 0..1; var key in 0..1 = 0..1; events a
        automaton lock { initial shut; shut -a-> open if key == 1 }; check cso of key == 1";
    let drawn = try_drawing(text, Drawing::default().leak()).unwrap();
    assert_eq!(
        edges(&drawn),
        ["(key = 1)* -  1. a-> (lock: open, key = 1)* ⚑ revealed"]
    );
}

#[test]
fn a_grid_that_starts_anywhere_says_so_in_words() {
    let text = "events a; initial all; for y in 1..2 { c[1, y] -a-> c[2, y] }";
    let drawn = try_drawing(text, Drawing::default()).unwrap().text;
    assert!(drawn.contains("every state is initial") && !drawn.contains("start0"));
}
