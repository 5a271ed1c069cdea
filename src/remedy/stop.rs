//! Why the search for a remedy cannot go on.

use crate::automata::Interrupt;
use crate::model::{CheckError, Limit};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Limit(Limit),
    Error(CheckError),
}

impl From<Interrupt> for Stop {
    fn from(interrupt: Interrupt) -> Self {
        Limit::of(interrupt).map_or_else(Self::Error, Self::Limit)
    }
}

impl From<CheckError> for Stop {
    fn from(error: CheckError) -> Self {
        Self::Error(error)
    }
}
