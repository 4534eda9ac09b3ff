//! How hard the analysis tries.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    Quick,
    /// It also tracks maxima, constructors and comparisons, looks inside small functions, and keeps more facts.
    Thorough,
    /// It also tracks `Int`s, remembers tests, and relates two calls on one value.
    Relational,
}
