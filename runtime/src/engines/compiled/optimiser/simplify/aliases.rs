//! Which variables hold a value that the program already had, by optimistic value numbering.
//!
//! A cell that is built from the very fields of another is that other. The result of a test or a call is an earlier
//! value if it is so on every path. A recursive call is first taken not to return, and the guess is weakened until it
//! holds. So a function that copies a list is found to give its argument twice.

use crate::deep;
use crate::engines::compiled::ir::flat::{self, KindId, Op, Program};
use crate::engines::compiled::ir::{Atom, Block, PerVar, Statement, Var};

/// The most aliases kept for a variable, so that a chain of copies takes linear time.
const MAX_ALIASES: usize = 8;

pub struct Aliases {
    /// The earlier atoms that each variable is equal to, wherever it is in scope.
    pub earlier: PerVar<Vec<Atom>>,
    /// For each result of each function, the parameters that it is equal to. `None` if the function does not return.
    pub summaries: Vec<Option<Vec<Vec<usize>>>>,
}

pub fn find(program: &Program) -> Aliases {
    let variables = program.is_pointer.len();
    let aliases = Aliases { earlier: PerVar::new(variables), summaries: vec![None; program.functions.len()] };
    let mut finder = Finder { aliases, unpacked: Vec::new(), depths: PerVar::new(variables), depth: 0 };
    loop {
        let mut changed = false;
        // A callee comes after its first caller.
        for (id, function) in program.functions.iter().enumerate().rev() {
            let summary = finder.summary(function, finder.aliases.summaries[id].clone());
            changed |= summary != finder.aliases.summaries[id];
            finder.aliases.summaries[id] = summary;
        }
        if !changed {
            return finder.aliases;
        }
    }
}

/// A cell that has been taken apart on the way to this point.
struct Unpacked<'a> {
    /// Its names.
    cell: Vec<Atom>,
    kind: KindId,
    fields: &'a [Var],
}

struct Finder<'a> {
    aliases: Aliases,
    unpacked: Vec<Unpacked<'a>>,
    /// How many blocks are around each statement's results.
    depths: PerVar<usize>,
    depth: usize,
}

/// For each of a row of values, the atoms that it is equal to. `None` if control never gets there.
type Equalities = Option<Vec<Vec<Atom>>>;

impl<'a> Finder<'a> {
    /// What holds of the function's results and is no stronger than `earlier`.
    fn summary(&mut self, function: &'a Block<Op>, earlier: Option<Vec<Vec<usize>>>) -> Option<Vec<Vec<usize>>> {
        let index = |atom: &Atom| function.parameters.iter().position(|parameter| Atom::Var(*parameter) == *atom);
        let found = self
            .block(function)
            .map(|results| results.iter().map(|names| names.iter().filter_map(index).collect()).collect());
        meet(earlier, found)
    }

    /// `atom` and all that it is equal to here.
    fn names(&self, atom: Atom) -> Vec<Atom> {
        let mut names = vec![atom];
        match atom {
            Atom::Var(var) => names.extend(&self.aliases.earlier[var]),
            Atom::Constant(bits) => {
                let same =
                    self.unpacked.iter().filter(|seen| seen.fields.is_empty() && flat::value(seen.kind, 0) == bits);
                names.extend(same.flat_map(|seen| &seen.cell));
            }
        }
        names
    }

    /// The atoms from outside the block that it yields.
    fn block(&mut self, block: &'a Block<Op>) -> Equalities {
        let unpacked = self.unpacked.len();
        self.depth += 1;
        let mut returns = true;
        for statement in &block.statements {
            let equalities = deep(|| self.statement(statement));
            returns &= equalities.is_some();
            let mut equalities = equalities.into_iter().flatten();
            for result in &statement.results {
                self.depths[*result] = self.depth;
                self.aliases.earlier[*result] = equalities.next().into_iter().flatten().take(MAX_ALIASES).collect();
            }
        }
        let is_outer = |name: &Atom| name.var().is_none_or(|var| self.depths[var] < self.depth);
        let outer_names = |atom: &Atom| self.names(*atom).into_iter().filter(is_outer).collect();
        let equalities =
            block.yields.as_ref().filter(|_| returns).map(|yields| yields.iter().map(outer_names).collect());
        self.depth -= 1;
        self.unpacked.truncate(unpacked);
        equalities
    }

    fn statement(&mut self, statement: &'a Statement<Op>) -> Equalities {
        let Statement { results, op, operands, blocks } = statement;
        match *op {
            Op::Unpack(kind) => self.unpacked.push(Unpacked { cell: self.names(operands[0]), kind, fields: results }),
            Op::Construct(kind) => {
                let is_field = |(atom, field): (&Atom, &Var)| self.names(*atom).contains(&Atom::Var(*field));
                let rebuilt = self
                    .unpacked
                    .iter()
                    .find(|seen| seen.kind == kind && operands.iter().zip(seen.fields).all(is_field));
                return Some(rebuilt.map(|seen| seen.cell.clone()).into_iter().collect());
            }
            Op::Branch(_) => return meet(self.block(&blocks[0]), self.block(&blocks[1])),
            Op::Repeat => drop(self.block(&blocks[0])),
            Op::Call(function) => {
                let names = |parameters: &Vec<usize>| {
                    parameters.iter().flat_map(|index| self.names(operands[*index])).collect()
                };
                return self.aliases.summaries[function].as_ref().map(|summary| summary.iter().map(names).collect());
            }
            _ => {}
        }
        Some(Vec::new())
    }
}

/// What holds on both of two paths.
fn meet<T: PartialEq>(a: Option<Vec<Vec<T>>>, b: Option<Vec<Vec<T>>>) -> Option<Vec<Vec<T>>> {
    match (a, b) {
        (Some(mut a), Some(b)) => {
            a.iter_mut().zip(b).for_each(|(a, b)| a.retain(|name| b.contains(name)));
            Some(a)
        }
        (a, b) => a.or(b),
    }
}
