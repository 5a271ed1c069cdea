//! Conditions on a *tuple*: a state of the system, with a slot for each automaton and then one for
//! each variable.

use fixedbitset::FixedBitSet;

use super::term::Values;
use super::{Automaton, Comparison, Operator, StateExpr, StateId, Term, Variable};

/// A [`StateExpr`] that is quick to evaluate: all it says of one automaton is one set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Predicate {
    In(usize, FixedBitSet),
    /// A variable of these terms is a slot, and its value the number in that slot.
    Compare(Comparison, Box<[Term; 2]>),
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
}

impl Predicate {
    pub(crate) const NEVER: Self = Self::Any(Vec::new());

    pub(crate) fn new(states: &StateExpr, automata: &[Automaton], variables: &[Variable]) -> Self {
        let compile = |states: &StateExpr| Self::new(states, automata, variables);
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
            StateExpr::Marked(None) => {
                let values = variables
                    .iter()
                    .enumerate()
                    .filter_map(|(index, variable)| {
                        Some(compile(&is_among(index, variable.marked.as_ref()?)))
                    });
                Self::join(true, (0..automata.len()).map(marked).chain(values))
            }
            StateExpr::Compare(comparison, sides) => {
                let sides = sides
                    .each_ref()
                    .map(|side| on_slots(side, automata.len(), variables));
                Self::Compare(*comparison, Box::new(sides))
            }
            StateExpr::In(part, state) => set(*part, &[*state]),
            StateExpr::Not(inner) => compile(inner).negated(),
            StateExpr::And(terms) => Self::join(true, terms.iter().map(compile)),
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
                let others = others.into_iter().map(compile);
                Self::join(false, lists.chain(others))
            }
        }
    }

    /// Their conjunction, or else their disjunction.
    pub(crate) fn join(all: bool, terms: impl Iterator<Item = Self>) -> Self {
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

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::In(part, mut set) => {
                set.toggle_range(..);
                Self::In(part, set)
            }
            Self::Compare(comparison, sides) => Self::Compare(comparison.negated(), sides),
            Self::All(terms) => Self::Any(terms.into_iter().map(Self::negated).collect()),
            Self::Any(terms) => Self::All(terms.into_iter().map(Self::negated).collect()),
        }
    }

    /// The slots that it reads, with repeats.
    pub(crate) fn parts(&self) -> Vec<usize> {
        match self {
            Self::In(part, _) => vec![*part],
            Self::Compare(_, sides) => sides.iter().flat_map(Term::variables).collect(),
            Self::All(terms) | Self::Any(terms) => terms.iter().flat_map(Self::parts).collect(),
        }
    }

    /// The same on the slots that have a new `place`, with all that it says of the others taken
    /// as true, comparisons too. So it holds of what is kept of any tuple of which this holds.
    pub(crate) fn widened(&self, place: &impl Fn(usize) -> Option<usize>) -> Self {
        let always = Self::All(Vec::new());
        match self {
            Self::In(part, set) => place(*part).map_or(always, |part| Self::In(part, set.clone())),
            Self::Compare(..) => always,
            Self::All(terms) => Self::join(true, terms.iter().map(|term| term.widened(place))),
            Self::Any(terms) => Self::join(false, terms.iter().map(|term| term.widened(place))),
        }
    }

    #[inline]
    pub(crate) fn holds(&self, tuple: &[StateId]) -> bool {
        match self {
            Self::In(part, set) => set.contains(tuple[*part].index()),
            Self::Compare(comparison, sides) => {
                comparison.holds(sides[0].value_in(tuple), sides[1].value_in(tuple))
            }
            Self::All(terms) => terms.iter().all(|term| term.holds(tuple)),
            Self::Any(terms) => terms.iter().any(|term| term.holds(tuple)),
        }
    }
}

/// A term that reads slots in place of variables.
pub(super) fn on_slots(term: &Term, automata: usize, variables: &[Variable]) -> Term {
    term.substituted(
        &|index| match (variables[index].low, Term::Variable(automata + index)) {
            (0, slot) => slot,
            (low, slot) => Term::binary(Operator::Add, slot, Term::Number(low)),
        },
    )
}

pub(crate) fn is_among(variable: usize, values: &Values) -> StateExpr {
    let is = |comparison: Comparison, bound: &i64| {
        let sides = [Term::Variable(variable), Term::Number(*bound)];
        StateExpr::Compare(comparison, Box::new(sides))
    };
    let ranges = values.iter().map(|range| {
        if range.start() == range.end() {
            return is(Comparison::Equal, range.start());
        }
        let (from, to) = (Comparison::AtLeast, Comparison::AtMost);
        StateExpr::And(vec![is(from, range.start()), is(to, range.end())])
    });
    StateExpr::Or(ranges.collect())
}
