//! A witness as a path through each of the three graphs.

use crate::automata::{Estimate, EventId, Interrupt, Meter, Observer, StateId, SymbolId};
use crate::model::Witness;

/// `labels[i]` leads from `keys[i]` to `keys[i + 1]`.
pub(crate) struct Trail<Key, Label> {
    pub(crate) keys: Vec<Key>,
    /// Each with the number of its step.
    pub(crate) labels: Vec<(usize, Label)>,
    /// The index of the key that is given away.
    pub(crate) revealed: usize,
}

impl<Key: Clone, Label> Trail<Key, Label> {
    /// The keys, nearest to the revealed one first.
    pub(super) fn focus(&self, most: usize) -> Vec<Key> {
        let mut order: Vec<usize> = (0..self.keys.len()).collect();
        order.sort_by_key(|index| index.abs_diff(self.revealed));
        let nearest = order.into_iter().take(most);
        nearest.map(|index| self.keys[index].clone()).collect()
    }
}

fn numbered<Label: Copy>(labels: &[Label]) -> Vec<(usize, Label)> {
    (1..).zip(labels.iter().copied()).collect()
}

pub(super) fn in_system(
    observer: &mut Observer,
    witness: &Witness,
) -> Result<Trail<StateId, EventId>, Interrupt> {
    let states = witness
        .run
        .states()
        .map(|tuple| observer.product.state(tuple));
    Ok(Trail {
        keys: states.collect::<Result<_, _>>()?,
        labels: numbered(&witness.run.events),
        revealed: witness.secret_step,
    })
}

/// Between two symbols the run passes several states; one stands for them, the secret one if it can.
pub(super) fn in_projection(
    observer: &mut Observer,
    witness: &Witness,
) -> Result<Trail<StateId, SymbolId>, Interrupt> {
    let run = in_system(observer, witness)?;
    let (mut keys, mut revealed) = (vec![run.keys[0]], 0);
    for &(step, event) in &run.labels {
        if observer.view.symbol(event).is_some() {
            keys.push(run.keys[step]);
        }
        if step == run.revealed {
            revealed = keys.len() - 1;
            keys[revealed] = run.keys[step];
        }
    }
    let labels = numbered(&witness.observation);
    Ok(Trail {
        keys,
        labels,
        revealed,
    })
}

pub(super) fn in_observer(
    observer: &mut Observer,
    witness: &Witness,
    meter: &mut Meter,
) -> Result<Trail<Estimate, SymbolId>, Interrupt> {
    let mut keys = vec![observer.start(meter)?];
    for (at, &symbol) in witness.observation.iter().enumerate() {
        keys.push(observer.after(&keys[at], symbol, meter)?);
    }
    let before = witness.run.events[..witness.secret_step].iter();
    Ok(Trail {
        keys,
        labels: numbered(&witness.observation),
        revealed: before
            .filter_map(|&event| observer.view.symbol(event))
            .count(),
    })
}
