//! Makes the last use of each variable explicit, by backward liveness analysis.
//!
//! This is the discipline of Perceus (Reinking, Xie, de Moura and Leijen, 2021). Every operation but a test consumes its
//! operands, so one that is needed again is shared first, and a value is released as soon as no path needs it.

use std::collections::BTreeSet;

use crate::deep;
use crate::engines::compiled::ir::flat::{Op, Program};
use crate::engines::compiled::ir::{Atom, Block, Blocks, Statement, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Constant(u64),
    /// A variable that is needed afterwards.
    Copy(Var),
    /// The last use of a variable.
    Move(Var),
}

type Live = BTreeSet<Var>;

pub fn assign(program: Program) -> Program<Operand> {
    let functions = program.functions.into_iter().map(|function| block(function, &mut Live::new())).collect();
    Program { functions, is_pointer: program.is_pointer, kinds: program.kinds, constants: program.constants }
}

/// Turns `live` from what is needed after the block into what is needed before it.
fn block(block: Block<Op>, live: &mut Live) -> Block<Op, Operand> {
    let yields = block.yields.map(|yields| operands(&yields, live));
    let mut statements = Vec::new();
    for Statement { results, op, operands: atoms, blocks } in block.statements.into_iter().rev() {
        let mut dead = define(&results, live);
        let (operands, blocks) = deep(|| match op {
            Op::Branch(_) => branch(&atoms, blocks, live),
            Op::Repeat => {
                let blocks = blocks.into_iter().map(|body| loop_body(body, live, &mut dead)).collect();
                (operands(&atoms, live), blocks)
            }
            _ => (operands(&atoms, live), Blocks::from_iter([])),
        });
        statements.extend(release(dead));
        statements.push(Statement { results, op, operands, blocks });
    }
    statements.extend(release(define(&block.parameters, live)));
    statements.reverse();
    Block { parameters: block.parameters, steps: block.steps, cost: block.cost, statements, yields }
}

fn operands(atoms: &[Atom], live: &mut Live) -> Vec<Operand> {
    let operand = |atom: &Atom| match *atom {
        Atom::Constant(bits) => Operand::Constant(bits),
        Atom::Var(var) if live.insert(var) => Operand::Move(var),
        Atom::Var(var) => Operand::Copy(var),
    };
    let mut operands: Vec<_> = atoms.iter().rev().map(operand).collect();
    operands.reverse();
    operands
}

/// Passes the definition of `variables`, and gives those that are never used.
fn define(variables: &[Var], live: &mut Live) -> Vec<Var> {
    variables.iter().copied().filter(|var| !live.remove(var)).collect()
}

fn release(dead: impl IntoIterator<Item = Var>) -> Option<Statement<Op, Operand>> {
    let operands: Vec<_> = dead.into_iter().map(Operand::Move).collect();
    (!operands.is_empty()).then(|| Statement::new(Vec::new(), Op::Release, operands))
}

/// A test only reads its operands. Each side then releases what the test or the other side needed, and it does not.
fn branch(tested: &[Atom], sides: Blocks<Op>, live: &mut Live) -> (Vec<Operand>, Blocks<Op, Operand>) {
    let after = live.clone();
    let sides = sides.into_iter().map(|side| {
        let mut needed = after.clone();
        let side = block(side, &mut needed);
        live.extend(&needed);
        (side, needed)
    });
    let sides: Vec<_> = sides.collect();
    live.extend(tested.iter().filter_map(|atom| atom.var()));
    let sides = sides.into_iter().map(|(mut side, needed)| {
        // A test and the unpacking that follows it are one instruction.
        let start = usize::from(matches!(side.statements.first(), Some(Statement { op: Op::Unpack(_), .. })));
        side.statements.splice(start..start, release(live.difference(&needed).copied()));
        side
    });
    let sides = sides.collect();
    (operands(tested, live), sides)
}

/// What the body takes from outside is needed by every round. Whatever is not needed afterwards is added to `dead`.
fn loop_body(body: Block<Op>, live: &mut Live, dead: &mut Vec<Var>) -> Block<Op, Operand> {
    let (mut used, mut defined) = (Live::new(), Live::new());
    body.walk(&mut |block| {
        used.extend(block.operands().filter_map(|atom| atom.var()));
        defined.extend(block.statements.iter().flat_map(|statement| &statement.results).chain(&block.parameters));
    });
    dead.extend(used.difference(&defined).filter(|outer| live.insert(**outer)));
    block(body, live)
}
