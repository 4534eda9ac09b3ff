//! Rust's values to ours and back, through serde. They correspond as they would through JSON, without the text.

mod deserialize;
mod scalars;
mod serialize;

use std::fmt::Display;

/// serde_json passes its `RawValue`, and its `Number` under `arbitrary_precision`, as a struct of this name, whose one
/// field holds the text.
const RAW_VALUE: &str = "$serde_json::private::RawValue";
const NUMBER: &str = "$serde_json::private::Number";

/// What serde or a host's own `impl` found wrong.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Fault(String);

impl serde::ser::Error for Fault {
    fn custom<T: Display>(message: T) -> Fault {
        Fault(message.to_string())
    }
}

impl serde::de::Error for Fault {
    fn custom<T: Display>(message: T) -> Fault {
        Fault(message.to_string())
    }
}
