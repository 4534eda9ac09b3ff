//! From a term to a first-order program, by online partial evaluation with partly static values (Jones, Gomard and
//! Sestoft, *Partial Evaluation and Automatic Program Generation*).
//!
//! The term is evaluated by value on unknown arguments. Whatever depends on them is written out as a statement, and all
//! else is done now: definitions, boxes, clocks and known functions leave nothing behind but their steps and cost.

mod calls;
mod evaluate;
mod residualise;
mod roles;
mod rounds;
mod value;

use rustc_hash::FxHashMap;

use self::calls::Instances;
use self::value::{Shape, Value};
use super::inlining::Inlining;
use crate::Module;
use crate::engines::Subject;
use crate::engines::captures::{self, Captures};
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::{Op, Program};
use crate::engines::compiled::ir::{Block, ENTRY, Var};
use crate::engines::copies::Copies;
use crate::engines::pattern::Pattern;
use crate::engines::roles::Roles;

/// Units of work that any term may take, about 50 ns each.
const BASE_EFFORT: usize = 4_000_000;

/// Further units for each subterm that the code stands for.
const EFFORT_PER_TERM: usize = 40;

/// How deep blocks and rounds may nest, beyond one level for each subterm of the module.
const BASE_NESTING: usize = 500;

/// The program that applies the entry to `arity` arguments.
pub fn specialise(subject: Subject, roles: &Roles, inlining: &Inlining, arity: usize) -> Result<Program, Unsupported> {
    let module = subject.checked.module;
    let mut specialiser = Specialiser {
        module,
        subject,
        roles,
        inlining,
        captures: Captures::new(module),
        copies: Copies::new(module, roles),
        constants: FxHashMap::default(),
        instances: Instances::default(),
        functions: vec![Block::default()],
        block: Block::default(),
        variables: 0,
        nesting: BASE_NESTING + module.term_count(),
        effort: EFFORT_PER_TERM.saturating_mul(inlining.size as usize).saturating_add(BASE_EFFORT),
    };
    let body = specialiser.open_block(|this| {
        let arguments: Vec<_> = (0..arity).map(|_| this.parameter(&Shape::Hole)).collect();
        let function = this.evaluate(module[subject.entry].body, &mut Environment::default())?;
        arguments.into_iter().try_fold(function, |function, argument| this.apply(&function, argument))
    })?;
    specialiser.functions[ENTRY] = specialiser.close_block(body, &Shape::Hole)?;
    let Specialiser { mut functions, variables, constants, copies, .. } = specialiser;
    calls::clear_unreached(&mut functions);
    Ok(Program { functions, variables, constants: constants.len(), walks: copies.walks })
}

type Environment = captures::Environment<Value>;

/// Why an evaluation gave no value.
#[derive(Debug)]
enum Halt {
    /// This path of the program runs into `stuck`. The others go on.
    Stuck,
    Unsupported(Unsupported),
}

impl From<Unsupported> for Halt {
    fn from(reason: Unsupported) -> Halt {
        Halt::Unsupported(reason)
    }
}

type Flow<T> = Result<T, Halt>;

struct Specialiser<'a> {
    module: &'a Module,
    subject: Subject<'a>,
    roles: &'a Roles,
    inlining: &'a Inlining,
    captures: Captures<'a>,
    copies: Copies<'a>,
    /// The number of each constant.
    constants: FxHashMap<Pattern, usize>,
    instances: Instances,
    functions: Vec<Block<Op>>,
    /// The block being written.
    block: Block<Op>,
    variables: usize,
    /// How many more blocks and rounds may be unfinished at once.
    nesting: usize,
    /// The units of work that are left.
    effort: usize,
}

impl Specialiser<'_> {
    fn spend(&mut self, effort: usize) -> Result<(), Unsupported> {
        self.effort = self.effort.checked_sub(effort).ok_or(Unsupported::TooLarge)?;
        Ok(())
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.nesting = self.nesting.checked_sub(1).ok_or(Unsupported::TooLarge)?;
        let outcome = work(self);
        self.nesting += 1;
        outcome
    }

    /// Counts steps of the calculus against the block being written.
    fn charge(&mut self, steps: u64) {
        self.block.steps += steps;
    }

    fn pay(&mut self, cost: u64) {
        self.block.cost += cost;
    }

    fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables - 1)
    }
}
