//! Generates patterns, each in RE2's syntax and in that of the `regex` crate, whose `\w` and `\b` are Unicode's.

use fastrand::Rng;

use super::pick;

/// What the two spell alike.
const ATOMS: [&str; 30] = [
    "a",
    "a",
    "a",
    "b",
    "b",
    "c",
    "K",
    "s",
    "1",
    " ",
    "語",
    ".",
    ".",
    r"\.",
    r"\n",
    r"\x61",
    r"\x{42}",
    "[ab]",
    "[^a]",
    "[a-k]",
    "[^B-Z1]",
    "[]a]",
    "[a-]",
    "[あ-語]",
    "[[:alpha:]]",
    "[[:^lower:]1]",
    "^",
    "$",
    r"\A",
    r"\z",
];

const RESPELT: [(&str, &str); 10] = [
    (r"\d", "[0-9]"),
    (r"\D", "[^0-9]"),
    (r"\w", "[[:word:]]"),
    (r"\W", "[[:^word:]]"),
    (r"\s", r"[\t\n\f\r ]"),
    (r"\S", r"[^\t\n\f\r ]"),
    (r"[^\W1]", "[^[:^word:]1]"),
    (r"\b", r"(?-u:\b)"),
    (r"\B", r"(?-u:\B)"),
    (r"(?:\Qa.\E)", r"(?:a\.)"),
];

const REPETITIONS: [&str; 12] = ["*", "*", "+", "+", "?", "?", "{2}", "{1}", "{0,2}", "{1,3}", "{2,}", "{0,}"];
const OPENINGS: [&str; 10] = ["(", "(", "(", "(?:", "(?:", "(?i:", "(?s:", "(?m:", "(?U:", "(?m-i:"];

#[derive(Default)]
pub struct Pattern {
    pub re2: String,
    pub rust: String,
}

impl Pattern {
    pub fn generate(rng: &mut Rng) -> Pattern {
        let mut pattern = Pattern::default();
        pattern.push(pick(rng, &["", "", "", "", "(?i)", "(?ms)"]));
        pattern.push_choice(rng, 3);
        pattern
    }

    fn push(&mut self, text: &str) {
        self.re2.push_str(text);
        self.rust.push_str(text);
    }

    fn push_choice(&mut self, rng: &mut Rng, depth: u32) {
        for branch in 0..rng.usize(..5).saturating_sub(1).max(1) {
            self.push(if branch > 0 { "|" } else { "" });
            (0..rng.usize(..4)).for_each(|_| self.push_part(rng, depth));
        }
    }

    fn push_part(&mut self, rng: &mut Rng, depth: u32) {
        match rng.u32(..10) {
            0..4 if depth > 0 => {
                self.push(pick(rng, &OPENINGS));
                self.push_choice(rng, depth - 1);
                self.push(")");
            }
            4 => {
                let (re2, rust) = RESPELT[rng.usize(..RESPELT.len())];
                self.re2.push_str(re2);
                self.rust.push_str(rust);
            }
            _ => self.push(pick(rng, &ATOMS)),
        }
        if rng.bool() {
            self.push(pick(rng, &REPETITIONS));
            self.push(pick(rng, &["", "", "?"]));
        }
    }
}

/// Mostly of two letters, so that patterns often match.
pub fn text(rng: &mut Rng) -> String {
    let rare = ["c", "A", "B", "k", "S", "1", " ", "\n", ".", "]", "é", "語", "\u{212A}", "\u{17F}"];
    (0..rng.usize(..10)).map(|_| if rng.u32(..3) == 0 { pick(rng, &rare) } else { pick(rng, &["a", "b"]) }).collect()
}
