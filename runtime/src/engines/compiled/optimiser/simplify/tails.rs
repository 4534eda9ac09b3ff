//! Turns tail calls into jumps, also when a function builds cells around a call to itself (tail recursion modulo cons).

use super::uses;
use crate::deep;
use crate::engines::compiled::ir::flat::{Op, Program};
use crate::engines::compiled::ir::{Atom, Block, FunctionId, PerVar, Statement, Var, atoms};

pub fn loop_tail_calls(program: &mut Program) {
    let uses = uses(program);
    let returns: Vec<_> = program.functions.iter().map(|function| function.yields.is_some()).collect();
    let mut has_budgets = false;
    for function in &program.functions {
        function.walk(&mut |block| has_budgets |= block.statements.iter().any(|it| matches!(it.op, Op::Budget(_))));
    }
    for (id, function) in program.functions.iter_mut().enumerate() {
        // A call that never returns needs no frame, wherever it is. So an endless loop is stopped by its cost.
        function.rewrite(&mut |block| {
            if let (None, Some(last)) = (&block.yields, block.statements.last_mut())
                && let Op::Call(callee) = last.op
                && !returns[callee]
            {
                last.op = Op::Jump(callee);
            }
        });
        let mut appends = false;
        for_each_tail(function, &mut |block| appends |= append(block, id, &uses, has_budgets).is_some());
        for_each_tail(function, &mut |block| {
            // Another function would not know to fill the hole.
            if let Some(last) = tail_statement(block)
                && let Op::Call(callee) = last.op
                && (callee == id || !appends)
            {
                last.op = Op::Jump(callee);
            }
        });
    }
}

/// The last statement, if the block yields just its results.
fn tail_statement(block: &mut Block<Op>) -> Option<&mut Statement<Op>> {
    block.statements.last_mut().filter(|last| block.yields == Some(atoms(&last.results)))
}

/// Visits the blocks that end the function.
fn for_each_tail(block: &mut Block<Op>, visit: &mut impl FnMut(&mut Block<Op>)) {
    match tail_statement(block) {
        Some(Statement { op: Op::Branch(_), blocks, .. }) => {
            blocks.iter_mut().for_each(|side| deep(|| for_each_tail(side, visit)))
        }
        _ => visit(block),
    }
}

/// If the block yields cells around a call to `function`, makes it append those cells and end in the call.
///
/// What followed the call then comes before it. With budgets that order matters, unless all of it is arithmetic.
fn append(block: &mut Block<Op>, function: FunctionId, uses: &PerVar<usize>, has_budgets: bool) -> Option<()> {
    let &[Atom::Var(result)] = block.yields.as_deref()? else { return None };
    let call = block.statements.iter().rposition(|statement| statement.op == Op::Call(function))?;
    let &[inner] = &block.statements[call].results[..] else { return None };
    let is_plain = |statement: &Statement<Op>| matches!(statement.op, Op::Construct(_) | Op::Compute(_));
    (!has_budgets || block.statements[call + 1..].iter().all(is_plain)).then_some(())?;
    let cells = cells_around(&block.statements, call, inner, result, uses)?;
    let mut statements: Vec<_> = std::mem::take(&mut block.statements).into_iter().map(Some).collect();
    let mut ending = Vec::new();
    for &(index, hole) in cells.iter().rev() {
        if let Some(Statement { op: Op::Construct(kind), mut operands, .. }) = statements[index].take() {
            operands.remove(hole);
            ending.push(Statement::new(Vec::new(), Op::Append { kind, hole }, operands));
        }
    }
    ending.extend(statements[call].take());
    block.statements = statements.into_iter().flatten().chain(ending).collect();
    block.yields = Some(vec![Atom::Var(inner)]);
    Some(())
}

/// The statements that wrap `inner` in cell after cell to make `outer`, from the inside, each with the field it is in.
fn cells_around(
    statements: &[Statement<Op>],
    call: usize,
    mut inner: Var,
    outer: Var,
    uses: &PerVar<usize>,
) -> Option<Vec<(usize, usize)>> {
    let mut cells = Vec::new();
    for (index, statement) in statements.iter().enumerate().skip(call) {
        if let Op::Construct(_) = statement.op
            && let Some(hole) = statement.operands.iter().position(|operand| *operand == Atom::Var(inner))
            && uses[inner] == 1
        {
            cells.push((index, hole));
            inner = statement.results[0];
        }
    }
    (inner == outer && uses[outer] == 1 && !cells.is_empty()).then_some(cells)
}
