//! Finds the types of a polymorphic entry from its arguments.
//!
//! A value holds only constructors, so there is nothing to unify: the first node met at an unknown type decides that
//! type's head. A node that disagrees is skipped here and reported when the value is encoded.

use std::cell::LazyCell;
use std::sync::Arc;

use soft_runtime::deep;

use super::node::{Collection, Json, Node};
use super::value::Value;
use crate::front::Checked;
use crate::front::syntax::normalise;
use crate::ir::{DataId, Notation, Tagging, Type, TypeVar};

/// The types of the children of a node.
enum Children {
    /// `None` skips them.
    Alike(Option<Type>),
    InOrder(Vec<Type>),
    Named(Vec<(String, Type)>),
}

struct Inference<'a> {
    checked: &'a Checked,
    /// What each unknown has turned out to be.
    solutions: Vec<Option<Type>>,
    /// Those of the node being read, if it is a record.
    fields: Vec<&'a str>,
}

/// A type for each of `variables` that makes `params` fit `args`, unless one would be too large. What the arguments
/// leave open is `Int`.
pub fn infer(checked: &Checked, variables: &[TypeVar], params: &[Type], args: &[Value]) -> Option<Vec<Type>> {
    if variables.is_empty() {
        return Some(vec![]);
    }
    let mut inference = Inference { checked, solutions: vec![], fields: vec![] };
    let unknowns = inference.unknowns(variables.len());
    for (param, value) in params.iter().zip(args) {
        // For each node whose children are being read: what is expected of them, and how many are left.
        let mut open = vec![(Children::Alike(Some(param.substitute(variables, &unknowns))), 1)];
        let tape = value.tape();
        let ends = LazyCell::new(|| tape.ends());
        for (index, node) in tape.iter().enumerate() {
            inference.fields.clear();
            if let Node::Record(_) = node {
                let fields = tape.children(&ends, index).map(|child| tape.get(child));
                inference
                    .fields
                    .extend(fields.filter_map(|it| if let Node::Field(name) = it { Some(name) } else { None }));
            }
            let (expected, left) = open.last_mut()?;
            *left -= 1;
            let children = match (node, &*expected) {
                (Node::Field(name), Children::Named(fields)) => Some(Children::Alike(
                    fields.iter().find(|field| field.0 == *normalise(name)).map(|field| field.1.clone()),
                )),
                (Node::Field(_), Children::Alike(ty)) => Some(Children::Alike(ty.clone())),
                (_, Children::Alike(ty)) => ty.clone().and_then(|ty| inference.children(node, ty)),
                (_, Children::InOrder(types)) => inference.children(node, types[types.len() - 1 - *left].clone()),
                (_, Children::Named(_)) => None,
            };
            open.pop_if(|(_, left)| *left == 0);
            open.extend((node.children() > 0).then(|| (children.unwrap_or(Children::Alike(None)), node.children())));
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

    /// `None` if `node` does not fit `ty`.
    fn children(&mut self, node: Node<&str>, mut ty: Type) -> Option<Children> {
        if let Type::Var(TypeVar(unknown)) = ty {
            if self.solutions[unknown].is_none() {
                self.solutions[unknown] = self.head(node);
            }
            ty = self.solutions[unknown].clone()?;
        }
        let in_order = |types: Vec<Type>| (types.len() == node.children()).then_some(Children::InOrder(types));
        let Type::Data(id, args) = &ty else {
            return in_order(ty.parts().to_vec())
                .filter(|_| matches!(node, Node::Tuple(_) | Node::Json(Json::Array(_))));
        };
        let data = &self.checked.program[*id];
        let entry =
            || if data.notation == Notation::Map { Some(Type::Tuple(args.clone())) } else { args.first().cloned() };
        match (node, &data.notation) {
            (Node::Json(json), _) if *id == DataId::OPTION && json != Json::Null => {
                deep(|| self.children(node, args[0].clone()))
            }
            (Node::Json(_), _) if data.tagging != Tagging::External => None,
            (Node::String(_) | Node::Json(Json::String(_)), _) if *id == DataId::LIST => {
                self.children(Node::Char(' '), args[0].clone())
            }
            (Node::List(_) | Node::Json(Json::Array(_)), _) => Some(Children::Alike(entry())),
            (Node::Collection(_), _) => Some(Children::Alike(entry().map(Type::list))),
            (Node::Cons, _) if *id == DataId::LIST => in_order(vec![args[0].clone(), ty.clone()]),
            (Node::Record(_) | Node::Json(Json::Object(_)), Notation::Record(fields)) => {
                let named = fields.iter().zip(data.fields(0, args)).filter_map(|(field, ty)| {
                    let name = if let Node::Record(_) = node { &field.name } else { field.json_name()? };
                    Some((normalise(name).to_string(), ty))
                });
                Some(Children::Named(named.collect()))
            }
            (Node::Json(Json::Object(_)), Notation::Map) => {
                self.children(Node::String(""), args[0].clone());
                Some(Children::Alike(Some(args[1].clone())))
            }
            _ => {
                let name = node.constructor()?;
                in_order(data.fields(data.constructors.iter().position(|constructor| constructor.name == name)?, args))
            }
        }
    }

    /// The most general type of `node`. A bare number decides nothing, as it may yet be a `Nat`.
    fn head(&mut self, node: Node<&str>) -> Option<Type> {
        let written =
            |notation| self.checked.program.data.iter().position(|data| data.notation == notation).map(DataId);
        let data = match node {
            Node::Char(_) => return Some(Type::Char),
            Node::Tuple(count) => return Some(Type::Tuple(self.unknowns(count))),
            Node::Nat(_) => DataId::NAT,
            Node::Bool(_) | Node::Json(Json::Bool(_)) => DataId::BOOL,
            Node::String(_) | Node::List(_) | Node::Cons | Node::Json(Json::String(_) | Json::Array(_)) => DataId::LIST,
            Node::Option(_) | Node::Json(Json::Null) => DataId::OPTION,
            Node::Collection(Collection::Set) => written(Notation::Set)?,
            Node::Collection(_) | Node::Json(Json::Object(_)) => written(Notation::Map)?,
            Node::Constructor(name, _) => self.checked.constructors.get(name)?.0,
            Node::Record(_) => {
                let fits = |names: &[crate::ir::Field]| {
                    names.len() == self.fields.len() && names.iter().all(|field| self.fields.contains(&&*field.name))
                };
                DataId(self.checked.program.data.iter().rposition(|data| data.record_fields().is_some_and(fits))?)
            }
            Node::Decimal(_) | Node::Json(Json::Number(_)) => written(Notation::Decimal)?,
            Node::Int(_) | Node::Field(_) | Node::Json(_) => return None,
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
