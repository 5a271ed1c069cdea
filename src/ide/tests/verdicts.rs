use insta::assert_snapshot;

use super::{Folder, OFFICE, analysis, source};
use crate::automata::Budget;
use crate::compile::{Input, Severity, compile};
use crate::ide::{self, Analysis};
use crate::syntax::{Span, TextEdit, apply_edits};

#[test]
fn a_leak_names_its_observation_and_points_at_its_run() {
    let analysis = analysis(&format!("{OFFICE}check cso\ncheck inso"));
    let [leak] = &ide::diagnostics(&analysis)[..] else {
        panic!("one diagnostic");
    };
    let root = analysis.compilation().sources.root();
    assert_eq!((leak.severity, leak.code), (Severity::Error, "leak"));
    assert_eq!(leak.location.span.of(&root.text), "check inso");
    assert!(leak.message.contains("`door badge`"), "{}", leak.message);
    let lines = leak
        .labels
        .iter()
        .map(|it| root.line(it.location.span.start));
    assert_eq!(lines.collect::<Vec<_>>(), [4, 8]);
}

#[test]
fn diagnostics_and_state_follow_the_expectation() {
    for (more, codes, state) in [
        ("", "", "none"),
        ("check cso", "", "opaque"),
        ("check inso expect leak", "", "opaque"),
        ("check cso expect leak", "missing-leak", "leak"),
        ("check iso", "vacuous-check", "opaque"),
        ("observe badge", "impossible-observation", "none"),
        ("check inso\nhall -dor-> hall", "undeclared-event", "error"),
    ] {
        let analysis = analysis(&format!("{OFFICE}{more}"));
        let found: String = ide::diagnostics(&analysis)
            .iter()
            .map(|it| it.code)
            .collect();
        assert_eq!(
            (&*found, ide::overall_state(&analysis)),
            (codes, state),
            "{more}"
        );
    }
}

#[test]
fn hints() {
    let more = "check cso\ncheck kso max\ncheck inso expect leak\nobserve door, badge, door";
    let analysis = analysis(&format!("{OFFICE}{more}"));
    let hints = ide::hints(&analysis, Span::new(0, source(&analysis).len()));
    let insert =
        |hint: &ide::Hint| TextEdit::new(Span::at(hint.after.end), format!(" ‹{}›", hint.text));
    let edits: Vec<_> = hints.iter().map(insert).collect();
    assert_snapshot!(apply_edits(source(&analysis), &edits)[OFFICE.len()..], @r"
    check cso ‹✓ opaque, proved›
    check kso max ‹✗ leak from K = 1, after door badge›
    check inso expect leak ‹✓ leak after door badge›
    observe door ‹{vault*, store, cellar}›, badge ‹{exit}›, door
    ");
}

/// The verdicts that a new text has before any work is done on it.
fn kept(text: &str) -> Vec<(&'static str, bool)> {
    let earlier = analysis(&format!("{OFFICE}check cso\ncheck inso"));
    let compilation = compile(Input::new("model.des", text), &Folder, &Budget::default());
    let analysis = Analysis::new(compilation.unwrap(), Some(&earlier));
    ide::check_states(&analysis)
        .map(|it| (it.verdict, it.expected))
        .collect()
}

#[test]
fn verdicts_outlive_only_edits_that_cannot_change_them() {
    let (opaque, leak, running) = (("opaque", true), ("leak", false), ("running", false));
    assert_eq!(
        kept(&format!("// hello\n{OFFICE}check  CSO; check inso")),
        [opaque, leak]
    );
    assert_eq!(
        kept(&format!("{OFFICE}check inso; check iso")),
        [leak, running]
    );
    assert_eq!(
        kept(&format!("{OFFICE}check inso expect leak")),
        [("leak", true)]
    );
    assert_eq!(kept(&format!("{OFFICE}check strong cso")), [running]);
    for change in [
        "secret store",
        "nonsecret hall",
        "initial vault",
        "exit -door-> vault",
    ] {
        assert_eq!(
            kept(&format!("{OFFICE}{change}\ncheck cso\ncheck inso")),
            [running; 2]
        );
    }
    let seen = OFFICE.replace("unobservable", "observable");
    assert_eq!(kept(&format!("{seen}check cso\ncheck inso")), [running; 2]);
    assert_eq!(kept(&format!("{OFFICE}check cso\ncheck inso\n-")), []);
}

#[test]
fn a_check_is_proved_after_every_verdict_is_shown_and_stays_so_when_others_are_added() {
    let unworked = |more: &str, earlier: Option<&Analysis>| {
        let input = Input::new("model.des", format!("{OFFICE}{more}"));
        Analysis::new(
            compile(input, &Folder, &Budget::default()).unwrap(),
            earlier,
        )
    };
    let standing = |analysis: &Analysis| {
        Vec::from_iter(ide::check_states(analysis).map(|it| (it.verdict, it.proved)))
    };
    let (mut analysis, mut shown) = (unworked("check cso; check inso", None), Vec::new());
    analysis.clone().work(&Default::default(), |update| {
        analysis.record(update);
        shown.push(standing(&analysis));
    });
    let leak = ("leak", false);
    assert!(shown.contains(&vec![("opaque", false), leak]));
    assert_eq!(standing(&analysis), [("opaque", true), leak]);
    let more = unworked("check iso; check cso", Some(&analysis));
    assert_eq!(standing(&more), [("running", false), ("opaque", true)]);
}
