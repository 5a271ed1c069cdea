//! Which nodes of the intruder's knowledge are lost, whatever is forbidden.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Budget, Interrupt, StateExpr, StateId, SymbolId, View};
use crate::model::Model;
use crate::remedy::knowledge::{Knowledge, Node};

/// Why there is no supervisor: it cannot stop any symbol of this observation.
#[derive(Clone, Debug)]
pub(crate) struct Unavoidable {
    pub(crate) observation: Vec<SymbolId>,
    pub(crate) harm: Harm,
}

#[derive(Clone, Debug)]
pub(crate) enum Harm {
    /// This check leaks.
    Leak(usize),
    /// The system may be in this tuple, from which nothing that is allowed reaches a marked state.
    Blocking(Vec<StateId>),
}

#[derive(Clone, Copy)]
enum Loss {
    Leak(usize),
    Blocking(StateId),
    /// A symbol that cannot be forbidden leads to a node that was lost before.
    Forced(SymbolId, Node),
}

pub(super) struct Game<'m> {
    model: &'m Model,
    view: &'m View,
    pub(super) known: Knowledge<'m>,
    lost: FxHashMap<Node, Loss>,
    /// For each node, the moves into it that cannot be forbidden.
    forced_from: FxHashMap<Node, Vec<(Node, SymbolId)>>,
    /// The nodes whose moves are known.
    open: Vec<Node>,
}

impl<'m> Game<'m> {
    /// Finds the nodes that a supervisor may allow.
    pub(super) fn solved(
        model: &'m Model,
        checks: &[usize],
        is_nonblocking: bool,
        budget: &'m Budget,
    ) -> Result<Self, Interrupt> {
        let mut game = Self {
            model,
            view: model.view_of(model.checks[checks[0]].intruder),
            known: Knowledge::new(model, checks, budget)?,
            lost: FxHashMap::default(),
            forced_from: FxHashMap::default(),
            open: Vec::new(),
        };
        game.explore()?;
        while is_nonblocking && game.is_good(Knowledge::START) && game.lose_blocking()? {}
        Ok(game)
    }

    pub(super) fn is_good(&self, node: Node) -> bool {
        self.known.leak(node).is_none() && !self.lost.contains_key(&node)
    }

    fn lose(&mut self, node: Node, loss: Loss) {
        let mut pending = VecDeque::from([(node, loss)]);
        while let Some((node, loss)) = pending.pop_front() {
            self.lost.entry(node).or_insert(loss);
            let sources = self.forced_from.remove(&node).into_iter().flatten();
            pending.extend(sources.map(|(source, symbol)| (source, Loss::Forced(symbol, node))));
        }
    }

    /// Goes no further from a node that is lost, and stops once the start is.
    fn explore(&mut self) -> Result<(), Interrupt> {
        let (mut order, mut found) = (
            vec![Knowledge::START],
            FxHashSet::from_iter([Knowledge::START]),
        );
        let mut next = 0;
        while let Some(&node) = order
            .get(next)
            .filter(|_| !self.lost.contains_key(&Knowledge::START))
        {
            next += 1;
            if let Some(check) = self.known.leak(node) {
                self.lose(node, Loss::Leak(check));
                continue;
            }
            let (moves, forced) = (self.known.moves(node)?, self.forced_symbols(node)?);
            for &(symbol, target) in moves.iter().filter(|step| forced.contains(&step.0)) {
                self.forced_from
                    .entry(target)
                    .or_default()
                    .push((node, symbol));
                let loss = self.known.leak(target).map(Loss::Leak);
                if let Some(loss) = loss.or(self.lost.get(&target).copied()) {
                    self.lose(target, loss);
                }
            }
            if self.is_good(node) {
                self.open.push(node);
                order.extend(
                    moves
                        .iter()
                        .map(|step| step.1)
                        .filter(|&target| found.insert(target)),
                );
            }
        }
        Ok(())
    }

    /// Those that an uncontrollable event could show now.
    fn forced_symbols(&mut self, node: Node) -> Result<FxHashSet<SymbolId>, Interrupt> {
        let (mut symbols, known) = (FxHashSet::default(), &mut self.known);
        for state in known.states(node) {
            let events = known
                .product
                .moves(state, &mut known.meter)?
                .iter()
                .map(|step| step.event);
            let forced =
                events.filter(|event| self.model.uncontrollable.binary_search(event).is_ok());
            symbols.extend(forced.filter_map(|event| self.view.symbol(event)));
        }
        Ok(symbols)
    }

    /// Where the system goes from a state, as far as it stays among good nodes.
    pub(super) fn allowed(
        &mut self,
        state: StateId,
        node: Node,
    ) -> Result<Vec<(StateId, Node)>, Interrupt> {
        let (after, known) = (self.known.moves(node)?, &mut self.known);
        let steps = known
            .product
            .moves(state, &mut known.meter)?
            .iter()
            .filter_map(|step| {
                let Some(symbol) = self.view.symbol(step.event) else {
                    return Some((step.target, node));
                };
                Some((
                    step.target,
                    after[after.binary_search_by_key(&symbol, |it| it.0).ok()?].1,
                ))
            });
        let mut steps: Vec<(StateId, Node)> = steps.collect();
        steps.retain(|&(_, node)| self.is_good(node));
        Ok(steps)
    }

    /// Loses each node that holds a state from which no marked one can be reached, if any does.
    fn lose_blocking(&mut self) -> Result<bool, Interrupt> {
        let marked = self.model.predicate(&StateExpr::Marked(None));
        let good = self.open.iter().filter(|&&node| self.is_good(node));
        let places = good.flat_map(|&node| {
            self.known
                .states(node)
                .into_iter()
                .map(move |state| (state, node))
        });
        let mut places: Vec<(StateId, Node)> = places.collect();
        let mut sources = FxHashMap::<(StateId, Node), Vec<(StateId, Node)>>::default();
        for &(state, node) in &places {
            for target in self.allowed(state, node)? {
                self.known.meter.tick(16)?;
                sources.entry(target).or_default().push((state, node));
            }
        }
        let mut pending = places.clone();
        pending.retain(|place| marked.holds(self.known.product.tuple(place.0)));
        let mut live = FxHashSet::default();
        while let Some(place) = pending.pop() {
            live.insert(place);
            pending.extend(sources.remove(&place).into_iter().flatten());
        }
        places.retain(|place| !live.contains(place));
        for &(state, node) in &places {
            self.lose(node, Loss::Blocking(state));
        }
        Ok(!places.is_empty())
    }

    pub(super) fn unavoidable(&self) -> Unavoidable {
        let (mut observation, mut node) = (Vec::new(), Knowledge::START);
        let harm = loop {
            match self.lost[&node] {
                Loss::Leak(check) => break Harm::Leak(check),
                Loss::Blocking(state) => {
                    break Harm::Blocking(self.known.product.tuple(state).to_vec());
                }
                Loss::Forced(symbol, target) => {
                    observation.push(symbol);
                    node = target;
                }
            }
        };
        Unavoidable { observation, harm }
    }
}
