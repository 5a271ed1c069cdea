//! What kept a check from its verdict, and what might help.

use super::words::counted;
use crate::model::{Check, Obstacle, SecretKind};

/// What was too large, as a sentence with no capital and no full stop.
pub(super) fn cause(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::Estimates { states } => format!(
            "there are too many estimates, each a set of up to {}",
            counted(states, "state")
        ),
        Obstacle::Unsplit { states } => {
            format!("there are too many states to list: over {states}")
        }
        Obstacle::Entangled {
            parts,
            neighbourhood: 0,
        } => {
            format!("{parts} automata and variables depend on each other")
        }
        Obstacle::Entangled {
            parts,
            neighbourhood,
        } => format!(
            "{parts} automata and variables depend on each other, and the {neighbourhood} nearest \
             to the secret did not settle it"
        ),
        Obstacle::Proof => "the search found no leak, but its proof was not checked in full".into(),
    }
}

/// What to try beside a higher limit, to follow "or".
pub(super) fn advice(check: &Check, obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::Proof => "leave out `--certify` and `--proof`, and trust the search",
        Obstacle::Estimates { .. } if check.is_delayed() => {
            "try `check cso` or a small `kso K` first: a leak of theirs is one of this check"
        }
        Obstacle::Estimates { .. } => {
            "try a smaller system, or one with fewer initial states and unseen events"
        }
        Obstacle::Unsplit { .. } if check.notion.secret_kind() != SecretKind::States => {
            "state the secret on states: `ifo` and `lbo` list a product, and the other notions need not"
        }
        Obstacle::Unsplit { .. } => {
            "try a smaller system, narrower variables, or guards that read fewer of them"
        }
        Obstacle::Entangled { .. } => {
            "try a smaller system, or let the intruder see events that automata share, with \
             `-e 'observable …'`"
        }
    }
}
