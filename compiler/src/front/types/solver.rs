//! Types with unknowns in them, as nodes of a union-find forest, and their unification.
//!
//! An unknown carries the depth of the `let` that it belongs to, so generalising needs no look at the environment
//! (Rémy's levels). Every walk gives up after [`Type::MAX_SIZE`] nodes, or once the meter is spent.

use std::rc::Rc;

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use soft_runtime::deep;

use crate::ir::{DataGroups, DataId, Type, TypeVar};
use crate::report::{Meter, Span};

/// In bytes: the node, and the type that it settles to.
const KEPT_PER_NODE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Debug)]
pub enum Node {
    Unknown { level: usize, demand: Option<Demand> },
    Known(Head, Rc<[Ty]>),
}

/// What needs a type to be data, with no function in it.
#[derive(Clone, Copy, Debug)]
pub enum Demand {
    Comparison(Span),
    /// `size`, or `@size`.
    Size(Span),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Head {
    Int,
    Char,
    Tuple,
    Data(DataId),
    Function,
}

#[derive(Clone, Copy, Debug)]
pub enum Failure {
    Mismatch,
    Infinite,
    TooLarge,
    HoldsFunction { ty: Ty, demand: Demand },
}

pub struct Solver<'a> {
    table: InPlaceUnificationTable<Ty>,
    data: &'a DataGroups,
    meter: &'a Meter,
    /// How many values of `let`s are around the place that is being inferred.
    pub level: usize,
}

impl UnifyKey for Ty {
    type Value = Node;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Ty {
        Ty(index)
    }

    fn tag() -> &'static str {
        "Ty"
    }
}

impl UnifyValue for Node {
    type Error = NoError;

    fn unify_values(one: &Node, other: &Node) -> Result<Node, NoError> {
        Ok(match (one, other) {
            (Node::Unknown { level, demand }, Node::Unknown { level: other, demand: also }) => {
                Node::Unknown { level: *level.min(other), demand: demand.or(*also) }
            }
            (known @ Node::Known(..), _) | (_, known) => known.clone(),
        })
    }
}

impl Head {
    pub fn with(self, parts: Vec<Type>) -> Type {
        match self {
            Head::Int => Type::Int,
            Head::Char => Type::Char,
            Head::Tuple => Type::Tuple(parts.into()),
            Head::Data(id) => Type::Data(id, parts.into()),
            Head::Function => Type::function(parts[0].clone(), parts[1].clone()),
        }
    }
}

impl<'a> Solver<'a> {
    pub fn new(data: &'a DataGroups, meter: &'a Meter) -> Self {
        Solver { table: InPlaceUnificationTable::new(), data, meter, level: 0 }
    }

    pub fn unknown(&mut self) -> Ty {
        self.unknown_at(self.level, None)
    }

    pub fn unknown_at(&mut self, level: usize, demand: Option<Demand>) -> Ty {
        self.add(Node::Unknown { level, demand })
    }

    pub fn known(&mut self, head: Head, parts: &[Ty]) -> Ty {
        self.add(Node::Known(head, parts.into()))
    }

    /// A spent meter is noticed by the next walk or unification.
    fn add(&mut self, node: Node) -> Ty {
        let _ = self.meter.allocate(KEPT_PER_NODE);
        self.table.new_key(node)
    }

    /// The type of a curried function.
    pub fn function(&mut self, params: &[Ty], result: Ty) -> Ty {
        params.iter().rev().fold(result, |result, &param| self.known(Head::Function, &[param, result]))
    }

    /// The representative of a type, and what is known of it.
    pub fn look(&mut self, ty: Ty) -> (Ty, Node) {
        (self.table.find(ty), self.table.probe_value(ty))
    }

    pub fn head(&mut self, ty: Ty) -> Option<Head> {
        if let Node::Known(head, _) = self.table.probe_value(ty) { Some(head) } else { None }
    }

    pub fn demand(&mut self, ty: Ty) -> Option<Demand> {
        if let Node::Unknown { demand, .. } = self.table.probe_value(ty) { demand } else { None }
    }

    /// Unifies two types if it can, and otherwise changes nothing.
    pub fn try_unify(&mut self, one: Ty, other: Ty) {
        let before = self.table.snapshot();
        match self.unify(one, other) {
            Ok(()) => self.table.commit(before),
            Err(_) => self.table.rollback_to(before),
        }
    }

