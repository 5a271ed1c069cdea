//! Finds a secret run that shows an observation: forward by diagrams, and then backward from one
//! state. Every state of a diagram can be reached, so the way back has no dead end.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use crate::automata::{
    Diagrams, Effect, EventId, Interner, Interrupt, Meter, Set, StateId, for_each_choice,
};
use crate::model::{Action, Network, Run, Runs, Side, Witness};
use crate::proof::Beliefs;

/// An action with more sources than this gives only the best one.
const MOST_SOURCES: usize = 16;

/// The states just after a letter or the secret moment, and those that silent moves then reach.
#[derive(Clone, Copy)]
struct Stage {
    letter: Option<u32>,
    entry: Set,
    closed: Set,
}

/// The run, and the number of its steps before the secret state. `network` has every slot.
pub(super) fn secret_run(
    network: &Network,
    leak: &Witness,
    meter: &mut Meter,
) -> Result<Option<(Run, usize)>, Interrupt> {
    Diagrams::with_stack(network.parts.len(), || {
        let (mut beliefs, length) = (Beliefs::new(network, meter)?, leak.observation.len());
        let moments = match network.shape.runs(Side::Secret) {
            Some(Runs::Starting) => 0..=0,
            Some(Runs::Visiting) => 0..=length,
            _ => leak.secret_at..=leak.secret_at,
        };
        for moment in moments {
            if let Some(stages) = stages(network, &mut beliefs, leak, moment, meter)? {
                return Walk::new(network, &beliefs.diagrams).back(&stages, meter);
            }
        }
        Ok(None)
    })
}

fn stages(
    network: &Network,
    beliefs: &mut Beliefs,
    leak: &Witness,
    moment: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<Stage>>, Interrupt> {
    let (diagrams, moves) = (&mut beliefs.diagrams, &beliefs.sides[0]);
    let mut letters: Vec<Option<u32>> = leak
        .observation
        .iter()
        .map(|symbol| Some(symbol.0))
        .collect();
    letters.insert(moment, None);
    let closed = match network.shape.runs(Side::Secret) {
        Some(Runs::Starting) => moves.initial,
        _ => diagrams.closure(moves.initial, moves.silent, Set::ALL, meter)?,
    };
    let mut stages = vec![Stage {
        letter: None,
        entry: moves.initial,
        closed,
    }];
    for (at, &letter) in letters.iter().enumerate() {
        let entry = match letter {
            Some(letter) => {
                diagrams.image(stages[at].closed, moves.letters[letter as usize], meter)?
            }
            None => diagrams.intersection(stages[at].closed, moves.chosen, meter)?,
        };
        if entry == Set::EMPTY {
            return Ok(None);
        }
        stages.push(Stage {
            letter,
            entry,
            closed: diagrams.closure(entry, moves.silent, Set::ALL, meter)?,
        });
    }
    Ok(Some(stages))
}

type Tuple = Vec<u32>;

struct Walk<'w> {
    network: &'w Network,
    diagrams: &'w Diagrams,
    /// For each part, its effects reversed.
    backward: Vec<Vec<Effect>>,
    /// For each part, the fewest steps from the start to each state.
    from_start: Vec<Vec<u32>>,
    /// For each part, its silent moves reversed.
    silent: Vec<Effect>,
    /// For a part and a state, the fewest silent steps to it from each other state.
    to_state: FxHashMap<(usize, u32), Vec<u32>>,
}

const FAR: u32 = 1 << 20;

fn distances(count: usize, starts: &[u32], moves: &Effect) -> Vec<u32> {
    let (mut distances, mut pending) = (
        vec![FAR; count],
        VecDeque::from_iter(starts.iter().map(|&start| (start, 0))),
    );
    while let Some((state, distance)) = pending.pop_front() {
        if distances[state as usize] == FAR {
            distances[state as usize] = distance;
            pending.extend(moves.targets(state).map(|target| (target, distance + 1)));
        }
    }
    distances
}

