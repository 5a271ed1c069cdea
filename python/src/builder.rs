//! A model built from Python's lists.

use std::mem;

use desc_lang::{Automaton, Limits};
use pyo3::prelude::*;

use crate::arguments::{self, names};
use crate::model::Model;
use crate::work::run;

/// Builds a product of automata. Each method but `build` changes the builder, and returns it.
#[pyclass(module = "desc_lang")]
#[derive(Default)]
pub struct Builder(desc_lang::Builder);

type This<'py> = PyRefMut<'py, Builder>;

fn change(mut this: This, step: impl FnOnce(desc_lang::Builder) -> desc_lang::Builder) -> This {
    this.0 = step(mem::take(&mut this.0));
    this
}

#[pymethods]
impl Builder {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Adds an automaton. Its events are observable and controllable unless declared otherwise.
    ///
    /// A transition is `(source, event, target)`. `states` and `alphabet` need only those that no
    /// transition has. Each of several automata needs a name.
    #[pyo3(signature = (
        name=String::new(), *, transitions, initial,
        secret=vec![], marked=vec![], states=vec![], alphabet=vec![],
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn automaton(
        this: PyRefMut<Self>,
        name: String,
        #[pyo3(from_py_with = arguments::transitions)] transitions: Vec<[String; 3]>,
        #[pyo3(from_py_with = names)] initial: Vec<String>,
        #[pyo3(from_py_with = names)] secret: Vec<String>,
        #[pyo3(from_py_with = names)] marked: Vec<String>,
        #[pyo3(from_py_with = names)] states: Vec<String>,
        #[pyo3(from_py_with = names)] alphabet: Vec<String>,
    ) -> PyRefMut<Self> {
        let mut it = Automaton::new(name).initial(initial).secret(secret);
        (it.transitions, it.marked) = (transitions, marked);
        (it.states, it.alphabet) = (states, alphabet);
        change(this, |builder| builder.automaton(it))
    }

    /// Hides events from the intruder.
    fn unobservable(
        this: PyRefMut<Self>,
        #[pyo3(from_py_with = names)] events: Vec<String>,
    ) -> PyRefMut<Self> {
        change(this, |builder| builder.unobservable(events))
    }

    /// Declares events that a supervisor cannot forbid.
    fn uncontrollable(
        this: PyRefMut<Self>,
        #[pyo3(from_py_with = names)] events: Vec<String>,
    ) -> PyRefMut<Self> {
        change(this, |builder| builder.uncontrollable(events))
    }

    /// Adds `.des` text, such as `secret A.x and B.y; check strong inso`.
    fn statements<'py>(this: PyRefMut<'py, Self>, text: &str) -> PyRefMut<'py, Self> {
        change(this, |builder| builder.statements(text))
    }

    /// Compiles the model. The builder can be used again.
    fn build(&self, py: Python) -> PyResult<Model> {
        Model::new(py, run(py, Limits::default(), |_| self.0.build())?)
    }
}
