//! Passes from a flat program to a faster one with the same result.

mod aliases;
mod dead_code;
mod idle;
mod sharing;
mod tails;
mod walks;

use crate::engines::compiled::ir::PerVar;
use crate::engines::compiled::ir::flat::{Detours, Program};

pub fn simplify(mut program: Program) -> (Program, Detours) {
    let aliases = aliases::find(&program);
    idle::mark_idle_rounds(&mut program, &aliases);
    sharing::share(&mut program, &aliases);
    dead_code::remove(&mut program);
    let detours = walks::skip(&mut program);
    tails::loop_tail_calls(&mut program);
    (program, detours)
}

/// How often each variable is used.
fn uses(program: &Program) -> PerVar<usize> {
    let mut uses = PerVar::new(program.is_pointer.len());
    for function in &program.functions {
        function.walk(&mut |block| block.operands().filter_map(|atom| atom.var()).for_each(|var| uses[var] += 1));
    }
    uses
}
