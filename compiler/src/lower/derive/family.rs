//! The types that one loop passes through when it walks over a value.

use rustc_hash::FxHashMap;

use crate::ir::{DataId, Type, TypeVar};
use crate::lower::types::Types;

/// A walk through more types than this is refused.
const MAX_MEMBERS: usize = 1_000;

/// A type, then every type inside it that leads back to it: `Rose` and `List Rose`, but not `Int`.
pub struct Family {
    pub members: Vec<Shape>,
}

pub struct Shape {
    pub ty: Type,
    /// A tuple has one.
    pub constructors: Vec<Vec<Field>>,
}

pub struct Field {
    pub ty: Type,
    /// Its place in the family, if it has one.
    pub member: Option<usize>,
}

impl Family {
    pub fn of(root: &Type, types: &Types) -> Option<Family> {
        // In `List (List a)` the elements do not lead back, which only the declaration shows.
        let (generic, params) = generic(root, types);
        let leads_back =
            |ty: &Type| data_of(root).is_some_and(|root| ty.mentions().any(|id| types.groups.together(root, id)));
        let mut places = FxHashMap::from_iter([(generic.clone(), 0)]);
        let (mut found, mut members) = (vec![generic], vec![]);
        while let Some(ty) = found.get(members.len()).cloned() {
            let mut field = |ty: Type| {
                let concrete = ty.substitute(&params, root.parts());
                let add = |ty: &Type| {
                    found.push(ty.clone());
                    found.len() - 1
                };
                Field { ty: concrete, member: leads_back(&ty).then(|| *places.entry(ty).or_insert_with_key(add)) }
            };
            let fields = |types: Vec<Type>| types.into_iter().map(&mut field).collect::<Vec<_>>();
            let constructors: Vec<_> = constructors(&ty, types).into_iter().map(fields).collect();
            if found.len() > MAX_MEMBERS || constructors.iter().flatten().any(|field| field.ty.is_too_large()) {
                return None;
            }
            members.push(Shape { ty: ty.substitute(&params, root.parts()), constructors });
        }
        Some(Family { members })
    }

    /// The most fields of one constructor that lead back.
    pub fn branching(&self) -> usize {
        let constructors = self.members.iter().flat_map(|member| &member.constructors);
        constructors.map(|fields| fields.iter().filter(|field| field.member.is_some()).count()).max().unwrap_or(0)
    }
}

pub fn data_of(ty: &Type) -> Option<DataId> {
    if let Type::Data(id, _) = ty { Some(*id) } else { None }
}

/// A data type or tuple with a variable for each of its parts, and those variables.
pub fn generic(ty: &Type, types: &Types) -> (Type, Vec<TypeVar>) {
    match data_of(ty) {
        Some(id) => (Type::generic(id, &types.data[id.0]), types.data[id.0].params.clone()),
        None => {
            let params: Vec<_> = (0..ty.parts().len()).map(TypeVar).collect();
            (Type::Tuple(params.iter().copied().map(Type::Var).collect()), params)
        }
    }
}

fn constructors(ty: &Type, types: &Types) -> Vec<Vec<Type>> {
    let Some(data) = data_of(ty).map(|id| &types.data[id.0]) else { return vec![ty.parts().to_vec()] };
    (0..data.constructors.len()).map(|constructor| data.fields(constructor, ty.parts())).collect()
}
