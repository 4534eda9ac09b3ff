//! The skeleton that the intermediate programs share: first-order functions in single-assignment form.
//!
//! Control is structured. A statement may own blocks, such as the two sides of a test or the body of a loop, and its
//! results are what they yield. The programs differ in their operations `O` and their operands `A`.

pub mod flat;
pub mod residual;

use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::deep;

/// A variable, unique in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Constant(u64),
}

impl Atom {
    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            Atom::Constant(_) => None,
        }
    }
}

pub fn atoms(variables: &[Var]) -> Vec<Atom> {
    variables.iter().copied().map(Atom::Var).collect()
}

/// A function's place in its program.
pub type FunctionId = usize;

/// The function that a run starts in.
pub const ENTRY: FunctionId = 0;

#[derive(Debug)]
pub struct Statement<O, A = Atom> {
    pub results: Vec<Var>,
    pub op: O,
    pub operands: Vec<A>,
    pub blocks: Blocks<O, A>,
}

impl<O, A> Statement<O, A> {
    pub fn new(results: Vec<Var>, op: O, operands: Vec<A>) -> Self {
        Statement { results, op, operands, blocks: Blocks(Vec::new()) }
    }
}

/// The blocks of a statement. They nest as deeply as tests do, so dropping them makes room on the stack.
#[derive(Debug)]
pub struct Blocks<O, A = Atom>(Vec<Block<O, A>>);

impl<O, A> Drop for Blocks<O, A> {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            deep(|| self.0.clear());
        }
    }
}

impl<O, A> Deref for Blocks<O, A> {
    type Target = [Block<O, A>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<O, A> DerefMut for Blocks<O, A> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<O, A> FromIterator<Block<O, A>> for Blocks<O, A> {
    fn from_iter<I: IntoIterator<Item = Block<O, A>>>(blocks: I) -> Self {
        Blocks(blocks.into_iter().collect())
    }
}

impl<O, A> IntoIterator for Blocks<O, A> {
    type Item = Block<O, A>;
    type IntoIter = std::vec::IntoIter<Block<O, A>>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(&mut self.0).into_iter()
    }
}

/// Straight-line code. A function is a block too.
#[derive(Debug)]
pub struct Block<O, A = Atom> {
    pub parameters: Vec<Var>,
    /// The β and bang steps that one pass through the block stands for, apart from those of the blocks within it.
    pub steps: u64,
    /// The cost of that pass.
    pub cost: u64,
    pub statements: Vec<Statement<O, A>>,
    /// What the block gives to its owner, or `None` if it runs into `stuck`.
    pub yields: Option<Vec<A>>,
}

impl<O, A> Default for Block<O, A> {
    fn default() -> Self {
        Block { parameters: Vec::new(), steps: 0, cost: 0, statements: Vec::new(), yields: None }
    }
}

impl<O, A> Block<O, A> {
    /// Visits this block and every block within it, outermost first.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        for block in self.statements.iter().flat_map(|statement| statement.blocks.iter()) {
            deep(|| block.walk(visit));
        }
    }

    /// Rewrites this block and every block within it, innermost first.
    pub fn rewrite(&mut self, rewrite: &mut impl FnMut(&mut Self)) {
        for block in self.statements.iter_mut().flat_map(|statement| statement.blocks.iter_mut()) {
            deep(|| block.rewrite(rewrite));
        }
        rewrite(self);
    }

    /// The operands of the block's own statements, and what it yields.
    pub fn operands(&self) -> impl Iterator<Item = &A> {
        self.statements.iter().flat_map(|statement| &statement.operands).chain(self.yields.iter().flatten())
    }
}

/// A table with an entry for each variable of a program.
#[derive(Clone, Debug)]
pub struct PerVar<T>(Vec<T>);

impl<T: Clone + Default> PerVar<T> {
    pub fn new(variables: usize) -> Self {
        PerVar(vec![T::default(); variables])
    }

    /// Declares one more variable.
    pub fn push(&mut self, entry: T) -> Var {
        self.0.push(entry);
        Var(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<T> Index<Var> for PerVar<T> {
    type Output = T;

    fn index(&self, var: Var) -> &T {
        &self.0[var.0]
    }
}

impl<T> IndexMut<Var> for PerVar<T> {
    fn index_mut(&mut self, var: Var) -> &mut T {
        &mut self.0[var.0]
    }
}
