//! Passes from a flat program to a faster one with the same result.

mod aliases;
mod dead_code;
mod idle;
mod tails;
mod work;

use crate::engines::compiled::ir::PerVar;
use crate::engines::compiled::ir::flat::Program;

pub fn simplify(mut program: Program) -> Program {
    let aliases = aliases::find(&program);
    idle::mark_idle_rounds(&mut program, &aliases);
    dead_code::remove(&mut program);
    tails::loop_tail_calls(&mut program);
    work::count_wide_blocks(&mut program);
    program
}

/// How often each variable is used.
fn uses(program: &Program) -> PerVar<usize> {
    let mut uses = PerVar::new(program.is_pointer.len());
    for function in &program.functions {
        function.walk(&mut |block| block.operands().filter_map(|atom| atom.var()).for_each(|var| uses[var] += 1));
    }
    uses
}
