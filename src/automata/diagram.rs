//! Sets of tuples as decision diagrams, for estimates that are too large to list.
//!
//! A node lists the values of one slot that its tuples have, each with the set of their remaining
//! slots. Equal sets are one node. Closures are found by saturation (Ciardo, Lüttgen and
//! Siminiceanu, 2001): lower slots are closed before a higher one moves.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Effect, Interner, Interrupt, Meter, Predicate};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Set(u32);

impl Set {
    pub(crate) const EMPTY: Self = Self(0);
    /// Every rest of a tuple. Above the last slot it occurs only in [`Diagrams::satisfying`].
    pub(crate) const ALL: Self = Self(1);
}

/// A union of steps, each of which moves some slots at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Relation(u32);

impl Relation {
    const NEVER: Self = Self(0);
    const STAY: Self = Self(1);
}

/// The steps of a relation that move `slot` first, each with what it does to later slots.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fork {
    slot: usize,
    moves: Vec<(usize, Relation)>,
    others: Relation,
}

type Row = SmallVec<[(u32, Set); 8]>;
type Found = Result<Set, Interrupt>;

/// The work of one operation on one node that is not in a cache.
const NODE_WORK: usize = 24;
const MOST_CACHED: usize = 1 << 22;

#[derive(Debug)]
pub(crate) struct Diagrams {
    /// For each slot.
    effects: Vec<Vec<Effect>>,
    rows: Interner<(u32, Set)>,
    forks: Vec<Fork>,
    relations: FxHashMap<Fork, Relation>,
    unions: FxHashMap<(Set, Set), Set>,
    intersections: FxHashMap<(Set, Set), Set>,
    images: FxHashMap<(Set, Relation), Set>,
    closures: FxHashMap<(Set, Relation, Set), Set>,
}

impl Diagrams {
    pub(crate) fn new(effects: Vec<Vec<Effect>>) -> Self {
        let mut rows = Interner::default();
        rows.intern(&[]);
        rows.intern(&[(u32::MAX, Set::EMPTY)]);
        let last = Fork {
            slot: usize::MAX,
            moves: Vec::new(),
            others: Relation::NEVER,
        };
        Self {
            effects,
            rows,
            forks: vec![last; 2],
            relations: FxHashMap::default(),
            unions: FxHashMap::default(),
            intersections: FxHashMap::default(),
            images: FxHashMap::default(),
            closures: FxHashMap::default(),
        }
    }

