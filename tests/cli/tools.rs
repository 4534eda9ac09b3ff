//! `trace`, `profile`, `explain`, `completions` and the help text.

use crate::support::{Folder, SORT};

const TERMS: &str = "def main = (λf. let f be !g in g (g stuck)) !((λy. y) (λx. x))";

/// The rule of each step of a trace, with the weight after it.
fn steps(trace: &str) -> Vec<(&str, u64)> {
    let step = |line| {
        let [number, rule, weight, ..] = str::split_whitespace(line).collect::<Vec<_>>()[..] else { return None };
        number.parse::<u64>().ok().map(|_| (rule, weight.parse().unwrap()))
    };
    trace.lines().filter_map(step).collect()
}

#[test]
fn strategies_take_different_ways_to_one_normal_form() {
    let folder = Folder::with("terms.core", TERMS);
    let trace = |strategy| folder.soft(&["trace", "terms.core", "--strategy", strategy, "--seed", "3"]).success();
    let [outermost, innermost, random] = ["outermost", "innermost", "random"].map(trace);
    let rules = |trace| steps(trace).into_iter().map(|(rule, _)| rule).collect::<Vec<_>>();
    assert_eq!(rules(&outermost), ["start", "β", "bang", "β", "β", "β", "β"]);
    assert_eq!(rules(&innermost), ["start", "β", "β", "bang", "β", "β"]);
    assert_eq!(random, trace("random"));
    for trace in [outermost, innermost, random] {
        assert!(steps(&trace).is_sorted_by(|before, after| before.1 > after.1), "{trace}");
        assert!(trace.ends_with("normal form: stuck\n"), "{trace}");
    }
}

#[test]
fn a_trace_of_a_source_shows_a_word_operation_as_one_step() {
    let folder = Folder::with("main.soft", "def main x = x + 1");
    let trace = folder.soft(&["trace", "main.soft", "41"]).success();
    assert_eq!(steps(&trace).iter().filter(|(rule, _)| *rule == "word").count(), 1);
    assert!(trace.ends_with("value: 42\n"), "{trace}");

    let pure = folder.soft(&["trace", "main.soft", "41", "--pure", "--limit", "50"]).success();
    assert_eq!(steps(&pure).iter().filter(|(rule, _)| !["start", "word"].contains(rule)).count(), 50);
    assert!(pure.ends_with("stopped after step 50, at the limit\n"), "{pure}");
}

#[test]
fn insertion_sort_is_quadratic_on_its_worst_input_and_linear_on_its_best() {
    let folder = Folder::with("main.soft", SORT);
    let table = folder.soft(&["profile", "--max-size", "256", "--plot", "sort.svg"]).success();
    let numbers = |line: &str| line.split_whitespace().filter_map(|cell| cell.parse().ok()).collect::<Vec<f64>>();
    let (cost, steps) = table.split_once("\n\n").unwrap();
    let [worst_cost, _] = [cost, steps].map(|table| {
        let rows: Vec<_> = table.lines().map(numbers).collect();
        let [_, _, sizes @ .., exponents, _] = &rows[..] else { panic!("{table}") };
        assert_eq!(sizes.len(), 7);
        assert!(sizes.iter().all(|row| row[1..5].iter().all(|used| *used < row[5])), "{table}");
        assert!((exponents[1] - 1.0).abs() < 0.1 && (exponents[2] - 2.0).abs() < 0.1, "{table}");
        assert!(table.contains("certified") && table.trim_end().ends_with("degree 2"));
        exponents[2]
    });

    let plot = folder.read("sort.svg");
    assert!(plot.contains("cost (log scale)") && plot.contains(&format!("exponent {worst_cost:.2}")), "{plot}");
}

#[test]
fn a_profile_makes_up_values_of_any_type_with_a_size() {
    let source = "\
        data Rose = Rose (Option Char) (List Rose)
        data Tree = Leaf | Node Tree Bool Tree
        def roses (Rose _ kids) = 1 + foldr (fun kid total -> roses kid + total) 0 kids
        def nodes tree = fold tree of | Leaf -> 0 | Node left _ right -> left + 1 + right end
        def cells (rows : List String) = length (concat rows)
        def flat x = x + 1";
    let folder = Folder::with("main.soft", source);
    for entry in ["roses", "nodes", "cells"] {
        let table = folder.soft(&["profile", "--entry", entry, "--max-size", "256"]).success();
        let exponent: f64 = table.split("fitted exponent ").nth(1).unwrap()[..4].parse().unwrap();
        assert!((exponent - 1.0).abs() < 0.2, "{table}");
    }
    folder.soft(&["profile", "--entry", "flat"]).refuses("nothing to grow");
}

#[test]
fn explain_shows_the_loops_of_one_definition() {
    let folder = Folder::with("main.soft", SORT);
    assert!(folder.soft(&["explain"]).success().contains("Step degree 2"));
    assert!(folder.soft(&["explain", "main.soft", "insert"]).success().contains("Step degree 1"));
    assert!(folder.soft(&["explain", "--dot"]).success().starts_with("digraph"));
    folder.soft(&["explain", "main.soft", "inset"]).refuses("`insert`");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Folder::new().soft(&["completions", shell]).success().contains("max-steps"));
    }
}

#[test]
fn every_subcommand_has_an_example_in_its_help() {
    let folder = Folder::new();
    let help = folder.soft(&["--help"]).success();
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed.filter(|command| *command != "help").collect();
    assert_eq!(commands.len(), 11);
    for command in commands {
        let help = folder.soft(&[command, "--help"]).success();
        assert!(help.split_once("Example").unwrap().1.contains(&format!("soft {command}")), "{help}");
    }
}
