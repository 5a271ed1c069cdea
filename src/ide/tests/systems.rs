//! Constants, loops and variables.

use insta::assert_snapshot;

use super::actions::titles;
use super::hover::hover;
use super::{analysis, source};
use crate::ide::{self, Offer};
use crate::syntax::Span;

/// The first two coins always show heads, which gives the first diner away.
pub(in crate::ide) const DINERS: &str = "const N = 3
var payer in 0..N = 0..N
for i in 1..N {
  const next = i % N + 1
  observable say[i, 0..1]
  if i <= 2 { var coin[i] in 0..1 = 1 } else { var coin[i] in 0..1 = 0..1 }
  automaton diner[i] {
    initial silent
    for bit in 0..1 {
      silent -say[i, bit]-> spoken if payer != i and (coin[i] + coin[next]) % 2 == bit
      silent -say[i, bit]-> spoken if payer == i and (coin[i] + coin[next]) % 2 != bit
    }
  }
  check cso of payer == i
}
";

fn hover_on(model: &str, words: &str) -> String {
    hover(&model.replacen(&words.replace("$0", ""), words, 1), "")
}

#[test]
fn a_check_in_a_loop_has_one_hint_one_lens_and_one_diagnostic() {
    let hint = |text: &str| {
        let analysis = analysis(text);
        let hints = ide::hints(&analysis, Span::new(0, source(&analysis).len()));
        Vec::from_iter(hints.into_iter().map(|it| it.text))
    };
    assert_eq!(hint(DINERS), ["✗ 1 of 3 leak: for i = 1, after say[1,1]"]);
    assert_eq!(
        hint(&DINERS.replace("i <= 2", "i <= 0")),
        ["✓ all 3 opaque"]
    );

    let analysis = analysis(&DINERS.replace("i <= 2", "i <= 3"));
    let offers = Vec::from_iter(ide::lenses(&analysis).map(|it| it.offer));
    assert_eq!(offers, [Offer::ShowLeak(0)]);
    let mut leaks = ide::diagnostics(&analysis);
    leaks.retain(|it| it.code == "leak");
    assert!(leaks.len() == 1 && leaks[0].message.starts_with("for `i = 1`, "));
    assert_eq!(leaks[0].hints[1].message, "likewise for `i = 2`, `i = 3`");
}

#[test]
fn expect_is_offered_only_where_it_fits_every_round() {
    let offers = |text: &str| {
        let titles = titles(&text.replace("check cso", "check cso$0"));
        titles.iter().any(|it| it.contains("expect leak"))
    };
    assert!(!offers(DINERS) && offers(&DINERS.replace("i <= 2", "i <= 3")));
}

#[test]
fn hover_on_a_check_in_a_loop_tells_each_round() {
    let page = hover_on(DINERS, "$0check");
    assert!(
        page.starts_with("### `cso of payer == 1, for i = 1`: leak"),
        "{page}"
    );
    assert!(
        page.ends_with("- leak for `i = 1`\n- opaque for `i = 2`, `i = 3`"),
        "{page}"
    );
}

#[test]
fn hover_on_a_constant() {
    assert_eq!(hover_on(DINERS, "0..$0N"), "### `N = 3`: constant");
    assert_eq!(
        hover_on(DINERS, "[ne$0xt]"),
        "### `next`: constant, from 1 to 3"
    );
    assert_eq!(
        hover_on(DINERS, "for $0bit"),
        "### `bit`: loop name, from 0 to 1"
    );
}

#[test]
fn hover_on_a_variable() {
    assert_snapshot!(hover_on(DINERS, "var pa$0yer"), @"");
}

#[test]
fn hover_on_a_family() {
    assert_snapshot!(hover_on(DINERS, "automaton di$0ner"), @"");
}

#[test]
fn hover_on_an_indexed_state_still_shows_its_estimates() {
    let row = "observable step; initial cell[1..2]; secret cell[3]
        for x in 1..2 { cell[x] -step-> cell[x + 1] }";
    assert_snapshot!(hover_on(row, "secret ce$0ll"), @"");
    let many = hover_on(row, "-> ce$0ll");
    assert!(
        many.contains("2 states") && many.contains("`{cell[3]*}` after `step step`"),
        "{many}"
    );
}

#[test]
fn hover_does_not_list_a_large_product() {
    let page = hover_on(
        &DINERS.replace("N = 3", "N = 50").replace("check", "//"),
        "var pa$0yer",
    );
    assert!(page.ends_with("are too large to list."), "{page}");
}