    /// Runs `work` on a stack that is deep enough for diagrams of this many slots.
    pub(crate) fn with_stack<T: Send>(
        slots: usize,
        work: impl FnOnce() -> Result<T, Interrupt> + Send,
    ) -> Result<T, Interrupt> {
        if slots < 64 {
            return work();
        }
        std::thread::scope(|scope| {
            let deep = std::thread::Builder::new().stack_size((1 << 20) + 8192 * slots);
            let thread = deep
                .spawn_scoped(scope, work)
                .map_err(|_| Interrupt::Memory)?;
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The values of the first slot, sorted, each with the rest of its tuples.
    pub(crate) fn row(&self, set: Set) -> &[(u32, Set)] {
        if set == Set::ALL {
            &[]
        } else {
            &self.rows[set.0 as usize]
        }
    }

    pub(crate) fn child(&self, set: Set, value: u32) -> Set {
        if set == Set::ALL {
            return set;
        }
        let row = self.row(set);
        row.binary_search_by_key(&value, |entry| entry.0)
            .map_or(Set::EMPTY, |at| row[at].1)
    }

    pub(crate) fn contains(&self, set: Set, tuple: &[u32]) -> bool {
        tuple
            .iter()
            .fold(set, |rest, &value| self.child(rest, value))
            == Set::ALL
    }

    fn node(&mut self, row: &[(u32, Set)], meter: &mut Meter) -> Found {
        meter.tick(NODE_WORK + 2 * row.len())?;
        meter.reserve(self.rows.growth(1))?;
        Ok(Set(self.rows.intern(row).0))
    }

    /// Every way to take one of each slot's values, which are sorted.
    pub(crate) fn product(&mut self, values: &[&[u32]], meter: &mut Meter) -> Found {
        values.iter().try_rfold(Set::ALL, |rest, values| {
            let row = values.iter().map(|&value| (value, rest));
            self.node(&row.filter(|it| it.1 != Set::EMPTY).collect::<Row>(), meter)
        })
    }

    /// The tuples for which a predicate without comparisons holds; only to intersect others with.
    pub(crate) fn satisfying(
        &mut self,
        predicate: &Predicate,
        sizes: &[usize],
        meter: &mut Meter,
    ) -> Found {
        match predicate {
            Predicate::In(slot, members) => {
                let mut values: Vec<Vec<u32>> = sizes[..*slot]
                    .iter()
                    .map(|&size| (0..size as u32).collect())
                    .collect();
                values.push(members.ones().map(|member| member as u32).collect());
                self.product(&values.iter().map(Vec::as_slice).collect::<Vec<_>>(), meter)
            }
            Predicate::Compare(..) => Err(Interrupt::Memory),
            Predicate::All(terms) => terms.iter().try_fold(Set::ALL, |all, term| {
                let term = self.satisfying(term, sizes, meter)?;
                self.intersection(all, term, meter)
            }),
            Predicate::Any(terms) => terms.iter().try_fold(Set::EMPTY, |any, term| {
                let term = self.satisfying(term, sizes, meter)?;
                self.union(any, term, meter)
            }),
        }
    }

    /// A step lists the slots that it moves, sorted, each with the index of its effect.
    pub(crate) fn relation(&mut self, mut steps: Vec<Vec<(usize, usize)>>) -> Relation {
        steps.sort_unstable();
        self.relation_from(&steps, 0)
    }

    /// `steps` are sorted, and agree before `depth`.
    fn relation_from(&mut self, steps: &[Vec<(usize, usize)>], depth: usize) -> Relation {
        let (ended, steps) = steps.split_at(steps.partition_point(|step| step.len() == depth));
        let mut relation = if ended.is_empty() {
            Relation::NEVER
        } else {
            Relation::STAY
        };
        for steps in steps.chunk_by(|a, b| a[depth].0 == b[depth].0).rev() {
            let moves = steps.chunk_by(|a, b| a[depth] == b[depth]);
            let moves =
                moves.map(|alike| (alike[0][depth].1, self.relation_from(alike, depth + 1)));
            let fork = Fork {
                slot: steps[0][depth].0,
                moves: moves.collect(),
                others: relation,
            };
            relation = *self.relations.entry(fork).or_insert_with_key(|fork| {
                self.forks.push(fork.clone());
                Relation(self.forks.len() as u32 - 1)
            });
        }
        relation
    }

    pub(crate) fn union(&mut self, first: Set, second: Set, meter: &mut Meter) -> Found {
        let (first, second) = if first.0 < second.0 {
            (first, second)
        } else {
            (second, first)
        };
        match first {
            _ if first == second => return Ok(first),
            Set::EMPTY => return Ok(second),
            Set::ALL => return Ok(first),
            _ => {}
        }
        if let Some(&known) = self.unions.get(&(first, second)) {
            return Ok(known);
        }
        let mut row = Row::from_slice(self.row(first));
        for at in 0..self.row(second).len() {
            self.add(&mut row, self.row(second)[at], meter)?;
        }
        let union = self.node(&row, meter)?;
        Ok(remember(&mut self.unions, (first, second), union))
    }

    /// Adds tuples to a row, and tells whether any was new.
    fn add(
        &mut self,
        row: &mut Row,
        (value, rest): (u32, Set),
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        if rest == Set::EMPTY {
            return Ok(false);
        }
        match row.binary_search_by_key(&value, |entry| entry.0) {
            Err(at) => row.insert(at, (value, rest)),
            Ok(at) => {
                let union = self.union(row[at].1, rest, meter)?;
                return Ok(std::mem::replace(&mut row[at].1, union) != union);
            }
        }
        Ok(true)
    }

    pub(crate) fn intersection(&mut self, first: Set, second: Set, meter: &mut Meter) -> Found {
        let (first, second) = if first.0 < second.0 {
            (first, second)
        } else {
            (second, first)
        };
        match first {
            _ if first == second => return Ok(first),
            Set::EMPTY => return Ok(first),
            Set::ALL => return Ok(second),
            _ => {}
        }
        if let Some(&known) = self.intersections.get(&(first, second)) {
            return Ok(known);
        }
        let mut row = Row::new();
        for at in 0..self.row(first).len() {
            let (value, rest) = self.row(first)[at];
            let rest = self.intersection(rest, self.child(second, value), meter)?;
            self.add(&mut row, (value, rest), meter)?;
        }
        let intersection = self.node(&row, meter)?;
        Ok(remember(
            &mut self.intersections,
            (first, second),
            intersection,
        ))
    }

    /// The tuples that one step leads to.
    pub(crate) fn image(&mut self, set: Set, relation: Relation, meter: &mut Meter) -> Found {
        self.image_from(0, set, relation, meter)
    }

    fn image_from(
        &mut self,
        slot: usize,
        set: Set,
        relation: Relation,
        meter: &mut Meter,
    ) -> Found {
        match relation {
            Relation::STAY => return Ok(set),
            Relation::NEVER => return Ok(Set::EMPTY),
            _ if set == Set::EMPTY => return Ok(set),
            _ => {}
        }
        if let Some(&known) = self.images.get(&(set, relation)) {
            return Ok(known);
        }
        let (mut row, (moves, others)) = (Row::new(), self.fork_at(slot, relation));
        for at in 0..self.row(set).len() {
            let (value, rest) = self.row(set)[at];
            let stayed = self.image_from(slot + 1, rest, others, meter)?;
            self.add(&mut row, (value, stayed), meter)?;
            meter.tick(2 * moves)?;
            for index in 0..moves {
                let (targets, later) = self.targets(relation, index, value);
                for target in targets {
                    let moved = self.image_from(slot + 1, rest, later, meter)?;
                    self.add(&mut row, (target, moved), meter)?;
                }
            }
        }
        let image = self.node(&row, meter)?;
        Ok(remember(&mut self.images, (set, relation), image))
    }

    /// The tuples that any number of steps lead to without leaving `within`, which holds `set`.
    pub(crate) fn closure(
        &mut self,
        set: Set,
        relation: Relation,
        within: Set,
        meter: &mut Meter,
    ) -> Found {
        self.closure_from(0, set, relation, within, meter)
    }

    fn closure_from(
        &mut self,
        slot: usize,
        set: Set,
        relation: Relation,
        within: Set,
        meter: &mut Meter,
    ) -> Found {
        if set == Set::EMPTY || matches!(relation, Relation::STAY | Relation::NEVER) {
            return Ok(set);
        }
        if let Some(&known) = self.closures.get(&(set, relation, within)) {
            return Ok(known);
        }
        let (mut row, (moves, others)) =
            (Row::from_slice(self.row(set)), self.fork_at(slot, relation));
        for (value, rest) in &mut row {
            *rest =
                self.closure_from(slot + 1, *rest, others, self.child(within, *value), meter)?;
        }
        let mut pending: std::collections::VecDeque<u32> =
            row.iter().map(|it| it.0).filter(|_| moves > 0).collect();
        while let Some(value) = pending.pop_front() {
            meter.tick(2 * moves + pending.len() / 8)?;
            for index in 0..moves {
                let (targets, later) = self.targets(relation, index, value);
                for target in targets {
                    let rest = row[row.partition_point(|entry| entry.0 < value)].1;
                    let (moved, allowed) = (
                        self.image_from(slot + 1, rest, later, meter)?,
                        self.child(within, target),
                    );
                    let moved = self.intersection(moved, allowed, meter)?;
                    let closed = self.closure_from(slot + 1, moved, others, allowed, meter)?;
                    if self.add(&mut row, (target, closed), meter)? && !pending.contains(&target) {
                        pending.push_back(target);
                    }
                }
            }
        }
        let closure = self.node(&row, meter)?;
        remember(&mut self.closures, (closure, relation, within), closure);
        Ok(remember(
            &mut self.closures,
            (set, relation, within),
            closure,
        ))
    }

    /// How many moves a relation has at a slot, and its steps that leave that slot alone.
    fn fork_at(&self, slot: usize, relation: Relation) -> (usize, Relation) {
        match &self.forks[relation.0 as usize] {
            fork if fork.slot == slot => (fork.moves.len(), fork.others),
            _ => (0, relation),
        }
    }

    fn targets(
        &self,
        relation: Relation,
        index: usize,
        value: u32,
    ) -> (SmallVec<[u32; 4]>, Relation) {
        let fork = &self.forks[relation.0 as usize];
        let (effect, later) = fork.moves[index];
        (
            self.effects[fork.slot][effect].targets(value).collect(),
            later,
        )
    }
}

fn remember<K: std::hash::Hash + Eq>(cache: &mut FxHashMap<K, Set>, key: K, set: Set) -> Set {
    if cache.len() >= MOST_CACHED {
        cache.clear();
    }
    cache.insert(key, set);
    set
}
