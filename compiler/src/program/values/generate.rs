//! Makes up values of a given size, for profiling and for property tests.

use fastrand::Rng;
use soft_runtime::deep;

use super::members::JSON_CONSTRUCTORS;
use super::node::{Collection, Node};
use super::shapes::{Form, ShapeId, Shapes, Variant};
use super::tape::Tape;
use super::value::Value;
use crate::ir::decimal::Number;

/// Stops a type whose smallest value is exponentially large.
const MAX_NODES: usize = 5_000_000;

const AWKWARD_INTS: [i64; 6] = [i64::MIN, i64::MAX, -1, 0, 1 << 32, -1000];
const AWKWARD_CHARS: [char; 10] = [' ', ' ', '\n', ',', '0', '9', 'A', '-', 'é', '😀'];

/// How the leaves of a value are ordered. The trees of an ascending value lean right, and descending ones left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Random,
    Ascending,
    Descending,
    Equal,
    /// The same, but for the last leaf.
    EqualButLast,
    /// Random, with the words that programs get wrong: negative ones, extreme ones, and characters beyond ASCII.
    Awkward,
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
    tape: Tape,
}

/// A value whose size is close to `size`, if its type has values that can be written.
pub fn generate(shapes: &Shapes, shape: ShapeId, size: usize, order: Order, random: &mut Rng) -> Option<Value> {
    let (heights, sized) = (heights(shapes), shapes.ids().map(|id| shapes[id].has_size).collect());
    let mut generator = Generator { shapes, heights, sized, order, size, leaves: 0, random, tape: Tape::default() };
    generator.value(shape, size)?;
    Some(Value::new(generator.tape))
}

