//! One call from Rust, beside Lua and `cel`. Those are built by the package in `peers`, which does the timing.

use std::process::Command;

use crate::{Outcome, repository};

pub fn compare() -> Outcome {
    let mut peers = Command::new(env!("CARGO"));
    peers
        .args(["run", "--quiet", "--release", "--locked", "--manifest-path"])
        .arg(repository("tests/bench/peers/Cargo.toml"));
    let status = peers.arg("--target-dir").arg(repository("target")).status()?;
    if status.success() { Ok(()) } else { Err(format!("the peers ended with {status}").into()) }
}
