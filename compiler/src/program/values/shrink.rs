//! Simpler values, for finding the least that makes a property fail.

use super::members::JSON_CONSTRUCTORS;
use super::node::Node;
use super::tape::{Ends, Tape};
use super::value::Value;
use crate::ir::decimal::Number;

type Nodes = Vec<Node<String>>;

impl Value {
    /// Values that are each one step simpler, the boldest first. Some have another type, and the encoder refuses those.
    pub(crate) fn shrinks(&self) -> impl Iterator<Item = Value> {
        let (tape, ends) = (self.tape(), self.tape().ends());
        (0..tape.nodes.len()).flat_map(move |at| {
            let end = ends.of(at);
            simpler(tape, &ends, at).into_iter().map(move |part| {
                let part = part.iter().map(|node| node.map(String::as_str));
                Value::new(tape.iter().take(at).chain(part).chain(tape.iter().skip(end)).collect())
            })
        })
    }
}

/// What may take the place of the node at `at` and its descendants.
fn simpler(tape: &Tape, ends: &Ends, at: usize) -> Vec<Nodes> {
    let owned = |index| tape.get(index).map(|text| text.to_string());
    let children: Vec<Nodes> =
        tape.children(ends, at).map(|child| (child..ends.of(child)).map(owned).collect()).collect();
    let leaves = |leaves: Nodes| leaves.into_iter().filter(|it| *it != owned(at)).map(|it| vec![it]).collect();
    match tape.get(at) {
        Node::Int(value) => {
            let halvings = std::iter::successors(Some(value), |gap| Some(gap / 2).filter(|gap| *gap != 0));
            let nearer = halvings.map(|gap| value - gap).chain(value.checked_abs());
            leaves(nearer.map(Node::Int).collect())
        }
        Node::Nat(value) => leaves([0, value / 2, value.saturating_sub(1)].map(Node::Nat).into()),
        Node::Decimal(spelling) => {
            // Each is shorter, or as long and earlier in the alphabet, so shrinking ends.
            let mantissa = spelling.split('e').next().unwrap_or(spelling);
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
            let cuts = (0..=fraction.len()).map(|places| format!("{whole}.{}0", &fraction[..places]));
            let spellings =
                ["0.0", "0.1", "1.0", spelling.trim_start_matches('-')].map(String::from).into_iter().chain(cuts);
            let normal = spellings.filter_map(|it| Some(Number::read(&it)?.as_literal().to_string()));
            leaves(normal.filter(|it| (it.len(), &**it) < (spelling.len(), spelling)).map(Node::Decimal).collect())
        }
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
        Node::Constructor(name, 1) if JSON_CONSTRUCTORS.contains(&name) => {
            leaves(vec![Node::Constructor(JSON_CONSTRUCTORS[0].into(), 0)])
        }
        Node::Constructor(..) => children,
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
