//! Why a transformation fails, or breaks a promise.

use crate::automata::Interrupt;

/// The most states and transitions, together, that a step may build.
pub(super) const SIZE_LIMIT: usize = 5_000_000;

/// Why a result breaks a promise: as many observable events, determinism, or polynomial size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Exception {
    #[error(
        "the result has a second observable event, as `iso` with only one is an easier problem \
         than the other notions"
    )]
    SecondEventForIso,
    #[error("the result is not deterministic, as a mask merges two events of one state")]
    MaskMergesEvents,
    #[error(
        "with no `nonsecret language`, the secret one is complemented, which can take \
         exponentially many states"
    )]
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TransformError {
    #[error("a strong check cannot be transformed: the steps hold for the six weak notions only")]
    Strong,
    #[error("the result would have over {} million states and transitions", SIZE_LIMIT / 1_000_000)]
    TooLarge,
    #[error(
        "K = {0} is too large: counting to it takes over {limit} million states and transitions \
         (`inso` looks back without a bound, and needs no counter)",
        limit = SIZE_LIMIT / 1_000_000
    )]
    HugeK(u64),
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
}

impl TransformError {
    /// For work that only the budget limits.
    pub(crate) fn into_interrupt(self) -> Interrupt {
        match self {
            Self::Interrupted(interrupt) => interrupt,
            Self::Strong | Self::TooLarge | Self::HugeK(_) => Interrupt::Memory,
        }
    }
}

pub(crate) type Built<T> = Result<T, TransformError>;
