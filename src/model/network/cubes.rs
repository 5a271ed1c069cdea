//! Conditions and assignments as unions of *cubes*, each of which binds every slot on its own.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::automata::{
    Effect, Interrupt, Meter, Predicate, StateId, Term, Variable, for_each_choice,
};

/// Past these a guard is not worth splitting, and the product is explored as it is written.
const MOST_CUBES: usize = 1 << 14;
const MOST_JOINT_VALUES: f64 = 4e6;

#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub(super) effect: Effect,
    /// If not, it only reads: the slot stays as it is, unless another binding writes it.
    pub(super) writes: bool,
}

pub(super) type Cube = BTreeMap<usize, Binding>;

/// The steps that one of `cubes` and one of `others` both allow.
pub(super) fn both(
    cubes: Vec<Cube>,
    others: &[Cube],
    meter: &mut Meter,
) -> Result<Vec<Cube>, Interrupt> {
    let mut joined = Vec::new();
    for cube in cubes {
        for (cube, other) in std::iter::repeat_n(cube, others.len()).zip(others) {
            meter.tick(16 * other.len() + others.len())?;
            joined.extend(intersection(cube, other));
        }
        if joined.len() > MOST_CUBES {
            return Err(Interrupt::Memory);
        }
    }
    Ok(joined)
}

fn intersection(mut cube: Cube, other: &Cube) -> Option<Cube> {
    for (&slot, new) in other {
        let binding = match cube.get(&slot) {
            None => new.clone(),
            Some(old) => {
                let (main, filter) = if old.writes { (old, new) } else { (new, old) };
                let allows = |&(from, to): &(u32, u32)| {
                    filter
                        .effect
                        .targets(from)
                        .any(|other| other == to || !filter.writes)
                };
                let effect = main.effect.moves().iter().copied().filter(allows).collect();
                Binding { effect, ..*main }
            }
        };
        if binding.effect.moves().is_empty() {
            return None;
        }
        cube.insert(slot, binding);
    }
    Some(cube)
}

pub(super) struct Splitter<'s> {
    /// The number of values of each slot.
    pub(super) sizes: &'s [usize],
    /// Scratch space, with a place for each slot.
    pub(super) tuple: Vec<StateId>,
}

impl Splitter<'_> {
    pub(super) fn condition(
        &mut self,
        condition: &Predicate,
        meter: &mut Meter,
    ) -> Result<Vec<Cube>, Interrupt> {
        let mut slots = condition.parts();
        slots.sort_unstable();
        slots.dedup();
        match condition {
            Predicate::All(terms) if slots.len() > 1 => {
                terms.iter().try_fold(vec![Cube::new()], |cubes, term| {
                    both(cubes, &self.condition(term, meter)?, meter)
                })
            }
            Predicate::Any(terms) if slots.len() > 1 => {
                let cubes = terms.iter().map(|term| self.condition(term, meter));
                Ok(cubes.collect::<Result<Vec<_>, _>>()?.concat())
            }
            _ => match slots.iter().copied().max_by_key(|&slot| self.sizes[slot]) {
                None => Ok(vec![Cube::new(); usize::from(condition.holds(&[]))]),
                Some(main) => self.tabulate(slots, main, false, meter, |tuple| {
                    tuple[main].0..tuple[main].0 + u32::from(condition.holds(tuple))
                }),
            },
        }
    }

    /// `slot` is that of `variable`, and `ends` read slots.
    pub(super) fn assignment(
        &mut self,
        (slot, variable): (usize, &Variable),
        ends: &[Term; 2],
        meter: &mut Meter,
    ) -> Result<Vec<Cube>, Interrupt> {
        let read = ends.iter().flat_map(Term::variables).collect();
        self.tabulate(read, slot, true, meter, |tuple| {
            let [low, high] = ends.each_ref().map(|end| end.value_in(tuple));
            match (low.max(variable.low), high.min(variable.high)) {
                (low, high) if low > high => 0..0,
                (low, high) => variable.slot(low).0..variable.slot(high).0 + 1,
            }
        })
    }

    /// Tries all joint values of `others` and `main`, for which `targets` tells where `main` goes.
    fn tabulate(
        &mut self,
        mut others: Vec<usize>,
        main: usize,
        writes: bool,
        meter: &mut Meter,
        targets: impl Fn(&[StateId]) -> Range<u32>,
    ) -> Result<Vec<Cube>, Interrupt> {
        others.retain(|&slot| slot != main);
        others.sort_unstable();
        others.dedup();
        let counts: Vec<usize> = others.iter().map(|&slot| self.sizes[slot]).collect();
        let joint: f64 = counts
            .iter()
            .chain([&self.sizes[main]])
            .map(|&count| count as f64)
            .product();
        if joint > MOST_JOINT_VALUES {
            return Err(Interrupt::Memory);
        }
        // A row has an effect for each of `others`, and then one for `main`.
        let (mut rows, mut listed): (Vec<Vec<Effect>>, usize) = (Vec::new(), 0);
        for_each_choice(&counts, |choice| {
            for (&slot, &value) in others.iter().zip(choice) {
                self.tuple[slot] = StateId::new(value);
            }
            let mut moves = Vec::new();
            for from in 0..self.sizes[main] as u32 {
                self.tuple[main] = StateId(from);
                let targets = targets(&self.tuple);
                listed += targets.len();
                meter.tick(4 + targets.len())?;
                if listed as f64 > MOST_JOINT_VALUES {
                    return Err(Interrupt::Memory);
                }
                moves.extend(targets.map(|to| (from, to)));
            }
            if !moves.is_empty() {
                meter.tick(64 * choice.len())?;
                let fixed = choice
                    .iter()
                    .map(|&value| Effect::from_iter([(value as u32, value as u32)]));
                rows.push(fixed.chain([Effect::from_iter(moves)]).collect());
            }
            Ok(())
        })?;
        for column in 0..others.len() {
            let mut alike = BTreeMap::<Vec<Effect>, Vec<(u32, u32)>>::new();
            for mut row in rows {
                meter.tick(128)?;
                let values = row.remove(column);
                alike.entry(row).or_default().extend(values.moves());
            }
            let merged = alike.into_iter().map(|(mut row, values)| {
                row.insert(column, Effect::from_iter(values));
                row
            });
            rows = merged.collect();
        }
        let slots = || {
            others
                .iter()
                .map(|&slot| (slot, false))
                .chain([(main, writes)])
        };
        let cube = |row: Vec<Effect>| {
            slots()
                .zip(row)
                .map(|((slot, writes), effect)| (slot, Binding { effect, writes }))
                .collect()
        };
        Ok(rows.into_iter().map(cube).collect())
    }
}
