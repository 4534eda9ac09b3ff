//! The `soft` command.

fn main() {}
