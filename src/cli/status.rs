//! How a command ends.

use crate::model::CheckError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Success = 0,
    Unexpected = 1,
    Error = 2,
    Limit = 3,
}

/// A fault in the call, as a sentence for standard error.
#[derive(Debug)]
pub(super) struct Failure(pub(super) String);

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Self {
        Self(error.to_string())
    }
}

pub(super) type Outcome = Result<Status, Failure>;
