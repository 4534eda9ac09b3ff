//! Skips the functions that only walk over a value to see whether their clocks last.
//!
//! That is all that is left of a copy or a box function once its results are shared. A *walk* takes a value `v` and a
//! count of rounds. It spends one round on each call, calls only walks, and passes each field of `v` at most once: a
//! recursive field with what is left of its own count, and any other with a new clock. By induction on `v`, it spends
//! fewer than `extent(v)` rounds of any one clock. So if no clock is shorter than that, the walk need not be made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::uses;
use crate::deep;
use crate::optimiser::flat::{Field, Op, Program, Test};
use crate::optimiser::ir::{Atom, Block, FunctionId, Statement, Var};

/// The places of a walk's two parameters that matter.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Walk {
    value: usize,
    count: usize,
}

type Walks = FxHashMap<FunctionId, Walk>;

pub fn skip(program: &mut Program) {
    let (mut walks, shortest_clock) = candidates(program);
    loop {
        let assumed = walks.clone();
        walks.retain(|function, walk| {
            Checker { program, walks: &assumed }.is_walk(&program.functions[*function], *walk)
        });
        if walks.len() == assumed.len() {
            break;
        }
    }
    let uses = uses(program);
    let guard = |tick: &Statement<Op>, call: &Statement<Op>| {
        let (value, clock) = call_to_walk(tick, call, &walks)?;
        let is_unused = uses[tick.results[0]] == 1 && call.results.iter().all(|result| uses[*result] == 0);
        (clock.var().is_none() && is_unused).then_some(value)
    };
    for function in &mut program.functions {
        function.rewrite(&mut |block| {
            for statement in std::mem::take(&mut block.statements) {
                let Some(value) = block.statements.last().and_then(|tick| guard(tick, &statement)) else {
                    block.statements.push(statement);
                    continue;
                };
                let walk = block.statements.pop().into_iter().chain([statement]).collect();
                let sides = [Vec::new(), walk].map(|statements| Block {
                    statements,
                    yields: Some(Vec::new()),
                    ..Block::default()
                });
                let test = Statement::new(Vec::new(), Op::Branch(Test::Within(shortest_clock)), vec![value]);
                block.statements.push(Statement { blocks: sides.into(), ..test });
            }
        });
    }
}

/// The functions that are called with a count and one pointer, and the length of the program's shortest clock.
fn candidates(program: &Program) -> (Walks, u64) {
    let (mut walks, mut shortest_clock) = (Walks::default(), u64::MAX);
    let mut visit = |[tick, call]: &[Statement<Op>; 2]| {
        let (Op::Tick, Op::Call(function)) = (tick.op, call.op) else { return };
        if let Atom::Constant(clock) = tick.operands[0] {
            shortest_clock = shortest_clock.min(clock);
        }
        let parameters = &program.functions[function].parameters;
        let pointers: Vec<_> = (0..parameters.len()).filter(|index| program.is_pointer[parameters[*index]]).collect();
        let count = call.operands.iter().position(|operand| *operand == Atom::Var(tick.results[0]));
        if let (&[value], Some(count)) = (&pointers[..], count) {
            walks.insert(function, Walk { value, count });
        }
    };
    for function in &program.functions {
        function.walk(&mut |block| block.statements.array_windows().for_each(&mut visit));
    }
    (walks, shortest_clock)
}

/// The value and the count, if these two statements spend a round of that count on walking that value.
fn call_to_walk(tick: &Statement<Op>, call: &Statement<Op>, walks: &Walks) -> Option<(Atom, Atom)> {
    let (Op::Tick, Op::Call(function)) = (tick.op, call.op) else { return None };
    let walk = walks.get(&function)?;
    (call.operands[walk.count] == Atom::Var(tick.results[0])).then(|| (call.operands[walk.value], tick.operands[0]))
}

/// How a part of the value is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Whole,
    /// Through recursive fields alone.
    Recursive,
    Other,
}

/// What a walk holds at one point.
#[derive(Clone)]
struct Holdings {
    /// The parts that it has not yet walked or taken apart.
    parts: FxHashMap<Var, Part>,
    /// What was left of its own count, at some time.
    counts: FxHashSet<Var>,
}

struct Checker<'a> {
    program: &'a Program,
    walks: &'a Walks,
}

impl Checker<'_> {
    fn is_walk(&self, function: &Block<Op>, walk: Walk) -> bool {
        let parts = [(function.parameters[walk.value], Part::Whole)].into_iter().collect();
        let counts = [function.parameters[walk.count]].into_iter().collect();
        self.block(function, Holdings { parts, counts }).is_some()
    }

    /// What is held after the block, if it only walks and yields nothing but counts.
    fn block(&self, block: &Block<Op>, mut held: Holdings) -> Option<Holdings> {
        let mut statements = block.statements.iter();
        while let Some(statement) = statements.next() {
            match statement.op {
                Op::Unpack(kind) => self.unpack(statement, &self.program.kinds[usize::from(kind)].fields, &mut held),
                Op::Tick => self.call(statement, statements.next()?, &mut held)?,
                Op::Branch(_) => {
                    let [first, second] = [0, 1].map(|side| deep(|| self.block(&statement.blocks[side], held.clone())));
                    let (first, second) = (first?, second?);
                    held.parts.retain(|part, _| first.parts.contains_key(part) && second.parts.contains_key(part));
                    held.counts.extend(&statement.results);
                }
                _ => return None,
            }
        }
        let is_count = |atom: &Atom| atom.var().is_some_and(|var| held.counts.contains(&var));
        block.yields.as_ref()?.iter().all(is_count).then_some(held)
    }

    fn unpack(&self, unpack: &Statement<Op>, fields: &[Field], held: &mut Holdings) {
        let Some(cell) = unpack.operands[0].var().and_then(|cell| held.parts.remove(&cell)) else { return };
        for (var, field) in unpack.results.iter().zip(fields).filter(|(_, field)| **field != Field::Plain) {
            let is_recursive = *field == Field::Recursive && cell != Part::Other;
            held.parts.insert(*var, if is_recursive { Part::Recursive } else { Part::Other });
        }
    }

    fn call(&self, tick: &Statement<Op>, call: &Statement<Op>, held: &mut Holdings) -> Option<()> {
        let (value, count) = call_to_walk(tick, call, self.walks)?;
        match (held.parts.remove(&value.var()?)?, count) {
            (Part::Recursive, Atom::Var(count)) if held.counts.contains(&count) => held.counts.extend(&call.results),
            (Part::Recursive | Part::Other, Atom::Constant(_)) => {}
            _ => return None,
        }
        Some(())
    }
}
