use std::collections::BTreeSet;

use fastrand::Rng;

use super::drawn::{comments, draw, pick};
use super::{compile_text, faults, model, seen_events};
use crate::automata::StateId;
use crate::formats::print_des;
use crate::model::{Model, StateExpr};
use crate::syntax::{self, Span, TextEdit, Token, TokenKind, apply_edits, lex};

#[test]
fn formatting_is_idempotent_and_keeps_the_model_the_comments_and_the_paragraphs() {
    let paragraphs = |text: &str| {
        let lines: Vec<bool> = text
            .split(syntax::line_end_of(text))
            .map(|line| line.trim().is_empty())
            .collect();
        lines
            .split(|&blank| blank)
            .map(<[bool]>::len)
            .filter(|&lines| lines > 0)
            .collect::<Vec<_>>()
    };
    for seed in 0..150 {
        let text = draw(&mut Rng::with_seed(seed));
        let formatted = syntax::format(&text).unwrap();
        assert_eq!(model(&formatted), model(&text), "{text}");
        assert_eq!(comments(&formatted), comments(&text));
        assert_eq!(paragraphs(&formatted), paragraphs(&text), "{text}");
        assert_eq!(syntax::format(&formatted).unwrap(), formatted);
    }
}

/// With names in place of the numbers of states.
fn spelt(set: &StateExpr, model: &Model) -> String {
    let each = |sets: &[StateExpr]| Vec::from_iter(sets.iter().map(|set| spelt(set, model)));
    match set {
        StateExpr::In(part, state) => {
            format!("{part}.{}", &model.automata[*part].states[state.index()])
        }
        StateExpr::Not(set) => format!("not {}", spelt(set, model)),
        StateExpr::And(sets) => format!("({})", each(sets).join(" and ")),
        StateExpr::Or(sets) => format!("({})", each(sets).join(" or ")),
        word => format!("{word:?}"),
    }
}

#[test]
fn printing_keeps_the_model() {
    // Printing may number things anew, so this compares names.
    let described = |model: &Model| {
        let mut facts = [seen_events(model, None), seen_events(model, Some(0))].concat();
        for automaton in model.automata.iter().chain(&model.languages) {
            let state = |state: &StateId| {
                format!("{}.{}", automaton.name, &automaton.states[state.index()])
            };
            facts.extend(
                automaton
                    .initial
                    .iter()
                    .map(|it| format!("initial {}", state(it))),
            );
            facts.extend(
                automaton
                    .marked
                    .iter()
                    .map(|it| format!("marked {}", state(it))),
            );
            facts.extend(automaton.transitions.iter().map(|it| {
                [
                    &state(&it.source),
                    &model.events[it.event.index()],
                    &state(&it.target),
                ]
                .join(" ")
            }));
        }
        (
            BTreeSet::from_iter(facts),
            model.checks.clone(),
            model.secret.states.as_ref().map(|set| spelt(set, model)),
        )
    };
    for seed in 0..60 {
        let original = model(&draw(&mut Rng::with_seed(seed)));
        assert_eq!(
            described(&model(&print_des(&original, ""))),
            described(&original)
        );
    }
}

/// One character dropped, doubled, changed, or swapped with the next.
fn misspell(rng: &mut Rng, word: &str) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let at = rng.usize(..letters.len());
    match rng.u8(..4) {
        0 if letters.len() > 1 => _ = letters.remove(at),
        1 => letters.insert(at, letters[at]),
        2 if at > 0 => letters.swap(at - 1, at),
        _ => letters[at] = 'z',
    }
    letters.into_iter().collect()
}

/// With every name declared, a typo changes no verdict in silence. The exceptions are the
/// places that hold free text: a number, and the name of a mask, which a typo can only split.
#[test]
fn a_misspelt_word_is_an_error_or_changes_nothing() {
    let mut noticed = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let text = draw(rng);
        let (meant, tokens) = (model(&text), lex(&text).collect::<Vec<Token>>());
        let is_free = |at: usize| at > 0 && matches!(tokens[at - 1].span.of(&text), "as" | "kso");
        let words: Vec<usize> = (0..tokens.len())
            .filter(|&at| tokens[at].kind == TokenKind::Word && !is_free(at))
            .collect();
        for _ in 0..15 {
            let span = tokens[words[rng.usize(..words.len())]].span;
            let typo = misspell(rng, span.of(&text));
            let is_another_word = ["iso", "nonsecret", "or", "not"].contains(&&*typo);
            let compiled = compile_text(&apply_edits(&text, &[TextEdit::new(span, &typo)]));
            if compiled.has_errors() {
                noticed += 1;
            } else if !is_another_word && compiled.model != meant {
                // In `events`, the word is declared again elsewhere, and the typo is a new, idle event.
                let idle = compiled
                    .diagnostics
                    .iter()
                    .any(|it| it.code == "unused-event" && it.message.contains(&typo));
                assert!(idle, "`{}` as `{typo}` in\n{text}", span.of(&text));
            }
        }
    }
    assert!(noticed > 700);
}

#[test]
fn a_stray_character_in_a_plain_file_is_one_error() {
    let text = "observable door, badge\nunobservable stairs\ninitial hall\nhall -door-> vault, store\n\
        store -stairs-> hall\nvault -badge-> exit\nsecret vault\nintruder guard {\n observable door\n}\ncheck kso 2 by guard\n";
    for token in lex(text) {
        for stray in [":", "=", "→", "$"] {
            let broken = apply_edits(text, &[TextEdit::new(Span::at(token.span.start), stray)]);
            let faults = faults(&compile_text(&broken));
            assert_eq!(faults.len(), 1, "{faults:?} in\n{broken}");
        }
    }
}

#[test]
fn a_half_typed_file_has_a_model_whose_places_are_valid() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = draw(rng);
        for _ in 0..3 {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..40));
            text.replace_range(
                start..end,
                pick(rng, &["", "", "{", "}", "\n", "\"", ",", " from ", "("]),
            );
        }
        let compiled = compile_text(&text);
        let (model, map) = (&compiled.model, &compiled.map);
        assert_eq!(model.view.shown.len(), model.events.len());
        assert_eq!(model.checks.len(), map.checks.len());
        for (automaton, place) in model.automata.iter().zip(&map.automata) {
            assert_eq!(automaton.states.len(), place.states.len());
            assert_eq!(
                automaton.transitions.len(),
                place.transitions(&compiled.sources).count()
            );
        }
        for occurrence in &map.occurrences {
            let name = |location| syntax::read_name(compiled.sources.text(location));
            if let Some(declaration) = map.declaration(occurrence.symbol) {
                assert_eq!(name(declaration), name(occurrence.location), "{text}");
            }
        }
        for fix in compiled
            .diagnostics
            .iter()
            .flat_map(|it| &it.hints)
            .filter_map(|it| it.fix.as_ref())
        {
            assert_ne!(apply_edits(&text, &fix.edits), text);
        }
    }
}
