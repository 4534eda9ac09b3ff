//! The Python module `soft_lang`. Values cross as JSON text, so they mean what they do in `soft run --input json`.

mod errors;
mod json;
mod program;
mod records;
mod work;

use pyo3::prelude::*;

/// Compile and run Soft, a language in which every program has a budget that is known before it starts.
#[pymodule]
mod soft_lang {
    #[pymodule_export]
    use super::errors::{
        BrokenError, FalseDeclarationError, OutOfFuelError, OutOfMemoryError, OverBudgetError, Place, RefusedError,
        SoftError,
    };
    #[pymodule_export]
    use super::program::{Entry, Program, compile, load};
    #[pymodule_export]
    use super::records::{Certificate, Outcome};
}
