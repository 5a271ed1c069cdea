//! Exact estimates of a few automata and variables, in a product that is too large to list.

use crate::automata::{Interrupt, Meter, SymbolId};
use crate::engine::{Projected, Projection};
use crate::model::{Goal, Model};
use crate::report::{Candidate, Column, Moment, Timeline};

/// `None` unless the secret speaks of all `slots`, and some run shows the observation.
pub(super) fn timeline(
    (model, goal): (&Model, Goal),
    observation: &[SymbolId],
    (moments, column): (Vec<usize>, Option<Column>),
    slots: &[usize],
    meter: &mut Meter,
) -> Result<Option<Timeline>, Interrupt> {
    let tabulate = |projection: &mut Projection, meter: &mut Meter| {
        let mut moment = |at: usize| {
            let beside = match column {
                Some(Column::Hindsight) => Some(projection.hindsight(at, meter)?),
                Some(Column::Starts) => Some(projection.starts(at, meter)?),
                Some(Column::Avoiding(first)) if first <= at => {
                    Some(projection.avoiding(first, at, meter)?)
                }
                Some(Column::Avoiding(_)) | None => None,
            };
            let (current, beside) = (
                candidates(projection.current(at, meter)?),
                beside.map(candidates),
            );
            Ok(Moment {
                at,
                current,
                beside,
            })
        };
        Ok(Timeline {
            moments: moments
                .into_iter()
                .map(&mut moment)
                .collect::<Result<_, Interrupt>>()?,
            initial: candidates(projection.starts(observation.len(), meter)?),
            slots: slots.to_vec(),
            part: None,
            instead: None,
            column,
        })
    };
    let found = Projection::read((model, goal), observation, slots, meter, tabulate)?;
    Ok(found.filter(|timeline| !timeline.end().current.is_empty()))
}

fn candidates(mut projected: Projected) -> Vec<Candidate> {
    projected.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Vec::from_iter(projected.into_iter().map(|(values, role)| Candidate {
        values: values.into(),
        role,
    }))
}
