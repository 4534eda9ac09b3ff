//! Which cells are built from the very fields of another, and so are equal to it.

use crate::deep;
use crate::engines::compiled::ir::flat::{self, KindId, Op, Program};
use crate::engines::compiled::ir::{Atom, Block, PerVar, Var};

/// A cell is compared with at most this many of those that were last taken apart.
const REACH: usize = 32;

/// The earlier value that a variable is equal to, wherever it is in scope.
pub type Aliases = PerVar<Option<Atom>>;

pub fn find(program: &Program) -> Aliases {
    let mut finder = Finder { aliases: PerVar::new(program.is_pointer.len()), unpacked: Vec::new() };
    program.functions.iter().for_each(|function| finder.block(function));
    finder.aliases
}

/// A cell that has been taken apart on the way to this point.
struct Unpacked<'a> {
    cell: Atom,
    kind: KindId,
    fields: &'a [Var],
}

struct Finder<'a> {
    aliases: Aliases,
    unpacked: Vec<Unpacked<'a>>,
}

impl<'a> Finder<'a> {
    fn block(&mut self, block: &'a Block<Op>) {
        let outer = self.unpacked.len();
        for statement in &block.statements {
            match statement.op {
                Op::Unpack(kind) => {
                    self.unpacked.push(Unpacked { cell: statement.operands[0], kind, fields: &statement.results });
                }
                Op::Construct(kind) => self.aliases[statement.results[0]] = self.rebuilt(kind, &statement.operands),
                _ => statement.blocks.iter().for_each(|inner| deep(|| self.block(inner))),
            }
        }
        self.unpacked.truncate(outer);
    }

    fn recent(&self) -> impl Iterator<Item = &Unpacked<'a>> {
        self.unpacked.iter().rev().take(REACH)
    }

    fn rebuilt(&self, kind: KindId, operands: &[Atom]) -> Option<Atom> {
        let has_these = |seen: &Unpacked| operands.iter().zip(seen.fields).all(|(atom, it)| self.is_same(*atom, *it));
        self.recent().find(|seen| seen.kind == kind && has_these(seen)).map(|seen| seen.cell)
    }

    fn is_same(&self, atom: Atom, field: Var) -> bool {
        let field = Atom::Var(field);
        match atom {
            Atom::Var(var) => atom == field || self.aliases[var] == Some(field),
            Atom::Constant(bits) => self
                .recent()
                .any(|seen| seen.cell == field && seen.fields.is_empty() && flat::value(seen.kind, 0) == bits),
        }
    }
}
