//! Recursive groups: the strongly connected components of the call graph.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{ExprKind, FunctionId, Program};

#[derive(Clone, Debug)]
pub struct Groups {
    /// Callees come before their callers.
    members: Vec<Vec<FunctionId>>,
    group_of: Vec<usize>,
    callees: Vec<Vec<FunctionId>>,
}

impl Groups {
    pub fn of(program: &Program) -> Groups {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = program.functions.iter().map(|_| graph.add_node(())).collect();
        let mut callees = vec![vec![]; nodes.len()];
        for (caller, function) in program.functions.iter().enumerate() {
            for expr in function.body.walk() {
                if let ExprKind::Call { function: callee, .. } = *expr.kind {
                    graph.add_edge(nodes[caller], nodes[callee.0], ());
                    callees[caller].push(callee);
                }
            }
        }
        let mut group_of = vec![0; nodes.len()];
        let mut members = vec![];
        // Unlike petgraph's Tarjan, its Kosaraju does not recurse.
        for mut component in kosaraju_scc(&graph) {
            component.sort();
            component.iter().for_each(|node| group_of[node.index()] = members.len());
            members.push(component.iter().map(|node| FunctionId(node.index())).collect());
        }
        Groups { members, group_of, callees }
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
