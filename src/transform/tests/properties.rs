//! What every step, and every chain of steps, must keep.

use super::super::{Exception, Goal, TransformError, transform};
use super::{compiled, is_opaque, restate, varied};
use crate::automata::{Automaton, Budget, CancelToken, Interrupt};
use crate::engine::tests::{Expected, expected, seeds};
use crate::formats::print_des;
use crate::model::Notion::{self, Cso, Ifo, Inso, Iso, Kso, Lbo};
use crate::model::{Check, Model};

const NOTIONS: [Notion; 6] = [Cso, Iso, Ifo, Lbo, Kso(2), Inso];

fn parts(model: &Model) -> impl Iterator<Item = &Automaton> {
    model.automata.iter().chain(&model.languages)
}

fn is_deterministic<'m>(mut automata: impl Iterator<Item = &'m Automaton>) -> bool {
    automata.all(|automaton| {
        let mut transitions = automaton.transitions.clone();
        transitions.sort();
        transitions.dedup();
        transitions.is_sorted_by(|a, b| (a.source, a.event) < (b.source, b.event))
    })
}

/// States and transitions.
fn size(model: &Model) -> (usize, usize) {
    let states = parts(model).map(|part| part.states.len()).sum();
    (
        states,
        parts(model).map(|part| part.transitions.len()).sum(),
    )
}

/// Each weak check of some models, as it was and in the flat form that the first step starts from.
fn for_each_check(count: u64, mut test: impl FnMut(u64, &Model, &Check, &Model)) {
    for seed in seeds(count) {
        let model = varied(seed);
        for check in model.checks.iter().filter(|check| !check.strong) {
            let flat = restate(&model, check, check.notion, false).model;
            test(seed, &model, check, &flat);
        }
    }
}

#[test]
fn every_chain_keeps_the_verdict() {
    let (mut opaque, mut leaks) = (0, 0);
    for_each_check(48, |seed, model, check, _| {
        let verdict = expected(model, check);
        opaque += usize::from(verdict == Expected::Opaque { vacuous: false });
        leaks += usize::from(matches!(verdict, Expected::Leak { length: 2.., .. }));
        for to in [Cso, Iso, Ifo, Lbo, Kso(seed % 4), Inso] {
            let result = restate(model, check, to, seed % 5 == 0).model;
            assert_eq!(result.checks[0].notion, to);
            let holds = matches!(verdict, Expected::Opaque { .. });
            assert_eq!(
                is_opaque(&result),
                holds,
                "seed {seed}: {check:?} to {to:?}"
            );
        }
    });
    assert!(opaque >= 40 && leaks >= 20, "{opaque} and {leaks}");
}

#[test]
fn every_chain_keeps_the_event_count_and_determinism_or_names_its_exception() {
    let (mut kept, mut merged) = (0, 0);
    for_each_check(90, |seed, model, check, flat| {
        let count = model.view_of(check.intruder).symbols.len();
        for to in NOTIONS {
            let result = restate(model, check, to, false);
            let context = format!("seed {seed}: {check:?} to {to:?}");
            let applies = |exception| result.exceptions.contains(&exception);
            let needs_second = count == 1 && to == Iso && check.notion != Iso;
            assert_eq!(applies(Exception::SecondEventForIso), needs_second);
            let new_count = result.model.view.symbols.len();
            assert_eq!(new_count, count + usize::from(needs_second), "{context}");
            let complemented = check.notion == Lbo && model.nonsecret.language.is_none();
            assert_eq!(applies(Exception::Complement), complemented);
            // A regular expression or an assignment may choose, so those are judged once flat.
            let was = match check.notion == Lbo || !model.is_plain() {
                true => is_deterministic(parts(flat)),
                false => is_deterministic(model.automata.iter()),
            };
            let is_excused = applies(Exception::MaskMergesEvents);
            let is = is_deterministic(parts(&result.model));
            assert!(is || !was || is_excused, "{context}");
            assert!(!is_excused || count < model.view.shown.iter().flatten().count());
            kept += usize::from(was && is);
            merged += usize::from(is_excused);
        }
    });
    assert!(kept >= 500 && merged >= 20, "{kept} and {merged}");
}

#[test]
fn deterministic_language_blocks_stay_deterministic() {
    let model = compiled(
        "events a, b; initial 0; 0 -a, b-> 0
        language one { initial p, q; marked r; p -a-> r; q -a-> s; s -b-> r }
        language two { initial p; marked p; p -a-> q; q -b-> p }
        secret language one; secret language two; nonsecret language two; check lbo",
    );
    for to in NOTIONS {
        let result = restate(&model, &model.checks[0], to, false).model;
        assert!(is_deterministic(parts(&result)), "{to:?}");
    }
}