impl<'w> Walk<'w> {
    fn new(network: &'w Network, diagrams: &'w Diagrams) -> Self {
        let parts = network.parts.iter();
        let backward: Vec<Vec<Effect>> = parts
            .clone()
            .map(|it| it.effects.iter().map(Effect::reversed).collect())
            .collect();
        let mut silent = vec![Vec::new(); backward.len()];
        for touch in network
            .actions
            .iter()
            .filter(|it| it.letter.is_none())
            .flat_map(|it| &it.touches)
        {
            silent[touch.part].extend(
                backward[touch.part][touch.effect]
                    .moves()
                    .iter()
                    .filter(|it| it.0 != it.1),
            );
        }
        let from_start = parts.map(|part| {
            let moves = part
                .effects
                .iter()
                .flat_map(|it| it.moves())
                .filter(|it| it.0 != it.1);
            distances(part.states.len(), &part.initial, &moves.copied().collect())
        });
        let silent = silent.into_iter().map(Effect::from_iter).collect();
        Self {
            network,
            diagrams,
            backward,
            from_start: from_start.collect(),
            silent,
            to_state: FxHashMap::default(),
        }
    }

    fn back(
        mut self,
        stages: &[Stage],
        meter: &mut Meter,
    ) -> Result<Option<(Run, usize)>, Interrupt> {
        let from_start = |part: usize, state: u32| Some(self.from_start[part][state as usize]);
        let Some((_, end)) = cheapest(
            self.diagrams,
            stages[stages.len() - 1].entry,
            &from_start,
            meter,
        )?
        else {
            return Ok(None);
        };
        // From the last state to the first, each with the event that leaves it.
        let (mut trail, mut after_secret): (Vec<(Tuple, EventId)>, usize) =
            (vec![(end, EventId(0))], 0);
        for pair in stages.windows(2).rev() {
            let (earlier, target) = (pair[0], trail[trail.len() - 1].0.clone());
            if pair[1].letter.is_none() {
                after_secret = trail.len() - 1;
            } else {
                let sources = self
                    .sources(&target, pair[1].letter, earlier.closed, meter)?
                    .into_iter();
                let cost = |tuple: &Tuple| -> u64 {
                    tuple
                        .iter()
                        .zip(&self.from_start)
                        .map(|(&state, it)| u64::from(it[state as usize]))
                        .sum()
                };
                trail.extend(sources.min_by_key(|source| cost(&source.0)));
            }
            trail.extend(self.silent_path(&trail[trail.len() - 1].0, earlier, meter)?);
            // A run that ends in the secret ends as soon as it gets there.
            if pair[1].letter.is_none() && after_secret == 0 {
                let is_secret =
                    |step: &(Tuple, EventId)| self.diagrams.contains(pair[1].entry, &step.0);
                trail.drain(..trail.iter().rposition(is_secret).unwrap_or(0));
            }
        }
        let mut run = Run {
            events: trail[1..].iter().rev().map(|step| step.1).collect(),
            tuples: Vec::new(),
        };
        for (tuple, _) in trail.iter().rev() {
            let mut slots = vec![StateId(0); tuple.len()];
            self.network
                .parts
                .iter()
                .zip(tuple)
                .for_each(|(part, &state)| slots[part.slot] = part.states[state as usize]);
            run.tuples.extend(slots);
        }
        Ok(Some((run, trail.len() - 1 - after_secret)))
    }

