//! How closely one recursive group is looked at. Every precision is sound, and all share the same dimensions.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precision {
    pub ints: Ints,
    /// Small callees are executed in place, comparisons fork, maxima are weighed, and several facts are kept.
    pub is_detailed: bool,
}

/// How far the values of `Int`s are followed. Where they are, earlier tests and calls are remembered too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ints {
    Ignored,
    /// In the group's own code, and in the callees that count with them or give one back.
    Nearby,
    /// Also in everything that the group calls.
    Everywhere,
}

impl Precision {
    pub const FULL: Precision = Precision { ints: Ints::Everywhere, is_detailed: true };

    pub fn tracks_ints(self) -> bool {
        self.ints != Ints::Ignored
    }
}
