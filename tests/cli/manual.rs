//! Runs the examples and the transcripts of the README and of every page of the manual.
//!
//! Each page has a folder of its own, with a copy of `examples/`.
//!
//! - A block whose first line is a comment naming a file, such as `-- sort.soft`, writes that file.
//! - Any other `soft` block must pass `soft check`.
//! - In a `console` block, the lines after a `$` command are its standard output, then its standard error. A line
//!   `...` stands for any lines. The commands are `soft`, `cat` and `echo $?`.
//!
//! With `UPDATE_TRANSCRIPTS=1`, an output that differs is rewritten.

use std::fs;
use std::path::Path;

use crate::support::{Folder, files_in, repository};

struct Page {
    folder: Folder,
    last_status: Option<i32>,
}

impl Page {
    fn new() -> Page {
        let folder = Folder::new();
        for path in ["soft", "core", "json", "jsonl"].map(|extension| files_in("examples", extension)).concat() {
            let name = path.strip_prefix(repository()).unwrap();
            folder.write(name.to_str().unwrap(), fs::read(&path).unwrap());
        }
        Page { folder, last_status: None }
    }

    /// The page as it would be if every transcript were right.
    fn replay(&mut self, text: &str) -> String {
        let mut parts: Vec<_> = text.split("\n```").map(str::to_owned).collect();
        for block in parts.iter_mut().skip(1).step_by(2) {
            let (language, body) = block.split_once('\n').unwrap_or_default();
            let named = body.lines().next().and_then(|line| line.strip_prefix("-- "));
            match named
                .filter(|name| !name.contains(' ') && Path::new(name).extension().is_some_and(|end| !end.is_empty()))
            {
                Some(name) => drop(self.folder.write(name, format!("{body}\n"))),
                None if language == "soft" => {
                    drop(self.folder.write("block.soft", body).soft(&["check", "block.soft"]).success())
                }
                None if language == "console" => *block = format!("console{}", self.transcript(body)),
                None => {}
            }
        }
        parts.join("\n```")
    }

    fn transcript(&mut self, body: &str) -> String {
        let body = body.strip_prefix("$ ").expect("a transcript starts with a command");
        let exchanges = body.split("\n$ ").map(|exchange| {
            let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let actual = self.execute(command);
            if matches(&lines(expected), &lines(&actual)) {
                return format!("\n$ {exchange}");
            }
            format!("\n$ {}", [vec![command], lines(&actual)].concat().join("\n"))
        });
        exchanges.collect()
    }

    fn execute(&mut self, command: &str) -> String {
        let words = shlex::split(command).unwrap();
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["soft", ref arguments @ ..] => {
                let output = self.folder.soft(arguments);
                self.last_status = output.status;
                output.stdout + &output.stderr
            }
            ["cat", name] => self.folder.read(name),
            ["echo", "$?"] => self.last_status.unwrap().to_string(),
            _ => panic!("a transcript cannot run `{command}`"),
        }
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn every_page_is_true() {
    let mut differences = String::new();
    for path in [vec![repository().join("README.md")], files_in("spec", "md")].concat() {
        let name = path.display().to_string();
        println!("{name}");
        let written = fs::read_to_string(&path).unwrap();
        let actual = Page::new().replay(&written);
        if actual != written && std::env::var_os("UPDATE_TRANSCRIPTS").is_some() {
            fs::write(&path, actual).unwrap();
        } else {
            let difference = similar::TextDiff::from_lines(&written, &actual);
            differences += &difference.unified_diff().header(&name, "actual").to_string();
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn a_wrong_transcript_is_corrected() {
    let page =
        |value| format!("\n```soft\n-- a.soft\ndef main = 1\n```\n```console\n$ soft run a.soft\n{value}\n...\n```\n");
    assert_eq!(Page::new().replay(&page(1)), page(1));
    assert!(Page::new().replay(&page(2)).contains("$ soft run a.soft\n1\ncost "));
}
