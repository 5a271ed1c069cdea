//! A search from both ends, which needs about the square root of the pairs that one from either
//! end does to find a shortest counterexample.
//!
//! A prefix and a suffix make a counterexample when they share a left state and no right state.
//! Once no shorter word is one, only the last level of each search can hold such halves.

use std::sync::Arc;

use multiversion::multiversion;

use super::question::Question;
use super::search::Search;
use super::sides::Sides;
use super::strategy::{Direction, Progress, Strategy};
use crate::automata::bitmap::{self, BLOCK, Block};
use crate::automata::rows::Rows;
use crate::automata::{Alphabet, Interrupt, Meter};

#[derive(Debug)]
struct Half {
    search: Search,
    length: usize,
    /// The nodes of the last level, and the left states that each was admitted with.
    nodes: Vec<u32>,
    states: Rows<u32>,
}

impl Half {
    /// What its next level will cost, roughly.
    fn weight(&self) -> usize {
        8 * self.nodes.len() + self.states.items().len()
    }
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    Start,
    Admit,
    /// From this node of the growing half on.
    Join(usize),
    /// From this node on.
    Expand(usize),
}

#[derive(Debug)]
pub(super) struct Meeting {
    /// The prefixes, and the suffixes.
    halves: [Half; 2],
    growing: usize,
    phase: Phase,
    longest: usize,
    nodes_at_once: usize,
    cleared: usize,
    /// For each left state, and each right one, which of a run of nodes hold it. All zero between uses.
    columns: [Vec<Block>; 2],
}

impl Meeting {
    pub(super) fn new(
        sides: Arc<Sides>,
        strategy: Strategy,
        alphabet: Alphabet,
        question: &Question,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let columns = [&sides.left, &sides.right].map(|nfa| vec![[0; BLOCK]; nfa.len()]);
        let mut ends = [Arc::new(sides.reversed(meter)?), sides];
        if strategy.direction == Direction::Forward {
            ends.reverse();
        }
        let [front, back] = ends;
        let halves =
            [(front, Direction::Forward), (back, Direction::Backward)].map(|(sides, direction)| {
                Half {
                    search: Search::new(
                        sides,
                        Strategy {
                            direction,
                            ..strategy
                        },
                        alphabet,
                        question,
                    ),
                    length: 0,
                    nodes: Vec::new(),
                    states: Rows::default(),
                }
            });
        let longest = question.longest_word(alphabet);
        Ok(Self {
            halves,
            growing: 0,
            phase: Phase::Start,
            longest,
            nodes_at_once: question.tuning.nodes_at_once,
            cleared: 0,
            columns,
        })
    }

    /// No shorter word is a counterexample.
    pub(super) fn cleared(&self) -> usize {
        self.cleared
    }

    pub(super) fn counts(&self) -> Vec<(&'static str, u64)> {
        let [mut counts, backward] = self.halves.each_ref().map(|half| half.search.counts());
        for (count, other) in counts
            .iter_mut()
            .zip(backward)
            .filter(|(count, _)| !count.0.ends_with("states"))
        {
            count.1 += other.1;
        }
        counts
    }

    pub(super) fn advance(&mut self, until: u64, meter: &mut Meter) -> Result<Progress, Interrupt> {
        advance(self, until, meter)
    }

    #[inline(always)]
    fn step(&mut self, meter: &mut Meter) -> Result<Progress, Interrupt> {
        let half = &mut self.halves[self.growing];
        match self.phase {
            Phase::Start => {
                self.phase = Phase::Admit;
                return Ok(half
                    .search
                    .start()
                    .map_or(Progress::Running, Progress::Found));
            }
            Phase::Admit => match half.search.admit_next(meter)? {
                Some((_, [])) => {}
                Some((node, states)) => {
                    half.nodes.push(node);
                    half.states.push(states.iter().copied());
                }
                None if half.nodes.is_empty() => return Ok(Progress::Exhausted),
                None => {
                    let is_first = self.halves[1].nodes.is_empty();
                    (self.growing, self.phase) = if is_first {
                        (1, Phase::Start)
                    } else {
                        (self.growing, Phase::Join(0))
                    };
                }
            },
            Phase::Join(from) if from < half.nodes.len() => return self.join(from, meter),
            Phase::Join(_) => {
                let [front, back] = &self.halves;
                self.cleared = front.length + back.length + 1;
                if self.cleared > self.longest {
                    return Ok(Progress::NoneShortEnough);
                }
                self.growing = usize::from(back.weight() < front.weight());
                self.phase = Phase::Expand(0);
            }
            Phase::Expand(at) if at < half.nodes.len() => {
                self.phase = Phase::Expand(at + 1);
                let word = half
                    .search
                    .expand_from(half.nodes[at], &half.states[at], meter)?;
                return Ok(word.map_or(Progress::Running, Progress::Found));
            }
            Phase::Expand(_) => {
                half.length += 1;
                half.nodes.clear();
                half.states.clear();
                self.phase = Phase::Admit;
            }
        }
        Ok(Progress::Running)
    }

    /// Holds a run of nodes against all nodes of the other half.
    #[inline(always)]
    fn join(&mut self, from: usize, meter: &mut Meter) -> Result<Progress, Interrupt> {
        let (own, other) = (&self.halves[self.growing], &self.halves[1 - self.growing]);
        let run = from..own.nodes.len().min(from + self.nodes_at_once);
        self.phase = Phase::Join(run.end);
        let ([left, right], mut work) = (&mut self.columns, 0);
        for (bit, at) in (0..).zip(run.clone()) {
            for &state in &own.states[at] {
                bitmap::insert(&mut left[state as usize], bit);
            }
            own.search.set_of(own.nodes[at]).for_each(|member| {
                bitmap::insert(&mut right[member as usize], bit);
                work += 1;
            });
        }
        for (&partner, states) in other.nodes.iter().zip(other.states.iter()) {
            meter.tick(2 + (states.len() + std::mem::take(&mut work)) / 2)?;
            let (mut share_left, mut share_right) = ([0; BLOCK], [0; BLOCK]);
            for &state in states {
                bitmap::union_with(&mut share_left, &left[state as usize]);
            }
            if share_left == [0; BLOCK] {
                continue;
            }
            other.search.set_of(partner).for_each(|member| {
                bitmap::union_with(&mut share_right, &right[member as usize]);
                work += 1;
            });
            if bitmap::block_is_subset(&share_left, &share_right) {
                continue;
            }
            let is_half = |bit: u32| {
                bitmap::contains(&share_left, bit) && !bitmap::contains(&share_right, bit)
            };
            let mut halves = (0..)
                .zip(&own.nodes[run.clone()])
                .filter(|&(bit, _)| is_half(bit));
            if let Some((_, &node)) =
                halves.find(|&(_, &node)| own.search.fits_window_with(node, &other.search, partner))
            {
                let mut parts = [own.search.word_of(node), other.search.word_of(partner)];
                parts.rotate_left(self.growing);
                return Ok(Progress::Found(parts.concat()));
            }
        }
        for at in run {
            own.states[at]
                .iter()
                .for_each(|&state| left[state as usize] = [0; BLOCK]);
            own.search
                .set_of(own.nodes[at])
                .for_each(|member| right[member as usize] = [0; BLOCK]);
        }
        Ok(Progress::Running)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn advance(meeting: &mut Meeting, until: u64, meter: &mut Meter) -> Result<Progress, Interrupt> {
    loop {
        let progress = meeting.step(meter)?;
        if progress != Progress::Running || meter.work() >= until {
            return Ok(progress);
        }
    }
}
