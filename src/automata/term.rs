//! Bounded variables, and the arithmetic on them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::StateId;

/// Sorted and disjoint.
pub(crate) type Values = Vec<RangeInclusive<i64>>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) low: i64,
    /// Less than [`Variable::MOST_VALUES`] above `low`.
    pub(crate) high: i64,
    pub(crate) initial: Values,
    /// The values that `marked` accepts, where another tool's file says. Else it accepts all.
    pub(crate) marked: Option<Values>,
    /// What another tool's file calls the values.
    pub(crate) labels: BTreeMap<i64, String>,
}

impl Variable {
    pub(crate) const MOST_VALUES: i64 = 1 << 31;

    pub(crate) fn len(&self) -> usize {
        (self.high - self.low) as usize + 1
    }

    /// The value for which its slot of a tuple stands.
    pub(crate) fn value(&self, slot: StateId) -> i64 {
        self.low + i64::from(slot.0)
    }

    /// What its slot of a tuple holds for a value in its range.
    pub(crate) fn slot(&self, value: i64) -> StateId {
        StateId((value - self.low) as u32)
    }

    /// The value's name, or else its digits.
    pub(crate) fn show(&self, value: i64) -> String {
        let label = self.labels.get(&value).cloned();
        label.unwrap_or_else(|| value.to_string())
    }
}

/// A number that may depend on variables. A model holds only terms that have [`Term::bounds`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Number(i64),
    /// An index into the model's variables.
    Variable(usize),
    Negated(Box<Term>),
    Abs(Box<Term>),
    Binary(Operator, Box<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Rounds down.
    Divide,
    /// Takes the divisor's sign.
    Remainder,
    Min,
    Max,
}

impl Operator {
    /// `None` on overflow, and on division by zero.
    pub(crate) fn apply(self, left: i64, right: i64) -> Option<i64> {
        let (wide, divisor) = (i128::from(left), i128::from(right));
        let floor = || (wide * divisor.signum()).checked_div_euclid(divisor.abs());
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => floor()?.try_into().ok(),
            Self::Remainder => (wide - floor()? * divisor).try_into().ok(),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub(crate) fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
            Self::AtLeast => left >= right,
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }

    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }
}

impl Term {
    pub(crate) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// Its value, where `read` gives each variable's. The bounds rule out overflow.
    pub(crate) fn value(&self, read: &impl Fn(usize) -> i64) -> i64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(index) => read(*index),
            Self::Negated(inner) => inner.value(read).saturating_neg(),
            Self::Abs(inner) => inner.value(read).saturating_abs(),
            Self::Binary(operator, sides) => {
                let result = operator.apply(sides[0].value(read), sides[1].value(read));
                debug_assert!(result.is_some(), "a term without bounds");
                result.unwrap_or(0)
            }
        }
    }

    /// Its value, where its variables are the slots of a tuple.
    pub(crate) fn value_in(&self, tuple: &[StateId]) -> i64 {
        self.value(&|slot| i64::from(tuple[slot].0))
    }

    /// A range that holds all its values. `None` where it may overflow, or divide by zero.
    pub(crate) fn bounds(&self, variables: &[Variable]) -> Option<RangeInclusive<i64>> {
        let ends = |term: &Self| term.bounds(variables).map(RangeInclusive::into_inner);
        Some(match self {
            Self::Number(number) => *number..=*number,
            Self::Variable(index) => variables[*index].low..=variables[*index].high,
            Self::Negated(inner) => {
                let (low, high) = ends(inner)?;
                high.checked_neg()?..=low.checked_neg()?
            }
            Self::Abs(inner) => {
                let (low, high) = ends(inner)?;
                0.max(low).max(high.checked_neg()?)..=low.checked_abs()?.max(high.checked_abs()?)
            }
            Self::Binary(operator, sides) => {
                let (left, right) = (ends(&sides[0])?, ends(&sides[1])?);
                let divides = matches!(operator, Operator::Divide | Operator::Remainder);
                if divides && (right.0..=right.1).contains(&0) {
                    return None;
                }
                if *operator == Operator::Remainder {
                    return Some(right.0.min(-1) + 1..=right.1.max(1) - 1);
                }
                // Every other operator is monotone in each side, so its extremes are at corners.
                let corner = |left: i64, right: i64| operator.apply(left, right);
                let corners = [
                    corner(left.0, right.0)?,
                    corner(left.0, right.1)?,
                    corner(left.1, right.0)?,
                    corner(left.1, right.1)?,
                ];
                corners.into_iter().min()?..=corners.into_iter().max()?
            }
        })
    }

    /// The same term, with another in place of each variable.
    pub(crate) fn substituted(&self, replace: &impl Fn(usize) -> Self) -> Self {
        let inside = |term: &Self| term.substituted(replace);
        match self {
            Self::Number(_) => self.clone(),
            Self::Variable(index) => replace(*index),
            Self::Negated(inner) => Self::Negated(Box::new(inside(inner))),
            Self::Abs(inner) => Self::Abs(Box::new(inside(inner))),
            Self::Binary(operator, sides) => {
                Self::binary(*operator, inside(&sides[0]), inside(&sides[1]))
            }
        }
    }

    /// The variables that it reads, with repeats.
    pub(crate) fn variables(&self) -> Vec<usize> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Variable(index) => vec![*index],
            Self::Negated(inner) | Self::Abs(inner) => inner.variables(),
            Self::Binary(_, sides) => sides.iter().flat_map(Self::variables).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Operator::*;
    use super::*;

    #[test]
    fn division_rounds_down_and_a_remainder_takes_the_divisors_sign() {
        let both = |a, b| (Divide.apply(a, b), Remainder.apply(a, b));
        assert_eq!(both(7, 2), (Some(3), Some(1)));
        assert_eq!(both(-7, 2), (Some(-4), Some(1)));
        assert_eq!(both(7, -2), (Some(-4), Some(-1)));
        assert_eq!(both(-7, -2), (Some(3), Some(-1)));
        assert_eq!(both(1, 0), (None, None));
        assert_eq!(both(i64::MIN, -1), (None, Some(0)));
    }

    #[test]
    fn bounds_hold_every_value() {
        fn term(rng: &mut fastrand::Rng, depth: u8) -> Term {
            let operators = [Add, Subtract, Multiply, Divide, Remainder, Min, Max];
            match rng.u8(..if depth == 0 { 2 } else { 8 }) {
                0 => Term::Number(rng.i64(-4..5)),
                1 => Term::Variable(0),
                2 => Term::Negated(Box::new(term(rng, depth - 1))),
                3 => Term::Abs(Box::new(term(rng, depth - 1))),
                _ => Term::binary(
                    rng.choice(operators).unwrap(),
                    term(rng, depth - 1),
                    term(rng, depth - 1),
                ),
            }
        }
        let (rng, mut bounded) = (&mut fastrand::Rng::with_seed(0), 0);
        for _ in 0..3000 {
            let (term, low) = (term(rng, 3), rng.i64(-5..3));
            let high = low + rng.i64(0..6);
            if let Some(bounds) = term.bounds(&[Variable {
                low,
                high,
                ..Variable::default()
            }]) {
                bounded += 1;
                assert!(
                    (low..=high).all(|x| bounds.contains(&term.value(&|_| x))),
                    "{term:?}"
                );
            }
        }
        assert!(bounded > 1000);
    }
}
