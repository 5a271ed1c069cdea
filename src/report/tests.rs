//! Explanations must be true of any model, and excerpts must take any span.

use super::*;
use crate::api::explain;
use crate::automata::Budget;
use crate::compile::{Diagnostic, FileId, Input, NoFiles, compile};
use crate::engine::Checker;
use crate::engine::tests::{random, seeds};
use crate::model::{Notion, Verdict};
use crate::syntax::Span;

#[test]
fn the_revealed_cell_and_the_sentence_bear_out_each_leak() {
    let budget = Budget::default();
    let (mut strong, mut known, mut ruled_out) = (0, 0, 0);
    for model in seeds(60).flat_map(|seed| [random::flat(seed), random::composed(seed)]) {
        let checker = Checker::new(&model).with_threads(1);
        for check in &model.checks {
            let verdict = checker.check(check, &budget).unwrap().verdict;
            let Explanation { table, finding, .. } = explain(&model, check, &verdict, &budget);
            let leaks = matches!(verdict, Verdict::Leak(_));
            assert_eq!(table.is_some(), leaks && !model.automata.is_empty());
            let Some(table) = table else { continue };
            let revealed: Vec<_> = table
                .rows
                .iter()
                .filter(|row| row.revealed.is_some())
                .collect();
            assert_eq!(revealed.len(), 1, "{table:?}");
            let cell = revealed[0].cells.last().unwrap();
            if check.strong {
                assert_eq!(cell, "(none)");
                strong += 1;
            } else if !matches!(check.notion, Notion::Ifo | Notion::Lbo) && !cell.contains('…') {
                let states: Vec<&str> = text::items(cell).collect();
                let ends_in = |state: &str, mark: char| state.trim_end_matches(',').ends_with(mark);
                assert!(ends_in(states[0], '*'), "{cell}");
                assert!(
                    states
                        .iter()
                        .all(|state| ends_in(state, '*') || ends_in(state, '?'))
                );
                let neutral = cell.contains('?');
                assert_eq!(finding.contains(" knows "), !neutral, "{finding}: {cell}");
                *(if neutral { &mut ruled_out } else { &mut known }) += 1;
            }
        }
    }
    assert!(strong > 0 && known > 0 && ruled_out > 0);
}

#[test]
fn an_excerpt_shows_every_label_wherever_it_points() {
    let pieces = [
        "a", " ", "\t", "\n", "\r\n", "\r", "界", "e\u{301}", "\x1b", "\u{2028}", "│", "\u{200b}",
    ];
    for seed in seeds(400) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut source = String::new();
        for _ in 0..random.usize(..12) {
            let repeats = if random.u8(..8) == 0 { 120 } else { 1 };
            source += &pieces[random.usize(..pieces.len())].repeat(repeats);
        }
        let mut location = || {
            let [a, b] =
                [(); 2].map(|()| source.floor_char_boundary(random.usize(..=source.len())));
            FileId::ROOT.at(Span::new(a.min(b), a.max(b)))
        };
        let fault = Diagnostic::error("test", location(), "fault")
            .with_label(location(), "first")
            .with_label(location(), "second");
        let compilation = compile(Input::new("a.des", &source), &NoFiles, &Budget::default());
        let shown = text::diagnostic(&compilation.unwrap().sources, &fault, Palette::default());
        for message in ["here", "first", "second"] {
            assert_eq!(shown.matches(message).count(), 1, "{source:?}\n{shown}");
        }
        assert!(
            !shown.contains(|c| c != '\n' && words::is_unprintable(c)),
            "{shown:?}"
        );
    }
}

#[test]
fn highlights_hold_both_ends_and_the_focus() {
    for (last, focus) in (0..40).flat_map(|last| (0..=last).map(move |focus| (last, focus))) {
        let shown = words::highlights(last, focus);
        assert!(shown.is_sorted_by(|a, b| a < b));
        assert!([0, focus, last].iter().all(|at| shown.contains(at)));
    }
}

#[test]
fn a_leak_in_a_system_with_variables_is_borne_out_too() {
    let (budget, mut blocked) = (Budget::default(), 0);
    for model in seeds(150).map(random::guarded) {
        let checker = Checker::new(&model).with_threads(1);
        for check in model.checks.iter().filter(|check| !check.strong) {
            let verdict = checker.check(check, &budget).unwrap().verdict;
            let explanation = explain(&model, check, &verdict, &budget);
            assert_eq!(
                explanation.table.is_some(),
                matches!(verdict, Verdict::Leak(_))
            );
            let Some(LastCover {
                tuple,
                blocked: Some(it),
                ..
            }) = explanation.last_cover
            else {
                continue;
            };
            let mut product = model.product();
            let state = product.state(&tuple).unwrap();
            let moves = product.moves(state, &mut budget.meter()).unwrap();
            assert!(moves.iter().all(|step| step.event != it.event), "{it:?}");
            blocked += 1;
        }
    }
    assert!(blocked > 0);
}
