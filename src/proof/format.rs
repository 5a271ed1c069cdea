//! What a proof says, and its file.

use std::io::{BufReader, Read};

use serde::{Deserialize, Serialize};

use crate::automata::{Budget, Interrupt, Invariant};
use crate::model::{Goal, Shape};

/// The proofs of one model's checks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProofFile {
    format: String,
    version: u32,
    /// Each with the index of its check.
    pub(crate) proofs: Vec<(usize, Proof)>,
}

const FORMAT: &str = "desc-proof";
const VERSION: u32 = 1;

impl ProofFile {
    pub(crate) fn new(proofs: Vec<(usize, Proof)>) -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            proofs,
        }
    }

    /// A refusal is a clause that can follow "cannot read `x`: ".
    pub(crate) fn read(bytes: &[u8], budget: &Budget) -> Result<Result<Self, String>, Interrupt> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<String>,
            version: Option<u32>,
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let text = || BufReader::new(Polled(bytes, budget));
        let file = serde_json::from_reader::<_, Self>(text());
        let header = match &file {
            Ok(file) => Ok((Some(file.format.clone()), Some(file.version))),
            Err(_) => serde_json::from_reader(text()).map(|it: Header| (it.format, it.version)),
        };
        budget.poll()?;
        let damaged = |error: serde_json::Error| match error.is_eof() {
            true => "the proof is cut off".to_owned(),
            false => format!(
                "it is no proof, or is damaged at line {}, column {}",
                error.line(),
                error.column()
            ),
        };
        Ok(header.map_err(damaged).and_then(|(format, version)| {
            match (format.as_deref(), version) {
                (Some(FORMAT), Some(VERSION)) => file.map_err(damaged),
                (Some(FORMAT), Some(other)) => Err(format!(
                    "it is a proof of version {other}, and this desc reads version {VERSION}"
                )),
                _ => Err("it is JSON, but no proof that `desc check --proof` wrote".to_owned()),
            }
        }))
    }
}

/// Bytes that end in an error when the budget does.
struct Polled<'p>(&'p [u8], &'p Budget);

impl Read for Polled<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1.poll().map_err(std::io::Error::other)?;
        self.0.read(buffer)
    }
}

/// That one check is opaque.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Proof {
    /// With `window`, what is proved. It must imply the check.
    pub(crate) runs: Shape,
    pub(crate) window: Option<u64>,
    /// With these, even none, the argument is about the model's network, simplified in this order.
    pub(crate) network: Option<Vec<Simplification>>,
    pub(crate) argument: Argument,
}

impl Proof {
    pub(crate) fn new(
        goal: Goal,
        network: Option<Vec<Simplification>>,
        argument: Argument,
    ) -> Self {
        Self {
            runs: goal.shape,
            window: goal.window,
            network,
            argument,
        }
    }
}

/// A change to a part of which the secret does not speak. It keeps every verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Simplification {
    /// The part never blocks anything, and is left out.
    Idle(usize),
    /// Its states of one class behave alike, and are merged.
    Merge { part: usize, classes: Vec<u32> },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Argument {
    Inclusion(Certificate),
    Neighbourhoods(Vec<Neighbourhood>),
    Lockstep(Lockstep),
}

/// That each observation of a secret run is one of a cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Certificate {
    /// `None` until [`super::complete`] fills it in.
    Invariant(Option<Box<Invariant>>),
    Diagram(Diagram),
}

/// Observations that between them lead to all that the intruder can ever believe.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Diagram {
    /// All parts, as the slots of a decision diagram.
    pub(crate) order: Vec<usize>,
    /// Observation 0 is empty, and each other one is an earlier one and a label.
    pub(crate) observations: Vec<(usize, u32)>,
}

/// Some parts that cover some terms of the secret on their own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Neighbourhood {
    /// Both sorted.
    pub(crate) terms: Vec<usize>,
    pub(crate) parts: Vec<usize>,
    /// Whether the other parts bind the secret runs. If not, they are taken to allow anything.
    pub(crate) in_context: bool,
    /// Initial states that no cover needs.
    pub(crate) dropped: Vec<Starts>,
    pub(crate) inclusion: Certificate,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Starts {
    /// Its place in the neighbourhood's own network.
    pub(crate) part: usize,
    /// Sorted.
    pub(crate) states: Vec<u32>,
}

/// A twin for every run, step by step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lockstep {
    /// For each action, the one that the twin takes, if any.
    pub(crate) twins: Vec<Option<usize>>,
    /// For each part, where a run and its twin may be.
    pub(crate) states: Vec<Vec<(u32, u32)>>,
}

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    /// The step that fails, and how.
    #[error("{0}")]
    Step(String),
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
}

/// Fails the step unless a condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::proof::format::Fault::Step(format!($($message)+)));
        }
    }};
}
pub(super) use require;

/// Whether the numbers rise, and stay below `bound`.
pub(super) fn is_sorted_below<T: PartialOrd>(numbers: &[T], bound: T) -> bool {
    numbers.is_sorted_by(|a, b| a < b) && numbers.last().is_none_or(|last| *last < bound)
}
