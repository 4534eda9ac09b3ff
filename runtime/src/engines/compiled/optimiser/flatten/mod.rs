//! From a residual program to a flat one: each variable becomes one variable for each slot of its type.

mod walks;

use std::slice;

use rustc_hash::FxHashMap;

use crate::calculus::word::Answer;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::flat::{self, Budget, KindId, Label, Op, Test};
use crate::engines::compiled::ir::residual::{self, Op as Residual};
use crate::engines::compiled::ir::{Atom, Block, FunctionId, PerVar, Statement, Var, atoms};
use crate::engines::compiled::optimiser::storage::{Layouts, Sides};
use crate::engines::compiled::optimiser::types::{Type, TypeId};
use crate::{WordOp, deep};

pub fn flatten(program: &residual::Program, layouts: &mut Layouts) -> Result<flat::Program, Unsupported> {
    let mut flattener = Flattener {
        program,
        layouts,
        slots: PerVar::new(program.variables),
        is_pointer: PerVar::new(0),
        comparisons: FxHashMap::default(),
        closures: Vec::new(),
        identities: Vec::new(),
    };
    let mut functions: Vec<_> =
        program.functions.iter().map(|function| flattener.function(function)).collect::<Result<_, _>>()?;
    let Flattener { mut is_pointer, closures, identities, .. } = flattener;
    functions.extend(identities);
    for (function, kind) in closures {
        take_closure(&mut functions[function], is_pointer.push(true), kind, layouts);
    }
    Ok(flat::Program { functions, is_pointer, kinds: layouts.kinds.clone(), constants: program.constants })
}

/// Makes a function take a closure in place of its first parameters, which are the closure's fields.
fn take_closure(function: &mut Block<Op>, closure: Var, kind: KindId, layouts: &Layouts) {
    let captured = function.parameters.splice(..layouts.kinds[usize::from(kind)].fields.len(), [closure]).collect();
    function.statements.insert(0, Statement::new(captured, Op::Unpack(kind), vec![Atom::Var(closure)]));
}

struct Flattener<'a> {
    program: &'a residual::Program,
    layouts: &'a mut Layouts,
    /// The flat form of each residual variable.
    slots: PerVar<Vec<Atom>>,
    is_pointer: PerVar<bool>,
    /// How each Boolean that compares two words was computed, so that a branch can compare them itself.
    comparisons: FxHashMap<Var, (WordOp, Vec<Atom>)>,
    closures: Vec<(FunctionId, KindId)>,
    /// A function for each `λx. x` that is called. They come after the program's own.
    identities: Vec<Block<Op>>,
}

