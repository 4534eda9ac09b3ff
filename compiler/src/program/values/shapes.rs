//! The types that a run reads and writes, unfolded into a graph so that no step over a value substitutes a type.

use std::ops::Index;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use soft_runtime::Piece;

use crate::ir::sums::Sums;
use crate::ir::{Components, DataGroups, DataId, DataType, Notation, Type};

/// The most distinct types that the values of one entry may hold.
pub const MAX_SHAPES: usize = 10_000;
/// The most parts that the fields of all those types may have together.
pub const MAX_PARTS: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeId(pub(super) usize);

/// One level of a type without variables or functions.
pub struct Shape {
    pub form: Form,
    /// A tuple has one, and a word has none.
    pub variants: Vec<Variant>,
    /// Shapes that lead to each other have the same family.
    pub family: usize,
    /// Some constructor of its family is recursive.
    pub is_recursive: bool,
    /// Some value of it has a size above zero.
    pub has_size: bool,
    /// Some value of it holds a map or a set.
    pub holds_collection: bool,
}

/// How a shape's values are written.
pub enum Form {
    Int,
    Char,
    Bool,
    Nat,
    String,
    Tuple,
    List(ShapeId),
    Option(ShapeId),
    Constructors(Names),
    Record(Names),
    Map { key: ShapeId, value: ShapeId },
    Set(ShapeId),
}

pub struct Variant {
    pub fields: Vec<ShapeId>,
    /// One of its fields leads back to its own type, so it counts towards the size of a value.
    pub recursive: bool,
}

/// The names of the constructors of a type, or of the fields of a record.
pub struct Names {
    pub in_order: Vec<SmolStr>,
    positions: FxHashMap<SmolStr, usize>,
}

pub struct Shapes {
    shapes: Vec<Shape>,
    types: Vec<Type>,
    sums: Sums,
}

struct Unfolding<'a> {
    data: &'a [DataType],
    groups: DataGroups,
    types: Vec<Type>,
    ids: FxHashMap<Type, ShapeId>,
    parts: usize,
}

impl Names {
    fn of<'a>(names: impl Iterator<Item = &'a String>) -> Names {
        let in_order: Vec<SmolStr> = names.map(SmolStr::new).collect();
        Names { positions: in_order.iter().cloned().zip(0..).collect(), in_order }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        const FEW: usize = 8;
        match self.in_order.len() {
            ..=FEW => self.in_order.iter().rposition(|known| known == name),
            _ => self.positions.get(name).copied(),
        }
    }
}

impl Shape {
    pub fn parts(&self) -> impl Iterator<Item = ShapeId> {
        self.variants.iter().flat_map(|variant| &variant.fields).copied()
    }
}

impl Shapes {
    /// The shapes of `roots`, which have no variables or functions, and of every type that their values hold.
    pub fn of(data: &[DataType], roots: &[Type], sums: Sums) -> Option<(Shapes, Vec<ShapeId>)> {
        let mut unfolding =
            Unfolding { data, groups: DataGroups::of(data), types: vec![], ids: FxHashMap::default(), parts: 0 };
        let roots = roots.iter().map(|root| unfolding.id(root)).collect::<Option<_>>()?;
        let mut shapes = vec![];
        while let Some(ty) = unfolding.types.get(shapes.len()).cloned() {
            let (form, variants) = unfolding.unfold(&ty)?;
            let (is_recursive, has_size, holds_collection) = Default::default();
            shapes.push(Shape { form, variants, family: 0, is_recursive, has_size, holds_collection });
        }
        mark_families(&mut shapes);
        Some((Shapes { shapes, types: unfolding.types, sums }, roots))
    }

