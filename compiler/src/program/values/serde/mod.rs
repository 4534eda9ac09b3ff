//! Rust's values to ours and back, through serde. They correspond as they would through JSON, without the text.

mod deserialize;
mod serialize;

use std::fmt::Display;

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
