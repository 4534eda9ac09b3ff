//! Types for a residual program, by unification of regular trees (Huet's algorithm, with no occurs check).
//!
//! Signatures in the module play no part. A program that has a type here never takes a value apart as something that
//! it is not, so the machine needs no tag to tell a word from a pointer.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::{Op, Program};
use crate::engines::compiled::ir::{Atom, Block, ENTRY, Statement, Var};
use crate::engines::copies::{Node, NodeId};
use crate::{WordOp, deep};

/// A node of the graph of types. The first ones are those of the variables.
pub type TypeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// Nothing is stored for a type that stays unknown: its values are neither looked into nor given back.
    Unknown,
    /// A part of an argument that the program never looks into, but may give back.
    Opaque,
    Unit,
    Word,
    Bang(TypeId),
    Pair(TypeId, TypeId),
    Sum(TypeId, TypeId),
    Arrow(TypeId, TypeId),
}

pub struct Types {
    classes: UnionFind<TypeId>,
    nodes: Vec<Type>,
    /// The types of the entry's arguments.
    pub arguments: Vec<TypeId>,
    /// The type of the entry's result.
    pub result: TypeId,
    /// The sums that the program takes apart, in the order in which it does.
    pub matched: Vec<TypeId>,
    /// The type of each node of the walks that the program makes.
    pub walked: FxHashMap<NodeId, TypeId>,
}

pub fn infer(program: &Program) -> Result<Types, Unsupported> {
    let mut types = Types {
        classes: UnionFind::new(program.variables),
        nodes: vec![Type::Unknown; program.variables],
        arguments: program.functions[ENTRY].parameters.iter().map(|parameter| parameter.0).collect(),
        result: 0,
        matched: Vec::new(),
        walked: FxHashMap::default(),
    };
    let word = types.add(Type::Word);
    let result = types.add(Type::Unknown);
    types.result = result;
    let constants = (0..program.constants).map(|_| types.add(Type::Unknown)).collect();
    let mut inference = Inference { program, types, word, identities: Vec::new(), constants };
    for function in &program.functions {
        inference.block(function)?;
    }
    inference.yielded(&program.functions[ENTRY], &[result])?;
    inference.settle_identities()?;
    let mut types = inference.types;
    types.find_opaque_parts();
    Ok(types)
}

impl Types {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The one node that stands for all that are equal to `ty`.
    pub fn root(&self, ty: TypeId) -> TypeId {
        self.classes.find(ty)
    }

    pub fn get(&self, ty: TypeId) -> Type {
        self.nodes[self.root(ty)]
    }

    fn add(&mut self, node: Type) -> TypeId {
        self.nodes.push(node);
        self.classes.new_set()
    }

    fn require(&mut self, ty: TypeId, node: Type) -> Result<(), Unsupported> {
        let required = self.add(node);
        self.unify(ty, required)
    }

    fn unify(&mut self, a: TypeId, b: TypeId) -> Result<(), Unsupported> {
        let nodes = (self.get(a), self.get(b));
        // Merging before the parts are compared is what ends the walk around a cycle.
        if !self.classes.union(a, b) {
            return Ok(());
        }
        let root = self.root(a);
        self.nodes[root] = if nodes.0 == Type::Unknown { nodes.1 } else { nodes.0 };
        deep(|| match nodes {
            (Type::Unknown, _) | (_, Type::Unknown) | (Type::Unit, Type::Unit) | (Type::Word, Type::Word) => Ok(()),
            (Type::Bang(a), Type::Bang(b)) => self.unify(a, b),
            (Type::Pair(a, b), Type::Pair(c, d))
            | (Type::Sum(a, b), Type::Sum(c, d))
            | (Type::Arrow(a, b), Type::Arrow(c, d)) => self.unify(a, c).and_then(|()| self.unify(b, d)),
            _ => Err(Unsupported::Untyped),
        })
    }

    /// An unknown part of both an argument and the result may be handed from one to the other.
    fn find_opaque_parts(&mut self) {
        let (given, returned) = (self.parts(self.arguments.clone()), self.parts(vec![self.result]));
        for &ty in given.intersection(&returned) {
            if self.nodes[ty] == Type::Unknown {
                self.nodes[ty] = Type::Opaque;
            }
        }
    }

    /// The roots of these types, and of all the data in them.
    fn parts(&self, mut pending: Vec<TypeId>) -> FxHashSet<TypeId> {
        let mut found = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            if let (true, Type::Pair(a, b) | Type::Sum(a, b)) = (found.insert(self.root(ty)), self.get(ty)) {
                pending.extend([a, b]);
            }
        }
        found
    }
}

struct Inference<'a> {
    program: &'a Program,
    types: Types,
    word: TypeId,
    /// The types of each `λx. x`.
    identities: Vec<TypeId>,
    constants: Vec<TypeId>,
}

