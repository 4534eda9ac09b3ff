//! How hard the analysis tries.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    Quick,
    /// It adds to `Quick` what `Relational` adds to `Thorough`, for the groups that are too large for both at once.
    Counting,
    /// It also tracks maxima, constructors and comparisons, looks inside small functions, and keeps more facts.
    Thorough,
    /// It also tracks `Int`s, remembers tests, and relates two calls on one value.
    Relational,
}

impl Effort {
    pub fn below(self) -> Option<Effort> {
        match self {
            Effort::Quick => None,
            Effort::Counting => Some(Effort::Quick),
            Effort::Thorough => Some(Effort::Counting),
            Effort::Relational => Some(Effort::Thorough),
        }
    }

    /// The effort below such a one is the same without `Int`s.
    pub fn tracks_ints(self) -> bool {
        matches!(self, Effort::Counting | Effort::Relational)
    }
}
