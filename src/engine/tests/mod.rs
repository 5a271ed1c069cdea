//! Holds the engine against a plain reference, on seeded random models.

mod explaining;
mod limits;
mod products;
mod proofs;
pub(crate) mod random;
pub(crate) mod reference;
mod roles;
mod sharing;
mod strategies;

use crate::automata::{Budget, inclusion};
use crate::engine::checker::Checker;
use crate::engine::strategy::Tuning;
use crate::model::{Check, Model, Notion, Verdict};
use reference::Reference;

/// The seeds of a property test. `DESC_SEEDS=20` runs twenty times as many.
pub(crate) fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("DESC_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    0..count * factor
}

/// What the reference says of one check.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Opaque {
        vacuous: bool,
    },
    Leak {
        length: usize,
        leaks_from_k: Option<u64>,
    },
}

impl Expected {
    fn is_deep_leak(&self) -> bool {
        matches!(self, Self::Leak { length: 3.., .. })
    }
}

impl From<&Verdict> for Expected {
    fn from(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Opaque { vacuous } => Self::Opaque { vacuous: *vacuous },
            Verdict::Leak(witness) => Self::Leak {
                length: witness.observation.len(),
                leaks_from_k: witness.leaks_from_k,
            },
            Verdict::Unknown { .. } => panic!("undecided"),
        }
    }
}

pub(crate) fn expected(model: &Model, check: &Check) -> Expected {
    let reference = Reference::new(model, check);
    let Some(length) = reference.shortest_leak() else {
        return Expected::Opaque {
            vacuous: !reference.has_secret_run(),
        };
    };
    if check.notion != Notion::KsoMax {
        return Expected::Leak {
            length,
            leaks_from_k: None,
        };
    }
    let leak_within = |k| {
        let length = Reference::new(
            model,
            &Check {
                notion: Notion::Kso(k),
                ..*check
            },
        )
        .shortest_leak()?;
        Some(Expected::Leak {
            length,
            leaks_from_k: Some(k),
        })
    };
    (0..).find_map(leak_within).unwrap()
}

/// Panics unless the verdict is the expected one, with a witness that the reference accepts.
#[track_caller]
pub(crate) fn assert_verdict(
    model: &Model,
    check: &Check,
    verdict: &Verdict,
    expected: &Expected,
    context: &str,
) {
    assert_eq!(
        &Expected::from(verdict),
        expected,
        "{context}: {check:?}\n{model:?}"
    );
    if let Verdict::Leak(witness) = verdict {
        assert!(witness.shortest, "{context}: {check:?}");
        let notion = witness.leaks_from_k.map_or(check.notion, Notion::Kso);
        let fault = Reference::new(model, &Check { notion, ..*check }).fault(witness);
        assert_eq!(fault, None, "{context}: {check:?} {witness:?}");
    }
}

/// With sizes and efforts so small that small models reach all code.
fn tuned(model: &Model) -> Checker<'_> {
    let mut checker = Checker::new(model).with_threads(1);
    checker.tuning = Tuning {
        kernel: inclusion::Tuning {
            least_slice: 16,
            time_before_threads: 1,
            least_pass: 1,
            leaf_size: 2,
            nodes_at_once: 3,
        },
        first_effort: 2000,
        small_product: 0.0,
        many_starts: 2,
        ..checker.tuning
    };
    checker
}

/// Every "opaque" is certified.
fn verdict(checker: &Checker, check: &Check) -> Verdict {
    let verdict = checker.check(check, &Budget::default()).unwrap().verdict;
    certify(checker, check, &verdict);
    verdict
}

#[track_caller]
fn certify(checker: &Checker, check: &Check, verdict: &Verdict) {
    if let Verdict::Opaque { .. } = verdict {
        let proof = checker.prove(check, &Budget::default());
        assert!(
            matches!(proof, Ok(Ok(_))),
            "{proof:?}: {check:?}\n{checker:?}"
        );
    }
}

/// Counts verdicts, so that a generator that has gone dull fails its test.
#[derive(Default)]
struct Tally {
    opaque: usize,
    deep_leaks: usize,
}

impl Tally {
    fn add(&mut self, expected: &Expected) {
        self.opaque += usize::from(*expected == Expected::Opaque { vacuous: false });
        self.deep_leaks += usize::from(expected.is_deep_leak());
    }

    #[track_caller]
    fn assert_at_least(&self, least: usize) {
        assert!(
            self.opaque >= least && self.deep_leaks >= least,
            "{} opaque, {} deep leaks",
            self.opaque,
            self.deep_leaks
        );
    }
}
