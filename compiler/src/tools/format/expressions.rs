//! The layout of expressions.

use soft_runtime::deep;

use super::brackets::Inside;
use super::printer::{Doc, Gap, INDENT, Printer};
use super::words::opens;
use crate::front::syntax::Token;

/// The operators, from the loosest. Any other binds tighter than these.
const LEVELS: [&str; 7] = ["|>", "||", "&&", "== != < <= > >=", "??", ":: ++", "+ -"];
/// A chain of these, or of looser ones, breaks before all of its operators or none.
const TIGHTEST_LOGICAL: usize = 2;

fn level(word: &str) -> usize {
    LEVELS.iter().position(|level| level.split(' ').any(|operator| operator == word)).unwrap_or(LEVELS.len())
}

/// An operator, with the gap before it, and the operand after it.
struct Link<'a> {
    level: usize,
    operator: Doc<'a>,
    operand: Doc<'a>,
}

impl<'a> Printer<'a> {
    /// An expression that follows its introduction on the same line, or is indented below it.
    pub fn body(&mut self, indent: isize) -> Doc<'a> {
        if matches!(self.next(), "[" | "{") && self.is_only_brackets() && !self.has_comments() {
            return self.spaced(Self::expression);
        }
        self.indented(indent, |this| this.gap(Gap::SpaceOrBreak) + this.expression())
    }

    pub fn expression(&mut self) -> Doc<'a> {
        let first = deep(|| self.operand());
        let mut links = vec![];
        while let Some(Token::Operator(_)) = self.token() {
            let (level, operator) = (level(self.next()), self.gap(Gap::SpaceOrBreak) + self.take());
            links.push(Link { level, operator, operand: self.spaced(|this| this.indented(INDENT, Self::operand)) });
        }
        chain(first, &links)
    }

    fn operand(&mut self) -> Doc<'a> {
        match self.next() {
            _ if self.at_binding() => self.bindings(),
            "if" => self.conditional(),
            "fun" => {
                let heading = self.take() + self.spaced(|this| this.row(&["->"])) + self.spaced(Self::take);
                (heading + self.body(INDENT)).group()
            }
            // Two minus signs together would start a comment.
            "-" if self.ahead(1) == "-" => self.take() + self.spaced(|this| deep(|| this.operand())),
            "-" => self.take() + self.gap(Gap::Tight) + deep(|| self.operand()),
            _ => self.application(),
        }
    }

    fn at_binding(&self) -> bool {
        matches!(self.next(), "let" | "let?") || self.at_attribute()
    }

    fn bindings(&mut self) -> Doc<'a> {
        let mut all = self.nil();
        while self.at_binding() {
            while self.at_attribute() {
                all = all + self.attribute() + self.gap(Gap::SpaceOrBreak);
            }
            let binding = self.heading() + self.body(INDENT) + self.gap(Gap::SpaceOrBreak) + self.take();
            all = all + binding.group() + self.gap(Gap::SpaceOrBreak);
        }
        (all + self.expression()).group()
    }

    fn conditional(&mut self) -> Doc<'a> {
        let mut all = self.nil();
        loop {
            let test = self.take() + self.spaced(Self::expression) + self.spaced(Self::take);
            all = all + test + self.body(INDENT).group() + self.gap(Gap::SpaceOrBreak) + self.take();
            if self.next() != "if" {
                return (all + self.body(INDENT).group()).group();
            }
            all += self.gap(Gap::Space);
        }
    }

    /// A last argument that is a function, a list or a record starts on the same line, and breaks inside itself.
    fn application(&mut self) -> Doc<'a> {
        let mut all = self.atom();
        while self.at_atom() {
            let hangs = (matches!(self.next(), "[" | "{") || self.next() == "(" && self.ahead(1) == "fun")
                && self.is_only_brackets()
                && !self.starts_line();
            all += match hangs {
                true => self.gap(Gap::Space) + self.atom(),
                false => self.indented(INDENT, |this| this.gap(Gap::SpaceOrBreak) + this.atom()).group(),
            };
        }
        all
    }

    fn at_atom(&self) -> bool {
        starts_atom(self.next(), self.token())
    }

    /// Whether the brackets that open here end the expression that they are in.
    fn is_only_brackets(&self) -> bool {
        let (word, token) = self.after_brackets();
        !matches!(word, "." | "?.") && !starts_atom(word, token) && !matches!(token, Some(Token::Operator(_)))
    }

    fn atom(&mut self) -> Doc<'a> {
        let mut atom = match self.next() {
            "case" | "fold" => self.matching(),
            "for" => self.for_loop(),
            word if opens(word) => self.bracketed(Inside::Expressions),
            _ => self.take(),
        };
        while matches!(self.next(), "." | "?.") {
            atom = atom + self.gap(Gap::Tight) + self.take() + self.gap(Gap::Tight) + self.take();
        }
        atom
    }

    fn matching(&mut self) -> Doc<'a> {
        let mut all = self.take() + self.spaced(Self::expression) + self.spaced(Self::take);
        all = all + self.gap(Gap::SpaceOrBreak) + self.leading_bar(self.text("| ")) + self.arm();
        while self.next() == "|" {
            all = all + self.gap(Gap::SpaceOrBreak) + self.take() + self.spaced(Self::arm);
        }
        (all + self.gap(Gap::SpaceOrBreak) + self.take()).group()
    }

    fn arm(&mut self) -> Doc<'a> {
        let mut heading = self.row(&["if", "->"]);
        if self.next() == "if" {
            heading =
                heading + self.spaced(Self::take) + self.spaced(|this| this.indented(2 * INDENT, Self::expression));
        }
        heading + self.spaced(Self::take) + self.body(2 * INDENT).group()
    }

    fn for_loop(&mut self) -> Doc<'a> {
        let over = self.take() + self.spaced(|this| this.row(&["in"])) + self.spaced(Self::take);
        let over = over + self.spaced(Self::expression);
        let with = self.spaced(Self::heading) + self.spaced(Self::expression) + self.spaced(Self::take);
        let body = self.indented(INDENT, |this| {
            this.gap(Gap::SpaceOrBreak) + this.expression() + this.comments(Gap::SpaceOrBreak)
        });
        (over + with + body + self.white_space(Gap::SpaceOrBreak) + self.take()).group()
    }
}

fn starts_atom(word: &str, token: Option<&Token>) -> bool {
    match token {
        Some(Token::Symbol(_)) => opens(word) || matches!(word, "case" | "fold" | "for"),
        Some(Token::Operator(_) | Token::Attribute(_) | Token::InnerAttribute(_)) | None => false,
        Some(_) => true,
    }
}

/// Breaks before the loosest operators first: before all the pipes or logical ones, or as few others as will do.
fn chain<'a>(first: Doc<'a>, links: &[Link<'a>]) -> Doc<'a> {
    let Some(loosest) = links.iter().map(|link| link.level).min() else { return first };
    let (tighter, rest) = links.split_at(links.iter().position(|link| link.level == loosest).unwrap_or_default());
    let parts = rest.chunk_by(|_, next| next.level != loosest).map(|part| {
        let doc = part[0].operator.clone() + chain(part[0].operand.clone(), &part[1..]);
        if loosest <= TIGHTEST_LOGICAL { doc } else { doc.group() }
    });
    parts.fold(chain(first, tighter), |all, part| all + part).group()
}
