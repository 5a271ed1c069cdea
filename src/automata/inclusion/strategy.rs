//! The ways to search. None wins everywhere, so they race.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reduction {
    None,
    Bisimulation,
    /// On top of the bisimulation quotient.
    Simulation,
}

/// Which words are followed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// By length, so that the first counterexample is a shortest one.
    Shortest,
    /// The same, but from both ends.
    TwoWay,
    /// Those that reach the fewest right states, and so subsume the most.
    Smallest,
    /// Those with the fewest symbols since the mark. No pair is then kept twice, however wide the
    /// window is.
    Soonest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Antichain,
    /// Pairs are only compared for equality, which is cheaper where none subsumes another.
    Subsets,
    Unary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Strategy {
    pub(super) direction: Direction,
    pub(super) reduction: Reduction,
    pub(super) order: Order,
    pub(super) method: Method,
}

/// How a search stands after some work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Running,
    Found(Vec<u32>),
    Exhausted,
    NoneShortEnough,
    /// The automata are too large for the reduction.
    Inapplicable,
}

impl Strategy {
    pub(crate) fn finds_shortest(self) -> bool {
        matches!(self.order, Order::Shortest | Order::TwoWay)
    }

    /// Every combination that makes sense, in the portfolio or not.
    #[cfg(test)]
    pub(crate) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for direction in [Direction::Forward, Direction::Backward] {
            for reduction in [
                Reduction::None,
                Reduction::Bisimulation,
                Reduction::Simulation,
            ] {
                let mut add = |order, method| {
                    all.push(Self {
                        direction,
                        reduction,
                        order,
                        method,
                    })
                };
                add(Order::Shortest, Method::Unary);
                add(Order::Shortest, Method::Subsets);
                add(Order::Shortest, Method::Antichain);
                add(Order::TwoWay, Method::Antichain);
                add(Order::TwoWay, Method::Subsets);
                add(Order::Smallest, Method::Antichain);
                add(Order::Soonest, Method::Antichain);
            }
        }
        all
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let direction = match self.direction {
            _ if self.order == Order::TwoWay => "two-way",
            Direction::Forward => "forward",
            Direction::Backward => "backward",
        };
        let method = match self.method {
            Method::Antichain => "antichains",
            Method::Subsets => "subsets",
            Method::Unary => "walk on one symbol",
        };
        let reduction = match self.reduction {
            Reduction::None => "",
            Reduction::Bisimulation => " after bisimulation",
            Reduction::Simulation => " with simulation",
        };
        let order = match self.order {
            Order::Shortest | Order::TwoWay => "",
            Order::Smallest => ", smallest sets first",
            Order::Soonest => ", nearest to the mark first",
        };
        write!(out, "{direction} {method}{reduction}{order}")
    }
}
