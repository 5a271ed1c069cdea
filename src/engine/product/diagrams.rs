//! The subset construction with estimates as decision diagrams. It wins where they are few and huge.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::subject::Subject;
use crate::automata::{Diagrams, Interrupt, Meter};
use crate::engine::strategy::{Attempt, Strategy, Turn, leak_of_word};
use crate::model::{CheckError, Network, Stats, Verdict, Witness};
use crate::proof::{Argument, Belief, Beliefs, Certificate, Diagram, Position};

/// A dive finds long leaks, so the search that finds short ones has the first turns to itself.
const EFFORT_TO_DIVE: u64 = 3_000_000;

/// How often one dive may take back its last letter.
const MOST_RETREATS: usize = 4;

pub(in crate::engine) struct DiagramSearch<'s> {
    subject: &'s Subject,
    /// Kept from turn to turn.
    search: Option<Search>,
}

impl<'s> DiagramSearch<'s> {
    pub(in crate::engine) fn new(subject: &'s Subject) -> Self {
        Self {
            subject,
            search: None,
        }
    }
}

impl Strategy for DiagramSearch<'_> {
    fn attempt(&mut self, Turn { budget, question }: Turn) -> Result<Attempt, CheckError> {
        let (network, meter) = (
            &self.subject.network,
            &mut budget.meter().up_to(question.effort),
        );
        let search = match self
            .search
            .take()
            .filter(|it| it.longest == question.longest)
        {
            Some(search) => search,
            None => match Search::new(network, self.subject.order(), question.longest, meter) {
                Ok(search) => search,
                Err(interrupt) => return Attempt::interrupted(interrupt, 0),
            },
        };
        let search = self.search.insert(search);
        let found = search.run(meter).or_else(|interrupt| {
            let effort = question
                .effort
                .filter(|&it| question.longest.is_none() && it >= EFFORT_TO_DIVE);
            let meter = &mut budget.meter().up_to(Some(effort.ok_or(interrupt)? / 2));
            Diagrams::with_stack(search.order.len(), || search.dive(meter))
                .map(Err)
                .map_err(|_| interrupt)
        });
        let mut attempt = match found {
            Err(interrupt) => return Attempt::interrupted(interrupt, search.cleared),
            Ok(Err(leak)) => Attempt::new(
                Verdict::Leak(Witness {
                    scope: self.subject.slots(),
                    ..leak
                }),
                "",
            ),
            Ok(Ok(_)) if question.longest.is_some() => {
                return Attempt::interrupted(Interrupt::Time, usize::MAX);
            }
            Ok(Ok(diagram)) => {
                Attempt::proved(Argument::Inclusion(Certificate::Diagram(diagram)), "")
            }
        };
        attempt.stats = Stats {
            strategy: "decision diagrams".to_owned(),
            counts: vec![
                ("estimates", search.nodes.len() as u64),
                ("nodes", search.beliefs.diagrams.len() as u64),
            ],
            slots: self.subject.slots(),
        };
        Ok(attempt)
    }
}

/// An observation.
#[derive(Clone, Copy, Debug)]
struct Node {
    position: Position,
    parent: usize,
    label: u32,
    length: usize,
}

/// Something that the secret runs of an observation can do: a slot's value, or a label, each with
/// whether the secret lies behind.
type Fact = (usize, u32, bool);

pub(super) struct Search {
    beliefs: Beliefs,
    order: Vec<usize>,
    longest: Option<usize>,
    nodes: Vec<Node>,
    /// For each letter, if any are given, the least length of an observation that ends in it.
    pub(super) earliest: Vec<usize>,
    /// The clocks and lengths with which each pair of beliefs has been met.
    met: FxHashMap<[Belief; 2], Vec<(u64, usize)>>,
    queue: BinaryHeap<Reverse<(u32, usize, usize)>>,
    /// The node in hand, and its next label.
    expanding: Option<(usize, u32)>,
    facts: FxHashMap<Fact, u32>,
    /// With `longest`, no shorter observation leaks.
    cleared: usize,
    dives: u64,
}

impl Search {
    pub(super) fn new(
        network: &Network,
        order: &[usize],
        longest: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let ordered = network.ordered(order);
        Ok(Self {
            beliefs: Diagrams::with_stack(order.len(), || Beliefs::new(&ordered, meter))?,
            order: order.to_vec(),
            longest,
            nodes: Vec::new(),
            earliest: Vec::new(),
            met: FxHashMap::default(),
            queue: BinaryHeap::new(),
            expanding: None,
            facts: FxHashMap::default(),
            cleared: 0,
            dives: 0,
        })
    }

    /// All that the intruder can come to believe, or a leak. After an interrupt it goes on where it was.
    pub(super) fn run(&mut self, meter: &mut Meter) -> Result<Result<Diagram, Witness>, Interrupt> {
        Diagrams::with_stack(self.order.len(), || self.explore(meter))
    }

