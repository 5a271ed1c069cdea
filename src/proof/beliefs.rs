//! Where the secret runs and the covers of an observation may end, as decision diagrams.

use crate::automata::{Alphabet, Diagrams, Interrupt, Meter, Relation, Set};
use crate::model::{Action, Network, Runs, Side};

/// The ends of one side's runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Belief {
    /// Of those that have yet to do what the side asks, or are judged by their end.
    pub(crate) waiting: Set,
    /// Of those that have done it.
    pub(crate) accepted: Set,
    /// Of the waiting ones, those that have not moved since the last letter. Only where needed.
    just_seen: Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    /// Of the secret runs, and of the covers.
    pub(crate) sides: [Belief; 2],
    /// Zero where no window is open; else one more than the steps taken in it.
    pub(crate) clock: u64,
}

#[derive(Debug)]
pub(crate) struct Moves {
    runs: Runs,
    pub(crate) initial: Set,
    /// The states in the side's role.
    pub(crate) chosen: Set,
    pub(crate) silent: Relation,
    pub(crate) letters: Vec<Relation>,
}

/// The slots of its diagrams are the network's parts, in their order.
#[derive(Debug)]
pub(crate) struct Beliefs {
    pub(crate) alphabet: Alphabet,
    window: Option<u64>,
    pub(crate) diagrams: Diagrams,
    pub(crate) sides: [Moves; 2],
    /// Whether an accepted run does the same on both sides.
    is_symmetric: bool,
}

impl Beliefs {
    pub(crate) fn new(network: &Network, meter: &mut Meter) -> Result<Self, Interrupt> {
        let mut diagrams =
            Diagrams::new(network.parts.iter().map(|it| it.effects.clone()).collect());
        let sizes = network.sizes();
        let mut moves = |side: Side| -> Result<Moves, Interrupt> {
            let is_left_out = |part: usize| side == Side::Cover && network.parts[part].is_context;
            let mut steps = vec![Vec::new(); network.letters as usize + 1];
            for Action {
                letter, touches, ..
            } in &network.actions
            {
                meter.tick(64 + 32 * touches.len())?;
                let touches = touches.iter().filter(|it| !is_left_out(it.part));
                steps[letter.unwrap_or(network.letters) as usize]
                    .push(touches.map(|it| (it.part, it.effect)).collect());
            }
            let initial = network.parts.iter().enumerate();
            let initial: Vec<&[u32]> = initial
                .map(|(at, it)| {
                    if is_left_out(at) {
                        &[0]
                    } else {
                        &it.initial[..]
                    }
                })
                .collect();
            Ok(Moves {
                runs: network.shape.runs(side).unwrap_or(Runs::Ending),
                initial: diagrams.product(&initial, meter)?,
                chosen: diagrams.satisfying(network.role(side), &sizes, meter)?,
                silent: diagrams.relation(steps.pop().unwrap_or_default()),
                letters: steps
                    .into_iter()
                    .map(|steps| diagrams.relation(steps))
                    .collect(),
            })
        };
        let sides = [moves(Side::Secret)?, moves(Side::Cover)?];
        let is_symmetric =
            sides[0].runs == sides[1].runs && network.parts.iter().all(|it| !it.is_context);
        Ok(Self {
            alphabet: network.alphabet(),
            window: network.window,
            diagrams,
            sides,
            is_symmetric,
        })
    }

    pub(crate) fn start(&mut self, meter: &mut Meter) -> Result<Position, Interrupt> {
        Ok(Position {
            sides: [
                self.first(Side::Secret, meter)?,
                self.first(Side::Cover, meter)?,
            ],
            clock: 0,
        })
    }

