//! The programs of tests/programs/bench, beside the same algorithms in OCaml.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Contender, Cost, race};
use crate::ocaml::Ocaml;
use crate::{Outcome, SOFT, repository};

pub fn compare(ocaml: &Ocaml, is_chosen: &dyn Fn(&str) -> bool) -> Outcome {
    let files = fs::read_dir(repository("tests/programs/bench"))?.map(|file| Ok(file?.path()));
    let mut files = files.collect::<Outcome<Vec<_>>>()?;
    files.retain(|file| is_chosen(&name(file)));
    files.sort();
    if files.is_empty() {
        return Ok(());
    }
    println!(
        "\n| Program | Size | Soft | Bytecode | Native | ÷ bytecode | ÷ native | Memory | Native memory | ÷ native |"
    );
    println!("| --- | --: | --: | --: | --: | --: | --: | --: | --: | --: |");
    let ratios = files.iter().map(|file| row(ocaml, file)).collect::<Outcome<Vec<_>>>()?;
    let mean = |column: usize| ratios.iter().map(|row| row[column]).product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("| Geometric mean | | | | | {:.2} | {:.2} | | | {:.2} |", mean(0), mean(1), mean(2));
    Ok(())
}

fn name(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Prints one program's row, and gives its ratios.
fn row(ocaml: &Ocaml, file: &Path) -> Outcome<[f64; 3]> {
    let (name, source) = (name(file), fs::read_to_string(file)?);
    let header = source.lines().find_map(|line| line.strip_prefix("-- bench: ")?.split_once("n => "));
    let (size, expected) = header.ok_or(format!("{name} has no `-- bench:` line"))?;
    let mut soft = Command::new(SOFT);
    soft.arg("run").arg(file);
    let commands = [soft, ocaml.bytecode("common", &name)?, ocaml.native("common", &name)?];
    let [soft, bytecode, native] = race(commands.map(|mut command| {
        command.arg(size);
        Contender { command, expected: Some(expected) }
    }))?;
    let time = |cost: Cost| cost.milliseconds;
    let ratios = [time(soft) / time(bytecode), time(soft) / time(native), soft.mebibytes / native.mebibytes];
    let times = [soft, bytecode, native].map(|cost| format!("{:.0} ms", time(cost))).join(" | ");
    let memory = [soft, native].map(|cost| format!("{:.0} MiB", cost.mebibytes)).join(" | ");
    println!("| {name} | {size} | {times} | {:.2} | {:.2} | {memory} | {:.2} |", ratios[0], ratios[1], ratios[2]);
    Ok(ratios)
}
