//! Entry points for the targets in `.fuzz/`. Each panics where a promise about any input is broken.

use std::collections::HashSet;
use std::time::Duration;

use crate::automata::Budget;
use crate::compile::{Input, NoFiles, compile};
use crate::formats::{self, Foreign, Format, Outline, Span, Target};
use crate::model::Model;
use crate::proof::{ProofFile, verify};
use crate::report::{Palette, text};
use crate::syntax;

/// Compiling, formatting and printing a `.des` file.
pub fn des(bytes: &[u8]) {
    let Some(text) = decoded(bytes).filter(|text| is_small(text)) else {
        return;
    };
    let model = compiled("fuzz.des", &text);
    if let Some(formatted) = syntax::format(&text) {
        let again = syntax::format(&formatted);
        assert_eq!(again.as_ref(), Some(&formatted), "formatting twice");
        assert_eq!(compiled("fuzz.des", &formatted), model, "after formatting");
    }
    if let Some(model) = model {
        survives_printing(&model);
    }
}

/// The reader of `.fsm` files.
pub fn fsm(bytes: &[u8]) {
    foreign(Format::Fsm, Target::Fsm, bytes);
}

/// The reader of libFAUDES's files.
pub fn faudes(bytes: &[u8]) {
    foreign(Format::Gen, Target::Gen, bytes);
}

/// The readers of Supremica's modules and automata.
pub fn supremica(bytes: &[u8]) {
    foreign(Format::Wmod, Target::Xml, bytes);
}

/// Every editor feature. The first two bytes give the cursor's offset in the rest.
pub fn editor(bytes: &[u8]) {
    if let Some((offset, rest)) = bytes.split_first_chunk()
        && let Some(text) = decoded(rest).filter(|text| is_small(text))
    {
        let offset = usize::from(u16::from_le_bytes(*offset));
        crate::ide::exercise(&text, offset % (text.len() + 2));
    }
}

const LEAKING: &str = "observable a, b as a, c; unobservable h; var v in 0..2 = 0..2
    automaton A { initial p; p -a-> s; p -b-> q; s -h-> s; q -h-> p; s -c-> p if v != 1 }
    automaton B { initial x, y; x -h-> x; y -h-> x; x -c-> y; y -c-> y }
    secret A.s; check inso; check kso 1; check strong inso";

/// The reader and the checker of proofs, for a product that leaks: no bytes may prove it opaque.
pub fn proof(bytes: &[u8]) {
    let model = compiled("leaking.des", LEAKING).expect("it has no errors");
    let budget = Budget::default().with_timeout(Some(Duration::from_millis(100)));
    if let Ok(Ok(file)) = ProofFile::read(bytes, &budget) {
        for (index, mut proof) in file.proofs {
            let check = &model.checks[index % model.checks.len()];
            assert!(verify(&model, check, &mut proof, &mut budget.meter()).is_err());
        }
    }
}

fn decoded(bytes: &[u8]) -> Option<String> {
    formats::decode(bytes.to_vec()).ok().map(|file| file.text)
}

/// A loop makes a large model from a few bytes, which only slows the search.
fn is_small(text: &str) -> bool {
    let budget = Budget::default().with_timeout(Some(Duration::from_millis(50)));
    compile(Input::new("fuzz.des", text), &NoFiles, &budget).is_ok()
}

/// The model, unless the text has errors. Every diagnostic is rendered.
fn compiled(path: &str, source: &str) -> Option<Model> {
    let compilation = compile(Input::new(path, source), &NoFiles, &Budget::default()).ok()?;
    for fault in &compilation.diagnostics {
        text::diagnostic(&compilation.sources, fault, Palette::default());
    }
    (!compilation.has_errors()).then_some(compilation.model)
}

fn survives_printing(model: &Model) {
    let printed = formats::print_des(model, "");
    let again = compiled("printed.des", &printed);
    let outline = again.as_ref().map(Outline::of_model);
    assert_eq!(outline, Some(Outline::of_model(model)), "{printed}");
}

fn foreign(format: Format, target: Target, bytes: &[u8]) {
    // A range or an array makes a large model from a few bytes, which only slows the search.
    const MOST_ITEMS: usize = 2000;
    let Some(text) = decoded(bytes) else { return };
    let is_place = |span: &Span| text.get(span.clone()).is_some();
    let read = |text: &str| {
        formats::open(format, text, &mut Default::default(), &Budget::default())
            .expect("there is no limit")
    };
    match read(&text) {
        Err(errors) => {
            assert!(!errors.is_empty() && errors.iter().all(|error| is_place(&error.span)))
        }
        Ok(file) => {
            assert_sound(&file, is_place);
            let states = file.automata.iter().map(|part| part.state_spans.len());
            if file.events.len() + states.sum::<usize>() > MOST_ITEMS {
                return;
            }
        }
    }
    let Some(model) = compiled(&format!("fuzz.{}", format.extension()), &text) else {
        return;
    };
    survives_printing(&model);
    let budget = Budget::default().with_timeout(Some(Duration::from_millis(100)));
    if let Ok(written) = formats::write(target, &model, "fuzz", &budget) {
        let again = read(&written.text);
        assert!(again.is_ok(), "{again:?} in {}", written.text);
    }
}

/// What the documentation of [`Foreign`] promises.
fn assert_sound(file: &Foreign, is_place: impl Fn(&Span) -> bool) {
    assert_distinct(file.events.iter().map(|event| &*event.name));
    assert_distinct(file.automata.iter().map(|part| &*part.automaton.name));
    assert!(file.events.iter().all(|event| is_place(&event.span)));
    assert!(file.notes.iter().all(|note| is_place(&note.span)));
    for part in &file.automata {
        let automaton = &part.automaton;
        assert_distinct(automaton.states.iter());
        assert_eq!(part.state_spans.len(), automaton.states.len());
        assert_eq!(part.transition_spans.len(), automaton.transitions.len());
        assert!(is_place(&part.span) && part.state_spans.iter().all(&is_place));
        for (step, spans) in automaton.transitions.iter().zip(&part.transition_spans) {
            assert!(step.source.max(step.target).index() < automaton.states.len());
            assert!(automaton.alphabet.binary_search(&step.event).is_ok());
            assert!(
                [&spans.source, &spans.event, &spans.target]
                    .into_iter()
                    .all(&is_place)
            );
        }
    }
}

fn assert_distinct<'n>(mut names: impl Iterator<Item = &'n str>) {
    let mut seen = HashSet::new();
    assert!(names.all(|name| syntax::normalize(name) == name && seen.insert(name)));
}

#[cfg(test)]
mod tests {
    use super::LEAKING;
    use crate::api::{Limits, Options, Source, proof_file};

    #[test]
    fn the_target_for_proofs_refuses_those_of_a_mended_model() {
        let limits = Limits::default();
        let mended = LEAKING.replace("q -h-> p", "q -h, c-> p");
        let mended = Source::text(&mended).load(&limits).unwrap();
        let outcomes = mended.check_with(Options::default().certify(true), &limits);
        let proofs = proof_file(&outcomes.unwrap());
        mended.verify(&proofs, &limits).unwrap();
        super::proof(proofs.as_bytes());
    }
}
