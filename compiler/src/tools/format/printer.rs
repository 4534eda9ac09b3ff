//! The cursor that the layout rules share. Between any two words they ask for one [`Gap`], which brings the comments.

use pretty::{Arena, DocAllocator, DocBuilder};
use soft_runtime::deep;

use super::words::{Word, Words};
use crate::front::syntax::Token;

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub const INDENT: isize = 2;
/// Deeper code is indented no further, or the text would grow with the square of its depth.
const MAX_INDENTATION: isize = 80;

/// What stands between two words when no comment does.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    Tight,
    Space,
    /// A line end if its group is broken, and otherwise nothing.
    TightOrBreak,
    /// A line end if its group is broken, and otherwise a space.
    SpaceOrBreak,
    /// The same, but a line end in the source does not count.
    SpaceOrFill,
    Break,
    /// A line end, and every blank line that was there.
    BetweenItems,
}

pub struct Printer<'a> {
    arena: &'a Arena<'a>,
    words: &'a Words<'a>,
    at: usize,
    indentation: isize,
}

impl<'a> Printer<'a> {
    pub fn new(arena: &'a Arena<'a>, words: &'a Words<'a>) -> Self {
        Printer { arena, words, at: 0, indentation: 0 }
    }

    /// The spelling of the next word, which is empty at the end.
    pub fn next(&self) -> &'a str {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &'a str {
        self.words.0.get(self.at + distance).map_or("", |word| word.text)
    }

    pub fn token(&self) -> Option<&'a Token> {
        self.word().token.as_ref()
    }

    fn word(&self) -> &'a Word<'a> {
        &self.words.0[self.at]
    }

    pub fn ends_item(&self) -> bool {
        self.token().is_none_or(Token::starts_item)
    }

    pub fn take(&mut self) -> Doc<'a> {
        let text = self.next();
        self.at += usize::from(self.token().is_some());
        self.text(text)
    }

    pub fn text(&self, text: &'a str) -> Doc<'a> {
        self.arena.text(text)
    }

    pub fn nil(&self) -> Doc<'a> {
        self.arena.nil()
    }

    pub fn if_broken(&self, text: &'a str) -> Doc<'a> {
        self.text(text).flat_alt(self.nil())
    }

    /// A space, and then what `rule` lays out.
    pub fn spaced(&mut self, rule: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.gap(Gap::Space) + rule(self)
    }

    pub fn indented(&mut self, by: isize, rule: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let by = if self.indentation < MAX_INDENTATION { by } else { 0 };
        self.indentation += by;
        let doc = deep(|| rule(self));
        self.indentation -= by;
        doc.nest(by)
    }

    /// What comes before the next word. A place that may break does so if it did in the source.
    pub fn gap(&self, gap: Gap) -> Doc<'a> {
        self.comments(gap) + self.white_space(gap)
    }

    pub fn comments(&self, gap: Gap) -> Doc<'a> {
        self.arena.concat(self.word().comments.iter().enumerate().map(|(index, comment)| match comment.line_ends {
            _ if self.at == 0 && index == 0 => self.text(comment.text),
            // It takes no width, so that the code before it is laid out as it would be without it.
            0 => {
                let text = self.arena.alloc(pretty::Doc::OwnedText(format!("  {}", comment.text).into()));
                DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
            }
            line_ends => self.line_ends(gap, line_ends) + comment.text,
        }))
    }

    pub fn white_space(&self, gap: Gap) -> Doc<'a> {
        let Word { comments, line_ends, .. } = self.word();
        match gap {
            _ if self.at == 0 && comments.is_empty() => self.nil(),
            _ if !comments.is_empty() => self.line_ends(gap, *line_ends),
            Gap::Tight => self.nil(),
            Gap::Space => self.arena.space(),
            Gap::SpaceOrFill => self.arena.line(),
            Gap::TightOrBreak if *line_ends == 0 => self.arena.line_(),
            Gap::SpaceOrBreak if *line_ends == 0 => self.arena.line(),
            _ => self.line_ends(gap, *line_ends),
        }
    }

    fn line_ends(&self, gap: Gap, written: usize) -> Doc<'a> {
        let most = match gap {
            Gap::BetweenItems => usize::MAX,
            Gap::SpaceOrBreak => 2,
            _ => 1,
        };
        self.arena.concat((0..written.clamp(1, most)).map(|_| self.arena.hardline()))
    }

    pub fn has_comments(&self) -> bool {
        !self.word().comments.is_empty()
    }

    pub fn starts_line(&self) -> bool {
        self.word().line_ends > 0
    }

    /// Whether the brackets that open here hold a comma between two things.
    pub fn holds_several(&self) -> bool {
        self.word().holds_several
    }

    /// Whether a record starts here, or brackets with one inside.
    pub fn holds_record(&self) -> bool {
        self.word().holds_record
    }

    /// The word after the brackets that open here.
    pub fn after_brackets(&self) -> (&'a str, Option<&'a Token>) {
        let word = &self.words.0[self.word().closer + 1];
        (word.text, word.token.as_ref())
    }
}
