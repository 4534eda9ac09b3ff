//! Makes up values of a given size, for profiling.

use fastrand::Rng;
use soft_runtime::deep;

use super::shapes::{Shape, ShapeId, Shapes, Variant};
use super::value::{Node, Value};
use crate::ir::DataId;

/// Stops a type whose smallest value is exponentially large.
const MAX_NODES: usize = 5_000_000;

/// How the leaves of a value are ordered. The trees of an ascending value lean right, and descending ones left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Random,
    Ascending,
    Descending,
}

struct Generator<'a> {
    shapes: &'a Shapes,
    /// For each shape, the height of its lowest value, if it has any value.
    heights: Vec<Option<usize>>,
    sized: Vec<bool>,
    order: Order,
    size: usize,
    leaves: usize,
    random: &'a mut Rng,
    nodes: Vec<Node>,
}

/// A value whose size is close to `size`, if its type has values that can be written.
pub fn generate(shapes: &Shapes, shape: ShapeId, size: usize, order: Order, random: &mut Rng) -> Option<Value> {
    let (heights, sized) = (heights(shapes), shapes.ids().map(|id| shapes.has_size(id)).collect());
    let mut generator = Generator { shapes, heights, sized, order, size, leaves: 0, random, nodes: vec![] };
    generator.value(shape, size)?;
    Some(Value::new(generator.nodes))
}

fn heights(shapes: &Shapes) -> Vec<Option<usize>> {
    let mut heights = vec![None; shapes.ids().len()];
    loop {
        let next = shapes.ids().map(|id| match &shapes[id] {
            Shape::Data(_, variants) => variants.iter().filter_map(|variant| height(&heights, &variant.fields)).min(),
            other => height(&heights, &other.parts()),
        });
        let next: Vec<_> = next.collect();
        if next == heights {
            return heights;
        }
        heights = next;
    }
}

fn height(heights: &[Option<usize>], fields: &[ShapeId]) -> Option<usize> {
    fields.iter().try_fold(0, |highest, field| Some(highest.max(heights[field.0]? + 1)))
}

impl Generator<'_> {
    fn value(&mut self, shape: ShapeId, size: usize) -> Option<()> {
        let shapes = self.shapes;
        let (node, children) = match &shapes[shape] {
            _ if self.nodes.len() > MAX_NODES => return None,
            Shape::Int => (Node::Int(self.leaf(self.size + 1) as i64), vec![]),
            Shape::Char => (Node::Char(char::from(b'a' + self.leaf(26) as u8)), vec![]),
            Shape::Tuple(parts) => (Node::Tuple(parts.len()), self.share(parts, size, None)),
            Shape::Data(DataId::BOOL, _) => (Node::Bool(self.leaf(2) == 1), vec![]),
            Shape::Data(DataId::NAT, _) => (Node::Nat(size as u64), vec![]),
            _ if let Some(element) = shapes.element(shape) => {
                // Elements that have a size make a square, like a matrix.
                let length = if self.sized[element.0] { size.isqrt() } else { size };
                let length = self.heights[element.0].map_or(0, |_| length);
                (Node::List(length), vec![(element, size.saturating_sub(length) / length.max(1)); length])
            }
            Shape::Data(_, variants) => {
                let Variant { name, fields, recursive } = self.variant(shape, variants, size)?;
                let children = self.share(fields, size.saturating_sub(usize::from(*recursive)), Some(shape));
                (Node::Constructor(name.clone(), fields.len() as u32), children)
            }
        };
        self.nodes.push(node);
        children.into_iter().try_for_each(|(child, size)| deep(|| self.value(child, size)))
    }

    /// The next leaf, as one of `choices` ordered values.
    fn leaf(&mut self, choices: usize) -> usize {
        let rising = (self.leaves * choices / (self.size + 1)).min(choices - 1);
        self.leaves += 1;
        match self.order {
            Order::Random => self.random.usize(..choices),
            Order::Ascending => rising,
            Order::Descending => choices - 1 - rising,
        }
    }

    /// A constructor that can take up `size`, or failing that one that leads to the end of the value.
    fn variant<'v>(&mut self, shape: ShapeId, variants: &'v [Variant], size: usize) -> Option<&'v Variant> {
        let height = |variant: &Variant| height(&self.heights, &variant.fields);
        let holds_size = |variant: &Variant| variant.fields.iter().any(|field| self.sized[field.0]);
        let preferences: [&dyn Fn(&Variant) -> bool; 3] =
            [&|variant| size > 0 && variant.recursive, &|variant| size > 0 && holds_size(variant), &|variant| {
                !variant.recursive || height(variant) == self.heights[shape.0]
            }];
        let candidates = preferences.iter().find_map(|prefers| {
            let found: Vec<_> =
                variants.iter().filter(|variant| height(variant).is_some() && prefers(variant)).collect();
            (!found.is_empty()).then_some(found)
        });
        self.random.choice(candidates?)
    }

    /// Divides `size` among the fields that can hold some. Subtrees of `tree` get uneven shares.
    fn share(&mut self, fields: &[ShapeId], size: usize, tree: Option<ShapeId>) -> Vec<(ShapeId, usize)> {
        let has_subtrees = fields.iter().any(|field| Some(*field) == tree);
        let takes = |field: ShapeId| if has_subtrees { Some(field) == tree } else { self.sized[field.0] };
        let mut takers = fields.iter().filter(|field| takes(**field)).count();
        let mut rest = size;
        let shares = fields.iter().map(|&field| {
            if !takes(field) {
                return (field, 0);
            }
            let share = match self.order {
                _ if takers == 1 || !has_subtrees => rest / takers,
                Order::Random => self.random.usize(..=rest),
                Order::Ascending => 0,
                Order::Descending => rest,
            };
            (takers, rest) = (takers - 1, rest - share);
            (field, share)
        });
        shares.collect()
    }
}
