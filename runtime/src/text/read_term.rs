//! Reads a term by shifting and reducing, with the unfinished constructs on a stack of frames.
//!
//! The lexers and the grammar of types are chumsky's. Terms are not, because they may be a million levels deep, and
//! recursive descent takes kilobytes of stack for each level where a frame here takes 32 bytes.

use super::lexer::Kind;
use super::positions::Span;
use super::read_module::Reader;
use super::{ReadError, literal};
use crate::{Branch, Term, TermId, VarId};

/// A construct that is waiting for its next subterm, and where it started.
struct Frame {
    waiting: Waiting,
    start: Span,
}

enum Waiting {
    /// For one atom.
    Tight(Tight),
    /// For a term that reaches as far right as it can.
    Loose(Loose),
    /// For a term that a token of its own ends.
    Enclosed(Enclosed),
}

#[derive(Clone, Copy)]
enum Tight {
    Bang,
    Injection(Side),
    Argument { function: TermId },
}

#[derive(Clone, Copy)]
enum Loose {
    Second {
        first: TermId,
    },
    Lambda {
        var: VarId,
    },
    Let {
        value: TermId,
        var: VarId,
    },
    LetBang {
        value: TermId,
        var: VarId,
    },
    /// `named` counts the variables that the text names: the middle of `a ⊗ b ⊗ c` is held by one that it does not.
    LetPair {
        value: TermId,
        first: VarId,
        second: VarId,
        named: u8,
    },
}

#[derive(Clone, Copy)]
enum Enclosed {
    Bracket,
    LetValue,
    CaseValue,
    FirstBranch { value: TermId, side: Side, var: VarId },
    SecondBranch { value: TermId, first: Branch, side: Side, var: VarId },
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

/// What the reader has in hand.
enum State {
    /// Nothing: a term must start here.
    Start,
    /// An atom, which the tight frames take at once.
    Atom(TermId, Span),
    /// A term that nothing more can join.
    Finished(TermId, Span),
}

impl Reader<'_> {
    pub(super) fn term(&mut self) -> Result<TermId, ReadError> {
        let mut frames = Vec::new();
        let mut state = State::Start;
        loop {
            state = match state {
                State::Start => self.shift(&mut frames)?,
                State::Atom(term, span) => self.after_atom(term, span, &mut frames),
                State::Finished(term, span) => match frames.pop() {
                    None => return Ok(term),
                    Some(Frame { waiting, start }) => {
                        let span = start.to(span);
                        match waiting {
                            Waiting::Tight(tight) => State::Finished(self.add(tight.around(term), span), span),
                            Waiting::Loose(loose) => State::Finished(self.close_scope(loose, term, span), span),
                            Waiting::Enclosed(enclosed) => self.go_on(enclosed, term, start, &mut frames)?,
                        }
                    }
                },
            };
        }
    }

    /// Reads an atom, or the opening of a construct.
    fn shift(&mut self, frames: &mut Vec<Frame>) -> Result<State, ReadError> {
        let start = self.cursor.peek().span;
        if !self.at_term() {
            return Err(self.cursor.expected("a term"));
        }
        let waiting = match (self.cursor.peek().kind, self.keyword()) {
            (Kind::Lambda, _) => return self.binders(frames),
            (Kind::Bang, _) => Waiting::Tight(Tight::Bang),
            (Kind::Open, _) => Waiting::Enclosed(Enclosed::Bracket),
            (_, Some("let")) => Waiting::Enclosed(Enclosed::LetValue),
            (_, Some("case")) => Waiting::Enclosed(Enclosed::CaseValue),
            (_, Some("left")) => Waiting::Tight(Tight::Injection(Side::Left)),
            (_, Some("right")) => Waiting::Tight(Tight::Injection(Side::Right)),
            _ => return self.leaf().map(|leaf| State::Atom(self.add(leaf, start), start)),
        };
        self.cursor.advance();
        frames.push(Frame { waiting, start });
        Ok(State::Start)
    }

