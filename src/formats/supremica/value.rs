//! What an expression of a module stands for, and the operators on that.

use std::rc::Rc;

use crate::automata::{Comparison, Operator, StateExpr, Term, Variable};

/// What is known at once is worked out at once: a constant is a [`Term::Number`], and a constant
/// truth is [`StateExpr::All`] or [`StateExpr::None`].
#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(Term),
    Truth(StateExpr),
    /// A name that stands for itself.
    Atom(String),
    /// The number of a name, as a variable that ranges over names holds it.
    Named(Term),
    Automaton(usize),
    Range(i64, i64),
    Set(Rc<[Value]>),
}

/// The error is a sentence on the expression.
pub(super) type Worked<T> = Result<T, String>;

impl Value {
    pub(super) fn integer(value: i64) -> Self {
        Self::Number(Term::Number(value))
    }

    /// As an index spells it.
    pub(super) fn spelt(&self) -> Option<String> {
        match self {
            Self::Number(Term::Number(value)) => Some(value.to_string()),
            Self::Atom(name) => Some(name.clone()),
            _ => None,
        }
    }

    /// Any number but 0 is true.
    pub(super) fn truth(self) -> Worked<StateExpr> {
        match self {
            Self::Truth(truth) => Ok(truth),
            Self::Number(term) => Ok(compare(Comparison::Unequal, term, Term::Number(0))),
            other => Err(other.is_not("a truth value")),
        }
    }

    /// True is 1.
    pub(super) fn number(self, variables: &[Variable]) -> Worked<Term> {
        match self {
            Self::Number(term) => Ok(term),
            Self::Truth(truth) => indicator(truth, variables),
            other => Err(other.is_not("a number")),
        }
    }

    pub(super) fn is_not(&self, wanted: &str) -> String {
        let what = match self {
            Self::Atom(name) => {
                let name = crate::syntax::show_name(name);
                return format!(
                    "expected {wanted}, and {name} is no variable or constant that has one"
                );
            }
            Self::Number(_) => "a number",
            Self::Truth(_) => "a truth value",
            Self::Named(_) => "a variable that ranges over names",
            Self::Automaton(_) => "an automaton",
            Self::Range(..) | Self::Set(_) => "a range",
        };
        format!("expected {wanted}, and this holds {what}")
    }
}

pub(super) fn comparison(sign: &str) -> Option<Comparison> {
    use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    [Equal, Unequal, Less, AtMost, Greater, AtLeast]
        .into_iter()
        .find(|it| it.sign() == sign)
}

pub(super) fn constant(truth: bool) -> StateExpr {
    if truth {
        StateExpr::All
    } else {
        StateExpr::None
    }
}

pub(super) fn compare(comparison: Comparison, left: Term, right: Term) -> StateExpr {
    match (left, right) {
        (Term::Number(left), Term::Number(right)) => constant(comparison.holds(left, right)),
        (left, right) => StateExpr::Compare(comparison, Box::new([left, right])),
    }
}

pub(super) fn negation(truth: StateExpr) -> StateExpr {
    match truth {
        StateExpr::All => StateExpr::None,
        StateExpr::None => StateExpr::All,
        StateExpr::Compare(comparison, sides) => StateExpr::Compare(comparison.negated(), sides),
        StateExpr::Not(inner) => *inner,
        other => StateExpr::Not(Box::new(other)),
    }
}

/// A conjunction where `all` is true, and else a disjunction.
pub(super) fn junction(all: bool, mut parts: Vec<StateExpr>) -> StateExpr {
    parts.retain(|part| *part != constant(all));
    if parts.contains(&constant(!all)) {
        return constant(!all);
    }
    match (parts.len(), all) {
        (0 | 1, _) => parts.pop().unwrap_or(constant(all)),
        (_, true) => StateExpr::And(parts),
        (_, false) => StateExpr::Or(parts),
    }
}

pub(super) fn calculate(
    operator: Operator,
    left: Term,
    right: Term,
    variables: &[Variable],
) -> Worked<Term> {
    if matches!(operator, Operator::Divide | Operator::Remainder) {
        if !matches!(right, Term::Number(1..)) {
            return Err("desc reads `/` and `%` only with a constant divisor above zero".into());
        }
        if left
            .bounds(variables)
            .is_none_or(|bounds| *bounds.start() < 0)
        {
            return Err("desc does not read `/` or `%` on what may be negative, since tools round that differently".into());
        }
    }
    let is_constant = matches!((&left, &right), (Term::Number(_), Term::Number(_)));
    let term = Term::binary(operator, left, right);
    match term.bounds(variables) {
        Some(_) if is_constant => Ok(Term::Number(term.value(&|_| 0))),
        Some(_) => Ok(term),
        None => Err("this may overflow 64 bits".into()),
    }
}

/// A term that is 1 where `truth` holds, and else 0.
fn indicator(truth: StateExpr, variables: &[Variable]) -> Worked<Term> {
    use Operator::{Max, Min, Subtract};
    let apply =
        |operator: Operator, left: Term, right: Term| calculate(operator, left, right, variables);
    let opposite =
        |truth: StateExpr| apply(Subtract, Term::Number(1), indicator(truth, variables)?);
    let fold = |operator: Operator, parts: Vec<StateExpr>| {
        let mut terms = parts.into_iter().map(|part| indicator(part, variables));
        let first = terms
            .next()
            .unwrap_or(Ok(Term::Number((operator == Min).into())))?;
        terms.try_fold(first, |all, term| apply(operator, all, term?))
    };
    let (comparison, [left, right]) = match truth {
        StateExpr::All => return Ok(Term::Number(1)),
        StateExpr::None => return Ok(Term::Number(0)),
        StateExpr::Not(inner) => return opposite(*inner),
        StateExpr::And(parts) | StateExpr::Or(parts) if parts.len() > MOST_PARTS => {
            return Err(format!(
                "desc does not take over {MOST_PARTS} conditions for one number"
            ));
        }
        StateExpr::And(parts) => return fold(Min, parts),
        StateExpr::Or(parts) => return fold(Max, parts),
        StateExpr::Compare(comparison, sides) => (comparison, *sides),
        StateExpr::In(..) | StateExpr::Marked(_) => {
            return Err("desc does not take the state of an automaton for a number".into());
        }
    };
    let is_bit = |term: &Term| {
        term.bounds(variables)
            .is_some_and(|it| *it.start() >= 0 && *it.end() <= 1)
    };
    let excess = match comparison {
        Comparison::Unequal if right == Term::Number(0) && is_bit(&left) => return Ok(left),
        Comparison::Unequal => Term::Abs(Box::new(apply(Subtract, left, right)?)),
        Comparison::Greater => apply(Max, apply(Subtract, left, right)?, Term::Number(0))?,
        Comparison::Less => apply(Max, apply(Subtract, right, left)?, Term::Number(0))?,
        Comparison::Equal | Comparison::AtMost | Comparison::AtLeast => {
            return opposite(compare(comparison.negated(), left, right));
        }
    };
    apply(Min, excess, Term::Number(1))
}

/// Each nests the term once more.
const MOST_PARTS: usize = 20;
