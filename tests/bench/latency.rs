//! How long a user waits for a small run, and for a check of a long file.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Contender, race};
use crate::{Outcome, SOFT, repository};

/// Twenty-five lines of everyday code. Each copy has its own names, with its number in place of `#`.
const UNIT: &str = "data Tree# = Leaf# | Node# Tree# Int Tree#

def add# (x : Int) tree =
  case tree of
  | Leaf# -> Node# Leaf# x Leaf#
  | Node# l y r -> if x < y then Node# (add# x l) y r else Node# l y (add# x r)
  end

def elements# tree =
  fold tree of
  | Leaf# -> []
  | Node# l x r -> l ++ (x :: r)
  end

def merge# xs ys =
  case (xs, ys) of
  | ([], _) -> ys
  | (_, []) -> xs
  | (x :: xt, y :: yt) -> if x <= y then x :: merge# xt ys else y :: merge# xs yt
  end

def report# xs ys =
  let tree = for x in xs with tree = Leaf# do add# x tree end in
  sum (map (fun x -> x * #) (merge# (elements# tree) ys))

";

pub fn measure(folder: &Path) -> Outcome {
    let mut run = Command::new(SOFT);
    run.arg("run").arg(repository("tests/programs/accept/insertion_sort.soft")).arg("[3, 1, 2]");
    let run = Contender { command: run, expected: Some("[1, 2, 3]") };
    // On its own, since a long check just before it would leave the caches cold.
    let [run] = race([run])?.map(|cost| cost.milliseconds);
    let [short, long] = race([check(folder, 5_000)?, check(folder, 50_000)?])?.map(|cost| cost.milliseconds);
    println!("\n| Command | Time |\n| --- | --: |");
    println!("| `soft run`, sorting three numbers | {run:.1} ms |");
    println!("| `soft check`, 5,000 lines | {short:.0} ms |");
    println!("| `soft check`, 50,000 lines | {long:.0} ms, which is {:.1} times as long |", long / short);
    Ok(())
}

fn check(folder: &Path, lines: usize) -> Outcome<Contender<'static>> {
    let file = folder.join(format!("lines_{lines}.soft"));
    let copies = (0..lines / UNIT.lines().count()).map(|copy| UNIT.replace('#', &copy.to_string()));
    fs::write(&file, copies.collect::<String>())?;
    let mut command = Command::new(SOFT);
    command.arg("check").arg(file);
    Ok(Contender { command, expected: None })
}
