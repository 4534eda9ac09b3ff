//! The types that a run reads and writes, unfolded into a graph so that no step over a value substitutes a type.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use soft_runtime::Piece;

use super::members::{Constructors, Fields, JSON_CONSTRUCTORS};
use crate::ir::sums::Sums;
use crate::ir::{Components, DataGroups, DataId, DataType, Max, Notation, Type};

/// The most distinct types that the values of one entry may hold.
pub const MAX_SHAPES: usize = 10_000;
/// The most parts that the fields of all those types may have together.
pub const MAX_PARTS: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Some value of it is written in JSON by a declaration, and not just as its notation suggests.
    pub has_declarations: bool,
    /// The `@max` of its type.
    max: Max,
}

/// How a shape's values are written.
#[derive(Clone)]
pub enum Form {
    Int,
    Char,
    Bool,
    Nat,
    String,
    Tuple,
    List(ShapeId),
    Option(ShapeId),
    Constructors(Arc<Constructors>),
    Record(Arc<Fields>),
    /// An `entry` is a pair of the two.
    Map {
        key: ShapeId,
        value: ShapeId,
        entry: ShapeId,
    },
    Set(ShapeId),
    Decimal,
    Json,
    JsonNumber,
}

pub struct Variant {
    pub fields: Vec<ShapeId>,
    /// One of its fields leads back to its own type, so it counts towards the size of a value.
    pub recursive: bool,
}

pub struct Shapes {
    shapes: Vec<Shape>,
    types: Vec<Type>,
    sums: Sums,
    /// Some type or field has a `@max`.
    pub has_limits: bool,
    /// How many parts of types were unfolded.
    pub work: usize,
}

struct Unfolding<'a> {
    data: &'a [DataType],
    groups: DataGroups,
    types: Vec<Type>,
    ids: FxHashMap<Type, ShapeId>,
    /// The form of each declared type, which all its instances share.
    declared: FxHashMap<DataId, Form>,
    parts: usize,
}

impl Shape {
    pub fn parts(&self) -> impl Iterator<Item = ShapeId> {
        self.variants.iter().flat_map(|variant| &variant.fields).copied()
    }
}

impl Shapes {
    /// The shapes of `roots`, which have no variables or functions, and of every type that their values hold.
    pub fn of(data: &[DataType], roots: &[Type], sums: Sums) -> Option<(Shapes, Vec<ShapeId>)> {
        let (types, ids, declared) = Default::default();
        let mut unfolding = Unfolding { data, groups: DataGroups::of(data), types, ids, declared, parts: 0 };
        let roots = roots.iter().map(|root| unfolding.id(root)).collect::<Option<_>>()?;
        let mut shapes = vec![];
        while let Some(ty) = unfolding.types.get(shapes.len()).cloned() {
            let (form, variants) = unfolding.unfold(&ty)?;
            let (family, is_recursive, has_size, holds_collection, has_declarations) = Default::default();
            let max = if let Type::Data(id, _) = ty { data[id.0].max } else { Max::default() };
            shapes.push(Shape {
                form,
                variants,
                family,
                is_recursive,
                has_size,
                holds_collection,
                has_declarations,
                max,
            });
        }
        mark_families(&mut shapes);
        let has_limits = unfolding.declared.keys().any(|id| data[id.0].has_limits());
        Some((Shapes { shapes, types: unfolding.types, sums, has_limits, work: unfolding.parts }, roots))
    }

    /// The limits on a value that stands where `placed` holds. Its type's own are nearer, but both totals apply.
    pub fn max_within(&self, id: ShapeId, placed: Max) -> Max {
        // How a number of JSON keeps its digits is no part of the request.
        let inherited = if matches!(self[id].form, Form::JsonNumber) { Max::default() } else { placed };
        Max { total: placed.total.into_iter().chain(self[id].max.total).min(), ..inherited.then(self[id].max) }
    }

    pub fn max_of_field(&self, id: ShapeId, position: usize) -> Max {
        if let Form::Record(fields) = &self[id].form { fields.maxima[position] } else { Max::default() }
    }

