//! ISALF types as they are written.

use std::hash::{Hash, Hasher};
use std::mem::{Discriminant, discriminant};

use super::stack::deep;

/// A type as written in a signature or an abbreviation.
#[derive(Debug)]
pub enum Type {
    /// A type variable.
    Var(String),
    /// An abbreviation with its arguments, such as `L a`. `N`, `Int` and `Char` need no declaration.
    Named(String, Vec<Type>),
    /// `N[A]`: data with a clock.
    Clocked(Box<Type>),
    /// `A ⊸ B`.
    Arrow(Box<Type>, Box<Type>),
    /// `!A`.
    Bang(Box<Type>),
    /// `∀a. A`.
    Forall(String, Box<Type>),
    /// `∃a. A`.
    Exists(String, Box<Type>),
    /// `μa. A`.
    Mu(String, Box<Type>),
    /// `1`.
    One,
    /// `A ⊗ B`.
    Tensor(Box<Type>, Box<Type>),
    /// `A ⊕ B`.
    Plus(Box<Type>, Box<Type>),
    /// `A & B`.
    With(Box<Type>, Box<Type>),
}

/// `type Name a b = body`.
///
/// Abbreviations may refer to each other in a cycle that passes its parameters on unchanged. That stands for nested
/// `μ` types, which can be exponentially longer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Abbreviation {
    /// The name being defined.
    pub name: String,
    /// Its parameters.
    pub parameters: Vec<String>,
    /// What it stands for.
    pub body: Type,
}

// A type can be deeper than a small stack, so these are not derived.

impl Type {
    /// All that tells two types apart, but for their parts.
    fn head(&self) -> (Discriminant<Type>, Option<&str>) {
        use Type::*;
        match self {
            Var(name) | Named(name, _) | Forall(name, _) | Exists(name, _) | Mu(name, _) => {
                (discriminant(self), Some(name))
            }
            _ => (discriminant(self), None),
        }
    }

    fn parts(&self) -> Vec<&Type> {
        use Type::*;
        match self {
            Var(_) | One => vec![],
            Named(_, arguments) => arguments.iter().collect(),
            Clocked(only) | Bang(only) | Forall(_, only) | Exists(_, only) | Mu(_, only) => vec![only],
            Arrow(first, second) | Tensor(first, second) | Plus(first, second) | With(first, second) => {
                vec![first, second]
            }
        }
    }

    /// Drops it without recursion.
    pub(crate) fn dismantle(self) {
        use Type::*;
        let mut pending = vec![self];
        while let Some(ty) = pending.pop() {
            match ty {
                Var(_) | One => {}
                Named(_, arguments) => pending.extend(arguments),
                Clocked(only) | Bang(only) | Forall(_, only) | Exists(_, only) | Mu(_, only) => pending.push(*only),
                Arrow(first, second) | Tensor(first, second) | Plus(first, second) | With(first, second) => {
                    pending.extend([*first, *second])
                }
            }
        }
    }
}

impl Clone for Type {
    fn clone(&self) -> Type {
        use Type::*;
        deep(|| match self {
            Var(name) => Var(name.clone()),
            Named(name, arguments) => Named(name.clone(), arguments.clone()),
            Clocked(only) => Clocked(only.clone()),
            Bang(only) => Bang(only.clone()),
            Forall(name, body) => Forall(name.clone(), body.clone()),
            Exists(name, body) => Exists(name.clone(), body.clone()),
            Mu(name, body) => Mu(name.clone(), body.clone()),
            One => One,
            Arrow(first, second) => Arrow(first.clone(), second.clone()),
            Tensor(first, second) => Tensor(first.clone(), second.clone()),
            Plus(first, second) => Plus(first.clone(), second.clone()),
            With(first, second) => With(first.clone(), second.clone()),
        })
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.head() == other.head() && deep(|| self.parts() == other.parts())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| (self.head(), self.parts()).hash(state));
    }
}
