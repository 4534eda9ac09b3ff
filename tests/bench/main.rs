//! `cargo bench`: runs Soft beside OCaml, Lua, `cel`, `regex-lite` and `jq`, checks that the results agree, and prints
//! the ratios as Markdown.
//!
//! Words after `--` choose the rows whose names hold one of them.

mod calls;
mod checks;
mod latency;
mod lines;
mod measure;
mod ocaml;
mod programs;
mod pure;
mod requests;

use std::error::Error;
use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The binary under test.
const SOFT: &str = env!("CARGO_BIN_EXE_soft");

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    match run(&|name| words.is_empty() || words.iter().any(|word| name.contains(word))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(is_chosen: &dyn Fn(&str) -> bool) -> Outcome {
    let folder = tempfile::tempdir()?;
    let ocaml = ocaml::Ocaml::find(folder.path())?;
    println!("OCaml {}. Each figure is the median of {} whole processes.", ocaml.version, measure::RUNS);
    programs::compare(&ocaml, is_chosen)?;
    if is_chosen("pure_sort") {
        pure::compare(&ocaml, folder.path())?;
    }
    for table in ["calls", "regex"].into_iter().filter(|table| is_chosen(table)) {
        calls::compare(table)?;
    }
    if is_chosen("requests") {
        requests::compare()?;
    }
    if is_chosen("lines") {
        lines::compare(folder.path())?;
    }
    if is_chosen("checks") {
        checks::compare()?;
    }
    if is_chosen("latency") {
        latency::measure(folder.path())?;
    }
    Ok(())
}

/// A path within the repository.
fn repository(path: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}