    fn explore(&mut self, meter: &mut Meter) -> Result<Result<Diagram, Witness>, Interrupt> {
        let alphabet = self.beliefs.alphabet;
        if self.nodes.is_empty() {
            let position = self.beliefs.start(meter)?;
            self.add(
                Node {
                    position,
                    parent: 0,
                    label: 0,
                    length: 0,
                },
                meter,
            )?;
        }
        loop {
            while let Some((parent, label)) = self
                .expanding
                .filter(|it| (it.1 as usize) < alphabet.labels())
            {
                let length = self.nodes[parent].length + usize::from(label < alphabet.counted);
                let length = length.max(self.earliest.get(label as usize).copied().unwrap_or(0));
                if self.longest.is_none_or(|most| length <= most)
                    && let Some(position) =
                        self.beliefs
                            .next(self.nodes[parent].position, label, meter)?
                {
                    self.add(
                        Node {
                            position,
                            parent,
                            label,
                            length,
                        },
                        meter,
                    )?;
                }
                meter.tick(8)?;
                self.expanding = Some((parent, label + 1));
            }
            let Some(&Reverse((_, length, next))) = self.queue.peek() else {
                let observations = self.nodes[1..]
                    .iter()
                    .map(|node| (node.parent, node.label))
                    .collect();
                return Ok(Ok(Diagram {
                    order: self.order.clone(),
                    observations,
                }));
            };
            if self.beliefs.reveals(self.nodes[next].position, meter)? {
                let path = std::iter::successors(Some(next), |&at| Some(self.nodes[at].parent));
                let mut word: Vec<u32> = path
                    .take_while(|&at| at > 0)
                    .map(|at| self.nodes[at].label)
                    .collect();
                word.reverse();
                return Ok(Err(leak_of_word(
                    word,
                    alphabet.mark(),
                    self.longest.is_some(),
                )));
            }
            self.queue.pop();
            self.cleared = if self.longest.is_some() { length } else { 0 };
            self.expanding = Some((next, 0));
        }
    }

    /// Follows single observations, until one leaks or the effort is spent. That finds a leak which
    /// needs every part to have acted, in any order, where the orders are too many. The first takes
    /// the letters in turn, which reads best, and the others as if at random. A dive that is
    /// cut off is taken again, through the caches.
    fn dive(&mut self, meter: &mut Meter) -> Result<Witness, Interrupt> {
        let alphabet = self.beliefs.alphabet;
        loop {
            let (mut position, mut word) = (self.beliefs.start(meter)?, Vec::new());
            let mut met = FxHashSet::from_iter([position.sides]);
            let (mut before, mut retreats) = (None, 0);
            'deeper: while word.len() < 2 * self.order.len() {
                let mut labels = Vec::from_iter(0..alphabet.labels() as u32);
                if self.dives == 0 {
                    labels.rotate_left(word.last().map_or(0, |&last| last as usize + 1));
                } else {
                    let seed = (self.dives, word.len());
                    labels.sort_by_key(|&label| FxBuildHasher.hash_one((seed, label)));
                }
                meter.tick(64 + 16 * labels.len())?;
                for label in labels {
                    if let Some(next) = self
                        .beliefs
                        .next(position, label, meter)?
                        .filter(|it| met.insert(it.sides))
                    {
                        before = Some(std::mem::replace(&mut position, next));
                        word.push(label);
                        if self.beliefs.reveals(position, meter)? {
                            return Ok(leak_of_word(word, alphabet.mark(), false));
                        }
                        continue 'deeper;
                    }
                }
                // At a dead end, another last letter may be the one that tells.
                let Some(back) = before.take().filter(|_| retreats < MOST_RETREATS) else {
                    break;
                };
                (position, retreats) = (back, retreats + 1);
                word.pop();
            }
            self.dives += 1;
        }
    }

    fn add(&mut self, node: Node, meter: &mut Meter) -> Result<(), Interrupt> {
        let Position { sides, clock } = node.position;
        let length = self.longest.map_or(0, |_| node.length);
        if (self.met.get(&sides).into_iter().flatten()).any(|met| met.0 <= clock && met.1 <= length)
        {
            return Ok(());
        }
        let rank = match self.longest.is_some() || self.beliefs.reveals(node.position, meter)? {
            true => 0,
            false => 1 + self.familiarity(node, meter)?,
        };
        self.met.entry(sides).or_default().push((clock, length));
        self.queue
            .push(Reverse((rank, node.length, self.nodes.len())));
        self.nodes.push(node);
        Ok(())
    }

    /// How often its rarest fact has come up. To follow what is new reaches deep leaks, such as one
    /// at the end of a long line, without all the orders in which the way there can be taken.
    fn familiarity(&mut self, node: Node, meter: &mut Meter) -> Result<u32, Interrupt> {
        let Belief {
            waiting, accepted, ..
        } = node.position.sides[0];
        let mut facts =
            FxHashSet::from_iter([(usize::MAX, node.label, accepted != Default::default())]);
        for (set, is_accepted) in [(waiting, false), (accepted, true)] {
            let mut level = FxHashSet::from_iter([set]);
            for slot in 0..self.order.len() {
                let mut below = FxHashSet::default();
                for &(value, rest) in level.iter().flat_map(|&set| self.beliefs.diagrams.row(set)) {
                    meter.tick(4)?;
                    facts.insert((slot, value, is_accepted));
                    below.insert(rest);
                }
                level = below;
            }
        }
        let counts = facts.into_iter().map(|fact| {
            let count = self.facts.entry(fact).or_default();
            *count += 1;
            *count
        });
        Ok(counts.min().map_or(0, u32::ilog2))
    }
}
