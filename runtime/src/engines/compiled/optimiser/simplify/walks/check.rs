//! Checks that one function is a walk, assuming that those it calls are, and finds what it costs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clocks::Clocks;
use super::{Walk, Walks, called_walk};
use crate::deep;
use crate::engines::compiled::ir::flat::{Detours, Field, KindId, Op, Program};
use crate::engines::compiled::ir::{Atom, Block, FunctionId, Statement, Var};

/// A parameter, or a value inside one.
#[derive(Clone, Copy)]
struct Part {
    /// The parameter, by its place among the walk's values.
    root: usize,
    /// The field that holds it, unless it is the parameter itself.
    holder: Option<(KindId, usize)>,
    /// It is reached through recursive fields alone, so its extent is a share of the parameter's.
    is_share: bool,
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
    clocks: &'a Clocks,
    walks: &'a Walks,
    detours: &'a mut Detours,
    found: Walk,
    /// The parameters that are passed on whole with the walk's own count.
    relayed: FxHashSet<usize>,
}

/// What `function` costs, which is no less than what was `assumed`. Adds the detours that fields must pay for.
pub fn walk(
    program: &Program,
    clocks: &Clocks,
    walks: &Walks,
    function: FunctionId,
    assumed: &Walk,
    detours: &mut Detours,
) -> Option<Walk> {
    let function = &program.functions[function];
    let whole = |root| Part { root, holder: None, is_share: true };
    let parts = assumed.values.iter().enumerate().map(|(root, value)| (function.parameters[value.place], whole(root)));
    let held = Holdings { parts: parts.collect(), counts: [function.parameters[assumed.count]].into_iter().collect() };
    let mut checker =
        Checker { program, clocks, walks, detours, found: assumed.clone(), relayed: FxHashSet::default() };
    checker.found.values.iter_mut().for_each(|value| value.detour = 0);
    checker.block(function, held)?;

    // The walk's own round is the 1 in the extent of a value, unless a callee needs all of that extent.
    let Checker { mut found, relayed, .. } = checker;
    if let Some(payer) = found.values.iter().position(|value| value.is_counted) {
        found.values[payer].detour += u32::from(relayed.contains(&payer));
    }
    found.values.iter_mut().zip(&assumed.values).for_each(|(now, before)| now.detour = now.detour.max(before.detour));
    Some(found)
}

impl Checker<'_> {
    /// What is held after the block, if it only walks and yields nothing but counts.
    fn block(&mut self, block: &Block<Op>, mut held: Holdings) -> Option<Holdings> {
        (block.cost == 0).then_some(())?;
        let mut statements = block.statements.iter();
        while let Some(statement) = statements.next() {
            match statement.op {
                Op::Unpack(kind) => self.unpack(statement, kind, &mut held),
                Op::Clock => {}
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

    fn unpack(&self, unpack: &Statement<Op>, kind: KindId, held: &mut Holdings) {
        let Some(cell) = unpack.operands[0].var().and_then(|cell| held.parts.remove(&cell)) else { return };
        let fields = unpack.results.iter().zip(&self.program.kinds[usize::from(kind)].fields).enumerate();
        for (index, (var, field)) in fields.filter(|(_, (_, field))| **field != Field::Plain) {
            let is_share = cell.is_share && *field == Field::Recursive;
            held.parts.insert(*var, Part { root: cell.root, holder: Some((kind, index)), is_share });
        }
    }

    fn call(&mut self, tick: &Statement<Op>, call: &Statement<Op>, held: &mut Holdings) -> Option<()> {
        let callee = called_walk(tick, call, self.walks)?;
        let has_own_count = match tick.operands[0] {
            Atom::Var(count) if held.counts.contains(&count) => true,
            count => (self.clocks.is_new(count) && callee.counted() <= 1).then_some(false)?,
        };
        for value in &callee.values {
            let part = held.parts.remove(&call.operands[value.place].var()?)?;
            if has_own_count && value.is_counted {
                part.is_share.then_some(())?;
                self.found.values[part.root].is_counted = true;
                self.relayed.extend(part.holder.is_none().then_some(part.root));
            }
            let detour = match part.holder {
                Some(field) => self.detours.entry(field).or_default(),
                None => &mut self.found.values[part.root].detour,
            };
            *detour = value.detour.max(*detour);
        }
        held.counts.extend(call.results.iter().filter(|_| has_own_count));
        Some(())
    }
}
