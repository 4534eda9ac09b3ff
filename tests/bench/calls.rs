//! Calls from Rust, beside Lua, `cel` and `regex-lite`. Those are built by the package in `peers`, which does the timing.

use std::process::Command;

use crate::{Outcome, repository};

pub fn compare(table: &str) -> Outcome {
    let mut peers = Command::new(env!("CARGO"));
    peers
        .args(["run", "--quiet", "--release", "--locked", "--manifest-path"])
        .arg(repository("tests/bench/peers/Cargo.toml"));
    let status = peers.arg("--target-dir").arg(repository("target")).args(["--", table]).status()?;
    if status.success() { Ok(()) } else { Err(format!("the peers ended with {status}").into()) }
}
