//! What a check answers.

use std::collections::BTreeMap;

use desc_lang::{Drawing, Explanation, Limits, Verdict};
use pyo3::prelude::*;

use crate::errors::limit_name;
use crate::notebook;
use crate::records::{self, Record, Records};
use crate::work::run;

/// The result of one check. Printing it gives the report of `desc check`.
#[pyclass(module = "desc_lang", frozen)]
pub struct Outcome {
    pub outcome: desc_lang::Outcome,
    pub model: desc_lang::Model,
    pub index: usize,
}

#[pymethods]
impl Outcome {
    /// The check as it is written, without `check` and `expect`.
    #[getter]
    fn check(&self) -> &str {
        &self.outcome.check
    }

    /// "opaque", "leak", or "unknown" where a limit ended the check.
    #[getter]
    fn verdict(&self) -> &'static str {
        match self.outcome.verdict {
            Verdict::Opaque => "opaque",
            Verdict::Leak(_) => "leak",
            Verdict::Unknown { .. } => "unknown",
        }
    }

    /// For a leak, the observation that reveals the secret, and a run that shows it.
    #[getter]
    fn witness<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        match &self.outcome.verdict {
            Verdict::Leak(witness) => records::witness(py, witness).map(Some),
            _ => Ok(None),
        }
    }

    /// For "unknown", the limit that was reached: "time" or "memory".
    #[getter]
    fn limit(&self) -> Option<&'static str> {
        match self.outcome.verdict {
            Verdict::Unknown { limit, .. } => Some(limit_name(limit)),
            _ => None,
        }
    }

    /// For "unknown": no shorter observation leaks.
    #[getter]
    fn safe_below(&self) -> Option<usize> {
        match self.outcome.verdict {
            Verdict::Unknown { safe_below, .. } => Some(safe_below),
            _ => None,
        }
    }

    /// Whether the verdict is the one that the check expects. "unknown" never is.
    #[getter]
    fn is_expected(&self) -> bool {
        self.outcome.is_expected
    }

    /// Whether it is opaque by a proof that has been checked.
    #[getter]
    fn is_certified(&self) -> bool {
        self.outcome.is_certified
    }

    /// For a check in a loop, the value of each loop name.
    #[getter]
    fn loop_values(&self) -> BTreeMap<String, i64> {
        self.outcome.loop_values.iter().cloned().collect()
    }

    /// What the verdict casts doubt on, such as a secret that no run reaches.
    #[getter]
    fn warnings<'py>(&self, py: Python<'py>) -> Records<'py> {
        records::diagnostics(py, &self.outcome.warnings)
    }

    /// For an `inso` or `kso max` that holds, an observation that leaks under `strong inso`.
    #[getter]
    fn note(&self) -> Option<&str> {
        self.outcome.note.as_deref()
    }

    /// The outcome in words, with the table of estimates. It is quick on any model.
    fn explain<'py>(&self, py: Python<'py>) -> Record<'py> {
        records::explanation(py, &self.explanation(py)?)
    }

    fn __str__(&self, py: Python) -> PyResult<String> {
        Ok(self.explanation(py)?.text)
    }

    fn __repr__(&self) -> String {
        format!("<Outcome of `check {}`: {}>", self.check(), self.verdict())
    }

    fn _repr_html_<'py>(&self, py: Python<'py>) -> Record<'py> {
        let drawing = match self.outcome.verdict {
            Verdict::Leak(_) => Drawing::default().leak(),
            _ => Drawing::default(),
        };
        let picture = notebook::picture(py, &self.model, drawing.check(self.index))?;
        let parts = (self.explain(py)?, self.note(), self.warnings(py)?, picture);
        notebook::html(py)?.call_method1("of_outcome", parts)
    }
}

impl Outcome {
    fn explanation(&self, py: Python) -> PyResult<Explanation> {
        run(py, Limits::default(), |limits| {
            Ok(self.outcome.explain(limits))
        })
    }
}

/// The proofs of those outcomes that are certified, as `desc check --proof` writes them.
#[pyfunction]
pub fn proof_file(outcomes: Vec<PyRef<Outcome>>) -> String {
    desc_lang::proof_file(&Vec::from_iter(
        outcomes.iter().map(|it| it.outcome.clone()),
    ))
}
