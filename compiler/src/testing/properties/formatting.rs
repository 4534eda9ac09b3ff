//! Formatting keeps the tree, the comments and the blank lines between items, and doing it again changes nothing.

use fastrand::Rng;

use super::{generate, seeds};
use crate::front::syntax::tree::Tree;
use crate::front::syntax::{Input, Lexed, Piece, Token, lex, parse};
use crate::report::{FileId, Sources, Span};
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
    let mut open_strings = 0;
    let word = |(token, span): (&Token, &Span)| {
        open_strings += i32::from(matches!(token, Token::Piece(Piece::First, _)));
        open_strings -= i32::from(matches!(token, Token::Piece(Piece::Last, _)));
        (&text[span.range()], open_strings > 0)
    };
    let words: Vec<_> = tokens.iter().zip(&spans).map(word).chain([("", false)]).collect();
    let with_gap = |(number, pair): (usize, &[(&str, bool)])| match (rng.usize(..rarity), pair[0]) {
        (_, (word, _)) if pair.iter().any(|(word, _)| matches!(*word, "." | "?.")) => word.to_owned(),
        (0, (word, false)) => format!("{word}\n"),
        (1, (word, false)) => format!("{word} \n\n\n\t"),
        (2, (word, false)) => format!("{word} -- #{number}\n"),
        (3, (word, false)) => format!("{word}\n\n-- #{number}\n--#{number}b\n"),
        (_, (word, _)) => format!("{word} "),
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
