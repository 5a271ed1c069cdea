//! Names, conditions and regular expressions, with the parentheses that they need and no more.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_normalization::char::is_combining_mark;

use crate::automata::{Assignment, Automaton, Clause, Operator, Term, Variable};
use crate::formats::foreign::is_among;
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

struct Phrase(String, Binding);

impl Phrase {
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

/// A set of states, or a guard, as it is written at the top level.
pub(crate) fn states_text(model: &Model, set: &StateExpr) -> String {
    state_term(model, set).0
}

/// What follows a transition's target: `if x < 3 do x := x + 1`.
pub(crate) fn clause_text(model: &Model, clause: &Clause) -> String {
    let assignment = |Assignment {
                          variable,
                          low,
                          high,
                      }: &Assignment| {
        let name = variable_name(&model.variables[*variable]);
        format!(
            "{name} := {}",
            range(number(model, low).0, number(model, high).0)
        )
    };
    let assignments: Vec<String> = clause.assignments.iter().map(assignment).collect();
    let guard = (clause.guard != StateExpr::All)
        .then(|| format!("if {}", states_text(model, &clause.guard)));
    let effect = (!assignments.is_empty()).then(|| format!("do {}", assignments.join(", ")));
    Vec::from_iter(guard.into_iter().chain(effect)).join(" ")
}

pub(super) fn range<T: Display + PartialEq>(low: T, high: T) -> String {
    match low == high {
        true => low.to_string(),
        false => format!("{low}..{high}"),
    }
}

/// Where a number is wanted, digits are that number, and some words are functions.
pub(super) fn variable_name(Variable { name, .. }: &Variable) -> Cow<'_, str> {
    match name.starts_with(|c: char| c.is_ascii_digit()) || matches!(&**name, "min" | "max" | "abs")
    {
        true => Cow::Owned(syntax::quote(name)),
        false => spell(name),
    }
}

fn number(model: &Model, term: &Term) -> Phrase {
    let inside = |term: &Term| number(model, term);
    match term {
        Term::Number(number @ ..0) => Phrase(number.to_string(), Binding::Unary),
        Term::Number(number) => Phrase::atom(number.to_string()),
        Term::Variable(index) => Phrase::atom(variable_name(&model.variables[*index])),
        Term::Negated(inner) => Phrase(
            format!("-{}", inside(inner).within(Binding::Atom)),
            Binding::Unary,
        ),
        Term::Abs(inner) => Phrase::atom(format!("abs({})", inside(inner).0)),
        Term::Binary(operator, sides) => {
            let [left, right] = sides.each_ref().map(inside);
            let (sign, binding, tighter) = match operator {
                Operator::Min => return Phrase::atom(format!("min({}, {})", left.0, right.0)),
                Operator::Max => return Phrase::atom(format!("max({}, {})", left.0, right.0)),
                Operator::Add => ("+", Binding::Union, Binding::Product),
                Operator::Subtract => ("-", Binding::Union, Binding::Product),
                Operator::Multiply => ("*", Binding::Product, Binding::Unary),
                Operator::Divide => ("/", Binding::Product, Binding::Unary),
                Operator::Remainder => ("%", Binding::Product, Binding::Unary),
            };
            let (left, right) = (left.within(binding), right.within(tighter));
            Phrase(format!("{left} {sign} {right}"), binding)
        }
    }
}

fn state_term(model: &Model, set: &StateExpr) -> Phrase {
    let each = |sets: &[StateExpr]| sets.iter().map(|set| state_term(model, set)).collect();
    match set {
        StateExpr::All => Phrase::atom("all"),
        StateExpr::None => Phrase::atom("none"),
        // The top level has no word for the marked states of one automaton among several.
        StateExpr::Marked(Some(part)) if model.automata.len() > 1 => {
            let marked = model.automata[*part].marked.iter();
            let marked = marked.map(|&state| StateExpr::In(*part, state));
            state_term(model, &StateExpr::Or(marked.collect()))
        }
        StateExpr::Marked(Some(_)) => Phrase::atom("marked"),
        // Another tool's file may mark values too.
        StateExpr::Marked(None) => {
            let variables = model.variables.iter().enumerate();
            let values =
                variables.filter_map(|(index, it)| Some(is_among(index, it.marked.as_ref()?)));
            let values = values.map(|set| state_term(model, &set));
            let parts = std::iter::once(Phrase::atom("marked")).chain(values);
            Phrase::join(parts.collect(), " and ", Binding::Product, "all")
        }
        StateExpr::In(part, state) => {
            let automaton = &model.automata[*part];
            let state = spell(&automaton.states[state.index()]);
            if is_top_level(model) {
                Phrase::atom(state)
            } else {
                Phrase::atom(format!("{}.{state}", block_name(automaton)))
            }
        }
        StateExpr::Compare(comparison, sides) => {
            let [left, right] = sides.each_ref().map(|side| number(model, side).0);
            let text = format!("{left} {} {right}", comparison.sign());
            // `secret -x < 0` would read as a transition.
            match text.starts_with('-') {
                true => Phrase::atom(format!("({text})")),
                false => Phrase(text, Binding::Unary),
            }
        }
        StateExpr::Not(inner) => {
            let inner = state_term(model, inner).within(Binding::Unary);
            Phrase(format!("not {inner}"), Binding::Unary)
        }
        StateExpr::And(sets) => Phrase::join(each(sets), " and ", Binding::Product, "all"),
        StateExpr::Or(sets) => Phrase::join(each(sets), " or ", Binding::Union, "none"),
    }
}

pub(super) fn language(model: &Model, regex: &Regex) -> String {
    language_term(model, regex).0
}

fn language_term(model: &Model, regex: &Regex) -> Phrase {
    let each = |all: &[Regex]| all.iter().map(|one| language_term(model, one)).collect();
    let repeated = |inner: &Regex, operator: &str| {
        let inner = language_term(model, inner).within(Binding::Atom);
        Phrase(inner + operator, Binding::Unary)
    };
    match regex {
        Regex::None => Phrase::atom("none"),
        Regex::Eps => Phrase::atom("eps"),
        Regex::Any => Phrase::atom("any"),
        Regex::Event(event) => Phrase::atom(spell(&model.events[event.index()])),
        Regex::Language(index) => Phrase::atom(spell(&model.languages[*index].name)),
        Regex::Sequence(parts) => Phrase::join(each(parts), " ", Binding::Product, "eps"),
        Regex::Choice(parts) => Phrase::join(each(parts), " | ", Binding::Union, "none"),
        Regex::Star(inner) => repeated(inner, "*"),
        Regex::Plus(inner) => repeated(inner, "+"),
        Regex::Optional(inner) => repeated(inner, "?"),
    }
}
