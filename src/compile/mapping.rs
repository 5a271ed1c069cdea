//! Where each thing of an imported unit is in the importer's, if it came along.

use super::Location;
use super::Symbol;
use super::unit::{Content, PartId, SecretStatement};
use crate::automata::{Assignment, Clause, EventId, Term};
use crate::model::{Regex, StateExpr};

pub(super) struct Mapping {
    pub(super) events: Vec<Option<EventId>>,
    pub(super) automata: Vec<Option<PartId>>,
    pub(super) languages: Vec<Option<PartId>>,
    pub(super) variables: Vec<Option<usize>>,
    pub(super) intruders: Vec<Option<usize>>,
    /// What `marked` asks of the imported unit's variables.
    pub(super) marked_values: Vec<StateExpr>,
    /// The path that brings the unit in.
    pub(super) path: Location,
}

impl Mapping {
    /// For an event that is known to have come along.
    pub(super) fn event(&self, event: EventId) -> EventId {
        self.events[event.index()].unwrap_or_default()
    }

    fn automaton(&self, index: usize) -> Option<usize> {
        match self.automata[index]? {
            PartId::Automaton(index) => Some(index),
            PartId::Language(_) => None,
        }
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> Option<Symbol> {
        match symbol {
            Symbol::Event(event) => self.events[event.index()].map(Symbol::Event),
            Symbol::State(index, state) => Some(self.automata[index]?.state(state)),
            Symbol::LanguageState(index, state) => Some(self.languages[index]?.state(state)),
            Symbol::Automaton(index) => self.automata[index].map(PartId::symbol),
            Symbol::Language(index) => self.languages[index].map(PartId::symbol),
            Symbol::Intruder(index) => self.intruders[index].map(Symbol::Intruder),
            Symbol::Variable(index) => self.variables[index].map(Symbol::Variable),
            Symbol::Mask(..) | Symbol::Constant(_) => None,
        }
    }

    /// `None` where it speaks of something that did not come along.
    pub(super) fn secret(&self, statement: &SecretStatement) -> Option<SecretStatement> {
        let content = match &statement.content {
            Content::States(terms) => Content::States(self.all_states(terms)?),
            Content::Pairs(pairs) => {
                let pairs = pairs
                    .iter()
                    .map(|(at, first, last)| Some((*at, self.states(first)?, self.states(last)?)));
                Content::Pairs(pairs.collect::<Option<_>>()?)
            }
            Content::Language(regex) => Content::Language(self.regex(regex)?),
        };
        let owner = statement.owner.and_then(|owner| self.automaton(owner));
        Some(SecretStatement {
            owner,
            content,
            import: Some(self.path),
            ..*statement
        })
    }

    pub(super) fn clause(&self, clause: &Clause) -> Option<Clause> {
        let assignments = clause.assignments.iter().map(|it| {
            Some(Assignment {
                variable: self.variables[it.variable]?,
                low: self.term(&it.low)?,
                high: self.term(&it.high)?,
            })
        });
        Some(Clause {
            guard: self.states(&clause.guard)?,
            assignments: assignments.collect::<Option<_>>()?,
        })
    }

    fn term(&self, term: &Term) -> Option<Term> {
        let came_along = term
            .variables()
            .into_iter()
            .all(|it| self.variables[it].is_some());
        came_along.then(|| term.substituted(&|it| Term::Variable(self.variables[it].unwrap_or(0))))
    }

    fn all_states(&self, terms: &[StateExpr]) -> Option<Vec<StateExpr>> {
        terms.iter().map(|term| self.states(term)).collect()
    }

    fn states(&self, states: &StateExpr) -> Option<StateExpr> {
        let marked = |index: usize| Some(StateExpr::Marked(Some(self.automaton(index)?)));
        Some(match states {
            StateExpr::All | StateExpr::None => states.clone(),
            StateExpr::Compare(comparison, sides) => StateExpr::Compare(
                *comparison,
                Box::new([self.term(&sides[0])?, self.term(&sides[1])?]),
            ),
            StateExpr::Marked(Some(index)) => marked(*index)?,
            // It speaks of that file's automata, and the importer may have more.
            StateExpr::Marked(None) => StateExpr::And(
                (0..self.automata.len())
                    .map(marked)
                    .chain(self.marked_values.iter().map(|values| self.states(values)))
                    .collect::<Option<_>>()?,
            ),
            StateExpr::In(index, state) => StateExpr::In(self.automaton(*index)?, *state),
            StateExpr::Not(inner) => StateExpr::Not(Box::new(self.states(inner)?)),
            StateExpr::And(terms) => StateExpr::And(self.all_states(terms)?),
            StateExpr::Or(terms) => StateExpr::Or(self.all_states(terms)?),
        })
    }

    fn regex(&self, regex: &Regex) -> Option<Regex> {
        let all = |terms: &[Regex]| {
            terms
                .iter()
                .map(|term| self.regex(term))
                .collect::<Option<Vec<Regex>>>()
        };
        Some(match regex {
            Regex::None | Regex::Eps | Regex::Any => regex.clone(),
            Regex::Event(event) => Regex::Event(self.events[event.index()]?),
            Regex::Language(index) => match self.languages[*index]? {
                PartId::Language(index) => Regex::Language(index),
                PartId::Automaton(_) => return None,
            },
            Regex::Sequence(terms) => Regex::Sequence(all(terms)?),
            Regex::Choice(terms) => Regex::Choice(all(terms)?),
            Regex::Star(inner) => Regex::Star(Box::new(self.regex(inner)?)),
            Regex::Plus(inner) => Regex::Plus(Box::new(self.regex(inner)?)),
            Regex::Optional(inner) => Regex::Optional(Box::new(self.regex(inner)?)),
        })
    }
}
