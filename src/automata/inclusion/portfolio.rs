//! Which strategies race, when each starts, and what share of the time it gets.

use super::question::Question;
use super::strategy::Direction::{self, Backward, Forward};
use super::strategy::Method::{self, Antichain, Subsets, Unary};
use super::strategy::Order::{self, Shortest, Smallest, Soonest, TwoWay};
use super::strategy::Reduction::{self, Bisimulation, Simulation};
use super::strategy::Strategy;
use crate::automata::Alphabet;

/// A strategy's place in a race.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) strategy: Strategy,
    /// The time at which it starts, in passes over the automata.
    pub(super) delay: u64,
    /// Its work counts this many times, so it gets that much less.
    pub(super) handicap: u64,
}

/// The entries that race on a question.
pub(super) fn line_up(question: &Question, alphabet: Alphabet) -> Vec<Entry> {
    let suits = |entry: &Entry| question.suits(entry.strategy, alphabet);
    let alone = question.only.map(|strategy| Entry {
        strategy,
        delay: 0,
        handicap: 1,
    });
    let entries = match (alone.filter(suits), question.longest) {
        (Some(alone), _) => &[alone],
        (None, Some(_)) => FOR_A_SHORTER_WORD,
        (None, None) => FOR_THE_VERDICT,
    };
    let entries = entries.iter().copied().filter(suits);
    match question.wants_invariant {
        true => entries.flat_map(keeping_pairs).collect(),
        false => entries.collect(),
    }
}

/// A walk keeps no pairs, and a two-way search two halves. Plain searches stand in for them.
fn keeping_pairs(entry: Entry) -> Vec<Entry> {
    let Strategy { order, method, .. } = entry.strategy;
    let (directions, method) = match (order, method) {
        (_, Unary) => (&[Forward][..], Subsets),
        (TwoWay, _) => (&[Forward, Backward][..], method),
        _ => return vec![entry],
    };
    let plain = |&direction: &Direction| Entry {
        strategy: Strategy {
            direction,
            order: Shortest,
            method,
            ..entry.strategy
        },
        ..entry
    };
    directions.iter().map(plain).collect()
}

const PLAIN: Reduction = Reduction::None;

const fn entry(
    (direction, reduction, order, method): (Direction, Reduction, Order, Method),
    delay: u64,
    handicap: u64,
) -> Entry {
    Entry {
        strategy: Strategy {
            direction,
            reduction,
            order,
            method,
        },
        delay,
        handicap,
    }
}

/// Those with no delay are the cheap first pass: easy problems end before any other starts.
#[rustfmt::skip]
const FOR_THE_VERDICT: &[Entry] = &[
    entry((Forward,  PLAIN,        Shortest, Unary),        0,  1),
    entry((Forward,  PLAIN,        Shortest, Antichain),    0,  8),
    entry((Forward,  PLAIN,        TwoWay,   Subsets),    160,  2),
    entry((Forward,  PLAIN,        Soonest,  Antichain),  160,  2),
    entry((Backward, Bisimulation, Smallest, Antichain),  170,  1),
    entry((Forward,  Bisimulation, Smallest, Antichain),  180,  1),
    entry((Backward, Simulation,   Smallest, Antichain),  300,  2),
    entry((Forward,  Simulation,   Smallest, Antichain),  300,  2),
    entry((Forward,  Bisimulation, TwoWay,   Antichain), 2000,  8),
];

#[rustfmt::skip]
const FOR_A_SHORTER_WORD: &[Entry] = &[
    entry((Forward,  PLAIN,        Shortest, Unary),        0,  1),
    entry((Forward,  PLAIN,        TwoWay,   Subsets),      0,  1),
    entry((Forward,  Bisimulation, TwoWay,   Antichain),   20,  1),
    entry((Forward,  Simulation,   Shortest, Antichain),  300,  8),
    entry((Backward, Simulation,   Shortest, Antichain),  300,  8),
];
