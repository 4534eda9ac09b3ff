//! ISALF types as they are written.

/// A type as written in a signature or an abbreviation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
