//! How many letters must be seen before an action can happen, at the least.

use std::collections::VecDeque;

use crate::automata::{Interrupt, Meter};
use crate::model::{Network, Touch};

const NEVER: usize = usize::MAX;

/// For each action, a lower bound on the letters up to and with it. A part is taken to stay ready
/// in every state that it has reached. `by_part` is [`Network::actions_by_part`].
pub(super) fn earliest(
    network: &Network,
    by_part: &[Vec<usize>],
    meter: &mut Meter,
) -> Result<Vec<usize>, Interrupt> {
    let mut reached = Vec::from_iter(network.sizes().into_iter().map(|size| vec![NEVER; size]));
    for (part, times) in network.parts.iter().zip(&mut reached) {
        part.initial
            .iter()
            .for_each(|&state| times[state as usize] = 0);
    }
    let count = network.actions.len();
    let (mut earliest, mut is_pending, mut pending) = (
        vec![NEVER; count],
        vec![true; count],
        VecDeque::from_iter(0..count),
    );
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let action = &network.actions[index];
        let ready = |touch: &Touch| {
            let moves = network.effect(*touch).moves().iter();
            moves
                .map(|step| reached[touch.part][step.0 as usize])
                .min()
                .unwrap_or(NEVER)
        };
        let (ready, cost) = (
            action.touches.iter().map(ready).max().unwrap_or(0),
            usize::from(action.letter.is_some()),
        );
        earliest[index] = ready.saturating_add(cost);
        for &touch in &action.touches {
            let (moves, times, mut is_sooner) = (
                network.effect(touch).moves(),
                &mut reached[touch.part],
                false,
            );
            meter.tick(8 + moves.len())?;
            for &(from, to) in moves {
                let time = times[from as usize].max(ready).saturating_add(cost);
                is_sooner |= time < times[to as usize];
                times[to as usize] = time.min(times[to as usize]);
            }
            if is_sooner {
                meter.tick(by_part[touch.part].len())?;
                let others = by_part[touch.part].iter().copied();
                pending.extend(
                    others.filter(|&other| !std::mem::replace(&mut is_pending[other], true)),
                );
            }
        }
    }
    Ok(earliest)
}
