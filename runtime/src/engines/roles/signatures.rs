//! What signatures suggest. They are not checked here, so they only choose among ways to get the same value.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Definition, Module, Type};

pub struct Signatures<'a> {
    /// The abbreviations that hold a function, a box or a clock.
    not_data: FxHashSet<&'a str>,
}

impl<'a> Signatures<'a> {
    pub fn of(module: &'a Module) -> Self {
        let (mut users, mut pending) = (FxHashMap::<&str, Vec<&str>>::default(), vec!["N"]);
        for abbreviation in module.abbreviations() {
            match names_in_data(&abbreviation.body) {
                Some(names) => {
                    names.into_iter().for_each(|name| users.entry(name).or_default().push(&abbreviation.name))
                }
                None => pending.push(&abbreviation.name),
            }
        }
        let mut not_data = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if not_data.insert(name) {
                pending.extend(users.remove(name).unwrap_or_default());
            }
        }
        Signatures { not_data }
    }

    /// Whether a definition has one type, and gives data once it has `arity` arguments.
    pub fn gives_data(&self, definition: &Definition, arity: usize) -> bool {
        let result = definition.signature.as_ref().and_then(|signature| after(signature, arity));
        result.and_then(names_in_data).is_some_and(|names| !names.iter().any(|name| self.not_data.contains(name)))
    }
}

/// Whether a definition has no signature, or one that ends in `A ⊸ A ⊗ A` or `A ⊸ !A` at its last argument.
///
/// A function that ignores a part and gives `unit` in its place looks like a copy of a unit. This leaves it out.
pub fn may_copy(definition: &Definition, arity: usize) -> bool {
    let Some(mut signature) = definition.signature.as_ref() else { return true };
    while let Type::Forall(_, body) = signature {
        signature = body;
    }
    let Some(Type::Arrow(given, result)) = arity.checked_sub(1).and_then(|earlier| after(signature, earlier)) else {
        return false;
    };
    let original = if let Type::Clocked(data) = &**given { data } else { given };
    match &**result {
        Type::Bang(contents) => contents == original,
        Type::Tensor(first, second) => first == original && second == original,
        _ => false,
    }
}

/// What is left of a type after so many arguments.
fn after(signature: &Type, arguments: usize) -> Option<&Type> {
    (0..arguments).try_fold(signature, |ty, _| if let Type::Arrow(_, result) = ty { Some(&**result) } else { None })
}

/// The abbreviations in a type, if it is otherwise made of data.
fn names_in_data(ty: &Type) -> Option<Vec<&str>> {
    let (mut names, mut pending) = (Vec::new(), vec![ty]);
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Var(_) | Type::One => {}
            Type::Named(name, arguments) => {
                names.push(name.as_str());
                pending.extend(arguments);
            }
            Type::Mu(_, body) => pending.push(body),
            Type::Tensor(first, second) | Type::Plus(first, second) => pending.extend([&**first, &**second]),
            _ => return None,
        }
    }
    Some(names)
}
