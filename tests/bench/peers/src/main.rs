//! Times one call of a rule from Rust, with the conversion of its argument: in Soft, in Lua and in `cel`.
//! With the argument `regex`, it times `Regex.matches` beside `regex-lite` instead.

mod matching;
mod policy;
mod rule;

use std::error::Error;
use std::hint::black_box;
use std::thread;
use std::time::Instant;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Converts an argument and calls a rule on it, which must answer `true`.
type Call<'a> = &'a dyn Fn() -> Outcome<bool>;

const ROUNDS: usize = 9;
const CALLS: u32 = 50_000;

fn main() -> Outcome {
    if std::env::args().any(|argument| argument == "regex") { matching::compare() } else { compare_calls() }
}

fn compare_calls() -> Outcome {
    println!("\n| One call | Soft | Lua 5.4 | Ratio | `cel` | Ratio |\n| --- | --: | --: | --: | --: | --: |");
    rule::compare()?;
    policy::compare()?;
    let program = soft::Program::compile(rule::IN_SOFT)?;
    let on_threads = |threads: u32| {
        let work = || (0..10 * CALLS).all(|_| rule::in_soft(&program).is_ok_and(|answer| answer));
        let start = Instant::now();
        let workers = thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            workers.into_iter().all(|worker| worker.join().is_ok_and(|agrees| agrees))
        });
        assert!(workers, "a call failed");
        f64::from(threads) / start.elapsed().as_secs_f64()
    };
    let gain = median((0..ROUNDS).map(|_| on_threads(2) / on_threads(1)).collect());
    println!("\nTwo threads on one `Program` make {gain:.2} times the calls of one.");
    Ok(())
}

/// Prints the row of Soft, Lua and `cel`, which take turns.
fn race(name: &str, calls: [Call; 3]) -> Outcome {
    let mut times = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        for (call, times) in calls.iter().zip(&mut times) {
            let start = Instant::now();
            for _ in 0..CALLS {
                black_box(call()?).then_some(()).ok_or("a rule gave the wrong answer")?;
            }
            times.push(start.elapsed().as_secs_f64() * 1e6 / f64::from(CALLS));
        }
    }
    let [soft, lua, cel] = times.map(median);
    println!("| {name} | {soft:.2} µs | {lua:.2} µs | {:.2} | {cel:.1} µs | {:.3} |", soft / lua, soft / cel);
    Ok(())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
