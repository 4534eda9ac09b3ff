//! An admission policy on the JSON text of a request, beside serde_json only parsing that text.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use soft::{Limits, Program, Value};

use crate::{Outcome, repository};

/// Takes the text of a request, and says whether the answer is right.
type Call<'a> = &'a dyn Fn(&str) -> Outcome<bool>;

const ROUNDS: usize = 9;
const CALLS: u32 = 20_000;

pub fn compare() -> Outcome {
    let program = Program::load(repository("tests/programs/policies/allowed_repos.soft"))?;
    let request = fs::read_to_string(repository("tests/programs/policies/allowed_repos.2.json"))?;
    let (request, limits) = (request.parse::<serde_json::Value>()?.to_string(), Limits::default());
    let verdict = Value::from(Vec::<String>::new());
    let calls: [Call; 3] = [
        &|text| Ok(text.parse::<serde_json::Value>()?.is_object()),
        &|text| Ok(program.run("main", &[Value::from_json(text)?], &limits)?.value == verdict),
        &|text| Ok(program.run_json("main", &[text], &limits)?.value == "[]"),
    ];
    let mut times = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        for (call, times) in calls.iter().zip(&mut times) {
            let start = Instant::now();
            for _ in 0..CALLS {
                call(black_box(&request))?.then_some(()).ok_or("the policy gave the wrong verdict")?;
            }
            times.push(start.elapsed().as_secs_f64() * 1e6 / f64::from(CALLS));
        }
    }
    let [parsed, by_value, by_text] =
        times.map(|mut times| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1);
    println!("\n| A request of {} bytes | Time | Ratio |\n| --- | --: | --: |", request.len());
    for (name, time) in
        [("serde_json, to a `Value`", parsed), ("`from_json` and `run`", by_value), ("`run_json`", by_text)]
    {
        println!("| {name} | {time:.2} µs | {:.2} |", time / parsed);
    }
    Ok(())
}
