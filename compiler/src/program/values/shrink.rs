//! Simpler values, for finding the least that makes a property fail.

use super::node::{self, Node};
use super::value::Value;

impl Value {
    /// Values that are each one step simpler, the boldest first. Some have another type, and the encoder refuses those.
    pub(crate) fn shrinks(&self) -> impl Iterator<Item = Value> {
        let (nodes, ends) = (&self.nodes[..], node::ends(&self.nodes));
        (0..nodes.len()).flat_map(move |at| {
            let (before, after) = (&nodes[..at], &nodes[ends[at]..]);
            simpler(nodes, &ends, at).into_iter().map(move |part| Value::new([before, &part, after].concat()))
        })
    }
}

/// What may take the place of the node at `at` and its descendants.
fn simpler(nodes: &[Node], ends: &[usize], at: usize) -> Vec<Vec<Node>> {
    let children: Vec<_> = node::children(nodes, ends, at).map(|child| &nodes[child..ends[child]]).collect();
    let leaves = |leaves: Vec<Node>| leaves.into_iter().filter(|it| *it != nodes[at]).map(|it| vec![it]).collect();
    match &nodes[at] {
        &Node::Int(value) => {
            let halvings = std::iter::successors(Some(value), |gap| Some(gap / 2).filter(|gap| *gap != 0));
            let nearer = halvings.map(|gap| value - gap).chain(value.checked_abs());
            leaves(nearer.map(Node::Int).collect())
        }
        &Node::Nat(value) => leaves([0, value / 2, value.saturating_sub(1)].map(Node::Nat).into()),
        Node::Bool(_) => leaves(vec![Node::Bool(false)]),
        Node::Char(_) => leaves(vec![Node::Char('a')]),
        Node::String(text) => {
            let characters: Vec<char> = text.chars().collect();
            let plainer = (0..characters.len()).map(|at| [&characters[..at], &['a'], &characters[at + 1..]].concat());
            leaves(shorter(&characters).chain(plainer).map(|it| Node::String(it.into_iter().collect())).collect())
        }
        Node::List(_) => {
            shorter(&children).map(|kept| [vec![Node::List(kept.len())], kept.concat()].concat()).collect()
        }
        Node::Option(_) => leaves(vec![Node::Option(false)]),
        Node::Constructor(..) => children.into_iter().map(<[Node]>::to_vec).collect(),
        _ => vec![],
    }
}

/// `items` without all of them, without a half, and so on down to without one.
fn shorter<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let lengths = std::iter::successors(Some(items.len()), |length| Some(length / 2)).take_while(|length| *length > 0);
    lengths.flat_map(move |length| {
        (0..=items.len() - length)
            .step_by(length)
            .map(move |start| [&items[..start], &items[start + length..]].concat())
    })
}
