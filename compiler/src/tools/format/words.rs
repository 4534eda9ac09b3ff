//! A text as the formatter sees it: tokens as they are spelt, with the comments and line breaks between them.

use std::ops::Range;

use crate::front::syntax::{Lexed, Piece, Token, lex};
use crate::report::{FileId, Span};

/// The last has no token. It holds what comes after all the others.
pub struct Words<'a>(pub Vec<Word<'a>>);

pub struct Word<'a> {
    pub comments: Vec<Comment<'a>>,
    /// The line ends between it and the token or comment before.
    pub line_ends: usize,
    pub text: &'a str,
    pub token: Option<Token>,
    /// For an opening bracket, the index of its partner.
    pub closer: usize,
    pub holds_several: bool,
    /// It is a `{`, or a bracket with one inside.
    pub holds_record: bool,
}

pub struct Comment<'a> {
    pub line_ends: usize,
    pub text: &'a str,
}

impl<'a> Words<'a> {
    pub fn of(text: &'a str) -> Words<'a> {
        let Lexed { tokens, spans, .. } = lex(text, FileId::PRELUDE);
        let placed = whole_strings(tokens, &spans, text).into_iter().map(|(token, range)| (Some(token), range));
        let mut end = 0;
        let words = placed.chain([(None, text.len()..text.len())]).map(|(token, range)| {
            let (comments, line_ends) = read_gap(&text[end..range.start]);
            end = range.end;
            Word {
                comments,
                line_ends,
                text: &text[range],
                token,
                closer: 0,
                holds_several: false,
                holds_record: false,
            }
        });
        let mut words = Words(words.collect());
        words.pair_brackets();
        words
    }

    fn pair_brackets(&mut self) {
        let mut open = vec![];
        for at in 0..self.0.len() {
            match (self.0[at].text, open.last().copied()) {
                (word, _) if opens(word) => {
                    self.0[at].holds_record = word == "{";
                    open.push(at);
                }
                (word, Some(opener)) if closes(word) => {
                    self.0[opener].closer = at;
                    open.pop();
                    if let Some(&outer) = open.last() {
                        self.0[outer].holds_record |= self.0[opener].holds_record;
                    }
                }
                (",", Some(opener)) if !self.is_optional(at) => self.0[opener].holds_several = true,
                _ => {}
            }
        }
    }

    /// Whether the two have the same comments, and the same tokens but for the marks that mean nothing.
    pub fn say_the_same(&self, other: &Words) -> bool {
        self.comments().eq(other.comments()) && self.needed().eq(other.needed())
    }

    pub fn comments(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|word| &word.comments).map(|comment| comment.text)
    }

    fn needed(&self) -> impl Iterator<Item = &Option<Token>> {
        (0..self.0.len()).filter(|&at| !self.is_optional(at)).map(|at| &self.0[at].token)
    }

    /// Whether this is a leading `|` or a trailing comma.
    fn is_optional(&self, at: usize) -> bool {
        match self.0[at].text {
            "|" => at > 0 && matches!(self.0[at - 1].text, "of" | "="),
            "," => closes(self.0[at + 1].text),
            _ => false,
        }
    }
}

/// The tokens and their places. A string with `\(…)` in it is one token, so it stays as it is written.
fn whole_strings(tokens: Vec<Token>, spans: &[Span], text: &str) -> Vec<(Token, Range<usize>)> {
    let (mut starts, mut placed) = (vec![], vec![]);
    for (token, span) in tokens.into_iter().zip(spans) {
        match token {
            Token::Piece(Piece::First, _) => starts.push(span.range().start),
            Token::Piece(Piece::Last, _) => {
                let whole = starts.pop().unwrap_or_default()..span.range().end;
                placed.extend(starts.is_empty().then(|| (Token::String(text[whole.clone()].into()), whole)));
            }
            _ if starts.is_empty() => placed.push((token, span.range())),
            _ => {}
        }
    }
    placed
}

pub fn opens(word: &str) -> bool {
    matches!(word, "(" | "[" | "{")
}

pub fn closes(word: &str) -> bool {
    matches!(word, ")" | "]" | "}")
}

fn read_gap(gap: &str) -> (Vec<Comment<'_>>, usize) {
    let (mut comments, mut line_ends) = (vec![], 0);
    for line in gap.split('\n') {
        if let Some(start) = line.find("--") {
            comments.push(Comment { line_ends: std::mem::take(&mut line_ends), text: line[start..].trim_end() });
        }
        line_ends += 1;
    }
    (comments, line_ends - 1)
}
