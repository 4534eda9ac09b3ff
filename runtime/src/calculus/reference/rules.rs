//! The paper's four rules of reduction, and the short cut for word operations.

use std::fmt;

use super::build::Builder;
use super::rewrite::Rewrite;
use super::tree::Shape::{Apply, Bang, Lambda, Let, Operation, Repeat, Var};
use super::tree::{Shape, Term};
use crate::calculus::word::WordOp;

/// A rule of reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `(λx. t) u → t[u/x]`.
    Beta,
    /// `let !u be !x in t → t[u/x]`.
    Bang,
    /// `let (let t1 be !y in t2) be !x in t3 → let t1 be !y in let t2 be !x in t3`.
    Com1,
    /// `(let t1 be !x in t2) t3 → let t1 be !x in t2 t3`.
    Com2,
    /// All the steps from an operation on words to its result.
    Word,
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Rule::Beta => "β",
            Rule::Bang => "bang",
            Rule::Com1 => "com1",
            Rule::Com2 => "com2",
            Rule::Word => "word",
        })
    }
}

impl Rule {
    /// The rule that applies at the root of a term. For a `Repeat`, one that applies to some application in it.
    pub(super) fn at(shape: &Shape) -> Option<Rule> {
        match shape {
            Apply(function, argument) | Repeat(function, _, argument) => match function.shape {
                Lambda(..) => Some(Rule::Beta),
                Let(..) => Some(Rule::Com2),
                _ => saturated(function, argument).map(|_| Rule::Word),
            },
            Let(value, ..) => match value.shape {
                Bang(_) => Some(Rule::Bang),
                Let(..) => Some(Rule::Com1),
                _ => None,
            },
            _ => None,
        }
    }
}

/// What a redex reduces to, and how many steps that counts for.
pub(super) fn contract(redex: &Term, builder: &mut Builder) -> Option<(Term, u64)> {
    match &redex.shape {
        Apply(function, argument) => match &function.shape {
            Lambda(_, body) => Some((substitute(body, argument), 1)),
            Let(t1, x, t2) => Some((Term::new(Let(t1.clone(), x.clone(), t2.clone().apply(shift(argument, 0, 1)))), 0)),
            _ => {
                let (operation, a, b) = saturated(function, argument)?;
                Some((builder.answer(operation.apply(a, b)), operation.steps()))
            }
        },
        Let(value, x, body) => match &value.shape {
            Bang(contents) => Some((substitute(body, contents), 1)),
            Let(t1, y, t2) => {
                let inner = Term::new(Let(t2.clone(), x.clone(), shift(body, 1, 1)));
                Some((Term::new(Let(t1.clone(), y.clone(), inner)), 0))
            }
            _ => None,
        },
        _ => None,
    }
}

/// The operation and its operands, if `function argument` is an operation applied to all its words.
fn saturated(function: &Term, argument: &Term) -> Option<(WordOp, i64, i64)> {
    let last = argument.word()?;
    let (head, first, count) = match &function.shape {
        Apply(head, first) => (head, first.word()?, 2),
        Repeat(head, count, first) if **count == 1_u8.into() => (head, first.word()?, 2),
        _ => (function, last, 1),
    };
    let Operation(operation, _) = head.shape else { return None };
    (operation.arity() == count).then_some((operation, first, last))
}

/// `body[value/x]`, where `x` is the variable of the binder that `body` was under.
fn substitute(body: &Term, value: &Term) -> Term {
    replace_free(body, 0, &|index, binders| {
        if index == binders { shift(value, 0, binders) } else { Term::new(Var(index - 1)) }
    })
}

/// Makes room for `added` new binders around `term`, outside the `kept` nearest ones.
fn shift(term: &Term, kept: u32, added: u32) -> Term {
    if added == 0 { term.clone() } else { replace_free(term, kept, &|index, _| Term::new(Var(index + added))) }
}

/// Replaces each variable that is bound outside the nearest `binders` binders. Other subterms are shared, not visited.
fn replace_free(term: &Term, binders: u32, replace: &dyn Fn(u32, u32) -> Term) -> Term {
    let mut rewrite = |term: &Term, binders| match term.shape {
        _ if term.free <= binders => Some(term.clone()),
        Var(index) => Some(replace(index, binders)),
        _ => None,
    };
    rewrite(term, binders).unwrap_or_else(|| rewrite.apply(term, binders))
}