    /// The states before `target` on a silent path from the stage's entry, the nearest first. The
    /// search is greedy, by how far each part on its own is from some state of the entry.
    fn silent_path(
        &mut self,
        target: &[u32],
        stage: Stage,
        meter: &mut Meter,
    ) -> Result<Vec<(Tuple, EventId)>, Interrupt> {
        let (mut found, mut steps) = (Interner::default(), vec![(0, EventId(0), 0)]);
        found.intern(target);
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((_, length, at))) = queue.pop() {
            let tuple = found[at].to_vec();
            if self.diagrams.contains(stage.entry, &tuple) {
                let path = std::iter::successors(Some(at), |&at| Some(steps[at].0))
                    .take_while(|&at| at > 0);
                let mut path: Vec<(Tuple, EventId)> =
                    path.map(|at| (found[at].to_vec(), steps[at].1)).collect();
                path.reverse();
                return Ok(path);
            }
            for (source, event) in self.sources(&tuple, None, stage.closed, meter)? {
                if let (number, true) = found.intern(&source) {
                    steps.push((at, event, length + 1));
                    queue.push(Reverse((
                        self.distance(stage.entry, &source, meter)?,
                        length + 1,
                        number as usize,
                    )));
                }
            }
        }
        Ok(Vec::new())
    }

    fn distance(&mut self, entry: Set, tuple: &[u32], meter: &mut Meter) -> Result<u64, Interrupt> {
        for (part, &state) in tuple.iter().enumerate() {
            let count = self.network.parts[part].states.len();
            self.to_state
                .entry((part, state))
                .or_insert_with(|| distances(count, &[state], &self.silent[part]));
        }
        let cost = |part: usize, state: u32| {
            Some(self.to_state[&(part, tuple[part])][state as usize]).filter(|&it| it < FAR)
        };
        Ok(cheapest(self.diagrams, entry, &cost, meter)?.map_or(u64::MAX, |it| it.0))
    }

    /// States of `within` from which an action with this letter leads to `target`.
    fn sources(
        &self,
        target: &[u32],
        letter: Option<u32>,
        within: Set,
        meter: &mut Meter,
    ) -> Result<Vec<(Tuple, EventId)>, Interrupt> {
        let mut sources = Vec::new();
        meter.tick(4 * self.network.actions.len())?;
        for Action { event, touches, .. } in
            self.network.actions.iter().filter(|it| it.letter == letter)
        {
            let options = touches
                .iter()
                .map(|it| self.backward[it.part][it.effect].targets(target[it.part]));
            if options.clone().any(|mut states| states.next().is_none()) {
                continue;
            }
            let options: Vec<Vec<u32>> = options.map(Iterator::collect).collect();
            let counts: Vec<usize> = options.iter().map(Vec::len).collect();
            if counts
                .iter()
                .fold(1, |all, &count| count.saturating_mul(all))
                > MOST_SOURCES
            {
                let cost = |part: usize, state: u32| match touches
                    .binary_search_by_key(&part, |touch| touch.part)
                {
                    Ok(at) => options[at]
                        .contains(&state)
                        .then(|| self.from_start[part][state as usize]),
                    Err(_) => (state == target[part]).then_some(0),
                };
                let best = cheapest(self.diagrams, within, &cost, meter)?;
                sources.extend(best.map(|(_, source)| (source, *event)));
                // One source is enough to step over a letter, but a silent search needs them all.
                if letter.is_some() {
                    continue;
                }
            }
            for_each_choice(&counts, |choice| {
                let mut source = target.to_vec();
                touches
                    .iter()
                    .zip(&options)
                    .zip(choice)
                    .for_each(|((touch, states), &at)| source[touch.part] = states[at]);
                sources.extend(
                    self.diagrams
                        .contains(within, &source)
                        .then_some((source, *event)),
                );
                meter.tick(4 * target.len())
            })?;
        }
        Ok(sources)
    }
}

type Cost<'c> = &'c dyn Fn(usize, u32) -> Option<u32>;

/// The tuple of a set whose slots cost least together, among those whose slots all have a cost.
fn cheapest(
    diagrams: &Diagrams,
    set: Set,
    cost: Cost,
    meter: &mut Meter,
) -> Result<Option<(u64, Tuple)>, Interrupt> {
    type Best = FxHashMap<Set, Option<(u64, u32, Set)>>;
    fn visit(
        diagrams: &Diagrams,
        slot: usize,
        set: Set,
        cost: Cost,
        best: &mut Best,
    ) -> Option<u64> {
        if set == Set::ALL {
            return Some(0);
        }
        if !best.contains_key(&set) {
            let options = diagrams.row(set).iter().filter_map(|&(value, rest)| {
                Some((
                    u64::from(cost(slot, value)?) + visit(diagrams, slot + 1, rest, cost, best)?,
                    value,
                    rest,
                ))
            });
            let least = options.min_by_key(|option| option.0);
            best.insert(set, least);
        }
        best[&set].map(|it| it.0)
    }
    let mut best = Best::default();
    let total = visit(diagrams, 0, set, cost, &mut best);
    meter.tick(16 * best.len())?;
    let path = std::iter::successors(best.get(&set).copied().flatten(), |step| {
        *best.get(&step.2)?
    });
    Ok(total.map(|total| (total, path.map(|step| step.1).collect())))
}
