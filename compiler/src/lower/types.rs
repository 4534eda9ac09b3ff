//! The ISALF type of each surface type, and the abbreviations that name them.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::{Abbreviation, Type as CoreType, deep};

use super::names::Names;
use crate::ir::{DataGroups, DataId, DataType, Type, TypeVar};

/// The types directly inside a core type.
macro_rules! parts {
    ($ty:expr, $iter:ident) => {{
        use CoreType::*;
        let parts: Vec<_> = match $ty {
            Named(_, args) => args.$iter().collect(),
            Var(_) | One => vec![],
            Clocked(only) | Bang(only) | Forall(_, only) | Exists(_, only) | Mu(_, only) => vec![only],
            Arrow(a, b) | Tensor(a, b) | Plus(a, b) | With(a, b) => vec![a, b],
        };
        parts
    }};
}

pub struct Types<'a> {
    pub data: &'a [DataType],
    pub groups: DataGroups,
    names: Names,
    name_of: FxHashMap<DataId, String>,
    /// Each comes after those that it mentions, unless they are recursive together.
    abbreviations: Vec<Abbreviation>,
    ordering: Option<CoreType>,
}

impl<'a> Types<'a> {
    pub fn new(data: &'a [DataType]) -> Self {
        let (names, groups) = (Names::without(["N", "Int", "Char"]), DataGroups::of(data));
        Types { data, groups, names, name_of: FxHashMap::default(), abbreviations: vec![], ordering: None }
    }

    pub fn encode(&mut self, ty: &Type) -> CoreType {
        self.encode_within(ty, None)
    }

    /// Where `recursion` is given, that data type is the variable of an enclosing `μ`.
    fn encode_within(&mut self, ty: &Type, recursion: Option<DataId>) -> CoreType {
        let mut parts =
            || ty.parts().iter().map(|part| deep(|| self.encode_within(part, recursion))).collect::<Vec<_>>();
        match ty {
            Type::Var(var) => variable(*var),
            Type::Int => named("Int"),
            Type::Char => named("Char"),
            Type::Tuple(_) => tensor(parts()),
            Type::Function(_) => nest(parts(), CoreType::Arrow),
            Type::Data(id, _) if recursion == Some(*id) => var(SELF),
            Type::Data(id, _) => {
                let args = parts();
                CoreType::Named(deep(|| self.declare(*id)), args)
            }
        }
    }

    fn declare(&mut self, id: DataId) -> String {
        if let Some(name) = self.name_of.get(&id) {
            return name.clone();
        }
        let data = &self.data[id.0];
        let name = self.names.fresh(if id == DataId::LIST { "L" } else { &data.name });
        self.name_of.insert(id, name.clone());

        let recursion = (self.groups.is_recursive(id) && !self.groups.is_mutual(id)).then_some(id);
        let mut encode_all =
            |fields: &[Type]| fields.iter().map(|field| self.encode_within(field, recursion)).collect();
        let sum = data.constructors.iter().map(|constructor| tensor(encode_all(&constructor.fields))).collect();
        let mut body = if self.wraps_only_itself(id) { CoreType::One } else { sum_of(sum) };
        let mut letters = Letters::default();
        let parameters = data.params.iter().map(|&param| letters.of(&placeholder(param))).collect();
        letters.rename(&mut body);
        let body = if recursion.is_some() { CoreType::Mu(SELF.to_owned(), body.into()) } else { body };
        self.abbreviations.push(Abbreviation { name: name.clone(), parameters, body });
        name
    }

    /// `data Void = Void Void` would be `μself. self`, which is no type. It has no values, so any type can stand for it.
    fn wraps_only_itself(&self, id: DataId) -> bool {
        let unwrap = |ty: &Type| match ty {
            Type::Data(wrapper, args) if self.data[wrapper.0].constructors.len() == 1 && !ty.is_too_large() => {
                <[Type; 1]>::try_from(self.data[wrapper.0].fields(0, args)).ok().map(|[only]| only)
            }
            _ => None,
        };
        let own = Type::generic(id, &self.data[id.0]);
        self.groups.is_recursive(id)
            && std::iter::successors(unwrap(&own), unwrap).take(Type::MAX_SIZE).any(|ty| ty == own)
    }

