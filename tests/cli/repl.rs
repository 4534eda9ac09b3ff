//! `soft repl`, with its input piped in.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Folder, Output, SORT};

fn repl(input: &str) -> Output {
    Folder::with("sort.soft", SORT).soft_with_input(&["repl"], input)
}

#[test]
fn definitions_are_kept_and_may_be_replaced() {
    let input = "def twice x = 2 * x\ntwice 4\nit + 1\ndef twice x = (x, x)\ntwice 'a'";
    repl(input).prints("twice : Int -> Int  -- degree 0\n8\n9\ntwice : a -> (a, a)  -- degree 0\n('a', 'a')");
}

#[test]
fn input_goes_over_several_lines() {
    let input = "data Side =\n| Left\n| Right\ncase Right of\n| Left -> 1\n| Right -> 2\nend\n";
    repl(input).prints("2");
}

#[test]
fn an_error_leaves_the_definitions_as_they_were() {
    let output = repl("def f x = x + 1\ndef f x = f x\nf true\n(1 +\n\n:what\n:type\nf 1\n");
    for message in ["`f`", "Bool", "there is no command `:what`", "write `:type EXPR`"] {
        assert!(output.stderr.contains(message), "{}", output.stderr);
    }
    output.prints("f : Int -> Int  -- degree 0\n2");
}

#[test]
fn commands_show_types_and_terms() {
    let output = repl(":load sort.soft\n:t insert 1\n:core sort\n:help\n:quit\n1234").success();
    for line in ["loaded 3 definitions", "insert 1 : List Int -> List Int", "def sort", ":reload"] {
        assert!(output.contains(line), "{output}");
    }
    assert!(!output.contains("1234"));
}

#[test]
fn a_file_changes_only_when_it_is_reloaded() {
    let folder = Folder::with("base.soft", "def base = 1");
    let mut child = folder.command(&["repl", "base.soft"]).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    assert_eq!(output.next().unwrap().unwrap(), "loaded 1 definition from base.soft");

    folder.write("base.soft", "def base = 10");
    input.write_all(b"def next = base + 1\nnext\n:reload\nnext\n").unwrap();
    drop(input);
    let lines: Vec<_> = output.map(Result::unwrap).collect();
    assert_eq!(lines[1..], ["2", "loaded 1 definition from base.soft", "11"]);
    assert!(child.wait().unwrap().success());
}
