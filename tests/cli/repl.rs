//! `soft repl`, with its input piped in.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Folder, Output, SORT};

fn repl(input: &str) -> Output {
    Folder::with("sort.soft", SORT).soft_with_input(&["repl"], input)
}

#[test]
fn definitions_are_kept_and_may_be_replaced() {
    let input = "def twice x = 2 * x\ntwice 4\nit + 1\ndef twice x = (x, x)\ntwice 'a'";
    repl(input).prints(
        "twice : Int -> Int  -- cost ≤ 1; steps O(1)\n8\n9\ntwice : a -> (a, a)  -- cost ≤ 0; steps O(1)\n('a', 'a')",
    );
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
    output.prints("f : Int -> Int  -- cost ≤ 1; steps O(1)\n2");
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

#[test]
fn bytes_that_are_not_text_cost_only_their_input() {
    let output = Folder::new().soft_with_input(&["repl"], b"def kept = 7\n\"caf\xe9\"\r\nkept\r\n");
    assert!(output.stderr.contains("not UTF-8"), "{}", output.stderr);
    assert!(output.success().ends_with("\n7\n"));
}

#[cfg(unix)]
#[test]
fn a_file_is_loaded_however_its_name_is_spelled() {
    let folder = Folder::with("my file.soft", "def one = 1");
    for spelling in ["my file.soft", r"my\ file.soft", "'my file.soft'", "\"my file.soft\"", "\"my file.soft"] {
        folder.soft_with_input(&["repl"], format!(":load {spelling}")).prints("loaded 1 definition from my file.soft");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_wait_on_a_pipe() {
    let folder = Folder::with("base.soft", "def base = 1");
    let mut child = folder.command(&["repl", "base.soft"]).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    // A signal that comes before the wait has begun only stops a run.
    for _ in 0..200 {
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(50));
        if child.try_wait().unwrap().is_some() {
            break;
        }
    }
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn an_expression_that_fails_does_not_become_it() {
    let input = "@calls(3)\ndef down n = if n == 0 then 0 else down (n - 1)\n41\ndown 5\nit + 1\n";
    let output = Folder::new().soft_with_input(&["repl"], input);
    assert!(output.stdout.ends_with("41\n42\n"), "{output:?}");
}

#[test]
fn an_expression_is_traced_and_explained() {
    let output =
        repl(":load sort.soft\n:trace sort [2, 1]\n:explain sort\n").success().replace("sort.soft, line", "line");
    let folder = Folder::with("sort.soft", SORT);
    let explained = folder.soft_with_input(&["explain", "sort.soft", "sort"], "").success();
    assert!(output.contains("  β  ") && output.ends_with(&format!("value: [1, 2]\n{explained}")), "{output}");
}

const TERMS: &str = "def two : N = λs x. let s be !f in f (f x)\ndef not = λb yes no. b no yes\ndef yes = λy n. y\n";

fn core_repl(input: &str) -> Output {
    Folder::with("terms.core", TERMS).soft_with_input(&["repl", "terms.core"], input)
}

#[test]
fn a_core_file_makes_the_inputs_core_text() {
    let input = "def no = not yes\ntwo !not (\n  no)\nnot it\n:type two\n:core no\n";
    core_repl(input).prints(
        "loaded 3 definitions from terms.core\nno  -- depth 0, weight 9\nλyes no. no\nλyes no. yes\ntwo : N\nnot yes",
    );
}

#[test]
fn a_core_term_is_traced_and_measured() {
    let output = core_repl(":trace two !not\n:explain two !not\n").success();
    for line in ["  bang  ", "normal form: λx yes no. x yes no", "depth 1", "rank 2", "bound 19"] {
        assert!(output.contains(line), "{output}");
    }
}

#[test]
fn an_error_in_a_core_term_points_into_its_input() {
    let output = core_repl("λx. x x\nnot maybe\n:load none.soft\nyes\n");
    for message in ["is not a soft term", "input 1:1:5", "`maybe`", "there is no file"] {
        assert!(output.stderr.contains(message), "{}", output.stderr);
    }
    assert!(output.success().ends_with("λy n. y\n"));
}

#[test]
fn the_papers_terms_are_at_hand() {
    let paper = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/paper.core");
    let output = Folder::new().soft_with_input(&["repl", paper], "id two");
    assert!(output.success().ends_with("\n#2\n"));
}
