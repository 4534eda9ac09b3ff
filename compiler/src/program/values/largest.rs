//! The most that a measure can be, of an argument that keeps to its `@max`es.
//!
//! It follows the cases of `measure`, with a limit in place of each length. Only a `total` bounds a type that is
//! recursive in another way than a list or a map is.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::shapes::{Form, ShapeId, Shapes};
use crate::bounds::formula::{Aggregate, MAX_STEPS, Step};
use crate::ir::Max;

/// Stands for no limit. Sums and products saturate at it, but for a product with 0.
const UNLIMITED: u64 = u64::MAX;
/// After looking at so many types and fields, the others are taken to have no limit.
const MAX_WORK: usize = 200_000;

pub struct Largest<'a> {
    shapes: &'a Shapes,
    known: FxHashMap<(ShapeId, Max, Aggregate), u64>,
    pub work: usize,
}

impl<'a> Largest<'a> {
    pub fn new(shapes: &'a Shapes) -> Self {
        Largest { shapes, known: FxHashMap::default(), work: 0 }
    }

    /// `None` if the limits leave it open.
    pub fn measure(&mut self, argument: ShapeId, max: Max, path: &[Step], aggregate: Aggregate) -> Option<u64> {
        // The formula of a built file may name a part that does not exist. A run then measures some larger part.
        let is_measured = path.len() <= MAX_STEPS && path.last() != Some(&Step::Element);
        let part = is_measured.then(|| self.part(argument, max, path, aggregate)).flatten();
        Some(part.unwrap_or_else(|| self.value(argument, max, Aggregate::Whole))).filter(|&most| most != UNLIMITED)
    }

    /// `None` if one value of the shape has no such part.
    fn part(&mut self, id: ShapeId, placed: Max, path: &[Step], aggregate: Aggregate) -> Option<u64> {
        let Some((&step, rest)) = path.split_first() else { return Some(self.value(id, placed, aggregate)) };
        let (shapes, own) = (self.shapes, self.shapes.max_within(id, placed));
        let (shape, max) = (&shapes[id], Max { total: None, ..own });
        let most = match (step, &shape.form, &shape.variants[..]) {
            (_, &Form::Option(content), _) if !shape.is_recursive => deep(|| self.part(content, max, path, aggregate))?,
            (Step::Element, &Form::List(element), _) if shapes[element].family != shape.family => {
                over_elements(max, aggregate, self.part(element, max, rest, aggregate)?)
            }
            (Step::Field(field), _, [product]) if !shape.is_recursive => {
                self.part(*product.fields.get(field)?, max.then(shapes.max_of_field(id, field)), rest, aggregate)?
            }
            _ => return None,
        };
        Some(most.min(own.total.unwrap_or(UNLIMITED)))
    }

    fn value(&mut self, id: ShapeId, placed: Max, aggregate: Aggregate) -> u64 {
        self.work += 1;
        let own = self.shapes.max_within(id, placed);
        let key = (id, Max { total: None, ..own }, aggregate);
        let most = match self.known.get(&key) {
            _ if !self.shapes[id].has_size => 0,
            Some(&most) => most,
            None if self.work > MAX_WORK => UNLIMITED,
            None => {
                let most = deep(|| self.by_parts(id, key.1, aggregate));
                *self.known.entry(key).or_insert(most)
            }
        };
        most.min(own.total.unwrap_or(UNLIMITED))
    }

    fn by_parts(&mut self, id: ShapeId, max: Max, aggregate: Aggregate) -> u64 {
        let shapes = self.shapes;
        let shape = &shapes[id];
        let (counts_itself, inner) = match aggregate {
            Aggregate::Whole => (true, Some(aggregate)),
            Aggregate::Total(level) => (level == 0, level.checked_sub(1).map(Aggregate::Total)),
            Aggregate::Longest(level) => (level == 0, level.checked_sub(1).map(Aggregate::Longest)),
        };
        let (length, parts) = match shape.form {
            Form::Nat => (None, vec![]),
            Form::String => (max.chars, vec![]),
            Form::List(element) => (max.items, vec![element]),
            Form::Map { key, value, .. } => (max.items, vec![key, value]),
            _ if shape.is_recursive => return UNLIMITED,
            _ => {
                let variants = shape.variants.iter().map(|variant| {
                    let placed = |(at, &field)| (field, max.then(shapes.max_of_field(id, at)));
                    self.together(variant.fields.iter().enumerate().map(placed), aggregate)
                });
                return variants.max().unwrap_or(0);
            }
        };
        if parts.iter().any(|&part| shapes[part].family == shape.family) {
            return UNLIMITED;
        }
        let each = inner.map_or(0, |inner| self.together(parts.iter().map(|&part| (part, max)), inner));
        let own = if counts_itself { length.unwrap_or(UNLIMITED) } else { 0 };
        own.saturating_add(over_elements(max, aggregate, each))
    }

    fn together(&mut self, parts: impl Iterator<Item = (ShapeId, Max)>, aggregate: Aggregate) -> u64 {
        let join = if matches!(aggregate, Aggregate::Longest(_)) { u64::max } else { u64::saturating_add };
        parts.map(|(part, max)| self.value(part, max, aggregate)).fold(0, join)
    }
}

/// The measure of all the elements of a collection, if that of each is at most `each`.
fn over_elements(max: Max, aggregate: Aggregate, each: u64) -> u64 {
    if matches!(aggregate, Aggregate::Longest(_)) { each } else { each.saturating_mul(max.items.unwrap_or(UNLIMITED)) }
}
