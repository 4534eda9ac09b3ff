//! Finds the paths through a loop's body that leave the state as it is. Every later round would take the same path.

use super::aliases::Aliases;
use crate::deep;
use crate::engines::compiled::ir::flat::{self, Op, Program};
use crate::engines::compiled::ir::{Atom, Block, Statement, Var};

pub fn mark_idle_rounds(program: &mut Program, aliases: &Aliases) {
    for function in &mut program.functions {
        function.rewrite(&mut |block| {
            for statement in block.statements.iter_mut().filter(|statement| matches!(statement.op, Op::Repeat)) {
                let body = &mut statement.blocks[0];
                let state = body.parameters.iter().copied().enumerate().collect();
                mark(body, Path { unsettled: state, constants: Vec::new(), steps: 0 }, aliases);
            }
        });
    }
}

/// What is known on the way to a block.
#[derive(Clone)]
struct Path {
    /// The round is idle if the block yields each of these variables at the place given.
    unsettled: Vec<(usize, Var)>,
    /// The values that were found to be constructors without fields.
    constants: Vec<(Atom, Atom)>,
    steps: u64,
}

fn mark(block: &mut Block<Op>, mut path: Path, aliases: &Aliases) {
    let Some(yields) = &block.yields else { return };
    path.steps += block.steps;
    path.constants.extend(block.statements.iter().filter_map(|statement| match statement.op {
        Op::Unpack(kind) if statement.results.is_empty() => {
            Some((statement.operands[0], Atom::Constant(flat::value(kind, 0))))
        }
        _ => None,
    }));
    path.unsettled.retain(|(place, before)| {
        let (before, after) = (Atom::Var(*before), yields[*place]);
        let is_alias = after.var().is_some_and(|after| aliases[after] == Some(before));
        !(after == before || is_alias || path.constants.contains(&(before, after)))
    });
    if path.unsettled.is_empty() {
        block.statements.push(Statement::new(Vec::new(), Op::Idle(path.steps), Vec::new()));
    } else if let Some(Statement { op: Op::Branch(_), results, blocks, .. }) = block.statements.last_mut() {
        let within = |(place, before): &(usize, Var)| {
            Some((results.iter().position(|result| Atom::Var(*result) == yields[*place])?, *before))
        };
        if let Some(unsettled) = path.unsettled.iter().map(within).collect() {
            path.unsettled = unsettled;
            blocks.iter_mut().for_each(|side| deep(|| mark(side, path.clone(), aliases)));
        }
    }
}
