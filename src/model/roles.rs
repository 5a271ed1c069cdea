//! Which states of the system are secret, and which are non-secret.

use fixedbitset::FixedBitSet;

use super::{Model, StateExpr};
use crate::automata::{Automaton, StateId};

/// A state may be both, and a neutral one is neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) secret: bool,
    pub(crate) nonsecret: bool,
}

/// The two kinds of run that a check compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Secret,
    Cover,
}

impl Role {
    pub(crate) fn serves(self, side: Side) -> bool {
        match side {
            Side::Secret => self.secret,
            Side::Cover => self.nonsecret,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Roles {
    pub(crate) secret: Predicate,
    pub(crate) nonsecret: Option<Predicate>,
}

impl Roles {
    pub(crate) fn new(model: &Model) -> Self {
        let compile = |states: &StateExpr| Predicate::new(states, &model.automata);
        Self {
            secret: compile(model.secret.states.as_ref().unwrap_or(&StateExpr::None)),
            nonsecret: model.nonsecret.states.as_ref().map(compile),
        }
    }

    /// All that is not secret is non-secret.
    pub(crate) fn without_neutral(secret: Predicate) -> Self {
        Self {
            secret,
            nonsecret: None,
        }
    }

    #[inline]
    pub(crate) fn of(&self, tuple: &[StateId]) -> Role {
        let secret = self.secret.holds(tuple);
        let nonsecret = self.nonsecret.as_ref();
        Role {
            secret,
            nonsecret: nonsecret.map_or(!secret, |states| states.holds(tuple)),
        }
    }
}

/// A [`StateExpr`] that is quick to evaluate: all it says of one automaton is one set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Predicate {
    In(usize, FixedBitSet),
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
}

impl Predicate {
    pub(crate) fn new(states: &StateExpr, automata: &[Automaton]) -> Self {
        let set = |part: usize, members: &[StateId]| {
            let mut set = FixedBitSet::with_capacity(automata[part].states.len());
            set.extend(members.iter().map(|state| state.index()));
            Self::In(part, set)
        };
        let marked = |part: usize| set(part, &automata[part].marked);
        match states {
            StateExpr::All => Self::All(Vec::new()),
            StateExpr::None => Self::Any(Vec::new()),
            StateExpr::Marked(Some(part)) => marked(*part),
            StateExpr::Marked(None) => Self::join(true, (0..automata.len()).map(marked)),
            StateExpr::In(part, state) => set(*part, &[*state]),
            StateExpr::Not(inner) => Self::new(inner, automata).negated(),
            StateExpr::And(terms) => {
                Self::join(true, terms.iter().map(|term| Self::new(term, automata)))
            }
            StateExpr::Or(terms) => {
                // A long list of states becomes one set, not one set for each state.
                let (mut listed, mut others) = (Vec::new(), Vec::new());
                let mut pending: Vec<&StateExpr> = terms.iter().collect();
                while let Some(term) = pending.pop() {
                    match term {
                        StateExpr::In(part, state) => listed.push((*part, *state)),
                        StateExpr::Or(inner) => pending.extend(inner),
                        _ => others.push(term),
                    }
                }
                listed.sort_unstable();
                let lists = listed.chunk_by(|a, b| a.0 == b.0).map(|group| {
                    let members: Vec<StateId> = group.iter().map(|entry| entry.1).collect();
                    set(group[0].0, &members)
                });
                let others = others.into_iter().map(|term| Self::new(term, automata));
                Self::join(false, lists.chain(others))
            }
        }
    }

    fn join(all: bool, terms: impl Iterator<Item = Self>) -> Self {
        let mut sets = std::collections::BTreeMap::<usize, FixedBitSet>::new();
        let mut joined = Vec::new();
        for term in terms {
            let flattened = match term {
                Self::All(inner) if all => inner,
                Self::Any(inner) if !all => inner,
                other => vec![other],
            };
            for term in flattened {
                match term {
                    Self::In(part, set) => match sets.get_mut(&part) {
                        Some(known) if all => known.intersect_with(&set),
                        Some(known) => known.union_with(&set),
                        None => drop(sets.insert(part, set)),
                    },
                    other => joined.push(other),
                }
            }
        }
        joined.extend(sets.into_iter().map(|(part, set)| Self::In(part, set)));
        match (joined.len(), all) {
            (1, _) => joined.remove(0),
            (_, true) => Self::All(joined),
            (_, false) => Self::Any(joined),
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::In(part, mut set) => {
                set.toggle_range(..);
                Self::In(part, set)
            }
            Self::All(terms) => Self::Any(terms.into_iter().map(Self::negated).collect()),
            Self::Any(terms) => Self::All(terms.into_iter().map(Self::negated).collect()),
        }
    }

    /// The automata that it speaks of.
    pub(crate) fn parts(&self) -> Vec<usize> {
        match self {
            Self::In(part, _) => vec![*part],
            Self::All(terms) | Self::Any(terms) => terms.iter().flat_map(Self::parts).collect(),
        }
    }

    /// The same, for tuples that list only the automata in `kept`, which is sorted.
    pub(crate) fn within(&self, kept: &[usize]) -> Self {
        let each = |terms: &[Self]| terms.iter().map(|term| term.within(kept)).collect();
        match self {
            Self::In(part, set) => {
                Self::In(kept.partition_point(|other| other < part), set.clone())
            }
            Self::All(terms) => Self::All(each(terms)),
            Self::Any(terms) => Self::Any(each(terms)),
        }
    }

    #[inline]
    pub(crate) fn holds(&self, tuple: &[StateId]) -> bool {
        match self {
            Self::In(part, set) => set.contains(tuple[*part].index()),
            Self::All(terms) => terms.iter().all(|term| term.holds(tuple)),
            Self::Any(terms) => terms.iter().any(|term| term.holds(tuple)),
        }
    }
}
