use insta::assert_snapshot;

use super::{CELL, OFFICE, analysis, cursor, source};
use crate::automata::Budget;
use crate::compile::{FileId, Location};
use crate::ide::{self, Analysis, Item};
use crate::syntax::{Span, TextEdit, apply_edits};

fn place(analysis: &Analysis, location: Location) -> String {
    let source = &analysis.compilation().sources[location.file];
    format!(
        "{}:{}",
        source.path.display(),
        source.line(location.span.start)
    )
}

fn definition(text: &str) -> Option<String> {
    let (analysis, offset) = cursor(text);
    Some(place(
        &analysis,
        ide::definition(analysis.compilation(), offset)?,
    ))
}

#[test]
fn definitions() {
    let cases = [
        (format!("{OFFICE}marked cel$0lar"), "model.des:5"),
        (format!("{OFFICE}exit -stairs$0"), "model.des:2"),
        (format!("{CELL}secret Oven.$0idle"), "model.des:11"),
        (format!("{CELL}secret Ov$0en.idle"), "model.des:9"),
        (format!("{CELL}check cso by guard$0"), "model.des:3"),
        ("import \"lamp.des\"\nsecret o$0n".into(), "lamp.des:4"),
        ("import \"van.fsm\"\nsecret van.b$0ank".into(), "van.fsm:6"),
        ("import \"la$0mp.des\"".into(), "lamp.des:1"),
    ];
    for (text, expected) in cases {
        assert_eq!(definition(&text).as_deref(), Some(expected), "{text}");
    }
    assert_eq!(definition("import \"go$0ne.des\""), None);
}

#[test]
fn references_keep_namesakes_apart() {
    let (analysis, offset) = cursor(&format!("{CELL}secret Arm.idle$0"));
    let symbol = ide::symbol(analysis.compilation(), FileId::ROOT, offset).unwrap();
    let root = analysis.compilation().sources.root();
    let found = ide::references(analysis.compilation(), symbol);
    let lines: Vec<usize> = found.map(|it| root.line(it.location.span.start)).collect();
    assert_eq!(lines, [5, 6, 7, 16]);
}

fn rename(text: &str, name: &str) -> Result<String, String> {
    let (analysis, offset) = cursor(text);
    let compilation = analysis.compilation();
    ide::renamable(compilation, offset)?;
    let symbol = ide::symbol(compilation, FileId::ROOT, offset).unwrap();
    let renaming = ide::rename(compilation, symbol, name, &Budget::default())?;
    let here = renaming.places.iter().filter(|it| it.file == FileId::ROOT);
    let edits: Vec<_> = here
        .map(|it| TextEdit::new(it.span, &renaming.text))
        .collect();
    Ok(apply_edits(source(&analysis), &edits))
}

#[test]
fn a_rename_quotes_where_needed() {
    let text = OFFICE.replace("secret vault", "secret \"vault$0\"");
    let quoted = "\"strong room\"";
    for (typed, written) in [
        ("safe", "safe"),
        ("strong room", quoted),
        (quoted, quoted),
        ("all", "\"all\""),
        ("door", "door"),
    ] {
        assert_eq!(rename(&text, typed), Ok(OFFICE.replace("vault", written)));
    }
}

#[test]
fn a_rename_that_changes_the_meaning_is_refused() {
    let cases = [
        (format!("{OFFICE}marked vault$0"), "store", "already taken"),
        (format!("{OFFICE}observe door$0"), "badge", "already taken"),
        (format!("{CELL}observe heat$0"), "click", "already taken"),
        (format!("{CELL}observe click$0"), "heat", "already taken"),
        (format!("{CELL}secret Arm$0.busy"), "Oven", "`Oven`"),
        (format!("{CELL}secret busy$0"), "hot", "would clash"),
        (format!("{OFFICE}marked vault$0"), " ", "cannot be empty"),
        (
            format!("{OFFICE}marked vault$0\nvault -door"),
            "safe",
            "Line 11 mentions `vault`",
        ),
        (
            "import \"van.fsm\"\nsecret bank$0".into(),
            "shop",
            "an imported file",
        ),
        (
            "import \"van.fsm\"\nunobservable go$0".into(),
            "run",
            "an imported file",
        ),
        (format!("{OFFICE}che$0ck cso"), "x", "no name here"),
    ];
    for (text, name, reason) in cases {
        let refusal = rename(&text, name).expect_err(&text);
        assert!(refusal.contains(reason), "{text}\n{refusal}");
    }
}