    pub fn ty(&self, id: ShapeId) -> &Type {
        &self.types[id.0]
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ShapeId> + ExactSizeIterator + use<> {
        (0..self.shapes.len()).map(ShapeId)
    }

    /// The fields of a record, and their shapes.
    pub fn record(&self, record: ShapeId) -> (&Fields, &[ShapeId]) {
        let Shape { form: Form::Record(fields), variants, .. } = &self[record] else { unreachable!("it is a record") };
        (fields, &variants[0].fields)
    }

    /// The shapes of a map's keys and values, or of a set's elements.
    pub fn entry(&self, collection: ShapeId) -> (ShapeId, Option<ShapeId>) {
        match self[collection].form {
            Form::Map { key, value, .. } => (key, Some(value)),
            Form::Set(element) => (element, None),
            _ => unreachable!("only a map or a set has entries"),
        }
    }

    /// The shape of the child at `position` of a value, where `constructor` is the name that it is written with.
    pub fn child(&self, parent: ShapeId, constructor: Option<&str>, position: usize) -> Option<ShapeId> {
        let variant = match &self[parent].form {
            &(Form::List(element) | Form::Set(element) | Form::Option(element) | Form::Map { entry: element, .. }) => {
                return Some(element);
            }
            Form::Constructors(constructors) => constructors.names.position(constructor?)?,
            Form::Json => JSON_CONSTRUCTORS.iter().position(|name| Some(*name) == constructor)?,
            _ => 0,
        };
        self[parent].variants.get(variant)?.fields.get(position).copied()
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
        let data = &self.data[id.0];
        let mut declared = |form: &dyn Fn() -> Form| self.declared.entry(id).or_insert_with(form).clone();
        Some(match (id, &data.notation) {
            (DataId::BOOL, _) => Form::Bool,
            (DataId::NAT, _) => Form::Nat,
            (DataId::LIST, _) if args[0] == Type::Char => Form::String,
            (DataId::LIST, _) => Form::List(self.id(&args[0])?),
            (DataId::OPTION, _) => Form::Option(self.id(&args[0])?),
            (_, Notation::Constructors) => declared(&|| Form::Constructors(Constructors::of(data).into())),
            (_, Notation::Record(fields)) => declared(&|| Form::Record(Fields::of(data, fields).into())),
            (_, Notation::Decimal) => Form::Decimal,
            (_, Notation::Json) => Form::Json,
            (_, Notation::JsonNumber) => Form::JsonNumber,
            (_, Notation::Map) => {
                let entry = self.id(&Type::Tuple(args.into()))?;
                Form::Map { key: self.id(&args[0])?, value: self.id(&args[1])?, entry }
            }
            (_, Notation::Set) => Form::Set(self.id(&args[0])?),
        })
    }
}

/// Also finds the constructors that are recursive only at these types, like the `Some` of `data T = T (Option T)`.
fn mark_families(shapes: &mut [Shape]) {
    let Components { members, component_of } =
        Components::of(shapes.iter().map(|shape| shape.parts().map(|part| part.0)));
    for (family, members) in members.iter().enumerate() {
        let [mut is_recursive, mut has_size, mut holds_collection, mut has_declarations] = [false; 4];
        for &member in members {
            for variant in &mut shapes[member].variants {
                variant.recursive |= variant.fields.iter().any(|field| component_of[field.0] == family);
                is_recursive |= variant.recursive;
            }
            let shape = &shapes[member];
            has_size |= is_recursive || shape.parts().any(|part| shapes[part.0].has_size);
            holds_collection |= matches!(shape.form, Form::Map { .. });
            holds_collection |= shape.parts().any(|part| shapes[part.0].holds_collection);
            has_declarations |= shape.parts().any(|part| shapes[part.0].has_declarations);
            has_declarations |= match &shape.form {
                Form::Constructors(constructors) => constructors.has_declarations(),
                Form::Record(fields) => fields.has_declarations(),
                form => matches!(form, Form::Json | Form::JsonNumber),
            };
        }
        for &member in members {
            let shape = &mut shapes[member];
            (shape.family, shape.is_recursive) = (family, is_recursive);
            (shape.has_size, shape.holds_collection) = (has_size, holds_collection);
            shape.has_declarations = has_declarations;
        }
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0]
    }
}