    fn at_term(&self) -> bool {
        match self.cursor.peek().kind {
            Kind::Word => !self.cursor.at_item() && !matches!(self.keyword(), Some("be" | "in" | "of" | "end")),
            kind => matches!(kind, Kind::Literal | Kind::Lambda | Kind::Bang | Kind::Open),
        }
    }

    fn leaf(&mut self) -> Result<Term, ReadError> {
        let span = self.cursor.peek().span;
        if self.cursor.eat(Kind::Literal) {
            literal::read(self.cursor.text(span), &mut self.module).map_err(|message| ReadError::new(span, message))
        } else if self.cursor.eat_word("stuck") {
            Ok(Term::Stuck)
        } else {
            self.reference()
        }
    }

    /// `λx y.`
    fn binders(&mut self, frames: &mut Vec<Frame>) -> Result<State, ReadError> {
        let mut start = self.cursor.advance();
        let mut name = self.cursor.name("a variable after `λ`")?;
        let mut arrow = None;
        loop {
            arrow = arrow.or(matches!(self.cursor.text(name), "->" | "→").then_some(name));
            frames.push(Frame { waiting: Waiting::Loose(Loose::Lambda { var: self.bind(name) }), start });
            if self.cursor.eat(Kind::Dot) {
                return Ok(State::Start);
            }
            name = self.cursor.name("`.` after the variables of a `λ`").map_err(|error| {
                arrow.map_or(error, |arrow| ReadError::new(arrow, "the variables of a `λ` end with `.`, not an arrow"))
            })?;
            start = name;
        }
    }

    fn after_atom(&mut self, mut term: TermId, mut span: Span, frames: &mut Vec<Frame>) -> State {
        while let Some(&Frame { waiting: Waiting::Tight(tight), start }) = frames.last() {
            frames.pop();
            span = start.to(span);
            term = self.add(tight.around(term), span);
        }
        let waiting = if self.cursor.eat(Kind::Tensor) {
            Waiting::Loose(Loose::Second { first: term })
        } else if self.at_term() {
            Waiting::Tight(Tight::Argument { function: term })
        } else {
            return State::Finished(term, span);
        };
        frames.push(Frame { waiting, start: span });
        State::Start
    }

    fn close_scope(&mut self, loose: Loose, body: TermId, span: Span) -> TermId {
        let (term, named) = match loose {
            Loose::Second { first } => (Term::Pair(first, body), 0),
            Loose::Lambda { var } => (Term::Lambda { var, body }, 1),
            Loose::Let { value, var } => (Term::Let { value, var, body }, 1),
            Loose::LetBang { value, var } => (Term::LetBang { value, var, body }, 1),
            Loose::LetPair { value, first, second, named } => (Term::LetPair { value, first, second, body }, named),
        };
        (0..named).for_each(|_| self.unbind());
        self.add(term, span)
    }

