//! Which function values can meet: types whose arrows carry a set, and unification of those sets.
//!
//! An *annotated* type has no arrows. Each is replaced by a placeholder, a [`DataId`] past the declared ones. So is
//! each data type that declares a field with a function in it, since those fields need sets too.

use std::sync::Arc;

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use soft_runtime::deep;

use crate::ir::{DataGroups, DataId, DataType, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placeholder(u32);

impl UnifyKey for Placeholder {
    type Value = ();

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Placeholder(index)
    }

    fn tag() -> &'static str {
        "placeholder"
    }
}

#[derive(Clone)]
pub enum Shape {
    /// `from_outside`: it may be a function that a root was given, of which nothing is known.
    Function { param: Type, result: Type, from_outside: bool },
    /// The fields of each constructor of a declared type.
    Data { declared: DataId, fields: Vec<Vec<Type>> },
}

pub struct Flow<'a> {
    pub declared: &'a [DataType],
    pub data_groups: DataGroups,
    classes: InPlaceUnificationTable<Placeholder>,
    shapes: Vec<Shape>,
}

impl<'a> Flow<'a> {
    /// Annotation stops here, and the caller must give up.
    const MAX_PLACEHOLDERS: usize = 2_000_000;

    pub fn new(declared: &'a [DataType]) -> Self {
        Flow { declared, data_groups: DataGroups::of(declared), classes: Default::default(), shapes: vec![] }
    }

    pub fn placeholders(&self) -> usize {
        self.shapes.len()
    }

    pub fn is_exhausted(&self) -> bool {
        self.shapes.len() >= Self::MAX_PLACEHOLDERS
    }

    /// A type without variables, with a new set for each function in it.
    pub fn annotate(&mut self, ty: &Type) -> Type {
        if self.data_groups.holds_function(ty) { self.annotate_within(ty, &mut vec![]) } else { ty.clone() }
    }

    fn annotate_within(&mut self, ty: &Type, enclosing: &mut Vec<(Type, Type)>) -> Type {
        match ty {
            _ if self.is_exhausted() => Type::unit(),
            Type::Function(parts) => {
                let [param, result] = parts.each_ref().map(|part| deep(|| self.annotate_within(part, enclosing)));
                self.fresh(Shape::Function { param, result, from_outside: false })
            }
            Type::Data(id, args) if self.data_groups.declares_function(*id) => {
                if let Some((_, annotated)) = enclosing.iter().find(|(plain, _)| plain == ty) {
                    return annotated.clone();
                }
                let at = self.shapes.len();
                let annotated = self.fresh(Shape::Data { declared: *id, fields: vec![] });
                enclosing.push((ty.clone(), annotated.clone()));
                let data = &self.declared[id.0];
                let mut annotate_all = |fields: Vec<Type>| {
                    fields.iter().map(|field| deep(|| self.annotate_within(field, enclosing))).collect()
                };
                let fields = (0..data.constructors.len()).map(|index| annotate_all(data.fields(index, args))).collect();
                enclosing.pop();
                self.shapes[at] = Shape::Data { declared: *id, fields };
                annotated
            }
            _ => ty.map_parts(|part| self.annotate_within(part, enclosing)),
        }
    }

    fn fresh(&mut self, shape: Shape) -> Type {
        self.shapes.push(shape);
        Type::Data(DataId(self.declared.len() + self.classes.new_key(()).0 as usize), Arc::new([]))
    }

    /// The representative of an annotated type's class, if the type is a placeholder.
    pub fn placeholder(&mut self, ty: &Type) -> Option<Placeholder> {
        let Type::Data(id, _) = ty else { return None };
        Some(self.classes.find(Placeholder(id.0.checked_sub(self.declared.len())? as u32)))
    }

    pub fn shape(&self, placeholder: Placeholder) -> &Shape {
        &self.shapes[placeholder.0 as usize]
    }

    /// The annotated types directly inside one: a function's parameter and result, or a tuple's parts.
    pub fn parts(&mut self, ty: &Type) -> Vec<Type> {
        match self.placeholder(ty).map(|placeholder| self.shape(placeholder)) {
            Some(Shape::Function { param, result, .. }) => vec![param.clone(), result.clone()],
            Some(Shape::Data { fields, .. }) => fields.concat(),
            None => ty.parts().to_vec(),
        }
    }

    pub fn fields(&mut self, ty: &Type, constructor: usize) -> Vec<Type> {
        match (self.placeholder(ty).map(|placeholder| self.shape(placeholder)), ty) {
            (Some(Shape::Data { fields, .. }), _) => fields[constructor].clone(),
            (None, Type::Data(id, args)) => self.declared[id.0].fields(constructor, args),
            _ => unreachable!("only data types have constructors"),
        }
    }

    /// Records that a value passes between two annotations of one type.
    pub fn unify(&mut self, one: &Type, other: &Type) {
        let mut pending = vec![(one.clone(), other.clone())];
        while let Some((one, other)) = pending.pop() {
            let classes = self.placeholder(&one).zip(self.placeholder(&other));
            if classes.map_or(one == other, |(one, other)| one == other) {
                continue;
            }
            pending.extend(self.parts(&one).into_iter().zip(self.parts(&other)));
            if let Some((one, other)) = classes {
                self.classes.union(one, other);
            }
        }
    }

    /// Marks every function that can be got out of a root's argument. It must follow the last unification.
    pub fn mark_from_outside(&mut self, ty: &Type) {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = vec![ty.clone()];
        while let Some(ty) = pending.pop() {
            let placeholder = self.placeholder(&ty);
            if placeholder.is_some_and(|placeholder| !seen.insert(placeholder)) {
                continue;
            }
            match placeholder.map(|placeholder| &mut self.shapes[placeholder.0 as usize]) {
                Some(Shape::Function { result, from_outside, .. }) => {
                    *from_outside = true;
                    pending.push(result.clone());
                }
                _ => pending.extend(self.parts(&ty)),
            }
        }
    }
}
