//! How hard the analysis tries.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Quick,
    /// It also tracks maxima, constructors and comparisons, looks inside small functions, and keeps more facts.
    Thorough,
}
