//! A million lines of JSON, beside `jq` on the same filter.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use crate::measure::{Contender, race_for};
use crate::{Outcome, SOFT};

const LINES: u64 = 1_000_000;
const RUNS: usize = 3;

const IN_SOFT: &str = "data Item = { cents : Int, count : Int }
data Order = { id : Int, country : String, items : List Item }
data Total = { id : Int, cents : Int, is_local : Bool }
def main (order : Order) : Total =
  { id = order.id, cents = order.items |> map (fun item -> item.cents * item.count) |> sum, is_local = order.country == \"NZ\" }";
const IN_JQ: &str = r#"{id, cents: (.items | map(.cents * .count) | add), is_local: (.country == "NZ")}"#;

pub fn compare(folder: &Path) -> Outcome {
    let program = folder.join("filter.soft");
    fs::write(&program, IN_SOFT)?;
    let soft = |input: &Path, output: &str| {
        redirected(
            SOFT,
            input,
            &folder.join(output),
            &["run", &program.to_string_lossy(), "--input", "json", "--output", "json", "--lines"],
        )
    };
    let [few, all] = [LINES / 100, LINES].map(|lines| folder.join(format!("{lines}.jsonl")));
    write_orders(&few, LINES / 100).and(write_orders(&all, LINES))?;
    let [short, soft, jq] = race_for(
        RUNS,
        [soft(&few, "few"), soft(&all, "soft"), redirected("jq", &all, &folder.join("jq"), &["-c", IN_JQ])],
    )?;
    if fs::read(folder.join("soft"))? != fs::read(folder.join("jq"))? {
        return Err("Soft and `jq` wrote different lines".into());
    }
    println!("\n| Lines of JSON | Soft | `jq` | Ratio | Soft's memory | On a hundredth of the lines |");
    println!("| --: | --: | --: | --: | --: | --: |");
    let (ours, theirs) = (soft.milliseconds, jq.milliseconds);
    println!(
        "| {LINES} | {ours:.0} ms | {theirs:.0} ms | {:.2} | {:.0} MiB | {:.0} MiB |",
        ours / theirs,
        soft.mebibytes,
        short.mebibytes
    );
    Ok(())
}

fn redirected(program: &str, input: &Path, output: &Path, arguments: &[&str]) -> Contender<'static> {
    let mut command = Command::new("sh");
    command.args(["-c", r#"exec "$@" < "$INPUT" > "$OUTPUT""#, "sh", program]).args(arguments);
    command.env("INPUT", input).env("OUTPUT", output);
    Contender { command, expected: None }
}

fn write_orders(path: &Path, lines: u64) -> Outcome {
    let mut out = BufWriter::new(File::create(path)?);
    for id in 0..lines {
        let item = |at: u64| {
            format!(r#"{{"sku":"A-{}","cents":{},"count":{}}}"#, id % 977 + at, 99 + id * (at + 3) % 5000, 1 + at)
        };
        let (items, country) =
            ((0..=id % 3).map(item).collect::<Vec<_>>().join(","), ["NZ", "DE", "BR"][(id % 7 % 3) as usize]);
        writeln!(out, r#"{{"id":{id},"country":"{country}","note":"leave at the door","items":[{items}]}}"#)?;
    }
    Ok(out.flush()?)
}
