//! Removes the statements whose results are not used and which cannot be stuck. Their cost is kept.

use crate::deep;
use crate::engines::compiled::ir::flat::{Op, Program};
use crate::engines::compiled::ir::{Block, PerVar, Statement};

pub fn remove(program: &mut Program) {
    let mut is_used = PerVar::new(program.is_pointer.len());
    for function in &mut program.functions {
        sweep(function, &mut is_used);
    }
}

fn sweep(block: &mut Block<Op>, is_used: &mut PerVar<bool>) {
    block.yields.iter().flatten().filter_map(|atom| atom.var()).for_each(|var| is_used[var] = true);
    block.statements.reverse();
    block.statements.retain_mut(|statement| {
        statement.blocks.iter_mut().for_each(|block| deep(|| sweep(block, is_used)));
        let is_needed = !is_removable(statement) || statement.results.iter().any(|result| is_used[*result]);
        statement.operands.iter().filter_map(|atom| atom.var()).for_each(|var| is_used[var] |= is_needed);
        block.cost += statement.blocks.first().filter(|_| !is_needed).map_or(0, |side| side.cost);
        is_needed
    });
    block.statements.reverse();
}

fn is_removable(statement: &Statement<Op>) -> bool {
    let only_unpacks = |side: &Block<Op>| side.statements.iter().all(|inner| matches!(inner.op, Op::Unpack(_)));
    match statement.op {
        Op::Construct(_) | Op::Compute(_) | Op::Clock | Op::Recall(_) => true,
        Op::Branch(_) => {
            let is_empty = |side: &Block<Op>| side.yields.is_some() && only_unpacks(side);
            statement.blocks.iter().all(is_empty) && statement.blocks[0].cost == statement.blocks[1].cost
        }
        _ => false,
    }
}