    /// Reads what follows `term` in the construct that encloses it.
    fn go_on(
        &mut self,
        enclosed: Enclosed,
        term: TermId,
        start: Span,
        frames: &mut Vec<Frame>,
    ) -> Result<State, ReadError> {
        let waiting = match enclosed {
            Enclosed::Bracket if self.cursor.eat(Kind::Close) => {
                return Ok(State::Atom(term, start.to(self.cursor.previous)));
            }
            Enclosed::Bracket => return Err(self.unfinished("`)`", start)),
            Enclosed::LetValue if self.cursor.eat_word("be") => Waiting::Loose(self.pattern(term, start, frames)?),
            Enclosed::LetValue => return Err(self.unfinished("`be`", start)),
            Enclosed::CaseValue if self.cursor.eat_word("of") => {
                self.cursor.eat(Kind::Bar);
                let (side, var) = self.branch(None)?;
                Waiting::Enclosed(Enclosed::FirstBranch { value: term, side, var })
            }
            Enclosed::CaseValue => return Err(self.unfinished("`of`", start)),
            Enclosed::FirstBranch { value, side, var } if self.cursor.eat(Kind::Bar) => {
                self.unbind();
                let first = Branch { var, body: term };
                let (side, var) = self.branch(Some(side))?;
                Waiting::Enclosed(Enclosed::SecondBranch { value, first, side, var })
            }
            Enclosed::FirstBranch { .. } => return Err(self.unfinished("second branch", start)),
            Enclosed::SecondBranch { value, first, side, var } if self.cursor.eat_word("end") => {
                self.unbind();
                let second = Branch { var, body: term };
                let (left, right) = if side == Side::Right { (first, second) } else { (second, first) };
                let span = start.to(self.cursor.previous);
                return Ok(State::Atom(self.add(Term::Case { value, left, right }, span), span));
            }
            Enclosed::SecondBranch { .. } => return Err(self.unfinished("`end`", start)),
        };
        frames.push(Frame { waiting, start });
        Ok(State::Start)
    }

    /// Points at the construct if the definition ends first, since the next `def` is not what is wrong.
    fn unfinished(&self, missing: &str, start: Span) -> ReadError {
        let opener = self.cursor.text(start);
        if self.cursor.at_item() {
            ReadError::new(start, format!("this `{opener}` has no {missing}"))
        } else {
            self.cursor.expected(&format!("the {missing} of the last `{opener}`"))
        }
    }

    /// `!x in`, `x in` or `a ⊗ b ⊗ c in`.
    fn pattern(&mut self, mut value: TermId, start: Span, frames: &mut Vec<Frame>) -> Result<Loose, ReadError> {
        let boxed = self.cursor.eat(Kind::Bang);
        let name =
            self.cursor.name(if boxed { "a variable after `!`" } else { "`!x`, `x` or `x ⊗ y` after `be`" })?;
        let mut first = self.bind(name);
        let loose = if boxed {
            Loose::LetBang { value, var: first }
        } else if !self.cursor.eat(Kind::Tensor) {
            Loose::Let { value, var: first }
        } else {
            loop {
                let name = self.cursor.name("a variable after `⊗`")?;
                if !self.cursor.eat(Kind::Tensor) {
                    break Loose::LetPair { value, first, second: self.bind(name), named: 2 };
                }
                let second = self.variable("rest", name);
                frames
                    .push(Frame { waiting: Waiting::Loose(Loose::LetPair { value, first, second, named: 1 }), start });
                value = self.add(Term::Var(second), self.span(value));
                first = self.bind(name);
            }
        };
        if self.cursor.eat_word("in") { Ok(loose) } else { Err(self.cursor.expected("`in`")) }
    }

    /// `left x ->` or `right x ->`, whichever is not `taken`.
    fn branch(&mut self, taken: Option<Side>) -> Result<(Side, VarId), ReadError> {
        let side = if taken != Some(Side::Left) && self.cursor.eat_word("left") {
            Side::Left
        } else if taken != Some(Side::Right) && self.cursor.eat_word("right") {
            Side::Right
        } else {
            return Err(self.cursor.expected(if taken == Some(Side::Left) { "`right`" } else { "`left`" }));
        };
        let name = self.cursor.name_before("->", "a variable")?;
        if self.cursor.eat_prefix("->") || self.cursor.eat_prefix("→") {
            Ok((side, self.bind(name)))
        } else {
            Err(self.cursor.expected("`->`"))
        }
    }
}

impl Tight {
    fn around(self, atom: TermId) -> Term {
        match self {
            Tight::Bang => Term::Bang(atom),
            Tight::Injection(Side::Left) => Term::Left(atom),
            Tight::Injection(Side::Right) => Term::Right(atom),
            Tight::Argument { function } => Term::Apply { function, argument: atom },
        }
    }
}
