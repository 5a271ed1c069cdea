//! The subset construction, on the system's states with their tags.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tags::{Tag, Tagging};
use crate::automata::{Interner, Interrupt, Meter, Product, StateId, SymbolId, View};

pub(super) type Set = u32;
pub(super) type Member = (StateId, Tag);
pub(super) const EMPTY: Set = 0;

/// What it costs to hash or sort one item, in a meter's units.
const ITEM_WORK: usize = 8;

pub(super) struct Sets<'m> {
    view: &'m View,
    pub(super) tagging: Tagging,
    members: Interner<Member>,
    moves: FxHashMap<Set, Rc<[(SymbolId, Set)]>>,
}

impl<'m> Sets<'m> {
    pub(super) fn new(view: &'m View, tagging: Tagging) -> Self {
        let mut members = Interner::default();
        members.intern(&[]);
        Self {
            view,
            tagging,
            members,
            moves: FxHashMap::default(),
        }
    }

    pub(super) fn members(&self, set: Set) -> &[Member] {
        &self.members[set as usize]
    }

    /// The set of just these, which must be sorted.
    pub(super) fn intern(&mut self, members: &[Member]) -> Set {
        self.members.intern(members).0
    }

    pub(super) fn initial(
        &mut self,
        product: &mut Product,
        meter: &mut Meter,
    ) -> Result<Vec<Member>, Interrupt> {
        let states = product.initial(meter)?.into_iter();
        states
            .map(|state| Ok((state, self.tagging.start(product.tuple(state), meter)?)))
            .collect()
    }

    /// With all that silent moves reach.
    pub(super) fn closed(
        &mut self,
        mut members: Vec<Member>,
        product: &mut Product,
        meter: &mut Meter,
    ) -> Result<Set, Interrupt> {
        let mut found = FxHashSet::default();
        members.retain(|&member| found.insert(member));
        let (mut next, mut silent) = (0, Vec::new());
        while let Some(&(state, tag)) = members.get(next) {
            meter.tick(ITEM_WORK)?;
            let moves = product.moves(state, meter)?.iter().copied();
            silent.extend(moves.filter(|step| self.view.symbol(step.event).is_none()));
            for step in silent.drain(..) {
                let tag = self
                    .tagging
                    .step(tag, step.event, false, product.tuple(step.target));
                members.extend(
                    found
                        .insert((step.target, tag))
                        .then_some((step.target, tag)),
                );
            }
            next += 1;
        }
        members.sort_unstable();
        if self.tagging.is_ordered() {
            members = Vec::from_iter(
                members
                    .chunk_by(|a, b| a.0 == b.0)
                    .map(|alike| alike[alike.len() - 1]),
            );
        }
        Ok(self.intern(&members))
    }

    /// Each symbol that can be seen next, in order, with the set after it.
    pub(super) fn moves(
        &mut self,
        set: Set,
        product: &mut Product,
        meter: &mut Meter,
    ) -> Result<Rc<[(SymbolId, Set)]>, Interrupt> {
        if let Some(moves) = self.moves.get(&set) {
            return Ok(Rc::clone(moves));
        }
        let (mut seen, mut steps) = (Vec::new(), Vec::new());
        for &(state, tag) in &self.members[set as usize] {
            steps.extend_from_slice(product.moves(state, meter)?);
            meter.tick(ITEM_WORK * steps.len())?;
            for step in steps.drain(..) {
                if let Some(symbol) = self.view.symbol(step.event) {
                    let tag = self
                        .tagging
                        .step(tag, step.event, true, product.tuple(step.target));
                    seen.push((symbol, (step.target, tag)));
                }
            }
        }
        seen.sort_unstable();
        let moves = seen.chunk_by(|a, b| a.0 == b.0).map(|alike| {
            let targets = alike.iter().map(|step| step.1).collect();
            Ok((alike[0].0, self.closed(targets, product, meter)?))
        });
        let moves: Rc<[(SymbolId, Set)]> = moves.collect::<Result<_, Interrupt>>()?;
        self.moves.insert(set, Rc::clone(&moves));
        Ok(moves)
    }

    pub(super) fn after(
        &mut self,
        set: Set,
        symbol: SymbolId,
        product: &mut Product,
        meter: &mut Meter,
    ) -> Result<Set, Interrupt> {
        let moves = self.moves(set, product, meter)?;
        let found = moves.binary_search_by_key(&symbol, |step| step.0);
        Ok(found.map_or(EMPTY, |at| moves[at].1))
    }

    pub(super) fn difference(&mut self, set: Set, other: Set) -> Set {
        let mut rest = self.members(set).to_vec();
        rest.retain(|member| self.members(other).binary_search(member).is_err());
        self.intern(&rest)
    }
}
