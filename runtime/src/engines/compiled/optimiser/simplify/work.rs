//! Makes a block that moves many words at little cost say so, since the meter otherwise sees only jumps and calls.

use crate::engines::compiled::ir::Statement;
use crate::engines::compiled::ir::flat::{Op, Program};

/// Moving this many words counts as one jump.
const WORDS_PER_JUMP: usize = 16;

/// Less work than this many jumps is not worth an instruction.
const NEGLIGIBLE: u64 = 4;

pub fn count_wide_blocks(program: &mut Program) {
    for function in &mut program.functions {
        function.rewrite(&mut |block| {
            let words = block.operands().count() + block.statements.iter().map(|it| it.results.len()).sum::<usize>();
            let unpaid = ((words / WORDS_PER_JUMP) as u64).saturating_sub(block.cost);
            if unpaid >= NEGLIGIBLE {
                // A test and the unpacking that follows it are one instruction.
                let start = usize::from(matches!(block.statements.first(), Some(Statement { op: Op::Unpack(_), .. })));
                let work = Op::Work(unpaid.try_into().unwrap_or(u32::MAX));
                block.statements.insert(start, Statement::new(Vec::new(), work, Vec::new()));
            }
        });
    }
}
