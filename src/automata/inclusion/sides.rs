//! The two automata of an inclusion, as one search sees them.

use crate::automata::nfa::{ABSENT, Edge, Nfa, SILENT, bits};
use crate::automata::reduce::{Simulation, bisimulation, without_silent_edges};
use crate::automata::{Interrupt, Invariant, Meter, bitmap};

/// Is every word of `left` one of `right`?
#[derive(Clone, Debug)]
pub(super) struct Sides {
    pub(super) left: Nfa,
    pub(super) right: Nfa,
    /// For each left state, a right state that may well accept all of its words, or [`ABSENT`].
    twins: Vec<u32>,
    /// The same, only where that is proved.
    pub(super) proved_twins: Vec<u32>,
    /// The left states that accept the empty word.
    pub(super) left_accepting: fixedbitset::FixedBitSet,
    pub(super) simulation: Option<Simulation>,
    quotient: Option<Quotient>,
}

/// How a quotient was made.
#[derive(Clone, Debug)]
struct Quotient {
    skips_silent: bool,
    classes: [Vec<u32>; 2],
    /// A simulation of left states by right ones, which holds the proved twins.
    simulated: Vec<(u32, u32)>,
}

impl Sides {
    /// Nothing rests on `twins` being right.
    fn new(left: Nfa, right: Nfa, twins: Vec<u32>, meter: &mut Meter) -> Result<Self, Interrupt> {
        let mut left_accepting = left.accepting.clone();
        if left.has_silent_edges() {
            left_accepting = left.reaching(left_accepting, |edge| edge.label == SILENT, meter)?;
        }
        Ok(Self {
            proved_twins: prove_twins(&left, &right, &twins, meter)?,
            left,
            right,
            twins,
            left_accepting,
            simulation: None,
            quotient: None,
        })
    }

    pub(super) fn trimmed(
        left: Nfa,
        right: Nfa,
        twins: &[u32],
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let (left, left_numbers) = left.trimmed(meter)?;
        let (right, right_numbers) = right.trimmed(meter)?;
        let twins = renumber_twins(twins, left.len(), [&left_numbers, &right_numbers]);
        Self::new(left, right, twins, meter)
    }

    pub(super) fn size(&self) -> usize {
        self.left.size() + self.right.size()
    }

    pub(super) fn reversed(&self, meter: &mut Meter) -> Result<Self, Interrupt> {
        let (left, right) = (self.left.reversed(meter)?, self.right.reversed(meter)?);
        Self::new(left, right, self.twins.clone(), meter)
    }

    /// Merges bisimilar states. One that is bisimilar to a state of the other side becomes its twin.
    pub(super) fn quotient(&self, meter: &mut Meter) -> Result<Self, Interrupt> {
        let [left, right] = [&self.left, &self.right].map(|nfa| without_silent_edges(nfa, meter));
        // Twins stay a simulation only if both sides are treated alike.
        let direct = left?.zip(right?);
        let (left, right) = direct
            .as_ref()
            .map_or((&self.left, &self.right), |(left, right)| {
                (&**left, &**right)
            });
        let classes = bisimulation([left, right], meter)?;
        let (left_classes, right_classes) = classes.split_at(left.len());
        let (on_left, on_right) = (
            Renaming::new(left_classes, classes.len()),
            Renaming::new(right_classes, classes.len()),
        );
        let known = self
            .proved_twins
            .iter()
            .zip(&on_left.of_state)
            .filter(|it| *it.0 != ABSENT);
        let known = known.map(|(&twin, &number)| (number, on_right.of_state[twin as usize]));
        let bisimilar = on_left.of_state.iter().zip(left_classes);
        let bisimilar =
            bisimilar.map(|(&number, &class)| (number, on_right.of_class[class as usize]));
        let simulated: Vec<(u32, u32)> =
            known.chain(bisimilar.filter(|it| it.1 != ABSENT)).collect();
        let mut twins = vec![ABSENT; on_left.count];
        simulated
            .iter()
            .for_each(|&(number, twin)| twins[number as usize] = twin);
        let left = left.renumbered(&on_left.of_state, on_left.count, meter)?;
        let right = right.renumbered(&on_right.of_state, on_right.count, meter)?;
        // Every state kept its language, so what was proved before still holds.
        let sides = Self::new(left, right, Vec::new(), meter)?;
        Ok(Self {
            proved_twins: twins.clone(),
            twins,
            quotient: Some(Quotient {
                skips_silent: direct.is_some(),
                classes: [on_left.of_state, on_right.of_state],
                simulated,
            }),
            ..sides
        })
    }

