//! Constants, loops and variables.

use insta::assert_snapshot;

use super::actions::titles;
use super::hover::hover;
use super::{analysis, source};
use crate::ide::{self, Item, Kind, Offer};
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
        ["✓ all 3 opaque, proved"]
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
    assert_snapshot!(hover_on(DINERS, "var pa$0yer"), @r"
    ### `payer`: variable in `0..3`

    It starts at any value of `0..3`.

    No transition changes it.

    The estimates of the intruder, as to `payer` (`*` marks a secret state):

    - `{1*}` after `say[1,1]`: exposed
    - `{0}` after `say[1,0] say[2,0] say[3,0]`
    - `{1*, 0}` after `say[2,0] say[3,0]`
    - `{2, 3}` after `say[2,0] say[3,1]`
    - `{0, 2, 3}` after `say[1,0]`
    - … 1 more

    The secret is exposed after `say[1,1]`: no non-secret state fits what was seen.
    ");
}

#[test]
fn hover_on_a_family() {
    assert_snapshot!(hover_on(DINERS, "automaton di$0ner"), @r"
    ### `diner`: here it stands for 3 automata

    `diner[1]`, `diner[2]`, `diner[3]`.

    ### `diner[1]`: automaton

    2 states and 4 transitions, on `say[1,0]`, `say[1,1]`.
    ");
}

#[test]
fn hover_on_an_indexed_state_still_shows_its_estimates() {
    let row = "observable step; initial cell[1..2]; secret cell[3]
        for x in 1..2 { cell[x] -step-> cell[x + 1] }";
    assert_snapshot!(hover_on(row, "secret ce$0ll"), @r"
    ### `cell[3]`: secret state

    The estimates of the intruder that hold it (`*` marks a secret state):

    - `{cell[3]*}` after `step step`: exposed
    - `{cell[3]*, cell[2]}` after `step`

    It is exposed after `step step`: no non-secret state fits what was seen.

    Its family has 3 members: `cell[1]`, `cell[2]`, `cell[3]`.
    ");
    let many = hover_on(row, "-> ce$0ll");
    assert!(
        many.contains("2 states") && many.contains("`{cell[3]*}` after `step step`"),
        "{many}"
    );
}

#[test]
fn hover_does_not_list_a_large_product_and_still_tells_its_leak() {
    let diners = DINERS.replace("N = 3", "N = 50").replace("check", "//");
    let page = hover_on(&format!("{diners}check cso of payer == 1"), "var pa$0yer");
    let end = "are too large to list.\n\n`check cso of payer == 1` leaks: after `say[1,1]`";
    assert!(page.contains(end), "{page}");
}

fn outline(text: &str, wanted: &str) -> String {
    fn show(items: &[Item]) -> String {
        let show = |item: &Item| match item.children.is_empty() {
            true => item.name.clone(),
            false => format!("{} {{ {} }}", item.name, show(&item.children)),
        };
        Vec::from_iter(items.iter().map(show)).join("; ")
    }
    let is_wanted = |name: &str| name.contains(wanted);
    show(&ide::outline(analysis(text).compilation(), is_wanted))
}

#[test]
fn the_outline_follows_scopes_and_lists_a_family_once() {
    assert_snapshot!(outline(DINERS, ""), @"N; payer; for i in 1..N { next; say[…]; if i <= 2 { coin[…] }; else { coin[3] }; diner[i] { for bit in 0..1 { silent; spoken } }; check cso of payer == i }");
    assert_eq!(outline(DINERS, "say[2,1]"), "say[2,1]");
}

#[test]
fn a_name_is_marked_only_where_all_that_it_stands_for_are() {
    let text = "const N = 3; observable step; initial cell[1]; secret cell[1], cell[N]
        for x in 1..2 { cell[x] -step-> cell[x + 1] }";
    let all = ide::highlights(analysis(text).compilation(), Span::new(0, text.len()));
    let words = |keep: &dyn Fn(&ide::Highlight) -> bool| {
        Vec::from_iter(all.iter().filter(|it| keep(it)).map(|it| it.span.of(text))).join(" ")
    };
    assert_eq!(words(&|it| it.secret), "cell cell cell");
    assert_eq!(words(&|it| it.kind == Kind::Constant), "N N x x x");
    assert_eq!(words(&|it| it.kind == Kind::Number), "3 1 1 1 2 1");
    assert!(words(&|it| it.kind == Kind::Keyword).ends_with("for in"));
}

#[test]
fn hover_on_an_opaque_check_says_why_and_what_matters() {
    let diners = DINERS
        .replace("N = 3", "N = 30")
        .replace("i <= 2", "i <= 0")
        .replace("check", "//");
    let page = hover(&diners, "$0check cso of payer == 1");
    assert!(
        page.contains("opaque, proved") && page.contains("7 of 61 automata and variables matter"),
        "{page}"
    );
}
