//! `Regex.matches` beside `regex-lite`, which is also Pike's machine.

use std::hint::black_box;
use std::slice;
use std::time::Instant;

use soft::{Limits, Program, Value};

use crate::{Outcome, ROUNDS, median};

const LABEL: &str = "^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$";
const EMAIL: &str = r"^[\w.%+-]+@[a-zA-Z0-9.-]+\.[a-zA-Z]{2,}$";
const TOKEN: &str = r"(?:token|secret)=[0-9a-f]{8}";

pub fn compare() -> Outcome {
    println!("\n| `Regex.matches` | Soft | `regex-lite` | Ratio | Passing the text in | Ratio with that |");
    println!("| --- | --: | --: | --: | --: | --: |");
    let each = |text: fn(usize) -> String| (0..20_000).map(text).collect();
    race("A DNS label", LABEL, each(|n| format!("payments-api-{n}{}", ["", "-eu", "-", "_x"][n % 4])))?;
    race(
        "An email address",
        EMAIL,
        each(|n| format!("ada.lovelace{n}@mail.example{}", [".org", ".co.uk", ""][n % 3])),
    )?;
    let log: String = (0..30_000).map(|n| format!("GET /orders/{n}?status=sent took {} ms\n", n % 97)).collect();
    race("A search through a megabyte", TOKEN, vec![format!("{}token=0123abcd", &log[..1_000_000])])
}

/// Prints the times for one text. Soft's has its compiling of the pattern, and is that of a call, less that of one which
/// ignores the same texts.
fn race(name: &str, pattern: &str, texts: Vec<String>) -> Outcome {
    let program = Program::compile(&format!(
        "def ignore (_ : List String) = 0
         def main texts = case Regex.compile {pattern:?} of
           | Ok regex -> for text in texts with n = 0 do if Regex.matches regex text then n + 1 else n end
           | Err _ -> -1
           end"
    ))?;
    let (peer, argument) = (regex_lite::Regex::new(pattern)?, Value::from(texts.clone()));
    let in_soft = |entry| -> Outcome<_> {
        let start = Instant::now();
        let found = program.run(entry, slice::from_ref(&argument), &Limits::default())?.value.as_int();
        Ok((found, start.elapsed()))
    };
    let mut times = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        let ((found, whole), (_, passing)) = (in_soft("main")?, in_soft("ignore")?);
        let start = Instant::now();
        let expected = texts.iter().filter(|text| peer.is_match(black_box(text))).count();
        for (times, time) in times.iter_mut().zip([whole, passing, start.elapsed()]) {
            times.push(time.as_secs_f64() * 1e6 / texts.len() as f64);
        }
        if found != Some(expected.try_into()?) {
            return Err(format!("{name}: Soft matched {found:?} texts, and `regex-lite` {expected}").into());
        }
    }
    let [whole, passing, lite] = times.map(median);
    let shown = |time: f64| if time < 1000.0 { format!("{time:.2} µs") } else { format!("{:.1} ms", time / 1000.0) };
    let (ratio, whole_ratio) = ((whole - passing) / lite, whole / lite);
    let [soft, lite, passing] = [whole - passing, lite, passing].map(shown);
    println!("| {name} | {soft} | {lite} | {ratio:.2} | {passing} | {whole_ratio:.2} |");
    Ok(())
}
