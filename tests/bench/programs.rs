//! The programs of tests/programs/bench, beside the same algorithms in OCaml, and the loops of tests/programs/rates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Contender, Cost, race, run};
use crate::ocaml::Ocaml;
use crate::{Outcome, SOFT, repository};

pub fn compare(ocaml: &Ocaml, is_chosen: &dyn Fn(&str) -> bool) -> Outcome {
    let (programs, loops) = (chosen("tests/programs/bench", is_chosen)?, chosen("tests/programs/rates", is_chosen)?);
    if programs.is_empty() && loops.is_empty() {
        return Ok(());
    }
    println!("\n| Program | Size | Soft | OCaml | Ratio | Soft's memory | OCaml's | Ratio | Time for a unit of cost |");
    println!("| --- | --: | --: | --: | --: | --: | --: | --: | --: |");
    let rows = programs.iter().map(|file| beside_ocaml(ocaml, &Benchmark::read(file)?)).collect::<Outcome<Vec<_>>>()?;
    let mean = |column: usize| rows.iter().map(|row| row[column]).product::<f64>().powf(1.0 / rows.len() as f64);
    println!("| Geometric mean | | | | {:.2} | | | {:.2} | |", mean(0), mean(1));
    let mut rates = loops.iter().map(|file| alone(&Benchmark::read(file)?)).collect::<Outcome<Vec<_>>>()?;
    rates.extend(rows.iter().map(|row| row[2]));
    rates.sort_by(f64::total_cmp);
    println!("\nThe time for a unit of cost varies by {:.0} times.", rates[rates.len() - 1] / rates[0]);
    Ok(())
}

fn chosen(folder: &str, is_chosen: &dyn Fn(&str) -> bool) -> Outcome<Vec<PathBuf>> {
    let mut files = fs::read_dir(repository(folder))?.map(|file| Ok(file?.path())).collect::<Outcome<Vec<_>>>()?;
    files.retain(|file| is_chosen(&name(file)));
    files.sort();
    Ok(files)
}

fn name(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// A program, and what its `-- bench:` line says.
struct Benchmark<'a> {
    file: &'a Path,
    size: String,
    expected: String,
}

impl Benchmark<'_> {
    fn read(file: &Path) -> Outcome<Benchmark<'_>> {
        let source = fs::read_to_string(file)?;
        let header = source.lines().find_map(|line| line.strip_prefix("-- bench: ")?.split_once("n => "));
        let (size, expected) = header.ok_or(format!("{} has no `-- bench:` line", name(file)))?;
        Ok(Benchmark { file, size: size.into(), expected: expected.into() })
    }

    fn soft(&self) -> Command {
        let mut soft = Command::new(SOFT);
        soft.arg("run").arg(self.file);
        soft
    }

    fn contender(&self, mut command: Command) -> Contender<'_> {
        command.arg(&self.size);
        Contender { command, expected: Some(&self.expected) }
    }

    /// In nanoseconds, for a run that took `time`.
    fn time_per_cost(&self, time: Cost) -> Outcome<f64> {
        let (report, _) = run(self.soft().args([&self.size, "--json"]))?;
        let cost = serde_json::from_str::<serde_json::Value>(&report)?["cost"].as_f64().ok_or("the run has no cost")?;
        Ok(time.milliseconds * 1e6 / cost)
    }
}

/// Prints one program's row, and gives its two ratios and its time for a unit of cost.
fn beside_ocaml(ocaml: &Ocaml, benchmark: &Benchmark) -> Outcome<[f64; 3]> {
    let (name, size) = (name(benchmark.file), &benchmark.size);
    let [soft, peer] = race([benchmark.soft(), ocaml.native("common", &name)?].map(|it| benchmark.contender(it)))?;
    let figures @ [time, memory, rate] =
        [soft.milliseconds / peer.milliseconds, soft.mebibytes / peer.mebibytes, benchmark.time_per_cost(soft)?];
    let times = [soft, peer].map(|cost| format!("{:.0} ms", cost.milliseconds)).join(" | ");
    let memories = [soft, peer].map(|cost| format!("{:.0} MiB", cost.mebibytes)).join(" | ");
    println!("| {name} | {size} | {times} | {time:.2} | {memories} | {memory:.2} | {rate:.2} ns |");
    Ok(figures)
}

fn alone(benchmark: &Benchmark) -> Outcome<f64> {
    let [soft] = race([benchmark.contender(benchmark.soft())])?;
    let (name, size, rate) = (name(benchmark.file), &benchmark.size, benchmark.time_per_cost(soft)?);
    println!("| {name} | {size} | {:.0} ms | | | | | | {rate:.2} ns |", soft.milliseconds);
    Ok(rate)
}
