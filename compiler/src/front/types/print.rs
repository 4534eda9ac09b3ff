//! Types as the language writes them.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::ir::{DataId, DataType, Type, TypeVar};

/// One type, with its variables called `a`, `b` and so on.
pub fn show(data: &[DataType], ty: &Type) -> String {
    Printer::new(data).show(ty)
}

/// About how many bytes printing a type moves. Each part is copied once for each level around it.
pub fn printed_length(data: &[DataType], ty: &Type) -> usize {
    let (mut pending, mut length) = (vec![(ty, 0)], 0);
    while let Some((ty, depth)) = pending.pop() {
        let own = if let Type::Data(id, _) = ty { data[id.0].name.len() } else { 0 };
        length += (own + 8) * (1 + depth / 64);
        pending.extend(ty.parts().iter().map(|part| (part, depth + 1)));
    }
    length
}

/// Prints several types, and gives a variable the same name in all of them.
pub struct Printer<'a> {
    data: &'a [DataType],
    variables: FxHashMap<TypeVar, usize>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Anywhere,
    BeforeArrow,
    Argument,
}

impl<'a> Printer<'a> {
    pub fn new(data: &'a [DataType]) -> Self {
        Printer { data, variables: FxHashMap::default() }
    }

    pub fn show(&mut self, ty: &Type) -> String {
        self.at(Place::Anywhere, ty)
    }

    fn at(&mut self, place: Place, ty: &Type) -> String {
        let bracket_from = |limit, text| if place >= limit { format!("({text})") } else { text };
        deep(|| match ty {
            Type::Var(var) => self.variable(*var),
            Type::Int => "Int".into(),
            Type::Char => "Char".into(),
            Type::Data(DataId::LIST, args) if args[0] == Type::Char => "String".into(),
            Type::Data(id, args) if args.is_empty() => self.data[id.0].name.clone(),
            Type::Data(id, args) => {
                let args = self.joined(Place::Argument, args, " ");
                bracket_from(Place::Argument, format!("{} {args}", self.data[id.0].name))
            }
            Type::Tuple(parts) => format!("({})", self.joined(Place::Anywhere, parts, ", ")),
            Type::Function(parts) => {
                let param = self.at(Place::BeforeArrow, &parts[0]);
                bracket_from(Place::BeforeArrow, format!("{param} -> {}", self.show(&parts[1])))
            }
        })
    }

    fn joined(&mut self, place: Place, types: &[Type], separator: &str) -> String {
        types.iter().map(|ty| self.at(place, ty)).collect::<Vec<_>>().join(separator)
    }

    fn variable(&mut self, var: TypeVar) -> String {
        let next = self.variables.len();
        let index = *self.variables.entry(var).or_insert(next);
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
    }
}