impl Flattener<'_> {
    fn variables(&mut self, ty: TypeId) -> Vec<Var> {
        self.layouts.slots(ty).iter().map(|slot| self.is_pointer.push(self.layouts.is_pointer(*slot))).collect()
    }

    /// New flat variables to stand for residual ones.
    fn declare(&mut self, residual: &[Var]) -> Vec<Var> {
        let declare = |var: &Var| {
            let variables = self.variables(var.0);
            self.slots[*var] = atoms(&variables);
            variables
        };
        residual.iter().flat_map(declare).collect()
    }

    fn operands(&self, residual: &[Atom]) -> Vec<Atom> {
        let slots = residual.iter().flat_map(|atom| atom.var().map_or(slice::from_ref(atom), |var| &self.slots[var]));
        slots.copied().collect()
    }

    fn function(&mut self, function: &Block<Residual>) -> Result<Block<Op>, Unsupported> {
        let parameters = self.declare(&function.parameters);
        self.block(function, Block { parameters, ..Block::default() })
    }

    /// Adds the flat form of `block` to `flat`.
    fn block(&mut self, block: &Block<Residual>, mut flat: Block<Op>) -> Result<Block<Op>, Unsupported> {
        for statement in &block.statements {
            match statement.op {
                Residual::Walk(copier) => {
                    self.walk(copier, self.operands(&statement.operands), &mut flat.statements)?
                }
                _ => flat.statements.extend(deep(|| self.statement(statement))?),
            }
        }
        Ok(Block {
            steps: block.steps,
            cost: block.cost,
            yields: block.yields.as_ref().map(|yields| self.operands(yields)),
            ..flat
        })
    }

    /// `None` if the statement only gives new names to slots.
    fn statement(&mut self, statement: &Statement<Residual>) -> Result<Option<Statement<Op>>, Unsupported> {
        let Statement { results, op, blocks, .. } = statement;
        let mut operands = self.operands(&statement.operands);
        let op = match *op {
            Residual::Bang | Residual::Open | Residual::ExpectWord | Residual::Walk(_) => None,
            Residual::Pair => self.layouts.cell(results[0].0).map(Op::Construct),
            Residual::Split => statement.operands[0].var().and_then(|pair| self.layouts.cell(pair.0)).map(Op::Unpack),
            Residual::Left => Some(Op::Construct(self.layouts.sides(results[0].0).left)),
            Residual::Right => self.layouts.sides(results[0].0).right.map(Op::Construct),
            Residual::Identity => self.identity(results[0].0)?.map(Op::Construct),
            Residual::Closure(function) => {
                let captured = &self.program.functions[function].parameters[..statement.operands.len()];
                let captured: Vec<_> = captured.iter().map(|var| var.0).collect();
                Some(Op::Construct(self.closure(function, &captured)?))
            }
            Residual::Case => return self.case(statement, operands).map(Some),
            Residual::Compute(op) => {
                if matches!(op.apply(0, 0), Answer::Bool(_)) {
                    self.comparisons.insert(results[0], (op, operands.clone()));
                }
                Some(Op::Compute(op))
            }
            Residual::Tick => Some(Op::Tick),
            Residual::Call(function) => Some(Op::Call(function)),
            Residual::Invoke => Some(Op::Invoke),
            Residual::Clock => Some(Op::Clock),
            Residual::Trap(definition) => Some(Op::Trap(definition)),
            Residual::OpenBudget(definition) => Some(Op::Budget(Budget::Open(definition))),
            Residual::CloseBudget => {
                let gave_cells = operands.drain(..).filter_map(Atom::var).any(|var| self.is_pointer[var]);
                Some(Op::Budget(Budget::Close { gave_cells }))
            }
            Residual::Recall(constant) => Some(Op::Recall(constant)),
            Residual::Keep(constant) => Some(Op::Keep(constant)),
            Residual::Repeat => Some(Op::Repeat),
        };
        match op {
            None => {}
            Some(Op::Construct(kind)) if operands.is_empty() => operands.push(Atom::Constant(flat::value(kind, 0))),
            Some(op) => {
                let blocks = blocks.iter().map(|body| self.function(body)).collect::<Result<_, _>>()?;
                return Ok(Some(Statement { results: self.declare(results), op, operands, blocks }));
            }
        }
        for result in results {
            self.slots[*result] = operands.drain(..self.layouts.slots(result.0).len()).collect();
        }
        Ok(None)
    }

    fn closure(&mut self, function: FunctionId, captured: &[TypeId]) -> Result<KindId, Unsupported> {
        let kind = self.layouts.kind(Label::Function(function), captured)?;
        self.closures.push((function, kind));
        Ok(kind)
    }

    /// The kind of `λx. x` at the type `ty`, unless it is the unit.
    fn identity(&mut self, ty: TypeId) -> Result<Option<KindId>, Unsupported> {
        let Type::Arrow(argument, _) = self.layouts.types.get(ty) else { return Ok(None) };
        let parameters = self.variables(argument);
        let function = self.program.functions.len() + self.identities.len();
        self.identities.push(Block { yields: Some(atoms(&parameters)), parameters, steps: 1, ..Block::default() });
        self.closure(function, &[]).map(Some)
    }

    fn case(&mut self, case: &Statement<Residual>, value: Vec<Atom>) -> Result<Statement<Op>, Unsupported> {
        let sum = case.operands[0].var().expect("a constant is a word, and not a sum");
        let Sides { left, right } = self.layouts.sides(sum.0);
        let comparison = self.comparisons.get(&sum).cloned();
        let mut blocks = Vec::new();
        for (block, kind) in case.blocks.iter().zip([Some(left), right]) {
            let mut flat = Block::default();
            match kind {
                _ if comparison.is_some() => {}
                None => self.slots[block.parameters[0]].clone_from(&value),
                Some(kind) => {
                    flat.statements.push(Statement::new(
                        self.declare(&block.parameters),
                        Op::Unpack(kind),
                        value.clone(),
                    ));
                }
            }
            blocks.push(self.block(block, flat)?);
        }
        // Test for the right side where there is a kind to test for: that is `true`, or the cell of a list.
        if right.is_some() {
            blocks.reverse();
        }
        let (test, operands) = match comparison {
            Some((op, words)) => (Test::Holds(op), words),
            None => (Test::Is(right.unwrap_or(left)), value),
        };
        Ok(Statement {
            results: self.declare(&case.results),
            op: Op::Branch(test),
            operands,
            blocks: blocks.into_iter().collect(),
        })
    }
}
