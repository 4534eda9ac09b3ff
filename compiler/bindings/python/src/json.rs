//! Python's values to and from JSON text. No number is rounded either way.

use std::io::Write;

use num_bigint::BigInt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{
    IntoPyDict, PyBool, PyDict, PyFloat, PyFrozenSet, PyInt, PyList, PyMapping, PySet, PyString, PyTuple, PyType,
};

/// The usual limit of Python's own `json`. It also ends a value that contains itself.
const MAX_DEPTH: usize = 1000;

fn decimal_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    DECIMAL.import(py, "decimal", "Decimal")
}

/// A number with a point or an exponent becomes a `Decimal`.
pub fn read<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    static DECODE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let decode = DECODE.get_or_try_init(py, || {
        let options = [("parse_float", decimal_type(py)?)].into_py_dict(py)?;
        let decoder = py.import("json")?.call_method("JSONDecoder", (), Some(&options))?;
        decoder.getattr("decode").map(Bound::unbind)
    })?;
    decode.bind(py).call1((text,))
}

pub fn write(value: &Bound<PyAny>) -> PyResult<String> {
    let mut writer = Writer { text: Vec::with_capacity(1024), depth: 0 };
    writer.value(value)?;
    Ok(String::from_utf8(writer.text)?)
}

struct Writer {
    text: Vec<u8>,
    depth: usize,
}

impl Writer {
    fn value(&mut self, value: &Bound<PyAny>) -> PyResult<()> {
        if let Ok(string) = value.cast::<PyString>() {
            self.string(string)
        } else if let Ok(dict) = value.cast::<PyDict>() {
            self.dict(dict)
        } else if let Ok(list) = value.cast::<PyList>() {
            self.sequence(b"[]", list.iter(), |writer, element| writer.value(&element))
        } else if let Ok(truth) = value.cast::<PyBool>() {
            Ok(write!(self.text, "{}", truth.is_true())?)
        } else if value.is_instance_of::<PyInt>() {
            match value.extract::<i64>() {
                Ok(small) => Ok(write!(self.text, "{small}")?),
                Err(_) => Ok(write!(self.text, "{}", value.extract::<BigInt>()?)?),
            }
        } else if value.is_none() {
            Ok(write!(self.text, "null")?)
        } else {
            self.rarer_value(value)
        }
    }

    #[cold]
    fn rarer_value(&mut self, value: &Bound<PyAny>) -> PyResult<()> {
        let not_finite = || PyValueError::new_err(format!("Soft has no number {value}"));
        if let Ok(float) = value.cast::<PyFloat>() {
            let finite = Some(float.value()).filter(|float| float.is_finite()).ok_or_else(not_finite)?;
            Ok(write!(self.text, "{finite:?}")?)
        } else if value.is_instance(decimal_type(value.py())?)? {
            // A subclass may print as anything.
            let decimal = decimal_type(value.py())?.call1((value,))?;
            decimal.call_method0("is_finite")?.is_truthy()?.then_some(()).ok_or_else(not_finite)?;
            Ok(write!(self.text, "{decimal}")?)
        } else if value.is_instance_of::<PyTuple>()
            || value.is_instance_of::<PySet>()
            || value.is_instance_of::<PyFrozenSet>()
        {
            self.sequence(b"[]", value.try_iter()?, |writer, element| writer.value(&element?))
        } else if let Ok(mapping) = value.cast::<PyMapping>() {
            self.dict(&PyDict::from_sequence(mapping.items()?.as_any())?)
        } else {
            Err(PyTypeError::new_err(format!("a `{}` cannot be given to Soft", value.get_type().name()?)))
        }
    }

    fn string(&mut self, string: &Bound<PyString>) -> PyResult<()> {
        Ok(serde_json::to_writer(&mut self.text, string.to_str()?).map_err(std::io::Error::from)?)
    }

    /// An object, or an array of pairs if a key is no string.
    fn dict(&mut self, dict: &Bound<PyDict>) -> PyResult<()> {
        // A copy, since writing a value may run code that changes the dictionary.
        let pairs: Vec<_> = dict.iter().collect();
        if !pairs.iter().all(|(key, _)| key.is_instance_of::<PyString>()) {
            return self.sequence(b"[]", pairs, |writer, (key, value)| {
                writer.sequence(b"[]", [key, value], |writer, part| writer.value(&part))
            });
        }
        self.sequence(b"{}", pairs, |writer, (key, value)| {
            writer.value(&key)?;
            writer.text.push(b':');
            writer.value(&value)
        })
    }

    fn sequence<T>(
        &mut self,
        [open, close]: &[u8; 2],
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> PyResult<()>,
    ) -> PyResult<()> {
        if self.depth == MAX_DEPTH {
            return Err(PyValueError::new_err(format!(
                "the value contains itself, or is over {MAX_DEPTH} levels deep"
            )));
        }
        self.depth += 1;
        self.text.push(*open);
        for (index, item) in items.into_iter().enumerate() {
            self.text.extend((index > 0).then_some(b','));
            soft_runtime::deep(|| write(self, item))?;
        }
        self.text.push(*close);
        self.depth -= 1;
        Ok(())
    }
}
