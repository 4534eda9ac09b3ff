//! Well-formed terms in the paper's five constructs: what formation makes of a module, and what is measured and run.
//!
//! Only closed terms stay folded: definitions, numerals, words and word operations.

use std::ops::Index;

use num_bigint::BigUint;

use crate::calculus::data::Data;
use crate::calculus::stack::deep;
use crate::calculus::term::id;
use crate::calculus::word::WordOp;

id! {
    /// One occurrence of a subterm.
    NodeId
}
id! {
    /// A variable.
    BinderId
}
id! {
    /// A definition of the module or of the word library.
    GlobalId
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Node<'a> {
    Var(BinderId),
    Lambda(BinderId, NodeId),
    Apply(NodeId, NodeId),
    Bang(NodeId),
    /// The value, the variable and the body.
    Let(NodeId, BinderId, NodeId),
    Stuck,
    Global(GlobalId),
    Numeral(&'a BigUint),
    Word(i64),
    /// An operation, with the term that defines it.
    Operation(WordOp, GlobalId),
}

#[derive(Debug)]
pub(crate) struct Binder<'a> {
    pub name: &'a str,
    /// How many times it occurs.
    pub uses: u32,
    /// Whether it occurs in a box that it is bound outside of.
    pub is_temporary: bool,
}

#[derive(Debug)]
pub(crate) struct Global<'a> {
    pub name: &'a str,
    pub body: NodeId,
    pub depth: u32,
}

/// Closed terms, each of which may use the ones before it.
#[derive(Debug, Default)]
pub(crate) struct Plain<'a> {
    pub nodes: Vec<Node<'a>>,
    pub binders: Vec<Binder<'a>>,
    pub globals: Vec<Global<'a>>,
}

/// What an engine is to normalize.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub plain: &'a Plain<'a>,
    pub entry: GlobalId,
    pub arguments: &'a [Data],
    pub is_pure: bool,
}

impl<'a> Plain<'a> {
    pub fn add(&mut self, node: Node<'a>) -> NodeId {
        self.nodes.push(node);
        NodeId::at(self.nodes.len() - 1)
    }

    pub fn define(&mut self, name: &'a str, body: NodeId) -> GlobalId {
        self.globals.push(Global { name, body, depth: self.depth(body) });
        GlobalId::at(self.globals.len() - 1)
    }

    fn depth(&self, id: NodeId) -> u32 {
        deep(|| match self[id] {
            Node::Var(_) | Node::Stuck | Node::Numeral(_) | Node::Word(_) => 0,
            Node::Lambda(_, body) => self.depth(body),
            Node::Apply(first, second) | Node::Let(first, _, second) => self.depth(first).max(self.depth(second)),
            Node::Bang(contents) => self.depth(contents) + 1,
            Node::Global(global) | Node::Operation(_, global) => self[global].depth,
        })
    }
}

macro_rules! index {
    ($id:ty => $field:ident: $output:ident) => {
        impl<'a> Index<$id> for Plain<'a> {
            type Output = $output<'a>;

            fn index(&self, id: $id) -> &$output<'a> {
                &self.$field[id.index()]
            }
        }
    };
}

index!(NodeId => nodes: Node);
index!(BinderId => binders: Binder);
index!(GlobalId => globals: Global);
