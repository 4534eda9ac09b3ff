//! An exception class for each kind of error.

use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use soft::ErrorKind;

create_exception!(soft_lang, SoftError, PyException, "A program did not compile, or a run gave no value.");
create_exception!(soft_lang, RefusedError, SoftError, "The program or an argument was refused.");
create_exception!(soft_lang, OverBudgetError, SoftError, "The run did not start, because a bound exceeds its budget.");
create_exception!(soft_lang, OutOfFuelError, SoftError, "The run was stopped, because its cost passed its fuel.");
create_exception!(soft_lang, OutOfMemoryError, SoftError, "The run was stopped, because it passed its memory limit.");
create_exception!(soft_lang, FalseDeclarationError, SoftError, "The run was stopped, because it broke a declaration.");
create_exception!(
    soft_lang,
    BrokenError,
    SoftError,
    "A bound was broken. Unless a built file was edited, Soft has a bug."
);

/// Some text that an error points at. Lines and columns count characters, from 1.
#[pyclass(frozen, get_all, module = "soft_lang")]
pub struct Place {
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    label: String,
}

#[pymethods]
impl Place {
    fn __repr__(&self) -> String {
        format!("<Place {}:{}:{}: {}>", self.file, self.line, self.column, self.label)
    }

    /// An exception is pickled with its attributes when it leaves a worker process.
    fn __getnewargs__(&self) -> (&str, usize, usize, usize, usize, &str) {
        (&self.file, self.line, self.column, self.end_line, self.end_column, &self.label)
    }

    #[new]
    fn new(file: String, line: usize, column: usize, end_line: usize, end_column: usize, label: String) -> Place {
        Place { file, line, column, end_line, end_column, label }
    }
}

pub fn exception(py: Python, error: &soft::Error) -> PyErr {
    let places = error.places().into_iter();
    let places = places.map(|it| Place::new(it.file, it.line, it.column, it.end_line, it.end_column, it.label));
    // Each method of `Limits` is a keyword here.
    let text = error.to_string().replace("`Limits::max_compile_work`", "`max_work`").replace("`Limits::", "`");
    with_details(py, error.kind(), text, error.message(), error.path(), places.collect())
}

/// For a panic.
pub fn bug(py: Python) -> PyErr {
    const MESSAGE: &str = "Soft failed on this input, which is a bug in Soft";
    with_details(py, ErrorKind::Broken, MESSAGE.to_owned(), MESSAGE, None, vec![])
}

fn with_details(
    py: Python,
    kind: ErrorKind,
    text: String,
    message: &str,
    path: Option<&str>,
    places: Vec<Place>,
) -> PyErr {
    let error = match kind {
        ErrorKind::Refused => RefusedError::new_err(text),
        ErrorKind::OverBudget => OverBudgetError::new_err(text),
        ErrorKind::OutOfFuel => OutOfFuelError::new_err(text),
        ErrorKind::OutOfMemory => OutOfMemoryError::new_err(text),
        ErrorKind::FalseDeclaration => FalseDeclarationError::new_err(text),
        ErrorKind::Broken => BrokenError::new_err(text),
        _ => SoftError::new_err(text),
    };
    let describe = |exception: &Bound<PyAny>| {
        exception.setattr("kind", kind.name())?;
        exception.setattr("message", message)?;
        exception.setattr("path", path)?;
        exception.setattr("places", places)
    };
    describe(error.value(py)).err().unwrap_or(error)
}
