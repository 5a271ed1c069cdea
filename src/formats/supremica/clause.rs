//! The guards and actions of an edge.

use std::collections::{BTreeMap, BTreeSet};

use super::scope::Scope;
use super::value::{Value, calculate, compare, junction};
use super::xml::Element;
use crate::automata::{Assignment, Clause, Comparison, Operator, StateExpr, Term};
use crate::formats::builder::{Builder, Reading};

/// The ways to take an edge: none where its guard is false. A primed variable that is not simply
/// bounded, as in `x' > x`, gives one for each of its values.
pub(super) fn clauses<'x>(
    edge: Element<'x>,
    scope: &mut Scope<'x, '_>,
    builder: &mut Builder,
) -> Reading<Vec<Clause>> {
    let (mut guards, mut actions) = (Vec::new(), Vec::new());
    for block in edge
        .children()
        .filter(|child| child.tag() == "GuardActionBlock")
    {
        block.allow_only(&["Guards", "Actions"])?;
        guards.extend(block.items("Guards").flat_map(|guard| guard.chain("&")));
        actions.extend(block.items("Actions"));
    }
    let bounds: Vec<Bound> = guards
        .iter()
        .filter_map(|&guard| Bound::of(guard))
        .collect();
    guards.retain(|&guard| Bound::of(guard).is_none());
    let primes = guards
        .iter()
        .chain(&actions)
        .flat_map(|&part| primed_in(part));
    let primed: BTreeSet<usize> = primes
        .map(|it| scope.variable(it))
        .collect::<Reading<_>>()?;

    let mut cases: Vec<Vec<(usize, i64)>> = vec![Vec::new()];
    for variable in primed {
        let count = scope.network.variables[variable]
            .len()
            .saturating_mul(cases.len());
        builder.expand(count.saturating_mul(1 + cases[0].len()), &edge.span())?;
        let values = scope.network.domains[variable].iter().cloned().flatten();
        let with = |value: i64| {
            cases
                .iter()
                .map(move |case| [&case[..], &[(variable, value)]].concat())
        };
        cases = values.flat_map(with).collect();
    }
    let mut clauses = Vec::new();
    for case in cases {
        builder.tick()?;
        scope.next = case;
        let mut effect = Effect {
            guards: guards
                .iter()
                .map(|&guard| scope.truth(guard))
                .collect::<Reading<_>>()?,
            ranges: BTreeMap::new(),
            scope,
        };
        for &(variable, value) in &scope.next {
            effect
                .ranges
                .insert(variable, [Term::Number(value), Term::Number(value)]);
        }
        bounds.iter().try_for_each(|bound| effect.bound(bound))?;
        actions
            .iter()
            .try_for_each(|&action| effect.action(action))?;
        clauses.extend(effect.clause());
    }
    scope.next.clear();
    Ok(clauses)
}

/// What stands under each prime.
fn primed_in(expression: Element) -> impl Iterator<Item = Element> {
    let primes = expression.descendants().filter(|it| it.operator() == "'");
    primes.flat_map(Element::children)
}

/// `x' <= limit`, with no prime in `limit`.
struct Bound<'x> {
    variable: Element<'x>,
    comparison: Comparison,
    limit: Element<'x>,
}

impl<'x> Bound<'x> {
    fn of(guard: Element<'x>) -> Option<Self> {
        use Comparison::{AtLeast, AtMost, Equal, Greater, Less};
        let [left, right] = guard.parts()[..] else {
            return None;
        };
        let (as_written, mirrored) = match guard.operator() {
            "==" => (Equal, Equal),
            "<" => (Less, Greater),
            "<=" => (AtMost, AtLeast),
            ">" => (Greater, Less),
            ">=" => (AtLeast, AtMost),
            _ => return None,
        };
        let sides = [(left, as_written, right), (right, mirrored, left)];
        let (primed, comparison, limit) = sides.into_iter().find(|(primed, _, limit)| {
            primed.operator() == "'" && primed_in(*limit).next().is_none()
        })?;
        let variable = primed.children().next()?;
        Some(Self {
            variable,
            comparison,
            limit,
        })
    }
}

