//! Each way to misuse the command gets one message and its exit status.

use crate::support::{Folder, Output, SORT};

#[test]
fn a_file_that_cannot_be_read() {
    let folder = Folder::with("folder.soft/file", "");
    for command in ["check", "build", "run", "trace", "profile", "explain"] {
        folder.soft(&[command]).refuses("there is no file `main.soft`");
        folder.soft(&[command, "folder.soft"]).refuses("is a folder");
    }
    folder.soft(&["run", "[1, 2]"]).refuses("soft run main.soft '[1, 2]'");
}

#[test]
fn a_file_without_an_entry() {
    let folder = Folder::with("library.soft", "def mian = 1");
    for empty in ["empty.soft", "empty.core"] {
        folder.write(empty, "").soft(&["run", empty]).refuses("is empty");
        assert!(folder.soft(&["check", empty]).stderr.contains("is empty"));
    }
    folder.soft(&["run", "library.soft"]).refuses("does not define `main`");
    folder.soft(&["run", "library.soft", "--entry", "man"]).refuses("`mian`");
    assert!(folder.soft(&["build", "library.soft"]).success().contains("def mian"));
}

#[test]
fn the_wrong_number_of_arguments() {
    let folder = Folder::with("main.soft", SORT);
    folder.soft(&["run"]).refuses("`main` takes 1 argument, but was given 0");
    folder.soft(&["run", "main.soft", "[1,", "2]"]).refuses("put quotes around");
}

#[test]
fn an_entry_that_takes_or_returns_a_function() {
    let run = |source: &str| Folder::with("main.soft", source).soft(&["run", "main.soft", "1"]);
    run("def main f = f 1").refuses("takes a function");
    run("def main x = [fun y -> x + y]").refuses("returns a function");
    run("data Box = Box (Int -> Int)\ndef main x = Box (fun y -> x + y)").refuses("returns a function");
    run("def main x = fun y -> x + y").refuses("return a function");
}

#[test]
fn wrong_usage() {
    let folder = Folder::with("main.soft", SORT);
    folder.soft(&[]).fails(2, "Usage");
    folder.soft(&["run", "--fast"]).fails(2, "--fast");
    folder.soft(&["run", "--engine", "slow"]).fails(2, "reference");
    folder.soft(&["run", "--max-steps", "many"]).fails(2, "--max-steps");
    folder.soft(&["run", "--max-memory", "1X"]).fails(2, "K, M and G");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with("main.soft", SORT);
    let commands: [&[&str]; 7] = [
        &["check"],
        &["build"],
        &["explain"],
        &["run", "main.soft", "[2, 1]"],
        &["trace", "main.soft", "[2, 1]"],
        &["profile", "--max-size", "8"],
        &["completions", "bash"],
    ];
    for command in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Output::from(folder.command(command).stdout(writer).output().unwrap());
        // Another test's child can hold the reader for a moment, and then the run gets as far as its certificate.
        assert!(output.stderr.is_empty() || output.stderr.starts_with("cost "), "{output:?}");
        output.success();
    }
}

#[test]
fn colour_follows_the_environment() {
    let folder = Folder::with("main.soft", "def main = 1 + true");
    let has_colour = |variables: &[(&str, &str)]| {
        folder.command(&["check"]).envs(variables.iter().copied()).output().unwrap().stderr.contains(&0x1b)
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let folder = Folder::with("main.soft", "@test\ndef first  = true\n@test\ndef second = false");
    folder
        .write("bad.soft", "def main = nothing")
        .write("same.soft", "def main (x : Int) = x")
        .write("lines", "1\nx\n");
    let commands: [&[&str]; 4] = [
        &["test"],
        &["fmt", "--check", "main.soft"],
        &["check", "--json", "bad.soft"],
        &["run", "same.soft", "--lines"],
    ];
    for arguments in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let lines = std::fs::File::open(folder.path("lines")).unwrap();
        let output = folder.command(arguments).stdin(lines).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments:?}");
    }
}

#[test]
fn a_file_of_the_wrong_kind_is_named_as_such() {
    let folder = Folder::with("main.soft", "def main = 1");
    let built = folder.soft(&["build"]).success();
    folder.write("main.out", &built).write("main.core", &built);
    folder.soft(&["run", "main.out"]).refuses("is a built file, so its name must end in `.core`");
    folder.soft(&["fmt", "main.core"]).refuses("is core text");
}