impl Inference<'_> {
    fn of(&self, atom: Atom) -> TypeId {
        atom.var().map_or(self.word, |var| var.0)
    }

    fn block(&mut self, block: &Block<Op>) -> Result<(), Unsupported> {
        deep(|| block.statements.iter().try_for_each(|statement| self.statement(statement)))
    }

    fn statement(&mut self, statement: &Statement<Op>) -> Result<(), Unsupported> {
        let operands: Vec<_> = statement.operands.iter().map(|operand| self.of(*operand)).collect();
        let results: Vec<_> = statement.results.iter().map(|result| result.0).collect();
        let types = &mut self.types;
        match statement.op {
            Op::Identity => self.identities.push(results[0]),
            Op::Pair => types.require(results[0], Type::Pair(operands[0], operands[1]))?,
            Op::Split => types.require(operands[0], Type::Pair(results[0], results[1]))?,
            Op::Bang => types.require(results[0], Type::Bang(operands[0]))?,
            Op::Open => types.require(operands[0], Type::Bang(results[0]))?,
            Op::Invoke => types.require(operands[0], Type::Arrow(operands[1], results[0]))?,
            Op::Left | Op::Right => {
                let other = types.add(Type::Unknown);
                let (left, right) = if statement.op == Op::Left { (operands[0], other) } else { (other, operands[0]) };
                types.require(results[0], Type::Sum(left, right))?;
            }
            Op::Case => {
                let [left, right] = [0, 1].map(|side| statement.blocks[side].parameters[0].0);
                types.require(operands[0], Type::Sum(left, right))?;
                types.matched.push(operands[0]);
            }
            Op::CloseBudget => {}
            Op::Walk(copier) => {
                let data = self.walked(copier.walk)?;
                self.types.unify(operands[0], data)?;
            }
            Op::Recall(constant) => types.unify(results[0], self.constants[constant])?,
            Op::Keep(constant) => types.unify(operands[0], self.constants[constant])?,
            Op::ExpectWord | Op::Tick | Op::Clock | Op::Trap(_) | Op::OpenBudget(_) => {
                operands.iter().chain(&results).try_for_each(|ty| types.unify(*ty, self.word))?
            }
            Op::Compute(op) => {
                operands.iter().try_for_each(|ty| types.unify(*ty, self.word))?;
                let answer = answer(types, op);
                types.require(results[0], answer)?;
            }
            Op::Call(function) => {
                let function = &self.program.functions[function];
                self.passed(&operands, &function.parameters)?;
                self.yielded(function, &results)?;
            }
            Op::Closure(function) => {
                let function = &self.program.functions[function];
                let result = types.add(Type::Unknown);
                types.require(results[0], Type::Arrow(function.parameters[operands.len()].0, result))?;
                self.passed(&operands, &function.parameters)?;
                self.yielded(function, &[result])?;
            }
            Op::Repeat => {
                types.unify(operands[1], results[0])?;
                self.passed(&operands[1..], &statement.blocks[0].parameters)?;
            }
        }
        statement.blocks.iter().try_for_each(|block| self.block(block).and_then(|()| self.yielded(block, &results)))
    }

    /// The type of the data that a walk goes over.
    fn walked(&mut self, node: NodeId) -> Result<TypeId, Unsupported> {
        if let Some(&ty) = self.types.walked.get(&node) {
            return Ok(ty);
        }
        let ty = self.types.add(Type::Unknown);
        self.types.walked.insert(node, ty);
        deep(|| {
            let form = match self.program.walks[node] {
                Node::Unit => Type::Unit,
                Node::Word => Type::Word,
                Node::Pair(first, second) => Type::Pair(self.walked(first)?, self.walked(second)?),
                Node::Sum(left, right) => {
                    self.types.matched.push(ty);
                    Type::Sum(self.walked(left)?, self.walked(right)?)
                }
                Node::Round(next) | Node::Clock(_, next) => {
                    return self.walked(next).and_then(|same| self.types.unify(ty, same));
                }
            };
            self.types.require(ty, form)
        })?;
        Ok(ty)
    }

    fn passed(&mut self, operands: &[TypeId], parameters: &[Var]) -> Result<(), Unsupported> {
        operands.iter().zip(parameters).try_for_each(|(operand, parameter)| self.types.unify(*operand, parameter.0))
    }

    fn yielded(&mut self, block: &Block<Op>, results: &[TypeId]) -> Result<(), Unsupported> {
        let mut pairs = block.yields.iter().flatten().zip(results);
        pairs.try_for_each(|(atom, result)| self.types.unify(self.of(*atom), *result))
    }

    /// Makes `λx. x` a function wherever it is used as one, which may show that another is, and the unit elsewhere.
    fn settle_identities(&mut self) -> Result<(), Unsupported> {
        let types = &mut self.types;
        loop {
            let as_function =
                |ty: &TypeId| if let Type::Arrow(from, to) = types.get(*ty) { Some((from, to)) } else { None };
            let functions: Vec<_> = self.identities.iter().filter_map(as_function).collect();
            if functions.is_empty() {
                break;
            }
            self.identities.retain(|ty| as_function(ty).is_none());
            functions.into_iter().try_for_each(|(argument, result)| types.unify(argument, result))?;
        }
        self.identities.iter().try_for_each(|ty| types.require(*ty, Type::Unit))
    }
}

/// The type of what an operation on two words gives.
fn answer(types: &mut Types, op: WordOp) -> Type {
    let unit = types.add(Type::Unit);
    match op.apply(0, 0) {
        crate::calculus::word::Answer::Bool(_) => Type::Sum(unit, unit),
        crate::calculus::word::Answer::Order(_) => Type::Sum(unit, types.add(Type::Sum(unit, unit))),
        _ => Type::Word,
    }
}
