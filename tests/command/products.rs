//! Reports on products that are too large to list.

use crate::on_model;

/// Stations that pass a token unseen. Only the first one's frames give it away, and only with FLAW.
const RING: &str = "const N = 100; const FLAW = 0
for i in 1..N {
  unobservable pass[i], want[i]
  observable message[i] as frame[i], dummy[i] as frame[i]
  automaton station[i] {
    if i == 1 { initial holding[0] } else { initial idle[0] }
    idle[0] -want[i]-> idle[1]
    for w in 0..1 {
      idle[w] -pass[(i - 2) % N + 1]-> holding[w]
      holding[w] -pass[i]-> idle[w]
    }
    holding[1] -message[i]-> holding[0]
    if i != 1 or FLAW == 0 { holding[0] -dummy[i]-> holding[0] }
  }
}
check strong inso of station[1].idle[1]
";

#[test]
fn the_statistics_name_the_automata_that_decided() {
    let ran = on_model("check", RING, &["--stats", "--format", "json"]).exits(0);
    let stats = &ran.json()["files"][0]["checks"][0]["stats"];
    let from = stats["from"].as_array().unwrap();
    assert!(from.contains(&"station[1]".into()), "{stats}");
    on_model("check", RING, &["--stats"])
        .says(stats["strategy"].as_str().unwrap())
        .says("100 automata");
}

#[test]
fn a_leak_of_a_hundred_automata_fits_a_screen_and_is_whole_in_json() {
    let text = on_model("check", RING, &["-D", "FLAW=1"]).exits(1);
    assert!(text.stdout.lines().count() <= 45, "{}", text.stdout);
    text.says("`station[1]` has been in").says("← revealed");
    let json = on_model("check", RING, &["-D", "FLAW=1", "--format", "json"]).json();
    let witness = &json["files"][0]["checks"][0]["witness"];
    assert_eq!(witness["observation"], serde_json::json!(["frame[1]"]));
    assert_eq!(witness["run"]["states"][0].as_array().unwrap().len(), 100);
}
