//! The names that a statement holds, and what each is wanted as.

use super::Keyword;
use super::tree::{
    Condition, Expr, ExprKind, Header, Members, Name, Range, Regex, Secret, StatementKind, Step,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role<'t> {
    /// In a regular expression, it may be a language too.
    Event,
    /// What an intruder sees: after `as`, and in `observe`.
    Symbol,
    /// In a list or a transition.
    State,
    /// A state in a condition, with the automaton before the dot.
    Truth(Option<&'t Name>),
    /// An automaton, a language or an intruder.
    Block(Keyword),
    /// A constant, a loop name or a variable that is read.
    Number,
    /// A variable that is declared or assigned.
    Variable,
}

pub(crate) type Visit<'v, 't> = dyn FnMut(&'t Name, Role<'t>) + 'v;

impl StatementKind {
    /// Visits its names, and those in their indices. It does not enter a block's body, or the
    /// [`Step`]s.
    pub(crate) fn visit_names<'t>(&'t self, visit: &mut Visit<'_, 't>) {
        let mut walk = Walk(visit);
        match self {
            Self::Steps(_) | Self::Import(_) | Self::Broken(_) => {}
            Self::Transition(transition) => {
                walk.name(&transition.source, Role::State);
                walk.names(&transition.events, Role::Event);
                walk.names(&transition.targets, Role::State);
                if let Some(clause) = &transition.clause {
                    walk.conditions(&clause.guard);
                    for (variable, values) in &clause.assignments {
                        walk.name(variable, Role::Variable);
                        walk.range(values);
                    }
                }
            }
            Self::Events(_, events) => events.iter().for_each(|event| {
                walk.name(&event.name, Role::Event);
                walk.names(&event.mask, Role::Symbol);
            }),
            Self::States(_, Members::Listed(states)) => walk.names(states, Role::State),
            Self::States(..) => {}
            Self::Block(block) => match &block.header {
                Header::Named(name, _) => walk.name(name, Role::Block(block.keyword)),
                Header::For(loops) => loops.iter().for_each(|(_, values)| walk.range(values)),
                Header::If(condition) => walk.conditions([condition]),
                Header::Else | Header::Broken => {}
            },
            Self::Secret(_, Secret::States(terms)) => walk.conditions(terms),
            Self::Secret(_, Secret::Pairs(pairs)) => {
                walk.conditions(pairs.iter().flat_map(|pair| [&pair.first, &pair.last]));
            }
            Self::Secret(_, Secret::Language(regex)) => walk.regex(regex),
            Self::Check(check) => {
                check.k.iter().for_each(|k| walk.expr(k));
                walk.conditions(check.of.iter().map(|of| &of.1));
                walk.names(&check.intruder, Role::Block(Keyword::Intruder));
            }
            Self::Observe { events, intruder } => {
                walk.names(events, Role::Symbol);
                walk.names(intruder, Role::Block(Keyword::Intruder));
            }
            Self::Const(_, value) => walk.expr(value),
            Self::Var(variable) => {
                walk.name(&variable.name, Role::Variable);
                walk.range(&variable.values);
                walk.range(&variable.initial);
            }
        }
    }
}

impl Step {
    pub(crate) fn visit_names(self, mut visit: impl FnMut(&Name, Role)) {
        let roles = [Role::State, Role::Event, Role::State];
        for (span, role) in self.names().into_iter().zip(roles) {
            visit(&Name::plain(span), role);
        }
    }
}

struct Walk<'w, 'v, 't>(&'w mut Visit<'v, 't>);

impl<'t> Walk<'_, '_, 't> {
    fn name(&mut self, name: &'t Name, role: Role<'t>) {
        self.0(name, role);
        name.ranges().iter().for_each(|range| self.range(range));
    }

    fn names(&mut self, names: impl IntoIterator<Item = &'t Name>, role: Role<'t>) {
        names.into_iter().for_each(|name| self.name(name, role));
    }

    fn range(&mut self, range: &'t Range) {
        self.expr(&range.low);
        range.high.iter().for_each(|high| self.expr(high));
    }

    fn expr(&mut self, expr: &'t Expr) {
        match &expr.kind {
            ExprKind::Number(_) => {}
            ExprKind::Name(name) => self.name(name, Role::Number),
            ExprKind::Negated(inner) | ExprKind::Abs(inner) => self.expr(inner),
            ExprKind::Chain(first, rest) => {
                self.expr(first);
                rest.iter().for_each(|(_, operand)| self.expr(operand));
            }
        }
    }

    fn conditions(&mut self, conditions: impl IntoIterator<Item = &'t Condition>) {
        for condition in conditions {
            match condition {
                Condition::All(_) | Condition::None(_) | Condition::Marked(_) => {}
                Condition::State(state) => self.name(state, Role::Truth(None)),
                Condition::Qualified(automaton, state) => {
                    self.name(automaton, Role::Block(Keyword::Automaton));
                    self.name(state, Role::Truth(Some(automaton)));
                }
                Condition::Compare(_, sides) => sides.iter().for_each(|side| self.expr(side)),
                Condition::Not(inner) => self.conditions([&**inner]),
                Condition::And(terms) | Condition::Or(terms) => self.conditions(terms),
            }
        }
    }

    fn regex(&mut self, regex: &'t Regex) {
        match regex {
            Regex::None(_) | Regex::Eps(_) | Regex::Any(_) => {}
            Regex::Name(name) => self.name(name, Role::Event),
            Regex::Sequence(terms) | Regex::Choice(terms) => {
                terms.iter().for_each(|term| self.regex(term));
            }
            Regex::Star(inner) | Regex::Plus(inner) | Regex::Optional(inner) => self.regex(inner),
        }
    }
}
