//! `--max-memory` bounds the whole process: its arguments and its result, as well as the run.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::support::{Folder, Output};

const MIB: u64 = 1 << 20;

/// What `soft run main.soft` gives, and the most memory that it held.
///
/// Linux starts a child's peak at its parent's. So one that is no higher than an idle child's is given as 0.
fn measured(folder: &Folder, arguments: &[&str]) -> (Output, u64) {
    let [stdout, stderr] = ["stdout", "stderr"].map(|name| File::create(folder.path(name)).unwrap());
    let mut command = folder.command(&[&["run", "main.soft"], arguments].concat());
    let used = command.stdout(stdout).stderr(stderr).spawn().unwrap().wait4().unwrap();
    let output = Output { status: used.status.code(), stdout: folder.read("stdout"), stderr: folder.read("stderr") };
    let idle = folder.command(&["--version"]).stdout(Stdio::null()).spawn().unwrap().wait4().unwrap();
    (output, if used.rusage.maxrss > idle.rusage.maxrss { used.rusage.maxrss } else { 0 })
}

/// A tree with 2 to the power `levels` leaves, in that many cells.
fn shared_tree(levels: usize) -> Folder {
    let tree = "d (".repeat(levels) + "L" + &")".repeat(levels);
    Folder::with("main.soft", format!("data T = L | N T T\ndef d t = N t t\ndef main = {tree}"))
}

#[test]
fn arguments_count_against_the_limit() {
    let folder = Folder::with("main.soft", "def main (xs : List Nat) = 0");
    folder.write("long", format!("{:?}", vec![0; 5_000_000]));
    let short = format!("{:?}", [1_000_000; 24]);
    for arguments in [[&*short, "--input=soft"], ["@long", "--input=soft"], ["@long", "--input=json"]] {
        let (output, peak) = measured(&folder, &[&arguments[..], &["--max-memory=16M"]].concat());
        output.refuses("its arguments alone need more");
        assert!(peak < 128 * MIB, "{peak} bytes for {arguments:?}");
    }
}

#[test]
fn a_result_is_measured_from_its_shared_cells() {
    let (output, peak) = measured(&shared_tree(30), &[]);
    output.refuses("--max-memory");
    assert!(peak < 100 * MIB, "{peak} bytes");
}

#[test]
fn a_result_is_written_as_a_stream() {
    const LEVELS: usize = 21;
    for format in ["--output=soft", "--output=json"] {
        let (output, peak) = measured(&shared_tree(LEVELS), &[format]);
        assert_eq!(output.success().matches('L').count(), 1 << LEVELS);
        assert!(peak < 100 * MIB, "{peak} bytes");
    }
}

#[test]
fn a_failed_allocation_names_the_limit_of_the_system() {
    let folder = Folder::with("main.soft", "def main (xs : List Int) = sum xs");
    folder.write("long", format!("[{}1]", "1,".repeat(4_500_000)));
    for format in ["json", "soft"] {
        let script = format!("ulimit -v 300000 && exec \"$0\" run main.soft --input {format} @long");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_soft")]).current_dir(folder.path(""));
        Output::from(shell.output().unwrap()).refuses("ulimit -v");
    }
}

#[test]
fn the_size_of_the_arguments_is_counted_in_recursive_constructors() {
    let folder = Folder::with("main.soft", "def main (text : String) (n : Nat) = length text");
    folder.write("long", "a".repeat(10_000_000));
    folder.soft(&["run", "main.soft", "--text", "@long", "0"]).prints("10000000");
    folder.soft(&["run", "main.soft", "--text", "a", "25000000"]).refuses("too large");
}
