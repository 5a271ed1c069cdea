use super::{OFFICE, analysis, cursor, source};
use crate::automata::Budget;
use crate::ide::{self, Effect};
use crate::syntax::{Span, apply_edits};

pub(super) fn titles(text: &str) -> Vec<String> {
    let (analysis, offset) = cursor(text);
    let actions = ide::actions(&analysis, Span::at(offset));
    actions.into_iter().map(|action| action.title).collect()
}

/// The text after the fix whose title has those words.
#[track_caller]
fn fixed(text: &str, words: &str) -> String {
    let (analysis, offset) = cursor(text);
    let mut actions = ide::actions(&analysis, Span::at(offset)).into_iter();
    match actions
        .find(|it| it.title.contains(words))
        .map(|it| it.effect)
    {
        Some(Effect::Fix { edits, .. }) => apply_edits(source(&analysis), &edits),
        _ => panic!("no fix with {words:?} in {:?}", titles(text)),
    }
}

#[test]
fn the_name_that_was_meant_or_a_declaration() {
    let text = format!("{OFFICE}exit -dor$0-> hall");
    assert_eq!(fixed(&text, "`door`"), format!("{OFFICE}exit -door-> hall"));
    assert!(analysis(&fixed(&text, "Declare")).is_sound());
    assert_eq!(titles(&format!("$0{OFFICE}exit -dor-> hall")), [""; 0]);
}

#[test]
fn the_expectation() {
    for (before, after) in [
        ("check inso$0 // why", "check inso expect leak // why"),
        ("check inso$0 expect opaque", "check inso expect leak"),
        ("check cso$0 expect leak", "check cso expect opaque"),
    ] {
        assert_eq!(
            fixed(&format!("{OFFICE}{before}"), "xpect"),
            format!("{OFFICE}{after}")
        );
    }
}

#[test]
fn hiding_the_events_of_a_repair_ends_the_leak() {
    let repaired = fixed(&format!("{OFFICE}check cso\ncheck inso$0"), "Hide `");
    assert_eq!(ide::overall_state(&analysis(&repaired)), "opaque");
    let hopeless = titles("events a\ninitial s\ns -a-> s\nsecret s\ncheck cso$0");
    assert!(hopeless.iter().all(|title| !title.contains("Hide")));
}

#[test]
fn a_repair_that_may_not_be_the_smallest_says_so() {
    let (mut analysis, offset) = cursor(&format!("{OFFICE}check inso$0"));
    analysis.repair.as_mut().unwrap().is_minimum = false;
    let title = &ide::actions(&analysis, Span::at(offset))[0].title;
    assert!(title.ends_with("` (fewer may do)"), "{title}");
}

#[test]
fn each_transformation_keeps_the_verdict() {
    let (original, offset) = cursor(&format!("{OFFICE}check cso\ncheck inso$0"));
    let mut goals = Vec::new();
    for action in ide::actions(&original, Span::at(offset)) {
        if let Effect::Transform { check, to } = action.effect {
            let text = ide::transformed(&original, check, to.keyword(), &Budget::default());
            let result = analysis(&text.unwrap());
            assert_eq!(result.model().checks[0].notion, to);
            assert_eq!(ide::overall_state(&result), "leak");
            goals.push(to.keyword());
        }
    }
    assert_eq!(goals, ["cso", "iso", "ifo", "lbo", "kso"]);
    assert_eq!(titles(&format!("{OFFICE}check strong cso$0")), [""; 0]);
}

#[test]
fn formatting_touches_only_what_changes() {
    let text = "events   a\ninitial s\ns -a-> s\n";
    let edits = ide::format(text).unwrap();
    assert_eq!(
        edits.iter().map(|it| it.span.of(text)).collect::<Vec<_>>(),
        ["   "]
    );
    assert_eq!(ide::format("events a,,"), None);
}

#[test]
fn a_caveat_is_a_note_whose_fix_adds_the_strong_check() {
    let duress = "observable modem; unobservable duress, reset; intruder tap { observable modem }
initial idle; idle -duress-> alarm; alarm -modem-> alarmed; alarmed -reset-> idle
secret alarm, alarmed\n";
    let text = format!("{duress}  check kso max by tap expect opaque$0 // why");
    let [note] = &ide::diagnostics(&cursor(&text).0)[..] else {
        panic!("one note");
    };
    assert!(ide::NOTE_CODES.contains(&note.code) && note.message.contains("`modem`"));
    let stronger = fixed(&text, "strong");
    let checks = "  check strong inso by tap\n  check kso max by tap expect opaque // why";
    assert_eq!(stronger, format!("{duress}{checks}"));
    let codes = ide::diagnostics(&analysis(&stronger))
        .into_iter()
        .map(|it| it.code);
    assert_eq!(Vec::from_iter(codes), ["leak"]);
}

#[test]
fn a_supervisor_ends_the_leak() {
    let text = format!("{OFFICE}check cso\ncheck inso$0\n");
    let offer = titles(&text)
        .into_iter()
        .find(|it| it.contains("supervisor"));
    assert_eq!(offer.unwrap(), "Add a supervisor that forbids `badge`");
    let supervised = fixed(&text, "supervisor");
    assert_eq!(ide::overall_state(&analysis(&supervised)), "opaque");
    let hopeless = titles(&format!("uncontrollable door, badge\n{text}"));
    assert!(hopeless.iter().all(|title| !title.contains("supervisor")));
}

#[test]
fn where_intruders_differ_the_supervisor_is_for_the_check_that_leaks() {
    let text =
        format!("{OFFICE}intruder deaf {{ observable door }}\ncheck cso by deaf\ncheck inso$0");
    let supervised = fixed(&text, "supervisor");
    assert_eq!(ide::overall_state(&analysis(&supervised)), "opaque");
}
