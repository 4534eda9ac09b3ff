//! The strongly connected components of a graph whose nodes are numbered from zero.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

#[derive(Default)]
pub struct Components {
    /// Each component comes after those that it has an edge to, and lists its nodes in ascending order.
    pub members: Vec<Vec<usize>>,
    pub component_of: Vec<usize>,
}

impl Components {
    /// Takes the successors of each node in turn.
    pub fn of(successors: impl ExactSizeIterator<Item = impl IntoIterator<Item = usize>>) -> Components {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = (0..successors.len()).map(|_| graph.add_node(())).collect();
        for (from, successors) in successors.enumerate() {
            graph.extend_with_edges(successors.into_iter().map(|to| (nodes[from], nodes[to])));
        }
        let mut components = Components { members: vec![], component_of: vec![0; nodes.len()] };
        // Unlike petgraph's Tarjan, its Kosaraju does not recurse.
        for mut component in kosaraju_scc(&graph) {
            component.sort();
            component.iter().for_each(|node| components.component_of[node.index()] = components.members.len());
            components.members.push(component.iter().map(|node| node.index()).collect());
        }
        components
    }
}
