//! Core text, with the places that the page shades: boxes, the next redex, and what is no part of a term.

use std::ops::Range;

use serde_json::{Value as Json, json};

use super::units::Units;

/// Stands before a redex in a printed term.
pub const MARK: &str = "▸";

#[derive(Clone, Copy, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Redex,
    Box,
    Aside,
}

pub struct Shaded {
    text: String,
    regions: Vec<(Range<usize>, Kind)>,
}

impl Shaded {
    /// A whole file, which anyone may have written. Its boxes are those of the terms that it is read as.
    pub fn of_file(text: String) -> Shaded {
        let mut regions = vec![];
        if let Ok((module, positions)) = soft_runtime::read(&text) {
            let signed = module.definitions().filter(|(_, definition)| definition.signature.is_some());
            let types = (0..module.abbreviations().len()).map(|index| positions.abbreviation(index));
            let asides = signed.map(|(id, _)| positions.signature(id)).chain(types).chain(comment_lines(&text));
            regions.extend(asides.map(|range| (range, Kind::Aside)));
            regions.extend(positions.boxes(&module).map(|range| (range, Kind::Box)));
        }
        Shaded { text, regions }
    }

    /// An excerpt from a reduction, which has gaps and free variables, and so cannot be read back. The printer puts one
    /// atom after each `!`, and after the [`MARK`], which is taken out.
    pub fn of_printed(printed: &str) -> Shaded {
        let (mut text, mut regions) = (String::new(), vec![]);
        // The regions that have started, each with the number of brackets that were open then.
        let (mut open, mut brackets, mut rest) = (vec![], 0, printed);
        while !rest.is_empty() {
            if let Some(redex) = rest.strip_prefix(MARK) {
                open.push((text.len(), Kind::Redex, brackets));
                rest = redex.trim_start();
                continue;
            }
            let token;
            (token, rest) = rest.split_at(token_length(rest));
            let is_box = token == "!" && text.split_whitespace().next_back() != Some("be");
            open.extend(is_box.then_some((text.len(), Kind::Box, brackets)));
            text += token;
            brackets += i32::from(token == "(") - i32::from(token == ")");
            while let Some((start, kind, _)) = open.pop_if(|&mut (.., outer)| !is_box && outer == brackets) {
                regions.push((start..text.len(), kind));
            }
        }
        Shaded { text, regions }
    }

    /// Its first `most` characters. Outer regions come before those within them.
    pub fn into_json(mut self, most: usize) -> Json {
        let end = self.text.char_indices().nth(most).map_or(self.text.len(), |(end, _)| end);
        if end < self.text.len() {
            self.text.replace_range(end.., "…");
        }
        self.regions.retain(|(range, _)| range.start < end);
        self.regions.sort_by_key(|(range, _)| (range.start, std::cmp::Reverse(range.end)));
        let units = Units::of(&self.text);
        let place = |(range, kind): (Range<usize>, Kind)| {
            units.placed(range.start..range.end.min(end), json!({ "kind": kind }))
        };
        json!({ "regions": self.regions.into_iter().map(place).collect::<Json>(), "text": self.text })
    }
}

fn comment_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let comments = starts.zip(text.split('\n')).filter(|(_, line)| line.trim_start().starts_with("--"));
    comments.map(|(start, line)| start..start + line.len())
}

/// A bracket, a `!` or a space stands alone. Anything else goes on as far as the next one that is not in quotes.
fn token_length(text: &str) -> usize {
    let (mut quote, mut previous, mut characters) = (None, ' ', text.char_indices());
    while let Some((at, character)) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => drop(characters.next()),
            (Some(closing), _) if character == closing => quote = None,
            (Some(_), _) => {}
            (None, '"') => quote = Some(character),
            (None, '\'') if previous == '#' => quote = Some(character),
            (None, '(' | ')' | '!' | ' ' | '\n') => return at.max(1),
            (None, _) => {}
        }
        previous = character;
    }
    text.len()
}
