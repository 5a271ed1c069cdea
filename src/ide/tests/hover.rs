use insta::assert_snapshot;

use super::{CELL, OFFICE, cursor};
use crate::ide;

pub(super) fn hover(model: &str, more: &str) -> String {
    let (analysis, offset) = cursor(&format!("{model}{more}"));
    ide::hover(&analysis, offset).map_or("nothing".into(), |(_, page)| page.markdown())
}

#[test]
fn a_covered_secret_state() {
    assert_snapshot!(hover(OFFICE, "secret va$0ult"), @r"
    ### `vault`: secret state

    The estimates of the intruder that hold it (`*` marks a secret state):

    - `{vault*, store, cellar}` after `door`

    None of these estimates exposes it. Whether later events do is what `check inso` asks.
    ");
}

#[test]
fn an_exposed_state_lists_its_smallest_estimate_first() {
    let more = "exit -door-> vault\nsecret $0vault";
    assert_snapshot!(hover(OFFICE, more), @r"
    ### `vault`: secret state

    The estimates of the intruder that hold it (`*` marks a secret state):

    - `{vault*}` after `door badge door`: exposed
    - `{vault*, store, cellar}` after `door`

    It is exposed after `door badge door`: no non-secret state fits what was seen.
    ");
}

#[test]
fn a_neutral_state_gives_no_cover() {
    let neutral = hover(OFFICE, "nonsecret hall\nmarked store$0");
    assert!(
        neutral.starts_with("### `store`: neutral state, marked"),
        "{neutral}"
    );
    assert!(!neutral.contains("It is exposed"), "{neutral}");
    let secret = hover(OFFICE, "nonsecret hall\nmarked vault$0");
    assert!(secret.contains("It is exposed after `door`"), "{secret}");
}

#[test]
fn a_state_of_a_product_for_each_intruder_that_is_checked() {
    let more = "check cso; check cso by guard\nsecret Oven.hot$0";
    assert_snapshot!(hover(CELL, more), @r"
    ### `hot`: secret state of `Oven`

    The estimates of the intruder that hold it, as to `Oven` (`*` marks a secret state):

    - `{hot*, idle}` after `click click heat`

    None of these estimates exposes it. Whether later events do is what `check inso` asks.

    The estimates of intruder `guard` that hold it, as to `Oven` (`*` marks a secret state):

    - `{hot*}` after `heat`: exposed

    It is exposed after `heat`: no non-secret state fits what was seen.
    ");
    assert!(
        hover(CELL, "secret none and Arm.busy$0").contains("depends on the rest of the system")
    );
}

#[test]
fn a_partial_list_says_so_and_promises_nothing() {
    let mut text = String::from("events a, b\ninitial q0\nq0 -a, b-> q0\nq0 -a-> q1\n");
    text.extend((1..12).map(|n| format!("q{n} -a, b-> q{}\n", n + 1)));
    let page = hover(&text, "secret q1$0");
    assert!(page.contains("This list is partial"), "{page}");
    assert!(!page.contains("None of these"), "{page}");
}

#[test]
fn a_check() {
    assert_snapshot!(hover(OFFICE, "check in$0so"), @r"
    ### `inso`: leak

    ```text
    seen      estimate                in hindsight
    (start)   hall                    hall
    door      vault*, store, cellar   vault*         ← revealed
    badge     exit                    exit

    estimate: where the system may be, given what was seen so far
    in hindsight: where it may have been then, given the whole observation
    * secret

    run: hall -door-> vault -badge-> exit
    ```

    The system is not infinite-step opaque: after `door badge` the intruder knows that, 1 step earlier, the system was in the secret state `vault`.

    The check holds if the intruder can never be sure that the system was in a secret state at a given moment, however long ago.
    ");
    assert_snapshot!(hover(OFFICE, "$0check cso"), @r"
    ### `cso`: opaque, proved

    The system is current-state opaque.

    Every secret run looks like an innocent one (for one, the system could have been in `store` instead).

    The check holds if the intruder can never be sure that the system is in a secret state.
    ");
    assert!(hover(OFFICE, "check cso$0\nhall -").contains("once the file has no errors"));
}

#[test]
fn an_event_and_a_mask() {
    assert_snapshot!(hover(&CELL.replace("busy -drop", "busy -drop$0"), ""), @r"
    ### `drop`: event

    The intruder sees it as `click`, and cannot tell it from `take`.

    Intruder `guard` does not see it.

    These automata take it together: `Arm`, `Oven`.
    ");
    assert_snapshot!(hover(CELL, "observe cl$0ick"), @r"
    ### `click`: mask

    The intruder sees `click` for `take`, `drop`.

    After `click` the estimate is `Oven in {idle}`.
    ");
}

#[test]
fn an_observation() {
    assert_snapshot!(hover(OFFICE, "observe do$0or, badge"), @r"
    ### `door`: event

    The intruder sees it.

    After `door` the estimate is `{vault*, store, cellar}`.

    The later events narrow it to `{vault*}`.
    ");
    assert_snapshot!(hover(OFFICE, "obs$0erve door, badge"), @r"
    ### What the intruder knows after `door badge`

    ```text
    seen      estimate                in hindsight
    (start)   hall                    hall
    door      vault*, store, cellar   vault*         ← revealed in hindsight
    badge     exit                    exit

    estimate: where the system may be, given what was seen so far
    in hindsight: where it may have been then, given the whole observation
    * secret

    may now be in: exit
    may have started in: hall
    ```
    ");
    assert!(hover(OFFICE, "observe badge$0").contains("No run shows `badge` first"));
}

#[test]
fn keywords_but_not_comments() {
    assert!(hover(OFFICE, "$0nonsecret hall").contains("neutral"));
    assert_eq!(hover(OFFICE, "// sec$0ret vault"), "nothing");
}

#[test]
fn a_half_typed_statement() {
    let page = hover(OFFICE, "vault$0 -door");
    assert!(page.starts_with("### `vault`: secret state"), "{page}");
    assert!(
        page.ends_with("The file has errors, so this may change."),
        "{page}"
    );
    assert!(hover(OFFICE, "vault -sta$0irs").contains("does not see it"));
}

#[test]
fn names_stay_text() {
    let name = r#""`\n```\n[x](command:evil) <b>""#;
    let text = format!(
        "events {name}\nautomaton {name} {{ initial s; s -{name}-> {name}; secret {name} }}\n\
         intruder {name} {{ observable {name} }}\nobserve {name}\ncheck cso by {name}"
    );
    let analysis = super::analysis(&text);
    assert!(analysis.is_sound());
    let pages = (0..text.len() as u32).filter_map(|at| ide::hover(&analysis, at));
    let pages: Vec<String> = pages.map(|(_, page)| page.markdown()).collect();
    assert!(pages.iter().any(|page| page.contains("evil")));
    for page in pages {
        let outside_code: String = page.split('`').step_by(2).collect();
        assert!(!outside_code.contains(['[', '<']), "{page}");
    }
}
