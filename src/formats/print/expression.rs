//! Names, sets of states and regular expressions, with the parentheses that they need and no more.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

use crate::automata::{self, Automaton, Operator};
use crate::model::{Model, Regex, StateExpr};
use crate::syntax;

/// Also quotes the names that regular expressions' `\w` does not match everywhere, so that a
/// script can read the output.
pub(super) fn spell(name: &str) -> Cow<'_, str> {
    let disputed = |c: char| is_combining_mark(c) || matches!(c, 'Ⓐ'..='ⓩ' | '\u{10000}'..);
    if !name.is_ascii() && name.contains(disputed) {
        Cow::Owned(syntax::quote(name))
    } else {
        syntax::write_name(name)
    }
}

/// Whether the system is written at the top level, and not in blocks. With no states there it
/// would read as the system that can do anything.
pub(super) fn is_top_level(model: &Model) -> bool {
    matches!(&model.automata[..], [only] if only.name.is_empty() && !only.states.is_empty())
}

pub(super) fn block_name(automaton: &Automaton) -> Cow<'_, str> {
    match automaton.name.as_str() {
        "" => Cow::Borrowed("system"),
        name => spell(name),
    }
}

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    /// `a or b`, `a | b`.
    Union,
    /// `a and b`, `a b`.
    Product,
    /// `not a`, `a*`.
    Unary,
    Atom,
}

struct Term(String, Binding);

impl Term {
    fn atom(text: impl Into<String>) -> Self {
        Self(text.into(), Binding::Atom)
    }

    fn within(self, place: Binding) -> String {
        if self.1 < place {
            format!("({})", self.0)
        } else {
            self.0
        }
    }

    fn join(mut terms: Vec<Self>, between: &str, binding: Binding, empty: &str) -> Self {
        if terms.len() <= 1 {
            return terms.pop().unwrap_or_else(|| Self::atom(empty));
        }
        let parts: Vec<String> = terms.into_iter().map(|term| term.within(binding)).collect();
        Self(parts.join(between), binding)
    }
}

/// The items of a list that means `set`; at least one.
pub(super) fn alternatives(set: &StateExpr) -> Vec<&StateExpr> {
    match set {
        StateExpr::Or(terms) if !terms.is_empty() => terms.iter().flat_map(alternatives).collect(),
        _ => vec![set],
    }
}

pub(super) fn states(model: &Model, set: &StateExpr) -> String {
    state_term(model, set).0
}

fn number(model: &Model, term: &automata::Term) -> Term {
    let inside = |term: &automata::Term| number(model, term);
    match term {
        automata::Term::Number(number) => Term::atom(number.to_string()),
        automata::Term::Variable(index) => Term::atom(spell(&model.variables[*index].name)),
        automata::Term::Negated(inner) => Term(
            format!("-{}", inside(inner).within(Binding::Atom)),
            Binding::Unary,
        ),
        automata::Term::Abs(inner) => Term::atom(format!("abs({})", inside(inner).0)),
        automata::Term::Binary(operator, sides) => {
            let [left, right] = sides.each_ref().map(inside);
            let (sign, binding, tighter) = match operator {
                Operator::Min => return Term::atom(format!("min({}, {})", left.0, right.0)),
                Operator::Max => return Term::atom(format!("max({}, {})", left.0, right.0)),
                Operator::Add => ("+", Binding::Union, Binding::Product),
                Operator::Subtract => ("-", Binding::Union, Binding::Product),
                Operator::Multiply => ("*", Binding::Product, Binding::Unary),
                Operator::Divide => ("/", Binding::Product, Binding::Unary),
                Operator::Remainder => ("%", Binding::Product, Binding::Unary),
            };
            let (left, right) = (left.within(binding), right.within(tighter));
            Term(format!("{left} {sign} {right}"), binding)
        }
    }
}

fn state_term(model: &Model, set: &StateExpr) -> Term {
    let each = |sets: &[StateExpr]| sets.iter().map(|set| state_term(model, set)).collect();
    match set {
        StateExpr::All => Term::atom("all"),
        StateExpr::None => Term::atom("none"),
        // The top level has no word for the marked states of one automaton among several.
        StateExpr::Marked(Some(part)) if model.automata.len() > 1 => {
            let marked = model.automata[*part].marked.iter();
            let marked = marked.map(|&state| StateExpr::In(*part, state));
            state_term(model, &StateExpr::Or(marked.collect()))
        }
        StateExpr::Marked(_) => Term::atom("marked"),
        StateExpr::In(part, state) => {
            let automaton = &model.automata[*part];
            let state = spell(&automaton.states[state.index()]);
            if is_top_level(model) {
                Term::atom(state)
            } else {
                Term::atom(format!("{}.{state}", block_name(automaton)))
            }
        }
        StateExpr::Compare(comparison, sides) => {
            let [left, right] = sides.each_ref().map(|side| number(model, side).0);
            Term(
                format!("{left} {} {right}", comparison.sign()),
                Binding::Unary,
            )
        }
        StateExpr::Not(inner) => {
            let inner = state_term(model, inner).within(Binding::Unary);
            Term(format!("not {inner}"), Binding::Unary)
        }
        StateExpr::And(sets) => Term::join(each(sets), " and ", Binding::Product, "all"),
        StateExpr::Or(sets) => Term::join(each(sets), " or ", Binding::Union, "none"),
    }
}

pub(super) fn language(model: &Model, regex: &Regex) -> String {
    language_term(model, regex).0
}

fn language_term(model: &Model, regex: &Regex) -> Term {
    let each = |all: &[Regex]| all.iter().map(|one| language_term(model, one)).collect();
    let repeated = |inner: &Regex, operator: &str| {
        let inner = language_term(model, inner).within(Binding::Atom);
        Term(inner + operator, Binding::Unary)
    };
    match regex {
        Regex::None => Term::atom("none"),
        Regex::Eps => Term::atom("eps"),
        Regex::Any => Term::atom("any"),
        Regex::Event(event) => Term::atom(spell(&model.events[event.index()])),
        Regex::Language(index) => Term::atom(spell(&model.languages[*index].name)),
        Regex::Sequence(parts) => Term::join(each(parts), " ", Binding::Product, "eps"),
        Regex::Choice(parts) => Term::join(each(parts), " | ", Binding::Union, "none"),
        Regex::Star(inner) => repeated(inner, "*"),
        Regex::Plus(inner) => repeated(inner, "+"),
        Regex::Optional(inner) => repeated(inner, "?"),
    }
}