/// The table of docs/notions.md, where one step leads from `from` to `to`.
fn bound(flat: &Model, from: Notion, to: Notion) -> Option<(usize, usize)> {
    let ((n, m), l) = (size(flat), flat.view.symbols.len());
    let i: usize = parts(flat).map(|part| part.initial.len()).sum();
    let stretched = |length: usize| (n + n * length, m + n * length);
    Some(match (from, to) {
        (Cso | Iso, Lbo) => (2 * n, 2 * m),
        (Cso | Iso, Ifo) | (Lbo, Cso | Ifo) => (n, m),
        (Ifo, Lbo) => (2 * i * n, 2 * i * m),
        (Lbo, Iso) => (n + 2, m + n),
        (Cso, Inso) => (n + 1, m + n + l),
        (Cso, Kso(k)) => (n + k as usize + 1, m + n + k as usize * l),
        (Inso, Cso) if l == 1 => stretched(n),
        (Kso(k), Cso) if l == 1 => stretched(n.min(k as usize)),
        (Inso, Cso) => (3 * n, 3 * m + n),
        (Kso(k), Cso) => (3 * n + k as usize + 2, 3 * m + 2 * n + (k as usize + 2) * l),
        _ => return None,
    })
}

#[test]
fn every_step_stays_within_its_size_bound() {
    let within = |size: (usize, usize), most: (usize, usize)| size.0 <= most.0 && size.1 <= most.1;
    for_each_check(120, |seed, _, check, flat| {
        // A system with no run is written as no automaton, which has no size to start from.
        if flat.automata.is_empty() && check.notion != Lbo {
            return;
        }
        for to in NOTIONS {
            let Some(most) = bound(flat, check.notion, to) else {
                continue;
            };
            let [(n, m), encoded] =
                [true, false].map(|keep| size(&restate(flat, &flat.checks[0], to, keep).model));
            let context = format!("seed {seed}: {check:?} to {to:?}");
            assert!(within((n, m), most), "{context}: {n}, {m}, not {most:?}");
            assert!(within(encoded, (3 * n, m + 2 * n)), "{context}");
        }
    });
}

#[test]
fn every_chain_is_a_shortest_one() {
    let model = compiled(
        "events a, b; initial 0; 0 -a, b-> 1; secret 1; secret pairs (0, 1); secret language a",
    );
    // Rows and columns are in the order of NOTIONS, and the figures are read off the paper's map.
    let distances = [
        [0, 2, 1, 1, 1, 1],
        [2, 0, 1, 1, 3, 3],
        [2, 2, 0, 1, 3, 3],
        [1, 1, 1, 0, 2, 2],
        [1, 3, 2, 2, 0, 2],
        [1, 3, 2, 2, 2, 0],
    ];
    let steps = |from, to| {
        let steps = restate(&model, &Check::new(from), to, true).steps;
        let between_notions = steps.iter().filter(|step| step.title.contains(" to "));
        between_notions.count()
    };
    assert_eq!(
        NOTIONS.map(|from| NOTIONS.map(|to| steps(from, to))),
        distances
    );
}

#[test]
fn every_result_can_be_read_back() {
    for_each_check(24, |seed, model, check, _| {
        let result = restate(model, check, NOTIONS[seed as usize % 6], false);
        let text = print_des(&result.model, &result.header());
        let read = compiled(&text);
        assert_eq!(size(&read), size(&result.model), "{text}");
        assert_eq!(read.view.symbols.len(), result.model.view.symbols.len());
        assert_eq!(is_opaque(&read), is_opaque(&result.model), "{text}");
    });
}

#[test]
fn a_huge_k_is_no_obstacle_where_nothing_counts_to_it() {
    let huge = Kso(1 << 62);
    let unary = compiled("events a; initial 0, 1; 0 -a-> 0; 1 -a-> 2; secret 0");
    assert!(!is_opaque(
        &restate(&unary, &Check::new(huge), Cso, false).model
    ));
    let blind = compiled("unobservable u; initial 0; 0 -u-> 1; secret 0");
    assert!(is_opaque(
        &restate(&blind, &Check::new(Cso), huge, false).model
    ));
}

#[test]
fn cancelling_stops_the_work() {
    let (model, cancel) = (varied(0), CancelToken::default());
    cancel.cancel();
    let goal = Goal {
        notion: Iso,
        keep_events: false,
    };
    let budget = Budget::default().with_cancel(cancel);
    let stopped = transform(&model, &model.checks[0], goal, &budget).unwrap_err();
    assert_eq!(stopped, TransformError::Interrupted(Interrupt::Cancelled));
}
