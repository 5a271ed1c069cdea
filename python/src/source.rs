//! From a file or a text to a model.

use std::collections::BTreeMap;
use std::path::PathBuf;

use desc_lang::{Limits, Source};
use pyo3::prelude::*;

use crate::model::Model;
use crate::work::{limits, run};

type Constants = Option<BTreeMap<String, i64>>;

/// Reads a `.des`, `.fsm`, `.gen`, `.wmod` or `.xml` file.
///
/// `statements` are added as by `desc check -e`, and `constants` are set as by `-D`.
#[pyfunction]
#[pyo3(signature = (path, statements="", *, constants=None, timeout=None, memory=None))]
pub fn load(
    py: Python,
    path: PathBuf,
    statements: &str,
    constants: Constants,
    timeout: Option<f64>,
    memory: Option<usize>,
) -> PyResult<Model> {
    open(
        py,
        Source::file(path),
        statements,
        constants,
        limits(timeout, memory)?,
    )
}

/// Compiles `.des` text.
///
/// With `path` the text stands for that file: the extension picks its format, and its imports are
/// read from that folder. Without, it cannot import.
#[pyfunction]
#[pyo3(signature = (text, statements="", *, constants=None, path=None, timeout=None, memory=None))]
pub fn compile(
    py: Python,
    text: String,
    statements: &str,
    constants: Constants,
    path: Option<PathBuf>,
    timeout: Option<f64>,
    memory: Option<usize>,
) -> PyResult<Model> {
    let source = Source::text(text).at(path.unwrap_or_default());
    open(py, source, statements, constants, limits(timeout, memory)?)
}

/// Lays `.des` text out as `desc fmt` does. Gives None if it has a syntax error.
#[pyfunction]
pub fn format(py: Python, text: &str) -> PyResult<Option<String>> {
    run(py, Limits::default(), |_| Ok(desc_lang::format(text)))
}

fn open(
    py: Python,
    mut source: Source,
    statements: &str,
    constants: Constants,
    limits: Limits,
) -> PyResult<Model> {
    if !statements.is_empty() {
        source = source.statements(statements);
    }
    for (name, value) in constants.unwrap_or_default() {
        source = source.constant(&name, value);
    }
    Model::new(py, run(py, limits, |limits| source.load(limits))?)
}
