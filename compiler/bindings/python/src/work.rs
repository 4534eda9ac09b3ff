//! Work that is done within limits and without the interpreter's lock, and that Ctrl-C stops.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use soft::Limits;

use crate::errors;

/// Looking for a signal takes the lock, which another thread may hold for some milliseconds.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

/// The limits that the keyword arguments of a run set.
pub fn limits(keywords: Option<&Bound<PyDict>>) -> PyResult<Limits> {
    let mut limits = Limits::default();
    for (name, value) in keywords.into_iter().flatten() {
        limits = match name.extract()? {
            "max_cost" | "fuel" | "max_steps" | "max_memory" if value.is_none() => limits,
            "max_cost" => limits.max_cost(value.extract()?),
            "fuel" => limits.fuel(value.extract()?),
            "max_steps" => limits.max_steps(value.extract::<BigUint>()?),
            "max_memory" => limits.max_memory(value.extract()?),
            other => {
                let known = "`max_cost`, `fuel`, `max_steps` and `max_memory`";
                return Err(PyTypeError::new_err(format!("`{other}` is no limit of a run, which has {known}")));
            }
        };
    }
    Ok(limits)
}

/// Runs Python's signal handlers now and then, and keeps what one of them raises.
struct Signals {
    last_look: Instant,
    raised: Option<PyErr>,
}

impl Signals {
    fn has_raised(&mut self) -> bool {
        if self.raised.is_none() && self.last_look.elapsed() >= SIGNAL_INTERVAL {
            self.raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            self.last_look = Instant::now();
        }
        self.raised.is_some()
    }
}

pub fn detached<T: Send>(
    py: Python,
    limits: Limits,
    work: impl FnOnce(&Limits) -> Result<T, soft::Error> + Send,
) -> PyResult<T> {
    let signals = Arc::new(Mutex::new(Signals { last_look: Instant::now(), raised: None }));
    let watched = signals.clone();
    let limits = limits.cancel_if(move || watched.lock().unwrap_or_else(PoisonError::into_inner).has_raised());
    let result = py.detach(|| catch_unwind(AssertUnwindSafe(|| work(&limits))));
    match (signals.lock().unwrap_or_else(PoisonError::into_inner).raised.take(), result) {
        (Some(raised), _) => Err(raised),
        (None, Ok(result)) => result.map_err(|error| errors::exception(py, &error)),
        (None, Err(_)) => Err(errors::bug(py)),
    }
}
