//! The time and the peak memory of whole processes.

use std::io::read_to_string;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Outcome;

pub const RUNS: usize = 7;

#[derive(Clone, Copy)]
pub struct Cost {
    pub milliseconds: f64,
    pub mebibytes: f64,
}

/// A command, and what it must print if that is known.
pub struct Contender<'a> {
    pub command: Command,
    pub expected: Option<&'a str>,
}

/// The median cost of each contender. They take turns, so a change in the machine's load falls on all alike.
pub fn race<const N: usize>(contenders: [Contender; N]) -> Outcome<[Cost; N]> {
    race_for(RUNS, contenders)
}

pub fn race_for<const N: usize>(runs: usize, mut contenders: [Contender; N]) -> Outcome<[Cost; N]> {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (contender, costs) in contenders.iter_mut().zip(&mut costs) {
            let (output, cost) = run(&mut contender.command)?;
            if let Some(expected) = contender.expected.filter(|expected| *expected != output) {
                return Err(format!("{:?} printed {output:.200}, and not {expected:.200}", contender.command).into());
            }
            costs.push(cost);
        }
    }
    Ok(costs.map(|costs| Cost {
        milliseconds: median(costs.iter().map(|cost| cost.milliseconds)),
        mebibytes: median(costs.iter().map(|cost| cost.mebibytes)),
    }))
}

/// What a command prints, and its cost. It must succeed.
pub fn run(command: &mut Command) -> Outcome<(String, Cost)> {
    let errors = tempfile::NamedTempFile::new()?;
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors.reopen()?);
    let start = Instant::now();
    let mut child = command.spawn()?;
    let output = read_to_string(child.stdout.take().expect("the output is piped"))?;
    let ended = child.wait4()?;
    let milliseconds = start.elapsed().as_secs_f64() * 1000.0;
    if !ended.status.success() {
        return Err(format!("{command:?} ended with {}\n{}", ended.status, read_to_string(errors)?).into());
    }
    Ok((output.trim_end().into(), Cost { milliseconds, mebibytes: ended.rusage.maxrss as f64 / f64::from(1 << 20) }))
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
