//! What a supervisor forbids, and when.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::game::Game;
use crate::automata::{Interrupt, StateId, SymbolId};
use crate::model::Model;
use crate::remedy::knowledge::{Knowledge, Node};
use crate::remedy::{Machine, Reaction};

const MOST_BANS: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Supervisor {
    /// It has a reaction to each symbol that can happen.
    pub(crate) machine: Machine,
    /// The model, with the supervisor as its last automaton unless it forbids nothing.
    pub(crate) supervised: Model,
    /// Those that come soonest, and one for each set of symbols and states.
    pub(crate) bans: Vec<Ban>,
    pub(crate) ban_count: usize,
    /// The symbols of bans that hold for more than one estimate.
    pub(crate) recurring: BTreeSet<SymbolId>,
    /// The symbols that it never allows.
    pub(crate) always: Vec<SymbolId>,
    /// An observation and a tuple, where the system could move and now cannot.
    pub(crate) deadlock: Option<(Vec<SymbolId>, Vec<StateId>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Ban {
    pub(crate) symbols: Vec<SymbolId>,
    /// A shortest observation after which they are forbidden.
    pub(crate) after: Vec<SymbolId>,
    /// The tuples in which the system could then show one of them.
    pub(crate) states: Vec<Vec<StateId>>,
}

impl Game<'_> {
    /// Walks the good nodes, to say what is forbidden and when. Gives them as a machine.
    pub(super) fn describe(&mut self, supervisor: &mut Supervisor) -> Result<Machine, Interrupt> {
        let mut order: Vec<(Node, Option<(usize, SymbolId)>)> = vec![(Knowledge::START, None)];
        let mut numbers = FxHashMap::from_iter([(Knowledge::START, 0)]);
        let (mut rows, mut bans) = (Vec::<Vec<Reaction>>::new(), FxHashSet::default());
        while let Some(&(node, last_step)) = order.get(rows.len()) {
            let (mut row, mut symbols) = (Vec::new(), Vec::new());
            for &(sees, target) in self.known.moves(node)?.iter() {
                let to = self.is_good(target).then(|| {
                    *numbers.entry(target).or_insert_with(|| {
                        order.push((target, Some((rows.len(), sees))));
                        order.len() - 1
                    })
                });
                symbols.extend(to.is_none().then_some(sees));
                row.push(Reaction {
                    sees,
                    inserts: Vec::new(),
                    to,
                });
            }
            rows.push(row);
            let observation = || {
                let steps = std::iter::successors(last_step, |step| order[step.0].1);
                Vec::from_iter(Vec::from_iter(steps.map(|step| step.1)).into_iter().rev())
            };
            let mut states = self.known.states(node);
            states.retain(|_| !symbols.is_empty());
            let mut held_back = Vec::new();
            for state in states {
                let left = self.allowed(state, node)?.len();
                if left
                    < self
                        .known
                        .product
                        .moves(state, &mut self.known.meter)?
                        .len()
                {
                    held_back.push(self.known.product.tuple(state).to_vec());
                    if left == 0 && supervisor.deadlock.is_none() {
                        supervisor.deadlock =
                            Some((observation(), self.known.product.tuple(state).to_vec()));
                    }
                }
            }
            if symbols.is_empty() {
                continue;
            }
            if !bans.insert((symbols.clone(), held_back.clone())) {
                supervisor.recurring.extend(symbols);
            } else if bans.len() <= MOST_BANS {
                supervisor.bans.push(Ban {
                    symbols,
                    after: observation(),
                    states: held_back,
                });
            }
        }
        supervisor.ban_count = bans.len();
        let machine = Machine(rows);
        let symbols = |is_allowed: bool| -> BTreeSet<SymbolId> {
            let reactions = machine.reactions().map(|(_, reaction)| reaction);
            reactions
                .filter(|it| it.to.is_some() == is_allowed)
                .map(|it| it.sees)
                .collect()
        };
        supervisor.always = Vec::from_iter(&symbols(false) - &symbols(true));
        Ok(machine)
    }
}
