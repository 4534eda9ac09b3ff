//! Programs and built files.

use std::path::PathBuf;

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use soft::Limits;

use crate::json;
use crate::records::{Certificate, Outcome};
use crate::work::{self, detached};

/// Compiles a source text. It may not `import`, so no file is read. A million of `max_work` is about a second.
#[pyfunction]
#[pyo3(signature = (source, *, max_work = None))]
pub fn compile(py: Python, source: &str, max_work: Option<u64>) -> PyResult<Program> {
    detached(py, compiling(max_work), |limits| soft::Program::compile_within(source, limits)).map(Program)
}

/// Compiles a source file and those that it imports.
#[pyfunction]
#[pyo3(signature = (path, *, max_work = None))]
pub fn load(py: Python, path: PathBuf, max_work: Option<u64>) -> PyResult<Program> {
    detached(py, compiling(max_work), |limits| soft::Program::load_within(path, limits)).map(Program)
}

fn compiling(max_work: Option<u64>) -> Limits {
    max_work.into_iter().fold(Limits::default(), Limits::max_compile_work)
}

/// A program in which every definition is known to run in polynomial time. Any number of threads may run it at once.
#[pyclass(frozen, module = "soft_lang")]
pub struct Program(soft::Program);

#[pymethods]
impl Program {
    /// The certificate of each definition, in the order written.
    #[getter]
    fn certificates(&self) -> Vec<Certificate> {
        self.0.certificates().iter().cloned().map(Certificate).collect()
    }

    /// The certificate of the definition called `name`. Raises `KeyError` if there is none.
    fn certificate(&self, name: &str) -> PyResult<Certificate> {
        self.0.certificate(name).cloned().map(Certificate).ok_or_else(|| PyKeyError::new_err(name.to_owned()))
    }

    /// Runs a definition, within the limits `max_cost`, `fuel`, `max_steps` and `max_memory`.
    #[pyo3(signature = (entry, /, *arguments, **limits))]
    fn run(&self, entry: &str, arguments: &Bound<PyTuple>, limits: Option<&Bound<PyDict>>) -> PyResult<Outcome> {
        Values::Python.run(arguments, limits, |texts, limits| self.0.run_json(entry, texts, limits))
    }

    /// The same, with JSON text for each argument and for the value.
    #[pyo3(signature = (entry, /, *arguments, **limits))]
    fn run_json(&self, entry: &str, arguments: &Bound<PyTuple>, limits: Option<&Bound<PyDict>>) -> PyResult<Outcome> {
        Values::Json.run(arguments, limits, |texts, limits| self.0.run_json(entry, texts, limits))
    }
}

/// The entry of a file that `soft build` wrote. No part of the file is trusted.
#[pyclass(frozen, module = "soft_lang")]
pub struct Entry(soft::Entry);

#[pymethods]
impl Entry {
    /// Reads a built file.
    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Entry> {
        detached(py, Limits::default(), |_| soft::Entry::load(path)).map(Entry)
    }

    /// The same from the text of such a file.
    #[staticmethod]
    fn from_built(py: Python, text: &str) -> PyResult<Entry> {
        detached(py, Limits::default(), |_| soft::Entry::from_built(text)).map(Entry)
    }

    /// Its bounds, as its term and its header give them.
    fn certificate(&self) -> Certificate {
        Certificate(self.0.certificate())
    }

    /// Runs it, within the limits `max_cost`, `fuel`, `max_steps` and `max_memory`.
    #[pyo3(signature = (*arguments, **limits))]
    fn run(&self, arguments: &Bound<PyTuple>, limits: Option<&Bound<PyDict>>) -> PyResult<Outcome> {
        Values::Python.run(arguments, limits, |texts, limits| self.0.run_json(texts, limits))
    }

    /// The same, with JSON text for each argument and for the value.
    #[pyo3(signature = (*arguments, **limits))]
    fn run_json(&self, arguments: &Bound<PyTuple>, limits: Option<&Bound<PyDict>>) -> PyResult<Outcome> {
        Values::Json.run(arguments, limits, |texts, limits| self.0.run_json(texts, limits))
    }
}

/// What the caller gives and gets.
#[derive(Clone, Copy)]
enum Values {
    Python,
    Json,
}

impl Values {
    fn run(
        self,
        arguments: &Bound<PyTuple>,
        limits: Option<&Bound<PyDict>>,
        run: impl FnOnce(&[&str], &Limits) -> Result<soft::Outcome<String>, soft::Error> + Send,
    ) -> PyResult<Outcome> {
        let py = arguments.py();
        let text = |argument: Bound<PyAny>| match self {
            Values::Python => json::write(&argument),
            Values::Json => argument.extract(),
        };
        let texts: Vec<String> = arguments.iter().map(text).collect::<PyResult<_>>()?;
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        let outcome = detached(py, work::limits(limits)?, |limits| run(&texts, limits))?;
        let value = match self {
            Values::Python => json::read(py, &outcome.value)?,
            Values::Json => PyString::new(py, &outcome.value).into_any(),
        };
        Ok(Outcome::new(value, outcome))
    }
}