    /// The unknowns in a type, each with its level.
    pub fn unknowns(&mut self, ty: Ty) -> Result<Vec<(Ty, usize)>, Failure> {
        let unknown = |(ty, node)| if let Node::Unknown { level, .. } = node { Some((ty, level)) } else { None };
        Ok(self.walk(ty)?.into_iter().filter_map(unknown).collect())
    }

    /// Copies a type in, with `variable` saying what each of its variables stands for.
    pub fn import(&mut self, ty: &Type, variable: &mut dyn FnMut(&mut Self, TypeVar) -> Ty) -> Ty {
        let head = match ty {
            Type::Var(var) => return variable(self, *var),
            Type::Int => Head::Int,
            Type::Char => Head::Char,
            Type::Tuple(_) => Head::Tuple,
            Type::Data(id, _) => Head::Data(*id),
            Type::Function(_) => Head::Function,
        };
        let parts: Vec<Ty> = ty.parts().iter().map(|part| deep(|| self.import(part, variable))).collect();
        self.known(head, &parts)
    }

    /// The nodes of a type as it would be written out, outermost first.
    pub fn walk(&mut self, ty: Ty) -> Result<Vec<(Ty, Node)>, Failure> {
        let (mut nodes, mut pending) = (vec![], vec![ty]);
        while let Some(ty) = pending.pop() {
            let (root, node) = self.look(ty);
            if let Node::Known(_, parts) = &node {
                pending.extend(parts.iter().rev());
            }
            nodes.push((root, node));
            if nodes.len() + pending.len() > Type::MAX_SIZE || self.meter.step(1).is_err() {
                return Err(Failure::TooLarge);
            }
        }
        Ok(nodes)
    }

    /// A type as it stands, for a message or a copy. Each unknown is the variable that [`Ty::named_by`] turns back.
    pub fn snapshot(&mut self, ty: Ty) -> Result<Type, Failure> {
        let mut done = vec![];
        for (root, node) in self.walk(ty)?.into_iter().rev() {
            let ty = match node {
                Node::Unknown { .. } => Type::Var(TypeVar(root.0 as usize)),
                Node::Known(head, parts) => head.with(done.drain(done.len() - parts.len()..).rev().collect()),
            };
            done.push(ty);
        }
        Ok(done.remove(0))
    }

    /// Known types are merged too, once their parts agree, so that shared parts are compared once.
    pub fn unify(&mut self, one: Ty, other: Ty) -> Result<(), Failure> {
        self.meter.step(1).map_err(|_| Failure::TooLarge)?;
        let ((one, first), (other, second)) = (self.look(one), self.look(other));
        match (first, second) {
            _ if one == other => return Ok(()),
            (Node::Unknown { .. }, Node::Unknown { .. }) => {}
            (unknown @ Node::Unknown { .. }, _) => self.prepare_to_solve(one, &unknown, other)?,
            (_, unknown @ Node::Unknown { .. }) => self.prepare_to_solve(other, &unknown, one)?,
            (Node::Known(head, parts), Node::Known(other_head, other_parts)) => {
                if head != other_head || parts.len() != other_parts.len() {
                    return Err(Failure::Mismatch);
                }
                parts.iter().zip(&*other_parts).try_for_each(|(&one, &other)| deep(|| self.unify(one, other)))?;
            }
        }
        self.table.union(one, other);
        Ok(())
    }

    /// The occurs check. It also hands what is demanded of the unknown on to the unknowns of its solution.
    fn prepare_to_solve(&mut self, unknown: Ty, demands: &Node, solution: Ty) -> Result<(), Failure> {
        for (part, node) in self.walk(solution)? {
            match (node, demands) {
                _ if part == unknown => return Err(Failure::Infinite),
                (Node::Unknown { .. }, _) => self.table.union_value(part, demands.clone()),
                (Node::Known(head, _), &Node::Unknown { demand: Some(demand), .. }) if self.is_function(head) => {
                    return Err(Failure::HoldsFunction { ty: solution, demand });
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn is_function(&self, head: Head) -> bool {
        head == Head::Function || matches!(head, Head::Data(id) if self.data.declares_function(id))
    }
}

impl Ty {
    /// The unknown behind a variable of a [`Solver::snapshot`].
    pub fn named_by(variable: TypeVar) -> Ty {
        Ty(variable.0 as u32)
    }
}
