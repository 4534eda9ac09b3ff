//! The library's modules for rules agree with Rust's crates on seeded inputs, and keep to their bounds on the worst.

mod graph;
mod net;
mod patterns;
mod regex;
mod time;

use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use soft::{Limits, Outcome, Program, Value};

fn compile(source: &str) -> Program {
    Program::compile(source).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn run(program: &Program, entry: &str, argument: impl Serialize) -> Outcome {
    let argument = Value::from_serde(&argument).unwrap();
    match program.run(entry, std::slice::from_ref(&argument), &Limits::default()) {
        Ok(outcome) => outcome,
        Err(error) => panic!("`{entry}` on {argument:.300}: {error}"),
    }
}

#[track_caller]
fn call<T: DeserializeOwned>(program: &Program, entry: &str, argument: impl Serialize) -> T {
    run(program, entry, argument).value.to_serde().unwrap()
}

/// How many cases a test tries. `SOFT_CASES` sets it for a long run.
fn cases() -> u64 {
    std::env::var("SOFT_CASES").map_or(4_000, |cases| cases.parse().unwrap())
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Half of the time, it drops, replaces or adds a character or two.
fn perhaps_damaged(rng: &mut Rng, text: &str, alphabet: &str) -> String {
    let (mut text, alphabet): (Vec<char>, Vec<char>) = (text.chars().collect(), alphabet.chars().collect());
    for _ in 0..rng.usize(..4).saturating_sub(1) {
        let at = rng.usize(..=text.len());
        let end = (at + rng.usize(..2)).min(text.len());
        let added = rng.choice(&alphabet).copied().filter(|_| rng.bool());
        text.splice(at..end, added);
    }
    text.into_iter().collect()
}
