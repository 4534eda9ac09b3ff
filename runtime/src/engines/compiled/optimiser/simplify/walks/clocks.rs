//! The clocks that a program starts.

use rustc_hash::FxHashSet;

use crate::WordOp;
use crate::engines::compiled::ir::flat::{Op, Program};
use crate::engines::compiled::ir::{Atom, PerVar, Statement, Var};

pub struct Clocks {
    /// The length of the shortest one that is a constant.
    pub shortest: u64,
    /// The variables that hold the run's own, whole.
    of_the_run: FxHashSet<Var>,
}

impl Clocks {
    pub fn of(program: &Program) -> Clocks {
        let mut clocks = Clocks { shortest: u64::MAX, of_the_run: FxHashSet::default() };
        let mut visit = |statement: &Statement<Op>| match (statement.op, &statement.operands[..]) {
            (Op::Tick, &[Atom::Constant(length)]) => clocks.shortest = clocks.shortest.min(length),
            (Op::Clock, _) => clocks.of_the_run.extend(&statement.results),
            _ => {}
        };
        for function in &program.functions {
            function.walk(&mut |block| block.statements.iter().for_each(&mut visit));
        }
        clocks
    }

    /// Whether `count` is a whole clock, and no shorter than [`Clocks::limit`] takes it to be.
    pub fn is_new(&self, count: Atom) -> bool {
        match count {
            Atom::Constant(_) => self.of_the_run.is_empty(),
            Atom::Var(var) => self.of_the_run.contains(&var),
        }
    }

    /// The largest extent that every new clock covers after a `detour`. Adds the statements that compute it.
    pub fn limit(&self, detour: u64, is_pointer: &mut PerVar<bool>, statements: &mut Vec<Statement<Op>>) -> Atom {
        if self.of_the_run.is_empty() {
            return Atom::Constant((self.shortest - detour).min(i64::MAX.cast_unsigned()));
        }
        let mut compute = |op, operands| {
            let result = is_pointer.push(false);
            statements.push(Statement::new(vec![result], op, operands));
            Atom::Var(result)
        };
        match (compute(Op::Clock, Vec::new()), detour) {
            (length, 0) => length,
            (length, _) => compute(Op::Compute(WordOp::Subtract), vec![length, Atom::Constant(detour)]),
        }
    }
}
