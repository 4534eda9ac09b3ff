//! From a term to a first-order program, by online partial evaluation with partly static values (Jones, Gomard and
//! Sestoft, *Partial Evaluation and Automatic Program Generation*).
//!
//! The term is evaluated by value on unknown arguments. Whatever depends on them is written out as a statement, and all
//! else is done now: definitions, boxes, clocks and known functions leave nothing behind but their steps and cost.

mod evaluate;
mod residualise;
mod rounds;
mod value;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::rounds::Recursions;
use self::value::{Shape, Value};
use crate::engines::Subject;
use crate::engines::captures::Captures;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::{Op, Program};
use crate::engines::compiled::ir::{Block, ENTRY, Var};
use crate::engines::prices::Copiers;
use crate::{DefId, Module, TermId, VarId};

/// Units of work that any term may take, about 50 ns each.
const BASE_EFFORT: usize = 4_000_000;

/// Further units for each subterm of the module.
const EFFORT_PER_TERM: usize = 20;

/// How deep blocks may nest, so that dropping a program needs little stack.
const MAX_NESTING: usize = 500;

/// The program that applies the entry to `arity` arguments. Definitions are inlined, but for those that are to be called.
pub fn specialise(subject: Subject, arity: usize, is_called: &dyn Fn(DefId) -> bool) -> Result<Program, Unsupported> {
    let module = subject.checked.module;
    let mut specialiser = Specialiser {
        module,
        subject,
        copiers: Copiers::of(module),
        is_copying: false,
        is_called,
        captures: Captures::default(),
        recursions: Recursions::default(),
        functions: vec![Block::default()],
        block: Block::default(),
        variables: 0,
        nesting: 0,
        effort: BASE_EFFORT + EFFORT_PER_TERM * module.term_count(),
    };
    let body = specialiser.open_block(|this| {
        let arguments: Vec<_> = (0..arity).map(|_| this.parameter(&Shape::Hole)).collect();
        let function = this.evaluate(module[subject.entry].body, &mut Environment::default())?;
        arguments.into_iter().try_fold(function, |function, argument| this.apply(&function, argument))
    })?;
    specialiser.functions[ENTRY] = specialiser.close_block(body, &Shape::Hole)?;
    Ok(Program { functions: specialiser.functions, variables: specialiser.variables })
}

type Environment = FxHashMap<VarId, Value>;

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
    copiers: Copiers,
    /// Whether a λ of a copier is being applied.
    is_copying: bool,
    is_called: &'a dyn Fn(DefId) -> bool,
    captures: Captures,
    recursions: Recursions,
    functions: Vec<Block<Op>>,
    /// The block being written.
    block: Block<Op>,
    variables: usize,
    /// How many blocks and rounds are unfinished.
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
        if self.nesting == MAX_NESTING {
            return Err(Unsupported::TooLarge.into());
        }
        self.nesting += 1;
        let outcome = work(self);
        self.nesting -= 1;
        outcome
    }

    /// Counts steps of the calculus against the block being written.
    fn charge(&mut self, steps: u64) {
        self.block.steps += steps;
    }

    /// Counts the cost of a test, a cell or a round against the block being written.
    fn pay(&mut self, cost: u64) {
        self.block.cost += if self.is_copying { 0 } else { cost };
    }

    /// Does `work` inside or outside a copy.
    fn copying<T>(&mut self, is_copying: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_copying, is_copying);
        let outcome = work(self);
        self.is_copying = outer;
        outcome
    }

    fn captures(&mut self, lambda: TermId) -> Result<Rc<[VarId]>, Unsupported> {
        let captures = self.captures.of(self.module, lambda, self.effort).ok_or(Unsupported::TooLarge)?;
        let work = std::mem::take(&mut self.captures.work);
        self.spend(work).map(|()| captures)
    }

    fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables - 1)
    }
}
