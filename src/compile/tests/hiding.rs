use fastrand::Rng;

use super::drawn::{EVENTS, comments, draw};
use super::{compile_files, compile_text, model, seen_events, sound};
use crate::automata::EventId;
use crate::compile::{Compilation, hide_events};
use crate::model::Model;
use crate::syntax::{TokenKind, apply_edits, lex};

fn hide(compilation: &Compilation, names: &[&str]) -> Result<String, String> {
    let id = |name: &&str| EventId::new(compilation.model.events.position(name).unwrap());
    let edits = hide_events(compilation, &names.iter().map(id).collect::<Vec<_>>())?;
    assert!(edits.is_sorted_by(|a, b| a.span.end < b.span.start));
    Ok(apply_edits(&compilation.sources.root().text, &edits))
}

fn observations(model: &Model) -> Vec<(Option<usize>, Vec<String>)> {
    let named = model.observations.iter().map(|observe| {
        let symbols = &model.view_of(observe.intruder).symbols;
        (
            observe.intruder,
            observe
                .observation
                .iter()
                .map(|it| symbols[it.index()].to_owned())
                .collect(),
        )
    });
    named.collect()
}

/// The model of a text with its events numbered in one order, and without what an intruder sees.
fn system(text: &str) -> Model {
    let mut model = model(&format!("events {}\n{text}", EVENTS.join(", ")));
    (model.view, model.intruders, model.observations) = Default::default();
    model
}

#[test]
fn the_events_are_hidden_and_all_else_stays() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let text = draw(rng);
        let hidden: Vec<&str> = EVENTS
            .into_iter()
            .filter(|_| rng.u64(..4) <= seed % 4)
            .collect();
        let compilation = compile_text(&text);
        let edited = hide(&compilation, &hidden).unwrap();
        let (before, after) = (&compilation.model, model(&edited));
        for intruder in [None, Some(0)] {
            let mut expected = seen_events(before, intruder);
            expected.retain(|seen| !hidden.iter().any(|event| seen.starts_with(event)));
            assert_eq!(
                seen_events(&after, intruder),
                expected,
                "{text}\n=====\n{edited}"
            );
        }
        let mut expected = observations(before);
        expected.retain_mut(|(intruder, symbols)| {
            symbols.retain(|symbol| after.view_of(*intruder).symbols.position(symbol).is_some());
            !symbols.is_empty()
        });
        assert_eq!(observations(&after), expected, "{text}\n=====\n{edited}");
        assert_eq!(system(&edited), system(&text));
        assert_eq!(comments(&edited), comments(&text));
        let arrows = |text| lex(text).filter(|it| it.kind == TokenKind::Arrow).count();
        assert_eq!(arrows(&edited), arrows(&text));
    }
}

#[test]
fn the_edit_is_small() {
    for (before, after) in [
        (
            "observable a, b // seen\nunobservable u\n",
            "observable b // seen\nunobservable u, a\n",
        ),
        (
            "observable b, a // seen\ncheck\tcso;secret none",
            "observable b // seen\nunobservable a\ncheck\tcso;secret none",
        ),
        (
            "observable b\nobservable a as x\n",
            "observable b\nunobservable a\n",
        ),
        (
            "observable a\nunobservable u\nobserve a\n",
            "unobservable u, a\n",
        ),
        ("events a, b", "events a, b\nunobservable a"),
        (
            "observable a, // one\n  b\n",
            "// one\n  observable b\nunobservable a\n",
        ),
        (
            "unobservable a\nintruder i {\n  observable a\n}\n",
            "unobservable a\nintruder i {\n}\n",
        ),
        (
            "observable a as x, b as x\nobserve x\n",
            "observable b as x\nunobservable a\nobserve x\n",
        ),
    ] {
        assert_eq!(hide(&compile_text(before), &["a"]).unwrap(), after);
    }
}

#[test]
fn an_imported_event_is_hidden_in_the_importer() {
    let plant = ("plant.des", "observable a as x, b\ninitial 0\n0 -a, b-> 0");
    let edited = hide(
        &compile_files(&[("main.des", "import \"plant.des\"\n"), plant], &[]),
        &["a"],
    )
    .unwrap();
    assert_eq!(edited, "import \"plant.des\"\nunobservable a\n");
    assert_eq!(
        seen_events(
            &sound(compile_files(&[("main.des", &edited), plant], &[])),
            None
        ),
        ["b=b"]
    );
}

#[test]
fn what_another_text_says_is_refused() {
    let files = [
        ("main.des", "import \"lib.des\""),
        ("lib.des", "events a\nintruder i { observable a }"),
    ];
    assert!(
        hide(&compile_files(&files, &[]), &["a"])
            .unwrap_err()
            .contains("in `lib.des`")
    );
    for extra in ["observable a", "observe a"] {
        let compilation = compile_files(&[("main.des", "events a")], &[extra]);
        assert!(hide(&compilation, &["a"]).unwrap_err().contains("`-e`"));
    }
}

#[test]
fn members_of_a_family_are_hidden_alone() {
    let models = [
        "const N = 3\nobservable a[1..N, 0..1] as x, b",
        "for i in 1..3 {\n  observable a[i, 0..1]\n}\nobservable b",
        "observable b\nfor i in 1..3, j in 0..1 { observable a[i, j] as x[j] }",
        "events b, a[1..3, 0..1]\nfor i in 1..3 { intruder spy[i] { observable b, a[i, 0..1] } }",
    ];
    for seed in 0..80 {
        let (rng, compilation) = (
            &mut Rng::with_seed(seed),
            compile_text(models[seed as usize % 4]),
        );
        let before = &compilation.model;
        let hidden = Vec::from_iter(before.events.iter().filter(|_| rng.u8(..3) == 0));
        let edited = hide(&compilation, &hidden).unwrap();
        let after = model(&edited);
        for intruder in [None]
            .into_iter()
            .chain((0..before.intruders.len()).map(Some))
        {
            let mut expected = seen_events(before, intruder);
            expected.retain(|seen| !hidden.iter().any(|event| seen.starts_with(event)));
            assert_eq!(seen_events(&after, intruder), expected, "{edited}");
        }
        assert_eq!(after.events.len(), before.events.len(), "{edited}");
    }
}
