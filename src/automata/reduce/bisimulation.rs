//! The coarsest bisimulation, by signatures. Only states with a successor that changed its class
//! are looked at again, and the largest part of a split class keeps its number, so a state changes
//! class at most log n times.

use std::ops::Range;

use crate::automata::interner::Interner;
use crate::automata::nfa::{Edge, Nfa};
use crate::automata::rows::Rows;
use crate::automata::{Interrupt, Meter};

/// The class of each state of two automata taken together, the first one's states first. Silent
/// edges count as edges like any other. Classes are below the number of states.
pub(crate) fn bisimulation(automata: [&Nfa; 2], meter: &mut Meter) -> Result<Vec<u32>, Interrupt> {
    let [first, second] = automata;
    let (offset, count) = (first.len(), first.len() + second.len());
    first.charge_copy(meter)?;
    second.charge_copy(meter)?;
    let sides = [(first, 0), (second, offset)];
    let incoming = sides.into_iter().flat_map(|(nfa, base)| {
        let edges = nfa.all_edges();
        edges.map(move |(source, edge)| (base + edge.target as usize, (base + source) as u32))
    });
    let sources = Rows::group(count, incoming);
    let mut partition = Partition::new(count);
    let mut dirty: Vec<u32> = (0..count as u32).collect();
    let mut is_dirty = vec![false; count];
    let (mut signature, mut keyed, mut moved) = (Vec::<u64>::new(), Vec::new(), Vec::new());
    while !dirty.is_empty() {
        let mut signatures = Interner::default();
        for state in dirty.drain(..) {
            is_dirty[state as usize] = false;
            let class = partition.class[state as usize];
            if partition.blocks[class as usize].len() == 1 {
                continue;
            }
            let (nfa, base) = sides[usize::from(state as usize >= offset)];
            let own = state - base as u32;
            let pack = |edge: &Edge| {
                u64::from(edge.label) << 32
                    | u64::from(partition.class[base + edge.target as usize])
            };
            signature.clear();
            signature.extend(nfa.edges(own).iter().map(pack));
            meter.tick(24 + 4 * signature.len())?;
            signature.sort_unstable();
            signature.dedup();
            signature.push(u64::from(nfa.accepts_in(own)));
            keyed.push(Keyed {
                class,
                signature: signatures.intern(&signature).0,
                state,
            });
        }
        keyed.sort_unstable_by_key(|keyed| {
            u64::from(keyed.class) << 32 | u64::from(keyed.signature)
        });
        for members in keyed.chunk_by(|a, b| a.class == b.class) {
            partition.split(members, &mut moved);
        }
        keyed.clear();
        for state in moved.drain(..) {
            let unseen = |&&source: &&u32| !std::mem::replace(&mut is_dirty[source as usize], true);
            dirty.extend(sources[state as usize].iter().filter(unseen));
            meter.tick(4 + sources[state as usize].len())?;
        }
    }
    Ok(partition.class)
}

#[derive(Clone, Copy, Debug)]
struct Keyed {
    class: u32,
    signature: u32,
    state: u32,
}

/// Each class is a range of `states`.
#[derive(Debug)]
struct Partition {
    states: Vec<u32>,
    position: Vec<u32>,
    class: Vec<u32>,
    blocks: Vec<Range<usize>>,
    parts: Vec<Range<usize>>,
}

impl Partition {
    fn new(count: usize) -> Self {
        Self {
            states: (0..count as u32).collect(),
            position: (0..count as u32).collect(),
            class: vec![0; count],
            blocks: std::iter::once(0..count).collect(),
            parts: Vec::new(),
        }
    }

    /// Splits one class by the signatures of some members. The others differ from all of those,
    /// having no successor in a new class, and stay together.
    fn split(&mut self, members: &[Keyed], moved: &mut Vec<u32>) {
        let class = members[0].class as usize;
        let mut rest = self.blocks[class].clone();
        self.parts.clear();
        for alike in members.chunk_by(|a, b| a.signature == b.signature) {
            self.parts.push(rest.start..rest.start + alike.len());
            for member in alike {
                let from = self.position[member.state as usize];
                self.position[self.states[rest.start] as usize] = from;
                self.position[member.state as usize] = rest.start as u32;
                self.states.swap(rest.start, from as usize);
                rest.start += 1;
            }
        }
        let mut largest = rest;
        for mut part in self.parts.drain(..) {
            if part.len() > largest.len() {
                std::mem::swap(&mut part, &mut largest);
            }
            if part.is_empty() {
                continue;
            }
            for &state in &self.states[part.clone()] {
                self.class[state as usize] = self.blocks.len() as u32;
                moved.push(state);
            }
            self.blocks.push(part);
        }
        self.blocks[class] = largest;
    }
}