#[test]
fn a_rename_works_beside_an_unrelated_error_and_a_harmless_namesake() {
    assert!(rename(&format!("{OFFICE}marked vault$0\nexit -door"), "safe").is_ok());
    assert!(rename(&format!("{CELL}secret Arm.busy$0"), "hot").is_ok());
    assert!(rename("import \"lamp.des\"\nsecret on$0", "lit").is_ok());
}

const LIFTS: &str = "const TOP = 2; var load[1..2] in 0..3 = 0
events up[1..2], halt
for n in 1..2 {
  automaton lift[n] {
    initial at[0]
    for f in 1..TOP { at[f - 1] -up[n]-> at[f] if load[n] < 3 }
    if TOP > 5 { at[TOP] -halt, up[n]-> at[0] if lift[1].at[0] do load[n] := 0 }
  }
}
automaton Sign { initial at[0] }
for n in 1..2 { check cso of lift[n].at[TOP] }
secret lift[2].at[1]
";

#[test]
fn a_rename_takes_a_whole_family_in_every_round_and_branch() {
    let with_cursor = |at: &str| LIFTS.replacen(at, &format!("$0{at}"), 1);
    for (at, name) in [
        ("TOP] }", "TOP"),
        ("load[n] := ", "load"),
        ("up[1", "up"),
        ("lift[2]", "lift"),
        ("halt, ", "halt"),
    ] {
        assert_eq!(
            rename(&with_cursor(at), "new"),
            Ok(LIFTS.replace(name, "new")),
            "{name}"
        );
    }
    let states = LIFTS
        .replace("at[", "new[")
        .replace("Sign { initial new", "Sign { initial at");
    assert_eq!(rename(&with_cursor("at[1]\n"), "new"), Ok(states));
    let second_loop = LIFTS.replace(
        "n in 1..2 { check cso of lift[n]",
        "k in 1..2 { check cso of lift[k]",
    );
    assert_eq!(rename(&with_cursor("n].at[TOP]"), "k"), Ok(second_loop));
    for (text, name, reason) in [
        (with_cursor("f in"), "n", "already a loop name"),
        (with_cursor("TOP"), "halt", "is a number"),
        (
            with_cursor("up[1") + "uncontrollable \"up[2]\"",
            "new",
            "in quotes",
        ),
    ] {
        let refusal = rename(&text, name).expect_err(&text);
        assert!(refusal.contains(reason), "{refusal}");
    }
    let quoted = "events $0\"a[1]\", \"a[2]\"";
    assert_eq!(rename(quoted, "b").unwrap(), "events b, \"a[2]\"");
}

#[test]
fn the_outline() {
    fn show(items: &[Item]) -> String {
        let show = |item: &Item| match item.children.is_empty() {
            true => item.name.clone(),
            false => format!("{} [{}]", item.name, show(&item.children)),
        };
        items.iter().map(show).collect::<Vec<_>>().join(", ")
    }
    let analysis = analysis(&format!("{CELL}check cso by guard\nidle -"));
    assert_snapshot!(show(&ide::outline(analysis.compilation(), |_| true)), @"take, click, drop, heat, cool, guard, Arm [idle, busy], Oven [idle, full, hot], check cso by guard");
}

#[test]
fn folds() {
    let analysis = analysis(&format!(
        "{CELL}// one\n// two\nevents a,\n  b // three\n// four"
    ));
    let folds = ide::folds(analysis.compilation()).into_iter();
    let folds: Vec<_> = folds.map(|it| (it.first, it.last)).collect();
    assert_eq!(
        folds,
        [(4, 7), (6, 7), (9, 13), (11, 13), (16, 17), (18, 19)]
    );
}

#[test]
fn secret_states_and_unobservable_events_stand_out() {
    let analysis = analysis(&format!("{CELL}check kso 2 // fine"));
    let text = source(&analysis);
    let all = ide::highlights(analysis.compilation(), Span::new(0, text.len()));
    let words = |keep: fn(&ide::Highlight) -> bool| -> Vec<&str> {
        all.iter()
            .filter(|it| keep(it))
            .map(|it| it.span.of(text))
            .collect()
    };
    assert_eq!(words(|it| it.secret), ["hot"; 3]);
    assert_eq!(words(|it| it.unobservable), ["cool"; 3]);
    assert_eq!(words(|it| it.kind == ide::Kind::Number), ["2"]);
}
