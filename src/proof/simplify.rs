//! Leaves out the parts that never block, and merges the states that behave alike.

use super::format::{Fault, Simplification, require};
use crate::automata::{Effect, Interrupt, Meter};
use crate::model::Network;

pub(crate) struct Simplifier {
    pub(crate) network: Network,
    pub(crate) by_part: Vec<Vec<usize>>,
    /// The secret speaks of it, or it is left out already.
    pub(crate) is_fixed: Vec<bool>,
    is_idle: Vec<bool>,
}

impl Simplifier {
    pub(crate) fn new(network: Network) -> Self {
        let is_idle = vec![false; network.parts.len()];
        let mut is_fixed = is_idle.clone();
        network
            .role_parts()
            .into_iter()
            .for_each(|part| is_fixed[part] = true);
        Self {
            by_part: network.actions_by_part(),
            network,
            is_fixed,
            is_idle,
        }
    }

    /// A step that fails changes nothing.
    pub(crate) fn apply(&mut self, step: &Simplification, meter: &mut Meter) -> Result<(), Fault> {
        let (&Simplification::Idle(part) | &Simplification::Merge { part, .. }) = step;
        require!(
            self.is_fixed.get(part) == Some(&false),
            "simplification: part {part} may not be changed"
        );
        match step {
            Simplification::Idle(_) => {
                require!(
                    self.never_blocks(part, meter)?,
                    "simplification: part {part} can block an action"
                );
                for &action in &self.by_part[part] {
                    self.network.actions[action]
                        .touches
                        .retain(|touch| touch.part != part);
                }
                (self.is_idle[part], self.is_fixed[part]) = (true, true);
            }
            Simplification::Merge { classes, .. } => {
                require!(
                    self.behave_alike(part, classes, meter)?,
                    "simplification: the merged states of part {part} differ"
                );
                self.network
                    .renumber(part, &classes.iter().copied().map(Some).collect::<Vec<_>>());
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Network {
        self.network.tidy();
        let kept: Vec<usize> = (0..self.is_idle.len())
            .filter(|&part| !self.is_idle[part])
            .collect();
        let actions = std::mem::take(&mut self.network.actions);
        self.network.restricted(&kept, actions.into_iter())
    }

    /// From every state it can take every action, after hidden ones that concern no other part.
    fn never_blocks(&self, index: usize, meter: &mut Meter) -> Result<bool, Interrupt> {
        let part = &self.network.parts[index];
        let (mut private, mut others) = (Vec::new(), Vec::new());
        for action in self.by_part[index]
            .iter()
            .map(|&action| &self.network.actions[action])
        {
            meter.tick(4)?;
            let at = action.touches.partition_point(|touch| touch.part < index);
            let is_private = action.letter.is_none() && action.touches.len() == 1;
            if is_private {
                &mut private
            } else {
                &mut others
            }
            .push(action.touches[at].effect);
        }
        others.sort_unstable();
        others.dedup();
        let private = private
            .iter()
            .flat_map(|&effect| part.effects[effect].moves());
        let backward: Effect = private.map(|&(from, to)| (to, from)).collect();
        for effect in others {
            let moves = part.effects[effect].moves();
            meter.tick(16 + 4 * (moves.len() + backward.moves().len()))?;
            if !part
                .reached(moves.iter().map(|step| step.0), &backward)
                .is_full()
            {
                return Ok(false);
            }
        }
        Ok(!part.initial.is_empty())
    }

    /// Whatever one state of a class can do, each can, and into the same class.
    fn behave_alike(
        &self,
        part: usize,
        classes: &[u32],
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let part = &self.network.parts[part];
        if classes.len() != part.states.len()
            || classes.iter().any(|&class| class as usize >= classes.len())
        {
            return Ok(false);
        }
        let mut sizes = vec![0; classes.len()];
        classes.iter().for_each(|&class| sizes[class as usize] += 1);
        for effect in &part.effects {
            meter.tick(16 + 8 * effect.moves().len())?;
            let class = |state: u32| classes[state as usize];
            let mut moves: Vec<_> = effect
                .moves()
                .iter()
                .map(|&(from, to)| ((class(from), class(to)), from))
                .collect();
            moves.sort_unstable();
            moves.dedup();
            if moves
                .chunk_by(|a, b| a.0 == b.0)
                .any(|alike| alike.len() != sizes[alike[0].0.0 as usize])
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
