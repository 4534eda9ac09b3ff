//! The layout of brackets, and of the rows of words that patterns and types are.

use soft_runtime::deep;

use super::printer::{Doc, Gap, INDENT, Printer};
use super::words::{closes, opens};

#[derive(Clone, Copy, PartialEq)]
pub enum Inside {
    Expressions,
    /// Patterns or types.
    Rows,
    /// The types and the fields of a `data`.
    Declarations,
}

impl<'a> Printer<'a> {
    /// The words up to a comma, a closing bracket or one of `stops`, with as many on a line as fit.
    pub fn row(&mut self, stops: &[&str]) -> Doc<'a> {
        self.row_of(Inside::Rows, stops)
    }

    /// The same in a `data`. The attributes may have lines of their own.
    pub fn declaration(&mut self, stops: &[&str]) -> Doc<'a> {
        let mut attributes = self.nil();
        while self.at_attribute() {
            attributes += (self.attribute() + self.gap(Gap::SpaceOrBreak)).group();
        }
        attributes + self.row_of(Inside::Declarations, stops)
    }

    /// A record in place starts on the same line, and breaks inside itself.
    fn row_of(&mut self, inside: Inside, stops: &[&str]) -> Doc<'a> {
        let ends =
            |this: &Self| this.ends_item() || this.next() == "," || closes(this.next()) || stops.contains(&this.next());
        let (mut last, mut all) = (self.next(), self.part_of_row(inside));
        while !ends(self) {
            let gap = if matches!(last, "-" | ".") || self.next() == "." { Gap::Tight } else { Gap::SpaceOrFill };
            last = self.next();
            all += match inside == Inside::Declarations && self.holds_record() && !self.has_comments() {
                true => self.spaced(|this| this.part_of_row(inside)),
                false => self.indented(2 * INDENT, |this| this.gap(gap) + this.part_of_row(inside)).group(),
            };
        }
        all
    }

    fn part_of_row(&mut self, inside: Inside) -> Doc<'a> {
        match self.next() {
            word if opens(word) => deep(|| self.bracketed(inside)),
            _ if self.at_attribute() => self.attribute(),
            _ => self.take(),
        }
    }

    /// One thing in round brackets keeps them close. Several go on a line each, and literals fill their lines.
    pub fn bracketed(&mut self, inside: Inside) -> Doc<'a> {
        let is_one = self.next() == "(" && !self.holds_several();
        let edge = match self.next() {
            _ if is_one || closes(self.ahead(1)) => Gap::Tight,
            "{" => Gap::SpaceOrBreak,
            _ => Gap::TightOrBreak,
        };
        let hugs_record = inside == Inside::Declarations && self.holds_record();
        let (fills, open) = (self.holds_only_literals(), self.take());
        if closes(self.next()) {
            return open + self.gap(edge) + self.take();
        }
        let elements =
            self.indented(if is_one && (self.next() == "fun" || hugs_record) { 0 } else { INDENT }, |this| {
                let mut all = this.gap(edge) + deep(|| this.element(inside));
                while this.next() == "," && !closes(this.ahead(1)) {
                    all = all + this.gap(Gap::Tight) + this.take();
                    let gap = this.gap(Gap::SpaceOrBreak);
                    all += if fills { (gap + this.element(inside)).group() } else { gap + this.element(inside) };
                }
                all + this.trailing_comma(is_one) + this.comments(edge)
            });
        (open + elements + self.white_space(edge) + self.take()).group()
    }

    fn trailing_comma(&mut self, is_one: bool) -> Doc<'a> {
        match self.next() {
            "," if self.has_comments() => return self.gap(Gap::Tight) + self.take(),
            "," => drop(self.take()),
            _ => {}
        }
        if is_one { self.nil() } else { self.if_broken(",") }
    }

    /// An expression may have a type after it, and a record's `with` or a field's name before it.
    fn element(&mut self, inside: Inside) -> Doc<'a> {
        if inside == Inside::Rows {
            return self.row(&[]);
        }
        if inside == Inside::Declarations {
            let field = self.declaration(&["="]);
            return if self.next() == "=" {
                field + self.spaced(Self::take) + self.body(INDENT).group()
            } else {
                field
            };
        }
        // An operator may stand alone, as in `(+)`.
        if closes(self.ahead(1)) && !opens(self.next()) {
            return self.take();
        }
        let first = self.expression();
        match self.next() {
            ":" => first + self.spaced(|this| this.row(&[])),
            "=" => first + self.spaced(Self::take) + self.body(INDENT).group(),
            "with" => first + self.spaced(Self::take) + self.gap(Gap::SpaceOrBreak) + self.element(inside),
            _ => first,
        }
    }

    fn holds_only_literals(&self) -> bool {
        let is_literal = |word: &str| word.starts_with(|first: char| first.is_ascii_digit() || "'\",-".contains(first));
        (1..).map(|distance| self.ahead(distance)).find(|word| !is_literal(word)) == Some("]")
    }
}
