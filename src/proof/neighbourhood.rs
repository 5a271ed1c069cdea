//! A few parts on their own, with all that they do to the others shown to the intruder. A cover
//! then does the same to the others in the same order, so those can run as before.

use std::collections::{BTreeMap, BTreeSet};

use super::format::{Fault, Starts, require};
use crate::automata::{Interrupt, Meter, Predicate, StateId};
use crate::model::{Action, Network, Runs, Shape, Touch};

pub(crate) struct Exposure<'n> {
    whole: &'n Network,
    /// Sorted.
    parts: &'n [usize],
    /// The actions that touch the parts, each with the letter that it shows now.
    pub(crate) shown: BTreeMap<usize, Option<u32>>,
    letters: u32,
    counted: u32,
}

impl<'n> Exposure<'n> {
    /// `by_part` is [`Network::actions_by_part`].
    pub(crate) fn new(
        whole: &'n Network,
        parts: &'n [usize],
        by_part: &[Vec<usize>],
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let mut shown: BTreeMap<usize, Option<u32>> = parts
            .iter()
            .flat_map(|&part| &by_part[part])
            .map(|&action| (action, None))
            .collect();
        // Actions may stand in for each other if neither the intruder nor the others can tell.
        let mut classes =
            BTreeMap::<(Option<u32>, Vec<Touch>), (BTreeSet<Vec<Touch>>, Vec<usize>)>::new();
        for &index in shown.keys() {
            let action = &whole.actions[index];
            meter.tick(64 + 8 * action.touches.len())?;
            let (inside, outside): (Vec<Touch>, Vec<Touch>) = action
                .touches
                .iter()
                .partition(|it| parts.binary_search(&it.part).is_ok());
            if action.letter.is_some() || !outside.is_empty() {
                let (effects, members) = classes.entry((action.letter, outside)).or_default();
                effects.insert(inside);
                members.push(index);
            }
        }
        // Classes that offer the parts the same choices need only one letter. Seen ones come first.
        let mut letters = BTreeMap::<(bool, BTreeSet<Vec<Touch>>), Vec<usize>>::new();
        for ((letter, _), (effects, members)) in classes {
            letters
                .entry((letter.is_none(), effects))
                .or_default()
                .extend(members);
        }
        for (letter, members) in (0..).zip(letters.values()) {
            shown.extend(members.iter().map(|&action| (action, Some(letter))));
        }
        let counted = letters.keys().filter(|(is_hidden, _)| !is_hidden).count() as u32;
        Ok(Self {
            whole,
            parts,
            shown,
            letters: letters.len() as u32,
            counted,
        })
    }

    /// The question whose answer "opaque" settles these terms of the secret.
    pub(crate) fn network(&self, terms: &[usize], in_context: bool) -> Network {
        let whole = self.whole;
        let relabelled = |index: usize| Action {
            letter: self.shown.get(&index).copied().flatten(),
            ..whole.actions[index].clone()
        };
        let is_inside = |part: usize| self.parts.binary_search(&part).is_ok();
        let (kept, actions): (Vec<usize>, Vec<usize>) = match in_context {
            true => (
                (0..whole.parts.len()).collect(),
                (0..whole.actions.len()).collect(),
            ),
            false => (self.parts.to_vec(), self.shown.keys().copied().collect()),
        };
        let mut local = whole.with_parts(&kept, actions.into_iter().map(relabelled));
        for (part, &index) in local.parts.iter_mut().zip(&kept) {
            part.is_context = !is_inside(index);
        }
        // What is said of the others counts as secret, so a cover is one whatever their states.
        let place = |part: usize| kept.binary_search(&part).ok().filter(|_| is_inside(part));
        let all_terms = whole.secret_terms();
        local.secret = Predicate::join(
            false,
            terms.iter().map(|&term| all_terms[term].widened(&place)),
        );
        local.nonsecret = match whole.has_neutral_states {
            true => whole.nonsecret.clone().negated().widened(&place).negated(),
            false => local.secret.clone().negated(),
        };
        // A cover for `strong cso` or `strong iso` avoids every term, not just the one that holds.
        if terms.len() < all_terms.len() && matches!(whole.shape, Shape::States(_, Runs::Avoiding))
        {
            local.shape = Shape::NEVER;
        }
        Network {
            letters: self.letters,
            counted: self.counted,
            ..local
        }
    }
}

/// The initial states of a part from which it reaches no state that the secret allows.
pub(crate) fn needless_starts(network: &Network, index: usize) -> Vec<u32> {
    let (part, secret) = (
        &network.parts[index],
        network.secret.widened(&|part| (part == index).then_some(0)),
    );
    let moves = part
        .effects
        .iter()
        .flat_map(|it| it.moves())
        .filter(|it| it.0 != it.1);
    let goals = (0..part.states.len() as u32).filter(|&state| secret.holds(&[StateId(state)]));
    let leads_there = part.reached(goals, &moves.map(|&(from, to)| (to, from)).collect());
    Vec::from_iter(
        part.initial
            .iter()
            .copied()
            .filter(|&state| !leads_there[state as usize]),
    )
}

/// Every secret run stays, and only covers go. So what is opaque afterwards was so before.
pub(crate) fn drop_starts(network: &mut Network, dropped: &[Starts]) -> Result<(), Fault> {
    require!(
        dropped.is_sorted_by(|a, b| a.part < b.part)
            && dropped.iter().all(|it| it.part < network.parts.len()),
        "starts: it names what the model does not have"
    );
    for Starts { part, states } in dropped {
        let needless = BTreeSet::from_iter(needless_starts(network, *part));
        require!(
            states.iter().all(|state| needless.contains(state)),
            "starts: part {part} may need one that is dropped"
        );
        network.parts[*part]
            .initial
            .retain(|state| states.binary_search(state).is_err());
    }
    Ok(())
}
