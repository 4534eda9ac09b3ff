//! Why code is as deep as it is: the tree of the loops in it, which is built beside the term.

use std::ops::Index;
use std::rc::Rc;

use crate::ir::FunctionKind;
use crate::report::Span;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// A call of the function of this name.
    Call(String),
    /// The variable of this name is used twice.
    Copy(String),
    /// The variable of this name is used inside a box.
    Capture(String),
    Comparison,
    /// The rounds of the functions of these names.
    Loop(FunctionKind, Vec<String>),
    /// The rounds of a function derived for the data type of this name.
    Traversal(String),
    /// The box that a captured value is rebuilt in.
    Rebuild,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub cause: Rc<Cause>,
    pub span: Option<Span>,
}

impl Site {
    pub fn new(cause: Cause, span: Option<Span>) -> Site {
        Site { cause: Rc::new(cause), span }
    }

    pub fn is_box(&self) -> bool {
        matches!(*self.cause, Cause::Loop(..) | Cause::Traversal(_) | Cause::Rebuild)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NestId(usize);

/// A site and what happens inside it. Several nests may have the same site, each with some of what is inside.
pub struct Nest {
    pub site: Site,
    pub inside: Vec<NestId>,
    /// The most boxes on a way down from here, this one included.
    pub depth: u32,
}

#[derive(Default)]
pub struct Nests(Vec<Nest>);

impl Nests {
    pub fn add(&mut self, site: &Site, inside: Vec<NestId>) -> NestId {
        let depth = self.depth(&inside) + u32::from(site.is_box());
        self.0.push(Nest { site: site.clone(), inside, depth });
        NestId(self.0.len() - 1)
    }

    pub fn depth(&self, nests: &[NestId]) -> u32 {
        nests.iter().map(|&nest| self[nest].depth).max().unwrap_or(0)
    }
}

impl Index<NestId> for Nests {
    type Output = Nest;

    fn index(&self, id: NestId) -> &Nest {
        &self.0[id.0]
    }
}
