//! Uses the original wherever a test or a call would hand back a value that the program already has.
//!
//! A copy function is left with no results, and the value it was given is used twice.

use super::aliases::Aliases;
use crate::engines::compiled::ir::flat::{Op, Program};
use crate::engines::compiled::ir::{Atom, Block, PerVar, Statement};

pub fn share(program: &mut Program, aliases: &Aliases) {
    let mut originals = PerVar::<Option<Atom>>::new(program.is_pointer.len());
    let mut kept_results = vec![None; program.functions.len()];
    for function in &mut program.functions {
        function.rewrite(&mut |block| {
            for statement in &mut block.statements {
                let Some(kept) = new_results(statement, aliases) else { continue };
                for (result, _) in statement.results.iter().zip(&kept).filter(|(_, kept)| !**kept) {
                    originals[*result] = Some(aliases.earlier[*result][0]);
                }
                keep(&mut statement.results, &kept);
                statement.blocks.iter_mut().for_each(|side| keep_yields(side, &kept));
                if let Op::Call(callee) = statement.op {
                    kept_results[callee] = Some(kept);
                }
            }
        });
    }
    for (function, kept) in program.functions.iter_mut().zip(kept_results) {
        kept.inspect(|kept| keep_yields(function, kept));
        function.rewrite(&mut |block| {
            let operands = block.statements.iter_mut().flat_map(|statement| &mut statement.operands);
            for atom in operands.chain(block.yields.iter_mut().flatten()) {
                while let Some(original) = atom.var().and_then(|var| originals[var]) {
                    let var = atom.var().expect("a constant has no original");
                    // Shortening the path as it is walked keeps a long chain of copies linear.
                    *atom = original.var().and_then(|next| originals[next]).unwrap_or(original);
                    originals[var] = Some(*atom);
                }
            }
        });
    }
}

/// Which results of a test or a call are not earlier values.
///
/// A cell that is rebuilt in the open is left alone. Using the original would keep it alive, and its fields shared, on
/// the paths that do not rebuild it.
fn new_results(statement: &Statement<Op>, aliases: &Aliases) -> Option<Vec<bool>> {
    matches!(statement.op, Op::Branch(_) | Op::Call(_))
        .then(|| statement.results.iter().map(|result| aliases.earlier[*result].is_empty()).collect())
}

fn keep_yields(block: &mut Block<Op>, kept: &[bool]) {
    block.yields.iter_mut().for_each(|yields| keep(yields, kept));
}

fn keep<T>(row: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    row.retain(|_| kept.next() == Some(&true));
}
