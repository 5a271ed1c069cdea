//! `desc_lang._native`: the public library, call for call. Doc comments here are Python's docstrings,
//! and `_native.pyi` has the types.

mod arguments;
mod builder;
mod errors;
mod model;
mod notebook;
mod outcome;
mod records;
mod source;
mod work;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        builder::Builder,
        model::Model,
        outcome::{Outcome, proof_file},
        source::{compile, format, load},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `desc` command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| desc_lang::run_arguments(arguments))
    }
}
