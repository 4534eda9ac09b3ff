//! Formatting keeps the tree, the comments and the blank lines between items, and doing it again changes nothing.

use fastrand::Rng;

use super::{generate, seeds};
use crate::front::syntax::tree::Tree;
use crate::front::syntax::{Input, Lexed, lex, parse};
use crate::report::{FileId, Sources};
use crate::tools::format::format;

#[test]
fn formatting_keeps_its_laws_on_generated_programs() {
    for seed in seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let program = generate::program(&mut rng).to_string();
        check_laws(&program);
        check_laws(&scrambled(&program, &mut rng));
    }
}

#[test]
fn formatting_keeps_its_laws_on_the_library_and_the_examples() {
    let mut rng = Rng::with_seed(0);
    for folder in ["compiler/library", "examples"] {
        let files = crate::tools::source_files::below(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
        assert!(!files.is_empty());
        files.iter().for_each(|file| check_laws(&scrambled(&std::fs::read_to_string(file).unwrap(), &mut rng)));
    }
}

fn check_laws(text: &str) {
    let once = formatted(text);
    assert_eq!(formatted(&once), once, "from:\n{text}");
    assert!(tree(&once) == tree(text), "the tree changed:\n{text}\nbecame:\n{once}");
    assert_eq!(comments(&once), comments(text), "from:\n{text}");
    assert_eq!(blank_lines_before_items(&once), blank_lines_before_items(text), "from:\n{text}");
}

fn formatted(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("generated.soft", text);
    format(&sources, file).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

/// The same tokens, with line ends and numbered comments at random between them.
fn scrambled(text: &str, rng: &mut Rng) -> String {
    let Lexed { tokens, spans, .. } = lex(text, FileId::PRELUDE);
    let rarity = rng.usize(5..100);
    let words: Vec<_> = spans[..tokens.len()].iter().map(|span| &text[span.range()]).chain([""]).collect();
    let with_gap = |(number, pair): (usize, &[&str])| match rng.usize(..rarity) {
        _ if pair.contains(&".") => pair[0].to_owned(),
        0 => format!("{}\n", pair[0]),
        1 => format!("{} \n\n\n\t", pair[0]),
        2 => format!("{} -- #{number}\n", pair[0]),
        3 => format!("{}\n\n-- #{number}\n--#{number}b\n", pair[0]),
        _ => format!("{} ", pair[0]),
    };
    words.windows(2).enumerate().map(with_gap).collect()
}

/// Every node and item, without the places.
fn tree(text: &str) -> String {
    let mut tree = Tree::default();
    let items = parse(&mut tree, text, FileId::PRELUDE, Input::File).items;
    let shown = format!("{tree:?} {items:?}");
    shown.split("Span {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect()
}

fn comments(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| Some(line[line.find("--")?..].split_once('#')?.1)).collect()
}

/// An attribute stays close to what follows it.
fn blank_lines_before_items(text: &str) -> Vec<usize> {
    let Lexed { tokens, spans, .. } = lex(text, FileId::PRELUDE);
    let starts: Vec<_> = (0..tokens.len()).filter(|&at| tokens[at].starts_item()).collect();
    let blank_lines = |at: usize| {
        let lines: Vec<_> = text[spans[at - 1].range().end..spans[at].range().start].split('\n').collect();
        lines[..lines.len() - 1].iter().skip(1).filter(|line| line.trim().is_empty()).count()
    };
    starts
        .windows(2)
        .filter(|pair| !text[spans[pair[0]].range()].starts_with('@'))
        .map(|pair| blank_lines(pair[1]))
        .collect()
}