    pub fn ty(&self, id: ShapeId) -> &Type {
        &self.types[id.0]
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ShapeId> + ExactSizeIterator + use<> {
        (0..self.shapes.len()).map(ShapeId)
    }

    /// Writes the injections that lead to the constructor at `index` among `count`.
    pub fn write_injections(&self, index: usize, count: usize, pieces: &mut Vec<Piece>) {
        pieces.extend(self.sums.path(index, count).map(|is_left| if is_left { Piece::Left } else { Piece::Right }));
    }

    /// The constructor among `count` that the injections from `next` lead to.
    pub fn read_injections(&self, mut count: usize, mut next: impl FnMut() -> Option<Piece>) -> Option<usize> {
        let mut index = 0;
        while count > 1 {
            let left = self.sums.split(count);
            (index, count) = match next()? {
                Piece::Left => (index, left),
                Piece::Right => (index + left, count - left),
                _ => return None,
            };
        }
        Some(index)
    }
}

impl Unfolding<'_> {
    fn id(&mut self, ty: &Type) -> Option<ShapeId> {
        let parts = ty.walk().take(Type::MAX_SIZE + 1).count();
        self.parts += parts;
        (parts <= Type::MAX_SIZE && self.parts <= MAX_PARTS && self.types.len() <= MAX_SHAPES).then(|| {
            *self.ids.entry(ty.clone()).or_insert_with(|| {
                self.types.push(ty.clone());
                ShapeId(self.types.len() - 1)
            })
        })
    }

    fn unfold(&mut self, ty: &Type) -> Option<(Form, Vec<Variant>)> {
        match ty {
            Type::Var(_) | Type::Function(_) => None,
            Type::Int => Some((Form::Int, vec![])),
            Type::Char => Some((Form::Char, vec![])),
            Type::Tuple(parts) => {
                let fields = parts.iter().map(|part| self.id(part)).collect::<Option<_>>()?;
                Some((Form::Tuple, vec![Variant { fields, recursive: false }]))
            }
            Type::Data(id, args) => {
                let DataType { params, constructors, .. } = &self.data[id.0];
                self.parts += constructors.len();
                let variants = constructors.iter().map(|constructor| {
                    let fields = constructor.fields.iter().map(|field| {
                        // Each variable is looked for among the parameters.
                        self.parts += field.walk().count() * params.len() / 16;
                        self.id(&field.substitute(params, args))
                    });
                    let fields = fields.collect::<Option<_>>()?;
                    let mut mentioned = constructor.fields.iter().flat_map(Type::mentions);
                    Some(Variant { fields, recursive: mentioned.any(|other| self.groups.together(*id, other)) })
                });
                let variants = variants.collect::<Option<_>>()?;
                Some((self.form(*id, args).filter(|_| self.parts <= MAX_PARTS)?, variants))
            }
        }
    }

    fn form(&mut self, id: DataId, args: &[Type]) -> Option<Form> {
        let DataType { notation, constructors, .. } = &self.data[id.0];
        Some(match (id, notation) {
            (DataId::BOOL, _) => Form::Bool,
            (DataId::NAT, _) => Form::Nat,
            (DataId::LIST, _) if args[0] == Type::Char => Form::String,
            (DataId::LIST, _) => Form::List(self.id(&args[0])?),
            (DataId::OPTION, _) => Form::Option(self.id(&args[0])?),
            (_, Notation::Constructors) => Form::Constructors(Names::of(constructors.iter().map(|it| &it.name))),
            (_, Notation::Record(fields)) => Form::Record(Names::of(fields.iter().map(|field| &field.name))),
            (_, Notation::Map) => Form::Map { key: self.id(&args[0])?, value: self.id(&args[1])? },
            (_, Notation::Set) => Form::Set(self.id(&args[0])?),
        })
    }
}

/// Also finds the constructors that are recursive only at these types, like the `Some` of `data T = T (Option T)`.
fn mark_families(shapes: &mut [Shape]) {
    let Components { members, component_of } =
        Components::of(shapes.iter().map(|shape| shape.parts().map(|part| part.0)));
    for (family, members) in members.iter().enumerate() {
        let (mut is_recursive, mut has_size, mut holds_collection) = (false, false, false);
        for &member in members {
            for variant in &mut shapes[member].variants {
                variant.recursive |= variant.fields.iter().any(|field| component_of[field.0] == family);
                is_recursive |= variant.recursive;
            }
            let shape = &shapes[member];
            has_size |= is_recursive || shape.parts().any(|part| shapes[part.0].has_size);
            holds_collection |= matches!(shape.form, Form::Map { .. });
            holds_collection |= shape.parts().any(|part| shapes[part.0].holds_collection);
        }
        for &member in members {
            let shape = &mut shapes[member];
            (shape.family, shape.is_recursive) = (family, is_recursive);
            (shape.has_size, shape.holds_collection) = (has_size, holds_collection);
        }
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0]
    }
}
