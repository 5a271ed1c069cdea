//! From what is asked for to a graph, with the leak's way through it.

use super::component::Component;
use super::graph::{self, Extent, Graph};
use super::trail::{self, Trail};
use crate::automata::{Estimate, EventId, Interrupt, Meter, Product, StateId, SymbolId};
use crate::model::{Check, Model, Witness};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    System,
    Projected,
    Observer,
    Automaton(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request<'a> {
    pub(crate) subject: Subject,
    /// Its intruder tells the silent moves, and its secret the secret states.
    pub(crate) check: Check,
    pub(crate) leak: Option<&'a Witness>,
    pub(crate) most_nodes: usize,
    pub(crate) most_edges: usize,
}

pub(crate) type Part<Key, Label> = (Graph<Key, Label>, Option<Trail<Key, Label>>);

pub(crate) enum Excerpt {
    System(Product, Part<StateId, EventId>),
    Projected(Product, Part<StateId, SymbolId>),
    Observer(Product, Part<Estimate, SymbolId>),
    Automaton(usize, Part<StateId, usize>),
}

impl Request<'_> {
    pub(crate) fn excerpt(self, model: &Model, meter: &mut Meter) -> Result<Excerpt, Interrupt> {
        let mut observer = model.observer(self.check.intruder);
        Ok(match self.subject {
            Subject::Automaton(part) => self.automaton(model, part)?,
            Subject::System if model.automata.len() == 1 && model.is_plain() => {
                self.automaton(model, 0)?
            }
            Subject::System => {
                let trail = self.leak.map(|it| trail::in_system(&mut observer, it));
                let (mut graph, trail) =
                    self.around(trail, |it| graph::system(&mut observer.product, it, meter))?;
                let start = trail.as_ref().map(|trail| trail.keys[0]);
                graph
                    .nodes
                    .iter_mut()
                    .for_each(|node| node.initial |= Some(node.key) == start);
                Excerpt::System(observer.product, (graph, trail))
            }
            Subject::Projected => {
                let trail = self.leak.map(|it| trail::in_projection(&mut observer, it));
                let part = self.around(trail, |it| graph::projected(&mut observer, it, meter))?;
                Excerpt::Projected(observer.product, part)
            }
            Subject::Observer => {
                let trail = (self.leak).map(|it| trail::in_observer(&mut observer, it, meter));
                let part = self.around(trail, |it| graph::observer(&mut observer, it, meter))?;
                Excerpt::Observer(observer.product, part)
            }
        })
    }

    fn automaton(self, model: &Model, part: usize) -> Result<Excerpt, Interrupt> {
        let component = Component::new(model, part);
        let trail = self.leak.map(|it| Ok(component.trail(it)));
        Ok(Excerpt::Automaton(
            part,
            self.around(trail, |it| component.graph(it))?,
        ))
    }

    /// The trail takes half of the nodes at most, which leaves room for its surroundings.
    fn around<Key: Clone, Label>(
        self,
        trail: Option<Result<Trail<Key, Label>, Interrupt>>,
        select: impl FnOnce(Extent<Key>) -> Result<Graph<Key, Label>, Interrupt>,
    ) -> Result<Part<Key, Label>, Interrupt> {
        let (trail, most_nodes) = (trail.transpose()?, self.most_nodes);
        let focus = trail.as_ref().map(|it| it.focus(most_nodes.div_ceil(2)));
        let focus = &focus.unwrap_or_default();
        Ok((
            select(Extent {
                focus,
                most_nodes,
                most_edges: self.most_edges,
            })?,
            trail,
        ))
    }
}
