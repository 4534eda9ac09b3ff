//! Writes nodes of the graph back as types, for messages. A long type is cut short, and an unknown is `_`.

use std::rc::Rc;

use super::builtin::Builtin;
use super::graph::{Binder, Graph, Shape, Ty};
use crate::Type;

/// The nodes shown of one type.
const ROOM: usize = 48;

/// Describes the types of one message, in which different variables have different names.
pub(super) struct Describer<'a> {
    graph: &'a mut Graph,
    rigid: Vec<(Ty, Rc<str>)>,
    bound: Vec<Rc<str>>,
    /// The nodes being described, each with whether it has been found inside itself.
    path: Vec<(Ty, bool)>,
    room: usize,
}

impl<'a> Describer<'a> {
    pub fn new(graph: &'a mut Graph) -> Self {
        Describer { graph, rigid: Vec::new(), bound: Vec::new(), path: Vec::new(), room: 0 }
    }

    pub fn describe(&mut self, ty: Ty) -> String {
        self.room = ROOM;
        format!("`{}`", self.written(ty))
    }

    fn written(&mut self, ty: Ty) -> Type {
        let ty = self.graph.resolve(ty);
        let cycle = |depth: usize| if depth == 0 { "R".into() } else { format!("R{depth}") };
        if let Some(depth) = self.path.iter().position(|&(outer, _)| outer == ty) {
            self.path[depth].1 = true;
            return Type::Var(cycle(depth));
        }
        if self.room == 0 {
            return Type::Var("…".into());
        }
        self.room -= 1;
        self.path.push((ty, false));
        let written = self.outermost(ty);
        match self.path.pop() {
            Some((_, true)) => Type::Mu(cycle(self.path.len()), written.into()),
            _ => written,
        }
    }

    fn outermost(&mut self, ty: Ty) -> Type {
        match self.graph.shape(ty).clone() {
            Shape::Unknown => Type::Var("_".into()),
            Shape::Bound(index) => Type::Var(self.bound[self.bound.len() - 1 - index as usize].to_string()),
            Shape::Rigid(name) => Type::Var(self.rigid_name(ty, &name).to_string()),
            Shape::Arrow(from, to) => Type::Arrow(self.written(from).into(), self.written(to).into()),
            Shape::Bang(contents) => Type::Bang(self.written(contents).into()),
            Shape::Binder(binder, name, body) => {
                self.bound.push(name.clone());
                let (name, body) = (name.to_string(), self.written(body).into());
                self.bound.pop();
                match binder {
                    Binder::Forall => Type::Forall(name, body),
                    Binder::Exists => Type::Exists(name, body),
                    Binder::Mu => Type::Mu(name, body),
                }
            }
            Shape::Alias(alias, arguments) => {
                let mut part = |index: usize| Box::new(self.written(arguments[index]));
                match Builtin::at(alias) {
                    Some(Builtin::One) => Type::One,
                    Some(Builtin::Tensor) => Type::Tensor(part(0), part(1)),
                    Some(Builtin::Plus) => Type::Plus(part(0), part(1)),
                    Some(Builtin::With) => Type::With(part(0), part(1)),
                    Some(Builtin::Clocked) => Type::Clocked(part(0)),
                    _ => {
                        let arguments = (0..arguments.len()).map(|index| *part(index)).collect();
                        Type::Named(self.graph.aliases[alias].name.to_string(), arguments)
                    }
                }
            }
        }
    }

    fn rigid_name(&mut self, ty: Ty, hint: &str) -> Rc<str> {
        if let Some((_, name)) = self.rigid.iter().find(|(named, _)| *named == ty) {
            return name.clone();
        }
        let mut name = hint.to_string();
        while self.rigid.iter().any(|(_, taken)| **taken == name) {
            name.push('\'');
        }
        let name: Rc<str> = name.into();
        self.rigid.push((ty, name.clone()));
        name
    }
}