    /// What an invariant must say for its pairs to speak of these automata.
    pub(super) fn reductions(&self) -> Invariant {
        let (mut left, mut right) = (vec![Vec::new(); self.left.len()], Vec::new());
        if let Some(simulation) = &self.simulation {
            for (state, simulators) in left.iter_mut().enumerate() {
                bitmap::for_each_member(simulation.above_left.row(state), |it| simulators.push(it));
            }
            right.resize(self.right.len(), Vec::new());
            for state in 0..self.right.len() {
                let simulated = simulation.below_right.row(state);
                bitmap::for_each_member(simulated, |it| right[it as usize].push(state as u32));
            }
        } else {
            let twins = (0..)
                .zip(self.proved_twins.iter().copied())
                .filter(|it| it.1 != ABSENT);
            let merged = self
                .quotient
                .iter()
                .flat_map(|it| it.simulated.iter().copied());
            for (state, twin) in twins.chain(merged) {
                let simulators: &mut Vec<u32> = &mut left[state as usize];
                if let Err(at) = simulators.binary_search(&twin) {
                    simulators.insert(at, twin);
                }
            }
        }
        Invariant {
            skips_silent: self.quotient.as_ref().is_some_and(|it| it.skips_silent),
            classes: self.quotient.as_ref().map(|it| it.classes.clone()),
            left_simulators: left,
            right_simulators: right,
            ..Invariant::default()
        }
    }

    /// `None` where the automata are too large for it.
    pub(super) fn with_simulation(&self, meter: &mut Meter) -> Result<Option<Self>, Interrupt> {
        let simulation = Simulation::new(&self.left, &self.right, meter)?;
        Ok(simulation.is_some().then(|| Self {
            simulation,
            ..self.clone()
        }))
    }
}

/// Numbers the classes that one side has, from zero.
struct Renaming {
    of_state: Vec<u32>,
    of_class: Vec<u32>,
    count: usize,
}

impl Renaming {
    fn new(classes: &[u32], class_count: usize) -> Self {
        let (mut of_class, mut count) = (vec![ABSENT; class_count], 0);
        for &class in classes {
            if of_class[class as usize] == ABSENT {
                of_class[class as usize] = count as u32;
                count += 1;
            }
        }
        let of_state = classes
            .iter()
            .map(|&class| of_class[class as usize])
            .collect();
        Self {
            of_state,
            of_class,
            count,
        }
    }
}

fn renumber_twins(twins: &[u32], count: usize, [left, right]: [&[u32]; 2]) -> Vec<u32> {
    let mut renumbered = vec![ABSENT; count];
    for (&number, &twin) in left.iter().zip(twins) {
        if number != ABSENT && twin != ABSENT {
            renumbered[number as usize] = right[twin as usize];
        }
    }
    renumbered
}

/// Keeps the greatest part of `twins` that is a simulation.
fn prove_twins(
    left: &Nfa,
    right: &Nfa,
    twins: &[u32],
    meter: &mut Meter,
) -> Result<Vec<u32>, Interrupt> {
    if twins.iter().all(|&twin| twin == ABSENT) {
        return Ok(vec![ABSENT; left.len()]);
    }
    let follows = |state: u32| {
        let twin = twins[state as usize];
        let is_matched = |edge: &Edge| {
            let target = twins[edge.target as usize];
            right
                .edges(twin)
                .binary_search(&Edge { target, ..*edge })
                .is_ok()
        };
        twin != ABSENT
            && (right.accepts_in(twin) || !left.accepts_in(state))
            && left.edges(state).iter().all(is_matched)
    };
    meter.tick(2 * left.size())?;
    let failing = bits(
        left.len(),
        (0..left.len() as u32).filter(|&state| !follows(state)),
    );
    let mut proved = twins.to_vec();
    left.reaching(failing, |_| true, meter)?
        .ones()
        .for_each(|state| proved[state] = ABSENT);
    Ok(proved)
}