    /// `None` where no observation that goes on so can leak.
    pub(crate) fn next(
        &mut self,
        position: Position,
        label: u32,
        meter: &mut Meter,
    ) -> Result<Option<Position>, Interrupt> {
        let clock = match self.window {
            None => 0,
            Some(_) if label == self.alphabet.symbols => 1,
            Some(_) if position.clock == 0 || label >= self.alphabet.counted => position.clock,
            Some(k) if position.clock > k => return Ok(None),
            Some(_) => position.clock + 1,
        };
        let secret = self.after(Side::Secret, position.sides[0], label, meter)?;
        if secret == Belief::default() {
            return Ok(None);
        }
        let cover = self.after(Side::Cover, position.sides[1], label, meter)?;
        let is_covered = self.is_symmetric
            && secret.waiting == Set::EMPTY
            && self
                .diagrams
                .intersection(secret.accepted, cover.accepted, meter)?
                == secret.accepted;
        Ok((!is_covered).then_some(Position {
            sides: [secret, cover],
            clock,
        }))
    }

    pub(crate) fn reveals(
        &mut self,
        position: Position,
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        Ok(!self.accepts(Side::Cover, position.sides[1], meter)?
            && self.accepts(Side::Secret, position.sides[0], meter)?)
    }

    pub(crate) fn first(&mut self, side: Side, meter: &mut Meter) -> Result<Belief, Interrupt> {
        let Moves {
            runs,
            initial,
            chosen,
            ..
        } = self.sides[side as usize];
        match runs {
            Runs::Starting | Runs::Avoiding => {
                let accepted = self.diagrams.intersection(initial, chosen, meter)?;
                self.closed(side, Set::EMPTY, accepted, meter)
            }
            Runs::Ending | Runs::Visiting | Runs::MarkedAt | Runs::AvoidingFromMark => {
                self.closed(side, initial, Set::EMPTY, meter)
            }
        }
    }

    /// The label after the last letter is the mark.
    pub(crate) fn after(
        &mut self,
        side: Side,
        belief: Belief,
        label: u32,
        meter: &mut Meter,
    ) -> Result<Belief, Interrupt> {
        let moves = &self.sides[side as usize];
        let Some(&letter) = moves.letters.get(label as usize) else {
            let at_mark = if moves.runs == Runs::AvoidingFromMark {
                belief.just_seen
            } else {
                belief.waiting
            };
            let accepted = self.diagrams.intersection(at_mark, moves.chosen, meter)?;
            return self.closed(side, Set::EMPTY, accepted, meter);
        };
        let waiting = self.diagrams.image(belief.waiting, letter, meter)?;
        let accepted = self.diagrams.image(belief.accepted, letter, meter)?;
        self.closed(side, waiting, accepted, meter)
    }

    pub(crate) fn accepts(
        &mut self,
        side: Side,
        belief: Belief,
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let ends = match self.sides[side as usize] {
            Moves {
                runs: Runs::Ending,
                chosen,
                ..
            } => self.diagrams.intersection(belief.waiting, chosen, meter)?,
            _ => belief.accepted,
        };
        Ok(ends != Set::EMPTY)
    }

    /// Adds the silent moves.
    fn closed(
        &mut self,
        side: Side,
        entry: Set,
        mut accepted: Set,
        meter: &mut Meter,
    ) -> Result<Belief, Interrupt> {
        let (
            Moves {
                runs,
                chosen,
                silent,
                ..
            },
            diagrams,
        ) = (&self.sides[side as usize], &mut self.diagrams);
        let waiting = diagrams.closure(entry, *silent, Set::ALL, meter)?;
        let mut within = Set::ALL;
        match runs {
            Runs::Visiting => {
                let visiting = diagrams.intersection(waiting, *chosen, meter)?;
                accepted = diagrams.union(accepted, visiting, meter)?;
            }
            Runs::Avoiding | Runs::AvoidingFromMark => {
                within = *chosen;
                accepted = diagrams.intersection(accepted, within, meter)?;
            }
            Runs::Ending | Runs::Starting | Runs::MarkedAt => {}
        }
        Ok(Belief {
            waiting,
            accepted: diagrams.closure(accepted, *silent, within, meter)?,
            just_seen: if *runs == Runs::AvoidingFromMark {
                entry
            } else {
                Set::EMPTY
            },
        })
    }
}
