//! Constants and loop names: which one each name means, and its value in each round of a loop.

use std::fmt;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{FileId, Location};
use crate::automata::Operator;
use crate::syntax::Span;
use crate::syntax::tree::{Expr, ExprKind, Name, Range};

/// A constant or a loop name.
#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(crate) name: String,
    pub(crate) declared: Location,
    /// The text in which it is known.
    pub(crate) reach: Span,
    pub(crate) is_loop: bool,
    /// The least and the greatest value that it took, if it took any.
    pub(crate) values: Option<(i64, i64)>,
    /// Whether it is a loop name, or stands in a loop.
    pub(super) varies: bool,
}

/// One round of the loops around a statement. The default is outside all loops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Round(u32);

impl Round {
    pub(super) fn is_in_loop(self) -> bool {
        self.0 > 0
    }
}

/// Where an expression is worked out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    pub(super) file: FileId,
    pub(super) round: Round,
}

#[derive(Clone, Copy, Debug)]
struct Binding {
    outer: Round,
    constant: u32,
    value: i64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    pub(crate) constants: Vec<Constant>,
    /// The constant that each token names, its declaration included.
    pub(super) mentions: FxHashMap<Location, u32>,
    bindings: Vec<Binding>,
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug)]
pub(super) enum NoValue {
    /// A constant that it reads has an error of its own.
    Reported,
    Overflow(Span),
    DivisionByZero(Span),
    NotConstant(Span),
}

/// The value of each loop name around a statement, the outermost first. Shown as `i = 2, j = 0`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LoopValues(pub(crate) Vec<(String, i64)>);

impl fmt::Display for LoopValues {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let each = self
            .0
            .iter()
            .map(|(name, value)| format!("{name} = {value}"));
        out.write_str(&each.collect::<Vec<String>>().join(", "))
    }
}

pub(super) type Indices = SmallVec<[RangeInclusive<i64>; 2]>;

/// It saturates.
pub(super) fn count(range: &RangeInclusive<i64>) -> usize {
    let length = i128::from(*range.end()) - i128::from(*range.start()) + 1;
    length.max(0).try_into().unwrap_or(usize::MAX)
}

/// `span` covers both operands.
#[inline]
pub(super) fn apply(operator: Operator, left: i64, right: i64, span: Span) -> Result<i64, NoValue> {
    operator.apply(left, right).ok_or(match right {
        0 => NoValue::DivisionByZero(span),
        _ => NoValue::Overflow(span),
    })
}

impl Scopes {
    /// Gives a constant its value, and returns the round in which it has it.
    #[inline]
    pub(super) fn bind(&mut self, outer: Round, constant: u32, value: i64) -> Round {
        let bound = &mut self.constants[constant as usize];
        let (least, most) = bound.values.unwrap_or((value, value));
        bound.values = Some((least.min(value), most.max(value)));
        if !bound.varies {
            return outer;
        }
        self.bindings.push(Binding {
            outer,
            constant,
            value,
        });
        Round(self.bindings.len() as u32)
    }

    /// The constants and loop names that are known at a place, with their indices.
    pub(crate) fn known_at(
        &self,
        place: Location,
    ) -> impl Iterator<Item = (usize, &Constant)> + Clone {
        self.constants.iter().enumerate().filter(move |(_, it)| {
            it.declared.file == place.file && it.reach.touches(place.span.start)
        })
    }

    pub(super) fn binding_count(&self) -> usize {
        self.bindings.len()
    }

    /// Forgets the latest rounds, which no statement refers to.
    pub(super) fn keep_bindings(&mut self, count: usize) {
        self.bindings.truncate(count);
    }

    /// The innermost first.
    #[inline]
    fn bindings_of(&self, round: Round) -> impl Iterator<Item = &Binding> {
        let find = |round: Round| self.bindings.get((round.0 as usize).wrapping_sub(1));
        std::iter::successors(find(round), move |binding| find(binding.outer))
    }

    pub(crate) fn loop_values(&self, round: Round) -> LoopValues {
        let named = self.bindings_of(round).filter_map(|binding| {
            let constant = &self.constants[binding.constant as usize];
            constant
                .is_loop
                .then(|| (constant.name.clone(), binding.value))
        });
        let mut values: Vec<(String, i64)> = named.collect();
        values.reverse();
        LoopValues(values)
    }

    #[inline]
    pub(super) fn number(&self, site: Site, expr: &Expr) -> Result<i64, NoValue> {
        let overflow = NoValue::Overflow(expr.span);
        match &expr.kind {
            ExprKind::Number(number) => number.ok_or(overflow),
            ExprKind::Name(name) => {
                let constant = self.mentions.get(&site.file.at(name.stem));
                self.value(
                    site.round,
                    *constant.ok_or(NoValue::NotConstant(name.span()))?,
                )
            }
            ExprKind::Negated(inner) => self.number(site, inner)?.checked_neg().ok_or(overflow),
            ExprKind::Abs(inner) => self.number(site, inner)?.checked_abs().ok_or(overflow),
            ExprKind::Chain(first, rest) => {
                rest.iter()
                    .try_fold(self.number(site, first)?, |left, (operator, right)| {
                        apply(
                            *operator,
                            left,
                            self.number(site, right)?,
                            first.span.to(right.span),
                        )
                    })
            }
        }
    }

    #[inline]
    fn value(&self, round: Round, constant: u32) -> Result<i64, NoValue> {
        let declared = &self.constants[constant as usize];
        let value = match declared.varies {
            true => self
                .bindings_of(round)
                .find(|it| it.constant == constant)
                .map(|it| it.value),
            false => declared.values.map(|values| values.0),
        };
        value.ok_or(NoValue::Reported)
    }

    #[inline]
    pub(super) fn range(&self, site: Site, range: &Range) -> Result<RangeInclusive<i64>, NoValue> {
        let low = self.number(site, &range.low)?;
        Ok(low..=range
            .high
            .as_ref()
            .map_or(Ok(low), |high| self.number(site, high))?)
    }

    pub(super) fn indices(&self, site: Site, name: &Name) -> Result<Indices, NoValue> {
        name.ranges()
            .iter()
            .map(|range| self.range(site, range))
            .collect()
    }

    /// How many names one written name stands for. With a fault, which is reported elsewhere, one.
    #[inline]
    pub(super) fn family_size(&self, site: Site, name: &Name) -> usize {
        let ranges = name.ranges().iter().filter(|range| range.high.is_some());
        let sizes = ranges.map(|range| self.range(site, range).as_ref().map_or(1, count));
        sizes.fold(1, usize::saturating_mul)
    }
}
