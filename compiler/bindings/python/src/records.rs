//! What the compiler has proved, and what a run gave.

use num_bigint::BigUint;
use pyo3::prelude::*;

/// What the compiler has proved about one definition. As a string it is a line of `soft check`.
#[pyclass(frozen, module = "soft_lang")]
pub struct Certificate(pub soft::Certificate);

#[pymethods]
impl Certificate {
    /// The definition's name.
    #[getter]
    fn name(&self) -> &str {
        &self.0.name
    }

    /// Its type, as Soft writes it.
    #[getter]
    fn r#type(&self) -> &str {
        &self.0.ty
    }

    /// The bound on its cost, in the sizes of its arguments.
    #[getter]
    fn cost_formula(&self) -> Option<&str> {
        self.0.cost_formula.as_deref()
    }

    /// The degree of that bound.
    #[getter]
    fn cost_degree(&self) -> Option<u32> {
        self.0.cost_degree
    }

    /// The most that it can cost on any arguments that its `@max`es allow, or `None` if that has no limit.
    #[getter]
    fn max_cost(&self) -> Option<BigUint> {
        self.0.max_cost.clone()
    }

    /// The degree of its bound on steps.
    #[getter]
    fn degree(&self) -> Option<u32> {
        self.0.degree
    }

    /// The declarations that these bounds assume. A run that breaks one gives no value.
    #[getter]
    fn rests_on(&self) -> Vec<String> {
        self.0.rests_on.clone()
    }

    /// The most that it can cost on arguments of these sizes. The last size also stands for any after it.
    #[pyo3(signature = (*sizes))]
    fn cost_at(&self, sizes: Vec<u64>) -> Option<BigUint> {
        self.0.cost_at(&sizes)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Certificate {}>", self.0)
    }
}

/// The result of a run, with what it used and the bounds that were known before it started.
#[pyclass(frozen, get_all, module = "soft_lang")]
pub struct Outcome {
    value: Py<PyAny>,
    cost: Option<u64>,
    cost_bound: Option<BigUint>,
    steps: u64,
    bound: BigUint,
}

impl Outcome {
    pub fn new(
        value: Bound<PyAny>,
        soft::Outcome { cost, cost_bound, steps, bound, .. }: soft::Outcome<String>,
    ) -> Outcome {
        Outcome { value: value.unbind(), cost, cost_bound, steps, bound }
    }
}

#[pymethods]
impl Outcome {
    fn __repr__(&self, py: Python) -> PyResult<String> {
        let cost = self.cost.into_pyobject(py)?;
        Ok(format!("<Outcome value={}, cost={cost}>", self.value.bind(py).repr()?))
    }
}
