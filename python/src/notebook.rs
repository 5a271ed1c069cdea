//! What `_html.py` needs to show a model or an outcome.

use std::time::Duration;

use desc_lang::{Drawing, Error, Limits, Model};
use pyo3::prelude::*;

use crate::records;
use crate::work::run;

/// Nobody asked for the picture, so it must not hold the cell up.
const PATIENCE: Duration = Duration::from_secs(3);

pub fn html(py: Python) -> PyResult<Bound<PyModule>> {
    py.import("desc_lang._html")
}

/// `None` where it takes too long.
pub fn picture<'py>(
    py: Python<'py>,
    model: &Model,
    drawing: Drawing,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let draw = |limits: &Limits| match model.draw(&drawing, limits) {
        Err(Error::Limit(_)) => Ok(None),
        drawn => drawn.map(Some),
    };
    let drawn = run(py, Limits::default().timeout(PATIENCE), draw)?;
    drawn.map(|it| records::document(py, &it)).transpose()
}
