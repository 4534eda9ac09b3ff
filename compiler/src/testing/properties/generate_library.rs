//! Calls of the library's modules: maps, text, and the combinators of `Option`.

use super::generate::{Generator, Signature};
use super::language::{Expr, Type};

const TEXTS: [&str; 6] = ["", "a", "b", "ab", "a,b", "a,b,,abababab,a"];

impl Generator<'_> {
    pub fn map_type(&mut self) -> Type {
        let key = if self.chance(50) { Type::Int } else { Type::text() };
        Type::Map(key.into(), self.data_type(0).into())
    }

    pub fn text(&mut self) -> Expr {
        Expr::Text(TEXTS[self.rng.usize(..TEXTS.len())])
    }

    pub fn character(&mut self) -> Expr {
        Expr::Char(['a', 'b', ','][self.rng.usize(..3)])
    }

    pub fn module_call(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let maps: Vec<_> = self.scope.iter().map(|it| it.ty.clone()).filter(|ty| matches!(ty, Type::Map(..))).collect();
        let map = self.pick(&maps).unwrap_or_else(|| self.map_type());
        let Type::Map(key, value) = &map else { unreachable!("it is a map") };
        let (key, text, choice) = (*key.clone(), Type::text(), self.rng.u8(..6));
        let (name, params) = match (ty, choice) {
            (Type::Map(key, value), 0) => ("Map.from_list", vec![key.and(value).list()]),
            (Type::Map(key, _), 1) => ("Map.remove", vec![*key.clone(), ty.clone()]),
            (Type::Map(..), 2) => ("Map.union", vec![ty.clone(), ty.clone()]),
            (Type::Map(key, value), 3) => {
                let held = Type::Option(value.clone());
                ("Map.update", vec![*key.clone(), held.to(&held), ty.clone()])
            }
            (Type::Map(key, value), _) => ("Map.insert", vec![*key.clone(), *value.clone(), ty.clone()]),
            (Type::Option(item), 0 | 1) if item.is_first_order() => {
                ("Map.get", vec![key.clone(), Type::Map(key.into(), item.clone())])
            }
            (Type::Option(item), 2 | 3) => ("Option.map", vec![value.to(item), Type::Option(value.clone())]),
            (Type::Option(_), _) => ("Option.and_then", vec![value.to(ty), Type::Option(value.clone())]),
            (Type::Bool, 0..=3) => ("Map.member", vec![key, map]),
            (Type::Bool, _) => ("Text.starts_with", vec![text.clone(), text]),
            (Type::Int, 0 | 1) => ("Map.size", vec![map]),
            (_, 0..=2) if *ty == text => ("Text.join", vec![text.clone(), text.list()]),
            (_, 0..=3) if *ty == text.list() => ("Text.split", vec![text.clone(), text]),
            (Type::List(item), 0..=3) if item.is_first_order() => {
                ("Map.values", vec![Type::Map(key.into(), item.clone())])
            }
            _ if ty.is_first_order() => ("with_default", vec![ty.clone(), Type::Option(ty.clone().into())]),
            _ => return None,
        };
        Some(self.call(&Signature { name: name.to_owned(), params, result: ty.clone() }, None, depth))
    }
}
