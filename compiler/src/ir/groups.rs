//! Recursive groups: the strongly connected components of the call graph.

use super::components::Components;
use super::{ExprKind, Function, FunctionId, Program};

#[derive(Clone, Debug)]
pub struct Groups {
    /// Callees come before their callers.
    members: Vec<Vec<FunctionId>>,
    group_of: Vec<usize>,
    callees: Vec<Vec<FunctionId>>,
}

impl Groups {
    pub fn of(program: &Program) -> Groups {
        let callees: Vec<Vec<FunctionId>> = program.functions.iter().map(called_by).collect();
        let Components { members, component_of } =
            Components::of(callees.iter().map(|callees| callees.iter().map(|callee| callee.0)));
        let members = members.into_iter().map(|group| group.into_iter().map(FunctionId).collect()).collect();
        Groups { members, group_of: component_of, callees }
    }

    /// Every group, callees before their callers.
    pub fn all(&self) -> impl Iterator<Item = &[FunctionId]> {
        self.members.iter().map(Vec::as_slice)
    }

    /// The group that `function` is in.
    pub fn around(&self, function: FunctionId) -> &[FunctionId] {
        &self.members[self.group_of[function.0]]
    }

    pub fn together(&self, one: FunctionId, other: FunctionId) -> bool {
        self.group_of[one.0] == self.group_of[other.0]
    }

    /// The functions that `function` calls, once for each call.
    pub fn callees(&self, function: FunctionId) -> &[FunctionId] {
        &self.callees[function.0]
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.callees(function).iter().any(|&callee| self.together(function, callee))
    }
}

fn called_by(function: &Function) -> Vec<FunctionId> {
    let callee = |expr: &super::Expr| match *expr.kind {
        ExprKind::Call { function, .. } => Some(function),
        _ => None,
    };
    function.body.walk().filter_map(callee).collect()
}
