//! The game between the system, which shows a symbol, and the device, which inserts before it.
//!
//! A position counts as won until it is shown to be lost. Each symbol keeps its shortest answer
//! that is not lost, so only the positions that these answers reach are ever built.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Interrupt, SymbolId};
use crate::remedy::knowledge::{Knowledge, Node};
use crate::remedy::{Machine, Reaction};

/// How the system beats one device: that which takes, each time, the answer that was lost last.
#[derive(Clone, Debug, Default)]
pub(crate) struct Defeat {
    /// What the system shows. Its last symbol cannot be covered; empty where the start leaks.
    pub(crate) real: Vec<SymbolId>,
    /// What the device has shown before that symbol.
    pub(crate) shown: Vec<SymbolId>,
}

/// The safe nodes that insertions reach from one node, nearest first, as far as they were needed.
struct Detours {
    /// Each with the index of the one before, the symbol from there, and its length.
    steps: Vec<(Node, usize, SymbolId, usize)>,
    found: FxHashSet<Node>,
    expanded: usize,
}

struct Answer {
    sees: SymbolId,
    /// The real estimate after it.
    real: u32,
    /// An index into the detours.
    detour: usize,
    /// The position after it. Once all are lost, the one that was lost last, with its detour.
    target: Option<(usize, usize)>,
}

struct Position {
    real: u32,
    shown: Node,
    answers: Vec<Answer>,
    /// The positions and answers that lead here.
    users: Vec<(usize, usize)>,
    /// When it was lost, and on which answer.
    loss: Option<(usize, usize)>,
}

pub(super) struct Game<'g, 'm> {
    known: &'g mut Knowledge<'m>,
    is_insertable: &'g [bool],
    most: usize,
    /// Where the device ignores the real estimate: the symbols that may come at any time.
    any_of: Option<Rc<[(SymbolId, u32)]>>,
    positions: Vec<Position>,
    numbers: FxHashMap<(u32, Node), usize>,
    detours: FxHashMap<Node, Detours>,
    /// Answers whose target is lost, or not yet chosen.
    pending: Vec<(usize, usize)>,
    expanded: usize,
    losses: usize,
}

impl<'g, 'm> Game<'g, 'm> {
    /// With `any_of`, the device remembers only what it has shown. That is harder to win, and has
    /// far fewer positions. The start must be safe.
    pub(super) fn new(
        known: &'g mut Knowledge<'m>,
        is_insertable: &'g [bool],
        most: usize,
        any_of: Option<&[SymbolId]>,
    ) -> Self {
        let real = any_of.map_or(known.estimate(Knowledge::START), |_| 0);
        let mut game = Self {
            known,
            is_insertable,
            most,
            any_of: any_of.map(|symbols| symbols.iter().map(|&symbol| (symbol, 0)).collect()),
            positions: Vec::new(),
            numbers: FxHashMap::default(),
            detours: FxHashMap::default(),
            pending: Vec::new(),
            expanded: 0,
            losses: 0,
        };
        game.position(real, Knowledge::START);
        game
    }

    fn position(&mut self, real: u32, shown: Node) -> usize {
        *self.numbers.entry((real, shown)).or_insert_with(|| {
            let (answers, users) = (Vec::new(), Vec::new());
            self.positions.push(Position {
                real,
                shown,
                answers,
                users,
                loss: None,
            });
            self.positions.len() - 1
        })
    }

    /// `None` where that takes more than so many positions.
    pub(super) fn solve(
        mut self,
        most_positions: usize,
    ) -> Result<Option<Result<Machine, Defeat>>, Interrupt> {
        while self.positions[0].loss.is_none() {
            if self.positions.len() > most_positions {
                return Ok(None);
            } else if let Some((position, answer)) = self.pending.pop() {
                self.choose(position, answer)?;
            } else if self.expanded < self.positions.len() {
                self.expand()?;
            } else {
                return Ok(Some(Ok(self.machine())));
            }
        }
        Ok(Some(Err(self.defeat())))
    }

