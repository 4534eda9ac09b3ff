//! `Graph`, beside `petgraph`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use fastrand::Rng;
use petgraph::algo::{dijkstra, is_cyclic_directed};
use petgraph::graph::{DiGraph, NodeIndex};
use soft::Program;

use super::{call, cases, compile, run};

type Graph = BTreeMap<u32, Vec<u32>>;

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(
        "
def reachable (graph : Map Int (List Int), starts) = Graph.reachable graph starts
def distances (graph : Map Int (List Int), starts) = Graph.distances graph starts
def order (graph : Map Int (List Int), _ : List Int) = Graph.topological_order graph
",
    )
});

const NODES: u32 = 12;

fn generate(rng: &mut Rng) -> (Graph, DiGraph<(), ()>) {
    let (mut graph, mut peer) = (Graph::from([(rng.u32(..NODES), vec![])]), DiGraph::new());
    let nodes: Vec<_> = (0..NODES).map(|_| peer.add_node(())).collect();
    for _ in 0..rng.usize(..16) {
        let (from, to) = (rng.u32(..NODES), rng.u32(..NODES));
        graph.entry(from).or_default().push(to);
        peer.add_edge(nodes[from as usize], nodes[to as usize], ());
    }
    (graph, peer)
}

#[test]
fn searches_find_the_same_nodes_and_distances() {
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let (graph, peer) = generate(&mut rng);
        let starts: Vec<u32> = (0..rng.usize(..4)).map(|_| rng.u32(..NODES)).collect();
        let mut expected = BTreeMap::new();
        for (node, distance) in starts.iter().flat_map(|&start| dijkstra(&peer, NodeIndex::from(start), None, |_| 1)) {
            let nearest: &mut u32 = expected.entry(node.index() as u32).or_insert(distance);
            *nearest = distance.min(*nearest);
        }
        let reached: Vec<u32> = call(&PROGRAM, "reachable", (&graph, &starts));
        assert!(reached.iter().eq(expected.keys()), "{graph:?} from {starts:?}");
        assert_eq!(call::<BTreeMap<_, _>>(&PROGRAM, "distances", (&graph, &starts)), expected, "{graph:?}");
    }
}

#[test]
fn an_order_has_every_node_before_its_successors_unless_there_is_a_cycle() {
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let (graph, peer) = generate(&mut rng);
        let order: Option<Vec<u32>> = call(&PROGRAM, "order", (&graph, [0; 0]));
        assert_eq!(order.is_none(), is_cyclic_directed(&peer), "{graph:?}");
        let Some(order) = order else { continue };
        let nodes: BTreeSet<_> = graph.keys().chain(graph.values().flatten()).collect();
        assert_eq!((order.len(), order.iter().collect()), (nodes.len(), nodes));
        let place = |node| order.iter().position(|it| it == node);
        assert!(graph.iter().all(|(from, next)| next.iter().all(|to| place(from) < place(to))), "{graph:?}");
    }
}

#[test]
fn the_bounds_are_near_the_costs_on_a_long_path() {
    let path: Graph = (0..1000).map(|node| (node, vec![node + 1])).collect();
    for entry in ["reachable", "distances", "order"] {
        let outcome = run(&PROGRAM, entry, (&path, [0]));
        let (cost, bound) = (outcome.cost.unwrap(), outcome.cost_bound.unwrap());
        assert!(bound <= (10 * cost).into(), "{entry} costs {cost} of {bound}");
    }
}
