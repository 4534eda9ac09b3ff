//! Writes statements and blocks, and turns known values into run-time ones where they must be.

use std::mem;

use super::value::{Head, Shape, Value};
use super::{Flow, Halt, Specialiser};
use crate::deep;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::Op;
use crate::engines::compiled::ir::{Atom, Block, Statement, Var};

/// A block that is evaluated, but does not yet know in what shape to yield its value.
pub struct OpenBlock {
    block: Block<Op>,
    /// `None` if the block is stuck.
    value: Option<Value>,
}

impl Specialiser<'_> {
    pub(super) fn shape(&mut self, value: &Value) -> Result<Shape, Unsupported> {
        self.spend(1)?;
        match value.form() {
            Some((head, parts)) if !matches!(head, Head::Identity | Head::Left | Head::Right) => {
                let parts = parts.iter().map(|part| deep(|| self.shape(part)));
                Ok(Shape::new(head, parts.collect::<Result<_, _>>()?))
            }
            _ => Ok(Shape::Hole),
        }
    }

    /// What the values of `blocks` have in common with each other and with `known`. `None` if there is no value.
    pub(super) fn common_shape<'b>(
        &mut self,
        known: Option<Shape>,
        blocks: impl IntoIterator<Item = &'b OpenBlock>,
    ) -> Result<Option<Shape>, Unsupported> {
        blocks.into_iter().filter_map(|block| block.value.as_ref()).try_fold(known, |common, value| {
            let shape = self.shape(value)?;
            Ok(Some(common.map(|common| common.join(&shape)).unwrap_or(shape)))
        })
    }

    /// The parts of `value` that are holes in `shape`, which must be its own shape or a join with it.
    pub(super) fn holes(&mut self, value: &Value, shape: &Shape) -> Flow<Vec<Atom>> {
        let mut holes = Vec::new();
        let mut pending = vec![(value, shape)];
        while let Some((value, shape)) = pending.pop() {
            match (value, shape) {
                (Value::Known(form), Shape::Known(known)) => pending.extend(form.parts.iter().zip(&known.parts).rev()),
                _ => holes.push(self.residualise(value)?),
            }
        }
        Ok(holes)
    }

    /// A value of `shape` with a new variable in each hole.
    pub(super) fn fresh(&mut self, shape: &Shape) -> (Value, Vec<Var>) {
        let mut variables = Vec::new();
        let value = shape.fill(&mut || {
            let var = self.variable();
            variables.push(var);
            Atom::Var(var)
        });
        (value, variables)
    }

    /// Makes the block being written take a value of `shape`.
    pub(super) fn parameter(&mut self, shape: &Shape) -> Value {
        let (value, variables) = self.fresh(shape);
        self.block.parameters.extend(variables);
        value
    }

    /// Writes the statements that build `value` at run time.
    pub(super) fn residualise(&mut self, value: &Value) -> Flow<Atom> {
        self.spend(1)?;
        let form = match value {
            Value::Dynamic(atom) => return Ok(*atom),
            Value::Known(form) => form,
        };
        let (op, operands) = deep(|| match form.head {
            Head::Stuck => Err(Halt::Stuck),
            Head::Identity => Ok((Op::Identity, Vec::new())),
            Head::Pair => Ok((Op::Pair, self.operands(&form.parts)?)),
            Head::Left => Ok((Op::Left, self.operands(&form.parts)?)),
            Head::Right => Ok((Op::Right, self.operands(&form.parts)?)),
            Head::Bang => Ok((Op::Bang, self.operands(&form.parts)?)),
            _ => self.closure(value),
        })?;
        let result = self.variable();
        self.block.statements.push(Statement::new(vec![result], op, operands));
        Ok(Atom::Var(result))
    }

    /// Works from the right, so that a long list is built with one cell in hand at a time.
    fn operands(&mut self, values: &[Value]) -> Flow<Vec<Atom>> {
        let mut operands = values.iter().rev().map(|value| self.residualise(value)).collect::<Flow<Vec<_>>>()?;
        operands.reverse();
        Ok(operands)
    }

    /// Closure conversion: `function` becomes `λx. function x`, which keeps all that is known about it.
    fn closure(&mut self, function: &Value) -> Flow<(Op, Vec<Atom>)> {
        let shape = self.shape(function)?;
        let captured = self.holes(function, &shape)?;
        let body = self.open_block(|this| {
            let function = this.parameter(&shape);
            let argument = this.parameter(&Shape::Hole);
            this.apply(&function, argument)
        })?;
        let body = self.close_block(body, &Shape::Hole)?;
        self.functions.push(body);
        Ok((Op::Closure(self.functions.len() - 1), captured))
    }

    /// Writes a statement with `N` results.
    pub(super) fn emit<const N: usize>(&mut self, op: Op, operands: &[Value]) -> Flow<[Value; N]> {
        let operands = self.operands(operands)?;
        let results = [(); N].map(|()| self.variable());
        self.block.statements.push(Statement::new(results.to_vec(), op, operands));
        Ok(results.map(|result| Value::Dynamic(Atom::Var(result))))
    }

    /// Writes a statement whose value is that of one of its blocks.
    pub(super) fn emit_with_blocks(&mut self, op: Op, operands: &[Value], blocks: Vec<OpenBlock>) -> Flow<Value> {
        let operands = self.operands(operands)?;
        let known = (op == Op::Repeat).then_some(Shape::Hole);
        let shape = self.common_shape(known, &blocks)?;
        let close = |block| self.close_block(block, shape.as_ref().unwrap_or(&Shape::Hole));
        let blocks = blocks.into_iter().map(close).collect::<Result<_, _>>()?;
        self.emit_giving(shape.as_ref(), Statement { results: Vec::new(), op, operands, blocks })
    }

    /// Writes a statement whose value has this shape. One that has none is still written, since it may reach a trap.
    pub(super) fn emit_giving(&mut self, shape: Option<&Shape>, statement: Statement<Op>) -> Flow<Value> {
        let (value, results) = shape.map(|shape| self.fresh(shape)).unzip();
        self.block.statements.push(Statement { results: results.unwrap_or_default(), ..statement });
        value.ok_or(Halt::Stuck)
    }

    /// Evaluates `body` into a new block.
    pub(super) fn open_block(&mut self, body: impl FnOnce(&mut Self) -> Flow<Value>) -> Result<OpenBlock, Unsupported> {
        let (block, value) = self.within(Block::default(), body)?;
        Ok(OpenBlock { block, value: value.filter(|value| value.head() != Some(Head::Stuck)) })
    }

    /// Ends a block by yielding the holes that `shape` leaves in its value.
    pub(super) fn close_block(&mut self, open: OpenBlock, shape: &Shape) -> Result<Block<Op>, Unsupported> {
        let (block, yields) = self.within(open.block, |this| this.holes(&open.value.ok_or(Halt::Stuck)?, shape))?;
        Ok(Block { yields, ..block })
    }

    /// Runs `write` with its statements going to `block`. Its outcome is `None` if it is stuck.
    fn within<T>(
        &mut self,
        block: Block<Op>,
        write: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Result<(Block<Op>, Option<T>), Unsupported> {
        let outer = mem::replace(&mut self.block, block);
        let outcome = self.nested(write);
        let block = mem::replace(&mut self.block, outer);
        match outcome {
            Ok(outcome) => Ok((block, Some(outcome))),
            Err(Halt::Stuck) => Ok((block, None)),
            Err(Halt::Unsupported(reason)) => Err(reason),
        }
    }
}