fn heights(shapes: &Shapes) -> Vec<Option<usize>> {
    let mut heights = vec![None; shapes.ids().len()];
    loop {
        let next = shapes.ids().map(|id| match &shapes[id].variants[..] {
            [] => Some(0),
            variants => variants.iter().filter_map(|variant| height(&heights, &variant.fields)).min(),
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
        let fields = || &shapes[shape].variants[0].fields;
        let text: String;
        let (node, children) = match &shapes[shape].form {
            _ if self.tape.nodes.len() > MAX_NODES => return None,
            Form::Int => (Node::Int(self.int()), vec![]),
            Form::Char => (Node::Char(self.character()), vec![]),
            Form::Bool => (Node::Bool(self.leaf(2) == 1), vec![]),
            Form::Nat => (Node::Nat(size as u64), vec![]),
            Form::String => {
                text = (0..size).map(|_| self.character()).collect();
                (Node::String(&*text), vec![])
            }
            form @ (Form::Decimal | Form::JsonNumber) => {
                let number = self.number(matches!(form, Form::JsonNumber))?;
                text = number.as_literal().to_string();
                let whole = number.to_integer().filter(|_| matches!(form, Form::JsonNumber));
                (whole.map_or(Node::Decimal(&*text), Node::Int), vec![])
            }
            Form::Tuple => (Node::Tuple(fields().len()), self.share(fields(), size, None)),
            &Form::List(element) => return self.entries(&[element], size),
            &Form::Set(element) => {
                self.tape.push(Node::Collection(Collection::Set));
                return self.entries(&[element], size);
            }
            &Form::Map { key, value, .. } => {
                self.tape.push(Node::Collection(Collection::Map));
                return self.entries(&[key, value], size);
            }
            Form::Record(record) => {
                self.tape.push(Node::Record(fields().len()));
                return record.names.in_order.iter().zip(self.share(fields(), size, None)).try_for_each(
                    |(name, (field, size))| {
                        self.tape.push(Node::Field(name));
                        deep(|| self.value(field, size))
                    },
                );
            }
            form @ (Form::Option(_) | Form::Constructors(_) | Form::Json) => {
                // Otherwise all that holds any size would be an array or an object.
                let is_any = matches!(form, Form::Json) && self.order == Order::Awkward && self.random.bool();
                let index =
                    if is_any { self.random.usize(..JSON_CONSTRUCTORS.len()) } else { self.variant(shape, size)? };
                let Variant { fields, recursive } = &shapes[shape].variants[index];
                let node = match form {
                    Form::Constructors(all) => Node::Constructor(&*all.names.in_order[index], fields.len() as u32),
                    Form::Json => Node::Constructor(JSON_CONSTRUCTORS[index], fields.len() as u32),
                    _ => Node::Option(index == 1),
                };
                (node, self.share(fields, size.saturating_sub(usize::from(*recursive)), Some(shape)))
            }
        };
        self.tape.push(node);
        self.values(children)
    }

    fn values(&mut self, values: Vec<(ShapeId, usize)>) -> Option<()> {
        values.into_iter().try_for_each(|(shape, size)| deep(|| self.value(shape, size)))
    }

    /// A list of entries that each have these `parts`. Entries that have a size make a square, like a matrix.
    fn entries(&mut self, parts: &[ShapeId], size: usize) -> Option<()> {
        let length = if parts.iter().any(|part| self.sized[part.0]) { size.isqrt() } else { size };
        let length = height(&self.heights, parts).map_or(0, |_| length);
        self.tape.push(Node::List(length));
        (0..length).try_for_each(|_| {
            self.tape.extend((parts.len() > 1).then_some(Node::Tuple(parts.len())));
            let parts = self.share(parts, (size - length) / length, None);
            self.values(parts)
        })
    }

    fn int(&mut self) -> i64 {
        let plain = self.leaf(self.size + 1) as i64;
        match (self.order == Order::Awkward).then(|| self.random.u8(..8)) {
            Some(0) => AWKWARD_INTS[self.random.usize(..AWKWARD_INTS.len())],
            Some(1 | 2) => -plain,
            _ => plain,
        }
    }

    /// Mostly a whole one, or one of two places like a price. A long one has more digits than a `Decimal` does.
    fn number(&mut self, may_be_long: bool) -> Option<Number> {
        let whole = self.leaf(self.size + 1);
        let sign = if self.order == Order::Awkward && self.random.u8(..4) == 0 { "-" } else { "" };
        let (places, exponent) = match (self.order == Order::Awkward).then(|| self.random.u8(..8)) {
            None | Some(0..3) => (0, 0),
            Some(3) => (if may_be_long { 30 } else { 12 }, self.random.i32(-30..30)),
            Some(_) => (2, 0),
        };
        let fraction: String = (0..places).map(|_| self.random.digit(10)).collect();
        Number::read(&format!("{sign}{whole}.{fraction}0e{exponent}"))
    }

    fn character(&mut self) -> char {
        match self.order {
            Order::Awkward if self.random.bool() => AWKWARD_CHARS[self.random.usize(..AWKWARD_CHARS.len())],
            Order::Awkward => self.random.char('a'..='c'),
            _ => char::from(b'a' + self.leaf(26) as u8),
        }
    }

    /// The next leaf, as one of `choices` ordered values.
    fn leaf(&mut self, choices: usize) -> usize {
        let rising = (self.leaves * choices / (self.size + 1)).min(choices - 1);
        self.leaves += 1;
        match self.order {
            Order::Random | Order::Awkward => self.random.usize(..choices),
            Order::Equal | Order::EqualButLast => {
                usize::from(self.order == Order::EqualButLast && self.leaves == self.size).min(choices - 1)
            }
            Order::Ascending => rising,
            Order::Descending => choices - 1 - rising,
        }
    }

    /// A constructor that can take up `size`, or failing that one that leads to the end of the value.
    fn variant(&mut self, shape: ShapeId, size: usize) -> Option<usize> {
        let variants = &self.shapes[shape].variants;
        let height = |variant: &Variant| height(&self.heights, &variant.fields);
        let holds_size = |variant: &Variant| variant.fields.iter().any(|field| self.sized[field.0]);
        let preferences: [&dyn Fn(&Variant) -> bool; 3] =
            [&|variant| size > 0 && variant.recursive, &|variant| size > 0 && holds_size(variant), &|variant| {
                !variant.recursive || height(variant) == self.heights[shape.0]
            }];
        let candidates = preferences.iter().find_map(|prefers| {
            let found: Vec<_> =
                (0..variants.len()).filter(|&at| height(&variants[at]).is_some() && prefers(&variants[at])).collect();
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
                Order::Random | Order::Awkward => self.random.usize(..=rest),
                Order::Equal | Order::EqualButLast => rest / takers,
                Order::Ascending => 0,
                Order::Descending => rest,
            };
            (takers, rest) = (takers - 1, rest - share);
            (field, share)
        });
        shares.collect()
    }
}
