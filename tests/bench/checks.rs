//! How long real programs take to check, beside another build of Soft if `SOFT_BASELINE` gives the path of one.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::measure::median;
use crate::{Outcome, SOFT, repository};

const RUNS: usize = 3;
/// The mean is of the programs that take the baseline longer than this.
const SLOW_MILLISECONDS: f64 = 300.0;

pub fn compare() -> Outcome {
    let baseline = std::env::var_os("SOFT_BASELINE");
    println!("\n| Program | Verdict | Check | Baseline | Times faster |\n| --- | --- | --: | --: | --: |");
    let mut logarithms = vec![];
    for path in programs()? {
        let (mut own, mut others, mut is_accepted) = (vec![], vec![], false);
        for _ in 0..RUNS {
            let (milliseconds, verdict) = check(SOFT.as_ref(), &path)?;
            own.push(milliseconds);
            is_accepted = verdict;
            others.extend(baseline.as_ref().map(|soft| check(soft, &path)).transpose()?.map(|(time, _)| time));
        }
        let (name, own) = (path.file_stem().unwrap_or_default().display(), median(own.into_iter()));
        print!("| {name} | {} | {own:.0} ms |", if is_accepted { "accepted" } else { "refused" });
        match baseline.is_some().then(|| median(others.into_iter())) {
            Some(other) => {
                println!(" {other:.0} ms | {:.1} |", other / own);
                logarithms.extend((other > SLOW_MILLISECONDS).then(|| (other / own).ln()));
            }
            None => println!(" | |"),
        }
    }
    if !logarithms.is_empty() {
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        println!("| Geometric mean, where the baseline takes over {SLOW_MILLISECONDS} ms | | | | {mean:.1} |");
    }
    Ok(())
}

fn programs() -> Outcome<Vec<PathBuf>> {
    let mut paths = vec![];
    for folder in ["tests/programs/real", "tests/programs/real/rules"] {
        paths.extend(repository(folder).read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?);
    }
    paths.retain(|path| path.extension().is_some_and(|it| it == "soft"));
    paths.sort();
    Ok(paths)
}

/// The milliseconds that it takes, and whether the program is accepted.
fn check(soft: &OsStr, program: &Path) -> Outcome<(f64, bool)> {
    let start = Instant::now();
    let status = Command::new(soft).arg("check").arg(program).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    match status.code() {
        Some(code @ (0 | 1)) => Ok((start.elapsed().as_secs_f64() * 1000.0, code == 0)),
        _ => Err(format!("checking {} ended with {status}", program.display()).into()),
    }
}