    fn expand(&mut self) -> Result<(), Interrupt> {
        let position = &mut self.positions[self.expanded];
        let moves = match &self.any_of {
            Some(moves) => Rc::clone(moves),
            None => self.known.estimate_moves(position.real)?,
        };
        let answer = |&(sees, real): &(SymbolId, u32)| Answer {
            sees,
            real,
            detour: 0,
            target: None,
        };
        position.answers = moves.iter().map(answer).collect();
        self.pending
            .extend((0..moves.len()).map(|answer| (self.expanded, answer)));
        self.expanded += 1;
        Ok(())
    }

    /// Moves an answer on to the next detour that is not known to lose.
    fn choose(&mut self, at: usize, index: usize) -> Result<(), Interrupt> {
        let Position {
            shown, loss: None, ..
        } = self.positions[at]
        else {
            return Ok(());
        };
        let Answer {
            sees,
            real,
            mut detour,
            target: mut best,
        } = self.positions[at].answers[index];
        while let Some(node) = self.detour(shown, detour)? {
            self.known.meter.tick(32)?;
            let moves = self.known.moves(node)?;
            let after = moves
                .iter()
                .find(|step| step.0 == sees && self.known.leak(step.1).is_none());
            if let Some(&(_, after)) = after {
                let target = self.position(real, after);
                let lost_at = |position: usize| {
                    self.positions[position]
                        .loss
                        .map_or(usize::MAX, |loss| loss.0)
                };
                if best.is_none_or(|best| lost_at(best.0) < lost_at(target)) {
                    best = Some((target, detour));
                }
                if self.positions[target].loss.is_none() {
                    self.positions[target].users.push((at, index));
                    break;
                }
            }
            detour += 1;
        }
        let is_lost = best.is_none_or(|best| self.positions[best.0].loss.is_some());
        let position = &mut self.positions[at];
        position.answers[index] = Answer {
            sees,
            real,
            detour,
            target: best,
        };
        if is_lost {
            self.losses += 1;
            position.loss = Some((self.losses, index));
            self.pending.append(&mut position.users);
        }
        Ok(())
    }

    /// Where the `index`-th detour from a node ends.
    fn detour(&mut self, from: Node, index: usize) -> Result<Option<Node>, Interrupt> {
        if index == 0 {
            return Ok(Some(from));
        }
        let detours = self.detours.entry(from).or_insert_with(|| Detours {
            steps: vec![(from, 0, SymbolId(0), 0)],
            found: FxHashSet::from_iter([from]),
            expanded: 0,
        });
        while detours.steps.len() <= index
            && let Some(&(node, _, _, length)) = detours.steps.get(detours.expanded)
            && length < self.most
        {
            for &(symbol, target) in self.known.moves(node)?.iter() {
                if self.is_insertable[symbol.index()]
                    && self.known.leak(target).is_none()
                    && detours.found.insert(target)
                {
                    detours
                        .steps
                        .push((target, detours.expanded, symbol, length + 1));
                }
            }
            detours.expanded += 1;
        }
        Ok(detours.steps.get(index).map(|step| step.0))
    }

    fn inserted(&self, from: Node, mut detour: usize) -> Vec<SymbolId> {
        let mut symbols = Vec::new();
        while detour > 0 {
            let (_, before, symbol, _) = self.detours[&from].steps[detour];
            symbols.push(symbol);
            detour = before;
        }
        symbols.reverse();
        symbols
    }

    fn machine(&self) -> Machine {
        Machine::reached(0, |position| {
            let Position { shown, answers, .. } = &self.positions[position];
            let reaction = |answer: &Answer| Reaction {
                sees: answer.sees,
                inserts: self.inserted(*shown, answer.detour),
                to: answer.target.map(|target| target.0),
            };
            answers.iter().map(reaction).collect()
        })
    }

    fn defeat(&self) -> Defeat {
        let (mut defeat, mut position) = (Defeat::default(), &self.positions[0]);
        while let Some((_, index)) = position.loss {
            let answer = &position.answers[index];
            defeat.real.push(answer.sees);
            let Some((target, detour)) = answer.target else {
                break;
            };
            defeat.shown.extend(self.inserted(position.shown, detour));
            defeat.shown.push(answer.sees);
            position = &self.positions[target];
        }
        defeat
    }
}
