//! Errors and warnings, as the classes of `_errors.py`.

use desc_lang::{Error, Fault, Limit};
use pyo3::prelude::*;

use crate::records;

mod class {
    pyo3::import_exception!(desc_lang._errors, Error);
    pyo3::import_exception!(desc_lang._errors, LimitError);
    pyo3::import_exception!(desc_lang._errors, ModelError);
    pyo3::import_exception!(desc_lang._errors, ModelWarning);
    pyo3::import_exception!(desc_lang._errors, ProofError);
    pyo3::import_exception!(desc_lang._errors, ReadError);
    pyo3::import_exception!(desc_lang._errors, RefusedError);
}

pub fn exception(py: Python, error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Invalid(faults) => match records::diagnostics(py, &faults) {
            Ok(all) => {
                class::ModelError::new_err((Vec::from_iter(all.into_iter().map(Bound::unbind)),))
            }
            Err(failure) => failure,
        },
        Error::Unreadable(_) | Error::OtherFormat(_) => class::ReadError::new_err(message),
        Error::Refused(_) => class::RefusedError::new_err(message),
        Error::Unproved(_) => class::ProofError::new_err(message),
        Error::Limit(limit) => class::LimitError::new_err((limit_name(limit),)),
        _ => class::Error::new_err(message),
    }
}

pub fn limit_name(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "time",
        _ => "memory",
    }
}

/// A script that reads only verdicts must still hear that a model may not say what was meant.
pub fn warn(py: Python, faults: &[Fault]) -> PyResult<()> {
    for diagnostic in records::diagnostics(py, faults)? {
        let category = py.get_type::<class::ModelWarning>();
        let warnings = py.import("warnings")?;
        warnings.call_method1("warn", (diagnostic.str()?, category))?;
    }
    Ok(())
}
