//! A system, its intruders, its secrets and the questions asked of it. It holds no source
//! positions, so two texts with the same meaning give equal models.

mod pairs;
pub(crate) mod pattern;
mod roles;
mod system;
mod verdict;

use std::fmt;

pub(crate) use pairs::Pairs;
pub(crate) use roles::{Predicate, Role, Roles, Side};
pub(crate) use system::{System, label};
pub use verdict::Limit;
pub(crate) use verdict::{CheckError, Outcome, Run, Stats, Verdict, Witness};

use crate::automata::{Automaton, EventId, Names, Observer, Product, StateId, SymbolId, View};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Model {
    pub(crate) events: Names,
    /// Sorted. No check depends on it.
    pub(crate) uncontrollable: Vec<EventId>,
    /// The system is their synchronous product. With none, it can do anything.
    pub(crate) automata: Vec<Automaton>,
    /// The `language` blocks, which accept in their marked states.
    pub(crate) languages: Vec<Automaton>,
    /// What the intruder of the top level sees.
    pub(crate) view: View,
    pub(crate) intruders: Vec<Intruder>,
    pub(crate) secret: Selection,
    /// Where a kind is `None` here, all that is not secret is non-secret.
    pub(crate) nonsecret: Selection,
    pub(crate) checks: Vec<Check>,
    pub(crate) observations: Vec<Observe>,
}

impl Model {
    /// What one of `intruders` sees, or the intruder of the top level.
    pub(crate) fn view_of(&self, intruder: Option<usize>) -> &View {
        intruder.map_or(&self.view, |index| &self.intruders[index].view)
    }

    /// As indices into `checks`.
    pub(crate) fn checks_expecting_opaque(&self) -> Vec<usize> {
        let expects_opaque = |&index: &usize| self.checks[index].expect == Expect::Opaque;
        (0..self.checks.len()).filter(expects_opaque).collect()
    }

    /// An expression for one side's strings, and whether the side is its complement.
    pub(crate) fn language_of(&self, side: Side) -> (&Regex, bool) {
        match (side, &self.nonsecret.language) {
            (Side::Cover, Some(nonsecret)) => (nonsecret, false),
            _ => (
                self.secret.language.as_ref().unwrap_or(&Regex::None),
                side == Side::Cover,
            ),
        }
    }

    /// Takes time linear in the model; clone the result to use it twice.
    pub(crate) fn product(&self) -> Product {
        Product::new(&self.automata, self.events.len())
    }

    pub(crate) fn observer(&self, intruder: Option<usize>) -> Observer<'_> {
        Observer {
            product: self.product(),
            view: self.view_of(intruder),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Intruder {
    pub(crate) name: String,
    pub(crate) view: View,
}

/// What is secret, or non-secret, of each kind. `None` where no statement speaks of that kind.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Selection {
    pub(crate) states: Option<StateExpr>,
    /// An initial and a final state.
    pub(crate) pairs: Option<Vec<(StateExpr, StateExpr)>>,
    pub(crate) language: Option<Regex>,
}

/// A set of states of the system. An automaton is named by its index in [`Model::automata`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StateExpr {
    All,
    None,
    /// That automaton is in a marked state, or with `None`, all are.
    Marked(Option<usize>),
    In(usize, StateId),
    Not(Box<StateExpr>),
    And(Vec<StateExpr>),
    Or(Vec<StateExpr>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Regex {
    None,
    Eps,
    /// Any one event.
    Any,
    Event(EventId),
    /// An index into [`Model::languages`].
    Language(usize),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Star(Box<Regex>),
    Plus(Box<Regex>),
    Optional(Box<Regex>),
}

/// What the intruder must never be sure of. It is displayed as it is written after `check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notion {
    /// Current-state opacity: that the system is in a secret state.
    Cso,
    /// Initial-state opacity: that it started in one.
    Iso,
    /// Initial-and-final-state opacity: that its first and current states are a secret pair.
    Ifo,
    /// Language-based opacity: that its events are a secret string.
    Lbo,
    /// K-step opacity: that it was in a secret state at a given moment, at most K observations
    /// ago. K is below 2^63.
    Kso(u64),
    /// As [`Notion::Inso`], and a leak comes with the least K for which [`Notion::Kso`] leaks.
    KsoMax,
    /// Infinite-step opacity: that it was in a secret state at a given moment, however long ago.
    Inso,
}

impl fmt::Display for Notion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Kso(k) => write!(out, "kso {k}"),
            Self::KsoMax => out.write_str("kso max"),
            _ => out.write_str(self.keyword()),
        }
    }
}

impl Notion {
    /// The word after `check`.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Cso => "cso",
            Self::Iso => "iso",
            Self::Ifo => "ifo",
            Self::Lbo => "lbo",
            Self::Kso(_) | Self::KsoMax => "kso",
            Self::Inso => "inso",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Expect {
    #[default]
    Opaque,
    Leak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Check {
    pub(crate) notion: Notion,
    /// Only with `Cso`, `Iso`, `Kso` and `Inso`, and only where no state is neutral.
    pub(crate) strong: bool,
    /// An index into [`Model::intruders`].
    pub(crate) intruder: Option<usize>,
    pub(crate) expect: Expect,
}

impl Check {
    /// A weak check by the intruder of the top level, expected to hold.
    pub(crate) fn new(notion: Notion) -> Self {
        Self {
            notion,
            strong: false,
            intruder: None,
            expect: Expect::Opaque,
        }
    }

    /// Whether the secret moment may lie before the end of the observation: weak `kso` and `inso`.
    pub(crate) fn is_delayed(&self) -> bool {
        !self.strong && matches!(self.notion, Notion::Kso(_) | Notion::KsoMax | Notion::Inso)
    }
}

/// An `observe` statement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Observe {
    pub(crate) observation: Vec<SymbolId>,
    pub(crate) intruder: Option<usize>,
}
