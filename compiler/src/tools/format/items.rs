//! The layout of a file and its items.

use super::brackets::Inside;
use super::printer::{Doc, Gap, INDENT, Printer};
use crate::front::syntax::Token;

impl<'a> Printer<'a> {
    pub fn file(&mut self) -> Doc<'a> {
        let (mut file, mut gap) = (self.nil(), Gap::BetweenItems);
        while self.token().is_some() {
            let before = self.gap(gap);
            gap = if self.next().starts_with('@') { Gap::Break } else { Gap::BetweenItems };
            file = file + before + self.item().group();
        }
        file + self.comments(Gap::BetweenItems)
    }

    fn item(&mut self) -> Doc<'a> {
        match self.next() {
            "def" => self.heading() + self.body(INDENT),
            "data" => self.heading() + self.constructors(),
            "type" => self.heading() + self.indented(INDENT, |this| this.gap(Gap::SpaceOrBreak) + this.row(&[])),
            "import" => self.take() + self.spaced(|this| this.row(&[])),
            _ => self.attribute(),
        }
    }

    pub fn at_attribute(&self) -> bool {
        matches!(self.token(), Some(Token::InnerAttribute(_)))
    }

    pub fn attribute(&mut self) -> Doc<'a> {
        let inside = if self.next() == "@max" { Inside::Rows } else { Inside::Expressions };
        let name = self.take();
        if self.next() == "(" { name + self.gap(Gap::Tight) + self.bracketed(inside) } else { name }
    }

    /// From a keyword to the `=` after it.
    pub fn heading(&mut self) -> Doc<'a> {
        self.take() + self.spaced(|this| this.row(&["="])) + self.spaced(Self::take)
    }

    fn constructors(&mut self) -> Doc<'a> {
        if self.next() == "{" {
            return self.spaced(|this| this.declaration(&[]));
        }
        self.indented(INDENT, |this| {
            let constructor = |this: &mut Self| this.declaration(&["|"]);
            let mut all = this.gap(Gap::SpaceOrBreak) + this.leading_bar(this.if_broken("| ")) + constructor(this);
            while this.next() == "|" {
                all = all + this.gap(Gap::SpaceOrBreak) + this.take() + this.spaced(constructor);
            }
            all
        })
    }

    /// `bar` takes the place of the one that is written, unless a comment follows that.
    pub fn leading_bar(&mut self, bar: Doc<'a>) -> Doc<'a> {
        if self.next() != "|" {
            return bar;
        }
        let written = self.take();
        if self.has_comments() { written + self.gap(Gap::Space) } else { bar }
    }
}
