//! The types that a run reads and writes, unfolded into a graph so that no step over a value substitutes a type.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ir::{Components, DataGroups, DataId, DataType, Type};

/// The most distinct types that the values of one entry may hold.
pub const MAX_SHAPES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeId(pub(super) usize);

/// One level of a type without variables or functions.
pub enum Shape {
    Int,
    Char,
    Tuple(Vec<ShapeId>),
    Data(DataId, Vec<Variant>),
}

pub struct Variant {
    pub name: Arc<str>,
    pub fields: Vec<ShapeId>,
    /// One of its fields leads back to its own type, so it counts towards the size of a value.
    pub recursive: bool,
}

#[derive(Default)]
pub struct Shapes {
    shapes: Vec<Shape>,
    types: Vec<Type>,
    ids: FxHashMap<Type, ShapeId>,
}

impl Shape {
    pub(super) fn parts(&self) -> Vec<ShapeId> {
        match self {
            Shape::Int | Shape::Char => vec![],
            Shape::Tuple(parts) => parts.clone(),
            Shape::Data(_, variants) => variants.iter().flat_map(|variant| &variant.fields).copied().collect(),
        }
    }
}

impl Shapes {
    /// The shapes of `roots`, which have no variables or functions, and of every type that their values hold.
    pub fn of(data: &[DataType], roots: &[Type]) -> Option<(Shapes, Vec<ShapeId>)> {
        let groups = DataGroups::of(data);
        let mut shapes = Shapes::default();
        let roots = shapes.ids_of(roots)?;
        while let Some(ty) = shapes.types.get(shapes.shapes.len()).cloned() {
            let shape = shapes.unfold(data, &groups, &ty)?;
            shapes.shapes.push(shape);
        }
        shapes.mark_recursion();
        Some((shapes, roots))
    }

    pub fn ty(&self, id: ShapeId) -> &Type {
        &self.types[id.0]
    }

    /// Whether some value of this shape has a size above zero.
    pub fn has_size(&self, id: ShapeId) -> bool {
        let mut seen = vec![false; self.shapes.len()];
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if matches!(&self[id], Shape::Data(_, variants) if variants.iter().any(|variant| variant.recursive)) {
                return true;
            }
            pending.extend(self[id].parts().into_iter().filter(|part| !std::mem::replace(&mut seen[part.0], true)));
        }
        false
    }

    pub fn is_string(&self, id: ShapeId) -> bool {
        self.element(id).is_some_and(|element| matches!(self[element], Shape::Char))
    }

    /// The shape of the elements, if this is the shape of a list.
    pub(super) fn element(&self, id: ShapeId) -> Option<ShapeId> {
        if let Shape::Data(DataId::LIST, variants) = &self[id] { Some(variants[1].fields[0]) } else { None }
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = ShapeId> + ExactSizeIterator + use<> {
        (0..self.shapes.len()).map(ShapeId)
    }

    fn ids_of(&mut self, types: &[Type]) -> Option<Vec<ShapeId>> {
        let id = |ty: &Type| {
            (!ty.is_too_large() && self.types.len() <= MAX_SHAPES).then(|| {
                *self.ids.entry(ty.clone()).or_insert_with(|| {
                    self.types.push(ty.clone());
                    ShapeId(self.types.len() - 1)
                })
            })
        };
        types.iter().map(id).collect()
    }

    fn unfold(&mut self, data: &[DataType], groups: &DataGroups, ty: &Type) -> Option<Shape> {
        match ty {
            Type::Var(_) | Type::Function(_) => None,
            Type::Int => Some(Shape::Int),
            Type::Char => Some(Shape::Char),
            Type::Tuple(parts) => Some(Shape::Tuple(self.ids_of(parts)?)),
            Type::Data(id, args) => {
                let variants = data[id.0].constructors.iter().enumerate().map(|(index, constructor)| {
                    let fields = self.ids_of(&data[id.0].fields(index, args))?;
                    let mut mentioned = constructor.fields.iter().flat_map(Type::mentions);
                    let recursive = mentioned.any(|other| groups.together(*id, other));
                    Some(Variant { name: constructor.name.as_str().into(), fields, recursive })
                });
                Some(Shape::Data(*id, variants.collect::<Option<_>>()?))
            }
        }
    }

    /// Adds the constructors that are recursive only at these types, like the `Some` of `data T = T (Option T)`.
    fn mark_recursion(&mut self) {
        let parts = self.shapes.iter().map(|shape| shape.parts().into_iter().map(|part| part.0));
        let component = Components::of(parts).component_of;
        for (shape, own) in self.shapes.iter_mut().zip(&component) {
            let Shape::Data(_, variants) = shape else { continue };
            for variant in variants {
                variant.recursive |= variant.fields.iter().any(|field| component[field.0] == *own);
            }
        }
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0]
    }
}