struct Effect<'s, 'x, 'n> {
    scope: &'s Scope<'x, 'n>,
    guards: Vec<StateExpr>,
    ranges: BTreeMap<usize, [Term; 2]>,
}

impl<'x> Effect<'_, 'x, '_> {
    fn action(&mut self, action: Element<'x>) -> Reading {
        let (operator, [variable, limit]) = (
            action.operator(),
            action.parts().try_into().map_err(|_| unknown(action))?,
        );
        let (index, value) = (self.scope.variable(variable)?, self.scope.value(limit)?);
        let variables = &self.scope.network.variables;
        let changed = |operator: Operator, by: Value| {
            let before = self.scope.value(variable)?.number(variables);
            let after = before
                .and_then(|before| calculate(operator, before, by.number(variables)?, variables));
            after.map(Value::Number).map_err(|why| action.error(why))
        };
        let value = match operator {
            "=" => value,
            "+=" => changed(Operator::Add, value)?,
            "-=" => changed(Operator::Subtract, value)?,
            _ => return Err(unknown(action)),
        };
        self.restrict(index, Comparison::Equal, value)
            .map_err(|why| action.error(why))
    }

    fn bound(&mut self, bound: &Bound<'x>) -> Reading {
        let (index, value) = (
            self.scope.variable(bound.variable)?,
            self.scope.value(bound.limit)?,
        );
        self.restrict(index, bound.comparison, value)
            .map_err(|why| bound.limit.error(why))
    }

    /// The next value of a variable must compare so with `limit`.
    fn restrict(
        &mut self,
        index: usize,
        comparison: Comparison,
        limit: Value,
    ) -> Result<(), String> {
        let network = &self.scope.network;
        let (variables, domain) = (&network.variables, &network.domains[index]);
        let (variable, is_equal) = (&variables[index], comparison == Comparison::Equal);
        if !is_equal && (domain.len() > 1 || !variable.labels.is_empty()) {
            return Err("desc bounds a primed variable only where its range is like `1..3`".into());
        }
        let limit = match variable.labels.is_empty() {
            true => limit.number(variables)?,
            false => network.named(limit)?,
        };
        if domain.len() > 1 {
            let is = |comparison: Comparison, end: &i64| {
                compare(comparison, limit.clone(), Term::Number(*end))
            };
            let within = domain.iter().map(|range| {
                junction(
                    true,
                    vec![
                        is(Comparison::AtLeast, range.start()),
                        is(Comparison::AtMost, range.end()),
                    ],
                )
            });
            self.guards.push(junction(false, within.collect()));
        }
        let apply = |operator: Operator, left: Term, right: Term| {
            calculate(operator, left, right, variables)
        };
        let (least, most) = (Term::Number(variable.low), Term::Number(variable.high));
        let [mut low, mut high] = match comparison {
            Comparison::Less => [least, apply(Operator::Subtract, limit, Term::Number(1))?],
            Comparison::AtMost => [least, limit],
            Comparison::Greater => [apply(Operator::Add, limit, Term::Number(1))?, most],
            Comparison::AtLeast => [limit, most],
            Comparison::Equal | Comparison::Unequal => [limit.clone(), limit],
        };
        if let Some([other_low, other_high]) = self.ranges.remove(&index) {
            (low, high) = (
                apply(Operator::Max, other_low, low)?,
                apply(Operator::Min, other_high, high)?,
            );
        }
        self.ranges.insert(index, [low, high]);
        Ok(())
    }

    fn clause(self) -> Option<Clause> {
        let guard = junction(true, self.guards);
        let ranges = self.ranges.into_iter();
        let assignments = ranges.map(|(variable, [low, high])| Assignment {
            variable,
            low,
            high,
        });
        (guard != StateExpr::None).then(|| Clause {
            guard,
            assignments: assignments.collect(),
        })
    }
}

fn unknown(action: Element) -> crate::formats::Remark {
    action.error("desc reads the actions `=`, `+=` and `-=`, and this is none of them")
}
