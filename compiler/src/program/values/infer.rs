//! Finds the types of a polymorphic entry from its arguments.
//!
//! A value holds only constructors, so there is nothing to unify: the first node met at an unknown type decides that
//! type's head. A node that disagrees is skipped here and reported when the value is encoded.

use std::sync::Arc;

use soft_runtime::deep;

use super::value::{Node, Value};
use crate::front::Checked;
use crate::ir::{DataId, Type, TypeVar};

struct Inference<'a> {
    checked: &'a Checked,
    /// What each unknown has turned out to be.
    solutions: Vec<Option<Type>>,
}

/// A type for each of `variables` that makes `params` fit `args`, unless one would be too large. What the arguments
/// leave open is `Int`.
pub fn infer(checked: &Checked, variables: &[TypeVar], params: &[Type], args: &[Value]) -> Option<Vec<Type>> {
    if variables.is_empty() {
        return Some(vec![]);
    }
    let mut inference = Inference { checked, solutions: vec![] };
    let unknowns = inference.unknowns(variables.len());
    for (param, value) in params.iter().zip(args) {
        // Each entry is a type and how many values in a row have it. A value without a type is skipped.
        let mut expected = vec![(Some(param.substitute(variables, &unknowns)), 1)];
        for node in &value.nodes {
            let (ty, count) = expected.pop()?;
            expected.extend((count > 1).then(|| (ty.clone(), count - 1)));
            match (node, ty.and_then(|ty| inference.children(node, ty))) {
                _ if node.children() == 0 => {}
                (Node::List(count), Some(mut element)) => expected.push((element.pop(), *count)),
                (_, Some(types)) => expected.extend(types.into_iter().rev().map(|ty| (Some(ty), 1))),
                (_, None) => expected.push((None, node.children())),
            }
            if inference.solutions.len() > variables.len() * Type::MAX_SIZE {
                return None;
            }
        }
    }
    Some(unknowns.iter().map(|unknown| inference.resolve(unknown)).collect())
}

impl Inference<'_> {
    fn unknowns(&mut self, count: usize) -> Arc<[Type]> {
        let first = self.solutions.len();
        self.solutions.resize(first + count, None);
        (first..first + count).map(|index| Type::Var(TypeVar(index))).collect()
    }

    /// The types of the children of `node`, or the one type of a list's elements, if `node` fits `ty`.
    fn children(&mut self, node: &Node, mut ty: Type) -> Option<Vec<Type>> {
        if let Type::Var(TypeVar(unknown)) = ty {
            if self.solutions[unknown].is_none() {
                self.solutions[unknown] = self.head(node);
            }
            ty = self.solutions[unknown].clone()?;
        }
        match (node, &ty) {
            (Node::String(_), Type::Data(DataId::LIST, args)) => self.children(&Node::Char(' '), args[0].clone()),
            (Node::List(_), Type::Data(DataId::LIST, args)) => Some(args.to_vec()),
            (Node::Cons, Type::Data(DataId::LIST, args)) => Some(vec![args[0].clone(), ty.clone()]),
            (Node::Tuple(count), Type::Tuple(parts)) => (*count == parts.len()).then(|| parts.to_vec()),
            (Node::Constructor(name, _), Type::Data(id, args)) => {
                let data = &self.checked.program[*id];
                let index = data.constructors.iter().position(|constructor| constructor.name == **name)?;
                Some(data.fields(index, args)).filter(|fields| fields.len() == node.children())
            }
            _ => None,
        }
    }

    /// The most general type of `node`. A bare number decides nothing, as it may yet be a `Nat`.
    fn head(&mut self, node: &Node) -> Option<Type> {
        let data = match node {
            Node::Int(_) => return None,
            Node::Char(_) => return Some(Type::Char),
            Node::Tuple(count) => return Some(Type::Tuple(self.unknowns(*count))),
            Node::Nat(_) => DataId::NAT,
            Node::Bool(_) => DataId::BOOL,
            Node::String(_) | Node::List(_) | Node::Cons => DataId::LIST,
            Node::Constructor(name, _) => self.checked.constructors.get(&**name)?.0,
        };
        Some(Type::Data(data, self.unknowns(self.checked.program[data].params.len())))
    }

    fn resolve(&self, ty: &Type) -> Type {
        let all = |parts: &[Type]| parts.iter().map(|part| deep(|| self.resolve(part))).collect();
        match ty {
            Type::Var(TypeVar(unknown)) => self.solutions[*unknown].as_ref().map_or(Type::Int, |ty| self.resolve(ty)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Data(id, args) => Type::Data(*id, all(args)),
            Type::Int | Type::Char | Type::Function(_) => ty.clone(),
        }
    }
}
