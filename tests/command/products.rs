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

#[test]
fn a_proof_says_which_automata_matter() {
    let idle =
        "for i in 1..20 { observable tick[i]; automaton clock[i] { initial 0; 0 -tick[i]-> 1 } }";
    let user = "observable lie as go, walk as go
        automaton User { initial home; home -lie-> clinic; home -walk-> shop }
        check cso of User.clinic";
    let ran = on_model("check", &format!("{idle}\n{user}"), &["--certify"]).exits(0);
    let said = Vec::from_iter(ran.stdout.split_whitespace()).join(" ");
    let why = "`walk` could have happened instead of `lie`); 1 of 21 automata matters: `User`";
    assert!(said.contains(why), "{said}");
}

/// Guests who come in one by one, all alike. Only a full count tells of any one of them.
const GUESTS: &str = "const N = 24
observable enter[1..N] as door
for i in 1..N { automaton guest[i] { initial out; out -enter[i]-> in } }
";

#[test]
fn estimates_that_no_part_explains_are_projected_on_the_secret() {
    let ran = on_model("check", GUESTS, &["-e", "check cso of guest[1].in"]).exits(1);
    let rows = Vec::from_iter(ran.stdout.lines().filter(|it| it.starts_with("  door ")));
    let rows = Vec::from_iter(
        rows.iter()
            .map(|it| Vec::from_iter(it.split_whitespace()).join(" ")),
    );
    assert_eq!(
        rows,
        ["door in*, out", "door in*, out", "door in* ← revealed"],
        "{}",
        ran.stdout
    );
    assert!(!ran.stdout.contains("judged by"));
}

#[test]
fn a_folded_run_keeps_the_events_that_are_seen() {
    let model = "observable a, b; unobservable u
        for i in 1..9 { automaton idle[i] { initial 0 } }
        automaton User {
          initial q[0]
          for i in 0..11 { if i == 3 { q[i] -a-> q[4] } else if i == 7 { q[i] -b-> q[8] } else { q[i] -u-> q[i + 1] } }
        }
        check cso of User.q[8..12]";
    on_model("check", model, &[])
        .exits(1)
        .says("unseen event")
        .says("-a-> User: q[4]")
        .says("-b-> User: q[8]");
}

#[test]
fn the_intruder_is_not_said_to_know_which_alternative_holds() {
    let secret = "check cso of guest[1..4].in";
    let ran = on_model("check", GUESTS, &["-e", secret]);
    let said = Vec::from_iter(ran.exits(1).stdout.split_whitespace().map(str::to_owned)).join(" ");
    assert!(
        said.contains("knows that `guest[1].in or guest[2].in or"),
        "{said}"
    );
}

#[test]
fn an_observation_of_a_large_product_is_followed_exactly() {
    let seen = |count: usize| {
        let more = ["-e", "secret guest[1].in", &vec!["door"; count].join(" ")];
        on_model("observe", GUESTS, &more).exits(0)
    };
    seen(23).says("may now be in: in*, out\n");
    seen(24).says("may now be in: in*\n");
}
