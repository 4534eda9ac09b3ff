//! Skips the functions that only walk over values to see whether their clocks last.
//!
//! That is all that is left of a copy or a box function once its results are shared. A *walk* takes some values and a
//! count of rounds. It has no cost, spends one round on each call, calls only walks, and passes each part of its values at most once:
//! with what is left of its own count, or with a new clock. By induction, the extents of the values bound the rounds
//! that it spends of any one clock. So if no clock is shorter than that, the walk need not be made.
//!
//! A tuple in a recursive type takes a round, but has no cell to pay for it. That round is a *detour*, and is added to
//! the extent of the field that holds the tuple.

mod check;
mod clocks;

use rustc_hash::FxHashMap;

use self::clocks::Clocks;
use super::uses;
use crate::engines::compiled::ir::flat::{Detours, Op, Program, Test};
use crate::engines::compiled::ir::{Atom, Block, FunctionId, Statement};

/// A cycle of calls that takes no cell apart would add detours for ever.
const MAX_DETOUR: u32 = 16;

/// What a walk does with its parameters.
#[derive(Clone, PartialEq, Eq)]
struct Walk {
    /// The place of its count.
    count: usize,
    values: Vec<Walked>,
}

/// A parameter that may refer to a cell. Its *cost* is its extent plus its detour, and no new clock needs more than that.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Walked {
    place: usize,
    /// The costs of these parameters together cover the rounds of the walk's own count.
    is_counted: bool,
    detour: u32,
}

type Walks = FxHashMap<FunctionId, Walk>;

pub fn skip(program: &mut Program) -> Detours {
    let clocks = Clocks::of(program);
    let (walks, detours) = settle(program, &clocks, candidates(program));
    let uses = uses(program);
    let skippable = |tick: &Statement<Op>, call: &Statement<Op>| {
        let walk = called_walk(tick, call, &walks).filter(|walk| walk.counted() == 1)?;
        let detour = u64::from(walk.values.iter().map(|value| value.detour).max()?);
        let is_unused = uses[tick.results[0]] == 1 && call.results.iter().all(|result| uses[*result] == 0);
        let values: Vec<_> = walk.values.iter().map(|value| call.operands[value.place]).collect();
        (clocks.is_new(tick.operands[0]) && is_unused && detour <= clocks.shortest).then_some((values, detour))
    };
    for function in &mut program.functions {
        function.rewrite(&mut |block| {
            for statement in std::mem::take(&mut block.statements) {
                let Some((values, detour)) = block.statements.last().and_then(|tick| skippable(tick, &statement))
                else {
                    block.statements.push(statement);
                    continue;
                };
                let walk = block.statements.pop().into_iter().chain([statement]).collect();
                let limit = clocks.limit(detour, &mut program.is_pointer, &mut block.statements);
                let test = Statement::new(vec![], Op::Branch(Test::Within), [vec![limit], values].concat());
                let side = |statements| Block { statements, yields: Some(Vec::new()), ..Block::default() };
                block.statements.push(Statement { blocks: vec![side(Vec::new()), side(walk)], ..test });
            }
        });
    }
    detours
}

impl Walk {
    fn counted(&self) -> usize {
        self.values.iter().filter(|value| value.is_counted).count()
    }
}

/// The functions that are called with a count and some pointers.
fn candidates(program: &Program) -> Walks {
    let mut walks = Walks::default();
    let mut visit = |[tick, call]: &[Statement<Op>; 2]| {
        let (Op::Tick, Op::Call(function)) = (tick.op, call.op) else { return };
        let parameters = &program.functions[function].parameters;
        let pointers: Vec<_> = (0..parameters.len()).filter(|index| program.is_pointer[parameters[*index]]).collect();
        let values = pointers.iter().map(|&place| Walked { place, is_counted: pointers.len() == 1, detour: 0 });
        if let Some(count) = call.operands.iter().position(|operand| *operand == Atom::Var(tick.results[0])) {
            walks.insert(function, Walk { count, values: values.collect() });
        }
    };
    for function in &program.functions {
        function.walk(&mut |block| block.statements.array_windows().for_each(&mut visit));
    }
    walks
}

/// Raises what each walk costs, and drops those that are none, until every claim follows from the others.
fn settle(program: &Program, clocks: &Clocks, mut walks: Walks) -> (Walks, Detours) {
    loop {
        let mut detours = Detours::default();
        let checked =
            |(&function, walk)| Some((function, check::walk(program, clocks, &walks, function, walk, &mut detours)?));
        let mut next: Walks = walks.iter().filter_map(checked).collect();
        next.retain(|_, walk| walk.values.iter().all(|value| value.detour <= MAX_DETOUR));
        if next == walks {
            // Nothing pays for the first round of these.
            next.retain(|_, walk| walk.counted() > 0);
            if next == walks {
                return (walks, detours);
            }
        }
        walks = next;
    }
}

/// The walk that is called, if these two statements spend a round on calling one.
fn called_walk<'w>(tick: &Statement<Op>, call: &Statement<Op>, walks: &'w Walks) -> Option<&'w Walk> {
    let (Op::Tick, Op::Call(function)) = (tick.op, call.op) else { return None };
    walks.get(&function).filter(|walk| call.operands[walk.count] == Atom::Var(tick.results[0]))
}
