//! A compiled model, and all that can be asked of it.
#![expect(clippy::too_many_arguments, reason = "they are Python's keywords")]

use desc_lang::{Drawing, Engine, Format, Limits, Notion, Options, Remedy, Repair};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arguments::{choice, names, optional_names};
use crate::errors::warn;
use crate::notebook;
use crate::outcome::Outcome;
use crate::records::{self, Record, Records};
use crate::work::{limits, run};

/// A system with its secrets and its checks, free of errors. It never changes.
///
/// `timeout` is in seconds, and `memory` in bytes of the whole process. A `check` argument is an
/// index into `checks`, and `by` names an intruder.
#[pyclass(module = "desc_lang", frozen)]
pub struct Model(desc_lang::Model);

#[pymethods]
impl Model {
    /// The checks, as they are written.
    #[getter]
    fn checks(&self) -> Vec<String> {
        self.0.checks()
    }

    /// The events, in the order in which they are declared.
    #[getter]
    fn events<'py>(&self, py: Python<'py>) -> Records<'py> {
        records::events(py, &self.0.events())
    }

    /// The name of each automaton, in the order in which a state lists them.
    #[getter]
    fn automaton_names(&self) -> Vec<String> {
        self.0.automaton_names()
    }

    /// Reasons to doubt that the model says what was meant.
    #[getter]
    fn warnings<'py>(&self, py: Python<'py>) -> Records<'py> {
        records::diagnostics(py, &self.0.warnings())
    }

    /// What was skipped in other tools' files. None of it changes a verdict.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    /// The automata, one by one. A model with variables or guards is refused.
    fn automata<'py>(&self, py: Python<'py>) -> Records<'py> {
        let automata = run(py, Limits::default(), |_| self.0.automata())?;
        automata
            .iter()
            .map(|it| records::automaton(py, it))
            .collect()
    }

    /// The whole system as one automaton: the reachable product, with the variables unrolled.
    #[pyo3(signature = (*, timeout=None, memory=None))]
    fn product<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let product = run(py, limits(timeout, memory)?, |limits| {
            self.0.product(limits)
        })?;
        records::automaton(py, &product)
    }

    /// Decides all checks in their order, or the one of index `check`. `timeout` is for each.
    ///
    /// `certify` answers "opaque" only once a proof has been checked. `shortest` lifts the bound on
    /// the search for a shorter leak. `threads=0` uses every core.
    #[pyo3(signature = (
        check=None, *, certify=false, shortest=false, engine="auto", threads=0,
        timeout=None, memory=None,
    ))]
    fn check(
        &self,
        py: Python,
        check: Option<usize>,
        certify: bool,
        shortest: bool,
        engine: &str,
        threads: usize,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> PyResult<Vec<Outcome>> {
        let engines = [("auto", Engine::Auto), ("textbook", Engine::Textbook)];
        let options = Options::default().engine(choice("engine", engine, &engines)?);
        let options = options.certify(certify).shortest(shortest).threads(threads);
        let options = check.into_iter().fold(options, Options::only);
        let decide = |limits: &Limits| self.0.check_with(options, limits);
        let outcomes = run(py, limits(timeout, memory)?, decide)?;
        let wrap = |(outcome, index): (desc_lang::Outcome, usize)| {
            warn(py, &outcome.warnings)?;
            let model = self.0.clone();
            Ok(Outcome {
                outcome,
                model,
                index,
            })
        };
        (outcomes.into_iter().zip(check.unwrap_or(0)..))
            .map(wrap)
            .collect()
    }

    /// Raises `ProofError` unless the text of a proof file shows, without a search, that every
    /// check that is expected to be opaque is.
    #[pyo3(signature = (proofs, *, timeout=None, memory=None))]
    fn verify(
        &self,
        py: Python,
        proofs: &str,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> PyResult<()> {
        run(py, limits(timeout, memory)?, |limits| {
            self.0.verify(proofs, limits)
        })
    }

    /// Follows an observation, and gives what the intruder knows along it.
    #[pyo3(signature = (observation, *, by=None, timeout=None, memory=None))]
    fn observe<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = names)] observation: Vec<String>,
        by: Option<&str>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let symbols = Vec::from_iter(observation.iter().map(String::as_str));
        let follow = |limits: &Limits| self.0.observe(&symbols, by, limits);
        records::knowledge(py, &run(py, limits(timeout, memory)?, follow)?)
    }

    /// Finds the fewest events whose hiding makes the checks hold.
    ///
    /// It never hides those in `keep`. With `all` it lists every set from which none can be dropped.
    #[pyo3(signature = (*, keep=vec![], all=false, check=None, by=None, timeout=None, memory=None))]
    fn repair<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = names)] keep: Vec<String>,
        all: bool,
        check: Option<usize>,
        by: Option<&str>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let remedy = Remedy::hiding().keep(keep).all(all);
        records::hiding(
            py,
            &self.search(py, remedy, check, by, limits(timeout, memory)?)?,
        )
    }

    /// Finds the supervisor that allows most, among those under which the checks hold.
    ///
    /// With `nonblocking` a marked state must also stay within reach.
    #[pyo3(signature = (*, nonblocking=false, check=None, by=None, timeout=None, memory=None))]
    fn supervise<'py>(
        &self,
        py: Python<'py>,
        nonblocking: bool,
        check: Option<usize>,
        by: Option<&str>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let remedy = Remedy::supervisor().nonblocking(nonblocking);
        records::supervisor(
            py,
            &self.search(py, remedy, check, by, limits(timeout, memory)?)?,
        )
    }

    /// Finds a device that puts false symbols before real ones, so that the checks hold.
    ///
    /// It makes up only `symbols`, and puts at most `most` of them before a real one.
    #[pyo3(signature = (*, symbols=None, most=None, check=None, by=None, timeout=None, memory=None))]
    fn insert<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = optional_names)] symbols: Option<Vec<String>>,
        most: Option<usize>,
        check: Option<usize>,
        by: Option<&str>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let remedy = symbols
            .into_iter()
            .fold(Remedy::insertion(), Remedy::insert);
        let remedy = most.into_iter().fold(remedy, Remedy::most);
        records::device(
            py,
            &self.search(py, remedy, check, by, limits(timeout, memory)?)?,
        )
    }

    /// Restates a check under another notion, as `.des` text with the same verdict.
    ///
    /// `k` is that of "kso". `keep_events` skips the binary encoding.
    #[pyo3(signature = (to, *, k=None, check=0, keep_events=false, timeout=None, memory=None))]
    fn transform<'py>(
        &self,
        py: Python<'py>,
        to: &str,
        k: Option<u64>,
        check: usize,
        keep_events: bool,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let notions = [
            ("cso", Notion::Cso),
            ("iso", Notion::Iso),
            ("ifo", Notion::Ifo),
            ("lbo", Notion::Lbo),
            ("kso", Notion::Kso(k.unwrap_or(0))),
            ("inso", Notion::Inso),
        ];
        let notion = choice("to", to, &notions)?;
        if k.is_some() != (to == "kso") {
            return Err(PyValueError::new_err(
                "`kso` needs `k`, and no other notion takes it",
            ));
        }
        let restate = |limits: &Limits| self.0.transform(check, notion, keep_events, limits);
        records::document(py, &run(py, limits(timeout, memory)?, restate)?)
    }

    /// The model as a "des", "fsm", "gen" or "xml" file. The notes say what that cannot hold.
    #[pyo3(signature = (to, *, timeout=None, memory=None))]
    fn convert<'py>(
        &self,
        py: Python<'py>,
        to: &str,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let formats = [
            ("des", Format::Des),
            ("fsm", Format::Fsm),
            ("gen", Format::Gen),
            ("xml", Format::Xml),
        ];
        let format = choice("to", to, &formats)?;
        let write = |limits: &Limits| self.0.convert(format, limits);
        records::document(py, &run(py, limits(timeout, memory)?, write)?)
    }

    /// A picture of the "system", of it as "projected", or of its "observer", as Graphviz's DOT.
    ///
    /// `automaton` draws one automaton instead, `leak` marks the first leak, and `nodes` is the most
    /// states to draw. The notes say where it is only a part.
    #[pyo3(signature = (
        what="system", *, automaton=None, leak=false, nodes=None, check=None, by=None,
        timeout=None, memory=None,
    ))]
    fn draw<'py>(
        &self,
        py: Python<'py>,
        what: &str,
        automaton: Option<&str>,
        leak: bool,
        nodes: Option<usize>,
        check: Option<usize>,
        by: Option<&str>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> Record<'py> {
        let system = Drawing::default();
        let subjects = [
            ("projected", &system.clone().projected()),
            ("observer", &system.clone().observer()),
            ("system", &system),
        ];
        let mut drawing = choice("what", what, &subjects)?.clone();
        if automaton.is_some() && what != "system" {
            return Err(PyValueError::new_err(
                "`automaton` is drawn as it is written, so give no `what`",
            ));
        }
        drawing = automaton.into_iter().fold(drawing, Drawing::automaton);
        drawing = nodes.into_iter().fold(drawing, Drawing::nodes);
        drawing = check.into_iter().fold(drawing, Drawing::check);
        drawing = by.into_iter().fold(drawing, Drawing::by);
        drawing = if leak { drawing.leak() } else { drawing };
        let draw = |limits: &Limits| self.0.draw(&drawing, limits);
        records::document(py, &run(py, limits(timeout, memory)?, draw)?)
    }

    fn __repr__(&self) -> String {
        let (automata, events) = (self.0.automaton_names().len(), self.0.events().len());
        format!(
            "<Model automata={automata} events={events} checks={}>",
            self.0.checks().len()
        )
    }

    fn _repr_html_<'py>(&self, py: Python<'py>) -> Record<'py> {
        let picture = notebook::picture(py, &self.0, Drawing::default())?;
        let parts = (self.events(py)?, self.checks(), self.warnings(py)?, picture);
        notebook::html(py)?.call_method1("of_model", parts)
    }
}

impl Model {
    pub fn new(py: Python, model: desc_lang::Model) -> PyResult<Self> {
        warn(py, &model.warnings())?;
        Ok(Self(model))
    }

    fn search(
        &self,
        py: Python,
        remedy: Remedy,
        check: Option<usize>,
        by: Option<&str>,
        limits: Limits,
    ) -> PyResult<Repair> {
        let remedy = check.into_iter().fold(remedy, Remedy::check);
        let remedy = by.into_iter().fold(remedy, Remedy::by);
        run(py, limits, |limits| self.0.repair(&remedy, limits))
    }
}