    /// Names a closed type.
    pub fn abbreviate(&mut self, hint: &str, body: CoreType) -> CoreType {
        let name = self.names.fresh(hint);
        self.abbreviations.push(Abbreviation { name: name.clone(), parameters: vec![], body });
        named(&name)
    }

    /// Less, equal or greater.
    pub fn ordering(&mut self) -> CoreType {
        let known = self.ordering.take();
        let ordering = known.unwrap_or_else(|| self.abbreviate("Ordering", sum_of(vec![CoreType::One; 3])));
        self.ordering.insert(ordering).clone()
    }

    /// The abbreviations that some signatures lead to.
    pub fn reached_from<'t>(&'t self, signatures: impl Iterator<Item = &'t CoreType>) -> Vec<Abbreviation> {
        let bodies: FxHashMap<&str, &CoreType> = self.abbreviations.iter().map(|it| (&*it.name, &it.body)).collect();
        let (mut pending, mut reached): (Vec<_>, _) = (signatures.collect(), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            pending.extend(parts!(ty, iter));
            if let CoreType::Named(name, _) = ty
                && reached.insert(name)
            {
                pending.extend(bodies.get(&**name));
            }
        }
        self.abbreviations.iter().filter(|abbreviation| reached.contains(&abbreviation.name)).cloned().collect()
    }
}

/// The variable of every `μ`. No `μ` is written inside another.
pub const SELF: &str = "self";

/// A type variable that [`generalise`] will name.
pub fn variable(var: TypeVar) -> CoreType {
    CoreType::Var(placeholder(var))
}

fn placeholder(var: TypeVar) -> String {
    var.0.to_string()
}

pub fn var(name: &str) -> CoreType {
    CoreType::Var(name.to_owned())
}

pub fn named(name: &str) -> CoreType {
    CoreType::Named(name.to_owned(), vec![])
}

pub fn bang(ty: CoreType) -> CoreType {
    CoreType::Bang(ty.into())
}

pub fn tensor(parts: Vec<CoreType>) -> CoreType {
    nest(parts, CoreType::Tensor)
}

pub fn arrows(params: impl IntoIterator<Item = CoreType>, result: CoreType) -> CoreType {
    nest(params.into_iter().chain([result]).collect(), CoreType::Arrow)
}

/// Joins types to the right. None at all give `1`.
fn sum_of(sides: Vec<CoreType>) -> CoreType {
    crate::ir::sums::nest(sides, &mut |left, right| CoreType::Plus(left.into(), right.into()))
}

fn nest(parts: Vec<CoreType>, connective: fn(Box<CoreType>, Box<CoreType>) -> CoreType) -> CoreType {
    parts.into_iter().rev().reduce(|rest, part| connective(part.into(), rest.into())).unwrap_or(CoreType::One)
}

/// Quantifies over the variables of a signature, as `a`, `b` and so on from the left.
pub fn generalise(mut ty: CoreType) -> CoreType {
    let mut letters = Letters::default();
    letters.rename(&mut ty);
    (0..letters.0.len()).rev().fold(ty, |ty, index| CoreType::Forall(letter(index), ty.into()))
}

#[derive(Default)]
struct Letters(FxHashMap<String, usize>);

impl Letters {
    fn of(&mut self, placeholder: &str) -> String {
        let next = self.0.len();
        letter(*self.0.entry(placeholder.to_owned()).or_insert(next))
    }

    fn rename(&mut self, ty: &mut CoreType) {
        match ty {
            CoreType::Var(name) if name != SELF => *name = self.of(name),
            _ => parts!(ty, iter_mut).into_iter().for_each(|part| deep(|| self.rename(part))),
        }
    }
}

pub fn letter(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}
