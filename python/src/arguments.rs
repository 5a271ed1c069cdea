//! Python's values as names and choices.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFrozenSet, PySet, PyString};

/// A string, or an integer that stands for its digits.
pub fn name(value: &Bound<PyAny>) -> PyResult<String> {
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(text.to_str()?.to_owned());
    }
    match value.extract::<i64>() {
        Ok(number) if !value.is_instance_of::<PyBool>() => Ok(number.to_string()),
        _ => Err(expected("a name is a str or a 64-bit int", value)),
    }
}

/// One name stands for a list of one, so that a string is never taken for its letters.
pub fn names(value: &Bound<PyAny>) -> PyResult<Vec<String>> {
    match value.try_iter() {
        Ok(items) if !is_text(value) => items.map(|item| name(&item?)).collect(),
        _ => Ok(vec![name(value)?]),
    }
}

pub fn optional_names(value: &Bound<PyAny>) -> PyResult<Option<Vec<String>>> {
    (!value.is_none()).then(|| names(value)).transpose()
}

pub fn transitions(value: &Bound<PyAny>) -> PyResult<Vec<[String; 3]>> {
    let transition = |item: Bound<PyAny>| {
        let has_no_order = item.is_instance_of::<PySet>() || item.is_instance_of::<PyFrozenSet>();
        let parts = if has_no_order {
            Vec::new()
        } else {
            names(&item)?
        };
        let refusal = |_| expected("a transition is (source, event, target)", &item);
        <[String; 3]>::try_from(parts).map_err(refusal)
    };
    value.try_iter()?.map(|item| transition(item?)).collect()
}

pub fn choice<T: Copy>(argument: &str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(word, _)| *word == given);
    found.map(|it| it.1).ok_or_else(|| {
        let words = Vec::from_iter(choices.iter().map(|it| it.0)).join(", ");
        PyValueError::new_err(format!("`{argument}` is one of {words}, and not {given:?}"))
    })
}

fn is_text(value: &Bound<PyAny>) -> bool {
    value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>()
}

fn expected(what: &str, value: &Bound<PyAny>) -> PyErr {
    PyTypeError::new_err(format!("{what}, and not {:.80}", format!("{value:?}")))
}
