//! A model, as the compiler hands it over.

use super::notion::Notion;
use crate::automata::{
    Automaton, EventId, Names, Observer, Predicate, Product, StateExpr, SymbolId, Variable, View,
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Model {
    pub(crate) events: Names,
    /// Sorted. No check depends on it.
    pub(crate) uncontrollable: Vec<EventId>,
    /// The system is their synchronous product. With none, it can do anything.
    pub(crate) automata: Vec<Automaton>,
    /// A state of the system has a slot for each, after those of the automata.
    pub(crate) variables: Vec<Variable>,
    /// The `language` blocks, which accept in their marked states.
    pub(crate) languages: Vec<Automaton>,
    /// What the intruder of the top level sees.
    pub(crate) view: View,
    pub(crate) intruders: Vec<Intruder>,
    pub(crate) secret: Selection,
    /// Where a kind is `None` here, all that is not secret is non-secret.
    pub(crate) nonsecret: Selection,
    /// The conditions after `of`.
    pub(crate) own_secrets: Vec<StateExpr>,
    pub(crate) checks: Vec<Check>,
    pub(crate) observations: Vec<Observe>,
}

impl Model {
    /// What one of `intruders` sees, or the intruder of the top level.
    pub(crate) fn view_of(&self, intruder: Option<usize>) -> &View {
        intruder.map_or(&self.view, |index| &self.intruders[index].view)
    }

    /// One of `own_secrets`, or the states of the file's `secret` statements.
    pub(crate) fn secret_states(&self, own: Option<usize>) -> &StateExpr {
        let shared = self.secret.states.as_ref().unwrap_or(&StateExpr::None);
        own.map_or(shared, |index| &self.own_secrets[index])
    }

    pub(crate) fn predicate(&self, states: &StateExpr) -> Predicate {
        Predicate::new(states, &self.automata, &self.variables)
    }

    /// Whether it has no variable and no guard, so that its transitions say all.
    pub(crate) fn is_plain(&self) -> bool {
        self.variables.is_empty() && self.automata.iter().all(|it| it.clauses.is_empty())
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
        Product::new(&self.automata, &self.variables, self.events.len())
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
    /// An index into [`Model::own_secrets`], which stands in for the secret states of the file.
    pub(crate) secret: Option<usize>,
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
            secret: None,
            intruder: None,
            expect: Expect::Opaque,
        }
    }

    /// Whether the secret moment may lie before the end of the observation: weak `kso` and `inso`.
    pub(crate) fn is_delayed(&self) -> bool {
        !self.strong && self.notion.looks_back()
    }
}

/// An `observe` statement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Observe {
    pub(crate) observation: Vec<SymbolId>,
    pub(crate) intruder: Option<usize>,
}

/// The two kinds of run that a check compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Secret,
    Cover,
}
